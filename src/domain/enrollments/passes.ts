// A pass is an enrollment whose plan gives its holder a discount or free places.

import type { Enrollment, Order } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { toRate } from '../../platform/money.ts';
import { planOf, productById } from '../catalog/plans.ts';
import type { Context } from '../context/context.ts';
import { OPEN } from '../orders/status.ts';
import type { Basket } from '../pricing/price.ts';
import { hasAccess, isOwed, standingOf } from './ask-adapter.ts';
import { requireEnrollment } from './find-enrollments.ts';
import { periodAt } from './periods.ts';
import { lockEnrollment } from './with-enrollment.ts';

const refuse = (problem: string): WaypostError =>
  new WaypostError('PASS_INVALID', `This pass ${problem}.`, { field: 'passId' });

/** A pass, as far as one order on one departure is concerned. */
export interface PassOnOrder {
  enrollmentId: string;
  /** Empty: all. */
  tripIds: readonly string[];
  endsAt: Date | null;
  rateOff?: number;
  /** The free places that other orders have left on the departure. */
  placesLeft: number;
  /** Those that this order has, or for a new one, may have. */
  places: number;
}

/** In a transaction it locks the pass, so that two orders cannot share its last free place. */
async function passOn(
  ctx: Context,
  found: Enrollment,
  departureId: string,
  orderId?: string,
): Promise<Omit<PassOnOrder, 'places'> & { givesPlaces: boolean }> {
  const { id, productId, quantity, endsAt } = ctx.afterCommit
    ? await lockEnrollment(ctx, found.id)
    : found;
  const product = await productById(ctx, productId);
  const { tripIds = [], percentOff, freePlaces = 0 } = (product && planOf(product)?.pass) ?? {};
  const others = {
    departureId,
    id: { not: orderId },
    status: { in: [...OPEN, 'LOCKED' as const] },
  };
  const { _sum: used } = await ctx.db.passUse.aggregate({
    _sum: { places: true },
    where: { enrollmentId: id, order: others },
  });
  return {
    enrollmentId: id,
    tripIds,
    endsAt,
    rateOff: percentOff ? toRate(percentOff, 'passId') : undefined,
    givesPlaces: freePlaces > 0,
    placesLeft: freePlaces * quantity - (used.places ?? 0),
  };
}

/** A customer chooses the quantity, so a trial or a grace would give any number of places away. */
async function isPaidFor(ctx: Context, enrollment: Enrollment): Promise<boolean> {
  if (enrollment.onAccount) return true;
  const period = periodAt((await standingOf(ctx, enrollment)).periods, ctx.clock.now());
  return period?.order ? !isOwed(period) : false;
}

/** The caller's pass, for a new order. One that gives nothing now is an error. */
export async function passForSale(
  ctx: Context,
  passId: string,
  { selection, departure }: Basket,
): Promise<PassOnOrder> {
  const enrollment = await requireEnrollment(ctx, passId, 'passId');
  if (selection.promoCode) throw refuse('cannot be used with a promo code');
  const { givesPlaces, ...pass } = await passOn(ctx, enrollment, departure.id);
  if (!pass.rateOff && !givesPlaces) throw refuse('gives nothing on trips');
  if (enrollment.sandbox !== ctx.actor.sandbox || !(await hasAccess(ctx, enrollment)))
    throw refuse('is not valid now');
  if (pass.rateOff) return { ...pass, places: 0 };
  if (!(await isPaidFor(ctx, enrollment)))
    throw refuse('gives its free places only while it is paid for');
  if (pass.placesLeft <= 0) throw refuse('has no free place left on this departure');
  return { ...pass, places: pass.placesLeft };
}

/** The pass that an order was made with, if any, on the departure that it has or is to have. */
export async function passOfOrder(
  ctx: Context,
  { id: orderId, promoCode, promoRateOff, promoAmountOff }: Order,
  departureId: string,
): Promise<PassOnOrder | undefined> {
  if (promoCode || (promoRateOff ?? promoAmountOff) === null) return undefined;
  const use = await ctx.db.passUse.findUnique({
    where: { orderId },
    include: { enrollment: true },
  });
  if (!use) return undefined;
  return { ...(await passOn(ctx, use.enrollment, departureId, orderId)), places: use.places };
}
