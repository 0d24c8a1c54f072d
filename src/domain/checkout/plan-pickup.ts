// A pick-up that costs something is a line of its own: an extra with no product. It names no
// travellers, since it is always for the whole party.

import type { Booking, Order } from '../../platform/database/client.ts';
import { staffOf } from '../../platform/languages/reader.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import { pickupAt, pickupOf } from '../catalog/pickups/stops.ts';
import type { TripView } from '../catalog/trip-view.ts';
import type { Context } from '../context/context.ts';
import { articleRow } from '../orders/article-row.ts';
import { chargesOf, storedCharges } from '../orders/order-snapshot.ts';
import { faresAt } from '../pricing/charges.ts';
import { placeTakers } from '../pricing/party.ts';
import type { PickupFare } from '../pricing/pickup-fare.ts';
import { pickupFareOf } from '../pricing/pickup-fare.ts';
import type { PriceList } from '../pricing/price-lists.ts';
import type { KeptRate } from '../pricing/rate-choice.ts';
import { ratesFrom } from '../pricing/rate-choice.ts';
import type { Amounts } from '../pricing/totals.ts';
import type { OrderPlan, TripPlan } from './plan.ts';
import { hasTrip, rateCriteriaIn, travellersIn } from './plan.ts';

export function isPickupLine({ isExtra, productId }: Booking): boolean {
  return isExtra && productId === null;
}

/** Its amounts are left to `withTotals`. `earlier` is the line that it replaces. */
export function pickupRow(
  { workspace }: Context,
  orderId: string,
  { stop, places, charges, rates, taxRate }: PickupFare,
  earlier?: Booking,
): Booking {
  const row = {
    ...articleRow(orderId, wordsOf(staffOf(workspace), 'lines').pickup, 0n),
    variantName: stop.name,
    isExtra: true,
    // It has no ticket of its own for a sandbox booking to wait for.
    terms: { completesInSandbox: true },
    places,
    rates,
    charges: storedCharges(charges),
    taxName: taxRate?.name ?? null,
    taxRate: taxRate?.rate ?? 0,
    taxIncluded: taxRate?.included ?? true,
  };
  // Papers follow a line by its id, so another place is credited and billed anew.
  const isSame = earlier?.variantName === row.variantName && earlier.taxRate === row.taxRate;
  return isSame ? { ...row, id: earlier.id } : row;
}

/** A quote's line for it, as an order would have it. */
export function pickupCopyOf(ctx: Context, line: PickupFare & Amounts): Booking {
  const { subtotal, discount, tax, total } = line;
  return { ...pickupRow(ctx, '', line), subtotal, discount, tax, total };
}

/** The plan's lines, with the pick-up charged for the party as it is now, at the rates that were agreed. */
export function linesForParty(plan: OrderPlan): Booking[] {
  return plan.bookings.map((line) => {
    if (!isPickupLine(line) || !hasTrip(plan)) return line;
    const travellers = travellersIn(plan);
    const places = placeTakers(travellers).length;
    if (places === 0) return line;
    const rates = ratesFrom(line.rates as KeptRate[]);
    const fare = {
      product: { name: line.variantName },
      variant: { rates },
      travellers,
      field: plan.fields.party,
    };
    const charges = storedCharges(faresAt(rates, fare, rateCriteriaIn(plan)));
    return { ...line, participantIds: [], places, charges };
  });
}

/** What its pick-up line costs by today's catalogue, or as it stands where the trip has it no more. */
export function listedPickupOf(
  plan: TripPlan,
  priceList?: PriceList,
): Pick<PickupFare, 'charges' | 'taxRate'>[] {
  const stop = plan.departure.trip.stops.find(({ id }) => id === pickupOf(plan.order)?.id);
  const party = { travellers: travellersIn(plan), field: plan.fields.party };
  return plan.bookings.filter(isPickupLine).map((line) => {
    const taxRate = { name: line.taxName ?? '', rate: line.taxRate, included: line.taxIncluded };
    return (
      (stop && pickupFareOf(stop, party, rateCriteriaIn(plan), priceList)) ?? {
        charges: chargesOf(line),
        taxRate,
      }
    );
  });
}

/** An order's pick-up on a trip, at the time that this trip has for the place. */
export function pickupColumns(trip: TripView, order: Order): Pick<Order, 'pickup'> {
  const stop = trip.stops.find(({ id }) => id === pickupOf(order)?.id);
  return { pickup: stop ? pickupAt(stop) : order.pickup };
}
