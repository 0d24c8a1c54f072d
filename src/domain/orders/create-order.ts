import type { Order } from '../../platform/database/client.ts';
import { refusalIn } from '../../platform/database/faults.ts';
import { invalid } from '../../platform/errors.ts';
import { type Hold, limitVisitor } from '../accounts/rate-limit.ts';
import { spanOf } from '../catalog/schedule.ts';
import { requireGroup } from '../clients/groups.ts';
import { demand } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import type { EventName } from '../events/names.ts';
import { claimsOf } from '../inventory/claims.ts';
import { seatClaimsOf } from '../inventory/seats.ts';
import { basketOf, demandOpen } from '../pricing/basket.ts';
import { demandRoom } from '../pricing/check-availability.ts';
import type { PassBenefit } from '../pricing/discount.ts';
import { type Basket, price, type Quote } from '../pricing/price.ts';
import type { PriceList } from '../pricing/price-lists.ts';
import { orRefused } from './hold-order.ts';
import { idempotencyOf, onlyOnce } from './idempotency.ts';
import { withSalesLock } from './locks.ts';
import type { OrderRequest } from './order-input.ts';
import { orderRows } from './order-rows.ts';
import { checkDetails, partyAsListed } from './participants.ts';
import { needsSeats, seatOrder } from './seat-order.ts';
import { writeOrder } from './write-order.ts';

export interface Terms {
  /** A total that a quotation has fixed. Details that the trip requires may then come later. */
  agreed?: bigint;
  /** What `andThen` will pay. Where that would confirm the order, it is never PENDING. */
  prepaid?: bigint;
  /** What the buyer's pass gives. It is asked anew whenever the order is priced. */
  passBenefit?: (tx: Context) => Promise<PassBenefit>;
  priceList?: PriceList;
  /** Details that the trip requires may come later. */
  detailsLater?: boolean;
  /** Lets a caller who is not staff name the status. */
  choosesStatus?: boolean;
  /** Further checks of what was priced, and further columns of the order. */
  columns?: (tx: Context, basket: Basket, quote: Quote) => Promise<Partial<Order>>;
  /** An event that `andThen` emits, whose actions compete with those of the order's own. */
  alongWith?: EventName;
  /** More to do, all or nothing with the order. It returns the order as it then stands. */
  andThen?: (tx: Context, order: Order) => Promise<Order>;
}

export async function createOrder(
  ctx: Context,
  request: OrderRequest,
  terms: Terms = {},
): Promise<Order> {
  if ((request.status && !terms.choosesStatus) || request.groupId) demand(ctx, 'manageOrders');
  if (request.status && !['DRAFT', 'PENDING', 'CONFIRMED'].includes(request.status)) {
    throw invalid('status', 'must be DRAFT, PENDING or CONFIRMED.');
  }
  if (request.groupId) await requireGroup(ctx, request.groupId, 'groupId');
  const steadily = (): Promise<Order> => withSalesLock(ctx, (tx) => placeOrder(tx, request, terms));
  const place = async (): Promise<Order> => {
    if (terms.andThen) return steadily();
    return placeOrder(ctx, request, terms).catch((error) => {
      if (!isWorthRetrying(error)) throw error;
      return steadily();
    });
  };
  const hold = terms.agreed === undefined ? () => holdOf(ctx, request) : undefined;
  return onlyOnce(ctx, idempotencyOf(ctx, request), () => limitVisitor(ctx, place, hold));
}

export async function holdOf(ctx: Context, request: OrderRequest): Promise<Hold> {
  const [{ departure }, { places }] = await quoteRequest(ctx, request);
  return { on: departure.id, places };
}

/** The catalogue changed between pricing and writing, or the random code was not new. */
function isWorthRetrying(error: unknown): boolean {
  return ['STALE_CATALOG', 'CODE_TAKEN'].includes(refusalIn(error)?.reason ?? '');
}

/** Prices a request, and checks all but its places. A draft may still lack details. */
export async function quoteRequest(
  ctx: Context,
  request: OrderRequest,
  { agreed, passBenefit, priceList, detailsLater = agreed !== undefined }: Terms = {},
): Promise<[Basket, Quote]> {
  const basket = {
    ...(await basketOf(ctx, request.selection)),
    agreed,
    priceList,
    passBenefit: await passBenefit?.(ctx),
  };
  basket.party = partyAsListed(basket.party, request.participants);
  demandOpen(ctx, basket);
  const quote = price(basket);
  if (request.status !== 'DRAFT' && !detailsLater) checkDetails(basket, request);
  return [basket, quote];
}

async function placeOrder(ctx: Context, request: OrderRequest, terms: Terms): Promise<Order> {
  let [basket, quote] = await quoteRequest(ctx, request, terms);
  if (needsSeats(quote) && request.status !== 'DRAFT') {
    if (!ctx.afterCommit) return withSalesLock(ctx, (tx) => placeOrder(tx, request, terms));
    quote = await seatOrder(ctx, basket, quote, request.failOnSeatTaken);
  }
  // A sandbox order holds nothing, so the database would never find it sold out.
  if (ctx.actor.sandbox) await demandRoom(ctx, basket, quote);

  const { departure } = basket;
  const span = spanOf(departure, quote.duration);
  const rows = orderRows(ctx, request, basket, quote, terms.prepaid);
  Object.assign(rows.order, await terms.columns?.(ctx, basket, quote));
  const order = await writeOrder(ctx, {
    ...rows,
    alongWith: terms.alongWith,
    claims: claimsOf(departure, span, quote),
    seats: seatClaimsOf(departure, span, quote.lines),
  }).catch(orRefused(quote.lines));
  return terms.andThen ? terms.andThen(ctx, order) : order;
}
