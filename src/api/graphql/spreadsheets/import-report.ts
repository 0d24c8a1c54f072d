import type { RecordCount } from '../../../domain/spreadsheets/import-run.ts';
import type { ImportReport as Report } from '../../../domain/spreadsheets/importer.ts';
import type { Problem } from '../../../platform/csv/problems.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { ImportReading } from './import-reading.ts';

const ImportCount = builder.objectRef<RecordCount>('ImportCount').implement({
  description: 'What an import did to one kind of record.',
  fields: (t) =>
    columns(t, {
      kind: ['String!', 'Such as Trip, Departure, Rate or Client.'],
      created: ['Int!', 'How many are new.'],
      updated: ['Int!', 'How many were changed.'],
    }),
});

const ImportProblem = builder.objectRef<Problem>('ImportProblem').implement({
  description: 'What is wrong in a file.',
  fields: (t) =>
    columns(t, {
      row: ['Int', 'As a spreadsheet numbers it.'],
      column: ['String', 'The heading, as the file has it.'],
      cause: ['String!', 'What is wrong, and how to mend it.'],
    }),
});

export const ImportReport = builder.objectRef<Report>('ImportReport').implement({
  description: 'What an import did or, in a dry run, would do.',
  fields: (t) => ({
    ...columns(t, {
      dryRun: ['Boolean!', 'Whether this was only a check.'],
      rows: ['Int!', 'The rows below the header that hold something.'],
      created: ['Int!', 'New records, of all kinds.'],
      updated: ['Int!', 'Changed records, of all kinds.'],
      notes: ['[String!]!', 'What was skipped or assumed, and what may not be meant.'],
      skipped: ['Int!', 'The rows that `skipBadRows` left out.'],
      skippedFile: ['String', 'Those rows with their causes, as a CSV file that imports again.'],
    }),
    records: t.expose('records', { type: [ImportCount], description: 'The counts, by kind.' }),
    problems: t.expose('problems', {
      type: [ImportProblem],
      description: 'Why rows were skipped: the first 100 causes.',
    }),
    reading: t.expose('reading', { type: ImportReading, description: 'How the file was read.' }),
  }),
});
