// From the XML of a sheet to its rows, in a short form that can be kept.
import type { Cell } from '../table.ts';
import { type Attributes, damaged, oversized, type XmlReader } from './archive.ts';
import type { Book } from './book.ts';
import { CellText } from './cell-text.ts';
import { figureOf } from './figures.ts';

const LAST_ROW = 2 ** 20;
const MAX_COLUMNS = 500;

/** Text; the index of a shared string; a number with its style; or an error, such as #N/A. */
export type Stored = string | number | [value: number, style: number] | [error: string];

const NO_RESULT = '=';

export function cellFrom(stored: Stored, { strings, formatOf, epoch }: Book): Cell {
  if (typeof stored === 'string') return stored;
  if (typeof stored === 'number') return strings.get(stored);
  if (stored.length === 2) return figureOf(stored[0], formatOf(stored[1]), epoch);
  const problem =
    stored[0] === NO_RESULT
      ? 'is a formula with no result. Open the file in a spreadsheet, and save it again.'
      : 'is the error of a formula.';
  return { text: stored[0], problem };
}

/** "B7" is 1. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) > 64; at++) {
    column = column * 26 + (reference.charCodeAt(at) % 32);
  }
  return column - 1;
}

export class RowReader implements XmlReader {
  /** The number of the row that it has come to. */
  row = 0;
  hiddenRows = 0;
  /** Such as A2:A4, below the row `mergedBelow`. */
  firstMerged?: string;
  mergedBelow = 0;
  readonly #book: Book;
  readonly #onRow: (row: number, cells: Stored[]) => void;
  readonly #text = new CellText();
  #cells: Stored[] = [];
  #isHidden = false;
  #column = -1;
  #cell: Attributes = {};
  #hasFormula = false;

  /** `onRow` is called for each row that holds something. */
  constructor(book: Book, onRow: (row: number, cells: Stored[]) => void) {
    this.#book = book;
    this.#onRow = onRow;
  }

  open(name: string, attributes: Attributes): void {
    this.#text.open(name);
    if (name === 'c') {
      this.#column = attributes.r ? columnOf(attributes.r) : this.#column + 1;
      this.#cell = attributes;
      this.#hasFormula = false;
    } else if (name === 'f') this.#hasFormula = true;
    else if (name === 'row') this.#beginRow(attributes);
    else if (name === 'mergeCell') {
      const [first = 0, last = 0] = attributes.ref?.match(/\d+/g)?.map(Number) ?? [];
      if (first > this.mergedBelow && last > first)
        this.firstMerged ??= attributes.ref?.slice(0, 30);
    }
  }

  text(text: string): void {
    this.#text.add(text);
  }

  close(name: string): void {
    this.#text.close(name);
    if (name === 'c') this.#put(this.#stored(this.#text.take()));
    if (name !== 'row' || this.#cells.length === 0) return;
    if (this.#isHidden) this.hiddenRows++;
    this.#onRow(this.row, this.#cells);
  }

  #beginRow({ r, hidden }: Attributes): void {
    const row = r ? Number(r) : this.row + 1;
    if (!(Number.isInteger(row) && row > this.row && row <= LAST_ROW)) throw damaged();
    this.row = row;
    this.#isHidden = hidden === '1' || hidden === 'true';
    this.#cells = [];
    this.#column = -1;
  }

  #stored(text: string): Stored {
    const { t: type = 'n', s: style = 0 } = this.#cell;
    if (!text) return this.#hasFormula && type === 'n' ? [NO_RESULT] : '';
    if (type === 'e') return [text];
    if (type === 'b') return text === '0' || text === 'false' ? 'FALSE' : 'TRUE';
    if (type === 'd') return text.replace(/^T|(T00:00:00(\.0+)?)?Z?$/g, '');
    if (type !== 'n' && type !== 's') return text;
    const value = Number(text);
    if (type === 'n') return Number.isFinite(value) ? [value, Number(style) || 0] : text;
    if (!(Number.isInteger(value) && value >= 0 && value < this.#book.strings.length)) {
      throw damaged();
    }
    return value;
  }

  #put(cell: Stored): void {
    if (cell === '') return;
    if (this.#column < this.#cells.length) throw damaged();
    if (this.#column >= MAX_COLUMNS) throw oversized(`has more than ${MAX_COLUMNS} columns`);
    while (this.#cells.length < this.#column) this.#cells.push('');
    this.#cells.push(cell);
  }
}
