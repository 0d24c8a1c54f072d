import type { Order } from '../../platform/database/client.ts';
import { parse, text } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';
import { releasePlaces } from '../inventory/release-places.ts';
import { demandMove, lockOrder } from './status.ts';

/** Cancelling a cancelled order changes nothing, so the call is safe to repeat. */
export function cancelOrder(ctx: Context, orderId: string, why?: string | null): Promise<Order> {
  const reason = parse(text(2000).optional(), why, 'reason') || null;
  return transaction(ctx, async (tx) => {
    const order = await lockOrder(tx, orderId);
    if (order.status === 'CANCELLED') return order;
    demandMove(order, 'CANCELLED');
    await emit(tx, 'ORDER_CANCELLED', { orderId: order.id, status: 'CANCELLED', reason });
    const data = { status: 'CANCELLED', cancelReason: reason } as const;
    const cancelled = await tx.db.order.update({ where: { id: order.id }, data });
    await releasePlaces(tx, order.id);
    return cancelled;
  });
}
