import type { Order, PaymentAttempt, Refund } from '../../platform/database/client.ts';
import { greatest, least, sum } from '../../platform/money.ts';
import { childReader } from '../context/batched.ts';
import type { Context } from '../context/context.ts';
import { todayOf } from '../context/context.ts';
import { balanceOf, OPEN } from '../orders/status.ts';
import type { Scheduled } from '../pricing/payment-schedule.ts';
import { nextSharesOf } from '../pricing/payment-schedule.ts';

export const paymentsOf = childReader('orderId', ({ db }, ids) =>
  db.payment.findMany({ where: { orderId: { in: ids } }, orderBy: { id: 'asc' } }),
);

export const refundsOf = childReader('orderId', ({ db }, ids) =>
  db.refund.findMany({ where: { orderId: { in: ids } }, orderBy: { id: 'asc' } }),
);

export const attemptsOf = childReader('orderId', ({ db }, ids) =>
  db.paymentAttempt.findMany({ where: { orderId: { in: ids } }, orderBy: { id: 'asc' } }),
);

export const giftCertificateOfOrder = childReader('orderId', ({ db }, ids) =>
  db.giftCertificate.findMany({ where: { orderId: { in: ids }, issuedAt: { not: null } } }),
);

type Owing = Scheduled & Pick<Order, 'status' | 'underWay' | 'cancellationFee'>;

/** All that can still be paid. What is under way is not asked for again. */
export function amountOwed(order: Owing): bigint {
  return OPEN.includes(order.status) ? greatest(balanceOf(order) - order.underWay, 0n) : 0n;
}

/** What is to be paid next, by the order's schedule. */
export function amountDue(order: Owing, today: string): bigint {
  return least(amountOwed(order), sum(nextSharesOf(order, today).map(({ unpaid }) => unpaid)));
}

export function refundsUnderWay(refunds: readonly Refund[]): bigint {
  return sum(refunds.filter(({ status }) => status === 'PENDING').map(({ amount }) => amount));
}

/** What is owed back, and is not on its way yet. */
export function refundDue(
  order: Parameters<typeof balanceOf>[0],
  refunds: readonly Refund[],
): bigint {
  const owed = -balanceOf(order) - refundsUnderWay(refunds);
  return owed > 0n ? owed : 0n;
}

/** The newest link that can still be paid, and asks for what is due, but no more than is owed. */
export async function openLinkOf(ctx: Context, order: Order): Promise<PaymentAttempt | undefined> {
  return (await attemptsOf(ctx, order.id)).findLast(
    ({ status, url, expiresAt, amount }) =>
      status === 'OPEN' &&
      url &&
      expiresAt > ctx.clock.now() &&
      amount >= amountDue(order, todayOf(ctx)) &&
      amount <= amountOwed(order),
  );
}
