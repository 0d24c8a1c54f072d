// The departures of all trips, as staff see them.

import { z } from 'zod';
import { type Departure, Prisma } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { day, id, list, parse } from '../../platform/input.ts';
import { byId, unique } from '../../platform/lists.ts';
import { type Page, type PageRequest, paginate, type SqlSlice } from '../../platform/paging.ts';
import { sortsOf } from '../../platform/sorting.ts';
import type { DepartureView } from '../catalog/find-departures.ts';
import { requireTrip, type TripView } from '../catalog/trip-view.ts';
import { may } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import { IS_SHORT } from './minimum.ts';
import { IS_LISTED } from './parties.ts';

const { sql, join } = Prisma;

/** Enough for a month of 50 trips, each with several departures a day. */
export const DEPARTURES_A_PAGE = 5000;

const flag = (description: string): z.ZodOptional<z.ZodBoolean> =>
  z.boolean().optional().describe(description);

export const departureFilter = z
  .object({
    from: day.optional().describe("Starting on this day or later, in its trip's zone."),
    to: day.optional().describe('Starting on this day or earlier.'),
    includeUnderWay: flag('Also those that left before `from`, and last into that day.'),
    ids: list(id, DEPARTURES_A_PAGE).optional().describe('Any of these.'),
    tripIds: list(id, 1000).optional().describe('Of any of these trips.'),
    resourceId: id.optional().describe('That have this guide, vehicle or other resource.'),
    mine: flag('True: that have a resource which is the caller.'),
    hasBookings: flag('With, or without, travellers who are booked or held.'),
    isShort: flag("With guests, and fewer than its trip's minimum to run; or not."),
    closed: flag('Closed for sale, or not.'),
    calledOff: flag('Called off, or not.'),
    includeArchived: flag('Also archived ones, and all those of archived trips.'),
  })
  .meta({ title: 'DepartureFilter' });

export type DepartureFilter = z.output<typeof departureFilter>;

export const DEPARTURE_SORTS = sortsOf('Departure', { STARTS_AT: ['startsAt', 'instant'] });

// Below, `d` is a departure and `t` its trip.

/** Without the OFFSET, Postgres may choose to read all orders once, in place of each one's own. */
const hasOrder = (condition = sql`true`): Prisma.Sql => sql`EXISTS (
  SELECT FROM "Order" o WHERE o."departureId" = d.id AND ${IS_LISTED} AND ${condition} OFFSET 0)`;

/** Its trip's length reaches that day, or the duration that one of its parties chose. */
function lastsInto(from: string): Prisma.Sql {
  const days = sql`coalesce(t.durations[1], t.length)`;
  const length = sql`CASE WHEN ${days} > 1 THEN make_interval(days => ${days} - 1)
    ELSE make_interval(mins => coalesce(t."lengthInMinutes", 1) - 1) END`;
  return sql`(d."localStartsAt"::timestamp + ${length} >= ${from}::text::timestamp
    OR ${hasOrder(sql`o."endingOn" >= ${from}`)})`;
}

/** Each bound on the instant is for the index. No zone is a whole day from UTC. */
function onDays({ from, to, includeUnderWay }: DepartureFilter): Prisma.Sql[] {
  const utc = (date: string, days: Prisma.Sql): Prisma.Sql =>
    sql`((${date}::text::date + ${days})::timestamp AT TIME ZONE 'UTC')`;
  const longest = sql`greatest(t.length, (SELECT max(n) FROM unnest(t.durations) n),
    t."lengthInMinutes" / 1440 + 1)`;
  const localDay = sql`left(d."localStartsAt", 10)`;
  const bounds: Prisma.Sql[] = [];
  if (from && includeUnderWay)
    bounds.push(sql`d."startsAt" > ${utc(from, sql`-1 - ${longest}`)}`, lastsInto(from));
  else if (from)
    bounds.push(sql`d."startsAt" > ${utc(from, sql`-1`)}`, sql`${localDay} >= ${from}`);
  if (to) bounds.push(sql`d."startsAt" < ${utc(to, sql`2`)}`, sql`${localDay} <= ${to}`);
  return bounds;
}

/**
 * An archived trip keeps what it ran, and what is still booked. A departure that the rules have
 * withdrawn stays in view while it has notes, which would otherwise vanish with it.
 */
function isInView(ctx: Context): Prisma.Sql {
  return sql`CASE WHEN d."archivedAt" IS NULL
    THEN t."archivedAt" IS NULL OR d."startsAt" <= t."archivedAt" OR ${hasOrder()}
    ELSE d."fromRule" AND EXISTS (SELECT FROM "Note"
      WHERE "departureId" = d.id AND ("forGuides" OR ${may(ctx, 'manageOrders')})) END`;
}

/** The statement for all that match. A page is cut from each trip first, so none is read whole. */
export function departuresMatching(
  ctx: Context,
  filter: DepartureFilter,
  slice: SqlSlice = (rows) => rows,
): Prisma.Sql {
  const { ids, tripIds, hasBookings, closed, calledOff, includeArchived, resourceId, mine } =
    filter;
  const uses = (condition: Prisma.Sql): Prisma.Sql => sql`d.id IN (
    SELECT "departureId" FROM "ResourceUse" JOIN "Resource" r ON r.id = "resourceId" WHERE ${condition})`;
  const conditions = [
    sql`d."tripId" = t.id`,
    ...onDays(filter),
    ids && sql`d.id = ANY(${ids}::uuid[])`,
    resourceId && uses(sql`r.id = ${resourceId}::uuid`),
    mine && uses(sql`r."userId" = ${ctx.actor.id}::uuid`),
    hasBookings !== undefined && sql`${hasOrder()} = ${hasBookings}`,
    filter.isShort !== undefined && sql`${IS_SHORT} = ${filter.isShort}`,
    closed !== undefined && sql`d.closed = ${closed}`,
    calledOff !== undefined && sql`d."calledOff" = ${calledOff}`,
    !includeArchived && isInView(ctx),
  ].filter(Boolean);
  const ofTrip = sql`SELECT d.* FROM "Departure" d WHERE ${join(conditions, ' AND ')}`;
  return slice(sql`
    SELECT found.* FROM "Trip" t, LATERAL (${slice(ofTrip)}) found
    WHERE t."workspaceId" = ${ctx.workspace.id}::uuid
      AND ${tripIds ? sql`t.id = ANY(${tripIds}::uuid[])` : sql`true`}`);
}

/** Earliest first, unless the page asks for the reverse. */
export function listDepartures(
  ctx: Context,
  input: z.input<typeof departureFilter>,
  page: PageRequest,
): Promise<Page<DepartureView>> {
  const filter = parse(departureFilter, input, 'filter');
  if (filter.from && filter.to && filter.to < filter.from)
    throw invalid('filter.to', 'must not be before `from`.');
  return paginate({ ...page, sort: page.sort ?? { by: 'STARTS_AT' } }, 'oldestFirst', {
    max: DEPARTURES_A_PAGE,
    sorts: DEPARTURE_SORTS,
    async read(_, slice) {
      const rows = await ctx.db.$queryRaw<Departure[]>(departuresMatching(ctx, filter, slice));
      const tripIds = unique(rows.map(({ tripId }) => tripId));
      const trips = byId(await Promise.all(tripIds.map((it) => requireTrip(ctx, it))));
      return rows.map((row) => ({ ...row, trip: trips.get(row.tripId) as TripView }));
    },
    async count() {
      const [{ count }] = await ctx.db.$queryRaw<[{ count: number }]>`
        SELECT count(*)::int FROM (${departuresMatching(ctx, filter)}) matching`;
      return count;
    },
  });
}
