import { z } from 'zod';
import { column } from '../../platform/csv/columns.ts';
import { type Cells, cellsOf, writeSheet } from '../../platform/csv/write-sheet.ts';
import type { JournalEntry } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { convert, day, decimal, parse } from '../../platform/input.ts';
import { toMajor, toPercent } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { shown } from '../journal/find-entries.ts';
import { type JournalRange, journalRange, openJournal } from '../journal/open-journal.ts';

const ENTRY = {
  day: column('Day', day),
  code: column('Order', z.string()),
  kind: column('Kind', z.string()),
  isReversal: column('Reversal', z.boolean()),
  debit: column('Debit', z.string()),
  credit: column('Credit', z.string()),
  amount: column('Amount', decimal),
  currency: column('Currency', z.string()),
  taxRate: column('Tax percent', decimal),
  method: column('Method', z.string()),
  paidOn: column('Paid on', day),
  paymentId: column('Payment id', z.string()),
  id: column('Id', z.string()),
  isOpening: column('Opening balance', z.boolean()),
};

type Row = JournalEntry & { code: string; method: string | null };

function cellsOfRow(row: Row): Cells {
  const entry = shown(row);
  const amount = toMajor(entry.amount, entry.currency);
  return cellsOf(ENTRY, { ...entry, amount, taxRate: convert(entry.taxRate, toPercent) });
}

async function* pagesOf(
  { db, workspace }: Context,
  { from, to }: Required<JournalRange>,
): AsyncGenerator<Cells[]> {
  let last: Pick<Row, 'day' | 'id'> | undefined = {
    day: from,
    id: '00000000-0000-0000-0000-000000000000',
  };
  while (last) {
    const rows: Row[] = await db.$queryRaw`
      SELECT e.*, (SELECT code FROM "Order" WHERE id = e."orderId"), coalesce(
        (SELECT method FROM "Refund" WHERE id = e."refundId"),
        (SELECT method FROM "Payment" WHERE id = e."paymentId")) AS method
      FROM "JournalEntry" e
      WHERE "workspaceId" = ${workspace.id}::uuid
        AND (day, id) > (${last.day}, ${last.id}::uuid) AND day <= ${to}
      ORDER BY day, id LIMIT 1000`;
    yield rows.map(cellsOfRow);
    last = rows.at(-1);
  }
}

/** One row for each entry, by day. More than `most` are refused. */
export async function* exportJournal(
  ctx: Context,
  input: JournalRange,
  most?: number,
): AsyncGenerator<string> {
  const { from, to } = await openJournal(ctx, parse(journalRange, input));
  const where = { workspaceId: ctx.workspace.id, day: { gte: from, lte: to } };
  if (most && (await ctx.db.journalEntry.count({ where })) > most) {
    const message = `These days have more than ${most} entries. Ask for fewer, or use \`waypost export journal\`.`;
    throw new WaypostError('TOO_LARGE', message, { field: 'to' });
  }
  await emit(ctx, 'DATA_EXPORTED', { what: 'journal' });
  yield* writeSheet(Object.values(ENTRY), pagesOf(ctx, { from, to }));
}
