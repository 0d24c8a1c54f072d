// What one product costs its travellers, before discount and tax.

import type { Rate } from '../../platform/database/client.ts';
import { hasCode, invalid } from '../../platform/errors.ts';
import { groupBy, indexOfRepeat } from '../../platform/lists.ts';
import { allocate, sum } from '../../platform/money.ts';
import { type Seat, seatsOf } from '../catalog/seat-maps.ts';
import { type Choice, placeTakers, type Traveller } from './party.ts';
import { narrowestRate, type RateCriteria, ratesOn } from './rate-choice.ts';

export const CHARGE_KINDS = ['PERSON', 'GROUP', 'BOOKING', 'SEAT', 'AGREED', 'UNIT'] as const;

export interface Charge {
  kind: (typeof CHARGE_KINDS)[number];
  /** The pax type's name, the seat's label, or the plan's name. */
  label: string | null;
  paxType: string | null;
  quantity: number;
  unitPrice: bigint;
}

export function amountOf({ unitPrice, quantity }: Charge): bigint {
  return unitPrice * BigInt(quantity);
}

/** What is priced: a line of a selection, or of an order with the rates that it has kept. */
interface Fare extends Pick<Choice, 'travellers' | 'field'> {
  product: { name: string };
  variant: { rates: readonly Rate[] };
}

export function once(kind: Charge['kind'], { price }: Pick<Rate, 'price'>): Charge {
  return { kind, label: null, paxType: null, quantity: 1, unitPrice: price };
}

/** By those of the variant's rates that apply on the occasion. */
export function faresOf(fare: Fare, criteria: RateCriteria): Charge[] {
  return faresAt(ratesOn(fare.variant, criteria), fare, criteria);
}

/**
 * A party pays a group rate if one fits, or else by the person, and any rate per booking on top.
 * Whoever takes no place and has no rate travels free.
 */
export function faresAt(
  rates: readonly Rate[],
  { product, variant, travellers, field }: Fare,
  criteria: RateCriteria,
): Charge[] {
  const size = placeTakers(travellers).length;
  const fee = narrowestRate(rates, 'PER_BOOKING', size);
  const fees = fee ? [once('BOOKING', fee)] : [];
  const group = narrowestRate(rates, 'PER_GROUP', size);
  if (group) return [once('GROUP', group), ...fees];
  if (fee && variant.rates.every(({ basis }) => basis === 'PER_BOOKING')) return fees;

  const fares = [...groupBy(travellers, ({ type }) => type)].map(([type, alike]): Charge => {
    const rate = narrowestRate(rates, 'PER_PERSON', size, type);
    if (!rate && type.takesPlace) {
      const what = `${type.code} in a party of ${size} on ${criteria.day}`;
      throw invalid(field, `"${product.name}" has no price in ${criteria.currency} for ${what}.`);
    }
    const unitPrice = rate?.price ?? 0n;
    return {
      kind: 'PERSON',
      label: type.name,
      paxType: type.code,
      quantity: alike.length,
      unitPrice,
    };
  });
  return [...fares, ...fees];
}

/** The sum of the fares, or null where there is no price for these travellers. */
export function listPriceOf(fare: Fare, criteria: RateCriteria): bigint | null {
  try {
    return sum(faresOf(fare, criteria).map(amountOf));
  } catch (error) {
    if (hasCode(error, 'INVALID_INPUT')) return null;
    throw error;
  }
}

/** Shares an agreed total among lines by their list prices, or evenly where they have none. */
export function agreedCharges(
  total: bigint,
  choices: readonly Fare[],
  criteria: RateCriteria,
): Charge[] {
  const prices = choices.map((choice) => listPriceOf(choice, criteria) ?? 0n);
  const weights = sum(prices) > 0n ? prices : prices.map(() => 1n);
  return allocate(total, weights).map((price) => once('AGREED', { price }));
}

/** Undefined where the seat costs this pax type something, but not in this currency. */
export function surchargeOf(seat: Seat, paxType: string, currency: string): bigint | undefined {
  const rates = seat.rates.filter((rate) => (rate.paxType ?? paxType) === paxType);
  const listed = rates.filter((rate) => rate.currency === currency);
  const rate = listed.find((it) => it.paxType) ?? listed[0];
  if (rate) return BigInt(rate.price);
  return rates.length === 0 ? 0n : undefined;
}

/** Checks the seats that a buyer picked, and charges for those that they did not lose. */
export function seatChargesOf(choice: Choice, currency: string, lost: readonly string[]): Charge[] {
  const { seats: labels, product } = choice;
  const field = `${choice.field}.seats`;
  if (labels.length === 0) return [];
  if (product.seatMap?.selectionMode !== 'MANUAL') {
    throw invalid(field, `must be left out: "${product.name}" has no seats to pick.`);
  }
  const seated = placeTakers(choice.travellers);
  if (labels.length > seated.length) {
    throw invalid(field, `has more seats than the ${seated.length} who take a place.`);
  }
  const repeat = indexOfRepeat(labels, (label) => label);
  if (repeat >= 0) throw invalid(`${field}[${repeat}]`, 'names a seat twice.');

  const seats = seatsOf(product.seatMap);
  return labels.flatMap((label, index): Charge[] => {
    const seat = seats.find((it) => it.label === label);
    if (!seat) throw invalid(`${field}[${index}]`, `there is no seat ${label}.`);
    const paxType = (seated[index] as Traveller).type.code;
    const unitPrice = surchargeOf(seat, paxType, currency);
    if (unitPrice === undefined)
      throw invalid(`${field}[${index}]`, `has no price in ${currency}.`);
    if (unitPrice === 0n || lost.includes(label)) return [];
    return [{ kind: 'SEAT', label, paxType, quantity: 1, unitPrice }];
  });
}
