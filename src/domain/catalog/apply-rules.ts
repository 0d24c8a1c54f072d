// Keeps a trip's departures in step with its recurrence rules, over a rolling horizon.

import type { z } from 'zod';
import { addDays, dayIn } from '../../platform/calendar.ts';
import { MINUTE } from '../../platform/clock.ts';
import type { Trip } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { parse } from '../../platform/input.ts';
import { groupBy } from '../../platform/lists.ts';
import type { Context, Services } from '../context/context.ts';
import { systemContextIn } from '../workspaces/find-workspaces.ts';
import { BOOKED, settleTripTypes } from './departures.ts';
import { applyCapacity, editCatalog } from './edit-catalog.ts';
import { MAX_DEPARTURES } from './find-departures.ts';
import { requireRecord } from './records.ts';
import { type Occurrence, occurrences, ruleList } from './recurrence.ts';

/** Eighteen months. */
const HORIZON_DAYS = 548;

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
  }
  await reconcile(tx, trip.id, wanted);
  await settleTripTypes(tx, [trip.id]);
}

/** What was booked stays, and so does what was added, resized, closed or archived by hand. */
async function reconcile(tx: Context, tripId: string, wanted: Occurrence[]): Promise<void> {
  const { departure: table } = tx.db;
  const upcoming = { tripId, fromRule: true, startsAt: { gt: tx.clock.now() } };
  await table.updateMany({
    where: { ...upcoming, NOT: BOOKED },
    data: { archivedAt: tx.clock.now() },
  });
  for (const [capacity, alike] of groupBy(wanted, (it) => it.capacity)) {
    const where = { ...upcoming, localStartsAt: { in: alike.map((it) => it.localStartsAt) } };
    await table.updateMany({ where, data: { archivedAt: null } });
    await table.updateMany({ where: { ...where, resized: false }, data: { capacity } });
  }
  await insertMissing(tx, tripId, wanted);
  const ruled = await table.findMany({ where: upcoming, select: { id: true } });
  await applyCapacity(
    tx,
    ruled.map(({ id }) => id),
    'rules.capacity',
  );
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
