import { z } from 'zod';
import type { GiftCertificate, Order, Payment } from '../../platform/database/client.ts';
import { invalid, WaypostError } from '../../platform/errors.ts';
import { currency, decimal, id, line, parse, text } from '../../platform/input.ts';
import { least, toMajor } from '../../platform/money.ts';
import { type Page, type PageRequest, paginate } from '../../platform/paging.ts';
import { clientInput } from '../clients/client-input.ts';
import type { Context } from '../context/context.ts';
import { withOrder } from '../orders/locks.ts';
import { newOrderCode, orderCodeFrom } from '../orders/order-code.ts';
import { positiveAmount } from '../orders/positive-amount.ts';
import { sellArticle } from '../orders/sell-article.ts';
import { demandStatus, OPEN } from '../orders/status.ts';
import { addPayment, type Paid } from './add-payment.ts';
import { amountDue } from './find-payments.ts';

/** A code is money, so it has twice the length of an order's. */
const CODE_LENGTH = 16;

const NAMES: Record<string, string> = { en: 'Gift certificate', is: 'Gjafabréf' };

export const giftPurchase = z
  .object({
    amount: decimal.describe('What it is worth, and costs.'),
    currency: currency.optional().describe("Default: the workspace's."),
    client: clientInput.describe('Who buys it, and is sent it.'),
    recipientName: line().optional().describe('Printed on it.'),
    message: text(500).optional().describe('Printed on it.'),
    idempotencyKey: line(255)
      .optional()
      .describe('A repeat with the same key and input returns the first order.'),
  })
  .meta({ title: 'GiftCertificateInput' });

export const redemption = z
  .object({
    orderId: id.describe('The order to pay.'),
    code: line(40).describe("The certificate's code, in any letter case."),
    amount: decimal.optional().describe('Left out: as much of the balance as it can pay.'),
  })
  .meta({ title: 'RedeemGiftCertificateInput' });

/** An order for a certificate, which is issued when that order is paid in full. */
export function orderGiftCertificate(
  ctx: Context,
  input: z.input<typeof giftPurchase>,
): Promise<Order> {
  const purchase = parse(giftPurchase, input);
  const { recipientName, message, currency = ctx.workspace.currency } = purchase;
  const amount = positiveAmount(purchase.amount, currency);
  const article = { name: NAMES[ctx.workspace.language] ?? '', price: { minor: amount, currency } };
  return sellArticle(ctx, purchase, article, async ({ db }, order) => {
    const { id: orderId, workspaceId, sandbox } = order;
    const code = newOrderCode(CODE_LENGTH);
    await db.giftCertificate.create({
      data: { workspaceId, sandbox, orderId, code, amount, currency, recipientName, message },
    });
    return order;
  });
}

/** Null unless it is issued and its own order stands. Sandbox and live ones never meet. */
export function giftCertificateNamed(
  { db, workspace }: Context,
  typed: string,
  sandbox: boolean,
): Promise<GiftCertificate | null> {
  return db.giftCertificate.findFirst({
    where: {
      workspaceId: workspace.id,
      sandbox,
      code: orderCodeFrom(typed),
      issuedAt: { not: null },
      order: { status: { notIn: ['CANCELLED', 'REJECTED'] } },
    },
  });
}

export function listGiftCertificates(
  { db, workspace }: Context,
  page: PageRequest,
): Promise<Page<GiftCertificate>> {
  const where = { workspaceId: workspace.id, sandbox: false, issuedAt: { not: null } };
  return paginate(page, 'newestFirst', {
    read: (slice) => db.giftCertificate.findMany({ ...slice, where: { ...where, ...slice.where } }),
    count: () => db.giftCertificate.count({ where }),
  });
}

/** Pays an order that is locked. */
export async function spendGiftCertificate(
  tx: Context,
  order: Order,
  { code, amount: given, field }: { code: string; amount?: string; field: string },
): Promise<Paid> {
  const refuse = (problem: string): WaypostError =>
    new WaypostError('GIFT_CERTIFICATE_INVALID', `This gift certificate ${problem}.`, { field });
  demandStatus(order, OPEN, 'be paid', 'orderId');
  const found = await giftCertificateNamed(tx, code, order.sandbox);
  if (!found) throw refuse('does not exist');
  if (found.currency !== order.currency) throw refuse(`is only for orders in ${found.currency}`);
  if (await tx.db.giftCertificate.count({ where: { orderId: order.id } }))
    throw refuse('cannot buy another');

  const [{ balance }] = await tx.db.$queryRaw<[{ balance: bigint }]>`
    SELECT balance FROM "GiftCertificate" WHERE id = ${found.id}::uuid FOR NO KEY UPDATE`;
  const owed = amountDue(order, true);
  const amount = given === undefined ? least(balance, owed) : positiveAmount(given, order.currency);
  if (balance === 0n) throw refuse('has been used up');
  if (amount > balance) throw refuse(`has only ${toMajor(balance, order.currency)} left`);
  if (amount === 0n || amount > owed)
    throw invalid('amount', `is more than the balance of ${toMajor(owed, order.currency)}.`);

  await tx.db.giftCertificate.update({
    where: { id: found.id },
    data: { balance: { decrement: amount } },
  });
  const method = NAMES[tx.workspace.language] ?? '';
  return addPayment(tx, order, {
    amount,
    method,
    giftCertificateId: found.id,
    reference: `…${found.code.slice(-4)}`,
  });
}

export async function redeemGiftCertificate(
  ctx: Context,
  input: z.input<typeof redemption>,
): Promise<Payment> {
  const { orderId, ...wish } = parse(redemption, input);
  const spend = (tx: Context, order: Order): Promise<Paid> =>
    spendGiftCertificate(tx, order, { ...wish, field: 'code' });
  return (await withOrder(ctx, orderId, spend, { field: 'orderId' })).payment;
}
