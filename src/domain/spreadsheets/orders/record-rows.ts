import type { Column } from '../../../platform/csv/columns.ts';
import type { Row } from '../../../platform/csv/row.ts';
import { hasCode } from '../../../platform/errors.ts';
import { toMinor } from '../../../platform/money.ts';
import type { RowBatch } from '../row-batch.ts';
import { whyWrongUnit } from '../units.ts';

/** Ends the reading of one record. */
export class Misfit extends Error {
  readonly row: Row;
  readonly column?: Column;

  constructor(row: Row, column: Column | undefined, cause: string) {
    super(cause);
    this.row = row;
    this.column = column;
  }
}

/** The rows of one order or certificate, which may repeat a value but not contradict each other. */
export class RecordRows {
  readonly all: Row[];
  readonly first: Row;

  constructor(rows: Row[]) {
    this.all = rows;
    this.first = rows[0] as Row;
  }

  rowWith(column: Column): Row | undefined {
    return this.all.find((row) => row.get(column) !== undefined);
  }

  /** `advice` ends the refusal of two values. */
  get<V>(column: Column<V>, advice = 'Keep one of the two values.'): NonNullable<V> | undefined {
    const source = this.all.length === 1 ? this.first : this.rowWith(column);
    const value = source?.get(column) ?? undefined;
    for (const row of this.all) {
      if ((row.get(column) ?? value) !== value)
        throw new Misfit(row, column, `contradicts row ${source?.number}. ${advice}`);
    }
    return value;
  }

  misfit(column: Column | undefined, cause: string): Misfit {
    return new Misfit((column && this.rowWith(column)) ?? this.first, column, cause);
  }

  /** An amount that the rows agree on, in minor units. */
  amount(column: Column<string>, currency: string, advice?: string): bigint | undefined {
    const amounts = this.all.map((row) => amountIn(row, column, currency));
    const value = amounts.find((it) => it !== undefined);
    if (amounts.some((it) => (it ?? value) !== value)) this.get(column, advice);
    return value;
  }
}

export function amountIn(row: Row, column: Column<string>, currency: string): bigint | undefined {
  const given = row.get(column) ?? undefined;
  if (given === undefined) return undefined;
  const problem = whyWrongUnit(row, column, currency);
  if (problem) throw new Misfit(row, column, problem);
  try {
    return toMinor(given, currency, 'amount');
  } catch (error) {
    if (!hasCode(error, 'INVALID_INPUT')) throw error;
    throw new Misfit(row, column, String(error.details.problem));
  }
}

/** For `catch`. */
export function refuseRecord(error: unknown): undefined {
  if (!(error instanceof Misfit)) throw error;
  return error.row.refuse(error.column, error.message);
}

const MOST_ROWS = 2000;

/** The records of a batch that have no unreadable row. */
export function wholeRecords(batch: RowBatch): Row[][] {
  return [...batch.numbers.values()].flatMap((numbers) => {
    const rows = batch.read(numbers.slice(0, MOST_ROWS));
    if (numbers.length > MOST_ROWS)
      rows[0]?.refuse(
        undefined,
        `begins a record of over ${MOST_ROWS} rows. Is the right column its reference?`,
      );
    return rows.length === numbers.length ? [rows] : [];
  });
}
