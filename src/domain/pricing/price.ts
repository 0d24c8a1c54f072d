// Pricing is this one pure function. A quote and an order both call it.

import { dayOf, daysBetween, timeOf } from '../../platform/calendar.ts';
import type { PromoCode, Workspace } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { convert } from '../../platform/input.ts';
import { indexOfRepeat } from '../../platform/lists.ts';
import type { DepartureView } from '../catalog/find-departures.ts';
import type { Stop } from '../catalog/pickups/stops.ts';
import { stopNamed } from '../catalog/pickups/stops.ts';
import type { TripView } from '../catalog/trip-view.ts';
import { termsOf } from '../catalog/variant-terms.ts';
import { agreedCharges, type Charge, faresOf, seatChargesOf } from './charges.ts';
import { type Deposit, depositOf } from './deposit.ts';
import { besideFreePlaces, checkPromo, discountOfPass, type PassBenefit } from './discount.ts';
import { discountOfFreePlaces } from './free-places.ts';
import { type Choice, choicesOf, placeTakers, type Traveller } from './party.ts';
import type { PickupFare } from './pickup-fare.ts';
import { pickupFareOf } from './pickup-fare.ts';
import { type PriceList, repriced } from './price-lists.ts';
import { type KeptRate, keptRate, type RateCriteria, ratesOn } from './rate-choice.ts';
import type { Selection } from './selection.ts';
import { type Amounts, type Discount, type LineTax, totalsOf } from './totals.ts';

/** A selection, with the part of the catalogue that it names. */
export interface Basket {
  workspace: Workspace;
  departure: DepartureView;
  selection: Selection;
  party: Traveller[];
  /** The code that the selection names, if there is one by that name. */
  promo: PromoCode | null;
  today: string;
  /** A total that a quotation has fixed, tax included. It replaces the catalogue's prices. */
  agreed?: bigint;
  /** What the buyer's pass gives. */
  passBenefit?: PassBenefit;
  /** For a partner. Default: the retail prices. */
  priceList?: PriceList;
}

export interface Line extends Choice, Amounts {
  places: number;
  charges: Charge[];
  /** The rates by which it was priced, for its order to keep. */
  rates: KeptRate[];
  taxRate: LineTax | null;
  /** Who has each of `seats`. */
  seated: Traveller[];
  /** Seats that were picked but have gone to someone else. They are not in `seats`. */
  lostSeats: string[];
}

export interface Quote extends Amounts {
  currency: string;
  duration?: number;
  places: number;
  lines: Line[];
  /** The pick-up that was chosen and, unless it is free, what it costs beside the lines. */
  stop?: Stop;
  pickupLine?: PickupFare & Amounts;
  deposit: Deposit;
  /** Those of its promo code or pass. */
  discountRule?: Discount;
}

export function durationOn(
  { durations, length }: TripView,
  chosen: number | undefined,
  field: string,
): number | undefined {
  if (durations.length === 0) {
    if ((chosen ?? length) !== length) throw invalid(field, 'must be left out on this trip.');
    return undefined;
  }
  const duration = chosen ?? (durations.length === 1 ? durations[0] : undefined);
  if (duration && durations.includes(duration)) return duration;
  throw invalid(field, `must be one of ${durations.join(', ')}.`);
}

export function rateCriteriaOf(
  { id, localStartsAt }: DepartureView,
  today: string,
  currency: string,
  duration?: number,
): RateCriteria {
  const [day, time] = [dayOf(localStartsAt), timeOf(localStartsAt)];
  return { departureId: id, day, time, daysAhead: daysBetween(today, day), duration, currency };
}

/** Those whom some line charges, by the person or as part of their party. */
function payersOn(lines: readonly Line[]): number {
  const pays = ({ type }: Traveller, { unitPrice, paxType }: Charge): boolean =>
    unitPrice > 0n && (paxType ? paxType === type.code : type.takesPlace);
  const payers = lines.flatMap(({ travellers, charges }) =>
    travellers.filter((traveller) => charges.some((charge) => pays(traveller, charge))),
  );
  return new Set(payers).size;
}

