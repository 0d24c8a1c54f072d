// What a batch of events means to resellers. It only points at what they should read again.
import { departureById } from '../../domain/catalog/find-departures.ts';
import { lastDayOf, spanOf } from '../../domain/catalog/schedule.ts';
import { type TripView, tripById } from '../../domain/catalog/trip-view.ts';
import { batched } from '../../domain/context/batched.ts';
import type { Context } from '../../domain/context/context.ts';
import type { ClaimedEvent } from '../../domain/events/emit.ts';
import { optionsOf, reservableTrips } from '../../domain/octo/offering.ts';
import { reservedOf } from '../../domain/octo/reservation.ts';
import type { Days } from '../../domain/octo/slots.ts';
import { orderById } from '../../domain/orders/find-orders.ts';
import { isReservation } from '../../domain/orders/status.ts';
import { addDays, dayIn, dayOf } from '../../platform/calendar.ts';
import { isId } from '../../platform/crypto.ts';
import type { Order } from '../../platform/database/client.ts';
import { unique } from '../../platform/lists.ts';
import { type Cause, causeOf } from '../subject.ts';
import { NOTIFICATION_EVENTS, type NotificationType } from './notification-types.ts';

export interface News {
  type: NotificationType;
  cause: Cause;
  data: Record<string, string>;
  /** The booking that it is about, or else the trip. */
  order?: Order;
  trip?: TripView;
  /** Where it concerns one partner alone. */
  partnerId?: string;
}

type Item = Omit<News, 'type' | 'cause'>;

/** Records that OCTO does not show. */
const UNSEEN = /^(promoCode|supplier|brand)\.|^partner\.created/;
const CHANGES_OF_PLACES = /^(participant\.(added|removed|retyped)|booking\.)/;

function slotsOf(trip: TripView, { from, to }: Days): Item[] {
  return optionsOf(trip).map(({ variant }) => ({
    trip,
    data: { productId: trip.id, optionId: variant.id, localDateStart: from, localDateEnd: to },
  }));
}

function comingYearOf({ clock }: Context, trip: TripView): Item[] {
  const today = dayIn(trip.timeZone, clock.now());
  return slotsOf(trip, { from: today, to: addDays(today, 365) });
}

const allTrips = batched(async (ctx, calls: string[]) => {
  const trips = await reservableTrips(ctx);
  return calls.map(() => trips);
});

const poolsOf = ({ products }: TripView): string[] => products.flatMap((it) => it.poolId ?? []);
const longestOf = ({ length, durations }: TripView): number => Math.max(length, ...durations);

/** Its own day and, on the trips that share a pool with it, the days that can overlap it. */
async function slotsAround(ctx: Context, departureId: unknown): Promise<Item[]> {
  const departure = await departureById(ctx, String(departureId));
  if (!departure) return [];
  const { trip } = departure;
  const day = dayOf(departure.localStartsAt);
  const pools = poolsOf(trip);
  if (pools.length === 0) return slotsOf(trip, { from: day, to: day });
  const to = lastDayOf(spanOf(departure, longestOf(trip)), trip.timeZone);
  return (await allTrips(ctx, ''))
    .filter((it) => poolsOf(it).some((poolId) => pools.includes(poolId)))
    .flatMap((it) => slotsOf(it, { from: addDays(day, 1 - longestOf(it)), to }));
}

const tripIdOfRecord = batched(async ({ db }, ids: string[]) => {
  const rows = await db.$queryRaw<{ id: string; tripId: string | null }[]>`
    SELECT * FROM (
      SELECT id, id AS "tripId" FROM "Trip"
      UNION ALL SELECT id, "tripId" FROM "Departure"
      UNION ALL SELECT id, "tripId" FROM "ProductGroup"
      UNION ALL SELECT id, "tripId" FROM "Product"
      UNION ALL SELECT v.id, "tripId" FROM "Variant" v JOIN "Product" p ON p.id = v."productId"
    ) record WHERE id = ANY(${ids.filter(isId)}::uuid[])`;
  return ids.map((id) => rows.find((it) => it.id === id));
});

/** The trip that an edited record is part of. Any other record may bear on all of them. */
async function editedTrips(ctx: Context, { data }: Cause): Promise<TripView[]> {
  if (UNSEEN.test(String(data.what))) return [];
  const record = await tripIdOfRecord(ctx, String(data.id ?? data.departureId));
  if (!record) return allTrips(ctx, '');
  const trip = record.tripId && (await tripById(ctx, record.tripId));
  // Of a trip that is not public, resellers hear only that it has been taken from them.
  return trip && (trip.visibility === 'PUBLIC' || data.what === 'trip.withdrawn') ? [trip] : [];
}

function movesPlaces({ name, data, standing }: Cause): boolean {
  if (standing?.status === 'DRAFT') return false;
  if (name === 'ORDER_CONFIRMED') return data.from !== 'PENDING';
  if (name !== 'ORDER_UPDATED') return true;
  return 'fromDepartureId' in data || CHANGES_OF_PLACES.test(String(data.change));
}

const isOfDeparture = ({ data }: Cause): boolean => data.what === 'departure.updated';

const FINDERS: Record<
  NotificationType,
  (ctx: Context, cause: Cause, order: Order | null) => Promise<Item[]>
> = {
  async BOOKING_UPDATE(_ctx, _cause, order) {
    if (!order || !isReservation(order)) return [];
    return [{ order, data: { uuid: reservedOf(order).reservation.uuid } }];
  },
  async AVAILABILITY_UPDATE(ctx, cause, order) {
    if (isOfDeparture(cause)) return slotsAround(ctx, cause.data.id);
    if (!order) return (await editedTrips(ctx, cause)).flatMap((it) => comingYearOf(ctx, it));
    if (order.sandbox || !movesPlaces(cause)) return [];
    const ids = unique([order.departureId, cause.data.fromDepartureId]).filter(Boolean);
    return (await Promise.all(ids.map((it) => slotsAround(ctx, it)))).flat();
  },
  async PRODUCT_UPDATE(ctx, cause) {
    const trips = isOfDeparture(cause) ? [] : await editedTrips(ctx, cause);
    return trips.map((trip) => ({ trip, data: { productId: trip.id } }));
  },
};

/** Of these types. What several of the events say alike is told once. */
export async function newsIn(
  ctx: Context,
  events: readonly ClaimedEvent[],
  types: readonly NotificationType[],
): Promise<News[]> {
  const found = types.flatMap((type) =>
    events
      .filter(({ name }) => NOTIFICATION_EVENTS[type].some((it) => it === name))
      .map(causeOf)
      .map(async (cause) => {
        const order = cause.orderId ? await orderById(ctx, cause.orderId) : null;
        const { what, id } = cause.data;
        const partnerId = what === 'partner.updated' ? String(id) : undefined;
        const items = await FINDERS[type](ctx, cause, order);
        return items.map((item): News => ({ ...item, type, cause, partnerId }));
      }),
  );
  const keyOf = ({ type, data, order, partnerId }: News): string =>
    JSON.stringify([type, data, order?.id, partnerId]);
  return [...new Map((await Promise.all(found)).flat().map((it) => [keyOf(it), it])).values()];
}
