// What a file's clear dates and numbers say about those that can be read two ways.
import type { Spelling } from './cells.ts';
import type { Column } from './columns.ts';
import { type DateOrder, orderShownBy } from './dates.ts';
import { type DecimalMark, markForThousands, markShownBy, splitUnit } from './numbers.ts';

/** Remembers the one value that all clues agree on. */
class Clues<T> {
  readonly #seen = new Set<T>();

  add(clue: T | undefined): void {
    if (clue) this.#seen.add(clue);
  }

  get agreed(): T | undefined {
    return this.#seen.size === 1 ? [...this.#seen][0] : undefined;
  }
}

export class Habits {
  /** An amount that would be thousands, but for the decimal mark that the caller gave. */
  overruled?: string;
  readonly #given: Spelling;
  readonly #orders = new Clues<DateOrder>();
  readonly #marks = new Clues<DecimalMark>();
  /** The columns in which a clear number has decimals, and those in which one is padded to three. */
  readonly #withDecimals = new Set<Column>();
  readonly #withThreeDecimals = new Set<Column>();

  constructor(given: Spelling) {
    this.#given = given;
  }

  get dateOrder(): DateOrder | undefined {
    return this.#given.dateOrder ?? this.#orders.agreed;
  }

  get decimal(): DecimalMark | undefined {
    return this.#given.decimal ?? this.#marks.agreed;
  }

  notice(column: Column, text: string, currencyDecimals = 0): void {
    const { kind, isList } = column;
    if (kind === 'day' || kind === 'date') this.#orders.add(orderShownBy(text));
    if (kind !== 'decimal' && (kind !== 'integer' || isList)) return;
    const mark = markShownBy(text);
    this.#marks.add(mark);
    const decimals = mark && splitUnit(text).digits.split(mark === 'POINT' ? '.' : ',')[1];
    if (decimals) this.#withDecimals.add(column);
    if (decimals?.length === 3 && currencyDecimals < 3) this.#withThreeDecimals.add(column);
  }

  /**
   * `decimals` is how many the cell's currency has. 15.000 is thousands where it has none. Nor do
   * other columns ever make it 15 of something that cannot have three.
   */
  spellingOf(column: Column, text: string, decimals?: number): Spelling {
    const { dateOrder, decimal } = this;
    const isNumber = column.kind === 'decimal' || column.kind === 'integer';
    const thousands = isNumber && markForThousands(splitUnit(text).digits);
    const fits = typeof column.unit === 'string' || (decimals ?? 0) >= 3;
    if (!thousands || fits || decimal === thousands) return { dateOrder, decimal };
    if (this.#withThreeDecimals.has(column)) return { decimal };
    if (this.#given.decimal) {
      if (decimals === 0) this.overruled ??= text;
      return { decimal };
    }
    if (decimals === 0) return { decimal: thousands };
    return this.#withDecimals.has(column) ? { decimal } : {};
  }
}
