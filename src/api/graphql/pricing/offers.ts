import { remainingOn } from '../../../domain/inventory/free-places.ts';
import {
  offersOn,
  type VariantOffer as PricedVariant,
  type Offer as ProductOffer,
  seatsOnOffer,
} from '../../../domain/pricing/offers.ts';
import { paxInput } from '../../../domain/pricing/selection.ts';
import { lowestPriceOf, lowestPriceOn } from '../../../domain/pricing/shop-prices.ts';
import { Departure } from '../catalog/departures.ts';
import { Product, Rate, Variant } from '../catalog/products.ts';
import { Seat } from '../catalog/seat-maps.ts';
import { Trip } from '../catalog/trips.ts';
import { currencyArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { inputOf } from '../core/inputs.ts';
import { Money } from '../core/money.ts';

const VariantOffer = builder
  .objectRef<PricedVariant & { offer: ProductOffer }>('VariantOffer')
  .implement({
    description: "A variant's prices on one departure.",
    fields: (t) => ({
      ...columns(t, {
        price: ['Money', 'For the party in `pax`, with tax. Null with no party or no rate.'],
      }),
      variant: t.expose('variant', { type: Variant, description: 'The variant.' }),
      remaining: t.int({
        nullable: true,
        description: 'As on its product, but none of a private variant once anyone has booked.',
        resolve: ({ offer, variant }, _, ctx) => remainingOn(ctx, offer, offer.product, variant),
      }),
      rates: t.expose('rates', {
        type: [Rate],
        description: 'The rates in force on the departure.',
      }),
      partyRates: t.expose('partyRates', {
        type: [Rate],
        description: 'Those in force for named parties, such as a family. They are not in `rates`.',
      }),
    }),
  });

const Offer = builder.objectRef<ProductOffer>('Offer').implement({
  description: 'A product on one departure.',
  fields: (t) => ({
    product: t.expose('product', { type: Product, description: 'The product.' }),
    variants: t.field({
      type: [VariantOffer],
      description: 'Its variants, priced.',
      resolve: (offer) => offer.variants.map((it) => ({ ...it, offer })),
    }),
    remaining: t.int({
      nullable: true,
      description: 'How many more travellers can have it. Null: unlimited.',
      resolve: (offer, _, ctx) => remainingOn(ctx, offer, offer.product),
    }),
    seats: t.field({
      type: [Seat],
      nullable: true,
      description: 'Its seats, and which are free. Null where it has no seat map.',
      resolve: (offer, _, ctx) => seatsOnOffer(ctx, offer),
    }),
  }),
});

const PaxInput = inputOf(paxInput);

builder.objectFields(Departure, (t) => ({
  offers: t.field({
    type: [Offer],
    description: 'Its products, with their prices, free places and seats.',
    args: {
      pax: t.arg({ type: [PaxInput], description: 'A party for which to price each variant.' }),
      duration: t.arg.int({ description: "Default: the trip's shortest." }),
      currency: currencyArg(t),
    },
    resolve: (departure, request, ctx) => offersOn(ctx, departure, request),
  }),
  lowestPrice: t.field({
    type: Money,
    nullable: true,
    description: 'The least that an adult pays for a main product.',
    args: { currency: currencyArg(t) },
    resolve: (departure, { currency }, ctx) => lowestPriceOn(ctx, departure, currency),
  }),
}));

builder.objectField(Trip, 'lowestPrice', (t) =>
  t.field({
    type: Money,
    nullable: true,
    description: 'The least that an adult pays for a main product on the next departure.',
    args: { currency: currencyArg(t) },
    resolve: (trip, { currency }, ctx) => lowestPriceOf(ctx, trip, currency),
  }),
);
