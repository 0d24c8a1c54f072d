// The parties that a trip takes.
import { isAdult, isChild } from '../catalog/pax-types.ts';
import type { TripView } from '../catalog/trip-view.ts';
import type { Traveller } from './party.ts';
import { placeTakers } from './party.ts';

/** How many the party has too many or, below zero, too few. */
export function misfitOf(
  { minPartySize, maxPartySize }: TripView,
  party: readonly Traveller[],
): number {
  const size = placeTakers(party).length;
  return size - Math.max(minPartySize ?? 0, Math.min(size, maxPartySize ?? size));
}

/** Those who need an adult on this trip, and have none. */
export function childrenAlone(
  { childrenNeedAdult }: TripView,
  party: readonly Traveller[],
): Traveller[] {
  if (!childrenNeedAdult || party.some(({ type }) => isAdult(type))) return [];
  return party.filter(({ type }) => isChild(type));
}
