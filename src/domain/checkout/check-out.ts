// `createOrder`, for a guest, a site or staff: from the input to an order with its payment link.

import type { z } from 'zod';
import type { Order } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { parse } from '../../platform/input.ts';
import type { Hold } from '../accounts/rate-limit.ts';
import { limitGuessing, limitVisitor } from '../accounts/rate-limit.ts';
import { demandVisible, sellsAsStaff } from '../catalog/visibility.ts';
import { isWalkIn } from '../clients/client-input.ts';
import { requireGroup } from '../clients/groups.ts';
import { demand } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import { idempotencyOf, onlyOnce } from '../orders/idempotency.ts';
import { orderInput } from '../orders/order-input.ts';
import { giftCertificateNamed } from '../payments/gift-certificates.ts';
import { withPaymentLink } from '../payments/payment-links.ts';
import { basketOf } from '../pricing/basket.ts';
import { placeTakers } from '../pricing/party.ts';
import type { Selection } from '../pricing/selection.ts';
import { placeOrder } from './place-order.ts';
import { overrideList } from './rules/table.ts';
import type { SalesChannel } from './sales-channel.ts';
import { WAIVED_FOR_DRAFTS } from './sales-channel.ts';

export const checkoutInput = orderInput.extend({ override: overrideList.optional() });

export type CheckoutRequest = z.output<typeof checkoutInput>;

export async function channelFor(ctx: Context, request: CheckoutRequest): Promise<SalesChannel> {
  const { status, groupId, override, passId, giftCertificateCode: code } = request;
  if (status || groupId || override?.length) demand(ctx, 'manageOrders');
  if (status && !['DRAFT', 'PENDING', 'CONFIRMED'].includes(status))
    throw invalid('status', 'must be DRAFT, PENDING or CONFIRMED.');
  if (code && status === 'DRAFT') throw invalid('giftCertificateCode', 'cannot pay a draft.');
  if (passId && status === 'DRAFT') throw invalid('passId', 'cannot price a draft.');
  if (isWalkIn(request.client) && !sellsAsStaff(ctx))
    throw invalid('client.email', 'must be an address that takes mail.');
  await demandVisible(ctx, request.selection);
  if (groupId) await requireGroup(ctx, groupId, 'groupId');
  const gift = code
    ? await limitGuessing(ctx, () => giftCertificateNamed(ctx, code, ctx.actor.sandbox))
    : null;
  return {
    byStaff: sellsAsStaff(ctx),
    status,
    overrides: override,
    waives: status === 'DRAFT' ? WAIVED_FOR_DRAFTS : undefined,
    giftCertificate: code ? { code, balance: gift?.balance } : undefined,
  };
}

/** What a selection counts against a visitor's limit. */
export async function holdOf(ctx: Context, selection: Selection): Promise<Hold> {
  const { departure, party } = await basketOf(ctx, selection);
  return { on: departure.id, places: placeTakers(party).length };
}

export async function checkOut(ctx: Context, input: z.input<typeof checkoutInput>): Promise<Order> {
  const request = parse(checkoutInput, input);
  const channel = await channelFor(ctx, request);
  const order = await onlyOnce(ctx, idempotencyOf(ctx, request), () =>
    limitVisitor(
      ctx,
      () => placeOrder(ctx, request, channel),
      () => holdOf(ctx, request.selection),
    ),
  );
  return withPaymentLink(ctx, order);
}
