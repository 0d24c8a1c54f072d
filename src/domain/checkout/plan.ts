// A plan is an order as it would be. A sale and a change both make one, check it against the
// rules, and write it. A quote or a preview stops before the write.

import { dayOf } from '../../platform/calendar.ts';
import type { Booking, Order, PaxType } from '../../platform/database/client.ts';
import type { DepartureView } from '../catalog/find-departures.ts';
import { requireDeparture } from '../catalog/find-departures.ts';
import { requiresPickup } from '../catalog/pickups/stops.ts';
import { lastDayOf, spanOf } from '../catalog/schedule.ts';
import type { ProductView, TripView } from '../catalog/trip-view.ts';
import { paxTypesOf } from '../catalog/trip-view.ts';
import type { Context } from '../context/context.ts';
import type { PassOnOrder } from '../enrollments/passes.ts';
import { passOfOrder } from '../enrollments/passes.ts';
import type { Claim } from '../inventory/claims.ts';
import { claimsOf } from '../inventory/claims.ts';
import type { Outing } from '../inventory/free-places.ts';
import type { SeatClaim } from '../inventory/seats.ts';
import { seatClaimsOf } from '../inventory/seats.ts';
import { bookingsOf, participantsOf } from '../orders/find-orders.ts';
import { isVoid } from '../orders/status.ts';
import type { OrderRows } from '../orders/write-order.ts';
import { bookingDayOf } from '../pricing/basket.ts';
import type { Traveller } from '../pricing/party.ts';
import { placeTakers } from '../pricing/party.ts';
import { rateCriteriaOf } from '../pricing/price.ts';
import type { RateCriteria } from '../pricing/rate-choice.ts';
import type { TakenSeats } from './plan-seats.ts';

/** Where errors point in the caller's input. */
export interface FieldNames {
  departure: string;
  party: string;
  lines: string;
  /** Default: as `party`. */
  total?: string;
  /** Default: `pickupPlaceId`. */
  pickup?: string;
  /** By participant id. Default: `participants[0].` and so on. */
  participants?: Record<string, string>;
}

export interface OrderPlan extends OrderRows {
  /** Null for an order with no trip. */
  departure: DepartureView | null;
  paxTypes: PaxType[];
  /** The day on which it is made, from which early rates are counted. */
  today: string;
  pass?: PassOnOrder;
  /** By product id, the seats that other orders hold. Undefined until they have been read. */
  takenSeats?: TakenSeats;
  /** What the stored order holds now. */
  held: Holdings;
  fields: FieldNames;
}

export type TripPlan = OrderPlan & { departure: DepartureView };

export interface Holdings {
  claims: Claim[];
  seats: SeatClaim[];
}

export const NOTHING_HELD: Holdings = { claims: [], seats: [] };

export function hasTrip(plan: OrderPlan): plan is TripPlan {
  return plan.departure !== null;
}

/** A stored order as it stands, for a change to start from. */
export async function planOfOrder(ctx: Context, order: Order): Promise<OrderPlan> {
  const { departureId } = order;
  const [participants, bookings, paxTypes, departure] = await Promise.all([
    participantsOf(ctx, order.id),
    bookingsOf(ctx, order.id),
    paxTypesOf(ctx),
    departureId ? requireDeparture(ctx, departureId) : null,
  ]);
  const plan = {
    order,
    participants,
    bookings,
    paxTypes,
    today: bookingDayOf(ctx),
    departure,
    pass: departureId ? await passOfOrder(ctx, order, departureId) : undefined,
    held: NOTHING_HELD,
    fields: { departure: 'departureId', party: 'id', lines: 'bookings' },
  };
  return order.status === 'DRAFT' ? plan : { ...plan, held: holdingsOf(plan) };
}

export function travellersIn(
  { participants, paxTypes }: OrderPlan,
  ids: readonly string[] = participants.map(({ id }) => id),
): Traveller[] {
  const indexOf = new Map(participants.map(({ id }, index) => [id, index]));
  return ids.map((id) => {
    const index = indexOf.get(id) ?? -1;
    const type = paxTypes.find(({ code }) => code === participants[index]?.type) as PaxType;
    return { index, type };
  });
}

/** The bookings that are for products of the trip, each with its product. */
export function productLinesOf({
  departure,
  bookings,
  fields,
}: OrderPlan): (Booking & { product: ProductView; field: string })[] {
  return bookings.flatMap((booking, at) => {
    const product = departure?.trip.products.find(({ id }) => id === booking.productId);
    return product ? { ...booking, product, field: `${fields.lines}[${at}]` } : [];
  });
}

export function outingOf({ departure, order }: TripPlan): Outing {
  return { departure, duration: order.duration ?? undefined };
}

export function rateCriteriaIn({ departure, today, order }: TripPlan): RateCriteria {
  return rateCriteriaOf(departure, today, order.currency, order.duration ?? undefined);
}

/** The places and seats that it needs. */
export function holdingsOf(plan: OrderPlan): Holdings {
  const { departure, order } = plan;
  if (!departure || !order.startsAt || !order.endsAt || isVoid(order)) return NOTHING_HELD;
  const span = { startsAt: order.startsAt, endsAt: order.endsAt };
  const lines = productLinesOf(plan);
  const places = placeTakers(travellersIn(plan)).length;
  return {
    claims: claimsOf(departure, span, { places, lines }),
    seats: seatClaimsOf(departure, span, lines),
  };
}

/** What an order keeps of when and where it goes. */
export function scheduleColumns(departure: DepartureView, duration?: number): Partial<Order> {
  const { timeZone, meetingPoint } = departure.trip;
  const span = spanOf(departure, duration);
  return {
    ...span,
    departureId: departure.id,
    timeZone,
    meetingPoint,
    startingOn: dayOf(departure.localStartsAt),
    endingOn: lastDayOf(span, timeZone),
    duration: duration ?? null,
  };
}

export function tripColumns(trip: TripView): Partial<Order> {
  const { id, name, brand } = trip;
  return { tripId: id, tripName: name, brand, needsPickup: requiresPickup(trip) };
}
