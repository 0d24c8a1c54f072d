import { dateOrder, decimalMark } from '../../../domain/spreadsheets/import-options.ts';
import type {
  CellReading,
  ColumnReading,
  Reading,
  RowReading,
} from '../../../platform/csv/reading.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { enumOf } from '../core/inputs.ts';

const ColumnMatch = builder.enumType('ColumnMatch', {
  description: 'Why a column of a file is read as it is, or is not read.',
  values: {
    KNOWN: { description: 'Its heading is a usual one.' },
    MAPPED: { description: '`mapping` names it.' },
    IGNORED: { description: '`mapping` leaves it out, or it holds the causes of skipped rows.' },
    OUTRANKED: { description: 'Another column has a better heading for the same thing.' },
    UNKNOWN: { description: 'Its heading is not known.' },
  },
});

const ImportColumn = builder.objectRef<ColumnReading>('ImportColumn').implement({
  description: 'How one column of a file was understood.',
  fields: (t) => ({
    ...columns(t, {
      position: ['Int!', 'Counted from 1.'],
      heading: ['String!', 'As the file has it.'],
      column: ['String', 'The one of `knownColumns` that it is read as.'],
      example: ['String', 'The first thing that it holds.'],
    }),
    match: t.expose('match', { type: ColumnMatch, description: 'Why.' }),
  }),
});

const ImportCell = builder.objectRef<CellReading>('ImportCell').implement({
  description: 'How one cell was understood. Long texts are cut at 200 characters.',
  fields: (t) =>
    columns(t, {
      column: ['String!', 'One of `knownColumns`.'],
      text: ['String!', 'As the file has it.'],
      value: ['String', 'As it was read. Null if it clears a value, or has a problem.'],
      problem: ['String', 'Why it cannot be read.'],
    }),
});

const ImportRow = builder.objectRef<RowReading>('ImportRow').implement({
  description: 'How one row was understood.',
  fields: (t) => ({
    ...columns(t, { row: ['Int!', 'As a spreadsheet numbers it.'] }),
    cells: t.expose('cells', { type: [ImportCell], description: 'Those that were read.' }),
  }),
});

export const ImportReading = builder.objectRef<Reading>('ImportReading').implement({
  description: 'How a file was understood.',
  fields: (t) => ({
    ...columns(t, {
      sheet: ['String', "The workbook's sheet that was read."],
      sheets: ['[String!]!', "The workbook's sheets, without the hidden ones."],
      headerRow: ['Int!', 'The number of the row that has the headings.'],
      knownColumns: ['[String!]!', 'What a heading can be mapped to, in this kind of file.'],
    }),
    dateOrder: t.expose('dateOrder', {
      type: enumOf(dateOrder),
      nullable: true,
      description: 'As it was given, or as the dates show it.',
    }),
    decimal: t.expose('decimal', {
      type: enumOf(decimalMark),
      nullable: true,
      description: 'As it was given, or as the numbers show it.',
    }),
    columns: t.expose('columns', { type: [ImportColumn], description: 'From left to right.' }),
    firstRows: t.expose('firstRows', { type: [ImportRow], description: 'At most five.' }),
  }),
});
