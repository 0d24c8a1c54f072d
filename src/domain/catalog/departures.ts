import { setImmediate as nextTurn } from 'node:timers/promises';
import { z } from 'zod';
import { instantOf, localTimeOf } from '../../platform/calendar.ts';
import { newId } from '../../platform/crypto.ts';
import type { Departure, Prisma, Trip } from '../../platform/database/client.ts';
import { alreadyExists, invalid, WaypostError } from '../../platform/errors.ts';
import { integer, list, localTime, parse } from '../../platform/input.ts';
import { indexOfRepeat } from '../../platform/lists.ts';
import type { Context } from '../context/context.ts';
import { applyCapacity, editCatalog } from './edit-catalog.ts';
import type { DepartureView } from './find-departures.ts';
import { requireDeparture } from './find-departures.ts';
import { requireRecord } from './records.ts';

const capacity = integer(0)
  .nullish()
  .describe('Participants on the whole departure. Left out: unlimited.');

export const departureInput = z
  .object({ startsAt: localTime.describe("The wall-clock time in the trip's zone."), capacity })
  .meta({ title: 'DepartureInput' });

export const departureList = list(departureInput, 10_000);

export const departureChanges = z
  .object({
    capacity: capacity.describe('Never below what is sold. Null: unlimited.'),
    closed: z
      .boolean()
      .optional()
      .describe(
        'Stops or resumes sales. Its orders stand. False also brings back one that was called off.',
      ),
  })
  .meta({ title: 'DepartureChanges' });

/** The condition that a departure has an order which holds places. */
export const BOOKED = {
  orders: { some: { holds: { some: {} } } },
} satisfies Prisma.DepartureWhereInput;

export type Start = Pick<Departure, 'startsAt' | 'localStartsAt'>;

/** A time that a clock change skips is stored as the time that it becomes. */
export function startOf(local: string, timeZone: string): Start {
  const startsAt = instantOf(local, timeZone);
  return { startsAt, localStartsAt: localTimeOf(startsAt, timeZone) };
}

/** A trip is static while it has exactly one departure and no rule. */
export async function settleTripTypes({ db }: Context, tripIds: string[]): Promise<void> {
  await db.$executeRaw`
    UPDATE "Trip" t SET type = CASE
      WHEN NOT EXISTS (SELECT FROM "RecurrenceRule" WHERE "tripId" = t.id)
        AND (SELECT count(*) FROM "Departure" WHERE "tripId" = t.id AND "archivedAt" IS NULL) = 1
      THEN 'STATIC' ELSE 'DYNAMIC' END::"TripType"
    WHERE id = ANY(${tripIds}::uuid[])`;
}

/** One at the time of an archived departure brings that one back. */
export async function insertDepartures(
  tx: Context,
  trip: Trip,
  departures: z.output<typeof departureList>,
): Promise<void> {
  const rows: (Start & { capacity: number | null })[] = [];
  for (const { startsAt, capacity = null } of departures) {
    // Working out an instant is slow, so other requests have their turn in a long list.
    if (rows.push({ ...startOf(startsAt, trip.timeZone), capacity }) % 500 === 0) await nextTurn();
  }
  const times = rows.map((row) => row.localStartsAt);
  const repeat = indexOfRepeat(times, (time) => time);
  if (repeat >= 0) throw invalid(`departures[${repeat}].startsAt`, 'repeats an earlier departure.');

  const stored = await tx.db.$queryRaw<(Departure & { index: number })[]>`
    SELECT id, "localStartsAt", "archivedAt", place::int - 1 AS index
    FROM unnest(${times}::text[]) WITH ORDINALITY AS wanted("localStartsAt", place)
    JOIN "Departure" USING ("localStartsAt") WHERE "tripId" = ${trip.id}::uuid ORDER BY place`;
  for (const { id, localStartsAt, archivedAt, index } of stored) {
    if (!archivedAt) throw alreadyExists(`departures[${index}].startsAt`, localStartsAt);
    const data = {
      ...rows[index],
      archivedAt: null,
      fromRule: false,
      closed: false,
      calledOff: false,
    };
    await tx.db.departure.update({ where: { id }, data });
    await applyCapacity(tx, [id], `departures[${index}].capacity`);
  }
  // Prisma would take seconds to compile a statement of so many rows.
  await tx.db.$executeRaw`
    INSERT INTO "Departure" (id, "tripId", "localStartsAt", "startsAt", capacity)
    SELECT id, ${trip.id}::uuid, "localStartsAt", "startsAt", capacity
    FROM json_to_recordset(${JSON.stringify(rows.map((it) => ({ id: newId(), ...it })))}::json)
      AS wanted(id uuid, "localStartsAt" text, "startsAt" timestamptz, capacity int)
    ON CONFLICT DO NOTHING`;
  await settleTripTypes(tx, [trip.id]);
}

