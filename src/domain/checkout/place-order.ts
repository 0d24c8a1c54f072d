// The one way in which a trip is sold: read, plan, check the rules, write.

import type { Order } from '../../platform/database/client.ts';
import { refusalIn } from '../../platform/database/faults.ts';
import { least, toMajor } from '../../platform/money.ts';
import { needsOf } from '../catalog/resources/needs.ts';
import { chooseResources } from '../catalog/resources/take-resources.ts';
import type { Context } from '../context/context.ts';
import { withSalesLock } from '../orders/locks.ts';
import type { OrderRequest } from '../orders/order-input.ts';
import { spendGiftCertificate } from '../payments/gift-certificates.ts';
import { basketOf } from '../pricing/basket.ts';
import type { Basket } from '../pricing/price.ts';
import { checkRules } from './check-rules.ts';
import type { Sale } from './plan-sale.ts';
import { planSale } from './plan-sale.ts';
import { readSale, seatedProductsIn } from './read-sale.ts';
import { restateEvents } from './restate-events.ts';
import { brokenRules, enforce } from './rules/table.ts';
import type { SalesChannel } from './sales-channel.ts';
import { writeNewOrder } from './write-plan.ts';

/** What was read has changed, the random code was not new, or someone waits for the places. */
function needsSecondLook(error: unknown): boolean {
  return ['STALE_CATALOG', 'STALE_RESOURCES', 'CODE_TAKEN', 'WAITED_FOR'].includes(
    refusalIn(error)?.reason ?? '',
  );
}

/** Whether one statement can write it, and find out on the way if there is room. */
function isBare(
  ctx: Context,
  basket: Basket,
  request: OrderRequest,
  channel: SalesChannel,
): boolean {
  const holdsPlaces = !ctx.actor.sandbox && channel.status !== 'DRAFT';
  const hasMore = request.passId || channel.giftCertificate || seatedProductsIn(basket).length > 0;
  return holdsPlaces && !hasMore && !channel.overrides?.length;
}

/** With no transaction, so that the departure's counter is locked for one statement alone. */
async function sellAtOnce(ctx: Context, sale: Sale): Promise<Order | undefined> {
  const { channel, request } = sale;
  const plan = planSale(ctx, sale);
  enforce(brokenRules(plan, { workspace: ctx.workspace, now: ctx.clock.now(), channel }));
  const needsResources = needsOf(plan.departure.trip).length > 0;
  const resources = needsResources
    ? await chooseResources(ctx, plan.departure, plan.quote)
    : undefined;
  if (needsResources && !resources) return undefined;
  return writeNewOrder(ctx, plan, {
    resources,
    isUnchecked: true,
    marketingConsent: request.marketingConsent,
  });
}

/** For a caller that holds the sales lock, and has more to do all or nothing with the order. */
export async function placeOrderIn(
  tx: Context,
  request: OrderRequest,
  channel: SalesChannel,
): Promise<Order> {
  const plan = planSale(tx, await readSale(tx, request, channel));
  const eventData = await checkRules(tx, plan, channel);
  const order = await writeNewOrder(tx, plan, {
    eventData,
    alongWith: channel.alongWith,
    marketingConsent: request.marketingConsent,
  });

  const { giftCertificate: gift } = channel;
  if (!gift || order.total === 0n) return order;
  // The order may be confirmed on the balance that was seen, so it fails if that has been spent.
  const amount = gift.balance
    ? toMajor(least(gift.balance, order.total), order.currency)
    : undefined;
  const wish = { code: gift.code, amount, field: 'giftCertificateCode' };
  const paid = await spendGiftCertificate(tx, order, wish);
  await restateEvents(tx, order.id);
  return paid.order;
}

export async function placeOrder(
  ctx: Context,
  request: OrderRequest,
  channel: SalesChannel,
): Promise<Order> {
  const basket = await basketOf(ctx, request.selection);
  if (isBare(ctx, basket, request, channel)) {
    try {
      const order = await sellAtOnce(ctx, await readSale(ctx, request, channel, { basket }));
      if (order) return order;
    } catch (error) {
      if (!needsSecondLook(error)) throw error;
    }
  }
  return withSalesLock(ctx, (tx) => placeOrderIn(tx, request, channel));
}
