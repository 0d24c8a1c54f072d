import { unique } from '../../../platform/lists.ts';
import type { RecordReading } from './reading.ts';

const NAMED = 5;

/** What was assumed or left alone: one note for each kind, however many rows it concerns. */
export class Remarks {
  readonly #found = new Map<string, { count: number; rows: number[] }>();

  add(remark: string, row: number): void {
    const found = this.#found.get(remark) ?? { count: 0, rows: [] };
    if (found.count++ < NAMED) found.rows.push(row);
    this.#found.set(remark, found);
  }

  addAll({ remarks, rows }: RecordReading): void {
    for (const remark of unique(remarks)) this.add(remark, rows.first.number);
  }

  get notes(): string[] {
    return [...this.#found].map(([remark, { count, rows }]) => {
      const more = count > NAMED ? ` and ${count - NAMED} more` : '';
      return `${count > 1 ? 'Rows' : 'Row'} ${rows.join(', ')}${more}: ${remark}`;
    });
  }
}
