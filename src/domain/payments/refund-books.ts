// A refund is reserved on its payment before any provider is asked, so that two at once can never
// exceed it. It counts in the order's books only when it has succeeded.

import { after, SECOND } from '../../platform/clock.ts';
import type { Order, Payment, Refund } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { convert, storable } from '../../platform/input.ts';
import { least, toMajor } from '../../platform/money.ts';
import { staffIdOf } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { withOrder } from '../orders/locks.ts';
import { rebalanceCertificate } from './certificate-balance.ts';
import type { RefundOutcome } from './gateway.ts';
import { UNNAMED_METHOD } from './methods.ts';
import { followRefund, lowerPriceFor } from './refund-adjustments.ts';
import { isChargeback, type Route, tellOfRefund } from './refund-events.ts';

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

/** Returns what `rebalanceCertificate` does. */
export async function reserveOn(
  tx: Context,
  { id, orderId }: Payment,
  amount: bigint,
): Promise<bigint | undefined> {
  await tx.db.payment.update({ where: { id }, data: { refunded: { increment: amount } } });
  return rebalanceCertificate(tx, orderId);
}

function moveOut({ db }: Context, id: string, amount: bigint): Promise<Order> {
  const data = { paid: { decrement: amount }, refunded: { increment: amount } };
  return db.order.update({ where: { id }, data });
}

/** A refund that has failed makes room for what the provider reported while it was reserved. */
async function bookRemainders(tx: Context, { id: paymentId }: Payment): Promise<void> {
  const where = { paymentId, unbooked: { gt: 0 }, status: { not: 'FAILED' } } as const;
  for (const refund of await tx.db.refund.findMany({ where, orderBy: { id: 'asc' } })) {
    const payment = await tx.db.payment.findUniqueOrThrow({ where: { id: paymentId } });
    const part = least(refund.unbooked, payment.amount - payment.refunded);
    const data = { amount: { increment: part }, unbooked: { decrement: part } };
    await tx.db.refund.update({ where: { id: refund.id }, data });
    await reserveOn(tx, payment, part);
    if (refund.status !== 'SUCCEEDED') continue;
    const order = await moveOut(tx, refund.orderId, part);
    if (!isChargeback(refund)) await followRefund(tx, order, { ...refund, amount: part });
  }
}

/** Applies the outcome to a refund whose order is locked. Only a success can later fail. */
async function conclude(
  tx: Context,
  refundId: string,
  { status, ...said }: RefundOutcome,
  via: Route = 'PROVIDER',
): Promise<Refund> {
  const detail = convert(said.detail, storable);
  const { payment, ...refund } = await tx.db.refund.findUniqueOrThrow({
    where: { id: refundId },
    include: { payment: { include: { giftCertificate: true } } },
  });
  if (status === 'SUCCEEDED' && refund.error === FAILED_BY_STAFF) return disputeStaff(tx, refund);
  const isNews =
    refund.status === 'PENDING' || (refund.status === 'SUCCEEDED' && status === 'FAILED');
  if (!isNews) return refund;
  const { id, orderId, amount } = refund;
  const data = {
    status,
    externalId: convert(said.externalId, storable),
    error: detail ?? null,
    unsent: false,
    checkAt: status === 'PENDING' ? undefined : null,
    refundedAt: status === 'SUCCEEDED' ? tx.clock.now() : null,
  };
  const updated = await tx.db.refund.update({ where: { id }, data });
  if (status === 'PENDING') return updated;

  let moved = 0n;
  if (status === 'SUCCEEDED') moved = amount;
  else if (refund.status === 'SUCCEEDED') moved = -amount;
  const order = await moveOut(tx, orderId, moved);
  if (!isChargeback(updated)) await followRefund(tx, order, updated);
  if (status === 'FAILED') {
    await reserveOn(tx, payment, -amount);
    await bookRemainders(tx, payment);
  } else if (payment.giftCertificate) {
    await rebalanceCertificate(tx, payment.giftCertificate.orderId);
  }
  await tellOfRefund(tx, updated, via);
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
  /** It becomes a new gift certificate, which is the caller's to make. */
  isCredit?: boolean;
  /** How it goes back, where that is by hand or as credit. */
  method?: string;
  idempotencyKey?: string;
  silent?: boolean;
  lowersPrice?: boolean;
}

function routeOf({ provider, giftCertificateId }: Payment): Route {
  if (provider) return 'PROVIDER';
  return giftCertificateId ? 'GIFT_CERTIFICATE' : 'HAND';
}

/** A payment that no provider took is refunded at once: to its gift certificate, or by hand. */
export async function reserveRefund(
  tx: Context,
  payment: Payment,
  amount: bigint,
  { reason, byHand, isCredit, method, idempotencyKey, silent, lowersPrice }: RefundOptions,
): Promise<Refund> {
  const { id: paymentId, workspaceId, orderId, currency } = payment;
  const createdAt = tx.clock.now();
  const unspent = await reserveOn(tx, payment, amount);
  if (unspent !== undefined) {
    const left = toMajor(unspent, currency);
    throw invalid('amount', `is more than the ${left} left on the gift certificate.`);
  }
  const cameBy = routeOf(payment);
  const via = (isCredit && 'CREDIT') || (byHand ? 'HAND' : cameBy);
  const usualMethod = cameBy === 'HAND' && !payment.isCredit ? payment.method : UNNAMED_METHOD;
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
      isCredit,
      method: via === 'HAND' || isCredit ? (method ?? usualMethod) : null,
      actorId: staffIdOf(tx),
      createdAt,
      unsent: true,
      checkAt: after(createdAt, HEAD_START),
    },
  });
  if (lowersPrice) await lowerPriceFor(tx, refund);
  return via === 'PROVIDER' ? refund : conclude(tx, refund.id, { status: 'SUCCEEDED' }, via);
}
