// What staff decide about an order. Repeating a decision changes nothing, so each is safe to retry.
import type { Order, OrderStatus } from '../../platform/database/client.ts';
import { parse, text } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { withOrder } from './locks.ts';
import { demandStatus, moveOrder } from './status.ts';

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

/** Cancelling an order that has expired makes that final: late money no longer brings it back. */
export function cancelOrder(ctx: Context, orderId: string, why?: string | null): Promise<Order> {
  const reason = reasonIn(why);
  return withOrder(ctx, orderId, async (tx, order) => {
    if (order.expired) {
      await emit(tx, 'ORDER_UPDATED', { orderId: order.id, change: 'expiry.finalized', reason });
      const data = { expired: false, cancelReason: reason ?? order.cancelReason };
      return tx.db.order.update({ where: { id: order.id }, data });
    }
    if (order.status === 'CANCELLED') return order;
    return moveOrder(tx, order, 'CANCELLED', {
      columns: { cancelReason: reason },
      eventData: { reason },
    });
  });
}

export function rejectOrder(ctx: Context, orderId: string, why?: string | null): Promise<Order> {
  const reason = reasonIn(why);
  return decide(ctx, orderId, 'REJECTED', (tx, order) =>
    moveOrder(tx, order, 'REJECTED', { columns: { cancelReason: reason }, eventData: { reason } }),
  );
}

export function confirmOrder(ctx: Context, orderId: string): Promise<Order> {
  return decide(ctx, orderId, 'CONFIRMED', (tx, order) => {
    // A draft holds no places, so it has to be checked out.
    demandStatus(order, ['PENDING'], 'be confirmed');
    return moveOrder(tx, order, 'CONFIRMED');
  });
}

export function completeOrder(ctx: Context, orderId: string): Promise<Order> {
  return decide(ctx, orderId, 'COMPLETED', (tx, order) =>
    moveOrder(tx, order, 'COMPLETED', { columns: { completedAt: tx.clock.now() } }),
  );
}

export function lockOrder(ctx: Context, orderId: string): Promise<Order> {
  return decide(ctx, orderId, 'LOCKED', (tx, order) => moveOrder(tx, order, 'LOCKED'));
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
