// Which of a variant's rates applies.
import { daysBetween } from '../../platform/calendar.ts';
import type { PaxType, Rate, RateBasis } from '../../platform/database/client.ts';
import { groupBy } from '../../platform/lists.ts';

export interface RateCriteria {
  departureId: string;
  /** The local day of departure. */
  day: string;
  duration?: number;
  currency: string;
}

export function appliesOn(
  rate: Rate,
  { departureId, day, duration, currency }: RateCriteria,
): boolean {
  return (
    rate.currency === currency &&
    (rate.departureId ?? departureId) === departureId &&
    (rate.duration ?? duration) === duration &&
    (rate.validFrom ?? day) <= day &&
    (rate.validTo ?? day) >= day
  );
}

/** Up to this many rates are quicker to go through than to index. */
const FEW = 50;

/** A variant's rates are one list for as long as its trip is cached. */
const indexes = new WeakMap<readonly Rate[], Map<string | null, Rate[]>>();

/** Oldest first. Each departure may have rates of its own, and those of the others are not read. */
export function ratesOn({ rates }: { rates: readonly Rate[] }, criteria: RateCriteria): Rate[] {
  const applies = (rate: Rate): boolean => appliesOn(rate, criteria);
  if (rates.length <= FEW) return rates.filter(applies);
  const index = indexes.get(rates) ?? groupBy(rates, (it) => it.departureId);
  indexes.set(rates, index);
  const candidates = [null, criteria.departureId].flatMap((key) => index.get(key) ?? []);
  return candidates.filter(applies).sort((a, b) => (a.id < b.id ? -1 : 1));
}

/** Compared in turn: a departure, a duration, a season, a party size, a pax type. Lower wins. */
function breadthOf(rate: Rate): number[] {
  return [
    rate.departureId ? 0 : 1,
    rate.duration ? 0 : 1,
    daysBetween(rate.validFrom ?? '1000-01-01', rate.validTo ?? '3000-01-01'),
    (rate.maxPax ?? Number.MAX_SAFE_INTEGER) - (rate.minPax ?? 0),
    rate.paxType ? 0 : 1,
  ];
}

/** Among equals, the one listed first. */
export function narrowestOf(rates: readonly Rate[]): Rate | undefined {
  if (rates.length <= 1) return rates[0];
  const isBelow = (a: number[], b: number[]): boolean =>
    a.reduce((first, breadth, i) => first || breadth - (b[i] ?? 0), 0) < 0;
  return rates
    .map((rate) => ({ rate, breadth: breadthOf(rate) }))
    .reduce((best, it) => (isBelow(it.breadth, best.breadth) ? it : best)).rate;
}

/** The narrowest rate for a party of `size`. */
export function narrowestRate(
  rates: readonly Rate[],
  basis: RateBasis,
  size: number,
  paxType?: PaxType,
): Rate | undefined {
  const covers = (rate: Rate): boolean =>
    rate.basis === basis &&
    (rate.minPax ?? size) <= size &&
    (rate.maxPax ?? size) >= size &&
    (rate.paxType ? rate.paxType === paxType?.code : (paxType?.takesPlace ?? true));
  return narrowestOf(rates.filter(covers));
}

/** A rate as an order keeps it, in JSON. */
export type KeptRate = Omit<Rate, 'id' | 'variantId' | 'price' | 'netPrice' | 'minPrice'> & {
  price: string;
};

export function keptRate({
  id,
  variantId,
  price,
  netPrice,
  minPrice,
  ...conditions
}: Rate): KeptRate {
  return { ...conditions, price: String(price) };
}

export function ratesFrom(kept: readonly KeptRate[]): Rate[] {
  return kept.map((rate) => ({
    ...rate,
    id: '',
    variantId: '',
    netPrice: null,
    minPrice: null,
    price: BigInt(rate.price),
  }));
}
