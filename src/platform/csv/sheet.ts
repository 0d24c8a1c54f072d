// The rows of a file, as checked values of the columns that an import knows.
import { groupBy } from '../lists.ts';
import { exponentOf, isCurrency } from '../money.ts';
import { readCell, type Spelling } from './cells.ts';
import type { Column, Layout } from './columns.ts';
import { isFiller, isTotal } from './filler.ts';
import { Habits } from './habits.ts';
import type { Header, Place } from './header.ts';
import { BadCell, badFile, type Problems, quoted } from './problems.ts';
import { Row } from './row.ts';
import { type Cell, type Source, textFor, textOf } from './table.ts';

export interface SheetOptions extends Spelling {
  /** Of an amount whose row names none. */
  currency: string;
}

/** What going through a file has shown. */
export interface Survey {
  /** The first thing that each column holds, by its place. */
  examples: Map<number, string>;
  /** The places of text whose leading zeros a workbook may have dropped. */
  numeric: Set<number>;
  firstRows: number[];
  totalRows: number[];
}

const FIRST_ROWS = 5;

export class Sheet {
  readonly source: Source;
  readonly header: Header;
  readonly layout: Layout;
  readonly habits: Habits;
  readonly survey: Survey = {
    examples: new Map(),
    numeric: new Set(),
    firstRows: [],
    totalRows: [],
  };
  readonly #currency: string;
  /** Where each column is read from, best first. */
  readonly #places: Map<Column, Place[]>;

  constructor(source: Source, header: Header, layout: Layout, options: SheetOptions) {
    this.source = source;
    this.header = header;
    this.layout = layout;
    this.habits = new Habits(options);
    this.#currency = options.currency;
    const read = header.places.filter(({ column, match }) => column && match !== 'OUTRANKED');
    this.#places = groupBy(read, ({ column }) => column as Column);
    for (const places of this.#places.values()) places.sort((a, b) => a.rank - b.rank);
  }

  has(column: Column): boolean {
    return this.#places.has(column);
  }

  headingOf(column: Column): string {
    return this.#places.get(column)?.[0]?.heading || column.title;
  }

  /** The cell of a row that a column is read from. */
  cellOf(column: Column, cells: Cell[]): Cell {
    const place = this.#places.get(column)?.find(({ index }) => cells[index]);
    return (place && cells[place.index]) ?? '';
  }

  /** Calls `visit` for each row that holds a record. It comes before any `read`. */
  scan(visit: (row: number, cell: (column: Column) => string) => void): Promise<void> {
    const { table, row: headerRow, places } = this.header;
    const { firstRows, totalRows } = this.survey;
    const onRow = (row: number, cells: Cell[]): void => {
      const texts = cells.map(textOf);
      const isHeader = places.every(({ heading, index }) => heading === (texts[index] ?? ''));
      if (row <= headerRow || isHeader || isFiller(texts)) return;
      if (firstRows.length > 0 && isTotal(texts)) {
        totalRows.push(row);
        return;
      }
      this.#notice(row, cells);
      if (firstRows.length < FIRST_ROWS) firstRows.push(row);
      visit(row, (column) => textOf(this.cellOf(column, cells)));
    };
    return table.scan(onRow, headerRow);
  }

  #notice(row: number, cells: Cell[]): void {
    const { examples, numeric } = this.survey;
    for (const { index, column, match, heading } of this.header.places) {
      const cell = cells[index];
      if (cell && !examples.has(index)) examples.set(index, textOf(cell));
      if (!cell || !column || match === 'OUTRANKED') continue;
      if (typeof cell !== 'string') {
        if (cell.mayLackZeros && column.kind === 'text') numeric.add(index);
        continue;
      }
      this.habits.notice(column, cell, this.#decimalsOf(column, cells));
      // The encoding is the whole file's, so skipping this row would not mend it.
      const why = this.source.whyGarbled?.(cell);
      if (why) throw badFile([{ row, column: heading, cause: `${quoted(cell)} ${why}` }]);
    }
  }

  /** The rows with these numbers. One with a bad cell goes to `problems` and is left out. */
  read(numbers: number[], problems: Problems): Row[] {
    const seen = [...this.#places.keys()].map((it) => [it, new Map<Cell, unknown>()] as const);
    return this.header.table.read(numbers).flatMap((cells, index) => {
      const before = problems.count;
      const row = new Row(numbers[index] as number, this, problems);
      if (this.#overflows(cells)) {
        const cause = 'has more cells than the header. Quote a value that holds the separator.';
        problems.add(row.number, null, cause);
        return [];
      }
      for (const [column, known] of seen) {
        const cell = this.cellOf(column, cells);
        if (!cell) continue;
        try {
          // An amount may depend on its row's currency.
          if (!known.has(cell) || column.unit) known.set(cell, this.valueOf(column, cells));
          row.put(column, known.get(cell), textFor(column.kind, cell));
        } catch (error) {
          if (!(error instanceof BadCell)) throw error;
          row.refuse(column, `${quoted(textOf(cell))} ${error.message}`);
        }
      }
      return problems.count === before ? row : [];
    });
  }

  /** Spare empty cells are harmless, unless an unquoted 12,50 may have pushed them out. */
  #overflows(cells: Cell[]): boolean {
    const { places, table } = this.header;
    if (!table.separator) return false;
    const last = places.findLastIndex(({ heading, match }) => heading || match !== 'UNKNOWN');
    if (cells.slice(last + 1).some(Boolean)) return true;
    if (cells.length <= places.length || table.separator !== ',') return false;
    const isSplit = (at: number): boolean => /^\d+,\d+$/.test(`${cells[at]},${cells[at + 1]}`);
    return places.some(({ column, index }) => column?.kind === 'decimal' && isSplit(index));
  }

  /** What a row's cells say for one column. Throws a `BadCell`. */
  valueOf(column: Column, cells: Cell[]): unknown {
    const text = textFor(column.kind, this.cellOf(column, cells));
    const spelling = this.habits.spellingOf(column, text, this.#decimalsOf(column, cells));
    return readCell(column, text, spelling);
  }

  #decimalsOf({ kind, unit }: Column, cells: Cell[]): number | undefined {
    if (kind !== 'decimal' || typeof unit === 'string') return undefined;
    const named = unit ? textOf(this.cellOf(unit, cells)).toUpperCase() : '';
    return exponentOf(isCurrency(named) ? named : this.#currency);
  }
}
