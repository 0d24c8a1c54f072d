// Staff cancel or move all of a departure's orders: all at once, or not at all.

import { z } from 'zod';
import { MINUTE } from '../../platform/clock.ts';
import type { Order, OrderStatus, Refund } from '../../platform/database/client.ts';
import { invalid, WaypostError } from '../../platform/errors.ts';
import { id, instant, parse, text } from '../../platform/input.ts';
import { sum } from '../../platform/money.ts';
import { editCatalog } from '../catalog/edit-catalog.ts';
import { type DepartureView, requireDeparture } from '../catalog/find-departures.ts';
import { whyCalledOff, whyDeparted } from '../catalog/schedule.ts';
import type { SalesChannel } from '../checkout/sales-channel.ts';
import { demand } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import { emit, notifyInput, silence } from '../events/emit.ts';
import { requireOrder } from '../orders/find-orders.ts';
import { balanceOf, OPEN } from '../orders/status.ts';
import { refundsOf } from '../payments/find-payments.ts';
import { sendRefunds } from '../payments/send-refunds.ts';
import { closeWaitingList } from '../waiting-list/end-entries.ts';
import { cancelWithRefund } from './cancel.ts';
import { changeLockedOrder, desk } from './change-order.ts';
import { deadlineFrom, getsChoice, leaveChoice } from './guest-choice.ts';
import { MOVE_OVERRIDES } from './move-order.ts';
import { moving } from './move-step.ts';

const reason = text(2000).optional().describe('Each customer is told it.');

export const departureCancellation = z
  .object({
    reason,
    notify: notifyInput,
    chooseUntil: instant
      .optional()
      .describe(
        'Until then each guest may choose another departure, credit or their money back. ' +
          'Left out: all are refunded now.',
      ),
  })
  .meta({ title: 'DepartureCancellationInput' });

export const moveOptions = {
  reason,
  notify: notifyInput,
  mayDecline: z
    .boolean()
    .default(true)
    .describe('Whether each guest may cancel for a full refund, or move on. Default true.'),
};

export const departureMove = z
  .object({ toDepartureId: id.describe('Another departure of the same trip.'), ...moveOptions })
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
export async function ordersOn(
  { db }: Context,
  departureId: string,
  able: readonly OrderStatus[],
): Promise<Order[]> {
  const orders = await db.$queryRaw<Order[]>`
    SELECT * FROM "Order" WHERE "departureId" = ${departureId}::uuid AND NOT sandbox
      AND status::text = ANY(${[...OPEN, 'LOCKED']}) ORDER BY id FOR NO KEY UPDATE`;
  demandAll(orders, able);
  return orders;
}

export function demandAll(orders: readonly Order[], able: readonly OrderStatus[]): void {
  const stuck = orders.filter(({ status }) => !able.includes(status));
  if (stuck.length === 0) return;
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
  { reason, notify }: z.output<typeof departureCancellation>,
  settle: (tx: Context, departure: DepartureView, orders: Order[]) => Promise<Refund[]>,
): Promise<CalledOff> {
  demand(ctx, 'manageCatalog');
  async function edit(tx: Context): Promise<CalledOff & { id: string }> {
    const departure = await requireDeparture(tx, departureId);
    const { id } = departure;
    const orders = await ordersOn(tx, id, able);
    await tx.db.departure.update({ where: { id }, data: { closed: true, calledOff: true } });
    await tx.db.resourceUse.deleteMany({ where: { departureId: id } });
    const waitingListClosed = await closeWaitingList(tx, id, { reason, ...silence(notify) });
    return { id, orders, waitingListClosed, refunds: await settle(tx, departure, orders) };
  }
  return editCatalog(ctx, 'departure.updated', edit, { timeout: 10 * MINUTE });
}

export async function outcomeOf(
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
      refundDue: owed > 0n && !order.chooseUntil ? owed : 0n,
    };
  });
  return { orders: await Promise.all(outcomes), waitingListClosed };
}

/** No policy applies: all that was paid goes back, now or by the guest's choice. It is safe to repeat. */
export async function cancelDeparture(
  ctx: Context,
  departureId: string,
  input: z.input<typeof departureCancellation>,
): Promise<DepartureOutcome> {
  demand(ctx, 'refund');
  const wish = parse(departureCancellation, input);
  const reason = wish.reason || undefined;
  const until = wish.chooseUntil && deadlineFrom(ctx, wish.chooseUntil);
  const done = await callOff(ctx, departureId, OPEN, wish, async (tx, departure, orders) => {
    const refunds: Refund[] = [];
    const eventData = { departureCancelled: true, ...silence(wish.notify) };
    for (const order of orders) {
      if (until && getsChoice(order)) await leaveChoice(tx, order, until, { reason, eventData });
      else refunds.push(...(await cancelWithRefund(tx, order, { reason, eventData })));
    }
    await emit(tx, 'DEPARTURE_CANCELLED', { departureId: departure.id, orders: orders.length });
    return refunds;
  });
  await sendRefunds(ctx, done.refunds);
  return outcomeOf(ctx, done);
}

export const MOVABLE = ['PENDING', 'CONFIRMED'] as const;

/** Those who are booked come before those who wait at the target. */
export const WHOLE_MOVE: SalesChannel = {
  ...desk(MOVE_OVERRIDES),
  waives: ['WAITING_LIST', 'PROMO_CODE'],
};

/** Each order passes the rules like any other move. */
export async function moveAll(
  tx: Context,
  orders: readonly Order[],
  departureId: string,
  { reason, notify, mayDecline }: z.output<z.ZodObject<typeof moveOptions>>,
  field: string,
): Promise<void> {
  const change = {
    steps: [moving({ departureId, mayDecline })],
    channel: WHOLE_MOVE,
    eventData: { reason, departureMoved: true, ...silence(notify) },
  };
  for (const order of orders) {
    await changeLockedOrder(tx, order, change).catch((error) => {
      if (!(error instanceof WaypostError)) throw error;
      const message = `Nothing was changed, as ${order.code} cannot move. ${error.message}`;
      throw new WaypostError(error.code, message, { field, orderIds: [order.id] });
    });
  }
}

export function demandAhead({ clock }: Context, departure: DepartureView, field: string): void {
  const reason = whyCalledOff(departure) ?? whyDeparted(departure, clock.now());
  if (reason) throw new WaypostError('BOOKING_CLOSED', reason, { field });
}

export async function targetFor(
  ctx: Context,
  from: DepartureView,
  toDepartureId: string,
): Promise<DepartureView> {
  const target = await requireDeparture(ctx, toDepartureId, 'toDepartureId');
  if (target.tripId === from.tripId && target.id !== from.id) return target;
  throw invalid('toDepartureId', 'must be another departure of the same trip.');
}

/** Prices stand. It is safe to repeat. */
export async function moveDeparture(
  ctx: Context,
  departureId: string,
  input: z.input<typeof departureMove>,
): Promise<DepartureOutcome> {
  const wish = parse(departureMove, input);
  const done = await callOff(ctx, departureId, MOVABLE, wish, async (tx, departure, orders) => {
    const target = await targetFor(tx, departure, wish.toDepartureId);
    demandAhead(tx, target, 'toDepartureId');
    await moveAll(tx, orders, target.id, wish, 'toDepartureId');
    await emit(tx, 'DEPARTURE_MOVED', {
      departureId: departure.id,
      toDepartureId: target.id,
      orders: orders.length,
    });
    return [];
  });
  return outcomeOf(ctx, done);
}
