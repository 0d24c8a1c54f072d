import type { Order } from '../../platform/database/client.ts';
import type { Context } from '../context/context.ts';
import { type EventData, emit } from '../events/emit.ts';
import { isVoid, moveOrder } from './status.ts';

const hasDeposit = ({ paid, depositAmount }: Order): boolean =>
  depositAmount !== null && paid > 0n && paid >= depositAmount;

/**
 * Draws the consequences when what is paid, or what is owed, has changed: the milestones that were
 * passed, and the confirmation of an order that was waiting for them.
 */
export async function settleOrder(
  tx: Context,
  before: Order,
  changed: Order,
  told: EventData = {},
): Promise<Order> {
  if (isVoid(changed) || changed.status === 'DRAFT') return changed;
  const data = { ...told, orderId: changed.id };
  let order = changed;
  if (hasDeposit(order) && !hasDeposit(before)) await emit(tx, 'PAYMENT_DEPOSIT_REACHED', data);

  const isPaid = order.paid >= order.total;
  if (isPaid ? !order.fullyPaidAt : order.fullyPaidAt) {
    const fullyPaidAt = isPaid ? tx.clock.now() : null;
    order = await tx.db.order.update({ where: { id: order.id }, data: { fullyPaidAt } });
    if (isPaid && order.paid > 0n) await emit(tx, 'PAYMENT_FULLY_PAID', data);
  }
  return order.status === 'PENDING' && (isPaid || hasDeposit(order))
    ? moveOrder(tx, order, 'CONFIRMED')
    : order;
}
