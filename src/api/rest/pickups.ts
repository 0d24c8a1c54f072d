import { z } from 'zod';
import type { Pickup } from '../../domain/catalog/pickups/stops.ts';
import { pickupOf, pickupRequirement, stopsOnOffer } from '../../domain/catalog/pickups/stops.ts';
import { textOf } from '../../domain/catalog/texts.ts';
import type { TripView } from '../../domain/catalog/trip-view.ts';
import type { Context } from '../../domain/context/context.ts';
import type { RateCriteria } from '../../domain/pricing/rate-choice.ts';
import { ratesOn } from '../../domain/pricing/rate-choice.ts';
import type { Order } from '../../platform/database/client.ts';
import { id, instant } from '../../platform/input.ts';
import { rate, rateOf } from './prices.ts';
import { pascalCase, pascalEnum } from './values.ts';

const place = z.object({
  pickupPlaceId: id.describe('What an order names.'),
  name: z.string().describe("The place's name."),
  address: z.string().describe('Where it is.'),
  description: z.string().nullable().describe('Where exactly to wait.'),
  minutesBefore: z.int().describe('How long before the departure.'),
});

export const tripPickup = z
  .object({
    requirement: pascalEnum(pickupRequirement.options).describe(
      'Whether guests must be fetched, and when they must say where.',
    ),
    cutoffInMinutes: z.int().describe('Guests choose or change a place until this long before.'),
    places: z
      .array(
        place
          .extend({
            isFree: z.boolean().describe('If not, `checkAvailability` prices it for a party.'),
            rates: z.array(rate).describe('The rates in force on the departure, in the currency.'),
          })
          .meta({ title: 'PickupPlace' }),
      )
      .describe('The earliest first.'),
  })
  .meta({ title: 'TripPickup' });

export const orderPickup = place
  .extend({ at: instant.describe('When.') })
  .meta({ title: 'Pickup' });

function placeOf({
  id: pickupPlaceId,
  name,
  address,
  description,
  minutesBefore,
}: Pickup): z.output<typeof place> {
  return { pickupPlaceId, name, address, description, minutesBefore };
}

/** `criteria` are those of the departure that prices are for, if there is one. */
export function tripPickupOf(
  ctx: Context,
  trip: TripView,
  criteria?: RateCriteria,
): z.output<typeof tripPickup> | undefined {
  const places = stopsOnOffer(trip).map((stop) => ({
    ...placeOf(stop),
    name: textOf(ctx, stop, 'name'),
    description: textOf(ctx, stop, 'description'),
    isFree: stop.rates.length === 0,
    rates: criteria ? ratesOn(stop, criteria).map(rateOf) : [],
  }));
  const requirement = pascalCase(trip.pickupRequirement);
  return places.length > 0
    ? { requirement, cutoffInMinutes: trip.pickupCutoffInMinutes, places }
    : undefined;
}

export function orderPickupOf(order: Order): z.output<typeof orderPickup> | undefined {
  const pickup = pickupOf(order);
  return pickup && { ...placeOf(pickup), at: pickup.at.toISOString() };
}
