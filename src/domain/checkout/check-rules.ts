// Reads what the rules need to know, and asks them.

import type { Context } from '../context/context.ts';
import type { EventData } from '../events/emit.ts';
import type { Claim } from '../inventory/claims.ts';
import { freePlacesOn } from '../inventory/free-places.ts';
import type { OrderPlan, TripPlan } from './plan.ts';
import { hasTrip, outingOf } from './plan.ts';
import { growingClaimsOf } from './rules/departure-rules.ts';
import type { Room } from './rules/rule.ts';
import type { BrokenRule } from './rules/table.ts';
import { brokenRules, enforce } from './rules/table.ts';
import type { SalesChannel } from './sales-channel.ts';
import { awaitedPlaces } from './waiting-line.ts';

/** What an order holds, as claims that free it. A sandbox order only pretends to hold. */
export function givenBack({ order, held }: OrderPlan): Claim[] {
  return order.sandbox ? [] : held.claims.map((it) => ({ ...it, places: -it.places }));
}

async function roomFor(
  ctx: Context,
  plan: TripPlan,
  channel: SalesChannel,
  others: readonly Claim[],
): Promise<Room> {
  const growing = growingClaimsOf(plan);
  if (growing.length === 0) return { free: () => Infinity, awaited: [] };
  const { sandbox } = plan.order;
  const own = [...givenBack(plan), ...others];
  const [free, awaited] = await Promise.all([
    freePlacesOn(ctx, outingOf(plan)),
    sandbox || channel.waives?.includes('WAITING_LIST')
      ? []
      : awaitedPlaces(ctx, plan.departure.id, growing),
  ]);
  return { free: (limit, pending = []) => free(limit, [...own, ...pending]), awaited };
}

/**
 * The rules that a plan breaks now: for a change, only those that it breaks anew. `pending` are the
 * claims of other plans, to count as though they were written.
 */
export async function findBrokenRules(
  ctx: Context,
  plan: OrderPlan,
  channel: SalesChannel,
  before?: OrderPlan,
  pending: readonly Claim[] = [],
): Promise<BrokenRule[]> {
  const { promoCodeId, promoFreePlaces } = plan.order;
  const bound = promoFreePlaces === null ? 'tripId' : 'departureId';
  const promo =
    promoCodeId && before && before.order[bound] !== plan.order[bound]
      ? await ctx.db.promoCode.findUnique({ where: { id: promoCodeId } })
      : null;
  const needsRoom = hasTrip(plan) && !channel.waives?.includes('ROOM');
  const room = needsRoom ? await roomFor(ctx, plan, channel, pending) : undefined;
  const { workspace, clock } = ctx;
  return brokenRules(plan, { workspace, now: clock.now(), channel, before, promo, room });
}

/** Throws unless the plan may be written. Returns what events should tell of overridden rules. */
export async function checkRules(
  ctx: Context,
  plan: OrderPlan,
  channel: SalesChannel,
  before?: OrderPlan,
): Promise<EventData> {
  return enforce(await findBrokenRules(ctx, plan, channel, before));
}
