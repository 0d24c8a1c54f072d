// What `createOrder` takes: a guest's order, and what only staff can add to one.
import type { z } from 'zod';
import { id } from '../../platform/input.ts';
import { checkoutInput } from '../checkout/check-out.ts';
import { clientInput } from '../clients/client-input.ts';
import { manualPayment } from '../incoming-payments/record-payment.ts';

const walkIn = clientInput.omit({ email: true }).meta({ title: 'WalkInInput' });

const payment = manualPayment
  .omit({ orderId: true, idempotencyKey: true })
  .extend({
    amount: manualPayment.shape.amount
      .optional()
      .describe('Default: what is due, which with PAY_DEPOSIT is the deposit.'),
  })
  .meta({ title: 'DeskPaymentInput' });

export type DeskPayment = z.output<typeof payment>;

export const saleInput = checkoutInput
  .extend({
    client: clientInput
      .optional()
      .describe('Who orders. A known address joins its client. Only staff may leave it out.'),
    walkIn: walkIn.optional().describe('For staff, in place of client: a buyer with no address.'),
    partnerId: id
      .optional()
      .describe(
        "For staff, in place of client: sells on this partner's account, at its net price.",
      ),
    payment: payment
      .optional()
      .describe('For staff: money taken with the sale, which confirms it. No link is made.'),
  })
  .meta({ title: 'CreateOrderInput' });

export type SaleInput = z.output<typeof saleInput>;
