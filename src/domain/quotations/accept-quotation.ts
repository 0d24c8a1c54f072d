import type { Order, Quotation } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { parse } from '../../platform/input.ts';
import { limitVisitor } from '../accounts/rate-limit.ts';
import { placeOrderIn } from '../checkout/place-order.ts';
import { ORDER_LIMITS } from '../checkout/sales-channel.ts';
import { sellArticle } from '../checkout/sell-article.ts';
import type { Context } from '../context/context.ts';
import { requireOrder } from '../orders/find-orders.ts';
import { withSalesLock } from '../orders/locks.ts';
import { sameBuyerAs } from '../orders/new-order.ts';
import { orderInput } from '../orders/order-input.ts';
import { withPaymentLink } from '../payments/payment-links.ts';
import { moveQuotation, requireQuotation } from './quotations.ts';

function makeOrder(ctx: Context, quotation: Quotation): Promise<Order> {
  const { status, price, currency, title, selection, expiresAt } = quotation;
  if (status !== 'PROPOSED' || price === null || (expiresAt && expiresAt <= ctx.clock.now())) {
    const message =
      status === 'PROPOSED'
        ? 'This quotation has expired. Ask for a new one.'
        : `A quotation that is ${status} cannot be accepted.`;
    throw new WaypostError('INVALID_STATUS', message, { field: 'id', status });
  }
  const guest = sameBuyerAs(quotation);
  // Details that the trip requires may come later. Staff proposed it, so it is their sale.
  const channel = {
    agreedTotal: price,
    overrides: ORDER_LIMITS,
    waives: ['REQUIRED_DETAILS', 'PICKUP_CHOSEN', 'PUBLIC_TRIP'] as const,
  };
  async function sell(tx: Context): Promise<Order> {
    const order = await (selection
      ? placeOrderIn(tx, parse(orderInput, { selection, ...guest }), channel)
      : sellArticle(tx, guest, {
          name: title ?? '',
          price: { minor: channel.agreedTotal, currency },
        }));
    await moveQuotation(tx, quotation, 'FULFILLED', { orderId: order.id });
    return order;
  }
  const buyer = { ...ctx, actor: { ...ctx.actor, sandbox: quotation.sandbox } };
  return limitVisitor(buyer, () => withSalesLock(buyer, sell));
}

/**
 * Makes the order at the proposed price. A repeat, also at the same moment, returns that order.
 * With `seen`, it fails if the proposal is no longer that one.
 */
export async function acceptQuotation(
  ctx: Context,
  quotationId: string,
  seen?: Quotation,
): Promise<Order> {
  const quotation = seen ?? (await requireQuotation(ctx, quotationId));
  let order: Order;
  try {
    order = await makeOrder(ctx, quotation);
  } catch (error) {
    const { orderId } = await requireQuotation(ctx, quotationId);
    if (!orderId) throw error;
    order = await requireOrder(ctx, orderId);
  }
  return withPaymentLink(ctx, order);
}
