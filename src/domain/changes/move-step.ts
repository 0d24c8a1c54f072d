// The step that takes an order to another departure, of its trip or of another.

import { isDeepStrictEqual } from 'node:util';
import { v7 as newId } from 'uuid';
import { z } from 'zod';
import { addDays, dayIn, dayOf, daysBetween } from '../../platform/calendar.ts';
import type { Booking, Order } from '../../platform/database/client.ts';
import { invalid, notFound } from '../../platform/errors.ts';
import { id, integer, list } from '../../platform/input.ts';
import { byId } from '../../platform/lists.ts';
import type { DepartureView } from '../catalog/find-departures.ts';
import { requireDeparture } from '../catalog/find-departures.ts';
import { active, mainProductsOf, productsOnSale } from '../catalog/trip-view.ts';
import { termsOf } from '../catalog/variant-terms.ts';
import type { TripPlan } from '../checkout/plan.ts';
import { scheduleColumns, travellersIn, tripColumns } from '../checkout/plan.ts';
import { isPickupLine, pickupColumns } from '../checkout/plan-pickup.ts';
import { withTotals } from '../checkout/plan-totals.ts';
import type { Context } from '../context/context.ts';
import { todayOf } from '../context/context.ts';
import { passOfOrder } from '../enrollments/passes.ts';
import { withAdjustment } from '../orders/adjustments.ts';
import { withMovedShares } from '../orders/follow-schedule.ts';
import { chargesOf, storedCharges } from '../orders/order-snapshot.ts';
import { earliestStartOf } from '../orders/policies.ts';
import { demandStatus } from '../orders/status.ts';
import type { Charge } from '../pricing/charges.ts';
import type { Choice } from '../pricing/party.ts';
import { durationOn } from '../pricing/price.ts';
import { priceListFor } from '../pricing/price-lists.ts';
import type { KeptRate } from '../pricing/rate-choice.ts';
import { taxed } from '../pricing/totals.ts';
import type { Step } from './change-order.ts';
import { demandTrip } from './change-order.ts';
import { chosenOn, pricedBooking, productChoice } from './line-steps.ts';
import { leavingFor, withRepricedPickup } from './pickup-step.ts';
import { quantityOnMove } from './quantity-step.ts';

const replacement = productChoice
  .extend({ bookingId: id.describe('A line of the order.') })
  .meta({ title: 'MovedBookingInput' });

export const orderMove = z
  .object({
    departureId: id.describe('A departure of any trip.'),
    duration: integer(1, 366).optional().describe('In days, where another trip has durations.'),
    products: list(replacement)
      .optional()
      .describe(
        'What each line becomes on another trip. Default: the product of the same name, or for ' +
          'a main product the only one there is.',
      ),
    reprice: z
      .boolean()
      .optional()
      .describe("Prices the lines at today's catalogue, on its terms. Default: the price stays."),
    mayDecline: z
      .boolean()
      .optional()
      .describe("The move is the operator's wish, so the guest may cancel for a full refund."),
  })
  .meta({ title: 'OrderMoveInput' });

type Move = z.output<typeof orderMove>;

/** It moves with the trip, but not into the past, and what has fallen due wins no more time. */
function balanceDueAfter(ctx: Context, order: Order, target: DepartureView): string | null {
  if (!order.balanceDueOn || !order.startingOn) return order.balanceDueOn;
  const { workspace, clock } = ctx;
  const [today, day] = [dayIn(workspace.timeZone, clock.now()), dayOf(target.localStartsAt)];
  if (day === order.startingOn) return order.balanceDueOn;
  const shifted = addDays(order.balanceDueOn, daysBetween(order.startingOn, day));
  const usual = addDays(day, -(target.trip.depositDayCount ?? workspace.depositDayCount));
  const due = order.balanceDueOn <= today && usual < shifted ? usual : shifted;
  return due < today ? today : due;
}

