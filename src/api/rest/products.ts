import { z } from 'zod';
import type { DepartureView } from '../../domain/catalog/find-departures.ts';
import { textOf } from '../../domain/catalog/texts.ts';
import {
  active,
  type ProductView,
  productsOnSale,
  type TripView,
} from '../../domain/catalog/trip-view.ts';
import { termsOf } from '../../domain/catalog/variant-terms.ts';
import type { Context } from '../../domain/context/context.ts';
import { todayOf } from '../../domain/context/context.ts';
import { remainingOn } from '../../domain/inventory/free-places.ts';
import { type Offer, offersOn } from '../../domain/pricing/offers.ts';
import { durationOn, rateCriteriaOf } from '../../domain/pricing/price.ts';
import { type Pax, paxInput } from '../../domain/pricing/selection.ts';
import { priceListOf } from '../../domain/pricing/shop-prices.ts';
import { id, line, list } from '../../platform/input.ts';
import { departure, departureFor, departureOf, outingQuery } from './departures.ts';
import type { Envelope } from './endpoint.ts';
import { tripPickup, tripPickupOf } from './pickups.ts';
import { pricedOf, prices } from './prices.ts';
import { inputField, inputFieldsOf } from './questions.ts';
import { hasAnyone, party, paxOf, withRestFieldNames } from './selection.ts';
import { tripAt } from './trips.ts';
import { media, mediaOf } from './values.ts';

const named = z.object({
  id: id.describe('Its id.'),
  name: z.string().describe('In the first wanted language that has it.'),
  description: z.string().nullable().describe('In the first wanted language that has it.'),
});

const variant = named
  .extend({
    inputFields: z
      .array(inputField)
      .optional()
      .describe('What its guests are asked. Left out: nothing.'),
    isPrivate: z.boolean().describe('Whether it takes the whole departure for one order.'),
    remaining: z.int().nullable().describe('How many more can have it. Null: unlimited.'),
    ...prices.shape,
  })
  .meta({ title: 'Variant' });

const product = named
  .extend({
    media,
    capacity: z.int().nullable().describe('Its own limit on each departure. Null: none.'),
    remaining: z.int().nullable().describe('How many more can have it. Null: unlimited.'),
    maxQuantity: z
      .int()
      .nullable()
      .describe('Of an extra that is sold by the piece: the most on one order.'),
    hasSeatMap: z.boolean().describe('Whether it has seats, which `getSeatMaps` shows.'),
    ...prices.shape,
    variants: z
      .array(variant)
      .describe("The first is the default, and its prices are the product's."),
  })
  .meta({ title: 'Product' });

const group = named
  .extend({
    minChoices: z.int().describe('How many of its products each traveller must have.'),
    maxChoices: z.int().nullable().describe('How many at most.'),
    products: z.array(product).describe('The products to choose among.'),
  })
  .meta({ title: 'ProductGroup' });

export const tripProducts = z
  .object({
    departure: departure
      .nullable()
      .describe('The one that prices and places are for. Null: none is upcoming.'),
    duration: z.int().nullable().describe('The duration that they are for.'),
    currency: z.string().describe('The ISO 4217 code of its amounts.'),
    groups: z.array(group).describe('The products that are chosen in groups.'),
    ungroupedProducts: z.array(product).describe('The products that are in no group.'),
    pickup: tripPickup.optional().describe('Where guests can be fetched. Left out: nowhere.'),
  })
  .meta({ title: 'TripProducts' });

const paxParameter = line()
  .regex(/^[^:]+:\d+$/, 'must be a pax type and a count, such as senior:2.')
  .transform((it) => ({ type: it.replace(/:.*/, ''), count: Number(it.replace(/.*:/, '')) }))
  .pipe(paxInput);

export const productsQuery = party.extend({
  pax: list(paxParameter, 40).optional().describe('Further travellers, such as senior:2.'),
  ...outingQuery.shape,
});

