// `createOrder` and its preview, with what staff can add: a walk-in, a partner and a payment.

import type { z } from 'zod';
import type { Order } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { parse } from '../../platform/input.ts';
import { addJobs } from '../../platform/jobs/add-jobs.ts';
import { toMajor } from '../../platform/money.ts';
import { type Preview, previewSale } from '../changes/preview.ts';
import { checkOut } from '../checkout/check-out.ts';
import { placeOrderIn } from '../checkout/place-order.ts';
import { restateEvents } from '../checkout/restate-events.ts';
import type { SalesChannel } from '../checkout/sales-channel.ts';
import type { Context } from '../context/context.ts';
import { todayOf } from '../context/context.ts';
import { recordPayment } from '../incoming-payments/record-payment.ts';
import { idempotencyOf, onlyOnce } from '../orders/idempotency.ts';
import { withSalesLock } from '../orders/locks.ts';
import { positiveAmount } from '../orders/positive-amount.ts';
import { balanceOf } from '../orders/status.ts';
import { amountDue, refundDue } from '../payments/find-payments.ts';
import { withPaymentLink } from '../payments/payment-links.ts';
import { priceListFor } from '../pricing/price-lists.ts';
import { TICKETS_TASK } from '../tickets/issue-tickets.ts';
import { type DeskSale, deskSaleOf } from './desk-channel.ts';
import { type DeskPayment, saleInput } from './sale-input.ts';

/** A sale reads this under its lock, so that no edit of the partner's terms comes between. */
async function pricedChannelOf(ctx: Context, { channel }: DeskSale): Promise<SalesChannel> {
  const partnerId = channel.columns?.partnerId ?? null;
  return { ...channel, priceList: await priceListFor(ctx, { partnerId }) };
}

function amountToTake(
  ctx: Context,
  order: Order,
  { amount, allowOverpayment }: DeskPayment,
): bigint {
  if (amount === undefined) return amountDue(order, todayOf(ctx));
  const taken = positiveAmount(amount, order.currency, 'payment.amount');
  if (taken <= balanceOf(order) || allowOverpayment) return taken;
  const balance = toMajor(balanceOf(order), order.currency);
  throw invalid('payment.amount', `is more than the ${balance} to pay. Leave the change out.`);
}

async function takePayment(tx: Context, order: Order, payment: DeskPayment): Promise<Order> {
  const amount = amountToTake(tx, order, payment);
  if (amount === 0n) return order;
  const { id: orderId, currency } = order;
  await recordPayment(tx, { ...payment, orderId, amount: toMajor(amount, currency) });
  await restateEvents(tx, orderId);
  return tx.db.order.findUniqueOrThrow({ where: { id: orderId } });
}

async function place(tx: Context, sale: DeskSale, payment?: DeskPayment): Promise<Order> {
  const order = await placeOrderIn(tx, sale.request, await pricedChannelOf(tx, sale));
  if (order.partnerId) await addJobs(tx.db, [{ task: TICKETS_TASK, payload: {} }]);
  return payment ? takePayment(tx, order, payment) : order;
}

export async function sell(ctx: Context, given: z.input<typeof saleInput>): Promise<Order> {
  const input = parse(saleInput, given);
  const { client, walkIn, partnerId, payment } = input;
  if (client && !walkIn && !partnerId && !payment) return checkOut(ctx, { ...input, client });

  const order = await onlyOnce(ctx, idempotencyOf(ctx, input), async () => {
    const sale = await deskSaleOf(ctx, input);
    return withSalesLock(ctx, (tx) => place(tx, sale, payment));
  });
  return payment || partnerId ? order : withPaymentLink(ctx, order);
}

export async function previewOrder(
  ctx: Context,
  given: z.input<typeof saleInput>,
): Promise<Preview> {
  const input = parse(saleInput, given);
  const sale = await deskSaleOf(ctx, input);
  const preview = await previewSale(ctx, sale.request, await pricedChannelOf(ctx, sale));
  if (!input.payment) return preview;
  const paid = preview.order.paid + amountToTake(ctx, preview.order, input.payment);
  const order = { ...preview.order, paid };
  return { ...preview, order, refundDue: refundDue(order, []) };
}
