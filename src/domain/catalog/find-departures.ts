import { z } from 'zod';
import type { Departure, Prisma } from '../../platform/database/client.ts';
import { invalid, notFound } from '../../platform/errors.ts';
import { day, id, parse, timeOfDay } from '../../platform/input.ts';
import { groupBy } from '../../platform/lists.ts';
import { may } from '../context/actor.ts';
import { batched, rowReader } from '../context/batched.ts';
import type { Context } from '../context/context.ts';
import { requireTrip, type TripView } from './trip-view.ts';

/** A departure with its trip, which gives it a zone, a length and products. */
export type DepartureView = Departure & { trip: TripView };

export function onDays(from?: string, to?: string): Prisma.DepartureWhereInput {
  return { localStartsAt: { gte: from && `${from}T00:00`, lte: to && `${to}T23:59` } };
}

const dayRange = z.object({ from: day.optional(), to: day.optional() });

type RangeRequest = z.output<typeof dayRange> & { trip: TripView };

const readRange = batched(async ({ db, clock }, requests: RangeRequest[]) => {
  const found = new Map<RangeRequest, DepartureView[]>();
  for (const alike of groupBy(requests, ({ from, to }) => `${from} ${to}`).values()) {
    const { from, to } = alike[0] as RangeRequest;
    const rows = await db.departure.findMany({
      where: {
        tripId: { in: alike.map(({ trip }) => trip.id) },
        archivedAt: null,
        startsAt: from ? undefined : { gt: clock.now() },
        ...onDays(from, to),
      },
      orderBy: { startsAt: 'asc' },
    });
    const byTrip = groupBy(rows, ({ tripId }) => tripId);
    for (const request of alike) {
      const { trip } = request;
      found.set(
        request,
        (byTrip.get(trip.id) ?? []).map((row) => ({ ...row, trip })),
      );
    }
  }
  return requests.map((request) => found.get(request) ?? []);
});

/** Earliest first; the upcoming ones unless `from` is given. Days are local to the trip. */
export function departuresOf(
  ctx: Context,
  trip: TripView,
  range: { from?: string | null; to?: string | null } = {},
): Promise<DepartureView[]> {
  return readRange(ctx, { ...parse(dayRange, range), trip });
}

/** The first upcoming departure that has not been closed. */
export const nextDepartureOf = batched(async ({ db, clock }, trips: TripView[]) => {
  const rows = await db.$queryRaw<Departure[]>`
    SELECT next.* FROM unnest(${trips.map((trip) => trip.id)}::uuid[]) AS trip(id), LATERAL (
      SELECT * FROM "Departure"
      WHERE "tripId" = trip.id AND "startsAt" > ${clock.now()}
        AND NOT closed AND "archivedAt" IS NULL
      ORDER BY "startsAt" LIMIT 1
    ) next`;
  return trips.map((trip): DepartureView | null => {
    const row = rows.find(({ tripId }) => tripId === trip.id);
    return row ? { ...row, trip } : null;
  });
});

/** Null for a departure of another workspace. An archived one is returned. */
export const departureById = rowReader(async (ctx, ids): Promise<DepartureView[]> => {
  const rows = await ctx.db.$queryRaw<Departure[]>`
    SELECT d.* FROM "Departure" d JOIN "Trip" t ON t.id = d."tripId"
    WHERE d.id = ANY(${ids}::uuid[]) AND t."workspaceId" = ${ctx.workspace.id}::uuid`;
  return Promise.all(
    rows.map(async (row) => ({ ...row, trip: await requireTrip(ctx, row.tripId) })),
  );
});

/** As `departureById`, but what is archived is found only by staff. */
export async function findDeparture(
  ctx: Context,
  departureId: string,
): Promise<DepartureView | null> {
  const wanted = id.safeParse(departureId).data;
  const departure = wanted ? await departureById(ctx, wanted) : null;
  const isHidden = departure?.archivedAt || departure?.trip.archivedAt;
  return isHidden && !may(ctx, 'manageCatalog') ? null : departure;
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

export const departureChoice = z.object({
  departureId: id.optional().describe('May be left out on a static trip.'),
  departingOn: day.optional().describe('In place of departureId: the local day.'),
  departingAt: timeOfDay
    .optional()
    .describe('With departingOn, where that day has several: 09:00.'),
});

/** The departure that a caller means. Errors name fields below `at`, such as `selection.`. */
export async function chooseDeparture(
  ctx: Context,
  trip: TripView,
  { departureId, departingOn, departingAt }: z.output<typeof departureChoice>,
  at = '',
): Promise<DepartureView> {
  if (departureId) {
    const departure = await departureById(ctx, departureId);
    if (departure?.tripId !== trip.id) throw notFound(`${at}departureId`, 'departure of this trip');
    if (!departure.localStartsAt.startsWith(departingOn ?? '')) {
      throw invalid(`${at}departingOn`, 'is not the day of the departure that departureId names.');
    }
    return departure;
  }
  if (!departingOn && trip.type === 'DYNAMIC') {
    throw invalid(
      `${at}departureId`,
      'is required on a dynamic trip, unless departingOn is given.',
    );
  }
  const onDay = await readRange(ctx, { trip, from: departingOn ?? '1900-01-01', to: departingOn });
  const found = onDay.filter(({ localStartsAt }) => localStartsAt.endsWith(departingAt ?? ''));
  if (!found[0]) throw notFound(`${at}departingOn`, 'departure of this trip');
  if (found.length === 1) return found[0];
  const times = found.map(({ localStartsAt }) => localStartsAt.slice(11)).join(', ');
  throw invalid(
    `${at}departingAt`,
    `is required, since ${departingOn} has departures at ${times}.`,
  );
}
