// A free second trip is a promo code that works once, with as many free places as the party had.

import { z } from 'zod';
import type { Order, PromoCode } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { day, id, list, parse, text } from '../../platform/input.ts';
import { requireDeparture } from '../catalog/find-departures.ts';
import { checkTripIds } from '../catalog/records.ts';
import { planOfOrder, travellersIn } from '../checkout/plan.ts';
import { childReader } from '../context/batched.ts';
import type { Context } from '../context/context.ts';
import { todayOf } from '../context/context.ts';
import { emit, notifyInput, silence } from '../events/emit.ts';
import { withOrder, withSalesLock } from '../orders/locks.ts';
import { newOrderCode } from '../orders/order-code.ts';
import { demandStatus, OPEN } from '../orders/status.ts';
import { placeTakers } from '../pricing/party.ts';
import { TICKETED } from '../tickets/tickets.ts';
import { ordersOn } from './whole-departure.ts';

const CODE_LENGTH = 12;

export const secondTripInput = z
  .object({
    orderId: id.optional().describe('For this party.'),
    departureId: id.optional().describe('Or for every confirmed party of this departure.'),
    validTo: day.describe('The last day on which the second trip may leave.'),
    tripIds: list(id, 1000)
      .min(1, 'must name a trip.')
      .optional()
      .describe('The trips that it is for. Left out: the same trip.'),
    reason: text(2000).optional().describe('Each guest is told it.'),
    notify: notifyInput,
  })
  .refine((it) => !it.orderId !== !it.departureId, {
    path: ['orderId'],
    error: 'or else departureId is required, but not both.',
  })
  .meta({ title: 'SecondTripInput' });

type Wish = z.output<typeof secondTripInput>;

const codesOf = childReader('orderId', ({ db }, ids) =>
  db.promoCode.findMany({ where: { orderId: { in: ids } } }),
);

/** The code that an order's party was given. */
export async function secondTripOf(ctx: Context, orderId: string): Promise<PromoCode | undefined> {
  return (await codesOf(ctx, orderId))[0];
}

/** For a locked row. Those who did not come get no place, and a party gets one code. */
async function giveTo(tx: Context, order: Order, wish: Wish): Promise<PromoCode | undefined> {
  const { id: orderId, workspaceId, currency, tripId } = order;
  const given = await secondTripOf(tx, orderId);
  if (given || !tripId || order.sandbox) return given;
  const plan = await planOfOrder(tx, order);
  const came = plan.participants.filter(({ noShowAt }) => !noShowAt).map((it) => it.id);
  const places = placeTakers(travellersIn(plan, came)).length;
  if (places === 0) return undefined;
  const { validTo, tripIds = [tripId], reason, notify } = wish;
  const terms = { freePlaces: places, maxUses: 1, validTo, tripIds };
  const promo = await tx.db.promoCode.create({
    data: { workspaceId, orderId, currency, code: newOrderCode(CODE_LENGTH), ...terms },
  });
  const data = { orderId, promoCodeId: promo.id, places, validTo, reason };
  await emit(tx, 'SECOND_TRIP_GIVEN', { ...data, ...silence(notify) });
  return promo;
}

async function giveToOne(tx: Context, order: Order, wish: Wish): Promise<PromoCode[]> {
  demandStatus(order, TICKETED, 'be given a second trip', 'orderId');
  const promo = await giveTo(tx, order, wish);
  if (!promo) throw invalid('orderId', 'must be a live order with someone who came on a trip.');
  return [promo];
}

async function giveToAll(tx: Context, departureId: string, wish: Wish): Promise<PromoCode[]> {
  await requireDeparture(tx, departureId, 'departureId');
  const promos: PromoCode[] = [];
  for (const order of await ordersOn(tx, departureId, [...OPEN, 'LOCKED'])) {
    const promo = TICKETED.includes(order.status) && (await giveTo(tx, order, wish));
    if (promo) promos.push(promo);
  }
  return promos;
}

/** It is safe to repeat: a party that has its code keeps it as it is. */
export async function giveSecondTrip(
  ctx: Context,
  input: z.input<typeof secondTripInput>,
): Promise<PromoCode[]> {
  const wish = parse(secondTripInput, input);
  const { orderId = '', departureId } = wish;
  if (wish.validTo < todayOf(ctx)) throw invalid('validTo', 'is in the past.');
  await checkTripIds(ctx, wish.tripIds ?? [], 'tripIds');
  return departureId
    ? withSalesLock(ctx, (tx) => giveToAll(tx, departureId, wish))
    : withOrder(ctx, orderId, (tx, order) => giveToOne(tx, order, wish), { field: 'orderId' });
}
