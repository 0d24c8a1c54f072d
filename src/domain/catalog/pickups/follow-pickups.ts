// Orders that have not left follow their pick-up's name, address and time. Its price stays.

import { isDeepStrictEqual } from 'node:util';
import type { Order, PickupPlace } from '../../../platform/database/client.ts';
import { toJson } from '../../../platform/json.ts';
import { byId, unique } from '../../../platform/lists.ts';
import type { Context } from '../../context/context.ts';
import { emitRows, eventRow, silence } from '../../events/emit.ts';
import { ANNOUNCED } from '../follow-trip.ts';
import type { TripView } from '../trip-view.ts';
import { requireTrip } from '../trip-view.ts';
import { lacksPickup, pickupAt, pickupOf, requiresPickup } from './stops.ts';

type Follower = Pick<Order, 'id' | 'status' | 'startsAt' | 'pickup' | 'needsPickup'> & {
  tripId: string;
};

/** The trips whose pick-ups may have changed, and the place that was edited, if one was. */
interface PickupEdit {
  tripIds: string[];
  place?: PickupPlace;
}

/** An order keeps a place that its trip has given up, at the time that it had. */
function pickupAfter(order: Follower, trip: TripView, { place }: PickupEdit): Order['pickup'] {
  const own = pickupOf(order);
  const stop = trip.stops.find(({ id }) => id === own?.id);
  if (stop) return pickupAt(stop);
  return own && own.id === place?.id
    ? pickupAt({ ...place, minutesBefore: own.minutesBefore })
    : order.pickup;
}

/** While sales are paused. */
export async function followPickups(tx: Context, edit: PickupEdit, notify: boolean): Promise<void> {
  const orders = await tx.db.$queryRaw<Follower[]>`
    SELECT id, status, "tripId", "startsAt", pickup, "needsPickup" FROM "Order"
    WHERE "workspaceId" = ${tx.workspace.id}::uuid AND "startsAt" > ${tx.clock.now()}
      AND ("tripId" = ANY(${edit.tripIds}::uuid[]) OR pickup->>'id' = ${edit.place?.id ?? ''})
      AND (expired OR status NOT IN ('CANCELLED', 'REJECTED'))
    ORDER BY id FOR NO KEY UPDATE`;
  const tripIds = unique(orders.map(({ tripId }) => tripId));
  const trips = byId(await Promise.all(tripIds.map((it) => requireTrip(tx, it))));
  const updates = orders.flatMap((order) => {
    const trip = trips.get(order.tripId) as TripView;
    const next = {
      ...order,
      pickup: pickupAfter(order, trip, edit),
      needsPickup: requiresPickup(trip),
    };
    const isNews =
      !isDeepStrictEqual(next.pickup, order.pickup) || lacksPickup(next) !== lacksPickup(order);
    return isDeepStrictEqual(next, order) ? [] : { ...next, isNews };
  });
  if (updates.length === 0) return;
  await tx.db.$executeRaw`
    UPDATE "Order" o SET pickup = u.pickup, "needsPickup" = u."needsPickup"
    FROM jsonb_to_recordset(${toJson(updates)}::jsonb) AS u(id uuid, pickup jsonb, "needsPickup" boolean)
    WHERE o.id = u.id`;
  const events = updates
    .filter(({ isNews, status }) => isNews && ANNOUNCED.includes(status))
    .map(({ id: orderId }) =>
      eventRow(tx, 'ORDER_UPDATED', {
        orderId,
        change: 'trip.updated',
        fields: ['pickup'],
        concernsGuest: true,
        ...silence(notify),
      }),
    );
  await emitRows(tx, events);
}
