// Which rows of a file are one order, and what a repeat knows that order by.

import { createHash } from 'node:crypto';
import type { Column } from '../../../platform/csv/columns.ts';
import { unguardText } from '../../../platform/csv/formulas.ts';
import type { Row } from '../../../platform/csv/row.ts';
import type { Sheet } from '../../../platform/csv/sheet.ts';
import { groupBy } from '../../../platform/lists.ts';
import type { Context } from '../../context/context.ts';
import { orderCodeFrom } from '../../orders/order-code.ts';
import { RowIndex } from '../import-run.ts';
import { BUYER } from './buyer-columns.ts';
import { KEY, OUTING } from './columns.ts';
import { LINE, MONEY } from './money-columns.ts';
import { RecordRows } from './record-rows.ts';

/**
 * Rows by booking. One with no reference is a booking of its own or, where it names no departure
 * either, goes on with the booking above.
 */
export async function indexOrders(_: Context, sheet: Sheet): Promise<RowIndex> {
  const index = new RowIndex();
  let above = '';
  await sheet.scan((row, cell) => {
    // Cleaned as its key will be, so that two spellings of one reference are one booking.
    const [code, reference, item, system] = Object.values(KEY).map((it) => {
      const text = unguardText(cell(it));
      return text && (it.schema.safeParse(text).data ?? text);
    });
    const key = code
      ? orderCodeFrom(code) || code
      : (reference || item) && [reference, item, system].join('\n');
    const goesOn = !cell(OUTING.date) && !cell(OUTING.trip) && !cell(MONEY.total);
    above = key?.toLowerCase() || (goesOn && above) || `\n\n\n${row}`;
    index.add(above, row);
  });
  return index;
}

/** A booking for several departures becomes an order for each. */
export function ordersIn(rows: Row[]): RecordRows[] {
  if (rows.length === 1) return [new RecordRows(rows)];
  let outing: unknown[] = [];
  const parts = groupBy(rows, (row) => {
    const own = [OUTING.trip, OUTING.date, OUTING.time].map((it) => row.get(it));
    outing = own.map((value, at) => value ?? outing[at]);
    return outing.join('\n');
  });
  const orders = [...parts.values()].map((it) => new RecordRows(it));
  const [first, second] = orders;
  if (!first || !second) return orders;
  const hasBuyer = (order: RecordRows): boolean => order.all.some((row) => row.has(BUYER));
  const stray = first.get(KEY.code)
    ? second
    : orders.find((it) => hasBuyer(first) && !hasBuyer(it));
  if (stray)
    throw stray.misfit(
      OUTING.date,
      `is not that of row ${first.first.number}, of the same booking. Give each order its own reference and buyer.`,
    );
  for (const column of [MONEY.total, MONEY.paid]) {
    const amount = first.rowWith(column)?.get(column);
    if (Number(amount) > 0 && orders.every((it) => it.rowWith(column)?.get(column) === amount)) {
      const cause = `may be for this departure, or for all that row ${first.first.number} begins. Give each its own amount, and its own "${KEY.item.title}".`;
      throw second.misfit(column, cause);
    }
  }
  return orders;
}

const TELLING: Column[] = [
  OUTING.trip,
  LINE.product,
  OUTING.date,
  OUTING.time,
  BUYER.email,
  BUYER.name,
  BUYER.firstName,
  BUYER.lastName,
];

/** Short, as a file may have very many. */
export function importKeyOf(ctx: Context, ...parts: unknown[]): string {
  const text = [ctx.workspace.id, ...parts].join('\n').toLowerCase();
  return createHash('sha256').update(text).digest().toString('base64url', 0, 16);
}

/** Makes the keys of a file's orders, in the file's order. */
export function orderKeys(ctx: Context): (rows: RecordRows, part: number) => string {
  const seen = new Map<string, number>();
  return (rows, part) => {
    const [code, reference, item, system] = Object.values(KEY).map((it) =>
      rows.rowWith(it)?.get(it),
    );
    if (code) return importKeyOf(ctx, 'code', orderCodeFrom(code));
    if (reference || item) return importKeyOf(ctx, 'reference', reference, item, system, part);
    // With no reference, it is known by who goes where and when, and for how much.
    const price = Number(rows.first.get(MONEY.total) ?? rows.first.get(LINE.price));
    const alike = importKeyOf(ctx, 'row', price, ...TELLING.map((it) => rows.first.get(it)));
    const nth = seen.get(alike) ?? 0;
    seen.set(alike, nth + 1);
    return nth === 0 ? alike : importKeyOf(ctx, alike, nth);
  };
}
