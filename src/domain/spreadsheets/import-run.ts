// One attempt at an import: its batches of rows, its problems and its counts.
import { Problems } from '../../platform/csv/problems.ts';
import type { Sheet } from '../../platform/csv/sheet.ts';
import type { Prisma } from '../../platform/database/client.ts';
import type { Context } from '../context/context.ts';
import { type Count, saveDrafts } from './draft.ts';
import type { Settings } from './import-options.ts';
import { BATCH_ROWS, RowBatch } from './row-batch.ts';

export type Progress = (done: number, total: number) => void;

export interface RecordCount extends Count {
  kind: string;
}

const MAX_WARNINGS = 100;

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

/**
 * The numbers of a file's rows, by the record that they describe. A record is skipped whole or not
 * at all. Rows under the empty key belong to none.
 */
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

  /** Takes out the records that have one of these rows. Returns the rows of each. */
  remove(bad: ReadonlySet<number>): number[][] {
    const removed: number[][] = [];
    for (const [key, rows] of this) {
      if (!rows.some((row) => bad.has(row))) continue;
      const kept = key ? [] : rows.filter((row) => !bad.has(row));
      if (kept.length > 0) this.#rows.set(key, kept);
      else this.#rows.delete(key);
      this.size -= rows.length - kept.length;
      if (key) removed.push(rows);
      else for (const row of rows) if (bad.has(row)) removed.push([row]);
    }
    return removed;
  }

  *[Symbol.iterator](): Generator<[string, number[]]> {
    for (const [key, rows] of this.#rows) yield [key, Array.isArray(rows) ? rows : [rows]];
  }
}

/** It lies inside a transaction, and may be rolled back and followed by another. */
export class ImportRun {
  readonly tx: Context;
  readonly sheet: Sheet;
  readonly options: Settings;
  readonly problems: Problems;
  readonly warnings: string[] = [];
  readonly #counts = new Map<string, Count>();
  readonly #index: RowIndex;
  readonly #progress?: Progress;

  constructor(tx: Context, sheet: Sheet, index: RowIndex, options: Settings, progress?: Progress) {
    this.tx = tx;
    this.sheet = sheet;
    this.options = options;
    this.problems = new Problems(options.skipBadRows ? Infinity : undefined);
    this.#index = index;
    this.#progress = progress;
  }

  /** The rows by key, some hundreds at a time, with all rows of one key together. */
  async *batches(): AsyncGenerator<RowBatch> {
    // A plan that was made while a table was tiny would read all of it for every foreign key.
    await this.tx.db.$executeRaw`SET LOCAL enable_seqscan = off`;
    let done = 0;
    for (const groups of batchesOf(this.#index, ([, rows]) => rows.length)) {
      // Nor does Postgres notice that a table has grown since, until the transaction ends.
      await this.tx.db.$executeRaw`DISCARD PLANS`;
      const batch = new RowBatch(this.sheet, this.problems, groups);
      yield batch;
      done += batch.size;
      this.#progress?.(done, this.#index.size);
    }
  }

  /** What is allowed, and may not be meant. The report's notes have the first hundred. */
  warn(warnings: readonly string[]): void {
    this.warnings.push(...warnings.slice(0, MAX_WARNINGS - this.warnings.length));
  }

  /** The report has kinds in the order of saving. This keeps the place of one that comes later. */
  listNext(table: Prisma.ModelName): void {
    this.count(table, { created: 0, updated: 0 });
  }

  /** For records that are written in another way than by `save`. */
  count(kind: string, { created, updated }: Count): void {
    const sum = this.#counts.get(kind) ?? { created: 0, updated: 0 };
    this.#counts.set(kind, { created: sum.created + created, updated: sum.updated + updated });
  }

  /** Returns how many were created. Once there is a problem, rows are only checked. */
  async save(table: Prisma.ModelName, drafts: Parameters<typeof saveDrafts>[2]): Promise<number> {
    if (this.problems.count > 0) return 0;
    const count = await saveDrafts(this.tx, table, drafts);
    this.count(table, count);
    return count.created;
  }

  /** The kinds of which something was created or updated. */
  get records(): RecordCount[] {
    return [...this.#counts]
      .map(([kind, count]) => ({ kind, ...count }))
      .filter(({ created, updated }) => created + updated > 0);
  }
}
