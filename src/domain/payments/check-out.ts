// The ways in which an order comes about, each ending in a link by which to pay it.

import type { z } from 'zod';
import type { Order } from '../../platform/database/client.ts';
import { hasCode, invalid } from '../../platform/errors.ts';
import { parse } from '../../platform/input.ts';
import { least, toMajor } from '../../platform/money.ts';
import { limitGuessing, limitVisitor } from '../accounts/rate-limit.ts';
import type { Context } from '../context/context.ts';
import { withPass } from '../enrollments/passes.ts';
import { checkOutDraft } from '../orders/check-out-draft.ts';
import { createOrder, type Terms } from '../orders/create-order.ts';
import { orderInput } from '../orders/order-input.ts';
import type { Conflict } from '../orders/order-rows.ts';
import { amountDue } from './find-payments.ts';
import {
  giftCertificateNamed,
  type giftPurchase,
  orderGiftCertificate,
  spendGiftCertificate,
} from './gift-certificates.ts';
import { paymentLinkFor } from './payment-links.ts';
import { providerFor } from './providers.ts';

const NO_LINK: Conflict = {
  code: 'PAYMENT_LINK_FAILED',
  message: 'The payment provider is not answering. The order stands, and can be paid on its page.',
};

/** The order stands whether or not the provider answers. */
export async function withPaymentLink(ctx: Context, order: Order): Promise<Order> {
  if (!providerFor(ctx, order) || amountDue(order) === 0n) return order;
  try {
    await paymentLinkFor(ctx, order.id);
    return order;
  } catch (error) {
    const wasPaidMeanwhile = hasCode(error, 'INVALID_STATUS');
    if (wasPaidMeanwhile) return order;
    const conflict = hasCode(error, 'INVALID_INPUT')
      ? { ...NO_LINK, message: `${error.details.problem} The order stands.` }
      : NO_LINK;
    return { ...order, conflicts: [...(order.conflicts as Conflict[]), conflict] };
  }
}

/** An order may be confirmed on the balance seen here, so it fails if that is spent meanwhile. */
async function paidWithCertificate(ctx: Context, code: string): Promise<Terms> {
  const gift = await limitGuessing(ctx, () => giftCertificateNamed(ctx, code, ctx.actor.sandbox));
  const prepaid = gift?.balance;
  async function andThen(tx: Context, order: Order): Promise<Order> {
    if (order.total === 0n) return order;
    const amount = prepaid ? toMajor(least(prepaid, order.total), order.currency) : undefined;
    const wish = { code, amount, field: 'giftCertificateCode' };
    return (await spendGiftCertificate(tx, order, wish)).order;
  }
  return { prepaid, andThen };
}

export async function checkOut(ctx: Context, input: z.input<typeof orderInput>): Promise<Order> {
  const request = parse(orderInput, input);
  const { giftCertificateCode: code, passId } = request;
  if (code && request.status === 'DRAFT')
    throw invalid('giftCertificateCode', 'cannot pay a draft.');
  if (passId && request.status === 'DRAFT') throw invalid('passId', 'cannot price a draft.');
  const paid = code ? await paidWithCertificate(ctx, code) : undefined;
  const terms = passId ? withPass(passId, request.selection, paid) : paid;
  return withPaymentLink(ctx, await createOrder(ctx, request, terms));
}

export async function checkOutOrder(
  ctx: Context,
  orderId: string,
  confirm = false,
): Promise<Order> {
  return withPaymentLink(ctx, await checkOutDraft(ctx, orderId, confirm));
}

export async function buyGiftCertificate(
  ctx: Context,
  input: z.input<typeof giftPurchase>,
): Promise<Order> {
  return withPaymentLink(ctx, await limitVisitor(ctx, () => orderGiftCertificate(ctx, input)));
}
