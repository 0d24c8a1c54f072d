// The code that reads and writes files is loaded when it is first needed.

import { text } from 'node:stream/consumers';
import { z } from 'zod';
import { limitByAddress } from '../../../domain/accounts/rate-limit.ts';
import { journalRange } from '../../../domain/journal/open-journal.ts';
import { statementInput } from '../../../domain/partners/statement.ts';
import {
  type ImportOptions,
  importOptions,
  type RecordCount,
  type ImportReport as Report,
} from '../../../domain/spreadsheets/import-run.ts';
import { invalid, WaypostError } from '../../../platform/errors.ts';
import { parse } from '../../../platform/input.ts';
import { idArg, inputArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';

const importInput = importOptions
  .extend({
    text: z.string().optional().describe('The CSV file, as text.'),
    base64: z.string().optional().describe("In place of `text`: the file's bytes."),
  })
  .meta({ title: 'ImportInput' });

/** Each line takes memory and time, however short it is. */
const MAX_LINES = 500_000;

/** An answer is made whole in memory. */
const MAX_JOURNAL_ENTRIES = 200_000;

function withinLines(file: Buffer, field: string): Buffer {
  for (const mark of ['\n', '\r']) {
    for (let lines = 0, at = file.indexOf(mark); at >= 0; at = file.indexOf(mark, at + 1)) {
      if (++lines <= MAX_LINES) continue;
      const rule = `may have at most ${MAX_LINES} lines. Split it, or use \`waypost import\`.`;
      throw new WaypostError('TOO_LARGE', `${field}: ${rule}`, { field });
    }
  }
  return file;
}

function fileIn(input: z.input<typeof importInput>): [Buffer, ImportOptions] {
  const { text: content, base64, ...options } = parse(importInput, input);
  if (base64 === undefined) {
    if (content === undefined) throw invalid('text', 'is required, or else base64.');
    if (!content.isWellFormed()) throw invalid('text', 'holds a character that is not text.');
    return [withinLines(Buffer.from(content), 'text'), { ...options, encoding: undefined }];
  }
  if (content !== undefined) throw invalid('base64', 'cannot stand beside text.');
  if (/[^\w\s+/=-]/.test(base64) || /=[^=\s]/.test(base64))
    throw invalid('base64', 'is not base64.');
  return [withinLines(Buffer.from(base64, 'base64'), 'base64'), options];
}

const ImportCount = builder.objectRef<RecordCount>('ImportCount').implement({
  description: 'What an import did to one kind of record.',
  fields: (t) =>
    columns(t, {
      kind: ['String!', 'Such as Trip, Departure, Rate or Client.'],
      created: ['Int!', 'How many are new.'],
      updated: ['Int!', 'How many were changed.'],
    }),
});

const ImportReport = builder.objectRef<Report>('ImportReport').implement({
  description: 'What an import did or, in a dry run, would do.',
  fields: (t) => ({
    ...columns(t, {
      dryRun: ['Boolean!', 'Whether this was only a check.'],
      rows: ['Int!', 'The rows below the header that hold something.'],
      created: ['Int!', 'New records, of all kinds.'],
      updated: ['Int!', 'Changed records, of all kinds.'],
      notes: ['[String!]!', 'Columns that were skipped, and an encoding that was assumed.'],
    }),
    records: t.expose('records', { type: [ImportCount], description: 'The counts, by kind.' }),
  }),
});

const REFUSAL =
  'All or nothing: a bad file is INVALID_INPUT, with each row, column and cause in `problems`.';

builder.mutationFields((t) => ({
  importTrips: t.field({
    type: ImportReport,
    description: `Creates or updates trips, departures and rates from a CSV file. ${REFUSAL}`,
    permission: 'manageCatalog',
    args: { input: inputArg(t, importInput) },
    async resolve(_, { input }, ctx) {
      if (!input.dryRun) await limitByAddress(ctx, 'import');
      const { importTrips } = await import('../../../domain/spreadsheets/import-trips.ts');
      return importTrips(ctx, ...fileIn(input));
    },
  }),
  importClients: t.field({
    type: ImportReport,
    description: `Creates or updates clients from a CSV file. ${REFUSAL}`,
    permission: 'manageClients',
    args: { input: inputArg(t, importInput) },
    async resolve(_, { input }, ctx) {
      if (!input.dryRun) await limitByAddress(ctx, 'import');
      const { importClients } = await import('../../../domain/spreadsheets/import-clients.ts');
      return importClients(ctx, ...fileIn(input));
    },
  }),
}));

builder.queryFields((t) => ({
  exportTrips: t.string({
    description: 'The trips with their departures and rates, as a CSV file that imports again.',
    permission: 'manageCatalog',
    async resolve(_, __, ctx) {
      const { exportTrips } = await import('../../../domain/spreadsheets/export-trips.ts');
      return text(exportTrips(ctx));
    },
  }),
  exportClients: t.string({
    description: 'The clients, as a CSV file that imports again.',
    permission: 'manageClients',
    async resolve(_, __, ctx) {
      const { exportClients } = await import('../../../domain/spreadsheets/export-clients.ts');
      return text(exportClients(ctx));
    },
  }),
  exportJournal: t.string({
    description:
      "The journal's entries, as a CSV file. `waypost export journal` writes any number.",
    permission: 'viewReports',
    args: { input: inputArg(t, journalRange) },
    async resolve(_, { input }, ctx) {
      const { exportJournal } = await import('../../../domain/spreadsheets/export-journal.ts');
      return text(exportJournal(ctx, input, MAX_JOURNAL_ENTRIES));
    },
  }),
  exportPartnerStatement: t.string({
    description: 'The lines of `partnerStatement`, as a CSV file.',
    permission: 'viewStatements',
    args: { input: inputArg(t, statementInput) },
    async resolve(_, { input }, ctx) {
      const { exportStatement } = await import('../../../domain/spreadsheets/export-statement.ts');
      return text(exportStatement(ctx, input));
    },
  }),
  exportPassengers: t.string({
    description: 'Who travels on a departure, as a CSV file.',
    permission: 'viewOrders',
    args: { departureId: idArg(t, 'The departure.') },
    async resolve(_, { departureId }, ctx) {
      const { exportPassengers } = await import(
        '../../../domain/spreadsheets/export-passengers.ts'
      );
      return text(exportPassengers(ctx, departureId));
    },
  }),
}));
