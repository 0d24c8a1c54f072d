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