function checkSeatsDiffer(choices: readonly Choice[]): void {
  const picks = choices.flatMap(({ seats, product, field }) =>
    seats.map((label) => ({ label, field, seatMapId: product.seatMapId })),
  );
  const repeat = picks[indexOfRepeat(picks, (it) => `${it.seatMapId} ${it.label}`)];
  if (repeat)
    throw invalid(`${repeat.field}.seats`, `names ${repeat.label}, as another item does.`);
}

/** A line before discount and tax. `agreed` is its share of a total that a quotation has fixed. */
export function chargedLine(
  choice: Choice,
  criteria: RateCriteria,
  takenSeats?: ReadonlySet<string>,
  agreed?: Charge,
): Omit<Line, keyof Amounts> {
  const { product, variant, travellers, seats } = choice;
  const lostSeats = seats.filter((label) => takenSeats?.has(label));
  const isKept = (_: unknown, at: number): boolean => !lostSeats.includes(seats[at] ?? '');
  const surcharges = seatChargesOf(choice, criteria.currency, lostSeats);
  return {
    ...choice,
    lostSeats,
    seats: seats.filter(isKept),
    seated: placeTakers(travellers).slice(0, seats.length).filter(isKept),
    places: choice.quantity ?? placeTakers(travellers).length,
    charges: agreed ? [agreed] : [...faresOf(choice, criteria), ...surcharges],
    rates: agreed ? [] : ratesOn(variant, criteria).map(keptRate),
    taxRate: agreed && product.taxRate ? { ...product.taxRate, included: true } : product.taxRate,
  };
}

function discountOfCode(
  promo: PromoCode,
  trip: TripView,
  charged: readonly Omit<Line, keyof Amounts>[],
): Discount {
  if (promo.freePlaces === null) return promo;
  const lines = charged.map((it) => ({ ...it, isPrivate: termsOf(it.variant).isPrivate }));
  return discountOfFreePlaces(trip, lines, promo.freePlaces);
}

/** `takenSeats` holds, by product id, the seats that other orders are known to hold. */
export function price(
  { workspace, departure, selection, party, promo, today, agreed, passBenefit, priceList }: Basket,
  takenSeats: ReadonlyMap<string, ReadonlySet<string>> = new Map(),
): Quote {
  const { trip } = departure;
  const currency = selection.currency ?? workspace.currency;
  const duration = durationOn(trip, selection.duration, 'selection.duration');
  const criteria = rateCriteriaOf(departure, today, currency, duration);

  const choices = choicesOf(trip, selection.items, party).map((it) => ({
    ...it,
    variant: besideFreePlaces(repriced(it.variant, priceList), passBenefit?.freePlaces),
  }));
  const shares = agreed === undefined ? undefined : agreedCharges(agreed, choices, criteria);
  const charged = choices.map((choice, index) =>
    chargedLine(choice, criteria, takenSeats.get(choice.product.id), shares?.[index]),
  );
  checkSeatsDiffer(choices);
  const field = 'selection.pickupPlaceId';
  const stop = convert(selection.pickupPlaceId, (it) => stopNamed(trip, it, field));
  // An agreed total covers the pick-up too.
  const pickup =
    stop && !shares && pickupFareOf(stop, { travellers: party, field }, criteria, priceList);

  const use = { tripId: trip.id, today, currency, departingOn: criteria.day };
  const discountRule = selection.promoCode
    ? discountOfCode(checkPromo(promo, use), trip, charged)
    : passBenefit &&
      discountOfPass(
        passBenefit,
        charged.flatMap(({ charges }) => charges),
      );
  const { lines: all, ...amounts } = totalsOf(
    pickup ? [...charged, pickup] : charged,
    discountRule,
  );
  const lines = all.filter((it) => 'product' in it);
  const { total } = amounts;
  const deposit = depositOf(workspace, trip, {
    total: { minor: total, currency },
    payers: payersOn(lines),
    departingOn: criteria.day,
    today,
  });
  return {
    ...amounts,
    currency,
    duration,
    places: placeTakers(party).length,
    lines,
    stop,
    pickupLine: all.find((it) => 'stop' in it),
    deposit,
    discountRule,
  };
}
