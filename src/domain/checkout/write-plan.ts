// A plan is written all or nothing. The database has the last word on places and seats.

import { isDeepStrictEqual } from 'node:util';
import type { Order } from '../../platform/database/client.ts';
import { refusalIn } from '../../platform/database/faults.ts';
import { WaypostError } from '../../platform/errors.ts';
import { toJson } from '../../platform/json.ts';
import { needsOf } from '../catalog/resources/needs.ts';
import { takeResources } from '../catalog/resources/take-resources.ts';
import type { Context } from '../context/context.ts';
import { announceRoom } from '../context/transaction.ts';
import { shortenUses } from '../inventory/release-places.ts';
import { replaceParts } from '../orders/replace-parts.ts';
import type { OrderEvent } from '../orders/settle-order.ts';
import { saveOrder } from '../orders/settle-order.ts';
import { isVoid } from '../orders/status.ts';
import type { Placement } from '../orders/write-order.ts';
import { writeOrder } from '../orders/write-order.ts';
import { promoUsedUp } from '../pricing/discount.ts';
import type { OrderPlan } from './plan.ts';
import { holdingsOf, productLinesOf } from './plan.ts';
import { growingClaimsOf, seatTaken, soldOut } from './rules/departure-rules.ts';

/** For `catch`: the typed error for what the database refused to hold. */
function orRefused(plan: OrderPlan): (error: unknown) => never {
  return (error) => {
    const { reason, subject = '' } = refusalIn(error) ?? {};
    const seated = productLinesOf(plan).find(({ seats }) => seats.includes(subject));
    if (reason === 'SOLD_OUT') throw soldOut(plan, subject);
    if (reason === 'SEAT_TAKEN' && seated) throw seatTaken(seated.field, subject);
    throw reason === 'PROMO_CODE_USED_UP' ? promoUsedUp() : error;
  };
}

/** Once its places are counted, its departure gets what it needs for them. It may not lose any. */
async function withResources(tx: Context, plan: OrderPlan): Promise<void> {
  const { departure, order } = plan;
  if (!departure || needsOf(departure.trip).length === 0) return;
  if (order.sandbox || order.status === 'DRAFT') return;
  const { isEnough, hasLost } = await takeResources(tx, departure);
  const grows = growingClaimsOf(plan).some(({ kind }) => kind === 'DEPARTURE');
  if (!hasLost && (isEnough || !grows)) return;
  const message = 'No guide or vehicle is free for this departure. Choose another.';
  throw new WaypostError('SOLD_OUT', message, { field: plan.fields.departure });
}

/** One statement, and more for a pass, or for resources that were not chosen beforehand. */
export async function writeNewOrder(
  ctx: Context,
  plan: OrderPlan,
  more: Pick<
    Placement,
    'alongWith' | 'eventData' | 'isUnchecked' | 'resources' | 'marketingConsent'
  >,
): Promise<Order> {
  const { participants, bookings, pass } = plan;
  const placement = { order: plan.order, participants, bookings, ...holdingsOf(plan), ...more };
  const order = await writeOrder(ctx, placement).catch(orRefused(plan));
  if (!more.resources) await withResources(ctx, plan);
  if (pass) {
    const { enrollmentId, places } = pass;
    await ctx.db.passUse.create({ data: { orderId: order.id, enrollmentId, places } });
  }
  return order;
}

/** An order that comes back keeps its discount whatever the limit. Free places are given once. */
async function usePromoCode({ db }: Context, id: string, before: Order): Promise<void> {
  const isPaidFor = isVoid(before) && before.promoFreePlaces === null;
  const used = await db.$executeRaw`
    UPDATE "PromoCode" SET uses = uses + 1
    WHERE id = ${id}::uuid AND (${isPaidFor} OR "maxUses" IS NULL OR uses < "maxUses")`;
  if (used === 0) throw promoUsedUp();
}

/** For a locked order. It locks only the counters that change, and those last of all. */
export async function rewriteOrder(
  tx: Context,
  before: OrderPlan,
  plan: OrderPlan,
  events: readonly OrderEvent[],
): Promise<Order> {
  const { id: orderId, workspaceId } = plan.order;
  const partsOf = (it: OrderPlan): unknown => [it.participants, it.bookings];
  if (!isDeepStrictEqual(partsOf(plan), partsOf(before))) await replaceParts(tx, orderId, plan);
  if (plan.pass && plan.pass.places !== before.pass?.places)
    await tx.db.passUse.update({ where: { orderId }, data: { places: plan.pass.places } });
  const order = await saveOrder(tx, before.order, plan.order, events);

  const holdings = holdingsOf(plan);
  if (order.sandbox || order.status === 'DRAFT' || isDeepStrictEqual(holdings, before.held))
    return order;
  if (order.promoCodeId && before.held.claims.length === 0)
    await usePromoCode(tx, order.promoCodeId, before.order);
  const holding = tx.db.$executeRaw`
    SELECT change_holds(${workspaceId}::uuid, ${orderId}::uuid, ${toJson(holdings)}::jsonb)`;
  await holding.catch(orRefused(plan));
  if (order.isPrivate)
    await tx.db.$executeRaw`SELECT check_private_order(${orderId}::uuid)`.catch(orRefused(plan));
  if (order.departureId !== before.order.departureId) await shortenUses(tx, before.order);
  await withResources(tx, plan);
  announceRoom(tx);
  return order;
}
