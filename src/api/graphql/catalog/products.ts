import type { PartyMember } from '../../../domain/catalog/named-party.ts';
import { membersOfRate } from '../../../domain/catalog/named-party.ts';
import {
  createProductGroup,
  productGroupChanges,
  productGroupInput,
  updateProductGroup,
} from '../../../domain/catalog/product-groups.ts';
import {
  createTripProduct,
  productChanges,
  tripProductInput,
  updateTripProduct,
} from '../../../domain/catalog/products.ts';
import { rateBasis, ratesChange, setRates } from '../../../domain/catalog/rates.ts';
import type { RecordOf } from '../../../domain/catalog/records.ts';
import { weekday } from '../../../domain/catalog/recurrence.ts';
import {
  type ProductView,
  requireTrip,
  shownTo,
  type VariantView,
  viewOfProduct,
  viewOfVariant,
} from '../../../domain/catalog/trip-view.ts';
import { termsOf } from '../../../domain/catalog/variant-terms.ts';
import {
  createVariant,
  updateVariant,
  variantChanges,
  variantInput,
} from '../../../domain/catalog/variants.ts';
import type { Rate as RateRow } from '../../../platform/database/client.ts';
import { archivedArgs, inputArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { enumOf } from '../core/inputs.ts';
import { Money, moneyOrNull } from '../core/money.ts';
import { Pool, TaxRate } from './library.ts';
import { asStored, RECORD_COLUMNS, recordOperations } from './record-operations.ts';
import { SeatMap } from './seat-maps.ts';
import { mediaField, textFields } from './texts.ts';
import { VariantTerms } from './variant-terms.ts';

const POSITION: { position: ['Int!', string] } = {
  position: ['Int!', 'The lowest is listed first.'],
};

export const RateBasis = enumOf(rateBasis);

export const RatePartyMember = builder.objectRef<PartyMember>('PartyMember').implement({
  description: 'How many of one pax type a named party has.',
  fields: (t) =>
    columns(t, {
      paxType: ['String!', "The pax type's code."],
      min: ['Int!', 'At least this many.'],
      max: ['Int!', 'At most this many.'],
    }),
});

export const Rate = builder.objectRef<RateRow>('Rate').implement({
  description: 'A price of a variant. Of those that apply to a booking, the narrowest wins.',
  fields: (t) => ({
    ...columns(t, {
      price: ['Money!', 'The price.'],
      paxType: ['String', 'Null: everyone who takes a place.'],
      minPax: ['Int', 'Only for parties of at least this size.'],
      maxPax: ['Int', 'Only for parties of at most this size.'],
      duration: ['Int', 'Only for this duration, in days.'],
      validFrom: ['Date', 'Only for departures on this day or later.'],
      validTo: ['Date', 'Only for departures on this day or earlier.'],
      timeFrom: ['String', 'Only for departures at this local time or later.'],
      timeTo: ['String', 'Only for departures at this local time or earlier.'],
      minDaysAhead: ['Int', 'Only if booked at least this many days before the day of departure.'],
      departureId: ['ID', 'Only for this departure.'],
    }),
    weekdays: t.field({
      type: [enumOf(weekday)],
      description: 'Only for departures on these days. Empty: on all.',
      resolve: (rate) => weekday.options.filter((it) => rate.weekdays.includes(it)),
    }),
    party: t.field({
      type: [RatePartyMember],
      description: 'Only for such a party, where it costs them less. Empty: for any.',
      resolve: membersOfRate,
    }),
    netPrice: t.field({
      type: Money,
      nullable: true,
      description: 'What a partner pays.',
      permission: 'manageCatalog',
      resolve: (it) => moneyOrNull(it.netPrice, it.currency),
    }),
    minimumSellingPrice: t.field({
      type: Money,
      nullable: true,
      description: 'The least for which a partner may sell it.',
      permission: 'manageCatalog',
      resolve: (it) => moneyOrNull(it.minPrice, it.currency),
    }),
    basis: t.expose('basis', { type: RateBasis, description: 'What it is the price of.' }),
  }),
});

export const Variant = builder.objectRef<VariantView>('Variant').implement({
  description: 'A form of a product, and what is bought.',
  fields: (t) => ({
    ...textFields(t, 'name', 'description'),
    ...columns(t, { ...RECORD_COLUMNS, ...POSITION }),
    terms: t.field({
      type: VariantTerms,
      description: 'Its policies, input fields and tickets.',
      resolve: termsOf,
    }),
    rates: t.expose('rates', { type: [Rate], description: 'All its prices.' }),
  }),
});

recordOperations('variant', Variant, viewOfVariant)
  .createIn('productId', variantInput, createVariant)
  .update(variantChanges, updateVariant)
  .archive('It can no longer be booked.');

builder.mutationField('setRates', (t) =>
  t.field({
    type: Variant,
    description: "Replaces a variant's general rates, or reprices one departure.",
    permission: 'manageCatalog',
    args: { input: inputArg(t, ratesChange) },
    resolve: async (_, { input }, ctx) => viewOfVariant(ctx, await setRates(ctx, input)),
  }),
);

export const Product = builder.objectRef<ProductView>('Product').implement({
  description: 'Something that is sold on a trip: the ticket itself, a cabin, an extra.',
  fields: (t) => ({
    ...textFields(t, 'name', 'description'),
    ...columns(t, {
      ...RECORD_COLUMNS,
      ...POSITION,
      tripId: ['ID', 'Its trip. A plan has none.'],
      capacity: ['Int', 'Places on each departure. Null: unlimited.'],
      maxQuantity: ['Int', 'Of an extra that is sold by the piece: the most on one order.'],
      groupId: ['ID', 'Its product group.'],
    }),
    media: mediaField(t),
    variants: t.field({
      type: [Variant],
      description: 'The first is bought unless an order names another.',
      args: archivedArgs(t),
      resolve: ({ variants }, args, ctx) => shownTo(ctx, variants, args.includeArchived),
    }),
    seatMap: t.expose('seatMap', { type: SeatMap, nullable: true, description: 'Its seats.' }),
    taxRate: t.expose('taxRate', { type: TaxRate, nullable: true, description: 'The tax on it.' }),
    supplierId: t.exposeID('supplierId', {
      nullable: true,
      description: 'Who provides it.',
      permission: 'manageCatalog',
    }),
    pool: t.expose('pool', {
      type: Pool,
      nullable: true,
      description: 'The pool from which it takes its places.',
      permission: 'manageCatalog',
    }),
  }),
});

recordOperations('product', Product, (ctx, { id }) => viewOfProduct(ctx, id), 'TripProduct')
  .createIn('tripId', tripProductInput, createTripProduct)
  .update(productChanges, updateTripProduct)
  .archive('It can no longer be booked.');

export const ProductGroup = builder.objectRef<RecordOf<'productGroup'>>('ProductGroup').implement({
  description: 'Products among which each traveller chooses.',
  fields: (t) => ({
    ...textFields(t, 'name', 'description'),
    ...columns(t, {
      ...RECORD_COLUMNS,
      ...POSITION,
      minChoices: ['Int!', 'How many of its products each traveller must have.'],
      maxChoices: ['Int', 'How many each may have. Null: all.'],
    }),
    products: t.field({
      type: [Product],
      description: 'Its products.',
      args: archivedArgs(t),
      async resolve({ id, tripId }, args, ctx) {
        const { products } = await requireTrip(ctx, tripId);
        return shownTo(ctx, products, args.includeArchived).filter((it) => it.groupId === id);
      },
    }),
  }),
});

recordOperations('productGroup', ProductGroup, asStored)
  .createIn('tripId', productGroupInput, createProductGroup)
  .update(productGroupChanges, updateProductGroup)
  .archive('Its products can no longer be booked.');
