import type { Order, PaymentAttempt } from '../../platform/database/client.ts';
import { toMajor } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { withOrder } from '../orders/locks.ts';
import { balanceOf } from '../orders/status.ts';
import { addPayment } from './add-payment.ts';
import type { PaymentOutcome } from './gateway.ts';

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

/** A failure touches only its own attempt, and is worth telling only while money is still owed. */
async function close(
  tx: Context,
  order: Order,
  attempt: PaymentAttempt,
  status: 'FAILED' | 'EXPIRED',
  detail?: string,
): Promise<void> {
  if (attempt.status !== 'OPEN' && status === 'FAILED') return;
  // A customer whose card was declined may try another on the same page, so the checks go on.
  const data = {
    status,
    error: detail?.slice(0, 500),
    checkAt: status === 'EXPIRED' ? null : undefined,
  };
  await tx.db.paymentAttempt.update({ where: { id: attempt.id }, data });
  const isOvertaken = await tx.db.paymentAttempt.count({
    where: { orderId: order.id, status: 'PAID', id: { gt: attempt.id } },
  });
  if (status === 'FAILED' && balanceOf(order) > 0n && !isOvertaken) {
    await emit(tx, 'PAYMENT_FAILED', {
      orderId: order.id,
      attemptId: attempt.id,
      detail: data.error,
    });
  }
}

/** Applies a provider's word on an attempt. It may come twice, late or out of order. */
export function settleAttempt(
  ctx: Context,
  { id, orderId }: PaymentAttempt,
  outcome: PaymentOutcome,
): Promise<void> {
  return withOrder(ctx, orderId, async (tx, order) => {
    const attempt = await tx.db.paymentAttempt.findUniqueOrThrow({ where: { id } });
    if (attempt.status === 'PAID') return;
    if (outcome.status !== 'PAID') return close(tx, order, attempt, outcome.status, outcome.detail);

    const { minor, currency } = outcome.amount;
    if (minor !== attempt.amount || currency !== attempt.currency) {
      const asked = `${attempt.currency} ${toMajor(attempt.amount, attempt.currency)}`;
      const error = `The provider reported ${minor} minor units of ${currency}, where ${asked} was asked for.`;
      if (attempt.error === error) return;
      await tx.db.paymentAttempt.update({ where: { id }, data: { error } });
      return emit(tx, 'PAYMENT_MISMATCH', { orderId, attemptId: id, detail: error });
    }
    await tx.db.paymentAttempt.update({
      where: { id },
      data: { status: 'PAID', error: null, checkAt: null },
    });
    await addPayment(tx, order, {
      amount: minor,
      attemptId: id,
      provider: attempt.provider,
      method: METHODS[attempt.provider],
      reference: outcome.transactionId,
      maskedCard: masked(outcome.card),
    });
  });
}
