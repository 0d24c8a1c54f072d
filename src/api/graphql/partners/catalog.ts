import { nextDepartureOf } from '../../../domain/catalog/find-departures.ts';
import { tagsOf } from '../../../domain/catalog/find-trips.ts';
import { membersOfRate } from '../../../domain/catalog/named-party.ts';
import { DEFAULT_VARIANT } from '../../../domain/catalog/products.ts';
import { textOf } from '../../../domain/catalog/texts.ts';
import type { TripView } from '../../../domain/catalog/trip-view.ts';
import { termsOf } from '../../../domain/catalog/variant-terms.ts';
import {
  type Listing,
  listingsOf,
  partnerCities,
  partnerProduct,
  partnerProducts,
  productQuery,
} from '../../../domain/partners/catalog.ts';
import {
  inventoryQuery,
  partnerInventory,
  type Slot,
  type SlotPrice,
  slotOf,
} from '../../../domain/partners/inventory.ts';
import { actingPartner } from '../../../domain/partners/partners.ts';
import { lowestPriceOf } from '../../../domain/pricing/shop-prices.ts';
import { City, Tag } from '../catalog/library.ts';
import { tripPickupFields } from '../catalog/pickups.ts';
import { RateBasis, RatePartyMember } from '../catalog/products.ts';
import { mediaField, textFields } from '../catalog/texts.ts';
import { PARTY_COLUMNS } from '../catalog/trips.ts';
import { VariantTerms } from '../catalog/variant-terms.ts';
import { currencyArg, filterArg, idArg, inputArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { Money } from '../core/money.ts';
import { netPriceField } from './net-price.ts';
import { sliceTypeOf } from './slices.ts';

const PartnerPrice = builder.objectRef<SlotPrice>('PartnerPrice').implement({
  description: 'One price of a slot, with any added tax in it.',
  fields: (t) => ({
    ...columns(t, {
      price: ['Money!', "The operator's own retail price."],
      minimumSellingPrice: ['Money', 'The least for which it may be sold. Null: any.'],
      minPax: ['Int', 'Only for parties of at least this size.'],
      maxPax: ['Int', 'Only for parties of at most this size.'],
    }),
    netPrice: netPriceField(t, (it) => it.netPrice),
    party: t.field({
      type: [RatePartyMember],
      description: 'In `partyPrices`: whom it is for.',
      resolve: membersOfRate,
    }),
    basis: t.expose('basis', { type: RateBasis, description: 'What it is the price of.' }),
    paxType: t.string({
      nullable: true,
      description: "For a price by the person: the type's code.",
      resolve: (it) => it.paxType?.code,
    }),
    name: t.string({
      nullable: true,
      description: "The type's name.",
      resolve: (it) => it.paxType?.name,
    }),
    ageFrom: t.int({
      nullable: true,
      description: "The type's least age.",
      resolve: (it) => it.paxType?.minAge,
    }),
    ageTo: t.int({
      nullable: true,
      description: "The type's greatest age.",
      resolve: (it) => it.paxType?.maxAge,
    }),
  }),
});

const SlotAvailability = builder.enumType('SlotAvailability', {
  description: 'CLOSED is sold out, past its cut-off, or without a price.',
  values: ['LIMITED', 'UNLIMITED', 'CLOSED'] as const,
});

const PartnerSlot = builder.objectRef<Slot>('PartnerSlot').implement({
  description: 'A departure, with its live places and prices for one variant.',
  fields: (t) => ({
    ...columns(t, {
      startDateTime: ['LocalDateTime!', "In the product's zone."],
      endDateTime: ['LocalDateTime!', "In the product's zone."],
      remaining: ['Int', 'Free places. Null: unlimited.'],
    }),
    inventoryId: t.exposeID('id', { description: 'By which a booking names it.' }),
    id: t.exposeID('id', {
      description: 'The `inventoryId` of a booking.',
      deprecationReason:
        "Use `inventoryId`. Variants share this id, so a client's cache mixes up their prices.",
    }),
    availability: t.expose('availability', {
      type: SlotAvailability,
      description: 'Whether it can be booked.',
    }),
    prices: t.expose('prices', {
      type: [PartnerPrice],
      description: 'Its pax types and their prices.',
    }),
    partyPrices: t.expose('partyPrices', {
      type: [PartnerPrice],
      description: 'Prices for named parties, such as a family, charged where they are less.',
    }),
  }),
});

const PartnerVariant = builder.objectRef<Listing>('PartnerVariant').implement({
  description: 'What a partner books.',
  fields: (t) => ({
    id: t.id({ description: "The variant's id.", resolve: (it) => it.variant.id }),
    name: t.string({
      description: 'In the first wanted language that has it.',
      args: { language: t.arg.string({ description: 'Default: the Accept-Language header.' }) },
      resolve({ product, variant }, { language }, ctx) {
        const named = variant.name === DEFAULT_VARIANT ? [product] : [product, variant];
        return named
          .map((it) => textOf(language ? { ...ctx, languages: [language] } : ctx, it, 'name'))
          .join(': ');
      },
    }),
    description: t.string({
      nullable: true,
      description: 'What it includes.',
      resolve: ({ product, variant }, _, ctx) =>
        textOf(ctx, variant, 'description') ?? textOf(ctx, product, 'description'),
    }),
    terms: t.field({
      type: VariantTerms,
      description: 'Its policies, input fields and tickets.',
      resolve: ({ variant }) => termsOf(variant),
    }),
    nextSlot: t.field({
      type: PartnerSlot,
      nullable: true,
      description: 'The next departure, with its prices.',
      args: { currency: currencyArg(t) },
      async resolve(listing, { currency }, ctx) {
        const departure = await nextDepartureOf(ctx, listing.trip);
        return departure && slotOf(ctx, await actingPartner(ctx), listing, departure, { currency });
      },
    }),
  }),
});

const PartnerProduct = builder.objectRef<TripView>('PartnerProduct').implement({
  description: 'A trip, as a partner sees it.',
  fields: (t) => ({
    ...textFields(t, 'name', 'description', 'meetingPoint'),
    ...tripPickupFields(t),
    ...columns(t, {
      id: ['ID!', "The product's id."],
      timeZone: ['String!', 'The zone of its slots.'],
      durations: ['[Int!]!', 'The lengths in days to choose among, if any.'],
      ...PARTY_COLUMNS,
    }),
    media: mediaField(t),
    city: t.expose('city', { type: City, nullable: true, description: 'Where it is.' }),
    categories: t.field({
      type: [Tag],
      description: 'Its categories.',
      resolve: (it) => tagsOf(it, 'CATEGORY'),
    }),
    collections: t.field({
      type: [Tag],
      description: 'Its collections.',
      resolve: (it) => tagsOf(it, 'COLLECTION'),
    }),
    variants: t.field({
      type: [PartnerVariant],
      description: 'What can be booked.',
      resolve: listingsOf,
    }),
    instantConfirmation: t.boolean({
      description: 'Whether all its variants have their tickets at once.',
      resolve: (it) => listingsOf(it).every(({ variant }) => termsOf(variant).instantConfirmation),
    }),
    fromPrice: t.field({
      type: Money,
      nullable: true,
      description: 'The lowest retail price for an adult on its next departure.',
      args: { currency: currencyArg(t) },
      resolve: (trip, { currency }, ctx) => lowestPriceOf(ctx, trip, currency),
    }),
  }),
});

const [Products, Slots] = [sliceTypeOf(PartnerProduct), sliceTypeOf(PartnerSlot)];

builder.queryFields((t) => ({
  partnerCities: t.field({
    type: [City],
    description: 'The cities in which the partner has products.',
    permission: 'resell',
    resolve: (_, __, ctx) => partnerCities(ctx),
  }),
  partnerProducts: t.field({
    type: Products,
    description: 'What the partner may sell.',
    permission: 'resell',
    args: { filter: filterArg(t, productQuery) },
    resolve: (_, { filter }, ctx) => partnerProducts(ctx, filter ?? {}),
  }),
  partnerProduct: t.field({
    type: PartnerProduct,
    nullable: true,
    description: 'One product that the partner may sell.',
    permission: 'resell',
    args: { id: idArg(t, 'The product.') },
    resolve: (_, { id }, ctx) => partnerProduct(ctx, id),
  }),
  partnerInventory: t.field({
    type: Slots,
    description: "A variant's slots, earliest first. They are live, so do not cache them.",
    permission: 'resell',
    args: { input: inputArg(t, inventoryQuery) },
    resolve: (_, { input }, ctx) => partnerInventory(ctx, input),
  }),
}));
