import { daysBetween } from './calendar.ts';
import { invalid } from './errors.ts';

/** Bounds the days that a caller asks about. `names` are those of the caller's two fields. */
export function checkDayRange(
  from: string,
  to: string,
  { most = 366, names: [first, last] = ['`from`', 'to'] } = {},
): void {
  if (to < from || daysBetween(from, to) > most)
    throw invalid(last, `must be from 0 to ${most} days after ${first}.`);
}

/** For a range of any length, of which either end may be left open. */
export function daysFromTo(
  { from = '1900-01-01', to = '2199-12-31' }: { from?: string; to?: string },
  field = 'to',
): { from: string; to: string } {
  if (to < from) throw invalid(field, 'must not be before from.');
  return { from, to };
}
