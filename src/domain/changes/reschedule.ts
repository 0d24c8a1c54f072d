// Moves an order to another departure of its trip: all of its places, or none. Its price stands.
import { addDays, dayOf, daysBetween } from '../../platform/calendar.ts';
import type { Order } from '../../platform/database/client.ts';
import { invalid, WaypostError } from '../../platform/errors.ts';
import { type DepartureView, requireDeparture } from '../catalog/find-departures.ts';
import { lastDayOf, spanOf, whyClosed } from '../catalog/schedule.ts';
import { paxTypesOf } from '../catalog/trip-view.ts';
import type { Context } from '../context/context.ts';
import { wouldOverdrawPass } from '../enrollments/passes.ts';
import { type EventData, emit } from '../events/emit.ts';
import { releasePlaces } from '../inventory/release-places.ts';
import { seater } from '../inventory/seat-party.ts';
import { takenSeatsOn } from '../inventory/seats.ts';
import { travellersAmong } from '../orders/amend-order.ts';
import { bookingsOf } from '../orders/find-orders.ts';
import { holdOrder, partyOf } from '../orders/hold-order.ts';
import { withOrder } from '../orders/locks.ts';
import { type OrderSnapshot, snapshotOf } from '../orders/order-snapshot.ts';
import { demandStatus } from '../orders/status.ts';
import { listPriceOf } from '../pricing/charges.ts';
import { demandRoom } from '../pricing/check-availability.ts';
import { rateCriteriaOf } from '../pricing/price.ts';
import { priceListFor, repriced } from '../pricing/price-lists.ts';
import { demandAllowed, earliestStartOf, reschedulePolicyOf } from './policies.ts';

/** Picked seats keep their labels or stop the move. Those that were given are given anew. */
async function reseat(
  tx: Context,
  { id: orderId, duration }: Order,
  departure: DepartureView,
): Promise<void> {
  const seat = seater();
  for (const { id: bookingId, productId, seats } of await bookingsOf(tx, orderId)) {
    const product = departure.trip.products.find((it) => it.id === productId);
    const seatMap = product?.seatMap;
    if (!product || seatMap?.selectionMode !== 'AUTOMATIC') continue;
    const taken = await takenSeatsOn(tx, { departure, duration: duration ?? undefined, product });
    const labels = seat(seatMap, taken, seats.length);
    await tx.db.booking.update({ where: { id: bookingId }, data: { seats: labels } });
  }
}

/** On a locked row, in a transaction that holds other sales back. */
export async function moveToDeparture(
  tx: Context,
  order: Order,
  departure: DepartureView,
  { movedFrom = null, eventData }: { movedFrom?: Date | null; eventData?: EventData } = {},
): Promise<Order> {
  demandStatus(order, ['PENDING', 'CONFIRMED'], 'be rescheduled');
  if (departure.tripId !== order.tripId)
    throw invalid('departureId', "is not a departure of the order's trip.");
  const duration = order.duration ?? undefined;
  const span = spanOf(departure, duration);
  const startingOn = dayOf(departure.localStartsAt);
  // A sandbox order holds nothing, so the database would never find it sold out.
  if (order.sandbox) {
    const party = await partyOf(tx, await snapshotOf(tx, order), departure);
    await demandRoom(tx, { departure }, { ...party, duration });
  }
  await releasePlaces(tx, order.id);
  await reseat(tx, order, departure);
  const moved = await tx.db.order.update({
    where: { id: order.id },
    data: {
      ...span,
      departureId: departure.id,
      timeZone: departure.trip.timeZone,
      startingOn,
      endingOn: lastDayOf(span, departure.trip.timeZone),
      balanceDueOn:
        order.balanceDueOn &&
        addDays(order.balanceDueOn, daysBetween(order.startingOn ?? startingOn, startingOn)),
      movedFrom,
      participants: { updateMany: { where: {}, data: { admittedAt: null } } },
    },
  });
  await holdOrder(tx, moved);
  await emit(tx, 'ORDER_RESCHEDULED', {
    ...eventData,
    orderId: order.id,
    fromDepartureId: order.departureId,
    fromStartsAt: order.startsAt?.toISOString(),
    awaitsTickets: order.awaitsTickets,
  });
  return moved;
}

/** By today's catalogue, so that a cheap day cannot be swapped for a dear one. */
export async function costsMoreOn(
  ctx: Context,
  order: OrderSnapshot,
  target: DepartureView,
): Promise<boolean> {
  const present = await requireDeparture(ctx, order.departureId ?? '');
  const party = { participants: order.participants, paxTypes: await paxTypesOf(ctx) };
  const priceList = await priceListFor(ctx, order);
  return order.bookings.some(({ productId, variantId, participantIds }) => {
    const product = target.trip.products.find((it) => it.id === productId);
    const variant = product?.variants.find((it) => it.id === variantId);
    if (!product || !variant) return false;
    const fare = {
      product,
      variant: repriced(variant, priceList),
      travellers: travellersAmong(party, participantIds),
      field: '',
    };
    const [now, then] = [present, target].map((it) =>
      listPriceOf(fare, rateCriteriaOf(it, order.currency, order.duration ?? undefined)),
    );
    return then === null || (then ?? 0n) > (now ?? 0n);
  });
}

function withMove(
  ctx: Context,
  orderId: string,
  departureId: string,
  move: (tx: Context, order: Order, target: DepartureView) => Promise<Order>,
): Promise<Order> {
  async function run(tx: Context, order: Order): Promise<Order> {
    const target = await requireDeparture(tx, departureId, 'departureId');
    return order.departureId === target.id ? order : move(tx, order, target);
  }
  return withOrder(ctx, orderId, run, { alone: true });
}

export function demandAhead({ clock }: Context, target: DepartureView, field: string): void {
  if (target.archivedAt || target.startsAt <= clock.now())
    throw new WaypostError('BOOKING_CLOSED', 'This departure has left, or is archived.', { field });
}

/** For staff, whom neither the policy nor a cut-off binds. It is safe to repeat. */
export function rescheduleOrder(
  ctx: Context,
  orderId: string,
  departureId: string,
): Promise<Order> {
  return withMove(ctx, orderId, departureId, (tx, order, target) => {
    demandAhead(tx, target, 'departureId');
    return moveToDeparture(tx, order, target);
  });
}

/** For a customer or a partner. It is safe to repeat. */
export function rescheduleByPolicy(
  ctx: Context,
  orderId: string,
  departureId: string,
): Promise<Order> {
  return withMove(ctx, orderId, departureId, async (tx, order, target) => {
    const snapshot = await snapshotOf(tx, order);
    demandAllowed(reschedulePolicyOf(snapshot, tx.clock.now()));
    const reason = whyClosed(target, tx.clock.now());
    if (reason) throw new WaypostError('BOOKING_CLOSED', reason, { field: 'departureId' });
    if (await costsMoreOn(tx, snapshot, target))
      throw new WaypostError(
        'NOT_ALLOWED_BY_POLICY',
        'That departure costs more. Choose another, or ask the operator.',
        { field: 'departureId' },
      );
    if (await wouldOverdrawPass(tx, order.id, target.id))
      throw new WaypostError(
        'NOT_ALLOWED_BY_POLICY',
        'The pass has too few free places left on that departure.',
        { field: 'departureId' },
      );
    return moveToDeparture(tx, order, target, { movedFrom: earliestStartOf(snapshot) });
  });
}
