import { daysBetween } from '../../platform/calendar.ts';
import { invalid } from '../../platform/errors.ts';

const MAX_DAYS = 366;

/** Bounds the days that a reseller asks about. The names are those of the caller's two fields. */
export function checkDayRange(from: string, to: string, [first, last] = ['`from`', 'to']): void {
  if (to < from || daysBetween(from, to) > MAX_DAYS)
    throw invalid(last, `must be from 0 to ${MAX_DAYS} days after ${first}.`);
}
