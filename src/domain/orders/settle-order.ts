import { isDeepStrictEqual } from 'node:util';
import type { Order, Prisma } from '../../platform/database/client.ts';
import type { Context } from '../context/context.ts';
import type { EventData } from '../events/emit.ts';
import { emitRows, eventRow } from '../events/emit.ts';
import type { EventName } from '../events/names.ts';
import { isVoid, reviewLinksSoon } from './status.ts';

export type OrderEvent = [EventName, EventData];

export interface Settlement {
  order: Order;
  events: OrderEvent[];
}

const hasDeposit = ({ paid, depositAmount }: Order): boolean =>
  depositAmount !== null && paid > 0n && paid >= depositAmount;

/**
 * The consequences when what is paid, or what is owed, has changed: the milestones that were
 * passed, and the confirmation of an order that was waiting for them. One whose buyer has
 * paid all that was asked is confirmed too, though its price has risen since.
 */
export function settlementOf(
  before: Order,
  changed: Order,
  now: Date,
  eventData: EventData = {},
  paidAsAsked = false,
): Settlement {
  const events: Settlement['events'] = [];
  if (isVoid(changed) || changed.status === 'DRAFT') return { order: changed, events };
  const { id: orderId, paid, total } = changed;
  const isPaid = paid >= total;
  const order = { ...changed, fullyPaidAt: isPaid ? (changed.fullyPaidAt ?? now) : null };
  const data = { ...eventData, orderId };
  if (hasDeposit(order) && !hasDeposit(before)) events.push(['PAYMENT_DEPOSIT_REACHED', data]);
  if (isPaid && paid > 0n && !changed.fullyPaidAt) events.push(['PAYMENT_FULLY_PAID', data]);
  if (order.status !== 'PENDING' || !(isPaid || hasDeposit(order) || paidAsAsked))
    return { order, events };
  events.push(['ORDER_CONFIRMED', { orderId, status: 'CONFIRMED', from: 'PENDING' }]);
  return { order: { ...order, status: 'CONFIRMED', expiresAt: null }, events };
}

/** Stores what has changed of a locked row, and then its events, with those of its settlement. */
export async function saveOrder(
  tx: Context,
  before: Order,
  changed: Order,
  events: readonly OrderEvent[],
): Promise<Order> {
  const { order, events: milestones } =
    changed.total === before.total
      ? { order: changed, events: [] }
      : settlementOf(before, changed, tx.clock.now());
  const columns = Object.entries(order).filter(
    ([column, value]) => !isDeepStrictEqual(value, before[column as keyof Order]),
  );
  const data = Object.fromEntries(columns) as Prisma.OrderUncheckedUpdateInput;
  if (columns.length > 0) await tx.db.order.updateMany({ where: { id: order.id }, data });
  if (order.total < before.total) await reviewLinksSoon(tx, order.id);
  await emitRows(
    tx,
    [...events, ...milestones].map(([name, it]) =>
      eventRow(tx, name, { ...it, orderId: order.id }),
    ),
  );
  return order;
}
