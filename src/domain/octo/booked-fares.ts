// A booking's price, shared among its unit items and its extras.
import type { Booking } from '../../platform/database/client.ts';
import { allocate, greatest, sum } from '../../platform/money.ts';
import { faresByType } from '../checkout/plan-totals.ts';
import { priceAdjustmentsOf, taxIn } from '../orders/adjustments.ts';
import { chargesOf, type OrderSnapshot } from '../orders/order-snapshot.ts';
import { type Fare, type Gross, taxNameOf } from './fares.ts';
import { reservedOf } from './reservation.ts';

/** An amount, and by pax type the fares in proportion to which guests share it. */
type Pot = Gross & { fares: Record<string, string> };

export interface SharedFare {
  whole: Fare;
  /** By participant id. */
  byGuest: Map<string, Fare>;
}

function without(pot: Pot, parts: readonly Gross[]): Pot {
  const rest = (part: keyof Gross): bigint =>
    greatest(pot[part] - sum(parts.map((it) => it[part])), 0n);
  return { ...pot, total: rest('total'), tax: rest('tax') };
}

/** A partner is charged the net price, and anyone else the retail price. */
function shared(order: OrderSnapshot, lines: Booking[], charged: Pot, listed: Pot): SharedFare {
  const ids = new Set(lines.flatMap(({ participantIds }) => participantIds));
  const guests = order.participants.filter(({ id }) => ids.has(id));
  function sharesOf({ total, tax, fares }: Pot): Gross[] {
    const own = guests.map(({ type }) => BigInt(fares[type] ?? 0));
    // Those under one price for the party have no fare of their own.
    const isByPerson = own.some((it) => it > 0n) && guests.every(({ type }) => type in fares);
    const weights = isByPerson ? own : own.map(() => 1n);
    const taxes = allocate(tax, weights);
    return allocate(total, weights).map((it, at) => ({ total: it, tax: taxes[at] ?? 0n }));
  }
  const common = { currency: order.currency, taxName: taxNameOf(lines.map((it) => it.taxName)) };
  const fareOf = (net: Gross, retail: Gross = net): Fare =>
    order.partnerId ? { ...common, retail, net } : { ...common, retail: net };
  const [nets, retails] = [sharesOf(charged), sharesOf(listed)];
  const byGuest = guests.map(({ id }, at) => [id, fareOf(nets[at] as Gross, retails[at])] as const);
  return { whole: fareOf(charged, listed), byGuest: new Map(byGuest) };
}

const chargedFor = (line: Booking): Pot => ({
  total: line.total,
  tax: line.tax,
  fares: faresByType(chargesOf(line)),
});

function listedFor(order: OrderSnapshot, line: Booking): Pot {
  const noted = reservedOf(order).reservation.retailLines?.[line.id];
  return noted
    ? { ...noted, total: BigInt(noted.total), tax: BigInt(noted.tax) }
    : chargedFor(line);
}

export function fareOfLine(order: OrderSnapshot, line: Booking): SharedFare {
  return shared(order, [line], chargedFor(line), listedFor(order, line));
}

/** The guests' shares leave out the lines that are shown `apart`, and any fee that was kept. */
export function fareOfBooking(order: OrderSnapshot, apart: readonly Booking[]): SharedFare {
  const { retail, reservation } = reservedOf(order);
  const { total, tax, bookings } = order;
  const charged = { total, tax, fares: faresByType(bookings.flatMap(chargesOf)) };
  const listed = {
    total: BigInt(retail),
    tax: BigInt(reservation.retailTax),
    fares: reservation.retailFares,
  };
  const fees = priceAdjustmentsOf(order)
    .filter(({ kind }) => kind === 'FEE')
    .map((it) => ({ total: it.amount, tax: taxIn(it) }));
  const { byGuest } = shared(
    order,
    bookings.filter((it) => !apart.includes(it)),
    without(charged, [...apart, ...fees]),
    without(
      listed,
      apart.map((it) => listedFor(order, it)),
    ),
  );
  return { whole: shared(order, bookings, charged, listed).whole, byGuest };
}
