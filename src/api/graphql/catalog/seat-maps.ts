import type { RecordOf } from '../../../domain/catalog/records.ts';
import {
  createSeatMap,
  extentOf,
  type Seat as StoredSeat,
  seatMapChanges,
  seatMapInput,
  seatSelectionMode,
  seatsOf,
  updateSeatMap,
} from '../../../domain/catalog/seat-maps.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { enumOf } from '../core/inputs.ts';
import { Money } from '../core/money.ts';
import { asStored, RECORD_COLUMNS, recordOperations } from './record-operations.ts';

const SeatRate = builder.objectRef<StoredSeat['rates'][number]>('SeatRate').implement({
  description: 'What picking a seat costs.',
  fields: (t) => ({
    ...columns(t, { paxType: ['String', 'Null: every pax type that has no rate of its own.'] }),
    price: t.field({
      type: Money,
      description: 'The surcharge.',
      resolve: ({ price, currency }) => ({ minor: BigInt(price), currency }),
    }),
  }),
});

export const Seat = builder.objectRef<StoredSeat & { isAvailable?: boolean }>('Seat').implement({
  description: 'One seat of a seat map.',
  fields: (t) => ({
    ...columns(t, {
      row: ['Int!', 'From 1, at the front.'],
      column: ['Int!', 'From 1, at the left.'],
      label: ['String!', 'What buyers call it.'],
      characteristics: ['[String!]!', 'Such as WINDOW.'],
      isAvailable: [
        'Boolean',
        'Whether it is free. Null unless it was reached through a departure.',
      ],
    }),
    rates: t.expose('rates', { type: [SeatRate], description: 'What picking it costs.' }),
  }),
});

const SelectionMode = enumOf(seatSelectionMode);

export const SeatMap = builder.objectRef<RecordOf<'seatMap'>>('SeatMap').implement({
  description: 'The seats of a vehicle or a room.',
  fields: (t) => ({
    ...columns(t, { ...RECORD_COLUMNS, name: ['String!', 'The vehicle or room.'] }),
    selectionMode: t.expose('selectionMode', { type: SelectionMode, description: 'Who picks.' }),
    totalRows: t.int({ description: 'The last row.', resolve: (it) => extentOf(it).rows }),
    totalColumns: t.int({ description: 'The last column.', resolve: (it) => extentOf(it).columns }),
    seats: t.field({ type: [Seat], description: 'By row and column.', resolve: seatsOf }),
  }),
});

recordOperations('seatMap', SeatMap, asStored)
  .list('seatMaps', "The workspace's seat maps.", 'manageCatalog')
  .create(seatMapInput, createSeatMap)
  .update(seatMapChanges, updateSeatMap)
  .archive('Products that have it keep it; no other can take it.');
