import { z } from 'zod';
import type { Order, Payment, Refund } from '../../platform/database/client.ts';
import { invalid, notFound, WaypostError } from '../../platform/errors.ts';
import { decimal, id, line, parse, text } from '../../platform/input.ts';
import { greatest, least, sum, toMajor } from '../../platform/money.ts';
import { demand } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import { notifyInput } from '../events/emit.ts';
import { priceAdjustmentsOf } from '../orders/adjustments.ts';
import { idempotencyConflict } from '../orders/idempotency.ts';
import { withOrder } from '../orders/locks.ts';
import { positiveAmount } from '../orders/positive-amount.ts';
import { balanceOf, demandStatus, isVoid, OPEN } from '../orders/status.ts';
import { cardless } from './card-numbers.ts';
import { giftCertificateOfOrder, paymentsOf, refundsOf, refundsUnderWay } from './find-payments.ts';
import { returnsToCertificate } from './gift-certificates.ts';
import { FAILED_BY_STAFF, reserveRefund, settleRefund } from './refund-books.ts';
import { sendRefunds } from './send-refunds.ts';

export const refundInput = z
  .object({
    orderId: id.describe('The order.'),
    amount: decimal
      .optional()
      .describe(
        'Left out: what is due back. With nothing due and nothing refunded yet, all but a kept fee.',
      ),
    paymentId: id.optional().describe('Only from this payment. Left out: from the newest first.'),
    reason: text(500).optional().describe('Why. With lowersPrice, the guest sees it.'),
    byHand: z
      .boolean()
      .optional()
      .describe('Only records it, as the money went back some other way.'),
    method: cardless(100)
      .optional()
      .describe("For what goes back by hand, such as Cash. Default: a payment by hand's own."),
    lowersPrice: z
      .boolean()
      .optional()
      .describe(
        'Lowers the price by as much, so that nothing falls due again. Needs adjustPrices.',
      ),
    notify: notifyInput,
    idempotencyKey: line(255)
      .optional()
      .describe('A repeat on this order returns the first refunds.'),
  })
  .meta({ title: 'RefundInput' });

type RefundWish = z.output<typeof refundInput>;

const refundable = ({ amount, refunded }: Payment): bigint => amount - refunded;

/** With nothing overpaid, all goes back but a kept fee. Not so after a refund that settled it. */
function unnamedAmount(order: Order, earlier: readonly Refund[]): bigint {
  const balance = balanceOf(order);
  if (balance < 0n) return -balance;
  const isSettled = balance === 0n && earlier.some(({ status }) => status !== 'FAILED');
  if (isVoid(order) || isSettled) return 0n;
  const fees = priceAdjustmentsOf(order).filter(({ kind }) => kind === 'FEE');
  return order.paid - sum(fees.map(({ amount }) => amount));
}

/** What is spent of a certificate that the order bought stays. */
async function dueBack(tx: Context, order: Order, earlier: readonly Refund[]): Promise<bigint> {
  const pending = refundsUnderWay(earlier);
  const due = unnamedAmount(order, earlier) - pending;
  const [certificate] = await giftCertificateOfOrder(tx, order.id);
  if (!certificate) return due;
  const surplus = order.paid - pending - certificate.amount;
  return least(due, certificate.balance + greatest(surplus, 0n));
}

/** What a certificate paid goes back onto it, and never by hand, unless that has become void. */
async function sourcesOf(tx: Context, payments: Payment[], byHand = false): Promise<Payment[]> {
  const usable = await Promise.all(payments.map((it) => returnsToCertificate(tx, it)));
  return payments.filter((it, at) => !it.giftCertificateId || usable[at] !== byHand);
}

async function reserve(tx: Context, order: Order, wish: RefundWish): Promise<Refund[]> {
  const { currency } = order;
  const wanted = wish.amount === undefined ? undefined : positiveAmount(wish.amount, currency);
  const earlier = await refundsOf(tx, order.id);
  const first = earlier.filter(
    ({ idempotencyKey }) => idempotencyKey && idempotencyKey === wish.idempotencyKey,
  );
  if (first.length > 0) {
    if (wanted && wanted !== sum(first.map((it) => it.amount))) throw idempotencyConflict();
    return first;
  }

  demandStatus(order, [...OPEN, 'CANCELLED', 'REJECTED'], 'be refunded', 'orderId');
  const named = (await paymentsOf(tx, order.id))
    .filter((it) => it.id === (wish.paymentId ?? it.id))
    .reverse();
  if (wish.paymentId && named.length === 0) throw notFound('paymentId', 'payment on this order');
  const payments = await sourcesOf(tx, named, wish.byHand);
  const available = sum(payments.map(refundable));
  let left = wanted ?? least(await dueBack(tx, order, earlier), available);
  if (!wish.byHand && (left <= 0n || left > available) && sum(named.map(refundable)) > available)
    throw invalid('byHand', 'is required for what a gift certificate paid that is now void.');
  if (left <= 0n)
    throw invalid(
      'amount',
      'has nothing to come from: all that is due is refunded, or on its way.',
    );
  if (left > available)
    throw invalid(
      'amount',
      `is more than the ${toMajor(available, currency)} that can be refunded.`,
    );

  // With no amount named, what was overpaid is no part of the price.
  const lowersPrice = wish.lowersPrice && (wanted !== undefined || balanceOf(order) >= 0n);
  const options = { ...wish, lowersPrice, silent: wish.notify === false };
  const refunds: Refund[] = [];
  for (const payment of payments) {
    const part = least(left, refundable(payment));
    if (part > 0n) refunds.push(await reserveRefund(tx, payment, part, options));
    left -= part;
  }
  return refunds;
}

/** One refund for each payment that it draws on. Each tells how it went. */
export async function refundOrder(
  ctx: Context,
  input: z.input<typeof refundInput>,
): Promise<Refund[]> {
  const wish = parse(refundInput, input);
  if (wish.lowersPrice) demand(ctx, 'adjustPrices');
  const refunds = await withOrder(ctx, wish.orderId, (tx, order) => reserve(tx, order, wish), {
    field: 'orderId',
  });
  return sendRefunds(ctx, refunds);
}

/** For a pending refund whose outcome staff have looked up at the provider. */
export async function resolveRefund(
  ctx: Context,
  refundId: string,
  succeeded: boolean,
): Promise<Refund> {
  const where = { id: parse(id, refundId, 'id'), workspaceId: ctx.workspace.id };
  const found = await ctx.db.refund.findUnique({ where });
  if (!found) throw notFound('id', 'refund');
  return withOrder(ctx, found.orderId, async (tx) => {
    const refund = await tx.db.refund.findUniqueOrThrow({ where });
    if (refund.status !== 'PENDING') {
      const message = `This refund has ${refund.status} already.`;
      throw new WaypostError('INVALID_STATUS', message, { field: 'id' });
    }
    const failure = { status: 'FAILED', detail: FAILED_BY_STAFF } as const;
    return settleRefund(tx, refund, succeeded ? { status: 'SUCCEEDED' } : failure);
  });
}
