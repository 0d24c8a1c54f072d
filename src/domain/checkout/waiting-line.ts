// Those on a waiting list come before a passer-by, also in the moment before their offers are made.

import type { WaitingEntry } from '../../platform/database/client.ts';
import { hasCode, WaypostError } from '../../platform/errors.ts';
import { parse } from '../../platform/input.ts';
import { toJson } from '../../platform/json.ts';
import { stopsOnOffer } from '../catalog/pickups/stops.ts';
import { paxTypesOf } from '../catalog/trip-view.ts';
import { batched } from '../context/batched.ts';
import type { Context } from '../context/context.ts';
import type { Claim, Limit } from '../inventory/claims.ts';
import { freePlacesOn } from '../inventory/free-places.ts';
import type { OrderRequest } from '../orders/order-input.ts';
import { orderInput } from '../orders/order-input.ts';
import { basketOf } from '../pricing/basket.ts';
import { holdingsOf, outingOf } from './plan.ts';
import type { SalePlan } from './plan-sale.ts';
import { planSale } from './plan-sale.ts';
import { brokenRules } from './rules/table.ts';
import type { SalesChannel } from './sales-channel.ts';

/** A party that waits is first in line, so it yields to nobody. Its details can be mended later. */
export const OFFER: SalesChannel = {
  status: 'PENDING',
  waives: ['WAITING_LIST', 'ANSWERS', 'PICKUP_CHOSEN'],
};

/** The order that a party would be offered. A promo code, deposit or pick-up that has gone is left out. */
export async function planOffer(
  ctx: Context,
  { selection, contact: client, language, participants, paymentIntention }: WaitingEntry,
): Promise<{ request: OrderRequest; plan: SalePlan }> {
  const request = parse(orderInput, {
    selection,
    client,
    language,
    participants,
    paymentIntention,
  });
  const paxTypes = await paxTypesOf(ctx);
  const planned = async (): Promise<SalePlan> => {
    const basket = await basketOf(ctx, request.selection);
    if (
      !stopsOnOffer(basket.departure.trip).some(({ id }) => id === request.selection.pickupPlaceId)
    )
      request.selection.pickupPlaceId = undefined;
    return planSale(ctx, { basket, request, channel: OFFER, paxTypes });
  };
  const plan = await planned().catch((error) => {
    if (!hasCode(error, 'PROMO_CODE_INVALID', 'PROMO_CODE_USED_UP')) throw error;
    request.selection.promoCode = undefined;
    return planned();
  });
  if (!plan.quote.deposit.amount)
    request.paymentIntention = plan.order.paymentIntention = 'PAY_IN_FULL';
  return { request, plan };
}

/** For `catch`. What cannot be ordered now keeps its place in line, and holds up nobody. */
export function passOver(error: unknown): undefined {
  if (!(error instanceof WaypostError)) throw error;
}

const waitingFor = batched(async ({ db }, wishes: { departureId: string; claims: Claim[] }[]) => {
  const entries = await db.$queryRaw<(WaitingEntry & { wish: number })[]>`
    SELECT e.*, wish::int FROM ROWS FROM (
      jsonb_to_recordset(${toJson(wishes)}::jsonb) AS ("departureId" uuid, claims jsonb)
    ) WITH ORDINALITY w(departure, claims, wish), waiting_for(departure, claims) e ORDER BY e.id`;
  return wishes.map((_, index) => entries.filter(({ wish }) => wish === index + 1));
});

/** What the line would take of the places that these claims draw on, were it served now. */
export async function awaitedPlaces(
  ctx: Context,
  departureId: string,
  claims: Claim[],
): Promise<Claim[]> {
  const facts = { workspace: ctx.workspace, now: ctx.clock.now(), channel: OFFER };
  const served = (await waitingFor(ctx, { departureId, claims })).map(async (entry) => {
    const { plan } = (await planOffer(ctx, entry).catch(passOver)) ?? {};
    return plan && { plan, free: await freePlacesOn(ctx, outingOf(plan)) };
  });
  const awaited: Claim[] = [];
  for (const { plan, free } of (await Promise.all(served)).flatMap((it) => it ?? [])) {
    const room = { free: (limit: Limit): number => free(limit, awaited), awaited: [] };
    if (brokenRules(plan, { ...facts, room }).length === 0)
      awaited.push(...holdingsOf(plan).claims);
  }
  return awaited;
}
