import type { Order, PaymentAttempt, Refund } from '../../platform/database/client.ts';
import { sum } from '../../platform/money.ts';
import { childReader } from '../context/batched.ts';
import type { Context } from '../context/context.ts';
import { balanceOf, OPEN } from '../orders/status.ts';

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

/**
 * What is to be paid next: the rest of the deposit while that is unpaid, and then the balance.
 * What is under way is not asked for again.
 */
export function amountDue(
  order: Pick<
    Order,
    'status' | 'total' | 'paid' | 'underWay' | 'depositAmount' | 'cancellationFee'
  >,
  inFull = false,
): bigint {
  const owed = balanceOf(order) - order.underWay;
  const deposit = (order.depositAmount ?? 0n) - order.paid - order.underWay;
  if (!OPEN.includes(order.status) || owed <= 0n) return 0n;
  return deposit > 0n && !inFull ? deposit : owed;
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
      amount >= amountDue(order) &&
      amount <= amountDue(order, true),
  );
}
