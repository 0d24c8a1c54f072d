// The step that gives an order another pick-up, or none.

import { z } from 'zod';
import { convert, id } from '../../platform/input.ts';
import type { Stop } from '../catalog/pickups/stops.ts';
import { pickupAt, pickupOf, stopNamed, stopsOnOffer } from '../catalog/pickups/stops.ts';
import type { TripView } from '../catalog/trip-view.ts';
import type { TripPlan } from '../checkout/plan.ts';
import { rateCriteriaIn, travellersIn } from '../checkout/plan.ts';
import { isPickupLine, pickupRow } from '../checkout/plan-pickup.ts';
import { withTotals } from '../checkout/plan-totals.ts';
import type { Context } from '../context/context.ts';
import { pickupFareOf } from '../pricing/pickup-fare.ts';
import type { PriceList } from '../pricing/price-lists.ts';
import { priceListFor } from '../pricing/price-lists.ts';
import type { Step } from './change-order.ts';
import { demandTrip } from './change-order.ts';

export const pickupChange = z
  .object({ pickupPlaceId: id.optional().describe("One of the trip's. Left out: no pick-up.") })
  .meta({ title: 'PickupChangeInput' });

/** The plan with this pick-up at today's price, by the order's own price list. */
export function withPickup(
  ctx: Context,
  plan: TripPlan,
  stop: Stop | undefined,
  priceList?: PriceList,
): TripPlan {
  const party = { travellers: travellersIn(plan), field: plan.fields.pickup ?? 'pickupPlaceId' };
  const fare = stop && pickupFareOf(stop, party, rateCriteriaIn(plan), priceList);
  const line = fare ? [pickupRow(ctx, plan.order.id, fare, plan.bookings.find(isPickupLine))] : [];
  return withTotals({
    ...plan,
    order: { ...plan.order, pickup: stop ? pickupAt(stop) : {} },
    bookings: [...plan.bookings.filter((it) => !isPickupLine(it)), ...line],
  });
}

/** The plan as it leaves for a trip. A pick-up that this does not offer goes, with its price. */
export function leavingFor(ctx: Context, plan: TripPlan, trip: TripView): TripPlan {
  const own = pickupOf(plan.order);
  const stays =
    !own || trip.id === plan.order.tripId || stopsOnOffer(trip).some((it) => it.id === own.id);
  return stays ? plan : withPickup(ctx, plan, undefined);
}

export async function withRepricedPickup(ctx: Context, plan: TripPlan): Promise<TripPlan> {
  const stop = plan.departure.trip.stops.find((it) => it.id === pickupOf(plan.order)?.id);
  return stop ? withPickup(ctx, plan, stop, await priceListFor(ctx, plan.order)) : plan;
}

/** Choosing the place that it has changes nothing, and so keeps its price. */
export function choosingPickup(placeId: string | undefined, field: string): Step {
  return async (ctx, before) => {
    const fromPickupPlaceId = pickupOf(before.order)?.id;
    if (fromPickupPlaceId === placeId) return { plan: before, events: [] };
    demandTrip(before, field);
    const stop = convert(placeId, (it) => stopNamed(before.departure.trip, it, field));
    const plan = { ...before, fields: { ...before.fields, pickup: field } };
    return {
      plan: withPickup(ctx, plan, stop, await priceListFor(ctx, plan.order)),
      events: [
        ['ORDER_UPDATED', { change: 'pickup.changed', pickupPlaceId: placeId, fromPickupPlaceId }],
      ],
    };
  };
}
