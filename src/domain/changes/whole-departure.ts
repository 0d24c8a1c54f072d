// Staff call off a departure, and cancel or move its orders: all in one transaction, or none.
import { z } from 'zod';
import { MINUTE } from '../../platform/clock.ts';
import type { Order, OrderStatus, Refund } from '../../platform/database/client.ts';
import { invalid, WaypostError } from '../../platform/errors.ts';
import { id, parse, text } from '../../platform/input.ts';
import { sum } from '../../platform/money.ts';
import { editCatalog } from '../catalog/edit-catalog.ts';
import { type DepartureView, requireDeparture } from '../catalog/find-departures.ts';
import { demand } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { releasePlaces } from '../inventory/release-places.ts';
import { requireOrder } from '../orders/find-orders.ts';
import { balanceOf, OPEN } from '../orders/status.ts';
import { refundsOf } from '../payments/find-payments.ts';
import { sendRefunds } from '../payments/send-refunds.ts';
import { closeWaitingList } from '../waiting-list/end-entries.ts';
import { cancelWithRefund } from './cancel.ts';
import { demandAhead, moveToDeparture } from './reschedule.ts';

const reason = text(2000).optional().describe('Each customer is told it.');

export const departureCancellation = z
  .object({ reason })
  .meta({ title: 'DepartureCancellationInput' });

export const departureMove = z
  .object({ toDepartureId: id.describe('Another departure of the same trip.'), reason })
  .meta({ title: 'DepartureMoveInput' });

export interface OrderOutcome {
  order: Order;
  currency: string;
  refunded: bigint;
  refundPending: bigint;
  refundDue: bigint;
}

export interface DepartureOutcome {
  orders: OrderOutcome[];
  waitingListClosed: number;
}

interface CalledOff {
  orders: Order[];
  refunds: Refund[];
  waitingListClosed: number;
}

/** Drafts and sandbox orders hold no places, and are left as they are. */
async function ordersOn(
  { db }: Context,
  departureId: string,
  able: readonly OrderStatus[],
): Promise<Order[]> {
  const orders = await db.$queryRaw<Order[]>`
    SELECT * FROM "Order" WHERE "departureId" = ${departureId}::uuid AND NOT sandbox
      AND status::text = ANY(${[...OPEN, 'LOCKED']}) ORDER BY id FOR NO KEY UPDATE`;
  const stuck = orders.filter(({ status }) => !able.includes(status));
  if (stuck.length === 0) return orders;
  const named = stuck.map(({ code, status }) => `${code} is ${status}`).join(', ');
  throw new WaypostError('INVALID_STATUS', `Nothing was changed, as ${named}.`, {
    field: 'id',
    orderIds: stuck.map((it) => it.id),
  });
}

/** Closes the departure and its waiting list, with sales paused. `settle` deals with its orders. */
function callOff(
  ctx: Context,
  departureId: string,
  able: readonly OrderStatus[],
  settle: (tx: Context, departure: DepartureView, orders: Order[]) => Promise<Refund[]>,
): Promise<CalledOff> {
  demand(ctx, 'manageCatalog');
  async function edit(tx: Context): Promise<CalledOff & { id: string }> {
    const departure = await requireDeparture(tx, departureId);
    const { id } = departure;
    const orders = await ordersOn(tx, id, able);
    await tx.db.departure.update({ where: { id }, data: { closed: true, calledOff: true } });
    const waitingListClosed = await closeWaitingList(tx, id);
    return { id, orders, waitingListClosed, refunds: await settle(tx, departure, orders) };
  }
  return editCatalog(ctx, 'departure.updated', edit, { timeout: 10 * MINUTE });
}

async function outcomeOf(
  ctx: Context,
  { orders, waitingListClosed }: CalledOff,
): Promise<DepartureOutcome> {
  const outcomes = orders.map(async (before): Promise<OrderOutcome> => {
    const [order, refunds] = await Promise.all([
      requireOrder(ctx, before.id),
      refundsOf(ctx, before.id),
    ]);
    const pending = refunds.filter(({ status }) => status === 'PENDING');
    const refundPending = sum(pending.map(({ amount }) => amount));
    const owed = -balanceOf(order) - refundPending;
    return {
      order,
      currency: order.currency,
      refunded: order.refunded - before.refunded,
      refundPending,
      refundDue: owed > 0n ? owed : 0n,
    };
  });
  return { orders: await Promise.all(outcomes), waitingListClosed };
}

/** No policy applies: all that was paid goes back. It is safe to repeat. */
export async function cancelDeparture(
  ctx: Context,
  departureId: string,
  input: z.input<typeof departureCancellation>,
): Promise<DepartureOutcome> {
  demand(ctx, 'refund');
  const reason = parse(departureCancellation, input).reason || undefined;
  const done = await callOff(ctx, departureId, OPEN, async (tx, departure, orders) => {
    const refunds: Refund[] = [];
    const eventData = { departureCancelled: true };
    for (const order of orders)
      refunds.push(...(await cancelWithRefund(tx, order, { reason, eventData })));
    await emit(tx, 'DEPARTURE_CANCELLED', { departureId: departure.id, orders: orders.length });
    return refunds;
  });
  await sendRefunds(ctx, done.refunds);
  return outcomeOf(ctx, done);
}

function orStuck({ id: orderId, code }: Order): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof WaypostError)) throw error;
    const message = `Nothing was changed, as ${code} cannot move. ${error.message}`;
    throw new WaypostError(error.code, message, { field: 'toDepartureId', orderIds: [orderId] });
  };
}

/** Prices stand. It is safe to repeat. */
export async function moveDeparture(
  ctx: Context,
  departureId: string,
  input: z.input<typeof departureMove>,
): Promise<DepartureOutcome> {
  const { toDepartureId, reason } = parse(departureMove, input);
  const able = ['PENDING', 'CONFIRMED'] as const;
  const done = await callOff(ctx, departureId, able, async (tx, departure, orders) => {
    const target = await requireDeparture(tx, toDepartureId, 'toDepartureId');
    if (target.tripId !== departure.tripId || target.id === departure.id)
      throw invalid('toDepartureId', 'must be another departure of the same trip.');
    demandAhead(tx, target, 'toDepartureId');
    // All are freed first, since the two departures may overlap in a pool.
    for (const order of orders) await releasePlaces(tx, order.id);
    const eventData = { reason, departureMoved: true };
    for (const order of orders)
      await moveToDeparture(tx, order, target, { eventData }).catch(orStuck(order));
    await emit(tx, 'DEPARTURE_MOVED', {
      departureId: departure.id,
      toDepartureId: target.id,
      orders: orders.length,
    });
    return [];
  });
  return outcomeOf(ctx, done);
}
