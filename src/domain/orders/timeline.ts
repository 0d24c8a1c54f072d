import { Prisma } from '../../platform/database/client.ts';
import { batched, childReader } from '../context/batched.ts';

export interface Moment {
  orderId: string;
  at: Date;
  /** An event's name, or DELIVERY_ and the status of a message. */
  name: string;
  actorId: string | null;
  data: unknown;
}

/**
 * The part of the poller's statement that copies orders' events out of the outbox. What became of
 * a message is in its own history.
 */
export const COPY_CLAIMED_TO_TIMELINE = Prisma.sql`
  INSERT INTO "TimelineEntry" ("eventId", "orderId", name, "actorId", data, at)
  SELECT id, "orderId", name, "actorId", data - 'together', "createdAt" FROM claimed
  WHERE "orderId" IS NOT NULL AND name !~ '^(NOTIFICATION|CLIENT)_'
  ON CONFLICT DO NOTHING`;

/** Oldest first. Events that still wait in the outbox are there too, so it is never behind. */
export const timelineOf = childReader(
  'orderId',
  ({ db }, ids) => db.$queryRaw<Moment[]>`
    SELECT "orderId", at, name, "actorId", data FROM (
      SELECT "orderId", at, name, "actorId", data, "eventId" AS turn FROM "TimelineEntry"
      UNION ALL
      SELECT "orderId", "createdAt", name, "actorId", data - 'together', id FROM "Event"
      WHERE "processedAt" IS NULL AND name !~ '^(NOTIFICATION|CLIENT)_'
      UNION ALL
      SELECT d."orderId", s.at, 'DELIVERY_' || s.status, NULL, jsonb_build_object(
        'deliveryId', d.id, 'action', a.code, 'color', a.color, 'channel', d.channel,
        'recipient', d.recipient, 'attempt', s.attempt, 'detail', s.detail), s.id
      FROM "Delivery" d
      JOIN "DeliveryStep" s ON s."deliveryId" = d.id
      JOIN "Action" a ON a.id = d."actionId"
    ) moment
    WHERE "orderId" = ANY(${ids}::uuid[]) ORDER BY at, turn`,
);

/** Every change to an order emits an event, so these are the times of its changes. */
const CHANGES = Prisma.sql`(
  SELECT "orderId", at FROM "TimelineEntry"
  UNION ALL
  SELECT "orderId", "createdAt" FROM "Event"
  WHERE "processedAt" IS NULL AND name !~ '^(NOTIFICATION|CLIENT)_'
) change`;

/** The ids of the orders that have changed at this instant or later. */
export function changedSince(moment: Date): Prisma.Sql {
  return Prisma.sql`SELECT "orderId" FROM ${CHANGES} WHERE at >= ${moment}`;
}

export const lastChangeOf = batched(async ({ db }, ids: string[]) => {
  const rows = await db.$queryRaw<{ orderId: string; at: Date }[]>`
    SELECT "orderId", max(at) AS at FROM ${CHANGES} WHERE "orderId" = ANY(${ids}::uuid[]) GROUP BY 1`;
  const times = new Map(rows.map(({ orderId, at }) => [orderId, at]));
  return ids.map((id) => times.get(id));
});
