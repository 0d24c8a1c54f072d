// What every change to an order's bookings or participants ends in: new totals, and new places.
// A line keeps the rates, tax and discount at which it was booked, whatever the catalogue says now.
import type { Booking, Order, Participant, PaxType } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { least } from '../../platform/money.ts';
import { type DepartureView, requireDeparture } from '../catalog/find-departures.ts';
import { paxTypesOf } from '../catalog/trip-view.ts';
import type { Context } from '../context/context.ts';
import { type EventData, emit } from '../events/emit.ts';
import { releasePlaces } from '../inventory/release-places.ts';
import { faresAt } from '../pricing/charges.ts';
import { placeTakers, type Traveller } from '../pricing/party.ts';
import { type KeptRate, type RateCriteria, ratesFrom } from '../pricing/rate-choice.ts';
import { totalsOf } from '../pricing/totals.ts';
import { holdOrder } from './hold-order.ts';
import { withOrder } from './locks.ts';
import { chargesOf, snapshotOf, storedCharges } from './order-snapshot.ts';
import { replaceParts } from './replace-parts.ts';
import { settleOrder } from './settle-order.ts';
import { demandStatus, OPEN } from './status.ts';

/** An order's parts, for a change to work on in memory. */
export interface Amendment {
  order: Order;
  departure: DepartureView;
  criteria: RateCriteria;
  paxTypes: PaxType[];
  participants: Participant[];
  bookings: Booking[];
}

export function demandChangeable(order: Order, field = 'id'): void {
  demandStatus(order, ['DRAFT', ...OPEN], 'be changed', field);
}

export function travellersAmong(
  { participants, paxTypes }: Pick<Amendment, 'participants' | 'paxTypes'>,
  ids: readonly string[],
): Traveller[] {
  return ids.map((id) => {
    const index = participants.findIndex((it) => it.id === id);
    return {
      index,
      type: paxTypes.find(({ code }) => code === participants[index]?.type) as PaxType,
    };
  });
}

/** The booking for other travellers. Those who leave give up their seats; an agreed price stays. */
export function withTravellers(
  amendment: Amendment,
  booking: Booking,
  participantIds: string[],
  field: string,
): Booking {
  const travellers = travellersAmong(amendment, participantIds);
  const stays = (_: string, at: number): boolean =>
    participantIds.includes(booking.seatedIds[at] ?? '');
  const seats = booking.seats.filter(stays);
  const old = chargesOf(booking);
  // They apply though the order may have moved out of their season, or off their departure.
  const rates = ratesFrom(booking.rates as KeptRate[]);
  const fare = { product: { name: booking.productName }, variant: { rates }, travellers, field };
  const charges = old.some(({ kind }) => kind === 'AGREED')
    ? old
    : [
        ...faresAt(rates, fare, amendment.criteria),
        ...old.filter((it) => it.kind === 'SEAT' && seats.includes(it.label ?? '')),
      ];
  return {
    ...booking,
    participantIds,
    seats,
    seatedIds: booking.seatedIds.filter(stays),
    places: placeTakers(travellers).length,
    charges: storedCharges(charges),
  };
}

async function store(tx: Context, { order, participants, bookings }: Amendment): Promise<Order> {
  const charged = bookings.map((booking) => ({
    booking,
    charges: chargesOf(booking),
    taxRate: { name: booking.taxName ?? '', rate: booking.taxRate, included: booking.taxIncluded },
  }));
  const promo = { rateOff: order.promoRateOff, amountOff: order.promoAmountOff };
  const { lines, discount, tax, total } = totalsOf(charged, promo);
  const repriced = lines.map(({ booking, charges, taxRate, ...amounts }) => ({
    ...booking,
    ...amounts,
  }));
  await replaceParts(tx, order.id, { participants, bookings: repriced });
  const depositAmount = order.depositAmount && least(order.depositAmount, total);
  return tx.db.order.update({
    where: { id: order.id },
    data: { discount, tax, total, depositAmount },
  });
}

/** `change` edits the parts in place, and returns what the event should tell of it. */
export function amendOrder(
  ctx: Context,
  orderId: string,
  field: string,
  change: (tx: Context, amendment: Amendment) => EventData | Promise<EventData>,
): Promise<Order> {
  async function amend(tx: Context, order: Order): Promise<Order> {
    demandChangeable(order, field);
    const { departureId, startingOn: day, duration, currency } = order;
    if (!departureId || !day)
      throw invalid(field, 'is an order with no trip, and has nothing to change.');
    const { participants, bookings } = await snapshotOf(tx, order);
    const amendment = {
      order,
      participants,
      bookings,
      departure: await requireDeparture(tx, departureId),
      criteria: { departureId, day, currency, duration: duration ?? undefined },
      paxTypes: await paxTypesOf(tx),
    };
    const eventData = await change(tx, amendment);
    const everyone = amendment.participants.map(({ id }) => id);
    if (placeTakers(travellersAmong(amendment, everyone)).length === 0) {
      throw invalid('id', 'would leave nobody on the order who takes a place. Cancel it instead.');
    }

    await releasePlaces(tx, order.id);
    const changed = await store(tx, amendment);
    await holdOrder(tx, changed);
    await emit(tx, 'ORDER_UPDATED', { ...eventData, orderId: order.id });
    return changed.total === order.total ? changed : settleOrder(tx, order, changed);
  }
  return withOrder(ctx, orderId, amend, { field, alone: true });
}
