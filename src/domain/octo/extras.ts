// An extra is a variant of an optional product: one for each guest, or one for the whole party.
import { z } from 'zod';
import type { Booking } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { line, list } from '../../platform/input.ts';
import { indexOfRepeat } from '../../platform/lists.ts';
import { isMainProduct, type TripView } from '../catalog/trip-view.ts';
import { type Listing, listingsOf } from '../partners/catalog.ts';

export const extraItems = list(z.object({ extraId: line() }), 50).refine(
  (all) => indexOfRepeat(all, (it) => it.extraId) < 0,
  'has one extra twice, but each can be had only once.',
);

export type ExtraItem = z.output<typeof extraItems>[number];

/** Those on sale. */
export function extrasOf(trip: TripView): Listing[] {
  return listingsOf(trip).filter(({ product }) => !isMainProduct(trip, product));
}

/** Also those that are archived, which a booking may still have. */
export function allExtrasOf(trip: TripView): Listing[] {
  return trip.products
    .filter((product) => !isMainProduct(trip, product))
    .flatMap((product) => product.variants.map((variant) => ({ trip, product, variant })));
}

/** Whether it is priced by the person alone. Only such an extra belongs to a unit. */
export function isPerPerson({ variant }: Listing): boolean {
  return variant.rates.every(({ basis }) => basis === 'PER_PERSON');
}

export function extraNamed(
  trip: TripView,
  extraId: string,
  owner: 'unit' | 'option',
  field: string,
): Listing {
  const extra = extrasOf(trip).find(({ variant }) => variant.id === extraId);
  if (extra && isPerPerson(extra) === (owner === 'unit')) return extra;
  throw invalid(field, `"${extraId}" is not one of this ${owner}'s extras.`);
}

/** The line of a booking's option. */
export function mainLineOf({ bookings }: { bookings: Booking[] }): Booking | undefined {
  return bookings.find(({ isExtra }) => !isExtra) ?? bookings[0];
}
