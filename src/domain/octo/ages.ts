import type { PaxType } from '../../platform/database/client.ts';

/** Each of these types begins where those before it end. */
const BY_AGE = ['INFANT', 'CHILD', 'YOUTH', 'ADULT'];

/** Null: no bound. One that the type leaves open is taken from its neighbours among `units`. */
export function agesOf(
  { code, minAge, maxAge }: PaxType,
  units: readonly PaxType[],
): Pick<PaxType, 'minAge' | 'maxAge'> {
  const rank = BY_AGE.indexOf(code);
  if (rank < 0) return { minAge, maxAge };
  const among = (codes: string[]): PaxType[] => units.filter((it) => codes.includes(it.code));
  const starts = among(BY_AGE.slice(0, rank))
    .flatMap((it) => (it.maxAge === null ? [] : it.maxAge + 1))
    .filter((it) => it <= (maxAge ?? it));
  const from = minAge ?? (starts.length > 0 ? Math.max(...starts) : null);
  const ends = among(BY_AGE.slice(rank + 1))
    .flatMap((it) => (it.minAge === null ? [] : it.minAge - 1))
    .filter((it) => it >= (from ?? 0));
  return { minAge: from, maxAge: maxAge ?? (ends.length > 0 ? Math.min(...ends) : null) };
}

/** Whether its name says that it is for some ages only, and nothing says which. */
export function lacksAges(unit: PaxType, units: readonly PaxType[]): boolean {
  const { minAge, maxAge } = agesOf(unit, units);
  if (unit.code === 'SENIOR') return minAge === null;
  return unit.code !== 'ADULT' && BY_AGE.includes(unit.code) && maxAge === null;
}
