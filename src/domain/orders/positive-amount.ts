import { invalid } from '../../platform/errors.ts';
import { toMinor } from '../../platform/money.ts';

/** Reads the field `amount` of a payment, a refund, a certificate or a credit note. */
export function positiveAmount(amount: string, currency: string, field = 'amount'): bigint {
  const minor = toMinor(amount, currency, field);
  if (minor === 0n) throw invalid(field, 'must be more than zero.');
  return minor;
}
