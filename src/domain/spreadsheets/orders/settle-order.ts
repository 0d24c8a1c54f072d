// How an imported order stands: what is paid, what is kept and what is due when.

import type { Order } from '../../../platform/database/client.ts';
import { sum } from '../../../platform/money.ts';
import type { SalePlan } from '../../checkout/plan-sale.ts';
import { todayOf } from '../../context/context.ts';
import type { NewAdjustment } from '../../orders/adjustments.ts';
import { withAdjustment } from '../../orders/adjustments.ts';
import { balanceOf, isVoid, owedByGuest } from '../../orders/status.ts';
import type { Quote } from '../../pricing/price.ts';
import { KEY, ORDER } from './columns.ts';
import { MONEY } from './money-columns.ts';
import { readPayments } from './read-payments.ts';
import type { RecordReading } from './reading.ts';
import type { ImportedOrder } from './write-orders.ts';

/** Who has paid a part owes the rest on the trip's usual day, if that is still ahead. */
function scheduleOf(
  { ctx, rows, remarks }: RecordReading,
  order: Order,
  quote: Quote,
): Partial<Order> {
  const deposit = rows.amount(MONEY.deposit, order.currency);
  if (deposit && deposit > order.total) throw rows.misfit(MONEY.deposit, 'is more than the total.');
  let balanceDueOn = rows.get(MONEY.balanceDueOn) ?? null;
  const usual = quote.deposit.balanceDueOn;
  const isOpen = order.paid > 0n && owedByGuest(order) && !rows.rowWith(KEY.code);
  if (!balanceDueOn && isOpen && usual && usual > todayOf(ctx)) {
    balanceDueOn = usual;
    remarks.push("Its balance has no day, and is due on the trip's usual one.");
  }
  return {
    balanceDueOn,
    depositAmount: deposit || null,
    paymentIntention: deposit ? 'PAY_DEPOSIT' : 'PAY_IN_FULL',
  };
}

/** It has no hold that could end, and no tickets to wait for. */
export function settled(
  reading: RecordReading,
  plan: SalePlan,
): Pick<ImportedOrder, 'order' | 'payments' | 'refunds'> {
  const { ctx, rows, now, remarks } = reading;
  const adjusted = (order: Order, adjustment: NewAdjustment): Order =>
    withAdjustment(ctx, order, plan.bookings, adjustment);
  const fee = rows.amount(MONEY.fee, plan.order.currency) ?? 0n;
  if (fee > 0n && plan.order.status !== 'CANCELLED')
    throw rows.misfit(MONEY.fee, 'is only for a cancelled order.');
  const charged = adjusted(plan.order, { kind: 'CANCELLATION', amount: fee });
  const { payments, refunds, reduction } = readPayments(reading, charged);
  const refunded = sum(refunds.map(({ amount }) => amount));
  const paid = sum(payments.map(({ amount }) => amount)) - refunded;
  const order = { ...adjusted(charged, { kind: 'REFUND', amount: -reduction }), paid, refunded };
  if (reduction > 0n) remarks.push('It was paid in full, so its refund lowers its price.');
  if (balanceOf(order) < 0n) {
    const hint = isVoid(order)
      ? ` Give "${MONEY.refunded.title}" or "${MONEY.fee.title}" if none is.`
      : '';
    remarks.push(`More is paid than it costs, so a refund shows as due.${hint}`);
  }
  const isPaid = paid >= order.total && !isVoid(order);
  const lastPaidAt = new Date(
    Math.max(Number(order.createdAt), ...payments.map((it) => Number(it.paidAt))),
  );
  const standing = {
    fullyPaidAt: isPaid ? lastPaidAt : null,
    completedAt:
      order.status === 'COMPLETED' ? new Date(Math.min(Number(order.endsAt), Number(now))) : null,
    cancelReason: (isVoid(order) && rows.get(ORDER.cancelReason)) || null,
    expiresAt: null,
    awaitsTickets: false,
    ticketsDueAt: null,
  };
  return {
    order: { ...order, ...scheduleOf(reading, order, plan.quote), ...standing },
    payments,
    refunds,
  };
}
