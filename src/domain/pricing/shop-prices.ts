// The prices that a shop shows before anyone has made a selection. Added tax is in them.

import { addDays, startOfDay } from '../../platform/calendar.ts';
import type { Rate } from '../../platform/database/client.ts';
import { currency as currencyCode, parse } from '../../platform/input.ts';
import { least, type Money } from '../../platform/money.ts';
import { cached } from '../catalog/cache.ts';
import { type DepartureView, nextDepartureOf } from '../catalog/find-departures.ts';
import { namesParty } from '../catalog/named-party.ts';
import {
  active,
  mainProductsOf,
  type ProductView,
  paxTypesOf,
  type TripView,
  type VariantView,
} from '../catalog/trip-view.ts';
import type { Context } from '../context/context.ts';
import { bookingDayOf } from './basket.ts';
import { listPriceOf } from './charges.ts';
import type { Choice } from './party.ts';
import { rateCriteriaOf } from './price.ts';
import { type RateCriteria, ratesOn } from './rate-choice.ts';
import { taxed } from './totals.ts';

export function priceListOf({ workspace }: Context, wanted?: string | null): string {
  return wanted ? parse(currencyCode, wanted, 'currency') : workspace.currency;
}

/** What a variant costs this party, or null where it has no price for them. */
export function priceForParty(
  choice: Omit<Choice, 'seats' | 'field'>,
  criteria: RateCriteria,
): bigint | null {
  const subtotal = listPriceOf({ ...choice, field: '' }, criteria);
  return subtotal === null ? null : taxed(subtotal, choice.product.taxRate).total;
}

/** The fewest who may book, and whom these rates have a price for whoever they are. */
export function smallestPartyOn({ minPartySize }: TripView, rates: readonly Rate[]): number {
  const fares = rates.filter((it) => it.basis !== 'PER_BOOKING' && !namesParty(it));
  const priced = fares.length > 0 ? Math.min(...fares.map((rate) => rate.minPax ?? 1)) : 1;
  return Math.max(priced, minPartySize ?? 1);
}

export function lowestOf(prices: readonly (bigint | null)[]): bigint | null {
  const known = prices.filter((it) => it !== null);
  return known.length > 0 ? known.reduce(least) : null;
}

/**
 * The "from" price: the least that one traveller of the workspace's first pax type (an adult) pays
 * for a main product. Children's fares do not lower it, and nor do extras in optional groups.
 */
export async function lowestPriceOn(
  ctx: Context,
  departure: DepartureView,
  wanted?: string | null,
  isOpen: (product: ProductView, variant: VariantView) => boolean = () => true,
): Promise<Money | null> {
  const { trip } = departure;
  const currency = priceListOf(ctx, wanted);
  const type = active(await paxTypesOf(ctx)).find(({ takesPlace }) => takesPlace);
  if (!type) return null;
  const durations = trip.durations.length > 0 ? trip.durations : [undefined];
  const today = bookingDayOf(ctx);
  const allCriteria = durations.map((duration) =>
    rateCriteriaOf(departure, today, currency, duration),
  );
  const prices = mainProductsOf(trip).flatMap((product) =>
    active(product.variants)
      .filter((it) => isOpen(product, it))
      .flatMap((variant) =>
        allCriteria.map((criteria) => {
          // Where one alone cannot book, the smallest party that can sets the price.
          const size = smallestPartyOn(trip, ratesOn(variant, criteria));
          const party = Array.from({ length: size }, (_, index) => ({ index, type }));
          return priceForParty({ product, variant, travellers: party }, criteria);
        }),
      ),
  );
  const minor = lowestOf(prices);
  return minor === null ? null : { minor, currency };
}

const lowestPriceByKey = cached(
  4000,
  async (ctx, key) => {
    const [id = '', currency] = key.split(' ');
    const next = await nextDepartureOf(ctx, { id });
    // An early rate may end with the day.
    const midnight = startOfDay(addDays(bookingDayOf(ctx), 1), ctx.workspace.timeZone);
    const endsAt = next && next.startsAt < midnight ? next.startsAt : midnight;
    return { price: next && (await lowestPriceOn(ctx, next, currency)), endsAt };
  },
  ({ endsAt }) => endsAt,
);

/** The "from" price of a trip's next departure. */
export async function lowestPriceOf(
  ctx: Context,
  trip: TripView,
  wanted?: string | null,
): Promise<Money | null> {
  return (await lowestPriceByKey(ctx, `${trip.id} ${priceListOf(ctx, wanted)}`)).price;
}
