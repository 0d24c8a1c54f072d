// A pickup point is one of the trip's pick-up places.

import { z } from 'zod';
import { invalid } from '../../platform/errors.ts';
import { blankable, line } from '../../platform/input.ts';
import { requiresPickup, stopsOnOffer } from '../catalog/pickups/stops.ts';
import type { TripView } from '../catalog/trip-view.ts';
import type { GuestContact } from './guests.ts';
import { pickupRemarks } from './guests.ts';

export const pickupInput = pickupRemarks.extend({
  pickupRequested: z.boolean().optional(),
  pickupPointId: blankable(line()),
  pickupHotel: blankable(line()),
});

type PickupWish = z.output<typeof pickupInput>;

export function contactWithRemarks({
  contact,
  pickupHotelRoom,
  pickupNotes,
}: PickupWish & { contact?: GuestContact }): GuestContact {
  return { ...contact, pickupHotelRoom, pickupNotes };
}

/** The id of the place that a booking has after this request. `present` is the one that it has now. */
export function placeAskedFor(
  trip: TripView,
  wish: PickupWish,
  present?: string,
): string | undefined {
  const { pickupRequested, pickupPointId, pickupHotel } = wish;
  if (pickupRequested === false) return undefined;
  if (pickupPointId) {
    const placeId = pickupPointId.toLowerCase();
    if (placeId === present || stopsOnOffer(trip).some(({ id }) => id === placeId)) return placeId;
    throw invalid('pickupPointId', "is not one of this option's pickupPoints.");
  }
  if (pickupHotel) {
    const named = stopsOnOffer(trip).find(
      ({ name }) => name.toLowerCase() === pickupHotel.toLowerCase(),
    );
    if (named) return named.id;
    throw invalid('pickupHotel', "is not the name of one of this option's pickupPoints.");
  }
  if (pickupRequested && !present && !requiresPickup(trip))
    throw invalid(
      'pickupPointId',
      "is required with pickupRequested: one of this option's pickupPoints.",
    );
  return present;
}
