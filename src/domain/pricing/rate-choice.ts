// Which of a variant's rates applies.

import { daysBetween } from '../../platform/calendar.ts';
import type { PaxType, Rate, RateBasis } from '../../platform/database/client.ts';
import { groupBy } from '../../platform/lists.ts';
import { namesParty, partyInWords } from '../catalog/named-party.ts';
import { weekdayOf } from '../catalog/recurrence.ts';

export interface RateCriteria {
  departureId: string;
  /** The local day of departure. */
  day: string;
  /** Its local time. A plan has none. */
  time?: string;
  /** From the day of booking to that of departure. */
  daysAhead: number;
  duration?: number;
  currency: string;
}

const MINUTES_A_DAY = 24 * 60;
const minuteOf = (time: string): number => Number(time.slice(0, 2)) * 60 + Number(time.slice(3));

/** From the first time of a rate to this one, past midnight if need be. */
function minutesInto({ timeFrom }: Rate, time: string): number {
  return (minuteOf(time) - minuteOf(timeFrom ?? '00:00') + MINUTES_A_DAY) % MINUTES_A_DAY;
}

const minutesOpen = (rate: Rate): number => minutesInto(rate, rate.timeTo ?? '23:59');

export function coversTime(rate: Rate, time?: string): boolean {
  if (!rate.timeFrom && !rate.timeTo) return true;
  return time !== undefined && minutesInto(rate, time) <= minutesOpen(rate);
}

export function appliesOn(
  rate: Rate,
  { departureId, day, time, daysAhead, duration, currency }: RateCriteria,
): boolean {
  return (
    rate.currency === currency &&
    (rate.departureId ?? departureId) === departureId &&
    (rate.duration ?? duration) === duration &&
    (rate.validFrom ?? day) <= day &&
    (rate.validTo ?? day) >= day &&
    (rate.minDaysAhead ?? daysAhead) <= daysAhead &&
    (rate.weekdays.length === 0 || rate.weekdays.includes(weekdayOf(day))) &&
    coversTime(rate, time)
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

/** Compared in turn, and lower wins: first when it leaves, then when it is booked, then for whom. */
function breadthOf(rate: Rate): number[] {
  return [
    rate.departureId ? 0 : 1,
    rate.duration ? 0 : 1,
    daysBetween(rate.validFrom ?? '1000-01-01', rate.validTo ?? '3000-01-01'),
    rate.weekdays.length || 7,
    minutesOpen(rate),
    -(rate.minDaysAhead ?? 0),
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

export function fitsSize({ minPax, maxPax }: Rate, size: number): boolean {
  return (minPax ?? size) <= size && (maxPax ?? size) >= size;
}

/** The narrowest rate for any party of `size`. */
export function narrowestRate(
  rates: readonly Rate[],
  basis: RateBasis,
  size: number,
  paxType?: PaxType,
): Rate | undefined {
  const covers = (rate: Rate): boolean =>
    rate.basis === basis &&
    !namesParty(rate) &&
    fitsSize(rate, size) &&
    (rate.paxType ? rate.paxType === paxType?.code : (paxType?.takesPlace ?? true));
  return narrowestOf(rates.filter(covers));
}

/** Of the rates that apply, those that someone can be charged: no narrower one covers them whole. */
export function ratesInForce(rates: readonly Rate[], paxTypes: readonly PaxType[]): Rate[] {
  const keyOf = (rate: Rate): string =>
    [rate.basis, rate.paxType, rate.minPax, rate.maxPax, partyInWords(rate)].join();
  const narrowest = new Set([...groupBy(rates, keyOf).values()].map(narrowestOf));
  const left = rates.filter((rate) => narrowest.has(rate));
  const forAll = left.filter(({ basis, paxType }) => basis === 'PER_PERSON' && !paxType);
  const isOverridden = (own: Rate): boolean =>
    paxTypes.some(({ code, takesPlace }) => code === own.paxType && takesPlace) &&
    forAll.some(
      (it) =>
        fitsSize(it, own.minPax ?? 1) &&
        fitsSize(it, own.maxPax ?? Infinity) &&
        narrowestOf([own, it]) === it,
    );
  return left.filter((rate) => !isOverridden(rate));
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

/** An order from the first release has kept its rates without these. */
const LATER_CONDITIONS = {
  weekdays: [],
  timeFrom: null,
  timeTo: null,
  minDaysAhead: null,
  party: [],
};

export function ratesFrom(kept: readonly KeptRate[]): Rate[] {
  return kept.map((rate) => ({
    ...LATER_CONDITIONS,
    ...rate,
    id: '',
    variantId: '',
    netPrice: null,
    minPrice: null,
    price: BigInt(rate.price),
  }));
}
