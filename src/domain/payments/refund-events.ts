// What is told of a refund, a dispute or a reversal.

import type { Refund } from '../../platform/database/client.ts';
import { toMajor } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { emit, silence } from '../events/emit.ts';
import type { EventName } from '../events/names.ts';

export type Route = 'PROVIDER' | 'GIFT_CERTIFICATE' | 'HAND' | 'CREDIT';

/** The payer's bank took the money, so it is owed again, and the customer was not refunded. */
export const isChargeback = ({ kind }: Pick<Refund, 'kind'>): boolean =>
  kind === 'DISPUTE' || kind === 'REVERSAL';

type Alert = [name: EventName, words: (sum: string) => string];

/** For staff, by kind and status. */
const ALERTS: Record<string, Alert | undefined> = {
  'PROVIDER_REFUND PENDING': [
    'PAYMENT_REFUNDED_AT_PROVIDER',
    (sum) => `A refund of ${sum} was made at the provider. It is on the order: do not record it.`,
  ],
  'DISPUTE PENDING': [
    'PAYMENT_DISPUTED',
    (sum) => `The payer disputes ${sum}. Answer at the provider. It cannot be refunded meanwhile.`,
  ],
  'DISPUTE SUCCEEDED': [
    'PAYMENT_DISPUTE_LOST',
    (sum) => `The dispute over ${sum} is lost, and that no longer counts as paid.`,
  ],
  'DISPUTE FAILED': [
    'PAYMENT_DISPUTE_WON',
    (sum) => `The dispute over ${sum} is won, and that counts as paid.`,
  ],
  'REVERSAL SUCCEEDED': [
    'PAYMENT_REVERSED',
    (sum) => `The provider has reversed a payment of ${sum}, which no longer counts as paid.`,
  ],
};

/** Once for each status that it reaches. */
export async function tellOfRefund(tx: Context, refund: Refund, via: Route): Promise<void> {
  const { id: refundId, orderId, paymentId, kind, status, currency, unbooked, error } = refund;
  const amount = toMajor(refund.amount + unbooked, currency);
  const data = { orderId, paymentId, amount, currency };
  const alert = ALERTS[`${kind} ${status}`];
  if (alert) {
    const [name, words] = alert;
    const excess = ` ${currency} ${toMajor(unbooked, currency)} of it is more than was left of the payment, and is not booked.`;
    const detail = words(`${currency} ${amount}`) + (unbooked > 0n ? excess : '');
    await emit(tx, name, { ...data, externalId: refund.externalId, detail });
  }
  if (isChargeback(refund) || status === 'PENDING') return;
  await emit(tx, status === 'SUCCEEDED' ? 'PAYMENT_REFUNDED' : 'PAYMENT_REFUND_FAILED', {
    ...data,
    refundId,
    via,
    detail: error ?? undefined,
    ...silence(!refund.silent),
  });
}