/** What a line is for on the trip that it goes to. */
function counterpartOf(
  booking: Booking,
  { trip }: DepartureView,
  { products = [] }: Move,
  at: string,
): Pick<Choice, 'product' | 'variant'> {
  const named = products.findIndex(({ bookingId }) => bookingId === booking.id);
  if (products[named]) return chosenOn(trip, products[named], `${at}products[${named}].`);
  const own = trip.products.find((it) => it.id === booking.productId);
  const variant = own?.variants.find((it) => it.id === booking.variantId);
  if (own && variant) return { product: own, variant };

  const [only, another] = booking.isExtra ? [] : mainProductsOf(trip);
  const product =
    productsOnSale(trip).find(({ name }) => name === booking.productName) ?? (!another && only);
  if (!product) {
    const problem = `must say what "${booking.productName}" becomes, unless that line is removed.`;
    throw invalid(`${at}products`, problem);
  }
  const variantId = active(product.variants).find(({ name }) => name === booking.variantName)?.id;
  return chosenOn(trip, { productId: product.id, variantId }, at);
}

/** The line for another product at its old price and terms, with that product's tax within it. */
function atOldPrice(
  booking: Booking,
  { product, variant }: Pick<Choice, 'product' | 'variant'>,
): Booking {
  const taxRate = product.taxRate?.rate ?? 0;
  const addsTax = !booking.taxIncluded && taxRate !== booking.taxRate;
  const old = { name: '', rate: booking.taxRate, included: !addsTax };
  const gross = (price: bigint | string): bigint => taxed(BigInt(price), old).total;
  return {
    ...booking,
    productId: product.id,
    productName: product.name,
    variantId: variant.id,
    variantName: variant.name,
    terms: { ...(booking.terms as object), isPrivate: termsOf(variant).isPrivate },
    taxName: product.taxRate?.name ?? null,
    taxRate,
    taxIncluded: booking.taxIncluded || addsTax,
    charges: storedCharges(
      chargesOf(booking).map((it) => ({ ...it, unitPrice: gross(it.unitPrice) })),
    ),
    rates: (booking.rates as KeptRate[]).map((it) => ({ ...it, price: String(gross(it.price)) })),
  };
}

/** Seats, and what they cost, stay only where the seat map does. */
function withOldSeats(line: Booking, old: Booking, keepsSeats: boolean): Booking {
  const isSeat = ({ kind }: Charge): boolean => kind === 'SEAT';
  const fares = chargesOf(line).filter((it) => !isSeat(it));
  const surcharges = keepsSeats ? chargesOf(old).filter(isSeat) : [];
  const { seats, seatedIds } = keepsSeats ? old : { seats: [], seatedIds: [] };
  return { ...line, seats, seatedIds, charges: storedCharges([...fares, ...surcharges]) };
}

async function movedLines(
  ctx: Context,
  before: TripPlan,
  plan: TripPlan,
  move: Move,
  at: string,
): Promise<Booking[]> {
  const stranger = move.products?.findIndex((it) => !byId(plan.bookings).has(it.bookingId)) ?? -1;
  if (stranger >= 0)
    throw notFound(`${at}products[${stranger}].bookingId`, 'booking on this order');
  const priceList = move.reprice ? await priceListFor(ctx, plan.order) : undefined;
  const products = byId(before.departure.trip.products);
  return plan.bookings.map((booking) => {
    if (isPickupLine(booking)) return booking;
    const chosen = counterpartOf(booking, plan.departure, move, at);
    if (!move.reprice && chosen.variant.id === booking.variantId) return booking;
    const travellers = travellersIn(plan, booking.participantIds);
    const quantity = quantityOnMove(booking, plan.departure.trip, chosen.product, at);
    const choice = { ...chosen, travellers, quantity, seats: [], field: `${at}departureId` };
    const line = move.reprice
      ? pricedBooking(plan, choice, priceList)
      : atOldPrice(booking, chosen);
    // Papers follow a line by its id, so what is another thing is credited and billed anew.
    const isSame = line.variantId === booking.variantId && line.taxRate === booking.taxRate;
    const keepsSeats =
      chosen.product.seatMapId === products.get(booking.productId ?? '')?.seatMapId;
    return { ...withOldSeats(line, booking, keepsSeats), id: isSame ? booking.id : newId() };
  });
}

