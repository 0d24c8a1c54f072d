// What every import has in common: reading its file, being all or nothing, and its report.
import { MINUTE } from '../../platform/clock.ts';
import type { Layout } from '../../platform/csv/columns.ts';
import { notesOn } from '../../platform/csv/notes.ts';
import { openSheet } from '../../platform/csv/open-sheet.ts';
import { badFile, type Problem } from '../../platform/csv/problems.ts';
import { type Reading, readingOf, withReading } from '../../platform/csv/reading.ts';
import type { Sheet } from '../../platform/csv/sheet.ts';
import { parse } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';
import type { EventName } from '../events/names.ts';
import type { Count } from './draft.ts';
import { type ImportOptions, importOptions, type Settings } from './import-options.ts';
import { ImportRun, type Progress, type RecordCount, type RowIndex } from './import-run.ts';
import { type Skipped, SkippedRows } from './skipped-rows.ts';

/** What is special to one kind of file. */
export interface ImportKind {
  /** Emitted once, if something changed. */
  event: EventName;
  layout(ctx: Context): Layout | Promise<Layout>;
  /** Scans the sheet, for the record that each row belongs to. */
  index(ctx: Context, sheet: Sheet): Promise<RowIndex>;
  /** Where a plain transaction will not do. */
  transaction?<T extends object>(
    ctx: Context,
    work: (tx: Context) => Promise<T>,
    options: { timeout: number },
  ): Promise<T>;
  /**
   * Checks and writes the run's batches. To skip bad rows, it is rolled back and called again
   * without them, so it keeps nothing from one call to the next and finds all problems it can.
   */
  apply(run: ImportRun): Promise<void>;
}

export interface ImportReport extends Count, Skipped {
  dryRun: boolean;
  rows: number;
  records: RecordCount[];
  notes: string[];
  reading: Reading;
}

export type Importer = (
  ctx: Context,
  content: Buffer,
  input?: ImportOptions,
  progress?: Progress,
) => Promise<ImportReport>;

const TIMEOUT = 30 * MINUTE;

/** Leaving rows out can make others bad, such as one that names the tax rate they described. */
const MOST_ATTEMPTS = 10;

interface Job {
  kind: ImportKind;
  sheet: Sheet;
  index: RowIndex;
  options: Settings;
  progress?: Progress;
}

interface Outcome {
  counts: Pick<ImportReport, 'rows' | 'created' | 'updated' | 'records'>;
  problems: readonly Problem[];
  warnings: string[];
}

class RolledBack extends Error {
  readonly outcome: Outcome;

  constructor(outcome: Outcome) {
    super('The import was rolled back');
    this.outcome = outcome;
  }
}

/** One with a problem, a dry run, and one that changed nothing are rolled back. */
async function attempt(ctx: Context, job: Job): Promise<Outcome> {
  const { kind, sheet, index, options, progress } = job;
  async function work(tx: Context): Promise<Outcome> {
    const run = new ImportRun(tx, sheet, index, options, progress);
    await kind.apply(run);
    const { records, problems, warnings } = run;
    const total = (of: keyof Count): number => records.reduce((sum, it) => sum + it[of], 0);
    const counts = { rows: index.size, created: total('created'), updated: total('updated') };
    const outcome = { counts: { ...counts, records }, problems: problems.all, warnings };
    if (problems.count > 0 || options.dryRun || records.length === 0) throw new RolledBack(outcome);
    await emit(tx, kind.event, { ...counts, records: records.map((it) => ({ ...it })) });
    return outcome;
  }
  const within: ImportKind['transaction'] = kind.transaction ?? transaction;
  try {
    return await within(ctx, work, { timeout: TIMEOUT });
  } catch (error) {
    if (error instanceof RolledBack) return error.outcome;
    throw error;
  }
}

async function complete(ctx: Context, job: Job): Promise<ImportReport> {
  const { sheet, index, options } = job;
  const rows = index.size;
  const skipped = new SkippedRows(sheet, index);
  for (let attempts = 1; ; attempts++) {
    const { counts, problems, warnings } = await attempt(ctx, job);
    if (problems.length === 0) {
      const read = { notes: [...notesOn(sheet), ...warnings], reading: readingOf(sheet) };
      return { dryRun: options.dryRun, ...counts, rows, ...skipped.report, ...read };
    }
    const mayRetry = options.skipBadRows && attempts < MOST_ATTEMPTS;
    if (!(mayRetry && skipped.add(problems))) throw badFile(problems);
  }
}

/** The function that imports one kind of file. */
export function importer(kind: ImportKind): Importer {
  return async (ctx, content, input = {}, progress) => {
    const options = parse(importOptions, input);
    const { currency } = ctx.workspace;
    const sheet = await openSheet(content, await kind.layout(ctx), { ...options, currency });
    try {
      const index = await kind.index(ctx, sheet);
      return await complete(ctx, { kind, sheet, index, options, progress });
    } catch (error) {
      throw withReading(error, sheet);
    }
  };
}
