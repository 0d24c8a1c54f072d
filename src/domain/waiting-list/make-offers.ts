// Offers are made while sales are paused. So no place is freed or taken halfway down the line, and
// two processes take turns. A look without the lock comes first: sales pause only for an offer.

import { after, MINUTE } from '../../platform/clock.ts';
import { type Order, Prisma, type WaitingEntry } from '../../platform/database/client.ts';
import { hasCode, WaypostError } from '../../platform/errors.ts';
import { parse } from '../../platform/input.ts';
import { unique } from '../../platform/lists.ts';
import { departureById } from '../catalog/find-departures.ts';
import { whyClosed } from '../catalog/schedule.ts';
import type { Context, Services } from '../context/context.ts';
import { separately } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';
import { remainingOn } from '../inventory/free-places.ts';
import { createOrder, quoteRequest } from '../orders/create-order.ts';
import { withSalesLock } from '../orders/locks.ts';
import { type OrderRequest, orderInput } from '../orders/order-input.ts';
import { demandRoom } from '../pricing/check-availability.ts';
import { systemContextIn } from '../workspaces/find-workspaces.ts';
import { closeDepartedLists } from './end-entries.ts';

/** The most that are made in one pause of sales. */
const OFFERS_AT_ONCE = 20;

interface Fit {
  entry: WaitingEntry;
  request: OrderRequest;
  startsAt: Date;
}

/** Zero where the departure cannot be booked. */
async function roomOn(ctx: Context, departureId: string): Promise<number> {
  const departure = await departureById(ctx, departureId);
  if (!departure || whyClosed(departure, ctx.clock.now())) return 0;
  return (await remainingOn(ctx, { departure })) ?? Infinity;
}

/** A promo code or a deposit that is no longer to be had is left out, and costs nobody a turn. */
async function fitOf(ctx: Context, entry: WaitingEntry): Promise<Fit> {
  const { selection, contact: client, participants, paymentIntention } = entry;
  const wish = { selection, client, participants, paymentIntention, status: 'PENDING' };
  const request = parse(orderInput, wish);
  const [basket, quote] = await quoteRequest(ctx, request).catch((error) => {
    if (!hasCode(error, 'PROMO_CODE_INVALID', 'PROMO_CODE_USED_UP')) throw error;
    request.selection.promoCode = undefined;
    return quoteRequest(ctx, request);
  });
  if (!quote.deposit.amount) request.paymentIntention = 'PAY_IN_FULL';
  await demandRoom(ctx, basket, quote);
  return { entry, request, startsAt: basket.departure.startsAt };
}

/** What cannot be ordered now keeps its place in line. */
function passOver(error: unknown): undefined {
  if (!(error instanceof WaypostError)) throw error;
}

/** Those who could be booked now, oldest first, across departures: these may share a pool. */
async function* fitting(ctx: Context): AsyncGenerator<Fit> {
  const line = await ctx.db.waitingEntry.findMany({
    where: { workspaceId: ctx.workspace.id, status: 'WAITING' },
    select: { id: true, departureId: true, places: true },
    orderBy: { id: 'asc' },
  });
  const departureIds = unique(line.map(({ departureId }) => departureId));
  const measure = async (): Promise<Map<string, number>> =>
    new Map(
      await Promise.all(departureIds.map(async (it) => [it, await roomOn(ctx, it)] as const)),
    );
  let room = await measure();
  for (const { id, departureId, places } of line) {
    if (places > (room.get(departureId) ?? 0)) continue;
    // One that is locked is leaving or being erased, and sales must not wait for that.
    const [entry] = await ctx.db.$queryRaw<WaitingEntry[]>`
      SELECT * FROM "WaitingEntry" WHERE id = ${id}::uuid AND status = 'WAITING'
      ${ctx.afterCommit ? Prisma.sql`FOR UPDATE SKIP LOCKED` : Prisma.empty}`;
    const fit = entry && (await fitOf(ctx, entry).catch(passOver));
    if (!fit) continue;
    yield fit;
    room = await measure();
  }
}

function offer(tx: Context, { entry, request, startsAt }: Fit): Promise<Order> {
  const { id: entryId, departureId, places, sandbox, origin, apiKeyId, userId } = entry;
  const runsOut = after(tx.clock.now(), tx.workspace.offerMinutes * MINUTE);
  const expiresAt = runsOut < startsAt ? runsOut : startsAt;
  async function andThen(inner: Context, order: Order): Promise<Order> {
    const data = { status: 'OFFERED' as const, orderId: order.id, participants: [] };
    await inner.db.waitingEntry.update({ where: { id: entryId }, data });
    await emit(inner, 'WAITING_LIST_OFFERED', { entryId, departureId, places, orderId: order.id });
    return order;
  }
  return createOrder({ ...tx, actor: { ...tx.actor, sandbox } }, request, {
    columns: async () => ({ origin, apiKeyId, userId, expiresAt }),
    alongWith: 'WAITING_LIST_OFFERED',
    andThen,
  });
}

/** Returns whether more may be due. */
async function offerInTurn(tx: Context): Promise<boolean> {
  let made = 0;
  for await (const fit of fitting(tx)) {
    if (await separately(tx, () => offer(tx, fit)).catch(passOver)) made++;
    if (made === OFFERS_AT_ONCE) return true;
  }
  return false;
}

async function serveLine(ctx: Context): Promise<void> {
  let isDue = !(await fitting(ctx).next()).done;
  while (isDue) isDue = await withSalesLock(ctx, offerInTurn, true);
  await closeDepartedLists(ctx);
}

/** Offers what is free to those who wait, in every workspace. One that fails holds up no other. */
export async function makeOffers(services: Services): Promise<void> {
  const where = { status: 'WAITING' } as const;
  const lines = await services.db.waitingEntry.groupBy({ by: ['workspaceId'], where });
  for (const { workspaceId } of lines) {
    await serveLine(await systemContextIn(services, workspaceId)).catch((error) =>
      services.log.error({ workspaceId, error }, 'offers failed'),
    );
  }
}
