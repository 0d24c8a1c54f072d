import type { z } from 'zod';
import type { Order } from '../../platform/database/client.ts';
import { refusalIn } from '../../platform/database/faults.ts';
import { WaypostError } from '../../platform/errors.ts';
import { parse } from '../../platform/input.ts';
import { spanOf } from '../catalog/schedule.ts';
import type { Context } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { claimsOf } from '../inventory/claims.ts';
import { basketOf, demandOpen } from '../pricing/basket.ts';
import { demandRoom, soldOut } from '../pricing/check-availability.ts';
import { promoUsedUp } from '../pricing/discount.ts';
import { price } from '../pricing/price.ts';
import { workspaceById } from '../workspaces/find-workspaces.ts';
import { firstOrderWith, idempotencyOf } from './idempotency.ts';
import { type OrderRequest, orderInput } from './order-input.ts';
import { orderRows } from './order-rows.ts';
import { checkDetails, partyAsListed } from './participants.ts';
import { needsSeats, seatClaimsOf, seatOrder } from './seat-order.ts';
import { writeOrder } from './write-order.ts';

export async function createOrder(ctx: Context, input: z.input<typeof orderInput>): Promise<Order> {
  const request = parse(orderInput, input);
  try {
    return await placeOrder(ctx, request).catch((error) => {
      if (!isWorthRetrying(error)) throw error;
      return withSteadyCatalog(ctx, (tx) => placeOrder(tx, request));
    });
  } catch (error) {
    // A repeat gets the first order, even where that one took the last place.
    const idempotency = idempotencyOf(ctx, request);
    const isRefusal = error instanceof WaypostError || refusalIn(error);
    const first = idempotency && isRefusal && (await firstOrderWith(ctx, idempotency));
    if (!first) throw error;
    return first;
  }
}

/** The catalogue changed between pricing and writing, or the random code was not new. */
function isWorthRetrying(error: unknown): boolean {
  return ['STALE_CATALOG', 'CODE_TAKEN'].includes(refusalIn(error)?.reason ?? '');
}

/** Holds catalogue edits back, so that a second attempt cannot be overtaken too. */
function withSteadyCatalog<T>(ctx: Context, work: (tx: Context) => Promise<T>): Promise<T> {
  return transaction(ctx, async (tx) => {
    const { id } = tx.workspace;
    await tx.db.$executeRaw`SELECT pg_advisory_xact_lock_shared(sales_lock(${id}::uuid))`;
    return work({ ...tx, workspace: await workspaceById(tx, id) });
  });
}

async function placeOrder(ctx: Context, request: OrderRequest): Promise<Order> {
  const basket = await basketOf(ctx, request.selection);
  basket.party = partyAsListed(basket.party, request.participants);
  demandOpen(ctx, basket);
  let quote = price(basket);
  checkDetails(basket, request);
  if (needsSeats(quote)) {
    if (!ctx.afterCommit) return withSteadyCatalog(ctx, (tx) => placeOrder(tx, request));
    quote = await seatOrder(ctx, basket, quote, request.failOnSeatTaken);
  }
  // A sandbox order holds nothing, so the database would never find it sold out.
  if (ctx.actor.sandbox) await demandRoom(ctx, basket, quote);

  const { departure } = basket;
  const rows = orderRows(ctx, request, basket, quote);
  return writeOrder(ctx, {
    ...rows,
    order: { ...rows.order, ...idempotencyOf(ctx, request) },
    claims: claimsOf(departure, spanOf(departure, quote.duration), quote),
    seats: seatClaimsOf(basket, quote),
  }).catch((error) => {
    const refusal = refusalIn(error);
    if (refusal?.reason === 'SOLD_OUT') throw soldOut(quote, refusal.subject);
    throw refusal?.reason === 'PROMO_CODE_USED_UP' ? promoUsedUp() : error;
  });
}
