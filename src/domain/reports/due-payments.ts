// What confirmed orders have yet to pay, by the day on which it is due.

import { z } from 'zod';
import { dayIn } from '../../platform/calendar.ts';
import type { Order } from '../../platform/database/client.ts';
import { daysFromTo } from '../../platform/day-range.ts';
import { day, id, parse } from '../../platform/input.ts';
import { groupBy } from '../../platform/lists.ts';
import { sum } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { todayOf } from '../context/context.ts';
import { isOnAccount } from '../orders/status.ts';
import type { PaymentShare } from '../pricing/payment-schedule.ts';
import { openSharesOf } from '../pricing/payment-schedule.ts';

const PAGE = 2000;
const NAMED = 100;

export const dueQuery = z
  .object({
    from: day.optional().describe('The first due day. Left out: all that is overdue, too.'),
    to: day.optional().describe('The last due day.'),
    tripId: id.optional().describe('Only this trip.'),
  })
  .meta({ title: 'DuePaymentsInput' });

export interface DueRow {
  dueOn: string;
  isOverdue: boolean;
  currency: string;
  amount: bigint;
  orderCount: number;
  orderIds: string[];
}

/** A reseller pays by its statement, unless its order has been given a day. */
async function* owingOrders(ctx: Context, tripId: string | null): AsyncGenerator<Order> {
  let last: string | null = null;
  do {
    const orders: Order[] = await ctx.db.$queryRaw`
      SELECT * FROM "Order"
      WHERE "workspaceId" = ${ctx.workspace.id}::uuid AND NOT sandbox AND paid < total
        AND status IN ('CONFIRMED', 'COMPLETED', 'LOCKED')
        AND (${tripId}::uuid IS NULL OR "tripId" = ${tripId}::uuid)
        AND (${last}::uuid IS NULL OR id > ${last}::uuid)
      ORDER BY id LIMIT ${PAGE}`;
    yield* orders.filter((it) => !isOnAccount(it) || it.balanceDueOn);
    last = orders[PAGE - 1]?.id ?? null;
  } while (last);
}

/** A deposit is due on the day of booking, and a balance with no day on that of the trip. */
export async function duePayments(
  ctx: Context,
  input: z.input<typeof dueQuery>,
): Promise<DueRow[]> {
  const query = parse(dueQuery, input);
  const { from, to } = daysFromTo(query);
  const today = todayOf(ctx);
  const rows = new Map<string, DueRow>();
  for await (const order of owingOrders(ctx, query.tripId ?? null)) {
    const { currency, createdAt, startingOn } = order;
    const dayOfShare = ({ kind, dueOn }: PaymentShare): string =>
      dueOn ?? ((kind === 'BALANCE' && startingOn) || dayIn(ctx.workspace.timeZone, createdAt));
    for (const [dueOn, shares] of groupBy(openSharesOf(order), dayOfShare)) {
      if (dueOn < from || dueOn > to) continue;
      const key = `${dueOn} ${currency}`;
      const blank = { amount: 0n, orderCount: 0, orderIds: [] };
      const row: DueRow = rows.get(key) ?? { dueOn, isOverdue: dueOn < today, currency, ...blank };
      row.amount += sum(shares.map(({ unpaid }) => unpaid));
      if (row.orderCount++ < NAMED) row.orderIds.push(order.id);
      rows.set(key, row);
    }
  }
  return [...rows].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, row]) => row);
}