export function addDepartures(
  ctx: Context,
  tripId: string,
  input: z.input<typeof departureList>,
): Promise<Trip> {
  const departures = parse(departureList, input, 'departures');
  return editCatalog(ctx, 'trip.updated', async (tx) => {
    const trip = await requireRecord(tx, 'trip', tripId, 'tripId');
    await insertDepartures(tx, trip, departures);
    return trip;
  });
}

export function updateDeparture(
  ctx: Context,
  departureId: string,
  input: z.input<typeof departureChanges>,
): Promise<Departure> {
  const changes = parse(departureChanges, input);
  const data = {
    ...changes,
    resized: changes.capacity === undefined ? undefined : true,
    calledOff: changes.closed === false ? false : undefined,
  };
  return editCatalog(ctx, 'departure.updated', async (tx) => {
    const { id } = await requireDeparture(tx, departureId);
    const departure = await tx.db.departure.update({ where: { id }, data });
    await applyCapacity(tx, [id], 'capacity');
    return departure;
  });
}

/** The rules no longer touch a departure that was archived or brought back by hand. */
export function setDepartureArchived(
  ctx: Context,
  departureId: string,
  archived: boolean,
): Promise<Departure> {
  return editCatalog(ctx, 'departure.updated', async (tx) => {
    const { id, tripId } = await requireDeparture(tx, departureId);
    if (archived && (await tx.db.departure.count({ where: { id, ...BOOKED } }))) {
      const message = 'id: this departure has orders. Close it, or cancel them first.';
      throw new WaypostError('IN_USE', message, { field: 'id' });
    }
    const data = { archivedAt: archived ? tx.clock.now() : null, fromRule: false };
    const departure = await tx.db.departure.update({ where: { id }, data });
    await settleTripTypes(tx, [tripId]);
    return departure;
  });
}

/** An archived row stays behind at the old time, so that the trip's rules do not fill it again. */
export async function setDepartureTime(
  { db, clock }: Context,
  before: DepartureView,
  local: string,
): Promise<DepartureView> {
  const { id, tripId, trip, startsAt, localStartsAt } = before;
  const start = startOf(local, trip.timeZone);
  if (start.localStartsAt === localStartsAt) return before;
  const other = await db.departure.findFirst({
    where: { tripId, localStartsAt: start.localStartsAt },
  });
  if (other && !other.archivedAt) {
    const message = `startsAt: ${start.localStartsAt} has a departure. Move the orders there with moveDeparture.`;
    throw new WaypostError('ALREADY_EXISTS', message, { field: 'startsAt' });
  }
  // An archived one at the new time changes places with it. Two cannot have one time meanwhile.
  if (other) await db.departure.update({ where: { id: other.id }, data: { localStartsAt: '' } });
  const moved = await db.departure.update({ where: { id }, data: { ...start, fromRule: false } });
  const left = { startsAt, localStartsAt, fromRule: false, archivedAt: clock.now() };
  if (other) await db.departure.update({ where: { id: other.id }, data: left });
  else if (trip.rules.length > 0) await db.departure.create({ data: { ...left, tripId } });
  return { ...moved, trip };
}
