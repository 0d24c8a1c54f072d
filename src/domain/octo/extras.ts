// An extra is a variant of an optional product: one for each guest, or for the whole party.

import { z } from 'zod';
import type { Booking } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { line, list } from '../../platform/input.ts';
import { indexOfRepeat } from '../../platform/lists.ts';
import { MAX_QUANTITY } from '../catalog/products.ts';
import { isByPiece, isMainProduct, type TripView } from '../catalog/trip-view.ts';
import { type Listing, listingsOf } from '../partners/catalog.ts';
import { listedRates } from './fares.ts';

/** One that is sold by the piece stands here once for each. */
export const extraItems = list(z.object({ extraId: line() }), MAX_QUANTITY);

export const unitExtraItems = extraItems.refine(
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
export function isPerPerson({ trip, product, variant }: Listing): boolean {
  if (isByPiece(trip, product)) return false;
  return listedRates(variant.rates).every(({ basis }) => basis === 'PER_PERSON');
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
