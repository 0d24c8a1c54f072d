// What follows from a plan's lines. A line keeps the rates and tax at which it was booked.

import type { Booking } from '../../platform/database/client.ts';
import { hasCode } from '../../platform/errors.ts';
import { sum } from '../../platform/money.ts';
import type { VariantView } from '../catalog/trip-view.ts';
import { termsOf } from '../catalog/variant-terms.ts';
import { withAdjustments } from '../orders/adjustments.ts';
import { chargesOf } from '../orders/order-snapshot.ts';
import { isOnAccount } from '../orders/status.ts';
import type { Charge } from '../pricing/charges.ts';
import { faresOf } from '../pricing/charges.ts';
import { waivedFares } from '../pricing/discount.ts';
import { discountOfFreePlaces, rankOfProduct } from '../pricing/free-places.ts';
import type { PriceList } from '../pricing/price-lists.ts';
import { repriced } from '../pricing/price-lists.ts';
import type { KeptRate } from '../pricing/rate-choice.ts';
import { ratesFrom } from '../pricing/rate-choice.ts';
import type { Amounts, Discount } from '../pricing/totals.ts';
import { totalsOf } from '../pricing/totals.ts';
import type { OrderPlan, TripPlan } from './plan.ts';
import { hasTrip, productLinesOf, rateCriteriaIn, travellersIn } from './plan.ts';
import { isPickupLine, linesForParty, listedPickupOf } from './plan-pickup.ts';

function extrasIn(plan: OrderPlan): Set<string> {
  const { departure, bookings } = plan;
  if (!departure || bookings.length < 2) return new Set();
  const { trip } = departure;
  const lines = productLinesOf(plan);
  const rankOf = ({ product }: (typeof lines)[number]): number => rankOfProduct(trip, product);
  const extras = lines.filter((line) => {
    const above = lines.filter((it) => rankOf(it) < rankOf(line));
    const served = new Set(above.flatMap(({ participantIds }) => participantIds));
    return line.participantIds.every((id) => served.has(id));
  });
  return new Set(extras.map(({ id }) => id));
}

/** What the free places of its promo code take off the order as it now is. */
function freePlacesIn(plan: OrderPlan): Discount | undefined {
  const { departure, order } = plan;
  if (!departure || order.promoFreePlaces === null) return undefined;
  const ofProducts = productLinesOf(plan);
  const lines = ofProducts.map((line) => ({
    product: line.product,
    travellers: travellersIn(plan, line.participantIds),
    charges: chargesOf(line),
    isPrivate: termsOf(line).isPrivate,
  }));
  const discount = discountOfFreePlaces(departure.trip, lines, order.promoFreePlaces);
  // A pick-up's line may stand between those of products.
  const places = plan.bookings.map(({ id }) => ofProducts.findIndex((it) => it.id === id));
  return { ...discount, byLine: places.map((at) => discount.byLine?.[at] ?? 0n) };
}

/** Works out the discount, the tax and the totals anew, from the charges and the adjustments. */
export function withTotals<P extends OrderPlan>(plan: P): P {
  const { order, pass } = plan;
  const charged = linesForParty(plan).map((booking) => ({
    booking,
    charges: chargesOf(booking),
    taxRate: { name: booking.taxName ?? '', rate: booking.taxRate, included: booking.taxIncluded },
  }));
  // A free place is worth the dearest fare by the person that is on the order now.
  const charges = charged.flatMap((it) => it.charges);
  const waived = pass?.places ? waivedFares(charges, pass.places) : undefined;
  const free = freePlacesIn(plan);
  const promoAmountOff = waived ? sum(waived) : (free?.amountOff ?? order.promoAmountOff);
  const { lines, discount } = totalsOf(charged, {
    rateOff: order.promoRateOff,
    amountOff: promoAmountOff,
    byLine: free?.byLine,
  });
  const extras = extrasIn(plan);
  const isPrivate = plan.bookings.some((it) => termsOf(it).isPrivate);
  const bookings = lines.map(({ booking, charges, taxRate, ...amounts }, position) => ({
    ...booking,
    ...amounts,
    position,
    isExtra: extras.has(booking.id) || isPickupLine(booking),
  }));
  return {
    ...plan,
    bookings,
    order: withAdjustments({ ...order, discount, promoAmountOff, isPrivate }, bookings),
    pass: pass && { ...pass, places: waived?.length ?? 0 },
  };
}

/** As early as its line was booked, as far as any rate has told the difference. */
function daysAheadOf({ rates }: Booking): number {
  return Math.max(0, ...ratesFrom(rates as KeptRate[]).map((it) => it.minDaysAhead ?? 0));
}

/** What its lines cost by today's catalogue. Undefined where one has no price there. */
export function listPriceOfPlan(
  plan: TripPlan,
  priceList?: PriceList,
  earlyRates: 'ofToday' | 'asBooked' = 'ofToday',
): (Amounts & { lines: (Amounts & { charges: Charge[] })[] }) | undefined {
  const criteria = rateCriteriaIn(plan);
  try {
    const charged = productLinesOf(plan).map((line) => {
      const { product, variantId, participantIds, quantity, field } = line;
      const daysAhead = earlyRates === 'asBooked' ? daysAheadOf(line) : criteria.daysAhead;
      const variant = product.variants.find(({ id }) => id === variantId) as VariantView;
      const travellers = travellersIn(plan, participantIds);
      const fare = { product, variant: repriced(variant, priceList), travellers, quantity, field };
      return { charges: faresOf(fare, { ...criteria, daysAhead }), taxRate: product.taxRate };
    });
    return totalsOf([...charged, ...listedPickupOf(plan, priceList)]);
  } catch (error) {
    if (hasCode(error, 'INVALID_INPUT')) return undefined;
    throw error;
  }
}

/** Where several charges are for one type, the first counts: extras come later. */
export function faresByType(charges: readonly Charge[]): Record<string, string> {
  return Object.fromEntries(
    charges
      .toReversed()
      .flatMap(({ paxType, unitPrice }) => (paxType ? [[paxType, String(unitPrice)]] : [])),
  );
}

/** A reseller's order is at its net price, and notes what its guests would pay at retail. */
export function withRetailPrice<P extends OrderPlan>(plan: P): P {
  const { order } = plan;
  const retail =
    isOnAccount(order) && hasTrip(plan) && listPriceOfPlan(plan, undefined, 'asBooked');
  if (!retail) return plan;
  const { reservation, ...resale } = order.resale as { reservation?: object };
  const lines = [...productLinesOf(plan), ...plan.bookings.filter(isPickupLine)];
  const byLine = retail.lines.map(({ total, tax, charges }, at) => [
    lines[at]?.id,
    { total: String(total), tax: String(tax), fares: faresByType(charges) },
  ]);
  const details = reservation && {
    reservation: {
      ...reservation,
      retailTax: String(retail.tax),
      retailFares: faresByType(retail.lines.flatMap(({ charges }) => charges)),
      retailLines: Object.fromEntries(byLine),
    },
  };
  const noted = { ...resale, ...details, retail: String(retail.total) };
  return { ...plan, order: { ...order, resale: noted } };
}
