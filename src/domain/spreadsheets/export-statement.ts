import { z } from 'zod';
import { column } from '../../platform/csv/columns.ts';
import { type Cells, cellsOf, writeSheet } from '../../platform/csv/write-sheet.ts';
import { day, decimal } from '../../platform/input.ts';
import { toMajor } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { partnerStatement, type Statement, type statementInput } from '../partners/statement.ts';

const BOOKING = {
  startingOn: column('Day of travel', day),
  code: column('Order', z.string()),
  customerReference: column('Partner reference', z.string()),
  tripName: column('Trip', z.string()),
  status: column('Status', z.string()),
  currency: column('Currency', z.string()),
};

const AMOUNTS = {
  gross: column('Gross', decimal),
  commission: column('Commission', decimal),
  charged: column('Charged', decimal),
  paid: column('Paid', decimal),
  balance: column('Balance', decimal),
};

function cellsOfLine({ order, currency, ...amounts }: Statement['lines'][number]): Cells {
  const written = Object.entries(amounts).map(([name, minor]) => [name, toMajor(minor, currency)]);
  return [...cellsOf(BOOKING, order), ...cellsOf(AMOUNTS, Object.fromEntries(written))];
}

/** One row for each booking, and none for the totals, so that the columns add up. */
export async function* exportStatement(
  ctx: Context,
  input: z.input<typeof statementInput>,
): AsyncGenerator<string> {
  const { lines } = await partnerStatement(ctx, input);
  await emit(ctx, 'DATA_EXPORTED', { what: 'statement' });
  yield* writeSheet(Object.values({ ...BOOKING, ...AMOUNTS }), [lines.map(cellsOfLine)]);
}
