// A trip may need a number of travellers to run. A departure that has reached it stays guaranteed.

import { Prisma } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { byId } from '../../platform/lists.ts';
import type { DepartureView } from '../catalog/find-departures.ts';
import { requireDeparture } from '../catalog/find-departures.ts';
import { aboutDeparture } from '../catalog/schedule.ts';
import { batched } from '../context/batched.ts';
import type { Context, Services } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';
import { systemContextIn } from '../workspaces/find-workspaces.ts';

const { sql } = Prisma;

/** Of a departure `d` on a trip `t`: the places on its confirmed orders, and how many it lacks. */
const STANDING = sql`
  SELECT booked, CASE
    WHEN is_private OR EXISTS (SELECT FROM "MinimumMark" WHERE "departureId" = d.id AND guaranteed) THEN 0
    ELSE greatest(t."minimumToRun" - booked, 0) END AS lacking
  FROM (
    SELECT coalesce(sum(places), 0)::int AS booked, bool_or("isPrivate") AS is_private
    FROM "Order" o JOIN "Hold" h ON h."orderId" = o.id AND h."stockKey" = d.id || ' ' || d.id
    WHERE o."departureId" = d.id AND o.status <> 'PENDING'
  ) confirmed`;

/** The condition that `d` has guests who cannot yet count on it. */
export const IS_SHORT = sql`(t."minimumToRun" IS NOT NULL AND NOT d."calledOff"
  AND (SELECT booked > 0 AND lacking > 0 FROM (${STANDING}) standing))`;

const lackingOn = batched(async ({ db }, ids: string[]) => {
  const rows = await db.$queryRaw<{ id: string; lacking: number }[]>`
    SELECT d.id, lacking FROM "Departure" d JOIN "Trip" t ON t.id = d."tripId", LATERAL (${STANDING}) standing
    WHERE d.id = ANY(${ids}::uuid[])`;
  const found = byId(rows);
  return ids.map((id) => found.get(id)?.lacking ?? null);
});

/** How many more must book before it is sure to run. Null with no minimum, or once it is called off. */
export async function neededToRun(
  ctx: Context,
  { id, trip, calledOff }: DepartureView,
): Promise<number | null> {
  return trip.minimumToRun === null || calledOff ? null : lackingOn(ctx, id);
}

export async function isGuaranteed(
  ctx: Context,
  departure: DepartureView,
): Promise<boolean | null> {
  return departure.trip.minimumToRun === null ? null : (await neededToRun(ctx, departure)) === 0;
}

/** Staff promise that it runs however few come, or take a promise back. It is safe to repeat. */
export function guaranteeDeparture(
  ctx: Context,
  departureId: string,
  guaranteed: boolean,
): Promise<DepartureView> {
  return transaction(ctx, async (tx) => {
    const departure = await requireDeparture(tx, departureId);
    if (departure.trip.minimumToRun === null)
      throw invalid('id', 'is on a trip that has no minimum to run.');
    const changed = await tx.db.$executeRaw`
      INSERT INTO "MinimumMark" AS m ("departureId", guaranteed) SELECT ${departure.id}::uuid, ${guaranteed}
      WHERE ${guaranteed} OR EXISTS (SELECT FROM "MinimumMark" WHERE "departureId" = ${departure.id}::uuid)
      ON CONFLICT ("departureId") DO UPDATE SET guaranteed = excluded.guaranteed
      WHERE m.guaranteed <> excluded.guaranteed`;
    const name = guaranteed ? 'DEPARTURE_GUARANTEED' : 'DEPARTURE_GUARANTEE_WITHDRAWN';
    if (changed > 0) await emit(tx, name, aboutDeparture(departure));
    return departure;
  });
}

/** For orders that were imported: guests are not told that these have reached their minimum. */
export async function guaranteeQuietly({ db }: Context, departureIds: string[]): Promise<void> {
  await db.$executeRaw`
    INSERT INTO "MinimumMark" ("departureId", guaranteed)
    SELECT d.id, true FROM "Departure" d JOIN "Trip" t ON t.id = d."tripId", LATERAL (${STANDING}) standing
    WHERE d.id = ANY(${departureIds}::uuid[]) AND t."minimumToRun" IS NOT NULL AND lacking = 0
    ORDER BY d.id ON CONFLICT ("departureId") DO UPDATE SET guaranteed = true`;
}

/** Marks and returns those that have reached their minimum, or their deadline without it. */
function claimNews({
  db,
  clock,
  workspace,
}: Context): Promise<{ id: string; booked: number; lacking: number }[]> {
  return db.$queryRaw`
    WITH due AS (
      SELECT d.id, d."startsAt", booked, lacking
      FROM "Stock" s JOIN "Departure" d ON d.id = s."departureId" JOIN "Trip" t ON t.id = d."tripId"
      LEFT JOIN "MinimumMark" m ON m."departureId" = d.id, LATERAL (${STANDING}) standing
      WHERE s."workspaceId" = ${workspace.id}::uuid AND s."endsAt" > ${clock.now()}
        AND s.kind = 'DEPARTURE' AND s.taken > 0 AND t."minimumToRun" IS NOT NULL
        AND d."startsAt" > ${clock.now()} AND NOT d."calledOff" AND m.guaranteed IS NOT TRUE AND booked > 0
        AND (lacking = 0 OR m."reportedFor" IS DISTINCT FROM d."startsAt"
          AND d."startsAt" - t."minimumDeadlineInMinutes" * interval '1 minute' <= ${clock.now()})
    ), marked AS (
      INSERT INTO "MinimumMark" AS m
      SELECT id, lacking = 0, CASE WHEN lacking > 0 THEN "startsAt" END FROM due ORDER BY id
      ON CONFLICT ("departureId") DO UPDATE SET guaranteed = excluded.guaranteed, "reportedFor" = excluded."reportedFor"
      WHERE NOT m.guaranteed AND (excluded.guaranteed OR m."reportedFor" IS DISTINCT FROM excluded."reportedFor")
      RETURNING "departureId"
    )
    SELECT id, booked, lacking FROM due JOIN marked ON "departureId" = id ORDER BY "startsAt"`;
}

export async function reviewMinimums(services: Services): Promise<void> {
  const where = { minimumToRun: { not: null } };
  for (const { workspaceId } of await services.db.trip.groupBy({ by: ['workspaceId'], where })) {
    await transaction(await systemContextIn(services, workspaceId), async (tx) => {
      for (const { id, booked, lacking } of await claimNews(tx)) {
        const departure = await requireDeparture(tx, id);
        const data = { ...aboutDeparture(departure), booked, minimum: departure.trip.minimumToRun };
        await emit(tx, lacking > 0 ? 'DEPARTURE_SHORT' : 'DEPARTURE_GUARANTEED', data);
      }
    });
  }
}
