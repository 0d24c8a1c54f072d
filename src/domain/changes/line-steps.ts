// Steps that add a line, or take lines and travellers off an order.

import { z } from 'zod';
import type { Booking } from '../../platform/database/client.ts';
import { invalid, notFound } from '../../platform/errors.ts';
import { code, id, list } from '../../platform/input.ts';
import { unique } from '../../platform/lists.ts';
import { greatest, toMajor, toMinor } from '../../platform/money.ts';
import type { TripView } from '../catalog/trip-view.ts';
import { active, productsOnSale } from '../catalog/trip-view.ts';
import type { OrderPlan, TripPlan } from '../checkout/plan.ts';
import { productLinesOf, rateCriteriaIn, travellersIn } from '../checkout/plan.ts';
import { isPickupLine } from '../checkout/plan-pickup.ts';
import { bookingRow } from '../checkout/plan-sale.ts';
import { withTotals } from '../checkout/plan-totals.ts';
import { seatTaken } from '../checkout/rules/departure-rules.ts';
import type { Context } from '../context/context.ts';
import { byLine, shareOf, shareOut, withAdjustment } from '../orders/adjustments.ts';
import type { OrderEvent } from '../orders/settle-order.ts';
import { besideFreePlaces } from '../pricing/discount.ts';
import type { Choice } from '../pricing/party.ts';
import { quantityOf } from '../pricing/party.ts';
import type { Line } from '../pricing/price.ts';
import { chargedLine } from '../pricing/price.ts';
import type { PriceList } from '../pricing/price-lists.ts';
import { priceListFor, repriced } from '../pricing/price-lists.ts';
import { MAX_PARTICIPANTS, pieceCount } from '../pricing/selection.ts';
import { totalsOf } from '../pricing/totals.ts';
import type { Step } from './change-order.ts';
import { demandTrip } from './change-order.ts';
import { withTravellers } from './party-steps.ts';

export const productChoice = z.object({
  productId: id.describe('A product of its trip, at the price that it has now.'),
  variantId: id.optional().describe("Left out: the product's first variant."),
});

export const bookingToAdd = productChoice
  .extend({
    participantIds: list(id, MAX_PARTICIPANTS)
      .min(1, 'must name a participant.')
      .optional()
      .describe('Left out: everyone.'),
    quantity: pieceCount
      .optional()
      .describe('How many in all, of an extra that has a `maxQuantity`. Default 1.'),
    seats: list(code, MAX_PARTICIPANTS)
      .default([])
      .describe('Seat labels, for its participants in turn.'),
  })
  .meta({ title: 'NewBookingInput' });

export function chosenOn(
  trip: TripView,
  { productId, variantId }: z.output<typeof productChoice>,
  at: string,
): Pick<Choice, 'product' | 'variant'> {
  const product = productsOnSale(trip).find((it) => it.id === productId);
  if (!product) throw notFound(`${at}productId`, "product on this order's trip");
  const variant = active(product.variants).find((it) => it.id === (variantId ?? it.id));
  if (!variant) throw notFound(`${at}variantId`, 'variant of this product');
  return { product, variant };
}

/** A line at today's price, by the order's own price list. */
export function pricedBooking(plan: TripPlan, choice: Choice, priceList?: PriceList): Booking {
  const priced = {
    ...choice,
    variant: besideFreePlaces(repriced(choice.variant, priceList), plan.pass?.places),
  };
  const [line] = totalsOf([chargedLine(priced, rateCriteriaIn(plan))]).lines;
  return bookingRow(line as Line, plan.order.id, plan.participants);
}

