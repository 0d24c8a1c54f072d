// Orders follow their trip in what guests need on the day: where to meet, and when it ends.

import type { Order, OrderStatus, Trip } from '../../platform/database/client.ts';
import { toJson } from '../../platform/json.ts';
import { unique } from '../../platform/lists.ts';
import type { Context } from '../context/context.ts';
import { emitRows, eventRow, silence } from '../events/emit.ts';
import { orBelowSold } from './edit-catalog.ts';
import { type DepartureView, requireDeparture } from './find-departures.ts';
import { isFetched } from './pickups/stops.ts';
import { lastDayOf, spanOf } from './schedule.ts';

export type TripDetails = Pick<Trip, 'meetingPoint' | 'length' | 'lengthInMinutes'>;

export interface TripChange {
  tripId: string;
  before: TripDetails;
  after: TripDetails;
}

type Follower = Pick<
  Order,
  'id' | 'status' | 'meetingPoint' | 'duration' | 'timeZone' | 'pickup' | 'needsPickup'
> & {
  departureId: string;
  startsAt: Date;
  endsAt: Date;
  endingOn: string;
};

/** A draft or an expired order changes too, but with no event. */
export const ANNOUNCED: readonly OrderStatus[] = ['PENDING', 'CONFIRMED', 'COMPLETED', 'LOCKED'];

export function detailsOf({ meetingPoint, length, lengthInMinutes }: TripDetails): TripDetails {
  return { meetingPoint, length, lengthInMinutes };
}

const changesPlace = ({ before, after }: TripChange): boolean =>
  before.meetingPoint !== after.meetingPoint;

const changesLength = ({ before, after }: TripChange): boolean =>
  before.length !== after.length || before.lengthInMinutes !== after.lengthInMinutes;

export const affectsOrders = (change: TripChange): boolean =>
  changesPlace(change) || changesLength(change);

/** The field at fault, should there be no room for the new length. */
export function lengthFieldOf({ before, after }: TripChange): 'length' | 'lengthInMinutes' {
  const isByDays = after.length > before.length || after.lengthInMinutes === before.lengthInMinutes;
  return isByDays ? 'length' : 'lengthInMinutes';
}

/** An expired order is among them, since money that comes late brings it back. */
function lockFollowers({ db, clock }: Context, tripId: string): Promise<Follower[]> {
  return db.$queryRaw<Follower[]>`
    SELECT o.id, o.status, o."meetingPoint", o.duration, o."timeZone", o."departureId",
      o."startsAt", o."endsAt", o."endingOn", o.pickup, o."needsPickup"
    FROM "Departure" d JOIN "Order" o ON o."departureId" = d.id
    WHERE d."tripId" = ${tripId}::uuid AND o."endsAt" > ${clock.now()}
      AND (o.expired OR o.status NOT IN ('CANCELLED', 'REJECTED'))
    ORDER BY o.id FOR NO KEY UPDATE OF o`;
}

async function departuresById(
  tx: Context,
  orders: Follower[],
): Promise<Map<string, DepartureView>> {
  const ids = unique(orders.map(({ departureId }) => departureId));
  return new Map(
    await Promise.all(ids.map(async (id) => [id, await requireDeparture(tx, id)] as const)),
  );
}

/** From the order's own start and zone: a draft keeps those when its trip's zone changes. */
function endOf(
  { startsAt, timeZone, duration }: Follower,
  departure: DepartureView,
  details: TripDetails,
): Pick<Follower, 'endsAt' | 'endingOn'> {
  const trip = { ...departure.trip, ...detailsOf(details), timeZone };
  const span = spanOf({ ...departure, startsAt, trip }, duration ?? undefined);
  return { endsAt: span.endsAt, endingOn: lastDayOf(span, timeZone) };
}

/** A day trip's length that is only filled in, or taken away, changes nobody's plans. */
function isEndNews({ duration }: Follower, { before, after }: TripChange): boolean {
  const sides = [before, after];
  return (
    sides.some(({ length }) => (duration ?? length) > 1) ||
    sides.every(({ lengthInMinutes }) => lengthInMinutes !== null)
  );
}

/**
 * Brings the orders that have not ended into line with their trip, while sales are paused. It
 * refuses with BELOW_SOLD where a pool or a seat is not free for the new length.
 */
export async function followTrip(tx: Context, change: TripChange, notify: boolean): Promise<void> {
  if (!affectsOrders(change)) return;
  const { tripId, after } = change;
  const now = tx.clock.now();
  const orders = await lockFollowers(tx, tripId);
  const departures = await departuresById(tx, changesLength(change) ? orders : []);
  const updates = orders.flatMap((order) => {
    const departure = departures.get(order.departureId);
    const { endsAt, endingOn } = departure ? endOf(order, departure, after) : order;
    const { meetingPoint } = changesPlace(change) ? after : order;
    const fields = [
      ...(meetingPoint === order.meetingPoint ? [] : ['meetingPoint']),
      ...(endsAt.getTime() === order.endsAt.getTime() ? [] : ['endsAt']),
    ];
    const row = { id: order.id, meetingPoint, endsAt, endingOn };
    return fields.length > 0 ? { order, fields, row } : [];
  });
  if (updates.length === 0) return;

  await tx.db.$executeRaw`
    UPDATE "Order" o
    SET "meetingPoint" = u."meetingPoint", "endsAt" = u."endsAt", "endingOn" = u."endingOn"
    FROM jsonb_to_recordset(${toJson(updates.map(({ row }) => row))}::jsonb)
      AS u(id uuid, "meetingPoint" text, "endsAt" timestamptz, "endingOn" text)
    WHERE o.id = u.id`;
  if (updates.some(({ fields }) => fields.includes('endsAt'))) {
    const recount = tx.db.$executeRaw`
      SELECT recount_shared_places(${tripId}::uuid, ${now}::timestamptz)`;
    await recount.catch(orBelowSold(lengthFieldOf(change)));
  }

  const events = updates
    .filter(({ order }) => ANNOUNCED.includes(order.status))
    .map(({ order, fields }) => {
      const isNews =
        (fields.includes('meetingPoint') && !isFetched(order)) || isEndNews(order, change);
      return eventRow(tx, 'ORDER_UPDATED', {
        orderId: order.id,
        change: 'trip.updated',
        fields,
        concernsGuest: isNews && order.startsAt > now,
        ...silence(notify),
      });
    });
  await emitRows(tx, events);
}
