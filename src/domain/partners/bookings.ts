// A partner's booking is an order: UNCAPTURED is a draft, and capturing checks it out on account.

import { z } from 'zod';
import type { Order, Partner } from '../../platform/database/client.ts';
import { invalid, notFound } from '../../platform/errors.ts';
import {
  blankable,
  currency,
  decimal,
  id,
  integer,
  line,
  list,
  parse,
} from '../../platform/input.ts';
import { toMinor } from '../../platform/money.ts';
import { requireDeparture } from '../catalog/find-departures.ts';
import { QUOTE } from '../checkout/check-availability.ts';
import { checkRules } from '../checkout/check-rules.ts';
import { placeOrder } from '../checkout/place-order.ts';
import { planSale } from '../checkout/plan-sale.ts';
import { listPriceOfPlan } from '../checkout/plan-totals.ts';
import { readSale } from '../checkout/read-sale.ts';
import type { Context } from '../context/context.ts';
import { answerList } from '../orders/answers.ts';
import { idempotencyOf, onlyOnce } from '../orders/idempotency.ts';
import { guestLanguage, type OrderRequest, participantInput } from '../orders/order-input.ts';
import { resaleOf } from '../orders/resale.ts';
import { MINIMUM_PRICES, netPricesOf } from '../pricing/price-lists.ts';
import { MAX_PARTICIPANTS, paxList } from '../pricing/selection.ts';
import { requireListing } from './catalog.ts';
import { renamed } from './field-names.ts';
import { actingPartner, contactOfPartner } from './partners.ts';

export const wishInput = z
  .object({
    variantId: id.describe('The variant.'),
    extraVariantIds: list(id, 20)
      .default([])
      .describe('Further variants of the same product, for every guest.'),
    inventoryId: id.describe('The slot.'),
    pax: paxList.describe('How many of each type.'),
    pickupPlaceId: id.optional().describe("One of the product's pick-up places."),
    duration: integer(1, 366)
      .optional()
      .describe('In days. Required where a product has durations.'),
    currencyCode: currency.optional().describe("Default: the operator's currency."),
  })
  .meta({ title: 'PartnerQuoteInput' });

const guestInput = participantInput
  .extend({ inputFields: answerList.default([]).describe('Their answers.') })
  .meta({ title: 'GuestInput' });

export const partnerReference = blankable(line()).describe("The partner's own id for it.");

export const bookingInput = wishInput
  .extend({
    guests: list(guestInput, MAX_PARTICIPANTS).describe(
      'One for each pax. The first is the primary customer, and needs a name.',
    ),
    sellingPrice: decimal.describe('What the guests pay the partner in all.'),
    partnerReferenceId: partnerReference,
    language: guestLanguage,
    idempotencyKey: line(255)
      .optional()
      .describe('A repeat with the same key and input returns the first.'),
  })
  .meta({ title: 'PartnerBookingInput' });

async function requestFor(
  ctx: Context,
  partner: Partner,
  wish: z.output<typeof wishInput>,
): Promise<OrderRequest> {
  const { trip, ...main } = await requireListing(ctx, partner, wish.variantId);
  const extras = await Promise.all(
    wish.extraVariantIds.map((it, at) =>
      requireListing(ctx, partner, it, `extraVariantIds[${at}]`),
    ),
  );
  const { tripId } = await requireDeparture(ctx, wish.inventoryId, 'inventoryId');
  if (tripId !== trip.id) throw notFound('inventoryId', 'slot of this variant');
  const items = [main, ...extras].map(({ product, variant }) => ({
    productId: product.id,
    variantId: variant.id,
  }));
  const { inventoryId: departureId, pax, duration, currencyCode, pickupPlaceId } = wish;
  return {
    selection: { tripId, departureId, pax, items, duration, currency: currencyCode, pickupPlaceId },
    client: contactOfPartner(partner),
    paymentIntention: 'PAY_IN_FULL',
    status: 'DRAFT',
  };
}

export type PartnerQuote = {
  currency: string;
  price: bigint;
  netPrice: bigint;
  minimumSellingPrice: bigint;
};

export async function partnerQuote(
  ctx: Context,
  input: z.input<typeof wishInput>,
): Promise<PartnerQuote> {
  const partner = await actingPartner(ctx);
  const request = await requestFor(ctx, partner, parse(wishInput, input));
  const channel = { ...QUOTE, status: 'DRAFT' as const, priceList: netPricesOf(partner) };
  try {
    const plan = planSale(ctx, await readSale(ctx, request, channel));
    await checkRules(ctx, plan, channel);
    return {
      currency: plan.order.currency,
      price: BigInt(resaleOf(plan.order).retail),
      netPrice: plan.order.total,
      minimumSellingPrice: listPriceOfPlan(plan, MINIMUM_PRICES)?.total ?? 0n,
    };
  } catch (error) {
    return renamed(error);
  }
}

export async function createBooking(
  ctx: Context,
  input: z.input<typeof bookingInput>,
): Promise<Order> {
  const { guests, language, sellingPrice, partnerReferenceId, idempotencyKey, ...wish } = parse(
    bookingInput,
    input,
  );
  if (!guests[0]?.name) throw invalid('guests[0].name', 'is required of the primary customer.');
  const partner = await actingPartner(ctx);
  const request = {
    ...(await requestFor(ctx, partner, wish)),
    participants: guests,
    language,
    customerReference: partnerReferenceId,
    idempotencyKey,
    sellingPrice,
  };

  const selling = toMinor(
    sellingPrice,
    wish.currencyCode ?? ctx.workspace.currency,
    'sellingPrice',
  );
  // Unlike staff's drafts, it must be whole and find room, though it takes none yet.
  const channel = {
    status: request.status,
    priceList: netPricesOf(partner),
    columns: { resale: { sellingPrice: String(selling) } },
  };
  const placing = onlyOnce(ctx, idempotencyOf(ctx, request), () =>
    placeOrder(ctx, request, channel),
  );
  return placing.catch(renamed);
}
