import { z } from 'zod';
import type { Order } from '../../platform/database/client.ts';
import { currency, decimal, line, parse, personal, text } from '../../platform/input.ts';
import { limitVisitor } from '../accounts/rate-limit.ts';
import { clientInput } from '../clients/client-input.ts';
import type { Context } from '../context/context.ts';
import { idempotencyOf, onlyOnce } from '../orders/idempotency.ts';
import { withSalesLock } from '../orders/locks.ts';
import { newOrderCode } from '../orders/order-code.ts';
import { guestLanguage } from '../orders/order-input.ts';
import { positiveAmount } from '../orders/positive-amount.ts';
import { giftCertificateName } from '../payments/gift-certificates.ts';
import { withPaymentLink } from '../payments/payment-links.ts';
import { sellArticle } from './sell-article.ts';

/** A code is money, so it has twice the length of an order's. */
const CODE_LENGTH = 16;

export const giftPurchase = z
  .object({
    amount: decimal.describe('What it is worth, and costs.'),
    currency: currency.optional().describe("Default: the workspace's."),
    client: clientInput.describe('Who buys it, and is sent it.'),
    language: guestLanguage,
    recipientName: personal().optional().describe('Printed on it.'),
    message: text(500).optional().describe('Printed on it.'),
    idempotencyKey: line(255)
      .optional()
      .describe('A repeat with the same key and input returns the first order.'),
  })
  .meta({ title: 'GiftCertificateInput' });

/** The certificate that a new order buys. */
export async function addCertificate(
  { db }: Context,
  { id: orderId, workspaceId, sandbox, total: amount, currency }: Order,
  printed?: { recipientName?: string; message?: string },
): Promise<void> {
  const code = newOrderCode(CODE_LENGTH);
  await db.giftCertificate.create({
    data: { workspaceId, sandbox, orderId, code, amount, currency, ...printed },
  });
}

async function sell(tx: Context, purchase: z.output<typeof giftPurchase>): Promise<Order> {
  const { recipientName, message, currency = tx.workspace.currency } = purchase;
  const amount = positiveAmount(purchase.amount, currency);
  const article = { name: giftCertificateName(tx), price: { minor: amount, currency } };
  const order = await sellArticle(tx, purchase, article);
  await addCertificate(tx, order, { recipientName, message });
  return order;
}

/** An order for a certificate, which is issued when that order is paid in full. */
export async function buyGiftCertificate(
  ctx: Context,
  input: z.input<typeof giftPurchase>,
): Promise<Order> {
  const purchase = parse(giftPurchase, input);
  const order = await limitVisitor(ctx, () =>
    onlyOnce(ctx, idempotencyOf(ctx, purchase), () =>
      withSalesLock(ctx, (tx) => sell(tx, purchase)),
    ),
  );
  return withPaymentLink(ctx, order);
}
