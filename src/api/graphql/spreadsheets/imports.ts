// The code that reads files is loaded when it is first needed.

import { z } from 'zod';
import { limitByAddress } from '../../../domain/accounts/rate-limit.ts';
import type { Permission } from '../../../domain/context/permissions.ts';
import { type ImportOptions, importOptions } from '../../../domain/spreadsheets/import-options.ts';
import type { Importer } from '../../../domain/spreadsheets/importer.ts';
import { invalid, WaypostError } from '../../../platform/errors.ts';
import { parse } from '../../../platform/input.ts';
import { inputArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { ImportReport } from './import-report.ts';

const importInput = importOptions
  .extend({
    text: z.string().optional().describe('The CSV file, as text.'),
    base64: z.string().optional().describe('In place of `text`: the bytes of a CSV or xlsx file.'),
  })
  .meta({ title: 'ImportInput' });

/** Each line takes memory and time, however short it is. */
const MAX_LINES = 500_000;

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

const REFUSAL =
  'A bad file is INVALID_INPUT, with each row, column and cause in `problems`, and how it was ' +
  'understood in `reading`. Nothing of it is stored, unless `skipBadRows` is set.';

/** Declares the mutation that imports one kind of file. */
function importMutation(
  name: string,
  permission: Permission,
  description: string,
  load: () => Promise<Importer>,
): void {
  builder.mutationField(name, (t) =>
    t.field({
      type: ImportReport,
      description: `${description} ${REFUSAL}`,
      permission,
      args: { input: inputArg(t, importInput) },
      async resolve(_, { input }, ctx) {
        if (!input.dryRun) await limitByAddress(ctx, 'import');
        return (await load())(ctx, ...fileIn(input));
      },
    }),
  );
}

importMutation(
  'importTrips',
  'manageCatalog',
  'Creates or updates trips, departures and rates from a CSV or xlsx file.',
  async () => (await import('../../../domain/spreadsheets/import-trips.ts')).importTrips,
);

importMutation(
  'importClients',
  'manageClients',
  'Creates or updates clients from a CSV or xlsx file.',
  async () => (await import('../../../domain/spreadsheets/import-clients.ts')).importClients,
);

importMutation(
  'importOrders',
  'manageOrders',
  "Creates orders from another system's bookings in a CSV or xlsx file, and sends no message. It also needs managePayments.",
  async () => (await import('../../../domain/spreadsheets/orders/import-orders.ts')).importOrders,
);

importMutation(
  'importGiftCertificates',
  'managePayments',
  'Creates gift certificates with their codes and balances from a CSV or xlsx file. It also needs manageOrders.',
  async () =>
    (await import('../../../domain/spreadsheets/certificates/import-certificates.ts'))
      .importGiftCertificates,
);
