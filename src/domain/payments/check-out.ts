// The ways in which an order comes about, each ending in a link by which to pay it.
import type { z } from 'zod';
import type { Order } from '../../platform/database/client.ts';
import { invalid, WaypostError } from '../../platform/errors.ts';
import { parse } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';
import { checkOutDraft } from '../orders/check-out-draft.ts';
import { createOrder } from '../orders/create-order.ts';
import { orderInput } from '../orders/order-input.ts';
import type { Conflict } from '../orders/order-rows.ts';
import { amountDue } from './find-payments.ts';
import {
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
    const wasPaidMeanwhile = error instanceof WaypostError && error.code === 'INVALID_STATUS';
    return wasPaidMeanwhile
      ? order
      : { ...order, conflicts: [...(order.conflicts as Conflict[]), NO_LINK] };
  }
}

export async function checkOut(ctx: Context, input: z.input<typeof orderInput>): Promise<Order> {
  const request = parse(orderInput, input);
  const { giftCertificateCode: code } = request;
  if (code && request.status === 'DRAFT')
    throw invalid('giftCertificateCode', 'cannot pay a draft.');
  const spend = async (tx: Context, order: Order): Promise<Order> =>
    order.total > 0n
      ? (await spendGiftCertificate(tx, order, { code: code ?? '', field: 'giftCertificateCode' }))
          .order
      : order;
  return withPaymentLink(
    ctx,
    await createOrder(ctx, request, { andThen: code ? spend : undefined }),
  );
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
  return withPaymentLink(ctx, await orderGiftCertificate(ctx, input));
}
