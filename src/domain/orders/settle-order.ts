import type { Order } from '../../platform/database/client.ts';
import type { Context } from '../context/context.ts';
import { type EventData, emit } from '../events/emit.ts';
import type { EventName } from '../events/names.ts';
import { isVoid } from './status.ts';

export interface Settlement {
  order: Order;
  events: [EventName, EventData][];
}

const hasDeposit = ({ paid, depositAmount }: Order): boolean =>
  depositAmount !== null && paid > 0n && paid >= depositAmount;

/**
 * The consequences when what is paid, or what is owed, has changed: the milestones that were
 * passed, and the confirmation of an order that was waiting for them.
 */
export function settlementOf(
  before: Order,
  changed: Order,
  now: Date,
  eventData: EventData = {},
): Settlement {
  const events: Settlement['events'] = [];
  if (isVoid(changed) || changed.status === 'DRAFT') return { order: changed, events };
  const { id: orderId, paid, total } = changed;
  const isPaid = paid >= total;
  const order = { ...changed, fullyPaidAt: isPaid ? (changed.fullyPaidAt ?? now) : null };
  const data = { ...eventData, orderId };
  if (hasDeposit(order) && !hasDeposit(before)) events.push(['PAYMENT_DEPOSIT_REACHED', data]);
  if (isPaid && paid > 0n && !changed.fullyPaidAt) events.push(['PAYMENT_FULLY_PAID', data]);
  if (order.status !== 'PENDING' || !(isPaid || hasDeposit(order))) return { order, events };
  events.push(['ORDER_CONFIRMED', { orderId, status: 'CONFIRMED', from: 'PENDING' }]);
  return { order: { ...order, status: 'CONFIRMED', expiresAt: null }, events };
}

/** Stores the settlement of a locked order whose total has changed. */
export async function settleOrder(tx: Context, before: Order, changed: Order): Promise<Order> {
  const { order, events } = settlementOf(before, changed, tx.clock.now());
  const { id, status, expiresAt, fullyPaidAt } = order;
  const data = { status, expiresAt, fullyPaidAt };
  const settled = await tx.db.order.update({ where: { id }, data });
  for (const [name, eventData] of events) await emit(tx, name, eventData);
  return settled;
}
