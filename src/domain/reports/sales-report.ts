import { z } from 'zod';
import { addDays, startOfDay } from '../../platform/calendar.ts';
import { Prisma } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { day, id, parse } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';

const period = z
  .enum(['DAY', 'WEEK', 'MONTH', 'YEAR'])
  .meta({ title: 'ReportPeriod', description: 'A week starts on Monday.' });

const dating = z
  .enum(['BOOKED', 'DEPARTURE'])
  .meta({ title: 'ReportDating', description: 'Which of its days places an order in time.' });

export const salesQuery = z
  .object({
    from: day.optional().describe("The first day, in the workspace's zone."),
    to: day.optional().describe('The last day.'),
    datedBy: dating.default('BOOKED').describe('Default BOOKED.'),
    period: period.optional().describe('One row for each of these. Left out: for all the days.'),
    byTrip: z.boolean().default(true).describe('One row for each trip. Default true.'),
    tripId: id.optional().describe('Only this trip.'),
  })
  .meta({ title: 'SalesReportInput' });

export interface SalesRow {
  periodStart: string | null;
  tripId: string | null;
  tripName: string | null;
  currency: string;
  orders: number;
  participants: number;
  revenue: bigint;
  tax: bigint;
  paid: bigint;
  outstanding: bigint;
}

/** Counts live orders that are confirmed, completed or locked. Currencies are never added up. */
export function salesReport(
  { db, workspace }: Context,
  input: z.input<typeof salesQuery>,
): Promise<SalesRow[]> {
  const {
    from = '1900-01-01',
    to = '2199-12-31',
    datedBy,
    period,
    byTrip,
    tripId = null,
  } = parse(salesQuery, input);
  if (to < from) throw invalid('to', 'must not be before from.');
  const { sql } = Prisma;
  const midnight = (date: string): Date => startOfDay(date, workspace.timeZone);
  const [local, inRange] =
    datedBy === 'BOOKED'
      ? [
          sql`o."createdAt" AT TIME ZONE ${workspace.timeZone}`,
          sql`o."createdAt" >= ${midnight(from)} AND o."createdAt" < ${midnight(addDays(to, 1))}`,
        ]
      : [sql`o."startingOn"::timestamp`, sql`o."startingOn" BETWEEN ${from} AND ${to}`];
  return db.$queryRaw<SalesRow[]>`
    SELECT
      to_char(date_trunc(${period?.toLowerCase() ?? null}::text, ${local}), 'YYYY-MM-DD')
        AS "periodStart",
      t.id AS "tripId",
      t.name AS "tripName",
      o.currency,
      count(*)::int AS orders,
      sum((SELECT count(*) FROM "Participant" WHERE "orderId" = o.id))::int AS participants,
      sum(o.total)::bigint AS revenue,
      sum(o.tax)::bigint AS tax,
      sum(o.paid)::bigint AS paid,
      sum(o.total - o.paid)::bigint AS outstanding
    FROM "Order" o LEFT JOIN "Trip" t ON t.id = o."tripId" AND ${byTrip}
    WHERE o."workspaceId" = ${workspace.id}::uuid AND NOT o.sandbox AND ${inRange}
      AND o.status IN ('CONFIRMED', 'COMPLETED', 'LOCKED')
      AND (${tripId}::uuid IS NULL OR o."tripId" = ${tripId}::uuid)
    GROUP BY 1, 2, 3, 4 ORDER BY 1, 3, 2, 4`;
}