function namedOf(
  ctx: Context,
  record: z.output<typeof named> & { translations: unknown },
): z.output<typeof named> {
  const name = textOf(ctx, record, 'name');
  return { id: record.id, name, description: textOf(ctx, record, 'description') };
}

/** `offers` are the product's, one for each duration. With no departure, there are none. */
async function productOf(
  ctx: Context,
  record: ProductView,
  { durations }: TripView,
  offers: Offer[],
  chosen: number | undefined,
): Promise<z.output<typeof product>> {
  const offerFor = (duration?: number) => offers.find((it) => it.duration === duration);
  const pricesOf = (index: number): z.output<typeof prices> => ({
    ...pricedOf(offerFor(chosen)?.variants[index]),
    durationPrices: durations.map((duration) => ({
      duration,
      ...pricedOf(offerFor(duration)?.variants[index]),
    })),
  });
  const offer = offerFor(chosen);
  const variants = active(record.variants).map(async (it, index) => ({
    ...namedOf(ctx, it),
    inputFields: inputFieldsOf(ctx, it),
    isPrivate: termsOf(it).isPrivate,
    remaining: offer ? await remainingOn(ctx, offer, record, it) : 0,
    ...pricesOf(index),
  }));
  const [remaining, ...shown] = await Promise.all([
    offer ? remainingOn(ctx, offer, record) : 0,
    ...variants,
  ]);
  return {
    ...namedOf(ctx, record),
    media: mediaOf(record),
    capacity: record.capacity,
    maxQuantity: record.maxQuantity,
    remaining,
    hasSeatMap: record.seatMap !== null,
    ...pricesOf(0),
    variants: shown,
  };
}

async function offersForEachDuration(
  ctx: Context,
  on: DepartureView,
  request: { pax?: Pax[]; currency: string },
): Promise<Offer[]> {
  const durations = on.trip.durations.length > 0 ? on.trip.durations : [undefined];
  const lists = durations.map((duration) => offersOn(ctx, on, { ...request, duration }));
  return (await Promise.all(lists)).flat();
}

export async function productsOf(
  ctx: Context,
  trip: TripView,
  query: z.output<typeof productsQuery>,
): Promise<z.output<typeof tripProducts>> {
  const duration = durationOn(trip, query.duration ?? trip.durations[0], 'duration');
  const currency = priceListOf(ctx, query.currency);
  const pax = hasAnyone(query) ? paxOf(query) : undefined;
  const on = await departureFor(ctx, trip, query);
  const offers = on ? await offersForEachDuration(ctx, on, { pax, currency }) : [];

  function productsIn(groupId: string | null): Promise<z.output<typeof product>[]> {
    const members = productsOnSale(trip).filter((it) => it.groupId === groupId);
    const offersOf = ({ id }: ProductView) => offers.filter((it) => it.product.id === id);
    return Promise.all(members.map((it) => productOf(ctx, it, trip, offersOf(it), duration)));
  }

  const [shown, ungroupedProducts, ...groups] = await Promise.all([
    on && departureOf(ctx, { departure: on, duration }),
    productsIn(null),
    ...active(trip.groups).map(async (it) => ({
      ...namedOf(ctx, it),
      minChoices: it.minChoices,
      maxChoices: it.maxChoices,
      products: await productsIn(it.id),
    })),
  ]);
  const pickup = tripPickupOf(
    ctx,
    trip,
    on ? rateCriteriaOf(on, todayOf(ctx), currency, duration) : undefined,
  );
  return {
    departure: shown,
    duration: duration ?? null,
    currency,
    groups,
    ungroupedProducts,
    pickup,
  };
}

export async function showProducts(
  ctx: Context,
  query: z.output<typeof productsQuery>,
  { slug }: Envelope,
): Promise<z.output<typeof tripProducts>> {
  return productsOf(ctx, await tripAt(ctx, slug), query).catch(withRestFieldNames(query));
}
