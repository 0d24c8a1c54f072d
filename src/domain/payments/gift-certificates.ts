import { validate as isId } from 'uuid';
import { z } from 'zod';
import type { GiftCertificate, Order, Payment, Prisma } from '../../platform/database/client.ts';
import { invalid, WaypostError } from '../../platform/errors.ts';
import { decimal, id, line, parse, storable } from '../../platform/input.ts';
import { staffOf } from '../../platform/languages/reader.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import { least, sum, toMajor } from '../../platform/money.ts';
import { type Page, type PageRequest, paginate } from '../../platform/paging.ts';
import { sortsOf } from '../../platform/sorting.ts';
import { meantBy } from '../../platform/typed/codes.ts';
import { demand } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import { todayOf } from '../context/context.ts';
import { withOrder } from '../orders/locks.ts';
import { positiveAmount } from '../orders/positive-amount.ts';
import { demandStatus, OPEN } from '../orders/status.ts';
import { addPayment, type Paid } from './add-payment.ts';
import { amountOwed } from './find-payments.ts';

export const giftCertificateName = ({ workspace }: Context): string =>
  wordsOf(staffOf(workspace), 'lines').giftCertificate;

export const redemption = z
  .object({
    orderId: id.describe('The order to pay.'),
    code: line(100).describe(
      "The certificate's code, in any letter case, with any spaces or hyphens.",
    ),
    amount: decimal.optional().describe('Left out: as much of the balance as it can pay.'),
  })
  .meta({ title: 'RedeemGiftCertificateInput' });

export const USABLE = {
  order: { status: { notIn: ['CANCELLED', 'REJECTED'] } },
} satisfies Prisma.GiftCertificateWhereInput;

/** Null unless it is issued and its own order stands. Sandbox and live ones never meet. */
export async function giftCertificateNamed(
  { db, workspace }: Context,
  typed: string,
  sandbox: boolean,
): Promise<GiftCertificate | null> {
  // Those that cannot be used count too, or the code of one would spend another.
  const alike = await db.$queryRaw<Pick<GiftCertificate, 'id' | 'code'>[]>`
    SELECT id, code FROM "GiftCertificate"
    WHERE "workspaceId" = ${workspace.id}::uuid AND sandbox = ${sandbox}
      AND plain_code(code) = plain_code(${storable(typed)})`;
  const meant = meantBy(typed, alike);
  if (!meant) return null;
  return db.giftCertificate.findFirst({
    where: { id: meant.id, issuedAt: { not: null }, ...USABLE },
  });
}

/** Its code is money, so only those who could list it find it by its id. */
export async function findGiftCertificate(
  ctx: Context,
  id: string,
): Promise<GiftCertificate | null> {
  demand(ctx, 'managePayments');
  const where = { id, workspaceId: ctx.workspace.id, issuedAt: { not: null } };
  return isId(id) ? ctx.db.giftCertificate.findFirst({ where }) : null;
}

export const CERTIFICATE_SORTS = sortsOf('GiftCertificate', {
  ISSUED_AT: ['issuedAt', 'instant'],
  AMOUNT: ['amount', 'money'],
  BALANCE: ['balance', 'money'],
});

export function listGiftCertificates(
  { db, workspace }: Context,
  page: PageRequest,
): Promise<Page<GiftCertificate>> {
  const where = { workspaceId: workspace.id, sandbox: false, issuedAt: { not: null } };
  return paginate(page, 'newestFirst', {
    sorts: CERTIFICATE_SORTS,
    read: (slice) =>
      db.giftCertificate.findMany({ ...slice, where: { AND: [where, slice.where] } }),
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
  if (found.expiresOn && found.expiresOn < todayOf(tx))
    throw refuse(`expired on ${found.expiresOn}`);
  if (found.currency !== order.currency) throw refuse(`is only for orders in ${found.currency}`);
  if (await tx.db.giftCertificate.count({ where: { orderId: order.id } }))
    throw refuse('cannot buy another');

  const [{ balance }] = await tx.db.$queryRaw<[{ balance: bigint }]>`
    SELECT balance FROM "GiftCertificate" WHERE id = ${found.id}::uuid FOR NO KEY UPDATE`;
  // Its purchase may have been cancelled while the lock was awaited.
  if (!(await giftCertificateNamed(tx, code, order.sandbox))) throw refuse('does not exist');
  const owed = amountOwed(order);
  const amount = given === undefined ? least(balance, owed) : positiveAmount(given, order.currency);
  if (balance === 0n) throw refuse('has been used up');
  if (amount > balance) throw refuse(`has only ${toMajor(balance, order.currency)} left`);
  if (amount === 0n || amount > owed)
    throw invalid('amount', `is more than the balance of ${toMajor(owed, order.currency)}.`);

  await tx.db.giftCertificate.update({
    where: { id: found.id },
    data: { balance: { decrement: amount } },
  });
  return addPayment(tx, order, {
    amount,
    method: giftCertificateName(tx),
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

/** Locks the certificate that an order bought, if any, and tells how much of it is spent. */
export async function spentOfPurchase({ db }: Context, order: Order): Promise<bigint | undefined> {
  if (order.tripId) return undefined;
  const [certificate] = await db.$queryRaw<{ id: string }[]>`
    SELECT id FROM "GiftCertificate" WHERE "orderId" = ${order.id}::uuid FOR NO KEY UPDATE`;
  if (!certificate) return undefined;
  const payments = await db.payment.findMany({ where: { giftCertificateId: certificate.id } });
  return sum(payments.map(({ amount, refunded }) => amount - refunded));
}

/** Whether a certificate paid it, and can take it back. One whose purchase is cancelled cannot. */
export async function returnsToCertificate({ db }: Context, payment: Payment): Promise<boolean> {
  const { giftCertificateId: id } = payment;
  return id !== null && (await db.giftCertificate.count({ where: { id, ...USABLE } })) > 0;
}
