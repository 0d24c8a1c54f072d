import { z } from 'zod';
import { addDays, startOfDay } from '../../platform/calendar.ts';
import { Prisma } from '../../platform/database/client.ts';
import { daysFromTo } from '../../platform/day-range.ts';
import { day, id, parse } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';

export const period = z
  .enum(['DAY', 'WEEK', 'MONTH', 'YEAR'])
  .meta({ title: 'ReportPeriod', description: 'A week starts on Monday.' });

const dating = z
  .enum(['BOOKED', 'DEPARTURE'])
  .meta({ title: 'ReportDating', description: 'Which of its days places an order in time.' });

export const orderChannel = z
  .enum([
    'SITE',
    'DESK',
    'API',
    'PARTNER',
    'OCTO',
    'QUOTATION',
    'WAITING_LIST',
    'ENROLLMENT',
    'IMPORT',
  ])
  .meta({ title: 'SalesChannel', description: 'How an order came in.' });

export const salesQuery = z
  .object({
    from: day.optional().describe("The first day, in the workspace's zone."),
    to: day.optional().describe('The last day.'),
    datedBy: dating.default('BOOKED').describe('Default BOOKED.'),
    period: period.optional().describe('One row for each of these. Left out: for all the days.'),
    byTrip: z.boolean().default(true).describe('One row for each trip. Default true.'),
    byChannel: z.boolean().optional().describe('One row for each channel.'),
    tripId: id.optional().describe('Only this trip.'),
  })
  .meta({ title: 'SalesReportInput' });

export interface SalesRow {
  periodStart: string | null;
  tripId: string | null;
  tripName: string | null;
  channel: z.output<typeof orderChannel> | null;
  currency: string;
  orders: number;
  participants: number;
  revenue: bigint;
  cancellationFees: bigint;
  adjustments: bigint;
  tax: bigint;
  paid: bigint;
  paidByGiftCertificate: bigint;
  outstanding: bigint;
  giftCertificatesSold: bigint;
}

const { sql } = Prisma;

/** The tax in the fee of the order `o`. */
const TAX_IN_FEE = sql`
  SELECT sum((share->>'tax')::bigint)
  FROM jsonb_array_elements(o.adjustments) adjustment, jsonb_array_elements(adjustment->'shares') share
  WHERE adjustment->>'kind' = 'CANCELLATION' AND adjustment->>'reversedAt' IS NULL`;

/** What the adjustments of the order `o` have changed its total by. */
const ADJUSTED = sql`
  CASE WHEN o.adjustments = '[]' THEN 0
  ELSE o.total - (SELECT sum(total) FROM "Booking" WHERE "orderId" = o.id) END`;

/** How the order `o` came in. */
const CHANNEL = sql`CASE
  WHEN o.resale->'reservation' IS NOT NULL THEN 'OCTO'
  WHEN o."partnerId" IS NOT NULL THEN 'PARTNER'
  WHEN o."importedAt" IS NOT NULL THEN 'IMPORT'
  WHEN EXISTS (SELECT FROM "Period" WHERE "orderId" = o.id) THEN 'ENROLLMENT'
  WHEN EXISTS (SELECT FROM "Quotation" WHERE "orderId" = o.id) THEN 'QUOTATION'
  WHEN EXISTS (SELECT FROM "WaitingEntry" WHERE "orderId" = o.id) THEN 'WAITING_LIST'
  WHEN o.origin = 'STAFF' THEN 'DESK'
  WHEN o.origin = 'STOREFRONT'
    OR EXISTS (SELECT FROM "ApiKey" WHERE id = o."apiKeyId" AND role = 'WEBSITE') THEN 'SITE'
  ELSE 'API' END`;

/**
 * What the order `o` adds to the report, if anything. A gift certificate is owed to its holder, and
 * becomes revenue in the order that it pays.
 */
const SALE = sql`
  SELECT 1 AS orders, (SELECT count(*) FROM "Participant" WHERE "orderId" = o.id) AS participants,
    o.total AS revenue, 0 AS fees, o.tax, o.paid, 0 AS certificates,
    ${ADJUSTED} AS adjustments
  WHERE certificate.id IS NULL AND o.status IN ('CONFIRMED', 'COMPLETED', 'LOCKED')
  UNION ALL
  SELECT 0, 0, o."cancellationFee", o."cancellationFee", (${TAX_IN_FEE}),
    least(o.paid, o."cancellationFee"), 0, 0
  WHERE certificate.id IS NULL AND o."cancellationFee" > 0
  UNION ALL
  SELECT 0, 0, 0, 0, 0, 0, least(o.paid, o.total), 0
  WHERE certificate."issuedAt" IS NOT NULL AND o.paid > 0`;

/** Of live orders. Currencies are never added up. */
export function salesReport(
  { db, workspace }: Context,
  input: z.input<typeof salesQuery>,
): Promise<SalesRow[]> {
  const query = parse(salesQuery, input);
  const { period, byTrip, tripId = null } = query;
  const { from, to } = daysFromTo(query);
  const midnight = (date: string): Date => startOfDay(date, workspace.timeZone);
  const booked = {
    at: sql`o."createdAt" AT TIME ZONE ${workspace.timeZone}`,
    inRange: sql`
      o."createdAt" >= ${midnight(from)} AND o."createdAt" < ${midnight(addDays(to, 1))}`,
  };
  const departing = {
    at: sql`coalesce(o."startingOn"::timestamp, ${booked.at})`,
    inRange: sql`coalesce(o."startingOn" BETWEEN ${from} AND ${to}, ${booked.inRange})`,
  };
  const { at, inRange } = query.datedBy === 'BOOKED' ? booked : departing;
  return db.$queryRaw<SalesRow[]>`
    SELECT
      to_char(date_trunc(${period?.toLowerCase() ?? null}::text, ${at}), 'YYYY-MM-DD')
        AS "periodStart",
      t.id AS "tripId",
      t.name AS "tripName",
      o.currency,
      ${query.byChannel ? CHANNEL : sql`NULL::text`} AS channel,
      sum(sale.orders)::int AS orders,
      sum(sale.participants)::int AS participants,
      sum(sale.revenue)::bigint AS revenue,
      sum(sale.fees)::bigint AS "cancellationFees",
      sum(sale.adjustments)::bigint AS adjustments,
      sum(sale.tax)::bigint AS tax,
      sum(sale.paid)::bigint AS paid,
      sum(least(sale.paid, coalesce(spent.sum, 0)))::bigint AS "paidByGiftCertificate",
      sum(sale.revenue - sale.paid)::bigint AS outstanding,
      sum(sale.certificates)::bigint AS "giftCertificatesSold"
    FROM "Order" o
    LEFT JOIN "Trip" t ON t.id = o."tripId" AND ${byTrip}
    LEFT JOIN "GiftCertificate" certificate ON certificate."orderId" = o.id
    LEFT JOIN (
      SELECT "orderId", sum(amount - refunded) FROM "Payment"
      WHERE "workspaceId" = ${workspace.id}::uuid AND "giftCertificateId" IS NOT NULL
      GROUP BY "orderId"
    ) spent ON spent."orderId" = o.id
    CROSS JOIN LATERAL (${SALE}) sale
    WHERE o."workspaceId" = ${workspace.id}::uuid AND NOT o.sandbox AND ${inRange}
      AND (${tripId}::uuid IS NULL OR o."tripId" = ${tripId}::uuid)
    GROUP BY 1, 2, 3, 4, 5 ORDER BY 1, 3, 2, 5, 4`;
}
