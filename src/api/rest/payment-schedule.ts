import { z } from 'zod';
import type { PaymentShare } from '../../domain/pricing/payment-schedule.ts';
import { SHARE_KINDS } from '../../domain/pricing/payment-schedule.ts';
import { day } from '../../platform/input.ts';
import { amount, major, pascalCase, pascalEnum } from './values.ts';

export const paymentShares = z.array(
  z
    .object({
      kind: pascalEnum(SHARE_KINDS).describe('Which share it is.'),
      amount: amount.describe('The shares add up to the total.'),
      dueOn: day.nullable().describe('Null for the deposit, and for a balance that has no day.'),
      unpaid: amount.describe('What is left of it.'),
    })
    .meta({ title: 'PaymentShare' }),
);

export function paymentSharesOf(
  shares: readonly PaymentShare[],
  currency: string,
): z.output<typeof paymentShares> {
  return shares.map((it) => ({
    kind: pascalCase(it.kind),
    amount: major(it.amount, currency),
    dueOn: it.dueOn,
    unpaid: major(it.unpaid, currency),
  }));
}
