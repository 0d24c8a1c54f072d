import { WaypostError } from '../errors.ts';
import type { Column, Columns, ValuesOf } from './columns.ts';
import { splitUnit } from './numbers.ts';
import type { Problems } from './problems.ts';

interface Headings {
  headingOf(column: Column): string;
}

/** The checked values of one row's cells. An empty cell has none. */
export class Row {
  readonly number: number;
  readonly #values = new Map<Column, unknown>();
  readonly #sheet: Headings;
  readonly #problems: Problems;
  #units?: Map<Column, string>;

  constructor(number: number, sheet: Headings, problems: Problems) {
    this.number = number;
    this.#sheet = sheet;
    this.#problems = problems;
  }

  put(column: Column, value: unknown, cell: string): void {
    if (value !== undefined) this.#values.set(column, value);
    const unit = column.kind === 'decimal' && splitUnit(cell).unit;
    if (unit) this.#units = (this.#units ?? new Map()).set(column, unit);
  }

  get<V>(column: Column<V>): V | undefined {
    return this.#values.get(column) as V | undefined;
  }

  pick<C extends Columns>(columns: C): ValuesOf<C> {
    const values: Record<string, unknown> = {};
    for (const field in columns) {
      const value = this.#values.get(columns[field] as Column);
      if (value !== undefined) values[field] = value;
    }
    return values as ValuesOf<C>;
  }

  has(columns: Columns): boolean {
    return Object.values(columns).some((column) => (this.get(column) ?? null) !== null);
  }

  /** The currency or percent sign that was written beside a number. */
  unitOf(column: Column): string | undefined {
    return this.#units?.get(column);
  }

  refuse(column: Column | undefined, cause: string): undefined {
    this.#problems.add(this.number, column ? this.#sheet.headingOf(column) : null, cause);
  }

  /** Lays a refusal by `check` at the column that holds the field at fault. */
  attempt<T>(columns: Columns, check: () => T): T | undefined {
    try {
      return check();
    } catch (error) {
      if (!(error instanceof WaypostError && error.details.problem)) throw error;
      const [field = ''] = (error.details.field ?? '').split('[');
      return this.refuse(columns[field], String(error.details.problem));
    }
  }
}
