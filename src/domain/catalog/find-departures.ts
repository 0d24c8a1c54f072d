import { z } from 'zod';
import { addDays, dayOf } from '../../platform/calendar.ts';
import { isId } from '../../platform/crypto.ts';
import type { Departure, Prisma } from '../../platform/database/client.ts';
import { notFound, tooLarge } from '../../platform/errors.ts';
import { day, id, parse } from '../../platform/input.ts';
import { byId } from '../../platform/lists.ts';
import { may } from '../context/actor.ts';
import { batched, batchedAcrossRequests } from '../context/batched.ts';
import type { Context } from '../context/context.ts';
import { cached } from './cache.ts';
import { type TripView, tripById } from './trip-view.ts';
import { maySeeTrip } from './visibility.ts';

/** A departure with its trip, which gives it a zone, a length and products. */
export type DepartureView = Departure & { trip: TripView };

export function onDays(from?: string, to?: string): Prisma.DepartureWhereInput {
  return { localStartsAt: { gte: from && `${from}T00:00`, lte: to && `${to}T23:59` } };
}

const dayRange = z.object({ from: day.optional(), to: day.optional() });

/** From one local time to another, and later than an instant. */
type Range = { tripId: string; first: string; last: string; after: Date };

/** As many as a trip's rules can make, and so the most that a request may read at once. */
export const MAX_DEPARTURES = 30_000;

/** For each request, the departures in each of its ranges. */
const departuresInRanges = batchedAcrossRequests(async (db, requests: Range[][]) => {
  const rows = await db.$queryRaw<(Departure & { request: number; range: number })[]>`
    SELECT found.*, request::int
    FROM json_array_elements(${JSON.stringify(requests)}::json) WITH ORDINALITY q(ranges, request),
    LATERAL (
      SELECT d.*, range::int FROM ROWS FROM (
        json_to_recordset(ranges) AS ("tripId" uuid, first text, last text, after timestamptz)
      ) WITH ORDINALITY r("tripId", first, last, after, range), LATERAL (
        SELECT * FROM "Departure"
        WHERE "tripId" = r."tripId" AND "localStartsAt" BETWEEN r.first AND r.last
        ORDER BY "localStartsAt"
      ) d
      WHERE "archivedAt" IS NULL AND "startsAt" > r.after LIMIT ${MAX_DEPARTURES + 1}
    ) found ORDER BY "startsAt"`;
  const found = requests.map((ranges) => ranges.map((): Departure[] => []));
  for (const { request, range, ...row } of rows) found[request - 1]?.[range - 1]?.push(row);
  return found;
});

const departuresIn = batched(async (ctx, ranges: Range[]) => {
  const found = await departuresInRanges(ctx, ranges);
  if (found.reduce((total, { length }) => total + length, 0) <= MAX_DEPARTURES) return found;
  const rule = `A request may read at most ${MAX_DEPARTURES} departures at once.`;
  throw tooLarge('departures', `${rule} Ask for fewer trips or days.`);
});

const LONG_AGO = new Date('1800-01-01');

/** As `departuresOf`, for days that have been checked. */
export async function departuresBetween(
  ctx: Context,
  trip: TripView,
  { from, to = '9999-12-31' }: z.output<typeof dayRange>,
): Promise<DepartureView[]> {
  const now = ctx.clock.now();
  // No zone is a whole day behind UTC.
  const first = `${from ?? addDays(dayOf(now.toISOString()), -1)}T00:00`;
  const range = { tripId: trip.id, first, last: `${to}T23:59`, after: from ? LONG_AGO : now };
  return (await departuresIn(ctx, range)).map((row) => ({ trip, ...row }));
}

/** Earliest first; the upcoming ones unless `from` is given. Days are local to the trip. */
export function departuresOf(
  ctx: Context,
  trip: TripView,
  range: { from?: string | null; to?: string | null } = {},
): Promise<DepartureView[]> {
  return departuresBetween(ctx, trip, parse(dayRange, range));
}

async function withTrip(ctx: Context, row?: Departure): Promise<DepartureView | null> {
  const trip = row && (await tripById(ctx, row.tripId));
  return trip ? { trip, ...row } : null;
}

const nextDepartureOn = cached(
  2000,
  batched(async (ctx, tripIds: string[]) => {
    const rows = await ctx.db.$queryRaw<Departure[]>`
      SELECT next.* FROM unnest(${tripIds}::uuid[]) AS trip(id), LATERAL (
        SELECT * FROM "Departure"
        WHERE "tripId" = trip.id AND "startsAt" > ${ctx.clock.now()}
          AND NOT closed AND "archivedAt" IS NULL
        ORDER BY "startsAt" LIMIT 1
      ) next`;
    return Promise.all(
      tripIds.map((id) =>
        withTrip(
          ctx,
          rows.find(({ tripId }) => tripId === id),
        ),
      ),
    );
  }),
  (next) => next?.startsAt,
);

/** The first upcoming departure that has not been closed. */
export function nextDepartureOf(ctx: Context, trip: { id: string }): Promise<DepartureView | null> {
  return nextDepartureOn(ctx, trip.id);
}

const departureInAnyWorkspace = batchedAcrossRequests(async (db, ids: string[]) => {
  const rows = byId(
    await db.$queryRaw<Departure[]>`SELECT * FROM "Departure" WHERE id = ANY(${ids}::uuid[])`,
  );
  return ids.map((it) => rows.get(it));
});

/** Null for a departure of another workspace. An archived one is returned. */
export async function departureById(ctx: Context, wanted: string): Promise<DepartureView | null> {
  return isId(wanted) ? withTrip(ctx, await departureInAnyWorkspace(ctx, wanted)) : null;
}

/** As `departureById`, but what is archived or not public is found only by staff. */
export async function findDeparture(
  ctx: Context,
  departureId: string,
): Promise<DepartureView | null> {
  const wanted = id.safeParse(departureId).data;
  const departure = wanted ? await departureById(ctx, wanted) : null;
  if (may(ctx, 'viewOrders')) return departure;
  if (!departure || !maySeeTrip(ctx, departure.trip)) return null;
  return departure.archivedAt && !may(ctx, 'manageCatalog') ? null : departure;
}

export async function requireDeparture(
  ctx: Context,
  departureId: string,
  field = 'id',
): Promise<DepartureView> {
  const departure = await departureById(ctx, parse(id, departureId, field));
  if (!departure) throw notFound(field, 'departure');
  return departure;
}
