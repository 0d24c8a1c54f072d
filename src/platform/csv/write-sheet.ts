import { stringify } from 'csv-stringify/sync';
import { type Column, type Columns, sameLineBreaks } from './columns.ts';
import { guardText } from './formulas.ts';
import { writeNumber } from './numbers.ts';

export type Cells = [Column, unknown][];

/** The cells that a record's fields fill. */
export function cellsOf<C extends Columns>(
  columns: C,
  record: { [F in keyof C]?: unknown },
): Cells {
  return Object.entries(columns).map(([field, column]) => [column, record[field]]);
}

function textOf({ kind }: Column, value: unknown): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  const text = Array.isArray(value) ? value.join(', ') : String(value);
  if (kind === 'decimal') return writeNumber(text);
  return guardText(kind === 'date' ? text.replace('T', ' ') : sameLineBreaks(text));
}

export const FORMAT = { record_delimiter: 'windows', quoted_match: /[;\t\n]/ } as const;

/** A file, piece by piece. It starts with a byte-order mark, by which Excel knows UTF-8. */
export async function* writeSheet(
  columns: Column[],
  pages: AsyncIterable<Cells[]> | Iterable<Cells[]>,
): AsyncGenerator<string> {
  const places = new Map(columns.map((column, index) => [column, index]));
  function lineOf(cells: Cells): string[] {
    const line = columns.map(() => '');
    for (const [column, value] of cells) {
      const place = places.get(column);
      if (place !== undefined && value !== null && value !== undefined) {
        line[place] = textOf(column, value);
      }
    }
    return line;
  }
  yield `\uFEFF${stringify([columns.map(({ title }) => title)], FORMAT)}`;
  for await (const rows of pages) yield stringify(rows.map(lineOf), FORMAT);
}
