// Refunds, disputes and reversals that begin at the provider. Each is a refund's row, so that one
// set of books holds all that has gone back: an open dispute is pending, and a won one has failed.

import { after, HOUR } from '../../platform/clock.ts';
import type { Payment, PaymentAttempt, Refund } from '../../platform/database/client.ts';
import { convert, storable } from '../../platform/input.ts';
import { least, toMajor } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { withOrder } from '../orders/locks.ts';
import type { ProviderRefund } from '../payments/gateway.ts';
import { reserveOn, settleRefund } from '../payments/refund-books.ts';
import { tellOfRefund } from '../payments/refund-events.ts';

/** For an attempt that is paid. Staff are told once, however often the provider says it. */
export function doubtPayment(
  ctx: Context,
  { id, orderId }: PaymentAttempt,
  words: string,
): Promise<void> {
  const detail = storable(words);
  return withOrder(ctx, orderId, async (tx) => {
    const { error, status } = await tx.db.paymentAttempt.findUniqueOrThrow({ where: { id } });
    if (status !== 'PAID' || error?.includes(detail)) return;
    const data = { error: [error ?? [], detail].flat().join(' ') };
    await tx.db.paymentAttempt.update({ where: { id }, data });
    await emit(tx, 'PAYMENT_MISMATCH', { orderId, attemptId: id, detail });
  });
}

/** One of the same amount that the provider has not named yet: on its way, or recorded by hand. */
async function adopt(
  tx: Context,
  refunds: readonly Refund[],
  { kind, externalId, amount, status, mayBeOurs }: ProviderRefund,
): Promise<Refund | undefined> {
  const unnamed = refunds.filter((it) => !it.externalId && it.amount === amount.minor);
  const ours = mayBeOurs && unnamed.find((it) => it.status === 'PENDING' && !it.unsent);
  if (ours) return ours;
  // A dispute that may yet be won must not undo a refund that was made in cash.
  const hasGoneBack = kind === 'DISPUTE' ? status === 'SUCCEEDED' : status !== 'FAILED';
  const byHand = hasGoneBack && unnamed.find((it) => it.status === 'SUCCEEDED');
  if (!byHand) return undefined;
  const { id, orderId, currency } = byHand;
  const sum = `${currency} ${toMajor(amount.minor, currency)}`;
  const detail = `The provider reports that ${sum} went back. It is taken to be the refund of that amount that was recorded by hand.`;
  await emit(tx, 'PAYMENT_MISMATCH', { orderId, detail });
  return tx.db.refund.update({ where: { id }, data: { kind, externalId, method: null } });
}

async function enter(tx: Context, payment: Payment, reported: ProviderRefund): Promise<Refund> {
  const { id: paymentId, workspaceId, orderId, currency } = payment;
  const { kind, externalId, status, detail } = reported;
  const createdAt = tx.clock.now();
  const amount = least(reported.amount.minor, payment.amount - payment.refunded);
  await reserveOn(tx, payment, amount);
  const refund = await tx.db.refund.create({
    data: {
      workspaceId,
      orderId,
      paymentId,
      kind,
      externalId,
      amount,
      unbooked: reported.amount.minor - amount,
      currency,
      reason: convert(detail, storable),
      createdAt,
      checkAt: after(createdAt, HOUR),
    },
  });
  const isOver = kind === 'DISPUTE' ? status !== 'PENDING' : status === 'FAILED';
  if (!isOver) await tellOfRefund(tx, refund, 'PROVIDER');
  return refund;
}

/** It may come twice, late or out of order. A payment that was never counted has nothing to give. */
export function bookProviderRefund(
  ctx: Context,
  attempt: PaymentAttempt,
  said: ProviderRefund,
): Promise<void> {
  const reported = { ...said, externalId: storable(said.externalId) };
  const { externalId, amount, status } = reported;
  return withOrder(ctx, attempt.orderId, async (tx) => {
    const where = { attemptId: attempt.id };
    const payment = await tx.db.payment.findUnique({ where, include: { refunds: true } });
    if (!payment) return;
    const known = payment.refunds.find((it) => it.externalId === externalId);
    if (!known && (amount.minor <= 0n || amount.currency !== payment.currency)) {
      const words = `Money went back at the provider (${externalId}), in an amount that cannot be booked. Look it up there, and record it as a refund by hand.`;
      return doubtPayment(tx, attempt, words);
    }
    const refund =
      known ?? (await adopt(tx, payment.refunds, reported)) ?? (await enter(tx, payment, reported));
    const detail = status === 'FAILED' ? reported.detail : undefined;
    await settleRefund(tx, refund, { status, externalId, detail });
  });
}
