// Offers are made while sales are paused. So no place is freed or taken halfway down the line, and
// two processes take turns. A look without the lock comes first: sales pause only for an offer.

import { type Order, Prisma, type WaitingEntry } from '../../platform/database/client.ts';
import { unique } from '../../platform/lists.ts';
import { pauseSales } from '../catalog/edit-catalog.ts';
import { departureById } from '../catalog/find-departures.ts';
import { whyClosed } from '../catalog/schedule.ts';
import { checkRules } from '../checkout/check-rules.ts';
import { placeOrderIn } from '../checkout/place-order.ts';
import { OFFER, passOver, planOffer } from '../checkout/waiting-line.ts';
import type { Context, Services } from '../context/context.ts';
import { separately, transaction } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';
import { remainingOn } from '../inventory/free-places.ts';
import type { OrderRequest } from '../orders/order-input.ts';
import { systemContextIn, workspaceById } from '../workspaces/find-workspaces.ts';
import { closeDepartedLists } from './end-entries.ts';

/** The most that are made in one pause of sales. */
const OFFERS_AT_ONCE = 20;

interface Fit {
  entry: WaitingEntry;
  request: OrderRequest;
}

/** Zero where the departure cannot be booked. */
async function roomOn(ctx: Context, departureId: string): Promise<number> {
  const departure = await departureById(ctx, departureId);
  if (!departure || whyClosed(departure, ctx.clock.now())) return 0;
  return (await remainingOn(ctx, { departure })) ?? Infinity;
}

async function fitOf(ctx: Context, entry: WaitingEntry): Promise<Fit> {
  const { request, plan } = await planOffer(ctx, entry);
  await checkRules(ctx, plan, OFFER);
  return { entry, request };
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

async function offer(tx: Context, { entry, request }: Fit): Promise<Order> {
  const { id: entryId, departureId, places, sandbox, origin, apiKeyId, userId } = entry;
  const order = await placeOrderIn({ ...tx, actor: { ...tx.actor, sandbox } }, request, {
    ...OFFER,
    holdMinutes: tx.workspace.offerMinutes,
    columns: { origin, apiKeyId, userId },
    alongWith: 'WAITING_LIST_OFFERED',
  });
  const data = { status: 'OFFERED' as const, orderId: order.id, participants: [] };
  await tx.db.waitingEntry.update({ where: { id: entryId }, data });
  await emit(tx, 'WAITING_LIST_OFFERED', { entryId, departureId, places, orderId: order.id });
  return order;
}

/** Returns whether more may be due. */
async function offerInTurn(outer: Context): Promise<boolean> {
  await pauseSales(outer);
  const tx = { ...outer, workspace: await workspaceById(outer, outer.workspace.id) };
  let made = 0;
  for await (const fit of fitting(tx)) {
    if (await separately(tx, () => offer(tx, fit)).catch(passOver)) made++;
    if (made === OFFERS_AT_ONCE) return true;
  }
  return false;
}

async function serveLine(ctx: Context): Promise<void> {
  let isDue = !(await fitting(ctx).next()).done;
  while (isDue) isDue = await transaction(ctx, offerInTurn);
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
