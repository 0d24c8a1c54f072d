// The end of an import, which takes its locks as one large sale does: seats, counters by key, and
// resources. The database has the last word here too.

import { refusalIn } from '../../../platform/database/faults.ts';
import { toJson } from '../../../platform/json.ts';
import { chunksOf, groupBy, unique } from '../../../platform/lists.ts';
import { idsIn, takeResources } from '../../catalog/resources/take-resources.ts';
import type { Context } from '../../context/context.ts';
import { guaranteeQuietly } from '../../day/minimum.ts';
import { batchesOf } from '../import-run.ts';
import { SoldMeanwhile } from './in-turn.ts';
import type { PendingCounter, PendingPlaces } from './pending-places.ts';

const CHUNK = 1000;

const compare = (a: string, b: string): number => Number(a > b) - Number(a < b);

async function takeCounters({ db, workspace }: Context, counters: PendingCounter[]): Promise<void> {
  counters.sort((a, b) => compare(a.ownerId, b.ownerId) || compare(a.departureId, b.departureId));
  for (const some of batchesOf(counters, ({ holders }) => holders.length / 2)) {
    await db.$executeRaw`SELECT take_places_for_many(${workspace.id}::uuid, ${JSON.stringify(some)}::jsonb)`;
  }
}

async function takeAll(tx: Context, places: PendingPlaces): Promise<void> {
  const { db, workspace, clock } = tx;
  const now = clock.now();
  const isAhead = (own: PendingCounter[]): boolean => own.some(({ endsAt }) => endsAt > now);
  const parts = groupBy(places.counters.values(), isAhead);
  const [over = [], ahead = []] = [parts.get(false)?.flat(), parts.get(true)?.flat()];
  // No sale waits for a departure that is over, so those come first.
  await takeCounters(tx, over);
  await db.$executeRaw`SELECT pg_advisory_xact_lock_shared(sales_lock(${workspace.id}::uuid))`;
  for (const some of chunksOf(
    places.seats.sort((a, b) => compare(a.scopeId, b.scopeId)),
    CHUNK,
  )) {
    await db.$executeRaw`
      INSERT INTO "SeatHold" SELECT * FROM jsonb_populate_recordset(NULL::"SeatHold", ${toJson(some)}::jsonb)`;
  }
  await takeCounters(tx, ahead);
  for (const { departure, uses } of places.crews.values()) {
    if (!(await takeResources(tx, departure, idsIn(uses))).isEnough) throw new SoldMeanwhile();
  }
  await guaranteeQuietly(tx, unique(ahead.map((it) => it.departureId)));
}

export function takePlaces(tx: Context, places: PendingPlaces): Promise<void> {
  return takeAll(tx, places).catch((error) => {
    throw ['SOLD_OUT', 'SEAT_TAKEN'].includes(refusalIn(error)?.reason ?? '')
      ? new SoldMeanwhile()
      : error;
  });
}
