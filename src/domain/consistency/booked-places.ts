// What is sold is counted from the bookings here, and never from the counters that guard it.
import { Prisma } from '../../platform/database/client.ts';

const { sql } = Prisma;

const HOLDS_PLACES = sql`
  NOT sandbox AND "departureId" IS NOT NULL AND status NOT IN ('DRAFT', 'CANCELLED', 'REJECTED')`;

export const HOLDING = sql`SELECT * FROM "Order" WHERE ${HOLDS_PLACES}`;

/**
 * The orders that hold places and have not ended. `tripEndsAt` is the end by their trip's present
 * length. Where that takes a time zone which this Postgres lacks, the stored end stands.
 */
export const upcoming = (now: Date): Prisma.Sql => sql`
  SELECT o.id, o.code, o."workspaceId", o."tripId", o."departureId", o."startsAt", o."endsAt",
    CASE WHEN coalesce(o.duration, t.length) = 1
      OR o."timeZone" IN (SELECT name FROM pg_timezone_names)
    THEN end_by_trip(o, t) ELSE o."endsAt" END AS "tripEndsAt"
  FROM "Order" o JOIN "Trip" t ON t.id = o."tripId" WHERE ${HOLDS_PLACES} AND o."endsAt" > ${now}`;

/**
 * The places that each order should hold. A pax type may have come to take a place, or ceased to,
 * so a departure's hold stands if the party can explain it. A product's pool and seat map may have
 * changed too, which only the orders that are still ahead follow.
 */
export const booked = (now: Date): Prisma.Sql => sql`
  WITH holding AS (${HOLDING}), line AS (
    SELECT o.id, o."endsAt", b.places, b.quantity, p.id AS product, p."poolId", p."seatMapId"
    FROM holding o JOIN "Booking" b ON b."orderId" = o.id JOIN "Product" p ON p.id = b."productId"
  ), party AS (
    SELECT o.id, o."departureId", count(*) AS everyone,
      count(*) FILTER (WHERE t."takesPlace" IS NOT FALSE) AS takers
    FROM holding o JOIN "Participant" p ON p."orderId" = o.id
    LEFT JOIN "PaxType" t ON (t."workspaceId", t.code) = (o."workspaceId", p.type)
    GROUP BY o.id, o."departureId"
  ), claim AS (
    SELECT party.id, 'DEPARTURE' AS kind, party."departureId" AS owner,
      CASE WHEN h.places BETWEEN widest.places AND everyone THEN h.places ELSE takers END AS places
    FROM party
    LEFT JOIN (SELECT id, max(places) AS places FROM line WHERE quantity IS NULL GROUP BY id) widest
      USING (id)
    LEFT JOIN "Hold" h ON (h."orderId", h."stockKey") =
      (party.id, concat_ws(' ', party."departureId", party."departureId"))
    UNION ALL
    SELECT id, 'PRODUCT', product, sum(places) FROM line GROUP BY id, product
    UNION ALL
    SELECT id, kind, "ownerId", sum(places) FROM line, shared_limits("poolId", "seatMapId")
    WHERE "endsAt" > ${now} GROUP BY id, kind, "ownerId"
  )
  SELECT id AS "orderId", kind, owner AS "ownerId", "departureId", "endsAt", places
  FROM claim JOIN holding USING (id) WHERE places > 0`;
