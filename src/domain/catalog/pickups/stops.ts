// A stop is a pick-up place as one trip has it, at that trip's time.

import { z } from 'zod';
import { after, MINUTE } from '../../../platform/clock.ts';
import {
  type Order,
  type PickupPlace,
  PickupRequirement,
  type Rate,
  type TaxRate,
  type Trip,
} from '../../../platform/database/client.ts';
import { notFound } from '../../../platform/errors.ts';
import { convert, id, integer, list } from '../../../platform/input.ts';
import { byId, indexOfRepeat, unique } from '../../../platform/lists.ts';
import type { Context } from '../../context/context.ts';

export const pickupMinutes = integer(0, 1440);

export const tripPickups = list(
  z
    .object({
      pickupPlaceId: id.describe('The place.'),
      minutesBefore: pickupMinutes
        .optional()
        .describe("Its time on this trip. Default: the place's own."),
    })
    .meta({ title: 'TripPickupInput' }),
  500,
).refine((all) => indexOfRepeat(all, (it) => it.pickupPlaceId) < 0, 'has one place twice.');

export type TripPickup = z.output<typeof tripPickups>[number];

export const pickupRequirement = z.enum(PickupRequirement).meta({
  title: 'PickupRequirement',
  description:
    'OPTIONAL: guests may come to the meeting point. BY_CUTOFF: all are fetched, and may say ' +
    'where until the cut-off. AT_BOOKING: they must say it as they book.',
});

export type Stop = Omit<PickupPlace, 'rates'> & {
  rates: Rate[];
  taxRate: TaxRate | null;
  /** Set where the trip has its own time. */
  ownMinutesBefore?: number;
};

export interface WithStops extends Trip {
  /** The earliest first, and archived ones too. */
  stops: Stop[];
}

/** What an order keeps of its stop. The time counts back from its start, and so follows a move. */
export type Pickup = Pick<Stop, 'id' | 'name' | 'address' | 'description' | 'minutesBefore'>;

export function pickupAt({ id, name, address, description, minutesBefore }: Pickup): Pickup {
  return { id, name, address, description, minutesBefore };
}

export function ratesOfPlace({ rates }: PickupPlace): Rate[] {
  type Amounts = { price: string; netPrice: string | null; minPrice: string | null };
  return (rates as unknown as (Omit<Rate, keyof Amounts> & Amounts)[]).map((rate) => ({
    ...rate,
    price: BigInt(rate.price),
    netPrice: convert(rate.netPrice, BigInt),
    minPrice: convert(rate.minPrice, BigInt),
  }));
}

/** It reads nothing for trips that have no pick-ups. */
export async function withStops<T extends Trip>(
  { db }: Context,
  trips: T[],
): Promise<(T & WithStops)[]> {
  const linksOf = (trip: Trip): TripPickup[] => trip.pickups as TripPickup[];
  const ids = unique(trips.flatMap(linksOf).map((it) => it.pickupPlaceId));
  const query = { where: { id: { in: ids } }, include: { taxRate: true } };
  const places = byId(ids.length > 0 ? await db.pickupPlace.findMany(query) : []);
  return trips.map((trip) => {
    const stops = linksOf(trip).flatMap(({ pickupPlaceId, minutesBefore: own }): Stop[] => {
      const place = places.get(pickupPlaceId);
      if (!place) return [];
      const minutesBefore = own ?? place.minutesBefore;
      return [{ ...place, rates: ratesOfPlace(place), minutesBefore, ownMinutesBefore: own }];
    });
    return { ...trip, stops: stops.sort((a, b) => b.minutesBefore - a.minutesBefore) };
  });
}

export function stopsOnOffer({ stops }: WithStops): Stop[] {
  return stops.filter(({ archivedAt }) => !archivedAt);
}

export function stopNamed(trip: WithStops, placeId: string, field: string): Stop {
  const stop = stopsOnOffer(trip).find((it) => it.id === placeId);
  if (!stop) throw notFound(field, 'pick-up place on this trip');
  return stop;
}

/** With no place to choose, none can be required. */
export function requiresPickup(trip: WithStops): boolean {
  return trip.pickupRequirement !== 'OPTIONAL' && stopsOnOffer(trip).length > 0;
}

/** Until when a buyer may choose or change a pick-up. */
export function pickupCutoffOf({ startsAt, trip }: { startsAt: Date; trip: Trip }): Date {
  return after(startsAt, -trip.pickupCutoffInMinutes * MINUTE);
}

export function timeOfPickup({ minutesBefore }: Pickup, startsAt: Date): Date {
  return after(startsAt, -minutesBefore * MINUTE);
}

/** An order's. */
export function pickupOf({
  pickup,
  startsAt,
}: Pick<Order, 'pickup' | 'startsAt'>): (Pickup & { at: Date }) | undefined {
  const kept = pickup as Pickup | { id?: undefined };
  return kept.id === undefined || !startsAt
    ? undefined
    : { ...kept, at: timeOfPickup(kept, startsAt) };
}

/** Whether the meeting point is nothing to its party. */
export function isFetched(order: Pick<Order, 'pickup' | 'startsAt' | 'needsPickup'>): boolean {
  return order.needsPickup || pickupOf(order) !== undefined;
}

export function lacksPickup(order: Pick<Order, 'pickup' | 'startsAt' | 'needsPickup'>): boolean {
  return order.needsPickup && !pickupOf(order);
}