/**
 * The order on a departure as that now is. Whoever has boarded has not boarded another, and whoever
 * has missed one start may yet come to the next.
 */
export async function onDeparture(
  ctx: Context,
  plan: TripPlan,
  departure: DepartureView,
): Promise<TripPlan> {
  const { order } = plan;
  const isSame = departure.id === order.departureId;
  const isSameStart = isSame && Number(departure.startsAt) === Number(order.startsAt);
  const there = plan.pass && (await passOfOrder(ctx, order, departure.id));
  const moved = {
    ...order,
    ...(departure.tripId !== order.tripId && tripColumns(departure.trip)),
    ...scheduleColumns(departure, order.duration ?? undefined),
    ...pickupColumns(departure.trip, order),
    balanceDueOn: balanceDueAfter(ctx, order, departure),
  };
  return {
    ...plan,
    departure,
    pass: plan.pass && { ...plan.pass, placesLeft: there?.placesLeft ?? 0 },
    participants: plan.participants.map((it) => ({
      ...it,
      admittedAt: isSame ? it.admittedAt : null,
      noShowAt: isSameStart ? it.noShowAt : null,
    })),
    order: withMovedShares(order, moved, todayOf(ctx)),
  };
}

/** It changes nothing for an order that is there already, and so is safe to repeat. */
export function moving(move: Move, at = ''): Step {
  return async (ctx, before) => {
    const { order } = before;
    const field = `${at}departureId`;
    const target = await requireDeparture(ctx, move.departureId, field);
    const isThere =
      target.id === order.departureId && Number(target.startsAt) === Number(order.startsAt);
    if (isThere && !move.reprice && !move.products) return { plan: before, events: [] };
    demandStatus(order, ['PENDING', 'CONFIRMED'], 'be rescheduled');
    demandTrip(before, field);

    const keepsDuration = target.tripId === order.tripId && !move.duration;
    const duration = keepsDuration
      ? order.duration
      : durationOn(target.trip, move.duration, `${at}duration`);
    const leaving = leavingFor(ctx, before, target.trip);
    const timed = { ...leaving, order: { ...leaving.order, duration: duration ?? null } };
    const arrived = await onDeparture(ctx, timed, target);
    const moved = move.reprice ? await withRepricedPickup(ctx, arrived) : arrived;
    const plan = withTotals({
      ...moved,
      bookings: await movedLines(ctx, before, moved, move, at),
      fields: { ...before.fields, departure: field },
    });
    if (!move.reprice) {
      const rest = { kind: 'KEPT_PRICE', amount: leaving.order.total - plan.order.total } as const;
      plan.order = withAdjustment(ctx, plan.order, plan.bookings, rest);
    }
    if (isThere) {
      const isSame = isDeepStrictEqual(plan.bookings, before.bookings);
      return { plan, events: isSame ? [] : [['ORDER_UPDATED', { change: 'bookings.repriced' }]] };
    }

    // The operator's move wipes the slate. Any other is the buyer's choice, and wins back nothing.
    const isFree = move.mayDecline ?? false;
    plan.order.movedFrom = isFree || order.mayDecline ? null : earliestStartOf(order);
    plan.order.mayDecline = isFree;
    const eventData = {
      fromDepartureId: order.departureId,
      fromStartsAt: order.startsAt?.toISOString(),
      awaitsTickets: order.awaitsTickets,
      ...(target.tripId !== order.tripId && { fromTripId: order.tripId }),
      ...(isFree && { mayDecline: true }),
    };
    return { plan, events: [['ORDER_RESCHEDULED', eventData]] };
  };
}
