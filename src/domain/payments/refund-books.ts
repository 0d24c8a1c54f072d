// A refund is reserved on its payment before any provider is asked, so that two at once can never
// exceed it. It counts in the order's books only when it has succeeded.

import { after, SECOND } from '../../platform/clock.ts';
import type { Payment, Refund } from '../../platform/database/client.ts';
import { convert, storable } from '../../platform/input.ts';
import { toMajor } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { emit, silence } from '../events/emit.ts';
import { withOrder } from '../orders/locks.ts';
import { rebalanceCertificate } from './certificate-balance.ts';
import type { RefundOutcome } from './gateway.ts';
import { followRefund, lowerPriceFor } from './refund-adjustments.ts';

/** How long a refund is left to the request that reserved it, before any process sends it. */
const HEAD_START = 10 * SECOND;

export const FAILED_BY_STAFF = 'Staff found that it did not go through.';

const PAID_AFTER_ALL =
  'The provider reports that a refund went through, which staff had resolved as failed. ' +
  'Check it there, and record it as a refund by hand.';

/** Its amount may have been refunded anew since, so the books cannot simply follow. */
async function disputeStaff(tx: Context, { id, orderId }: Refund): Promise<Refund> {
  await emit(tx, 'PAYMENT_MISMATCH', { orderId, detail: PAID_AFTER_ALL });
  return tx.db.refund.update({ where: { id }, data: { error: PAID_AFTER_ALL } });
}

/** Applies the outcome to a refund whose order is locked. Only a success can later fail. */
async function conclude(
  tx: Context,
  refundId: string,
  { status, ...said }: RefundOutcome,
  via: 'PROVIDER' | 'GIFT_CERTIFICATE' | 'HAND' = 'PROVIDER',
): Promise<Refund> {
  const detail = convert(said.detail, storable);
  const { payment, ...refund } = await tx.db.refund.findUniqueOrThrow({
    where: { id: refundId },
    include: { payment: true },
  });
  if (status === 'SUCCEEDED' && refund.error === FAILED_BY_STAFF) return disputeStaff(tx, refund);
  const isNews =
    refund.status === 'PENDING' || (refund.status === 'SUCCEEDED' && status === 'FAILED');
  if (!isNews) return refund;
  const { id, orderId, amount, currency } = refund;
  const data = {
    status,
    externalId: convert(said.externalId, storable),
    error: detail ?? null,
    unsent: false,
    checkAt: status === 'PENDING' ? undefined : null,
  };
  const updated = await tx.db.refund.update({ where: { id }, data });
  if (status === 'PENDING') return updated;

  let moved = 0n;
  if (status === 'SUCCEEDED') moved = amount;
  else if (refund.status === 'SUCCEEDED') moved = -amount;
  const order = await tx.db.order.update({
    where: { id: orderId },
    data: { paid: { decrement: moved }, refunded: { increment: moved } },
  });
  await followRefund(tx, order, updated);
  if (status === 'FAILED') {
    await tx.db.payment.update({
      where: { id: payment.id },
      data: { refunded: { decrement: amount } },
    });
    await rebalanceCertificate(tx, orderId);
  } else if (payment.giftCertificateId) {
    await tx.db.giftCertificate.update({
      where: { id: payment.giftCertificateId },
      data: { balance: { increment: amount } },
    });
  }
  const eventData = {
    orderId,
    refundId: id,
    paymentId: payment.id,
    amount: toMajor(amount, currency),
    currency,
    via,
    detail,
    ...silence(!refund.silent),
  };
  await emit(tx, status === 'SUCCEEDED' ? 'PAYMENT_REFUNDED' : 'PAYMENT_REFUND_FAILED', eventData);
  return updated;
}

export function settleRefund(
  ctx: Context,
  { id, orderId }: Refund,
  outcome: RefundOutcome,
): Promise<Refund> {
  return withOrder(ctx, orderId, (tx) => conclude(tx, id, outcome));
}

interface RefundOptions {
  reason?: string;
  byHand?: boolean;
  idempotencyKey?: string;
  silent?: boolean;
  lowersPrice?: boolean;
}

/** A payment that no provider took is refunded at once: to its gift certificate, or by hand. */
export async function reserveRefund(
  tx: Context,
  payment: Payment,
  amount: bigint,
  { reason, byHand, idempotencyKey, silent, lowersPrice }: RefundOptions,
): Promise<Refund> {
  const { id: paymentId, workspaceId, orderId, currency } = payment;
  const createdAt = tx.clock.now();
  await tx.db.payment.update({
    where: { id: paymentId },
    data: { refunded: { increment: amount } },
  });
  await rebalanceCertificate(tx, orderId);
  const refund = await tx.db.refund.create({
    data: {
      workspaceId,
      orderId,
      paymentId,
      amount,
      currency,
      reason,
      idempotencyKey,
      silent,
      createdAt,
      unsent: true,
      checkAt: after(createdAt, HEAD_START),
    },
  });
  if (lowersPrice) await lowerPriceFor(tx, refund);
  if (payment.provider && !byHand) return refund;
  const via = payment.giftCertificateId && !byHand ? 'GIFT_CERTIFICATE' : 'HAND';
  return conclude(tx, refund.id, { status: 'SUCCEEDED' }, via);
}
