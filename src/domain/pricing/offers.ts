// What a departure offers: each product with its free places, seats and prices.

import { z } from 'zod';
import type { Rate } from '../../platform/database/client.ts';
import { integer, parse } from '../../platform/input.ts';
import type { Money } from '../../platform/money.ts';
import type { DepartureView } from '../catalog/find-departures.ts';
import { namesParty } from '../catalog/named-party.ts';
import { type Seat, seatsOf } from '../catalog/seat-maps.ts';
import {
  active,
  type ProductView,
  paxTypesOf,
  productsOnSale,
  type VariantView,
} from '../catalog/trip-view.ts';
import type { Context } from '../context/context.ts';
import type { Outing } from '../inventory/free-places.ts';
import { takenSeatsOn } from '../inventory/seats.ts';
import { bookingDayOf } from './basket.ts';
import { quantityOf, travellersOf } from './party.ts';
import { durationOn, rateCriteriaOf } from './price.ts';
import { ratesInForce, ratesOn } from './rate-choice.ts';
import { paxList } from './selection.ts';
import { priceForParty, priceListOf } from './shop-prices.ts';

export interface VariantOffer {
  variant: VariantView;
  /** The rates in force: of those for the same travellers, the narrowest. */
  rates: Rate[];
  /** The same for named parties. They stand apart, since most parties cannot have them. */
  partyRates: Rate[];
  /** For the party asked about. Null with no party, or with no price for it. */
  price: Money | null;
}

export interface Offer extends Outing {
  product: ProductView;
  variants: VariantOffer[];
}

const offerRequest = z.object({
  pax: paxList.optional(),
  duration: integer(1, 366).optional(),
  currency: z.string().optional(),
});

export type OfferRequest = {
  [K in keyof z.input<typeof offerRequest>]?: z.input<typeof offerRequest>[K] | null;
};

/** With no duration given, a trip that has durations is taken at its shortest. */
export async function offersOn(
  ctx: Context,
  departure: DepartureView,
  request: OfferRequest,
): Promise<Offer[]> {
  const { trip } = departure;
  const { pax, ...wanted } = parse(offerRequest, request);
  const duration = durationOn(trip, wanted.duration ?? trip.durations[0], 'duration');
  const criteria = rateCriteriaOf(
    departure,
    bookingDayOf(ctx),
    priceListOf(ctx, wanted.currency),
    duration,
  );
  const paxTypes = await paxTypesOf(ctx);
  const party = pax && travellersOf(pax, paxTypes, 'pax');
  return productsOnSale(trip).map((product) => ({
    departure,
    duration,
    product,
    variants: active(product.variants).map((variant) => {
      const quantity = quantityOf(trip, product, undefined, 'pax');
      const minor = party
        ? priceForParty({ product, variant, travellers: party, quantity }, criteria)
        : null;
      const rates = ratesInForce(ratesOn(variant, criteria), paxTypes);
      return {
        variant,
        rates: rates.filter((it) => !namesParty(it)),
        partyRates: rates.filter(namesParty),
        price: minor === null ? null : { minor, currency: criteria.currency },
      };
    }),
  }));
}

/** The product's seats, each with whether it is free. Null where it has no seat map. */
export async function seatsOnOffer(
  ctx: Context,
  offer: Omit<Offer, 'variants'>,
): Promise<(Seat & { isAvailable: boolean })[] | null> {
  if (!offer.product.seatMap) return null;
  const taken = await takenSeatsOn(ctx, offer);
  return seatsOf(offer.product.seatMap).map((it) => ({ ...it, isAvailable: !taken.has(it.label) }));
}
