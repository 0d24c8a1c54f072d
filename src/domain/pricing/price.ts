// Pricing is this one pure function. A quote and an order both call it.
import { dayOf } from '../../platform/calendar.ts';
import type { PromoCode, TaxRate, Workspace } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { indexOfRepeat } from '../../platform/lists.ts';
import { allocate, fractionOf, MAX_MINOR, sum, WHOLE } from '../../platform/money.ts';
import type { DepartureView } from '../catalog/find-departures.ts';
import type { TripView } from '../catalog/trip-view.ts';
import { amountOf, type Charge, faresOf, seatChargesOf } from './charges.ts';
import { type Deposit, depositOf } from './deposit.ts';
import { discountOf } from './discount.ts';
import { type Choice, choicesOf, placeTakers, type Traveller } from './party.ts';
import type { Occasion } from './rate-choice.ts';
import type { Selection } from './selection.ts';

/** A selection, with the part of the catalogue that it names. */
export interface Basket {
  workspace: Workspace;
  departure: DepartureView;
  selection: Selection;
  party: Traveller[];
  /** The code that the selection names, if there is one by that name. */
  promo: PromoCode | null;
  today: string;
}

export interface Amounts {
  subtotal: bigint;
  discount: bigint;
  tax: bigint;
  total: bigint;
}

export interface Line extends Choice, Amounts {
  places: number;
  charges: Charge[];
  /** Seats that were picked but have gone to someone else. They are not in `seats`. */
  lostSeats: string[];
}

export interface Quote extends Amounts {
  currency: string;
  duration?: number;
  places: number;
  lines: Line[];
  deposit: Deposit;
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

export function occasionOf(
  departure: DepartureView,
  currency: string,
  duration?: number,
): Occasion {
  return { departureId: departure.id, day: dayOf(departure.localStartsAt), duration, currency };
}

/** Tax is worked out and rounded on each line, after its share of the discount. */
export function taxed(amount: bigint, taxRate: TaxRate | null): Pick<Amounts, 'tax' | 'total'> {
  if (!taxRate) return { tax: 0n, total: amount };
  const { rate, included } = taxRate;
  const tax = fractionOf(amount, rate, included ? WHOLE + rate : WHOLE);
  return { tax, total: included ? amount : amount + tax };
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

/** `takenSeats` holds, by product id, the seats that other orders are known to hold. */
export function price(
  { workspace, departure, selection, party, promo, today }: Basket,
  takenSeats: ReadonlyMap<string, ReadonlySet<string>> = new Map(),
): Quote {
  const { trip } = departure;
  const currency = selection.currency ?? workspace.currency;
  const duration = durationOn(trip, selection.duration, 'selection.duration');
  const occasion = occasionOf(departure, currency, duration);

  const choices = choicesOf(trip, selection.items, party);
  const charged = choices.map((choice) => {
    const lostSeats = choice.seats.filter((label) => takenSeats.get(choice.product.id)?.has(label));
    const seats = choice.seats.filter((label) => !lostSeats.includes(label));
    const charges = [...faresOf(choice, occasion), ...seatChargesOf(choice, currency, lostSeats)];
    return { ...choice, seats, lostSeats, charges, subtotal: sum(charges.map(amountOf)) };
  });
  checkSeatsDiffer(choices);

  const subtotals = charged.map((line) => line.subtotal);
  const subtotal = sum(subtotals);
  const use = { tripId: trip.id, today, currency };
  const discount = selection.promoCode ? discountOf(promo, subtotal, use) : 0n;
  const shares = allocate(discount, subtotals);
  const lines = charged.map((line, index): Line => {
    const share = shares[index] ?? 0n;
    const places = placeTakers(line.travellers).length;
    return {
      ...line,
      places,
      discount: share,
      ...taxed(line.subtotal - share, line.product.taxRate),
    };
  });

  const total = sum(lines.map((line) => line.total));
  if (subtotal > MAX_MINOR || total > MAX_MINOR)
    throw invalid('selection', 'costs too much for one order.');
  const deposit = depositOf(workspace, trip, {
    total: { minor: total, currency },
    payers: payersOn(lines),
    departingOn: occasion.day,
    today,
  });
  const tax = sum(lines.map((line) => line.tax));
  const places = placeTakers(party).length;
  return { currency, duration, places, lines, subtotal, discount, tax, total, deposit };
}
