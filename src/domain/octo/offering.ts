// What a reseller may reserve: a variant that can be bought by itself, for a whole party.

import type { Partner, PaxType, Rate } from '../../platform/database/client.ts';
import { notFound } from '../../platform/errors.ts';
import { id } from '../../platform/input.ts';
import { type DepartureView, departureById } from '../catalog/find-departures.ts';
import { membersOfRate, namesParty } from '../catalog/named-party.ts';
import {
  active,
  mainProductsOf,
  paxTypesOf,
  requireTrip,
  type TripView,
  tripById,
} from '../catalog/trip-view.ts';
import { isOnOffer, ON_OFFER } from '../catalog/visibility.ts';
import type { Context } from '../context/context.ts';
import { type Listing, listingsOf, maySell } from '../partners/catalog.ts';
import { actingPartner, allowedTripsOf } from '../partners/partners.ts';
import { netPricesOf, type PriceList } from '../pricing/price-lists.ts';

/** Undefined for an ordinary key. */
export async function resellerOf(ctx: Context): Promise<Partner | undefined> {
  return ctx.actor.partnerId ? actingPartner(ctx) : undefined;
}

export async function ownPricesOf(ctx: Context): Promise<PriceList | undefined> {
  const partner = await resellerOf(ctx);
  return partner && netPricesOf(partner);
}

/** None where a traveller needs more than one product. */
export function optionsOf(trip: TripView): Listing[] {
  if (active(trip.groups).reduce((needed, it) => needed + it.minChoices, 0) > 1) return [];
  const main = mainProductsOf(trip);
  return listingsOf(trip).filter(({ product }) => main.includes(product));
}

export async function reservableTrips(ctx: Context): Promise<TripView[]> {
  const partner = await resellerOf(ctx);
  const found = await ctx.db.trip.findMany({
    where: {
      workspaceId: ctx.workspace.id,
      ...ON_OFFER,
      id: { in: partner && allowedTripsOf(partner) },
    },
    select: { id: true },
    orderBy: { id: 'asc' },
  });
  const trips = await Promise.all(found.map((it) => requireTrip(ctx, it.id)));
  return trips.filter((trip) => optionsOf(trip).length > 0);
}

/** The error also tells which id it was. */
export function unknownId(field: string, what: string, given: string): Error {
  const error = notFound(field, what);
  error.details.given = given;
  return error;
}

export async function requireReservableTrip(ctx: Context, productId: string): Promise<TripView> {
  const tripId = id.safeParse(productId).data;
  const trip = tripId && (await tripById(ctx, tripId));
  const partner = await resellerOf(ctx);
  if (trip && (partner ? maySell(partner, trip) : isOnOffer(trip)) && optionsOf(trip).length > 0)
    return trip;
  throw unknownId('productId', 'product', productId);
}

export async function requireOption(
  ctx: Context,
  { productId, optionId }: { productId: string; optionId: string },
): Promise<Listing> {
  const options = optionsOf(await requireReservableTrip(ctx, productId));
  const option = options.find(({ variant }) => variant.id === optionId);
  if (!option) throw unknownId('optionId', 'option of this product', optionId);
  return option;
}

export async function requireSlot(
  ctx: Context,
  { trip }: Listing,
  availabilityId: string,
): Promise<DepartureView> {
  const departureId = id.safeParse(availabilityId).data;
  const departure = departureId && (await departureById(ctx, departureId));
  if (departure && departure.tripId === trip.id) return departure;
  throw unknownId('availabilityId', 'availability of this product', availabilityId);
}

/** The pax types that the variant has a price for, and those that travel on a lap. */
export async function unitsOf(ctx: Context, { variant }: Listing): Promise<PaxType[]> {
  const fares = variant.rates.filter(({ basis }) => basis !== 'PER_BOOKING');
  const covers = (rate: Rate, code: string): boolean =>
    namesParty(rate)
      ? membersOfRate(rate).some(({ paxType }) => paxType === code)
      : (rate.paxType ?? code) === code;
  return active(await paxTypesOf(ctx)).filter(
    ({ code, takesPlace }) =>
      !takesPlace || fares.length === 0 || fares.some((it) => covers(it, code)),
  );
}

export function unitNamed(units: readonly PaxType[], unitId: string): PaxType {
  const unit = units.find(({ code }) => code === unitId);
  if (!unit) throw unknownId('unitId', 'unit of this option', unitId);
  return unit;
}
