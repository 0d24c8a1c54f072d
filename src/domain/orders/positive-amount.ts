import { invalid } from '../../platform/errors.ts';
import { toMinor } from '../../platform/money.ts';

/** Reads the field `amount` of a payment, a refund, a certificate or a credit note. */
export function positiveAmount(amount: string, currency: string): bigint {
  const minor = toMinor(amount, currency, 'amount');
  if (minor === 0n) throw invalid('amount', 'must be more than zero.');
  return minor;
}
