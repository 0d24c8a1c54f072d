import { firstProblems, type Problem } from '../../platform/csv/problems.ts';
import type { Sheet } from '../../platform/csv/sheet.ts';
import { skippedFile } from '../../platform/csv/skipped-file.ts';
import { groupBy } from '../../platform/lists.ts';
import type { RowIndex } from './import-run.ts';

export interface Skipped {
  skipped: number;
  /** The first hundred. */
  problems: Problem[];
  /** Null where no row was skipped. */
  skippedFile: string | null;
}

const causeOf = ({ column, cause }: Problem): string => (column ? `${column}: ${cause}` : cause);

/** The rows that an import leaves out: the bad ones, and the others of the same records. */
export class SkippedRows {
  readonly #sheet: Sheet;
  readonly #index: RowIndex;
  readonly #causes = new Map<number, string>();
  #problems: Problem[] = [];

  constructor(sheet: Sheet, index: RowIndex) {
    this.#sheet = sheet;
    this.#index = index;
  }

  /** Takes their records out of the index. False if the problems lie in no row that it has. */
  add(problems: readonly Problem[]): boolean {
    const byRow = groupBy(problems, ({ row }) => row ?? 0);
    const records = this.#index.remove(new Set(byRow.keys()));
    for (const rows of records) {
      const fellow = `Nothing here. It belongs with row ${rows.find((it) => byRow.has(it))}.`;
      for (const row of rows) {
        const own = byRow.get(row)?.map(causeOf).join(' ');
        this.#causes.set(row, own ? `Row ${row}: ${own}` : fellow);
      }
    }
    this.#problems = firstProblems([...this.#problems, ...problems]);
    return records.length > 0;
  }

  get report(): Skipped {
    const skipped = this.#causes.size;
    const file = skipped > 0 ? skippedFile(this.#sheet, this.#causes) : null;
    return { skipped, problems: this.#problems, skippedFile: file };
  }
}
