// What a refund does to the price of its order, which is locked.

import type { Order, Refund } from '../../platform/database/client.ts';
import { greatest, least } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { todayOf } from '../context/context.ts';
import { silence } from '../events/emit.ts';
import {
  adjustmentEvents,
  adjustmentsOf,
  withAdjustment,
  withReversal,
} from '../orders/adjustments.ts';
import { bookingsOf, requireOrder } from '../orders/find-orders.ts';
import { withNewPrice, withRefundedShares } from '../orders/follow-schedule.ts';
import type { OrderEvent } from '../orders/settle-order.ts';
import { saveOrder } from '../orders/settle-order.ts';
import { balanceOf, isOnAccount, isVoid } from '../orders/status.ts';
import { refundsOf, refundsUnderWay } from './find-payments.ts';

async function save(tx: Context, order: Order, adjusted: Order, { silent }: Refund): Promise<void> {
  const events = adjustmentEvents(order, adjusted).map(
    ([name, data]): OrderEvent => [name, { ...data, ...silence(!silent) }],
  );
  await saveOrder(tx, order, adjusted, events);
}

/** As the refund is reserved. On a cancelled order, only what was not due back lowers the fee. */
export async function lowerPriceFor(tx: Context, refund: Refund): Promise<void> {
  const { id: refundId, orderId, amount, reason } = refund;
  const order = await requireOrder(tx, orderId);
  const underWay = refundsUnderWay(await refundsOf(tx, orderId));
  const reopened = least(order.cancellationFee, greatest(balanceOf(order) + underWay, 0n));
  const lowering = isVoid(order)
    ? ({ kind: 'CANCELLATION', amount: -least(amount, reopened) } as const)
    : ({ kind: 'REFUND', amount: -least(amount, order.total) } as const);
  const bookings = await bookingsOf(tx, orderId);
  // What is on its way back must not count as paid towards the lower price.
  const left = { ...order, paid: order.paid - underWay };
  const lowered = withAdjustment(tx, left, bookings, { ...lowering, reason, refundId });
  await save(tx, left, withRefundedShares(lowered, order.total - lowered.total), refund);
}

/** What is given back of a customer's fee is waived. A refund that fails undoes what it lowered. */
export async function followRefund(tx: Context, order: Order, refund: Refund): Promise<void> {
  const { id: refundId, amount, status } = refund;
  const own = adjustmentsOf(order).find((it) => it.refundId === refundId && !it.reversedAt);
  const waived = isOnAccount(order) || own ? 0n : least(amount, order.cancellationFee - order.paid);
  if (status === 'FAILED' ? !own : waived <= 0n) return;
  const bookings = await bookingsOf(tx, order.id);
  const waiver = { kind: 'CANCELLATION', amount: -waived, refundId } as const;
  const adjusted = own
    ? withReversal(tx, order, bookings, own.id)
    : withAdjustment(tx, order, bookings, waiver);
  await save(tx, order, withNewPrice(order, adjusted, todayOf(tx)), refund);
}
