// A pass is an enrollment whose plan gives its holder a discount or free places.

import type { Enrollment, Order } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { toRate } from '../../platform/money.ts';
import { planOf, productById } from '../catalog/plans.ts';
import type { Context } from '../context/context.ts';
import type { Terms } from '../orders/create-order.ts';
import { bookingsOf } from '../orders/find-orders.ts';
import { chargesOf } from '../orders/order-snapshot.ts';
import { basketOf } from '../pricing/basket.ts';
import { type PassBenefit, waivedFares } from '../pricing/discount.ts';
import type { Selection } from '../pricing/selection.ts';
import { hasAccess, isOwed, standingOf } from './ask-adapter.ts';
import { requireEnrollment } from './find-enrollments.ts';
import { periodAt } from './periods.ts';
import { lockEnrollment } from './with-enrollment.ts';

const refuse = (problem: string): WaypostError =>
  new WaypostError('PASS_INVALID', `This pass ${problem}.`, { field: 'passId' });

async function freePlacesLeft(
  ctx: Context,
  { id: enrollmentId, productId, quantity }: Enrollment,
  departureId: string | null,
): Promise<number> {
  const product = await productById(ctx, productId);
  const { freePlaces = 0 } = (product && planOf(product)?.pass) ?? {};
  const { _sum: used } = await ctx.db.passUse.aggregate({
    _sum: { places: true },
    where: { enrollmentId, order: { departureId, status: { notIn: ['CANCELLED', 'REJECTED'] } } },
  });
  return freePlaces * quantity - (used.places ?? 0);
}

/** For an order that is about to come to a departure, or back to it. It holds the order's pass. */
export async function wouldOverdrawPass(
  tx: Context,
  orderId: string,
  departureId: string,
): Promise<boolean> {
  const use = await tx.db.passUse.findFirst({ where: { orderId, places: { gt: 0 } } });
  if (!use) return false;
  const enrollment = await lockEnrollment(tx, use.enrollmentId);
  return use.places > (await freePlacesLeft(tx, enrollment, departureId));
}

/** A customer chooses the quantity, so a trial or a grace would give any number of places away. */
async function isPaidFor(ctx: Context, enrollment: Enrollment): Promise<boolean> {
  if (enrollment.onAccount) return true;
  const period = periodAt((await standingOf(ctx, enrollment)).periods, ctx.clock.now());
  return period?.order ? !isOwed(period) : false;
}

async function benefitOf(
  ctx: Context,
  enrollment: Enrollment,
  { tripId, departureId }: Pick<Order, 'tripId' | 'departureId'>,
): Promise<PassBenefit> {
  const product = await productById(ctx, enrollment.productId);
  const { tripIds = [], percentOff, freePlaces } = (product && planOf(product)?.pass) ?? {};
  if (!percentOff && !freePlaces) throw refuse('gives nothing on trips');
  if (tripIds.length > 0 && !tripIds.includes(tripId ?? '')) throw refuse('is not for this trip');
  if (enrollment.sandbox !== ctx.actor.sandbox || !(await hasAccess(ctx, enrollment)))
    throw refuse('is not valid now');
  if (percentOff) return { rateOff: toRate(percentOff, 'passId') };
  if (!(await isPaidFor(ctx, enrollment)))
    throw refuse('gives its free places only while it is paid for');
  const left = await freePlacesLeft(ctx, enrollment, departureId);
  if (left <= 0) throw refuse('has no free place left on this departure');
  return { freePlaces: left };
}

/** What the caller's pass gives on a selection. One that cannot be used is an error. */
export async function passBenefitFor(
  ctx: Context,
  passId: string,
  selection: Selection,
): Promise<PassBenefit> {
  const enrollment = await requireEnrollment(ctx, passId, 'passId');
  if (selection.promoCode) throw refuse('cannot be used with a promo code');
  const { departure } = await basketOf(ctx, selection);
  return benefitOf(ctx, enrollment, { tripId: selection.tripId, departureId: departure.id });
}

/** Prices an order with a pass, which is held meanwhile, and counts its places. Then does `more`. */
export function withPass(passId: string, selection: Selection, more: Terms = {}): Terms {
  let given: PassBenefit = {};
  return {
    ...more,
    async passBenefit(tx) {
      await lockEnrollment(tx, (await requireEnrollment(tx, passId, 'passId')).id);
      given = await passBenefitFor(tx, passId, selection);
      return given;
    },
    async andThen(tx, order) {
      const charges = (await bookingsOf(tx, order.id)).flatMap(chargesOf);
      const places = waivedFares(charges, given.freePlaces ?? 0).length;
      await tx.db.passUse.create({ data: { orderId: order.id, enrollmentId: passId, places } });
      return more.andThen?.(tx, order) ?? order;
    },
  };
}
