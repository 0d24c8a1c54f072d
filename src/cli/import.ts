import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { importClients } from '../domain/spreadsheets/import-clients.ts';
import type { ImportOptions, ImportReport, Progress } from '../domain/spreadsheets/import-run.ts';
import { importTrips } from '../domain/spreadsheets/import-trips.ts';
import { describeError, StartupError, WaypostError } from '../platform/errors.ts';
import { inWorkspace } from './in-workspace.ts';

const IMPORTS = { trips: importTrips, clients: importClients };

interface Flags {
  workspace?: string;
  dryRun?: boolean;
  notify?: boolean;
  json?: boolean;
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

function summaryOf({ rows, records, notes, dryRun }: ImportReport): string {
  const counts = records.map(
    ({ kind, created, updated }) => `  ${kind}: ${created} created, ${updated} updated`,
  );
  return [
    ...notes,
    `Read ${rows} ${rows === 1 ? 'row' : 'rows'}.${counts.length > 0 ? '' : ' Nothing changed.'}`,
    ...counts,
    ...(dryRun ? ['This was a dry run: nothing was stored.'] : []),
  ].join('\n');
}

async function run(kind: keyof typeof IMPORTS, file: string, flags: Flags): Promise<ImportReport> {
  const content = await (file === '-' ? buffer(process.stdin) : readFile(file)).catch((error) => {
    throw new StartupError(`Cannot read ${file}: ${describeError(error)}`);
  });
  const options = {
    dryRun: flags.dryRun,
    notify: flags.notify,
    encoding: flags.encoding,
    dateOrder: flags.dateOrder?.toUpperCase(),
    decimal: flags.decimal?.replace(/^\.$/, 'point').replace(/^,$/, 'comma').toUpperCase(),
  } as ImportOptions;
  return inWorkspace(flags.workspace, (ctx) =>
    IMPORTS[kind](ctx, content, options, showProgress()),
  );
}

export async function importFile(
  kind: keyof typeof IMPORTS,
  file: string,
  flags: Flags,
): Promise<void> {
  try {
    const report = await run(kind, file, flags);
    console.log(flags.json ? JSON.stringify(report) : summaryOf(report));
  } catch (error) {
    if (flags.json && (error instanceof WaypostError || error instanceof StartupError)) {
      const problems = (error instanceof WaypostError && error.details.problems) || [];
      console.log(JSON.stringify({ error: error.message, problems }));
    }
    throw error;
  }
}
