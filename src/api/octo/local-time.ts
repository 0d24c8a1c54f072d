import { localTimeOf } from '../../platform/calendar.ts';
import { MINUTE } from '../../platform/clock.ts';

/** A local time as the standard writes it: 2027-07-10T09:00:00+00:00. */
export function withOffset(instant: Date, timeZone: string): string {
  const local = localTimeOf(instant, timeZone);
  const minutes = Math.round((Date.parse(`${local}Z`) - instant.getTime()) / MINUTE);
  const offset = new Date(Math.abs(minutes) * MINUTE).toISOString().slice(11, 16);
  return `${local}:00${minutes < 0 ? '-' : '+'}${offset}`;
}
