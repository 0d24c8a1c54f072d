// What is sold is counted from the bookings here, and never from the counters that guard it.
import { Prisma } from '../../platform/database/client.ts';
import type { Checks } from './check.ts';

const { sql } = Prisma;

const HOLDING = sql`
  SELECT * FROM "Order"
  WHERE NOT sandbox AND "departureId" IS NOT NULL
    AND status NOT IN ('DRAFT', 'CANCELLED', 'REJECTED')`;

/**
 * The places that each order should hold. A pax type may have come to take a place, or ceased to,
 * so a departure's hold stands if the party can explain it. A product's pool and seat map may have
 * changed too, which only the orders that are still ahead follow.
 */
const booked = (now: Date): Prisma.Sql => sql`
  WITH holding AS (${HOLDING}), line AS (
    SELECT o.id, o."endsAt", b.places, p.id AS product, p."poolId", p."seatMapId"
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
    LEFT JOIN (SELECT id, max(places) AS places FROM line GROUP BY id) widest USING (id)
    LEFT JOIN "Hold" h ON (h."orderId", h."stockKey") =
      (party.id, concat_ws(' ', party."departureId", party."departureId"))
    UNION ALL
    SELECT id, kind, owner, sum(places) FROM line, LATERAL (VALUES
      ('PRODUCT', product), ('POOL', "poolId"), ('SEATS', "seatMapId")) AS limits(kind, owner)
    WHERE owner IS NOT NULL AND (kind = 'PRODUCT' OR "endsAt" > ${now})
    GROUP BY id, kind, owner
  )
  SELECT id AS "orderId", kind, owner AS "ownerId", "departureId", "startsAt", "endsAt", places
  FROM claim JOIN holding USING (id) WHERE places > 0`;

const MAKE_ROOM = 'Raise the capacity, or move or cancel the newest of its orders.';

export const PLACE_CHECKS: Checks = {
  oversold: {
    problem: 'A departure, product or seat map has more places booked than it has.',
    advice: MAKE_ROOM,
    faults: (now) => sql`
      SELECT kind, "ownerId", "departureId", capacity, sum(places) AS booked
      FROM (${booked(now)}) booked JOIN (
        SELECT id, capacity FROM "Departure"
        UNION ALL SELECT id, capacity FROM "Product"
        UNION ALL SELECT id, jsonb_array_length(seats) FROM "SeatMap"
      ) owner ON owner.id = "ownerId"
      GROUP BY kind, "ownerId", "departureId", capacity
      HAVING sum(places) > capacity AND (kind = 'DEPARTURE' OR max("endsAt") > ${now})`,
  },
  'pool-oversold': {
    problem: 'A pool has more places booked at one time than it has.',
    advice: MAKE_ROOM,
    faults: (now) => sql`
      SELECT DISTINCT "poolId", at, capacity, booked FROM (
        SELECT "ownerId" AS "poolId", at,
          sum(change) OVER (PARTITION BY "ownerId" ORDER BY at) AS booked
        FROM (${booked(now)}) booked,
          LATERAL (VALUES ("startsAt", places), ("endsAt", -places)) AS step(at, change)
        WHERE kind = 'POOL'
      ) usage JOIN "Pool" ON id = "poolId" WHERE booked > capacity`,
  },
  'seat-oversold': {
    problem: 'A seat has two holders at one time.',
    advice: 'Give the order another seat, or move or cancel it.',
    faults: () => sql`
      SELECT "orderId", "seatMapId", label, "startsAt" FROM (
        SELECT *, max("endsAt") OVER (PARTITION BY "seatMapId", "scopeId", label ORDER BY "startsAt"
          ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS "takenUntil"
        FROM "SeatHold"
      ) hold WHERE "takenUntil" > "startsAt"`,
  },
  seats: {
    problem: 'The seats that an order holds are not those on its bookings.',
    advice: 'Move the order to another departure and back, or correct its rows in "SeatHold".',
    faults: (now) => sql`
      SELECT "orderId", label, booked IS NOT NULL AS booked, held IS NOT NULL AS held
      FROM (
        SELECT o.id AS "orderId", unnest(b.seats) AS label, true AS booked
        FROM (${HOLDING}) o JOIN "Booking" b ON b."orderId" = o.id
        JOIN "Product" p ON p.id = b."productId"
        WHERE o."endsAt" > ${now} AND p."seatMapId" IS NOT NULL
      ) wanted FULL JOIN (
        SELECT "orderId", label, true AS held FROM "SeatHold" WHERE "endsAt" > ${now}
      ) taken USING ("orderId", label)
      WHERE booked IS NULL OR held IS NULL`,
  },
  holds: {
    problem: 'The places that an order holds are not those that it has booked.',
    advice: 'Set "Hold".places to what is booked, and then correct the counters that this names.',
    faults: (now) => sql`
      SELECT "orderId", kind, "ownerId", "departureId",
        coalesce(booked.places, 0) AS booked, coalesce(held.places, 0) AS held
      FROM (${booked(now)}) booked FULL JOIN (
        SELECT h."orderId", s.kind::text, s."ownerId", s."departureId", h.places
        FROM "Hold" h JOIN "Stock" s ON s.key = h."stockKey" JOIN "Order" o ON o.id = h."orderId"
        WHERE s.kind IN ('DEPARTURE', 'PRODUCT') OR o."endsAt" > ${now}
      ) held USING ("orderId", kind, "ownerId", "departureId")
      WHERE booked.places IS DISTINCT FROM held.places`,
  },
  counters: {
    problem: 'A counter of places differs from what its orders hold.',
    advice: 'With the servers stopped, set "Stock".taken to what is held.',
    faults: () => sql`
      SELECT key, kind, taken, coalesce(sum(places), 0) AS held
      FROM "Stock" LEFT JOIN "Hold" ON "stockKey" = key
      GROUP BY key HAVING taken <> coalesce(sum(places), 0)`,
  },
  'promo-uses': {
    problem: "A promo code's count of uses differs from its orders, or they are too many.",
    advice: 'With the servers stopped, set "PromoCode".uses to its orders, and maxUses no lower.',
    faults: () => sql`
      SELECT p.id AS "promoCodeId", p.code, uses, "maxUses", count(o.id) AS orders
      FROM "PromoCode" p LEFT JOIN (${HOLDING}) o ON o."promoCodeId" = p.id
      GROUP BY p.id HAVING uses <> count(o.id) OR count(o.id) > "maxUses"`,
  },
};
