import type { Booking, Order, Participant } from '../../platform/database/client.ts';
import { parse } from '../../platform/input.ts';
import { unique } from '../../platform/lists.ts';
import { pickupOf } from '../catalog/pickups/stops.ts';
import type { Context } from '../context/context.ts';
import { answersOf } from '../orders/answers.ts';
import { withOrder } from '../orders/locks.ts';
import type { OrderRequest } from '../orders/order-input.ts';
import { orderInput } from '../orders/order-input.ts';
import type { OrderEvent } from '../orders/settle-order.ts';
import { demandStatus, OPEN } from '../orders/status.ts';
import { openingEvents } from '../orders/write-order.ts';
import { withPaymentLink } from '../payments/payment-links.ts';
import { priceListFor } from '../pricing/price-lists.ts';
import { paxOf } from '../pricing/selection.ts';
import { checkRules } from './check-rules.ts';
import type { OrderPlan } from './plan.ts';
import { planOfOrder } from './plan.ts';
import { isPickupLine } from './plan-pickup.ts';
import { planSale } from './plan-sale.ts';
import { readSale } from './read-sale.ts';
import type { RuleName } from './rules/table.ts';
import { overrideList } from './rules/table.ts';
import type { SalesChannel } from './sales-channel.ts';
import { rewriteOrder } from './write-plan.ts';

function itemOf(
  { productId, variantId, quantity, seats, seatedIds, participantIds }: Booking,
  participants: Participant[],
): object {
  const seatedFirst = unique([...seatedIds, ...participantIds]);
  const participantIndexes = seatedFirst.map((id) => participants.findIndex((it) => it.id === id));
  return { productId, variantId, quantity, seats, participantIndexes };
}

/** The request that would make this order anew. */
function requestOf({ participants, bookings, order }: OrderPlan): OrderRequest {
  const { tripId, departureId, duration, promoCode, currency, paymentIntention } = order;
  const pax = paxOf(participants);
  const items = bookings.filter((it) => !isPickupLine(it)).map((it) => itemOf(it, participants));
  const pickupPlaceId = pickupOf(order)?.id;
  const selection = {
    tripId,
    departureId,
    duration,
    promoCode,
    currency,
    pax,
    items,
    pickupPlaceId,
  };
  const client = order.contact;
  return {
    ...parse(orderInput, { selection, paymentIntention, client }),
    participants: participants.map((it) => ({ ...it, inputFields: answersOf(it) })),
  } as OrderRequest;
}

/** A draft fixes neither price nor places, so this sells a locked one at today's catalogue. */
export async function sellDraft(tx: Context, draft: Order, given: SalesChannel): Promise<Order> {
  // Its answers were checked as they were given.
  const waives = [...(given.waives ?? []), 'ANSWERS' as const];
  const channel = { ...given, waives, priceList: await priceListFor(tx, draft) };
  const stored = await planOfOrder(tx, draft);
  const plan = planSale(tx, await readSale(tx, requestOf(stored), channel), stored);
  const overridden = await checkRules(tx, plan, channel);
  const { origin, status } = plan.order;
  const together = openingEvents(origin, status);
  const events = together.map((name): OrderEvent => [name, { ...overridden, status, together }]);
  return rewriteOrder(tx, stored, plan, events);
}

/** A repeat returns the order as it stands. */
export async function checkOutDraft(
  ctx: Context,
  orderId: string,
  { confirm, override }: { confirm?: boolean | null; override?: RuleName[] | null },
): Promise<Order> {
  const overrides = parse(overrideList.optional(), override, 'override');
  const order = await withOrder(ctx, orderId, async (tx, draft) => {
    if (OPEN.includes(draft.status)) return draft;
    demandStatus(draft, ['DRAFT'], 'be checked out');
    const status = confirm ? 'CONFIRMED' : undefined;
    return sellDraft(tx, draft, { status, overrides, waives: ['PUBLIC_TRIP'] });
  });
  return withPaymentLink(ctx, order);
}
