import { z } from 'zod';
import { Prisma } from '../../platform/database/client.ts';
import { checkDayRange } from '../../platform/day-range.ts';
import { day, id, parse } from '../../platform/input.ts';
import { fractionOf, toPercent, WHOLE } from '../../platform/money.ts';
import type { weekday } from '../catalog/recurrence.ts';
import type { Context } from '../context/context.ts';
import { period } from './sales-report.ts';

const MOST_DAYS = 1100;

export const occupancyQuery = z
  .object({
    from: day.describe("The first day of departure, in each trip's zone."),
    to: day.describe(`The last, at most ${MOST_DAYS} days later.`),
    period: period.optional().describe('One row for each of these. Left out: for all the days.'),
    byTrip: z.boolean().default(true).describe('One row for each trip. Default true.'),
    byWeekday: z.boolean().default(false).describe('One row for each day of the week.'),
    tripId: id.optional().describe('Only this trip.'),
  })
  .meta({ title: 'OccupancyReportInput' });

export interface OccupancyRow {
  periodStart: string | null;
  weekday: z.output<typeof weekday> | null;
  tripId: string | null;
  tripName: string | null;
  departures: number;
  emptyDepartures: number;
  booked: number;
  /** These two are of the departures that have a limit. */
  capacity: number | null;
  bookedOfCapacity: number;
}

const { sql } = Prisma;

/**
 * How many the main products of the trip `t` can take on one departure, or null if any has no
 * limit. Those that share a pool or a seat map count it once.
 */
const PRODUCTS_LIMIT = sql`
  SELECT CASE WHEN bool_and(places IS NOT NULL) THEN sum(places) END AS places FROM (
    SELECT least(
      CASE WHEN bool_and(p.capacity IS NOT NULL) THEN sum(p.capacity) END,
      min(pool.capacity),
      CASE WHEN bool_and(m.id IS NOT NULL) THEN
        CASE WHEN count(DISTINCT m.id) = 1 THEN min(jsonb_array_length(m.seats))
        ELSE sum(jsonb_array_length(m.seats)) END END
    ) AS places
    FROM "Product" p
    LEFT JOIN "Pool" pool ON pool.id = p."poolId"
    LEFT JOIN "SeatMap" m ON m.id = p."seatMapId"
    WHERE p."tripId" = t.id AND p."archivedAt" IS NULL AND is_main_product(t.id, p."groupId")
    GROUP BY coalesce(p."poolId", p."seatMapId", p.id)
  ) shared`;

/** The places that confirmed orders hold on the departure `d`. Sandbox orders hold none. */
const BOOKED = sql`
  SELECT coalesce(sum(h.places), 0) AS places FROM "Order" o
  JOIN "Hold" h ON (h."orderId", h."stockKey") = (o.id, concat_ws(' ', d.id, d.id))
  WHERE o."departureId" = d.id AND o.status IN ('CONFIRMED', 'COMPLETED', 'LOCKED')`;

/** To one decimal. */
export function percentFull({ bookedOfCapacity, capacity }: OccupancyRow): string | null {
  if (!capacity) return null;
  return toPercent(Number(fractionOf(BigInt(bookedOfCapacity), 1000, capacity)) * (WHOLE / 1000));
}

/** A departure that nobody booked counts only if it is on offer: not closed, nor archived. */
export function occupancyReport(
  { db, workspace }: Context,
  input: z.input<typeof occupancyQuery>,
): Promise<OccupancyRow[]> {
  const { from, to, period, byTrip, byWeekday, tripId = null } = parse(occupancyQuery, input);
  checkDayRange(from, to, { most: MOST_DAYS });
  return db.$queryRaw<OccupancyRow[]>`
    WITH trip AS MATERIALIZED (
      SELECT t.id, t.name, t."archivedAt", (${PRODUCTS_LIMIT}) AS places FROM "Trip" t
      WHERE t."workspaceId" = ${workspace.id}::uuid
        AND (${tripId}::uuid IS NULL OR t.id = ${tripId}::uuid)
    ), departure AS (
      SELECT t.id, t.name, d."localStartsAt"::timestamp AS at, booked.places AS booked,
        least(d.capacity, t.places) AS capacity
      FROM trip t JOIN "Departure" d ON d."tripId" = t.id, LATERAL (${BOOKED}) booked
      WHERE d."localStartsAt" BETWEEN ${`${from}T00:00`} AND ${`${to}T23:59`} AND NOT d."calledOff"
        AND (booked.places > 0 OR NOT d.closed AND d."archivedAt" IS NULL
          AND (t."archivedAt" IS NULL OR t."archivedAt" > d."startsAt"))
    )
    SELECT
      to_char(date_trunc(${period?.toLowerCase() ?? null}::text, at), 'YYYY-MM-DD') AS "periodStart",
      CASE WHEN ${byTrip} THEN name END AS "tripName",
      CASE WHEN ${byTrip} THEN id END AS "tripId",
      CASE WHEN ${byWeekday} THEN to_char(at, 'FMDAY') END AS weekday,
      count(*)::int AS departures,
      count(*) FILTER (WHERE booked = 0)::int AS "emptyDepartures",
      sum(booked)::int AS booked,
      sum(greatest(capacity, booked)) FILTER (WHERE capacity IS NOT NULL)::float8 AS capacity,
      coalesce(sum(booked) FILTER (WHERE capacity IS NOT NULL), 0)::int AS "bookedOfCapacity"
    FROM departure GROUP BY 1, 2, 3, 4 ORDER BY 1, 2, 3, min(extract(isodow FROM at))`;
}
