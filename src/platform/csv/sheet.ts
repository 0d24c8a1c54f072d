// A file is gone through once, for its habits and for where its rows lie. Rows are then read by
// number, a few at a time, so that a large file is never held as cells.
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import { CsvError, type Info, parse as parser } from 'csv-parse';
import { parse } from 'csv-parse/sync';
import { type Habits, readCell } from './cells.ts';
import type { Column } from './columns.ts';
import { type DateOrder, orderShownBy } from './dates.ts';
import { type Decoded, decode, looksGarbled } from './encoding.ts';
import { findHeader, type Header } from './header.ts';
import { type DecimalMark, markShownBy } from './numbers.ts';
import { BadCell, type Problems, quoted, unreadable } from './problems.ts';
import { Row } from './row.ts';

export interface Layout {
  columns: Column[];
  /** A header has at least one of these. */
  keys: Column[];
}

export interface ReadOptions extends Habits {
  encoding?: string;
}

const PIECE = 64 * 1024;
const NEW_LINE = Buffer.from('\r\n');
/** An empty cell, a ruled line, or the mark with which DOS ends a file. */
const FILLER = /^([-=_*`]{3,}|\p{Cc}*)$/u;
const UNCLOSED = 'A quotation mark opens a cell, but none stands at its end.';
const GARBLED =
  'is not readable text. Save the file as UTF-8, or name its encoding with --encoding (in ' +
  'GraphQL: encoding).';

async function* piecesOf(bytes: Buffer): AsyncGenerator<Buffer> {
  for (let start = 0; start < bytes.length; start += PIECE) {
    yield bytes.subarray(start, start + PIECE);
    await setImmediate();
  }
}

function agreed<T>(clues: Set<T | undefined>): T | undefined {
  clues.delete(undefined);
  return clues.size === 1 ? [...clues][0] : undefined;
}

export class Sheet {
  readonly #file: Decoded;
  readonly #header: Header;
  /** Where each row ends, by its number. */
  readonly #ends = [0];
  readonly #habits: Habits;

  private constructor(file: Decoded, layout: Layout, habits: Habits) {
    this.#file = file;
    this.#header = findHeader(file.bytes, layout.columns, layout.keys);
    this.#habits = { ...habits };
  }

  static async open(content: Buffer, layout: Layout, options: ReadOptions): Promise<Sheet> {
    const file = await decode(content, options.encoding);
    // Excel neither shows nor counts a first line that names the separator.
    const [hint = ''] = /^"?sep=."?\r?\n/i.exec(file.bytes.toString('latin1', 0, 10)) ?? [];
    return new Sheet({ ...file, bytes: file.bytes.subarray(hint.length) }, layout, options);
  }

  /** What the reader should know about how the file was understood. */
  get notes(): string[] {
    const { headings, columns } = this.#header;
    const unknown = headings.filter((heading, index) => heading && !columns[index]);
    return [
      ...(this.#file.isAssumed ? ['The file is not UTF-8, and was read as Windows-1252.'] : []),
      ...unknown.map((heading) => `The column ${quoted(heading)} is not known, and was skipped.`),
    ];
  }

  headingOf(column: Column): string {
    return this.#header.headings[this.#header.columns.indexOf(column)] ?? column.title;
  }

  /** Calls `visit` for each row that holds something. It comes before any `read`. */
  async scan(visit: (row: number, cell: (column: Column) => string) => void): Promise<void> {
    const { format, record: headerRow, headings, columns } = this.#header;
    const orders = new Set<DateOrder | undefined>();
    const marks = new Set<DecimalMark | undefined>();
    const on_record = (record: string[], { bytes }: Info): null => {
      const row = this.#ends.push(bytes) - 1;
      const cells = record.map((cell) => cell.trim());
      const isHeader = headings.every((heading, index) => heading === (cells[index] ?? ''));
      if (row <= headerRow || isHeader || cells.every((cell) => FILLER.test(cell))) return null;
      if (record.some((cell) => this.#swallowsRows(cell, row))) throw unreadable(UNCLOSED, row);
      for (const [index, cell] of cells.entries()) {
        const { kind, isList } = (cell && columns[index]) || {};
        if (kind === 'day' || kind === 'date') orders.add(orderShownBy(cell));
        if (kind === 'decimal' || (kind === 'integer' && !isList)) marks.add(markShownBy(cell));
      }
      visit(row, (column) => cells[columns.indexOf(column)] ?? '');
      return null;
    };
    try {
      await pipeline(Readable.from(piecesOf(this.#file.bytes)), parser({ ...format, on_record }));
    } catch (error) {
      throw error instanceof CsvError ? unreadable(UNCLOSED, this.#ends.length) : error;
    }
    this.#habits.dateOrder ??= agreed(orders);
    this.#habits.decimal ??= agreed(marks);
  }

  /** The parser lets a stray quotation mark pass, even one that runs on to another row's. */
  #swallowsRows(cell: string, row: number): boolean {
    if (!cell.startsWith('"') || !/[\r\n]/.test(cell)) return false;
    return !this.#bytesOf(row).includes(cell.replaceAll('"', '""'));
  }

  #bytesOf(row: number): Buffer {
    return this.#file.bytes.subarray(this.#ends[row - 1], this.#ends[row]);
  }

  /** The rows with these numbers. One with a bad cell goes to `problems` and is left out. */
  read(numbers: number[], problems: Problems): Row[] {
    const lines = numbers.flatMap((row) => [this.#bytesOf(row), NEW_LINE]);
    const records = parse(Buffer.concat(lines), { ...this.#header.format, skip_empty_lines: true });
    const seen = this.#header.columns.map(() => new Map<string, unknown>());
    return records.flatMap((record, index) => {
      const before = problems.count;
      const cells = record.map((cell) => cell.trim());
      const row = new Row(numbers[index] as number, this, problems);
      if (this.#overflows(cells)) {
        const cause = 'has more cells than the header. Quote a value that holds the separator.';
        problems.add(row.number, null, cause);
        return [];
      }
      for (const [place, cell] of cells.entries()) {
        const [column, known] = [this.#header.columns[place], seen[place]];
        if (!cell || !column || !known) continue;
        try {
          if (!known.has(cell)) known.set(cell, this.#valueOf(column, cell));
          row.put(column, known.get(cell), cell);
        } catch (error) {
          if (!(error instanceof BadCell)) throw error;
          row.refuse(column, `${quoted(cell)} ${error.message}`);
        }
      }
      return problems.count === before ? row : [];
    });
  }

  /** Spare empty cells are harmless, unless an unquoted 12,50 may have pushed them out. */
  #overflows(cells: string[]): boolean {
    const { headings, columns, format } = this.#header;
    if (cells.slice(headings.findLastIndex(Boolean) + 1).some(Boolean)) return true;
    if (cells.length <= headings.length || format.delimiter !== ',') return false;
    const isSplit = (at: number): boolean => /^\d+,\d+$/.test(`${cells[at]},${cells[at + 1]}`);
    return columns.some((column, at) => column?.kind === 'decimal' && isSplit(at));
  }

  #valueOf(column: Column, cell: string): unknown {
    const isLost = cell.includes('\uFFFD') && !this.#file.isVerbatim;
    if (isLost || (this.#file.isAssumed && looksGarbled(cell))) throw new BadCell(GARBLED);
    return readCell(column, cell, this.#habits);
  }
}
