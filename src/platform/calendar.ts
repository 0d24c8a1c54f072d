// A day is "2027-07-10" and a local time "2027-07-10T09:00". As text they sort as time does.

import { Temporal } from 'temporal-polyfill';
import { DAY } from './clock.ts';
import { dateFormat } from './formats.ts';

/**
 * The instant of a wall-clock time. One that a clock change skips moves forward by the length of
 * the gap; one that it repeats means the first of the two.
 */
export function instantOf(localTime: string, timeZone: string): Date {
  const zoned = Temporal.PlainDateTime.from(localTime).toZonedDateTime(timeZone);
  return new Date(zoned.epochMilliseconds);
}

export function startOfDay(day: string, timeZone: string): Date {
  return instantOf(`${day}T00:00`, timeZone);
}

export function localTimeOf(instant: Date, timeZone: string): string {
  // Swedish writes dates and times the ISO way, and this is many times faster than Temporal.
  const format = dateFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'short' });
  return format.format(instant).replace(' ', 'T');
}

export function dayOf(localTime: string): string {
  return localTime.slice(0, 10);
}

export function timeOf(localTime: string): string {
  return localTime.slice(11);
}

export function dayIn(timeZone: string, instant: Date): string {
  return dayOf(localTimeOf(instant, timeZone));
}

export function addDays(day: string, days: number): string {
  return dayOf(new Date(Date.parse(day) + days * DAY).toISOString());
}

export function daysBetween(from: string, to: string): number {
  return (Date.parse(to) - Date.parse(from)) / DAY;
}

/** The name of an IANA zone as the database of zones spells it, or undefined if it is none. */
export function timeZoneNamed(name: string): string | undefined {
  if (!/^[A-Za-z][\w+/-]*$/.test(name)) return undefined;
  try {
    return Temporal.Now.zonedDateTimeISO(name).timeZoneId;
  } catch {
    return undefined;
  }
}
