// What trips and products refer to: pax types, cities, brands, tags, tax rates, pools, suppliers.
import {
  brandChanges,
  brandInput,
  createBrand,
  updateBrand,
} from '../../../domain/catalog/brands.ts';
import { cityChanges, cityInput, createCity, updateCity } from '../../../domain/catalog/cities.ts';
import {
  createPaxType,
  paxTypeChanges,
  paxTypeInput,
  updatePaxType,
} from '../../../domain/catalog/pax-types.ts';
import { createPool, poolChanges, poolInput, updatePool } from '../../../domain/catalog/pools.ts';
import { listRecords, type RecordOf } from '../../../domain/catalog/records.ts';
import {
  createSupplier,
  supplierChanges,
  supplierInput,
  updateSupplier,
} from '../../../domain/catalog/suppliers.ts';
import {
  createTag,
  tagChanges,
  tagInput,
  tagKind,
  updateTag,
} from '../../../domain/catalog/tags.ts';
import {
  createTaxRate,
  taxRateChanges,
  taxRateInput,
  updateTaxRate,
} from '../../../domain/catalog/tax-rates.ts';
import { toPercent } from '../../../platform/money.ts';
import { archivedArgs } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { enumOf } from '../core/inputs.ts';
import { asStored, RECORD_COLUMNS, recordOperations } from './record-operations.ts';
import { textFields } from './texts.ts';

export const PaxType = builder.objectRef<RecordOf<'paxType'>>('PaxType').implement({
  description: 'A kind of traveller, such as an adult.',
  fields: (t) => ({
    ...textFields(t, 'name'),
    ...columns(t, {
      ...RECORD_COLUMNS,
      code: ['String!', 'What rates and orders call it.'],
      minAge: ['Int', 'The lowest age on the day of departure.'],
      maxAge: ['Int', 'The highest age on the day of departure.'],
      takesPlace: ['Boolean!', 'Whether it counts against capacity.'],
    }),
  }),
});

recordOperations('paxType', PaxType, asStored)
  .list('paxTypes', "The workspace's kinds of traveller.")
  .create(paxTypeInput, createPaxType)
  .update(paxTypeChanges, updatePaxType)
  .archive('It can no longer be booked.');

export const City = builder.objectRef<RecordOf<'city'>>('City').implement({
  description: 'A place from which trips start.',
  fields: (t) => ({
    ...textFields(t, 'name'),
    ...columns(t, {
      ...RECORD_COLUMNS,
      code: ['String!', 'What trips and filters call it.'],
      country: ['String!', 'Its two-letter country code.'],
      timeZone: ['String!', 'Its IANA zone.'],
      latitude: ['Float', 'Degrees north.'],
      longitude: ['Float', 'Degrees east.'],
    }),
  }),
});

recordOperations('city', City, asStored)
  .list('cities', 'The places from which trips start.')
  .create(cityInput, createCity)
  .update(cityChanges, updateCity)
  .archive('It leaves the list; its trips stay on sale.');

export const Brand = builder.objectRef<RecordOf<'brand'>>('Brand').implement({
  description: 'A name under which some trips are sold, with its own sender and dispatchers.',
  fields: (t) =>
    columns(t, {
      ...RECORD_COLUMNS,
      code: ['String!', 'What trips and dispatchers call it.'],
      name: ['String!', "Stands in place of the workspace's in messages."],
      email: ['String', "Stands in place of the workspace's."],
    }),
});

recordOperations('brand', Brand, asStored)
  .list('brands', "The workspace's brands.")
  .create(brandInput, createBrand)
  .update(brandChanges, updateBrand)
  .archive('Trips that have it keep it; no other can take it.');

const TagKind = enumOf(tagKind);

export const Tag = builder.objectRef<RecordOf<'tag'>>('Tag').implement({
  description: 'A label, category, collection or series: a name under which trips are grouped.',
  fields: (t) => ({
    ...textFields(t, 'name', 'description'),
    ...columns(t, { ...RECORD_COLUMNS, slug: ['String!', 'What trips and filters call it.'] }),
    kind: t.expose('kind', { type: TagKind, description: 'Which of the four it is.' }),
  }),
});

recordOperations('tag', Tag, asStored)
  .create(tagInput, createTag, 'Makes a label, category, collection or series.')
  .update(tagChanges, updateTag)
  .archive('It no longer shows on trips or matches in filters.');

const TAG_LISTS = {
  labels: 'LABEL',
  categories: 'CATEGORY',
  collections: 'COLLECTION',
  series: 'SERIES',
};

for (const [name, kind] of Object.entries(TAG_LISTS)) {
  builder.queryField(name, (t) =>
    t.field({
      type: [Tag],
      description: `The workspace's ${name}.`,
      permission: 'browse',
      args: archivedArgs(t),
      resolve: (_, args, ctx) => listRecords(ctx, 'tag', { ...args, kind }),
    }),
  );
}

export const TaxRate = builder.objectRef<RecordOf<'taxRate'>>('TaxRate').implement({
  description: 'A tax on products.',
  fields: (t) => ({
    ...columns(t, {
      ...RECORD_COLUMNS,
      name: ['String!', 'As customers see it.'],
      included: ['Boolean!', 'Whether prices hold it already. If not, it is added.'],
    }),
    percent: t.field({
      type: 'Decimal',
      description: 'The rate.',
      resolve: (it) => toPercent(it.rate),
    }),
  }),
});

recordOperations('taxRate', TaxRate, asStored)
  .list('taxRates', "The workspace's tax rates.", 'manageCatalog')
  .create(taxRateInput, createTaxRate)
  .update(taxRateChanges, updateTaxRate)
  .archive('Products that have it keep it; no other can take it.');

export const Pool = builder.objectRef<RecordOf<'pool'>>('Pool').implement({
  description: 'Places that several products draw on whenever their departures overlap in time.',
  fields: (t) =>
    columns(t, {
      ...RECORD_COLUMNS,
      name: ['String!', 'What is shared.'],
      capacity: ['Int!', 'How many places can be in use at any one moment.'],
    }),
});

recordOperations('pool', Pool, asStored)
  .list('pools', "The workspace's capacity pools.", 'manageCatalog')
  .create(poolInput, createPool)
  .update(poolChanges, updatePool)
  .archive('Products that have it keep it; no other can take it.');

export const Supplier = builder.objectRef<RecordOf<'supplier'>>('Supplier').implement({
  description: 'Who provides a product, and is told what has been booked.',
  fields: (t) =>
    columns(t, {
      ...RECORD_COLUMNS,
      name: ['String!', "The supplier's name."],
      email: ['String!', 'Where its reports go.'],
      dailyReport: ['Boolean!', "Whether it gets the next day's bookings each day."],
    }),
});

recordOperations('supplier', Supplier, asStored)
  .list('suppliers', "The workspace's suppliers.", 'manageCatalog')
  .create(supplierInput, createSupplier)
  .update(supplierChanges, updateSupplier)
  .archive('It gets no more daily reports.');
