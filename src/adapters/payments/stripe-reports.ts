// What Stripe's objects mean, whether an event or an answer brings them.
import { z } from 'zod';
import type {
  Finders,
  Notice,
  PaymentOutcome,
  RefundOutcome,
} from '../../domain/payments/gateway.ts';
import type { PaymentAttempt } from '../../platform/database/client.ts';
import { exponentOf, type Money } from '../../platform/money.ts';
import { fromUnits, said } from './wire.ts';

const NO_DECIMALS = /BIF|CLP|DJF|GNF|JPY|KMF|KRW|MGA|PYG|RWF|VND|VUV|XAF|XOF|XPF/;
const THREE_DECIMALS = /BHD|JOD|KWD|OMR|TND/;
/** They have no minor unit, but Stripe still counts them in hundredths. */
const TIMES_100 = /ISK|UGX/;

export function decimalsOf(currency: string): number | undefined {
  if (NO_DECIMALS.test(currency)) return 0;
  if (THREE_DECIMALS.test(currency)) return 3;
  return TIMES_100.test(currency) || exponentOf(currency) === 2 ? 2 : undefined;
}

const moneyOf = (units?: number | null, currency?: string | null): Money =>
  fromUnits(decimalsOf, String(units), String(currency).toUpperCase());

const intent = z.union([z.string(), z.object({ id: z.string(), status: said })]).nullish();

export const idOf = (it: z.input<typeof intent>): string | undefined =>
  typeof it === 'string' ? it : it?.id;

export const session = z.object({
  id: said,
  status: said,
  payment_status: said,
  payment_intent: intent,
  amount_total: z.number().nullish(),
  currency: said,
});

/** A refund, a dispute or a charge. */
export const movement = z.object({
  id: said,
  object: said,
  status: said,
  amount: z.number().nullish(),
  currency: said,
  payment_intent: intent,
  reason: said,
  failure_reason: said,
  metadata: z.object({ waypost_refund: said }).nullish(),
});
export type Movement = z.input<typeof movement>;

export const BANK_REFUSED = { status: 'FAILED', detail: 'The bank did not pay.' } as const;

/** A session stays "complete" and "unpaid" after a debit has failed. Only its intent tells. */
export function outcomeOf(reported: z.input<typeof session>): PaymentOutcome | undefined {
  const { payment_status, payment_intent: paidBy, amount_total, currency, status } = reported;
  if (payment_status === 'paid')
    return { status: 'PAID', amount: moneyOf(amount_total, currency), transactionId: idOf(paidBy) };
  if (status !== 'complete') return status === 'expired' ? { status: 'EXPIRED' } : undefined;
  const progress = typeof paidBy === 'object' ? paidBy?.status : undefined;
  const hasFailed = progress === 'requires_payment_method' || progress === 'canceled';
  return hasFailed ? BANK_REFUSED : { status: 'UNDER_WAY' };
}

const ENDS: Record<string, RefundOutcome['status'] | undefined> = {
  succeeded: 'SUCCEEDED',
  lost: 'SUCCEEDED',
  failed: 'FAILED',
  canceled: 'FAILED',
  won: 'FAILED',
  prevented: 'FAILED',
};

export function refundOutcomeOf({ id, status, failure_reason }: Movement): RefundOutcome {
  const end = ENDS[status ?? ''] ?? 'PENDING';
  const detail = end === 'FAILED' ? (failure_reason ?? status ?? undefined) : undefined;
  return { status: end, externalId: id ?? undefined, detail };
}

/** An inquiry, whose statuses begin with "warning", takes no money, and a refund can end it. */
export async function noticesOf(
  reported: Movement,
  { findRefund }: Finders,
  attemptOf: (transactionId?: string) => Promise<PaymentAttempt | null>,
): Promise<Notice[]> {
  const { id: externalId, object, status, amount, currency, reason, metadata } = reported;
  const outcome = refundOutcomeOf(reported);
  const refund = await findRefund({ id: metadata?.waypost_refund, externalId });
  if (refund) return [{ refund, outcome }];
  if (!externalId || /^(warning|prevented)/.test(status ?? '')) return [];
  const attempt = await attemptOf(idOf(reported.payment_intent));
  const providerRefund = {
    ...outcome,
    kind: object === 'dispute' ? 'DISPUTE' : 'PROVIDER_REFUND',
    externalId,
    amount: moneyOf(amount, currency),
    detail: outcome.detail ?? reason ?? undefined,
  } as const;
  return attempt ? [{ attempt, providerRefund }] : [];
}
