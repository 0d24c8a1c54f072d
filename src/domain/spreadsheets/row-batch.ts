import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Problems } from '../../platform/csv/problems.ts';
import type { Row } from '../../platform/csv/row.ts';
import type { Sheet } from '../../platform/csv/sheet.ts';
import { chunksOf } from '../../platform/lists.ts';

export const BATCH_ROWS = 500;
const MOST_KEPT = 4 * BATCH_ROWS;

/**
 * The rows of some records, by key. Few are read once and kept. Where one record has very many,
 * they are read again for each pass, so that they are never in memory together.
 */
export class RowBatch {
  readonly numbers: Map<string, number[]>;
  readonly size: number;
  readonly #sheet: Sheet;
  readonly #problems: Problems;
  readonly #kept?: Map<number, Row>;
  readonly #unsound = new Set<number>();

  constructor(sheet: Sheet, problems: Problems, groups: [string, number[]][]) {
    const all = groups.flatMap(([, numbers]) => numbers);
    this.numbers = new Map(groups);
    this.size = all.length;
    this.#sheet = sheet;
    this.#problems = problems;
    if (all.length <= MOST_KEPT) this.#kept = new Map(this.read(all).map((it) => [it.number, it]));
  }

  /** The sound rows among these. What is wrong with the others is reported once. */
  read(numbers: number[]): Row[] {
    const kept = this.#kept;
    if (kept) return numbers.flatMap((it) => kept.get(it) ?? []);
    const wanted = numbers.filter((it) => !this.#unsound.has(it));
    const rows = this.#sheet.read(wanted, this.#problems);
    for (const number of wanted) this.#unsound.add(number);
    for (const { number } of rows) this.#unsound.delete(number);
    return rows;
  }

  /** All sound rows at once. A key that has none is left out. */
  byKey(): Map<string, Row[]> {
    const groups = [...this.numbers].map(([key, numbers]) => [key, this.read(numbers)] as const);
    return new Map(groups.filter(([, rows]) => rows.length > 0));
  }

  /** Visits the sound rows of one key. Other requests have their turn in a long pass. */
  async forEach(key: string, visit: (row: Row) => void): Promise<void> {
    for (const chunk of chunksOf(this.numbers.get(key) ?? [], BATCH_ROWS)) {
      if (!this.#kept) await nextTurn();
      for (const row of this.read(chunk)) visit(row);
    }
  }
}
