// What Rapyd's objects mean, whether a webhook or an answer brings them.
import { z } from 'zod';
import type {
  Finders,
  Notice,
  PaymentOutcome,
  RefundOutcome,
} from '../../domain/payments/gateway.ts';
import type { PaymentAttempt } from '../../platform/database/client.ts';
import { fromMajor, said } from './wire.ts';

const figure = z.union([z.number(), z.string()]).nullish();

/** A payment, a refund or a dispute. */
export const transaction = z.object({
  id: said,
  status: said,
  amount: figure,
  created_at: z.number().nullish().catch(null),
  merchant_reference_id: said,
  metadata: z.object({ waypost_reference: said }).nullish().catch(null),
  // A payment's.
  currency_code: said,
  paid: z.boolean().nullish().catch(null),
  next_action: said,
  payment_method_type_category: said,
  payment_method_data: z.object({ last4: said }).nullish().catch(null),
  failure_message: said,
  cancel_reason: said,
  // A refund's.
  payment: said.catch(undefined),
  currency: said,
  failure_reason: said,
  // A dispute's. Its `amount` is in the wallet's currency.
  token: said.catch(undefined),
  original_transaction_id: said,
  original_dispute_amount: figure,
  original_dispute_currency: said,
  dispute_reason_description: said,
});
export type Transaction = z.output<typeof transaction>;

export const referenceOf = ({ metadata, merchant_reference_id }: Transaction): string | undefined =>
  metadata?.waypost_reference ?? merchant_reference_id;

/** With these, an active payment waits for the customer on a page, and not for a bank. */
const ON_A_PAGE = ['card', 'bank_redirect', 'ewallet'];

/** Only a closed payment is paid. PAYMENT_SUCCEEDED also comes for one that is still active. */
export function outcomeOf(
  payment: Transaction,
  attempt: PaymentAttempt,
): PaymentOutcome | undefined {
  const { status = '', paid, next_action, payment_method_type_category: category = '' } = payment;
  const detail = payment.failure_message ?? payment.cancel_reason;
  const isReversed = status === 'REV' && (paid !== false || attempt.status === 'PAID');
  if (status === 'CLO' || isReversed) {
    return {
      status: 'PAID',
      amount: fromMajor(String(payment.amount), payment.currency_code ?? ''),
      transactionId: payment.id,
      card: payment.payment_method_data?.last4,
      reversal: isReversed ? { detail } : undefined,
    };
  }
  if (['ERR', 'CAN', 'EXP', 'REV'].includes(status)) return { status: 'FAILED', detail };
  const isOnAPage = next_action === '3d_verification' || ON_A_PAGE.includes(category);
  return status === 'ACT' && !isOnAPage ? { status: 'UNDER_WAY' } : undefined;
}

const isDispute = ({ token }: Transaction): boolean => token?.startsWith('dispute_') ?? false;

export function refundOutcomeOf(reported: Transaction): RefundOutcome {
  const { id, token, status = '', failure_reason } = reported;
  const externalId = isDispute(reported) ? token : id;
  if (/^(rejected|error|canceled|win|rev)$/i.test(status))
    return { status: 'FAILED', externalId, detail: failure_reason ?? status };
  return { status: /^(completed|los)$/i.test(status) ? 'SUCCEEDED' : 'PENDING', externalId };
}

/** For a refund or a dispute. Anything else gives none. */
export async function noticesOf(
  reported: Transaction,
  { findRefund }: Finders,
  attemptOf: (transactionId?: string) => Promise<PaymentAttempt | null>,
): Promise<Notice[]> {
  const outcome = refundOutcomeOf(reported);
  const { externalId } = outcome;
  if (!externalId || !/^(refund|dispute)_/.test(externalId)) return [];
  const refund = await findRefund({ id: reported.merchant_reference_id, externalId });
  if (refund) return [{ refund, outcome }];
  const attempt = await attemptOf(reported.payment ?? reported.original_transaction_id);
  const providerRefund = {
    ...outcome,
    kind: isDispute(reported) ? 'DISPUTE' : 'PROVIDER_REFUND',
    externalId,
    amount: fromMajor(
      String(reported.original_dispute_amount ?? reported.amount),
      reported.original_dispute_currency ?? reported.currency ?? '',
    ),
    detail: outcome.detail ?? reported.dispute_reason_description,
  } as const;
  return attempt ? [{ attempt, providerRefund }] : [];
}
