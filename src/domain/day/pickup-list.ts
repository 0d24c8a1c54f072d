// The driver's list: who is fetched where, in the order of the round.

import { groupBy } from '../../platform/lists.ts';
import type { Pickup } from '../catalog/pickups/stops.ts';
import { stopsOnOffer } from '../catalog/pickups/stops.ts';
import type { TripView } from '../catalog/trip-view.ts';
import type { ManifestParty } from './manifest.ts';

export interface ManifestStop {
  pickup: Pickup & { at: Date };
  travellers: number;
  parties: ManifestParty[];
}

export interface PickupList {
  /** The earliest first. */
  stops: ManifestStop[];
  /** Those who have chosen no place. Empty on a departure that has no pick-ups. */
  withoutPickup: ManifestParty[];
}

export function pickupListOf(trip: TripView, all: ManifestParty[]): PickupList {
  const fetched = groupBy(all, ({ pickup }) => pickup && `${pickup.id} ${pickup.minutesBefore}`);
  const stops = [...fetched.values()].flatMap((parties) => {
    const pickup = parties[0]?.pickup;
    return pickup ? { pickup, parties, travellers: parties.flatMap((it) => it.guests).length } : [];
  });
  // Places that share a time keep the order in which the trip lists them.
  const rank = ({ pickup }: ManifestStop): number =>
    trip.stops.findIndex(({ id }) => id === pickup.id);
  stops.sort((a, b) => Number(a.pickup.at) - Number(b.pickup.at) || rank(a) - rank(b));
  const hasPickups = stops.length > 0 || stopsOnOffer(trip).length > 0;
  return { stops, withoutPickup: hasPickups ? all.filter(({ pickup }) => !pickup) : [] };
}
