// The catalogue as one partner sees it. Its "product" is a trip.
import { z } from 'zod';
import type { City, Partner } from '../../platform/database/client.ts';
import { notFound } from '../../platform/errors.ts';
import { id, integer, line, parse } from '../../platform/input.ts';
import {
  active,
  type ProductView,
  productsOnSale,
  requireTrip,
  type TripView,
  tripById,
  type VariantView,
} from '../catalog/trip-view.ts';
import { isOnOffer, ON_OFFER } from '../catalog/visibility.ts';
import type { Context } from '../context/context.ts';
import { actingPartner, allowedTripsOf } from './partners.ts';

export interface Listing {
  trip: TripView;
  product: ProductView;
  variant: VariantView;
}

export const slice = {
  offset: integer(0).default(0).describe('How many to skip.'),
  limit: integer(1, 100).default(20).describe('Default 20, and 100 at most.'),
};

export interface Slice<T> {
  items: T[];
  total: number;
  nextOffset: number | null;
}

export function sliceOf<T>(items: T[], total: number, offset: number): Slice<T> {
  return { items, total, nextOffset: offset + items.length < total ? offset + items.length : null };
}

export function maySell(partner: Partner, trip: TripView): boolean {
  return isOnOffer(trip) && (allowedTripsOf(partner)?.includes(trip.id) ?? true);
}

/** Those in which the partner has something to sell. */
export async function partnerCities(ctx: Context): Promise<City[]> {
  const trips = {
    some: { ...ON_OFFER, id: { in: allowedTripsOf(await actingPartner(ctx)) } },
  };
  return ctx.db.city.findMany({
    where: { workspaceId: ctx.workspace.id, archivedAt: null, trips },
    orderBy: { code: 'asc' },
  });
}

export const productQuery = z
  .object({
    cityCode: line().toUpperCase().optional().describe('In this city.'),
    collectionId: id.optional().describe('In this collection.'),
    categoryId: id.optional().describe('In this category.'),
    ...slice,
  })
  .meta({ title: 'PartnerProductFilter' });

export async function partnerProducts(
  ctx: Context,
  query: z.input<typeof productQuery>,
): Promise<Slice<TripView>> {
  const { cityCode, collectionId, categoryId, offset, limit } = parse(
    productQuery,
    query,
    'filter',
  );
  const where = {
    workspaceId: ctx.workspace.id,
    ...ON_OFFER,
    id: { in: allowedTripsOf(await actingPartner(ctx)) },
    city: cityCode ? { code: cityCode } : undefined,
    AND: [collectionId, categoryId].flatMap((tagId) =>
      tagId ? { tags: { some: { tagId } } } : [],
    ),
  };
  const found = await ctx.db.trip.findMany({
    where,
    select: { id: true },
    orderBy: { id: 'asc' },
    skip: offset,
    take: limit,
  });
  return sliceOf(
    await Promise.all(found.map((it) => requireTrip(ctx, it.id))),
    await ctx.db.trip.count({ where }),
    offset,
  );
}

export async function partnerProduct(ctx: Context, tripId: string): Promise<TripView | null> {
  const partner = await actingPartner(ctx);
  const trip = await tripById(ctx, parse(id, tripId, 'id'));
  return trip && maySell(partner, trip) ? trip : null;
}

export function listingsOf(trip: TripView): Listing[] {
  return productsOnSale(trip).flatMap((product) =>
    active(product.variants).map((variant) => ({ trip, product, variant })),
  );
}

/** One that the partner may not sell does not exist for it. */
export async function requireListing(
  ctx: Context,
  partner: Partner,
  variantId: string,
  field = 'variantId',
): Promise<Listing> {
  const product = await ctx.db.product.findFirst({
    where: { workspaceId: ctx.workspace.id, variants: { some: { id: variantId } } },
    select: { tripId: true },
  });
  const trip = product?.tripId ? await tripById(ctx, product.tripId) : null;
  const listing =
    trip &&
    maySell(partner, trip) &&
    listingsOf(trip).find(({ variant }) => variant.id === variantId);
  if (!listing) throw notFound(field, 'variant');
  return listing;
}
