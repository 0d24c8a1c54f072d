// Money, days, times and lists as each language writes them.

import { dateFormat, listFormat, numberFormat } from '../formats.ts';
import { exponentOf, toMajor } from '../money.ts';
import type { Words } from './words.ts';

/** With the currency's code, since "kr" and "$" are several currencies each. */
export function writeMoney(words: Words, minor: bigint, currency: string): string {
  const format = numberFormat(words.locale, { minimumFractionDigits: exponentOf(currency) });
  return words.money(
    currency,
    format.format(toMajor(minor, currency) as Intl.StringNumericLiteral),
  );
}

export function writeList({ locale }: Words, items: readonly string[]): string {
  return listFormat(locale, { type: 'unit', style: 'short' }).format(items);
}

export function writeDay({ locale }: Words, day: string): string {
  return dateFormat(locale, { dateStyle: 'long', timeZone: 'UTC' }).format(new Date(day));
}

export function writeTime({ locale }: Words, instant: Date, timeZone: string): string {
  return dateFormat(locale, { timeStyle: 'short', timeZone }).format(instant);
}

function writeDayAndTime({ locale }: Words, instant: Date, timeZone: string): string {
  return dateFormat(locale, { dateStyle: 'full', timeStyle: 'short', timeZone }).format(instant);
}

/** For what happens on the trip, where the reader will be by then. */
export function writeDeparture(words: Words, instant: Date, timeZone: string): string {
  return words.localTime(writeDayAndTime(words, instant, timeZone));
}

/** With the zone's ordinary name, for a deadline and the like: its reader may be anywhere. */
export function writeMoment(words: Words, instant: Date, timeZone: string): string {
  const zone = dateFormat(words.locale, { timeZone, timeZoneName: 'long' })
    .formatToParts(instant)
    .find(({ type }) => type === 'timeZoneName');
  return `${writeDayAndTime(words, instant, timeZone)} (${zone?.value})`;
}
