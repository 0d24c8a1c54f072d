import { type Cell, type Table, TOP_ROWS, textOf } from '../table.ts';
import { oversized } from './archive.ts';
import type { Book, SheetEntry } from './book.ts';
import { cellFrom, RowReader, type Stored } from './row-reader.ts';
import { TextStore, textMeter } from './text-store.ts';

const MAX_ROWS = 500_000;
const LONGEST_HEADING = 500;

/** A slice would keep all of a long text in memory. */
const shortened = (text: string): string =>
  text.length > LONGEST_HEADING ? Buffer.from(text.slice(0, LONGEST_HEADING)).toString() : text;

/** It is unpacked once. Its rows are kept as bytes, and are cells only while they are read. */
export class Worksheet implements Table {
  readonly name: string;
  readonly top: string[][] = [];
  readonly notes: string[] = [];
  readonly #book: Book;
  readonly #path: string;
  readonly #rows = new TextStore();

  private constructor(book: Book, { name, path }: SheetEntry) {
    this.name = name;
    this.#book = book;
    this.#path = path;
  }

  /** Unpacks no more than its first rows. */
  static async open(
    book: Book,
    entry: SheetEntry,
    meter: (cell: Cell) => Cell,
  ): Promise<Worksheet> {
    const sheet = new Worksheet(book, entry);
    const { top } = sheet;
    const reader = new RowReader(book, (row, cells) => {
      if (row > TOP_ROWS) return;
      while (top.length < row - 1) top.push([]);
      top.push(cells.map((it) => shortened(textOf(meter(cellFrom(it, book))))));
    });
    const isDone = (): boolean => reader.row > TOP_ROWS;
    await book.archive.parse(entry.path, Object.assign(reader, { isDone }));
    return sheet;
  }

  async scan(visit: (row: number, cells: Cell[]) => void, headerRow: number): Promise<void> {
    const meter = textMeter();
    let count = 0;
    const reader = new RowReader(this.#book, (row, stored) => {
      if (++count > MAX_ROWS) throw oversized(`has more than ${MAX_ROWS} rows in a sheet`);
      while (this.#rows.length < row) this.#rows.add('');
      this.#rows.add(JSON.stringify(stored));
      visit(
        row,
        stored.map((it) => meter(cellFrom(it, this.#book))),
      );
    });
    reader.mergedBelow = headerRow;
    await this.#book.archive.parse(this.#path, reader);
    const { hiddenRows, firstMerged } = reader;
    if (hiddenRows > 0) this.notes.push(`Hidden rows were read too: there are ${hiddenRows}.`);
    if (firstMerged) {
      this.notes.push(`Merged cells, such as ${firstMerged}, count for their first row only.`);
    }
  }

  read(rows: number[]): Cell[][] {
    return rows
      .map((row) => JSON.parse(this.#rows.get(row)) as Stored[])
      .map((stored) => stored.map((it) => cellFrom(it, this.#book)));
  }
}
