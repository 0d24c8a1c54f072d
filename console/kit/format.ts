// Dates and money in the user's locale, and the workspace's zone.
import { workspace } from '../api/session.ts';

export interface Money {
  amount: string;
  currency: string;
}

export function money({ amount, currency }: Money): string {
  const digits = amount.split('.')[1]?.length ?? 0;
  return new Intl.NumberFormat(undefined, {
    style: 'currency',
    currency,
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  }).format(amount as Intl.StringNumericLiteral);
}

export const signOf = (sum?: Money | null): number => Math.sign(Number(sum?.amount ?? 0));

export const unsigned = (sum: Money): Money => ({ ...sum, amount: sum.amount.replace('-', '') });

const local = (dayOrTime: string, options: Intl.DateTimeFormatOptions): string =>
  new Date(`${dayOrTime.padEnd(16, 'T00:00').slice(0, 16)}Z`).toLocaleString(undefined, {
    ...options,
    timeZone: 'UTC',
  });

/** These take a local day or time, such as 2027-07-10T09:00. */
export const day = (it: string): string => local(it, { dateStyle: 'medium' });
export const longDay = (it: string): string => local(it, { dateStyle: 'full' });
export const shortDay = (it: string): string =>
  local(it, { weekday: 'short', day: 'numeric', month: 'short' });
export const time = (it: string): string => local(it, { timeStyle: 'short' });
export const dayAndTime = (it: string): string => `${day(it)}, ${time(it)}`;

/** An instant as a local time. */
export function localOf(instant: string | Date, timeZone = workspace().timeZone): string {
  return new Date(instant).toLocaleString('sv', { timeZone }).replace(' ', 'T').slice(0, 16);
}

/** A local time as an instant. */
export function instantOf(localTime: string, timeZone = workspace().timeZone): string {
  const asUtc = (it: string): number => Date.parse(`${it}Z`);
  const corrected = (guess: number): number =>
    guess + asUtc(localTime) - asUtc(localOf(new Date(guess), timeZone));
  // Twice, since the first guess may lie on the other side of a change of the clocks.
  return new Date(corrected(corrected(asUtc(localTime)))).toISOString();
}

export const moment = (instant: string, timeZone?: string): string =>
  dayAndTime(localOf(instant, timeZone));

export const today = (): string => localOf(new Date()).slice(0, 10);

export function addDays(from: string, days: number): string {
  return new Date(Date.parse(from) + days * 86_400_000).toISOString().slice(0, 10);
}

export const count = (n: number, one: string, many = `${one}s`): string =>
  `${n.toLocaleString()} ${n === 1 ? one : many}`;

/** PARTIALLY_PAID is "Partially paid". */
export function inWords(code: string): string {
  const words = code.replace(/[_.]/g, ' ').toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export const nameOf = (person: { firstName: string | null; lastName: string | null }): string =>
  [person.firstName, person.lastName].filter(Boolean).join(' ');

export const languageName = (tag: string): string =>
  new Intl.DisplayNames('en', { type: 'language' }).of(tag) ?? tag;
