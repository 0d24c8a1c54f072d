// Keeps a trip's departures in step with its recurrence rules, over a rolling horizon.

import { setImmediate as nextTurn } from 'node:timers/promises';
import type { z } from 'zod';
import { addDays, dayIn } from '../../platform/calendar.ts';
import { MINUTE } from '../../platform/clock.ts';
import { newId } from '../../platform/crypto.ts';
import type { Trip } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { parse } from '../../platform/input.ts';
import { chunksOf, groupBy } from '../../platform/lists.ts';
import type { Context, Services } from '../context/context.ts';
import { systemContextIn } from '../workspaces/find-workspaces.ts';
import { settleTripTypes } from './departures.ts';
import { applyCapacity, editCatalog } from './edit-catalog.ts';
import { MAX_DEPARTURES } from './find-departures.ts';
import { type Inheritance, inheritancesOf } from './inherit-changes.ts';
import { requireRecord } from './records.ts';
import { type Occurrence, occurrences, ruleList } from './recurrence.ts';

/** Eighteen months. */
const HORIZON_DAYS = 548;

const CHUNK = 2000;

const UNTOUCHED = { closed: false, calledOff: false, resized: false, archived: false };

/** The last day to fill. It is one day for all zones, so that edits and the job agree on it. */
function horizonAt(now: Date): string {
  return addDays(dayIn('UTC', now), HORIZON_DAYS);
}

export function setRecurrenceRules(
  ctx: Context,
  tripId: string,
  input: z.input<typeof ruleList>,
): Promise<Trip> {
  const rules = parse(ruleList, input, 'rules');
  return editCatalog(ctx, 'trip.updated', async (tx) => {
    const trip = await requireRecord(tx, 'trip', tripId, 'tripId');
    await replaceRules(tx, trip, rules);
    return trip;
  });
}

export async function replaceRules(
  tx: Context,
  trip: Trip,
  rules: z.output<typeof ruleList>,
): Promise<void> {
  const now = tx.clock.now();
  const today = dayIn(trip.timeZone, now);
  const filledUntil = horizonAt(now);
  const before = await tx.db.recurrenceRule.findMany({ where: { tripId: trip.id } });
  await tx.db.recurrenceRule.deleteMany({ where: { tripId: trip.id } });
  const stored = await tx.db.recurrenceRule.createManyAndReturn({
    data: rules.map((rule) => ({
      ...rule,
      from: rule.from ?? today,
      tripId: trip.id,
      filledUntil,
    })),
  });
  const wanted: Occurrence[] = [];
  for (const next of occurrences(stored, trip.timeZone, { from: today, to: filledUntil })) {
    if (next.startsAt > now && wanted.push(next) > MAX_DEPARTURES) {
      throw invalid('rules', `may make at most ${MAX_DEPARTURES} departures in 18 months.`);
    }
    if (wanted.length % CHUNK === CHUNK - 1) await nextTurn();
  }
  const inheritances = await inheritancesOf(tx, trip, { before, after: stored });
  await archiveUnwanted(tx, trip.id, wanted);
  const written = await writeDepartures(tx, trip.id, wanted, inheritances);
  await applyCapacity(tx, written, 'rules.capacity');
  await settleTripTypes(tx, [trip.id]);
}

/**
 * What is booked or waited for stays, and so does what was added by hand. What is archived already
 * keeps its date, which tells what the rules made last.
 */
async function archiveUnwanted(
  { db, clock }: Context,
  tripId: string,
  wanted: Occurrence[],
): Promise<void> {
  const now = clock.now();
  await db.$executeRaw`
    UPDATE "Departure" d SET "archivedAt" = ${now}
    WHERE "tripId" = ${tripId}::uuid AND "fromRule" AND "archivedAt" IS NULL AND "startsAt" > ${now}
      AND "localStartsAt" NOT IN (SELECT unnest(${wanted.map((it) => it.localStartsAt)}::text[]))
      AND NOT EXISTS (
        SELECT FROM "Order" o JOIN "Hold" h ON h."orderId" = o.id WHERE o."departureId" = d.id)
      AND NOT EXISTS (
        SELECT FROM "WaitingEntry" WHERE "departureId" = d.id AND status = 'WAITING' AND NOT sandbox)`;
}

