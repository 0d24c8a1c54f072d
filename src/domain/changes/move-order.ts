// Moves within one trip, at the order's price: by staff, and by a buyer on their terms.

import type { Order } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import type { DepartureView } from '../catalog/find-departures.ts';
import { departuresOf, requireDeparture } from '../catalog/find-departures.ts';
import { whyClosed } from '../catalog/schedule.ts';
import type { TripView } from '../catalog/trip-view.ts';
import { findBrokenRules } from '../checkout/check-rules.ts';
import { hasTrip, planOfOrder } from '../checkout/plan.ts';
import { withSeats } from '../checkout/plan-seats.ts';
import type { Context } from '../context/context.ts';
import { silence } from '../events/emit.ts';
import { withOrder } from '../orders/locks.ts';
import { snapshotOf } from '../orders/order-snapshot.ts';
import { demandAllowed, reschedulePolicyOf } from '../orders/policies.ts';
import { priceListFor } from '../pricing/price-lists.ts';
import type { Step } from './change-order.ts';
import { changeLockedOrder, changeOrder, desk } from './change-order.ts';
import { moving, onDeparture } from './move-step.ts';

/** What `rescheduleOrder` and `moveDeparture` override by themselves, on record. */
export const MOVE_OVERRIDES = ['ON_SALE', 'CUT_OFF', 'AGES', 'PASS', 'PICKUP_CHOSEN'] as const;

function withinTrip(departureId: string): Step {
  return async (ctx, plan) => {
    const target = await requireDeparture(ctx, departureId, 'departureId');
    if (target.tripId !== plan.order.tripId)
      throw invalid('departureId', "is not a departure of the order's trip.");
    return moving({ departureId: target.id })(ctx, plan);
  };
}

/** For staff, whom neither the policy nor a cut-off binds. It is safe to repeat. */
export function rescheduleOrder(
  ctx: Context,
  orderId: string,
  departureId: string,
  notify?: boolean | null,
): Promise<Order> {
  const steps = [withinTrip(departureId)];
  return changeOrder(ctx, orderId, {
    steps,
    channel: desk(MOVE_OVERRIDES),
    eventData: silence(notify),
  });
}

/** For a customer or a partner. It is safe to repeat. */
export function rescheduleByPolicy(
  ctx: Context,
  orderId: string,
  departureId: string,
): Promise<Order> {
  return withOrder(ctx, orderId, async (tx, order) => {
    const target = await requireDeparture(tx, departureId, 'departureId');
    if (target.id === order.departureId) return order;
    demandAllowed(reschedulePolicyOf(await snapshotOf(tx, order), tx.clock.now()));
    const channel = { priceList: await priceListFor(tx, order) };
    return changeLockedOrder(tx, order, { steps: [withinTrip(target.id)], channel });
  });
}

const AT_ONCE = 200;

/** The first departures to which the rules would let its buyer move it. Only moving makes sure. */
export async function rescheduleChoicesOf(
  ctx: Context,
  order: Order,
  page: { from?: string; limit: number },
): Promise<DepartureView[]> {
  const before = await planOfOrder(ctx, order);
  if (!hasTrip(before)) return [];
  const channel = { priceList: await priceListFor(ctx, order) };
  const fits = async (departure: DepartureView): Promise<boolean> => {
    if (departure.id === order.departureId) return false;
    const plan = await withSeats(ctx, await onDeparture(ctx, before, departure));
    return (await findBrokenRules(ctx, plan, channel, before)).length === 0;
  };
  return departuresThat(ctx, before.departure.trip, fits, page);
}

/** A trip's first departures that are on sale and fit. */
export async function departuresThat(
  ctx: Context,
  trip: TripView,
  fits: (departure: DepartureView) => Promise<boolean>,
  { from, limit }: { from?: string; limit: number },
): Promise<DepartureView[]> {
  const open = (await departuresOf(ctx, trip, { from })).filter(
    (it) => !whyClosed(it, ctx.clock.now()),
  );
  const choices: DepartureView[] = [];
  while (open.length > 0 && choices.length < limit) {
    const some = open.splice(0, AT_ONCE);
    const answers = await Promise.all(some.map(fits));
    choices.push(...some.filter((_, index) => answers[index]));
  }
  return choices.slice(0, limit);
}
