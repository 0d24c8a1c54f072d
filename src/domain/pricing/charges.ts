// What one product costs its travellers, before discount and tax.

import type { PaxType, Rate } from '../../platform/database/client.ts';
import { hasCode, invalid } from '../../platform/errors.ts';
import { groupBy, indexOfRepeat } from '../../platform/lists.ts';
import { allocate, sum } from '../../platform/money.ts';
import { isNamedParty, membersOfRate, namesParty, partyInWords } from '../catalog/named-party.ts';
import { type Seat, seatsOf } from '../catalog/seat-maps.ts';
import { type Choice, placeTakers, type Traveller } from './party.ts';
import { fitsSize, narrowestOf, narrowestRate, type RateCriteria, ratesOn } from './rate-choice.ts';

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
interface Fare extends Pick<Choice, 'travellers' | 'quantity' | 'field'> {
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

function personCharge(type: PaxType, quantity: number, rate?: Rate): Charge {
  const unitPrice = rate?.price ?? 0n;
  return { kind: 'PERSON', label: type.name, paxType: type.code, quantity, unitPrice };
}

/** A group rate if one fits, or else by the person. It names a type that has no price. */
function usualFares(rates: readonly Rate[], travellers: Traveller[]): Charge[] | PaxType {
  const size = placeTakers(travellers).length;
  const group = narrowestRate(rates, 'PER_GROUP', size);
  if (group) return [once('GROUP', group)];
  const fares: Charge[] = [];
  for (const [type, alike] of groupBy(travellers, (it) => it.type)) {
    const rate = narrowestRate(rates, 'PER_PERSON', size, type);
    if (!rate && type.takesPlace) return type;
    fares.push(personCharge(type, alike.length, rate));
  }
  return fares;
}

/** One way to pay for each named party that they are. An infant that it does not name pays on top. */
function namedPartyFares(rates: readonly Rate[], travellers: Traveller[]): Charge[][] {
  const size = placeTakers(travellers).length;
  const types = travellers.map(({ type }) => type);
  const fitting = rates.filter(
    (it) => namesParty(it) && fitsSize(it, size) && isNamedParty(it, types),
  );
  return [...groupBy(fitting, (it) => partyInWords(it).join()).values()].map((alike) => {
    const rate = narrowestOf(alike) as Rate;
    const others = types.filter(
      ({ code }) => !membersOfRate(rate).some((it) => it.paxType === code),
    );
    const onTop = [...groupBy(others, (type) => type)].map(([type, { length }]) =>
      personCharge(type, length, narrowestRate(rates, 'PER_PERSON', size, type)),
    );
    return [once('GROUP', rate), ...onTop.filter(({ unitPrice }) => unitPrice > 0n)];
  });
}

/** Each piece costs what the dearest of its travellers pays. The quantity stands for a party's size. */
function pieceFares(
  rates: readonly Rate[],
  fare: Fare,
  quantity: number,
  { currency, day }: RateCriteria,
): Charge[] {
  const types = placeTakers(fare.travellers).map(({ type }) => type);
  const [personal] = (types.length > 0 ? types : [undefined])
    .flatMap((type) => narrowestRate(rates, 'PER_PERSON', quantity, type) ?? [])
    .sort((a, b) => Number(b.price - a.price));
  const fee = narrowestRate(rates, 'PER_BOOKING', quantity);
  const rate =
    personal ?? narrowestRate(rates, 'PER_GROUP', quantity) ?? (hasOnlyFees(fare) && fee);
  const { name } = fare.product;
  if (!rate)
    throw invalid(fare.field, `"${name}" has no price in ${currency} for ${quantity} on ${day}.`);
  const pieces = { ...once('UNIT', rate), label: name, quantity };
  return fee && fee !== rate ? [pieces, once('BOOKING', fee)] : [pieces];
}

function hasOnlyFees({ variant }: Fare): boolean {
  return variant.rates.every(({ basis }) => basis === 'PER_BOOKING');
}

/**
 * A party pays its usual fares, or the rate of a named party where that is less, and any rate per
 * booking on top. Whoever takes no place and has no rate travels free.
 */
export function faresAt(rates: readonly Rate[], fare: Fare, criteria: RateCriteria): Charge[] {
  const { product, travellers, quantity, field } = fare;
  if (quantity) return pieceFares(rates, fare, quantity, criteria);
  const size = placeTakers(travellers).length;
  const fee = narrowestRate(rates, 'PER_BOOKING', size);
  const fees = fee ? [once('BOOKING', fee)] : [];
  if (fee && hasOnlyFees(fare)) return fees;

  const usual = usualFares(rates, travellers);
  const [cheapest] = [
    ...(Array.isArray(usual) ? [usual] : []),
    ...namedPartyFares(rates, travellers),
  ].sort((a, b) => Number(sum(a.map(amountOf)) - sum(b.map(amountOf))));
  if (cheapest) return [...cheapest, ...fees];
  const what = `${(usual as PaxType).code} in a party of ${size} on ${criteria.day}`;
  throw invalid(field, `"${product.name}" has no price in ${criteria.currency} for ${what}.`);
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