/**
 * Adds departures, brings back those that a rule archived, and sets their capacity. What staff did
 * to one stays. Returns the ids of those that were written.
 */
async function writeDepartures(
  { db, clock }: Context,
  tripId: string,
  wanted: Occurrence[],
  inheritances: Map<string, Inheritance>,
): Promise<string[]> {
  const ids: string[] = [];
  for (const chunk of chunksOf(wanted, CHUNK)) {
    const rows = chunk.map((it) => ({
      id: newId(),
      ...it,
      ...(inheritances.get(it.localStartsAt) ?? UNTOUCHED),
    }));
    const written = await db.$queryRaw<{ id: string }[]>`
      INSERT INTO "Departure" AS d (id, "tripId", "localStartsAt", "startsAt", capacity, closed,
        "calledOff", resized, "fromRule", "archivedAt")
      SELECT id, ${tripId}::uuid, "localStartsAt", "startsAt", capacity, closed,
        "calledOff", resized, NOT archived, CASE WHEN archived THEN ${clock.now()}::timestamptz END
      FROM json_to_recordset(${JSON.stringify(rows)}::json) AS wanted(id uuid, "localStartsAt" text,
        "startsAt" timestamptz, capacity int, closed bool, "calledOff" bool, resized bool, archived bool)
      ON CONFLICT ("tripId", "localStartsAt") DO UPDATE SET
        capacity = CASE WHEN d.resized AND NOT excluded.resized THEN d.capacity ELSE excluded.capacity END,
        closed = d.closed OR excluded.closed,
        "calledOff" = d."calledOff" OR excluded."calledOff",
        resized = d.resized OR excluded.resized,
        "fromRule" = excluded."fromRule",
        "archivedAt" = excluded."archivedAt"
      WHERE d."fromRule" AND (d."archivedAt" IS NOT NULL
        OR (NOT d.resized AND d.capacity IS DISTINCT FROM excluded.capacity))
      RETURNING id`;
    ids.push(...written.map(({ id }) => id));
  }
  return ids;
}

async function insertMissing(
  { db }: Services,
  tripId: string,
  wanted: Occurrence[],
): Promise<void> {
  const data = wanted.map((it) => ({ ...it, tripId, fromRule: true }));
  await db.departure.createMany({ data, skipDuplicates: true });
}

async function extendTrips(tx: Context, tripIds: string[], horizon: string): Promise<object> {
  const behind = { filledUntil: { lt: horizon } };
  for (const tripId of tripIds) {
    const { rules, timeZone } = await tx.db.trip.findUniqueOrThrow({
      where: { id: tripId },
      include: { rules: { where: behind, orderBy: { id: 'asc' } } },
    });
    const days = { from: addDays(rules[0]?.filledUntil ?? horizon, 1), to: horizon };
    await insertMissing(tx, tripId, [...occurrences(rules, timeZone, days)]);
    const where = { tripId, ...behind };
    await tx.db.recurrenceRule.updateMany({ where, data: { filledUntil: horizon } });
  }
  return {};
}

/** Adds the days that have come into view. It only adds, so sales go on meanwhile. */
export async function extendHorizons(services: Services): Promise<void> {
  const horizon = horizonAt(services.clock.now());
  const behind = await services.db.trip.findMany({
    where: { archivedAt: null, rules: { some: { filledUntil: { lt: horizon } } } },
    select: { id: true, workspaceId: true },
  });
  for (const [workspaceId, trips] of groupBy(behind, (trip) => trip.workspaceId)) {
    const ctx = await systemContextIn(services, workspaceId);
    const ids = trips.map(({ id }) => id);
    await editCatalog(ctx, 'departures.extended', (tx) => extendTrips(tx, ids, horizon), {
      keepSelling: true,
      timeout: 10 * MINUTE,
    });
  }
}
