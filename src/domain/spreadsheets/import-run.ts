// What every import has in common: its options, its report, and being all or nothing.
import { z } from 'zod';
import { MINUTE } from '../../platform/clock.ts';
import { Problems } from '../../platform/csv/problems.ts';
import type { Sheet } from '../../platform/csv/sheet.ts';
import type { Prisma } from '../../platform/database/client.ts';
import { line } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import type { EventName } from '../events/names.ts';
import { type Count, saveDrafts } from './draft.ts';
import { BATCH_ROWS, RowBatch } from './row-batch.ts';

export const importOptions = z.object({
  dryRun: z.boolean().default(false).describe('Checks and counts, and stores nothing.'),
  notify: z
    .boolean()
    .default(true)
    .describe('For trips. False: guests are not told of a new meeting point or length.'),
  encoding: line(40).optional().describe('For a file in neither Unicode nor Windows-1252.'),
  dateOrder: z
    .enum(['DMY', 'MDY', 'YMD'])
    .meta({ title: 'DateOrder', description: 'The order of day, month and year in a date.' })
    .optional()
    .describe('How to read 03/04/2027, where the file gives no clue.'),
  decimal: z
    .enum(['POINT', 'COMMA'])
    .meta({ title: 'DecimalMark', description: 'What stands before the decimals of a number.' })
    .optional()
    .describe('How to read 1.234, where the file gives no clue.'),
});

export type ImportOptions = z.input<typeof importOptions>;

export type Progress = (done: number, total: number) => void;

export interface RecordCount extends Count {
  kind: string;
}

export interface ImportReport extends Count {
  dryRun: boolean;
  rows: number;
  records: RecordCount[];
  notes: string[];
}

const MAX_WARNINGS = 100;

export const IMPORT_TIMEOUT = 30 * MINUTE;

/** Fills batches up to a weight. An item is never split. */
export function* batchesOf<T>(items: Iterable<T>, weightOf: (item: T) => number): Generator<T[]> {
  let [batch, weight]: [T[], number] = [[], 0];
  for (const item of items) {
    batch.push(item);
    weight += weightOf(item);
    if (weight < BATCH_ROWS) continue;
    yield batch;
    [batch, weight] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

/** The numbers of a file's rows, by the record that they describe. */
export class RowIndex {
  /** Most records have one row, and a number alone takes far less room than a list. */
  readonly #rows = new Map<string, number | number[]>();
  size = 0;

  add(key: string, row: number): void {
    const earlier = this.#rows.get(key);
    if (Array.isArray(earlier)) earlier.push(row);
    else this.#rows.set(key, earlier ? [earlier, row] : row);
    this.size++;
  }

  *[Symbol.iterator](): Generator<[string, number[]]> {
    for (const [key, rows] of this.#rows) yield [key, Array.isArray(rows) ? rows : [rows]];
  }
}

/** One attempt at an import, inside its transaction. */
export class ImportRun {
  readonly tx: Context;
  readonly sheet: Sheet;
  readonly problems = new Problems();
  readonly #counts = new Map<string, Count>();
  #rows = 0;
  readonly #warnings: string[] = [];

  constructor(tx: Context, sheet: Sheet) {
    this.tx = tx;
    this.sheet = sheet;
  }

  /** The rows by key, some hundreds at a time, with all rows of one key together. */
  async *batches(index: RowIndex, progress?: Progress): AsyncGenerator<RowBatch> {
    // A plan that was made while a table was tiny would read all of it for every foreign key.
    await this.tx.db.$executeRaw`SET LOCAL enable_seqscan = off`;
    await this.tx.db.$executeRaw`DISCARD PLANS`;
    for (const groups of batchesOf(index, ([, rows]) => rows.length)) {
      const batch = new RowBatch(this.sheet, this.problems, groups);
      yield batch;
      this.#rows += batch.size;
      progress?.(this.#rows, index.size);
    }
  }

  /** What is allowed, and may not be meant. The report's notes have the first hundred. */
  warn(warnings: readonly string[]): void {
    this.#warnings.push(...warnings.slice(0, MAX_WARNINGS - this.#warnings.length));
  }

  /** The report has kinds in the order of saving. This keeps the place of one that comes later. */
  listNext(table: Prisma.ModelName): void {
    if (!this.#counts.has(table)) this.#counts.set(table, { created: 0, updated: 0 });
  }

  /** Returns how many were created. Once there is a problem, rows are only checked. */
  async save(table: Prisma.ModelName, drafts: Parameters<typeof saveDrafts>[2]): Promise<number> {
    if (this.problems.count > 0) return 0;
    const { created, updated } = await saveDrafts(this.tx, table, drafts);
    const sum = this.#counts.get(table) ?? { created: 0, updated: 0 };
    this.#counts.set(table, { created: sum.created + created, updated: sum.updated + updated });
    return created;
  }

  /** Ends the transaction's work. A dry run, or one that changed nothing, is rolled back. */
  async finish(event: EventName, dryRun: boolean): Promise<ImportReport> {
    this.problems.refuseIfAny();
    const records = [...this.#counts]
      .map(([kind, count]) => ({ kind, ...count }))
      .filter(({ created, updated }) => created + updated > 0);
    const total = (of: keyof Count): number => records.reduce((sum, it) => sum + it[of], 0);
    const counts = { rows: this.#rows, created: total('created'), updated: total('updated') };
    const report = { dryRun, ...counts, records, notes: [...this.sheet.notes, ...this.#warnings] };
    if (dryRun || records.length === 0) throw new RolledBack(report);
    await emit(this.tx, event, { ...counts, records });
    return report;
  }
}

class RolledBack extends Error {
  readonly report: ImportReport;

  constructor(report: ImportReport) {
    super('The import was rolled back');
    this.report = report;
  }
}

/** For `catch`, around the transaction of a run. */
export function orRolledBack(error: unknown): ImportReport {
  if (error instanceof RolledBack) return error.report;
  throw error;
}
