import type { Order, PaymentAttempt } from '../../platform/database/client.ts';
import { convert, storable } from '../../platform/input.ts';
import { isCurrency, type Money, toMajor } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { withOrder } from '../orders/locks.ts';
import { balanceOf } from '../orders/status.ts';
import { addPayment } from '../payments/add-payment.ts';
import type { PaymentOutcome } from '../payments/gateway.ts';
import { bookProviderRefund, doubtPayment } from './provider-refunds.ts';
import { revived } from './revive-order.ts';
import { beginWait, endWait } from './under-way.ts';

const METHODS = {
  SANDBOX: 'Sandbox',
  STRIPE: 'Stripe',
  RAPYD: 'Rapyd',
  TEYA: 'Teya',
  STRAUMUR: 'Straumur',
};

function masked(card: string | undefined): string | undefined {
  const lastFour = card?.match(/(\d{4})\D*$/)?.[1];
  return lastFour && `**** ${lastFour}`;
}

/** Begins the error of an attempt whose reported payment is left for staff to look into. */
const NOT_COUNTED = 'Not counted.';

export const isInDoubt = ({ error }: PaymentAttempt): boolean =>
  error?.startsWith(NOT_COUNTED) ?? false;

function mismatchOf({ amount, currency }: PaymentAttempt, paid: Money): string | undefined {
  if (paid.minor === amount && paid.currency === currency) return undefined;
  const reported =
    paid.minor > 0n && isCurrency(paid.currency)
      ? `${paid.currency} ${toMajor(paid.minor, paid.currency)}`
      : 'an amount that cannot be right';
  const asked = `${currency} ${toMajor(amount, currency)}`;
  return `The provider reported ${reported}, where ${asked} was asked for.`;
}

async function doubt(tx: Context, attempt: PaymentAttempt, detail: string): Promise<void> {
  if (isInDoubt(attempt)) return;
  const { id, orderId } = attempt;
  await tx.db.paymentAttempt.update({ where: { id }, data: { error: `${NOT_COUNTED} ${detail}` } });
  await emit(tx, 'PAYMENT_MISMATCH', { orderId, attemptId: id, detail });
}

/** A failure touches only its own attempt, and is worth telling only while money is still owed. */
async function close(
  tx: Context,
  order: Order,
  attempt: PaymentAttempt,
  status: 'FAILED' | 'EXPIRED',
  detail?: string,
): Promise<void> {
  const wasUnderWay = attempt.status === 'UNDER_WAY';
  if (attempt.status !== 'OPEN' && !wasUnderWay && status === 'FAILED') return;
  // A customer whose card was declined may try another on the same page, so the checks go on.
  const data = {
    status,
    error: isInDoubt(attempt) ? undefined : convert(detail, storable),
    checkAt: status === 'EXPIRED' ? null : undefined,
  };
  await tx.db.paymentAttempt.update({ where: { id: attempt.id }, data });
  if (wasUnderWay) await endWait(tx, attempt);
  const isOvertaken = await tx.db.paymentAttempt.count({
    where: { orderId: order.id, status: 'PAID', id: { gt: attempt.id } },
  });
  if ((status === 'FAILED' || wasUnderWay) && balanceOf(order) > 0n && !isOvertaken) {
    await emit(tx, 'PAYMENT_FAILED', {
      orderId: order.id,
      attemptId: attempt.id,
      detail: data.error,
      wasUnderWay,
    });
  }
}

async function count(
  tx: Context,
  order: Order,
  attempt: PaymentAttempt,
  { amount, transactionId, card }: Extract<PaymentOutcome, { status: 'PAID' }>,
): Promise<void> {
  const mismatch = amount && mismatchOf(attempt, amount);
  if (mismatch) return doubt(tx, attempt, mismatch);
  // A word that names no amount cannot clear one that named the wrong amount.
  if (!amount && isInDoubt(attempt)) return;

  await tx.db.paymentAttempt.update({
    where: { id: attempt.id },
    data: { status: 'PAID', error: null, checkAt: null },
  });
  const payment = {
    amount: attempt.amount,
    attemptId: attempt.id,
    provider: attempt.provider,
    method: METHODS[attempt.provider],
    reference: convert(transactionId, storable),
    maskedCard: masked(card),
  };
  await addPayment(tx, order, payment, { standing: await revived(tx, order) });
  if (attempt.status === 'UNDER_WAY') await endWait(tx, attempt);
}

const PAID_TWICE =
  'The provider reports another payment on a link that was paid already. It is not counted. ' +
  'Look it up there, and refund it there.';

/** Applies a provider's word on an attempt. It may come twice, late or out of order. */
export function settleAttempt(
  ctx: Context,
  { id, orderId }: PaymentAttempt,
  outcome: PaymentOutcome,
): Promise<void> {
  return withOrder(ctx, orderId, async (tx, order) => {
    const { payment, ...attempt } = await tx.db.paymentAttempt.findUniqueOrThrow({
      where: { id },
      include: { payment: true },
    });
    if (outcome.status !== 'PAID') {
      if (attempt.status === 'PAID') return;
      if (outcome.status === 'UNPROVEN') return doubt(tx, attempt, outcome.detail);
      if (outcome.status === 'UNDER_WAY') return beginWait(tx, order, attempt);
      return close(tx, order, attempt, outcome.status, outcome.detail);
    }
    const { transactionId: externalId, reversal } = outcome;
    if (attempt.status !== 'PAID') await count(tx, order, attempt, outcome);
    else if (externalId && payment?.reference && payment.reference !== storable(externalId))
      return doubtPayment(tx, attempt, PAID_TWICE);
    if (!reversal || !externalId) return;
    const amount = { minor: attempt.amount, currency: attempt.currency };
    const reversed = { kind: 'REVERSAL', status: 'SUCCEEDED', externalId, amount } as const;
    await bookProviderRefund(tx, attempt, { ...reversed, ...reversal });
  });
}