export function addingBooking(wish: z.output<typeof bookingToAdd>, at = ''): Step {
  return async (ctx, plan) => {
    demandTrip(plan, 'orderId');
    const chosen = chosenOn(plan.departure.trip, wish, at);
    const everyone = plan.participants.map((it) => it.id);
    const { participantIds = everyone, seats } = wish;
    const stranger = participantIds.findIndex((it) => !everyone.includes(it));
    if (stranger >= 0)
      throw notFound(`${at}participantIds[${stranger}]`, 'participant on this order');
    const alike = productLinesOf(plan).filter(
      ({ product }) => product.seatMapId === chosen.product.seatMapId,
    );
    const own = seats.find((label) => alike.some((it) => it.seats.includes(label)));
    if (own) throw seatTaken(`${at}productId`, own);

    const travellers = travellersIn(plan, unique(participantIds));
    const quantity = quantityOf(
      plan.departure.trip,
      chosen.product,
      wish.quantity,
      `${at}quantity`,
    );
    const choice = { ...chosen, travellers, quantity, seats, field: `${at}productId` };
    const added = pricedBooking(plan, choice, await priceListFor(ctx, plan.order));
    const { id: bookingId, productName } = added;
    return {
      plan: withTotals({ ...plan, bookings: [...plan.bookings, added] }),
      events: [['ORDER_UPDATED', { change: 'booking.added', bookingId, productName }]],
    };
  };
}

/** Each has the field by which the caller named it. */
export interface Removal {
  participants?: { id: string; field: string }[];
  bookings?: { id: string; field: string }[];
  /** What the operator keeps of the price that falls away. */
  fee?: string;
  reason?: string;
}

/** It bears the tax of what was removed from the lines as they were `before`. */
export function withFee(
  ctx: Context,
  before: readonly Booking[],
  plan: OrderPlan,
  amount: bigint,
  reason?: string,
): OrderPlan {
  const left = plan.bookings.map(shareOf).map((it) => ({ ...it, tax: -it.tax, total: -it.total }));
  const shares = shareOut(amount, byLine([...before.map(shareOf), ...left]));
  const fee = { kind: 'FEE', amount, shares, reason } as const;
  return { ...plan, order: withAdjustment(ctx, plan.order, plan.bookings, fee) };
}

/** It is never more than what was removed cost. */
function withKeptFee(ctx: Context, before: OrderPlan, plan: OrderPlan, wish: Removal): OrderPlan {
  const { currency } = plan.order;
  const amount = toMinor(wish.fee ?? '0', currency, 'fee');
  const saved = greatest(before.order.total - plan.order.total, 0n);
  if (amount > saved)
    throw invalid('fee', `is more than the ${toMajor(saved, currency)} that is taken off.`);
  return withFee(ctx, before.bookings, plan, amount, wish.reason);
}

/** A line that was for them alone goes with its travellers, and who was on no other with a line. */
export function removing(wish: Removal): Step {
  const { participants: people = [], bookings: lines = [] } = wish;
  const field = (people[0] ?? lines[0])?.field ?? 'fee';
  return (ctx, plan) => {
    demandTrip(plan, field);
    const events: OrderEvent[] = [];
    for (const { id: participantId, field: own } of people) {
      if (!plan.participants.some((it) => it.id === participantId))
        throw notFound(own, 'participant');
      events.push(['ORDER_UPDATED', { change: 'participant.removed', participantId }]);
    }
    const dropped = lines.map(({ id: bookingId, field: own }) => {
      const booking = plan.bookings.find((it) => it.id === bookingId);
      if (!booking) throw notFound(own, 'booking');
      const { productName } = booking;
      events.push(['ORDER_UPDATED', { change: 'booking.removed', bookingId, productName }]);
      return booking;
    });
    const kept = plan.bookings.filter((it) => !dropped.includes(it));
    if (kept.every(isPickupLine))
      throw invalid(field, "is the order's last booking. Cancel the order instead.");

    const isOn = (all: Booking[], who: string): boolean =>
      all.some(({ participantIds }) => participantIds.includes(who));
    const stays = (who: string): boolean =>
      !people.some((it) => it.id === who) && (isOn(kept, who) || !isOn(dropped, who));
    const participants = plan.participants.filter((it) => stays(it.id));
    const order = dropped.some(isPickupLine) ? { ...plan.order, pickup: {} } : plan.order;
    const smaller = { ...plan, order, participants, fields: { ...plan.fields, party: field } };
    const bookings = kept.flatMap((booking) => {
      const staying = booking.participantIds.filter(stays);
      if (staying.length === booking.participantIds.length) return booking;
      return staying.length > 0 ? withTravellers(smaller, booking, staying, field) : [];
    });
    return { plan: withKeptFee(ctx, plan, withTotals({ ...smaller, bookings }), wish), events };
  };
}
