// What staff decide about an order. Repeating a decision changes nothing, so each is safe to retry.

import type { Order, OrderStatus } from '../../platform/database/client.ts';
import { parse, text } from '../../platform/input.ts';
import { toMajor } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import type { EventData } from '../events/emit.ts';
import { emit } from '../events/emit.ts';
import { adjustmentEvents, withAdjustment } from './adjustments.ts';
import { bookingsOf } from './find-orders.ts';
import { withOrder } from './locks.ts';
import type { OrderEvent } from './settle-order.ts';
import { saveOrder } from './settle-order.ts';
import { demandStatus, setStatus } from './status.ts';

function decide(
  ctx: Context,
  orderId: string,
  status: OrderStatus,
  move: (tx: Context, order: Order) => Promise<Order>,
): Promise<Order> {
  return withOrder(ctx, orderId, async (tx, order) =>
    order.status === status ? order : move(tx, order),
  );
}

export const reasonIn = (why?: string | null): string | null =>
  parse(text(2000).optional(), why, 'reason') || null;

/** A locked order with the fee that is kept of it. Its status is left to the caller. */
export async function withFee(ctx: Context, order: Order, amount: bigint): Promise<Order> {
  if (amount === 0n) return order;
  return withAdjustment(ctx, order, await bookingsOf(ctx, order.id), {
    kind: 'CANCELLATION',
    amount,
  });
}

/**
 * For a locked row. Cancelling one that has expired or awaits a choice makes that final: neither
 * late money nor its guest brings it back.
 */
export async function endOrder(
  tx: Context,
  order: Order,
  { reason, fee = 0n, eventData }: { reason: string | null; fee?: bigint; eventData?: EventData },
): Promise<Order> {
  const charged = await withFee(tx, order, fee);
  if (order.status === 'CANCELLED') {
    const finalized: OrderEvent = ['ORDER_UPDATED', { change: 'expiry.finalized', reason }];
    const events = [...(order.expired ? [finalized] : []), ...adjustmentEvents(order, charged)];
    const unchosen = order.chooseUntil && ({ chooseUntil: null, choice: 'REFUND' } as const);
    if (unchosen) events.push(['ORDER_CHOICE_MADE', { choice: unchosen.choice }]);
    const cancelReason = (order.expired && reason) || order.cancelReason;
    return saveOrder(tx, order, { ...charged, ...unchosen, expired: false, cancelReason }, events);
  }
  const { adjustments, cancellationFee, currency } = charged;
  return setStatus(tx, order, 'CANCELLED', {
    columns: { cancelReason: reason, cancellationFee, adjustments: adjustments as object[] },
    eventData: { reason, ...(fee > 0n && { fee: toMajor(fee, currency), currency }), ...eventData },
  });
}

export function rejectOrder(ctx: Context, orderId: string, why?: string | null): Promise<Order> {
  const reason = reasonIn(why);
  return decide(ctx, orderId, 'REJECTED', (tx, order) =>
    setStatus(tx, order, 'REJECTED', { columns: { cancelReason: reason }, eventData: { reason } }),
  );
}

export function confirmOrder(ctx: Context, orderId: string): Promise<Order> {
  return decide(ctx, orderId, 'CONFIRMED', (tx, order) => {
    // A draft holds no places, so it has to be checked out.
    demandStatus(order, ['PENDING'], 'be confirmed');
    return setStatus(tx, order, 'CONFIRMED');
  });
}

export function completeOrder(ctx: Context, orderId: string): Promise<Order> {
  return decide(ctx, orderId, 'COMPLETED', (tx, order) =>
    setStatus(tx, order, 'COMPLETED', { columns: { completedAt: tx.clock.now() } }),
  );
}

export function lockOrder(ctx: Context, orderId: string): Promise<Order> {
  return decide(ctx, orderId, 'LOCKED', (tx, order) => setStatus(tx, order, 'LOCKED'));
}

/** Back to the status that it had. */
export function unlockOrder(ctx: Context, orderId: string): Promise<Order> {
  return withOrder(ctx, orderId, async (tx, order) => {
    demandStatus(order, ['LOCKED'], 'be unlocked');
    const status = order.completedAt ? 'COMPLETED' : 'CONFIRMED';
    const unlocked = await tx.db.order.update({ where: { id: order.id }, data: { status } });
    await emit(tx, 'ORDER_UNLOCKED', { orderId: order.id, status });
    return unlocked;
  });
}
