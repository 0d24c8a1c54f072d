import { z } from 'zod';
import type { Payment } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { convert, decimal, id, instant, line, parse } from '../../platform/input.ts';
import { least, toMajor } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { idempotencyConflict } from '../orders/idempotency.ts';
import { type SeenOrder, withOrderOptimistically } from '../orders/locks.ts';
import { positiveAmount } from '../orders/positive-amount.ts';
import { demandStatus, isVoid, OPEN } from '../orders/status.ts';
import { addPayment, takesPaymentInOneWrite } from '../payments/add-payment.ts';
import { cardless } from '../payments/card-numbers.ts';
import { UNNAMED_METHOD } from '../payments/methods.ts';
import { revived } from './revive-order.ts';

export const manualPayment = z
  .object({
    orderId: id.describe('The order.'),
    amount: decimal.describe("In the order's currency."),
    method: cardless(100).optional().describe('Such as Cash or Bank transfer.'),
    reference: cardless(200).optional().describe('By which to find it in the bank statement.'),
    paidAt: instant.optional().describe('When the money came, if that was before now.'),
    allowOverpayment: z.boolean().optional().describe('Accepts more than the balance.'),
    idempotencyKey: line(255)
      .optional()
      .describe('A repeat on this order returns the first payment.'),
  })
  .meta({ title: 'RecordPaymentInput' });

/** Money received outside a provider. Once staff have taken any, the hold no longer ends. */
export function recordPayment(
  ctx: Context,
  input: z.input<typeof manualPayment>,
): Promise<Payment> {
  const {
    orderId,
    method = UNNAMED_METHOD,
    reference,
    allowOverpayment,
    idempotencyKey,
    ...given
  } = parse(manualPayment, input);

  async function record(tx: Context, order: SeenOrder): Promise<Payment> {
    const amount = positiveAmount(given.amount, order.currency);
    const first =
      idempotencyKey && (await tx.db.payment.findFirst({ where: { orderId, idempotencyKey } }));
    if (first && first.amount !== amount) throw idempotencyConflict();
    if (first) return first;

    // Money may be on its way when an order ends. It is then due back.
    if (!isVoid(order)) demandStatus(order, OPEN, 'be paid', 'orderId');
    const price = order.total;
    const owed = price - least(order.paid, price);
    if (amount > owed && !allowOverpayment) {
      const balance = toMajor(owed, order.currency);
      throw invalid(
        'amount',
        `is more than the balance of ${balance}. If that is meant, set allowOverpayment.`,
      );
    }
    const paidAt = convert(given.paidAt, (it) => new Date(it));
    if (paidAt && paidAt > tx.clock.now()) throw invalid('paidAt', 'must not be in the future.');
    const fields = { amount, method, reference, idempotencyKey, paidAt };
    const standing = await revived(tx, order);
    return (await addPayment(tx, order, fields, { holdsForGood: true, standing })).payment;
  }

  const options = { field: 'orderId', writesOnce: takesPaymentInOneWrite };
  return withOrderOptimistically(ctx, orderId, record, options);
}
