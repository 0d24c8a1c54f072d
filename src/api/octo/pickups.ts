// The capability octo/pickups, in its form with `pickupPoints`.

import type { Pickup } from '../../domain/catalog/pickups/stops.ts';
import {
  pickupOf,
  requiresPickup,
  stopsOnOffer,
  timeOfPickup,
} from '../../domain/catalog/pickups/stops.ts';
import type { TripView } from '../../domain/catalog/trip-view.ts';
import type { GuestContact } from '../../domain/octo/guests.ts';
import type { OrderSnapshot } from '../../domain/orders/order-snapshot.ts';
import { withOffset } from './local-time.ts';

const UNKNOWN = {
  latitude: null,
  longitude: null,
  googlePlaceId: null,
  street: null,
  postalCode: null,
  locality: null,
  region: null,
  state: null,
  country: null,
};

/** With a start, it has its time. */
function pointOf(pickup: Pickup, timeZone: string, startsAt?: Date | null): object {
  const { id, name, address, description } = pickup;
  const localDateTime = startsAt ? withOffset(timeOfPickup(pickup, startsAt), timeZone) : undefined;
  return { id, name, directions: description, address, ...UNKNOWN, localDateTime };
}

/** Of an option or, with its start, of an availability. */
export function pickupsOf(trip: TripView, startsAt?: Date): object {
  const stops = stopsOnOffer(trip);
  return {
    pickupAvailable: stops.length > 0,
    pickupRequired: requiresPickup(trip),
    pickupPoints: stops.map((stop) => pointOf(stop, trip.timeZone, startsAt)),
  };
}

export function bookedPickupOf(order: OrderSnapshot, contact: GuestContact): object {
  const pickup = pickupOf(order);
  return {
    pickupRequested: pickup !== undefined || order.needsPickup,
    pickupPointId: pickup?.id ?? null,
    pickupPoint: pickup ? pointOf(pickup, order.timeZone, order.startsAt) : null,
    pickupHotel: null,
    pickupHotelRoom: contact.pickupHotelRoom ?? null,
    pickupNotes: contact.pickupNotes ?? null,
  };
}
