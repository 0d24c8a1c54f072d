import { open, readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { importGiftCertificates } from '../domain/spreadsheets/certificates/import-certificates.ts';
import { importClients } from '../domain/spreadsheets/import-clients.ts';
import type { ImportOptions } from '../domain/spreadsheets/import-options.ts';
import type { Progress } from '../domain/spreadsheets/import-run.ts';
import { importTrips } from '../domain/spreadsheets/import-trips.ts';
import type { ImportReport } from '../domain/spreadsheets/importer.ts';
import { importOrders } from '../domain/spreadsheets/orders/import-orders.ts';
import type { Mapping } from '../platform/csv/header.ts';
import type { Reading } from '../platform/csv/reading.ts';
import type { ErrorDetails } from '../platform/errors.ts';
import { describeError, StartupError, WaypostError } from '../platform/errors.ts';
import { readingInWords, summaryOf } from './import-summary.ts';
import { inWorkspace } from './in-workspace.ts';

const IMPORTS = {
  trips: importTrips,
  clients: importClients,
  orders: importOrders,
  'gift-certificates': importGiftCertificates,
};

interface Flags {
  workspace?: string;
  dryRun?: boolean;
  notify?: boolean;
  json?: boolean;
  map?: string[];
  ignore?: string[];
  skipBadRows?: string;
  sheet?: string;
  encoding?: string;
  dateOrder?: string;
  decimal?: string;
}

/** One line that is rewritten on a terminal, and in a log a line for every tenth. */
function showProgress(): Progress {
  const { stderr } = process;
  let shown = 0;
  return (done, total) => {
    const percent = Math.floor((100 * done) / total);
    const line = `${done} of ${total} rows (${percent}%)`;
    if (stderr.isTTY) stderr.write(`${line}${done === total ? '\n' : '\r'}`);
    else if (Math.floor(percent / 10) > Math.floor(shown / 10)) stderr.write(`${line}\n`);
    shown = percent;
  };
}

function mappingOf({ map = [], ignore = [] }: Flags): Mapping[] {
  const mapped = map.map((pair) => {
    const [, heading, column] = /^(.+)=([^=]+)$/s.exec(pair) ?? [];
    if (!heading) throw new StartupError(`--map takes HEADING=COLUMN, and not "${pair}".`);
    return { heading, column };
  });
  return [...mapped, ...ignore.map((heading) => ({ heading }))];
}

/** It is opened first, so that no import is made whose skipped rows would be lost. */
async function keepingSkipped(
  path: string,
  source: string,
  work: () => Promise<ImportReport>,
): Promise<ImportReport> {
  if (resolve(path) === resolve(source)) {
    throw new StartupError('--skip-bad-rows would overwrite the file. Name another.');
  }
  const file = await open(path, 'a').catch((error) => {
    throw new StartupError(`Cannot write ${path}: ${describeError(error)}`);
  });
  try {
    const report = await work();
    if ((await file.stat()).isFile()) await file.truncate();
    await file.writeFile(report.skippedFile ?? '');
    return report;
  } finally {
    await file.close();
  }
}

async function run(kind: keyof typeof IMPORTS, file: string, flags: Flags): Promise<ImportReport> {
  const content = await (file === '-' ? buffer(process.stdin) : readFile(file)).catch((error) => {
    throw new StartupError(`Cannot read ${file}: ${describeError(error)}`);
  });
  const options = {
    dryRun: flags.dryRun,
    notify: flags.notify,
    skipBadRows: flags.skipBadRows !== undefined,
    mapping: mappingOf(flags),
    sheet: flags.sheet,
    encoding: flags.encoding,
    dateOrder: flags.dateOrder?.toUpperCase(),
    decimal: flags.decimal?.replace(/^\.$/, 'point').replace(/^,$/, 'comma').toUpperCase(),
  } as ImportOptions;
  const work = (): Promise<ImportReport> =>
    inWorkspace(flags.workspace, (ctx) => IMPORTS[kind](ctx, content, options, showProgress()));
  return flags.skipBadRows === undefined ? work() : keepingSkipped(flags.skipBadRows, file, work);
}

export async function importFile(
  kind: keyof typeof IMPORTS,
  file: string,
  flags: Flags,
): Promise<void> {
  try {
    const report = await run(kind, file, flags);
    console.log(flags.json ? JSON.stringify(report) : summaryOf(report, flags.skipBadRows));
  } catch (error) {
    const { problems = [], reading } =
      error instanceof WaypostError ? error.details : ({} as ErrorDetails);
    if (flags.json && (error instanceof WaypostError || error instanceof StartupError)) {
      console.log(JSON.stringify({ error: error.message, problems, reading }));
    } else if (flags.dryRun && reading) console.log(readingInWords(reading as Reading).join('\n'));
    throw error;
  }
}
