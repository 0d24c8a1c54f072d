// Whether everyone who is booked has a place of their own.
import { Prisma } from '../../platform/database/client.ts';
import { booked, upcoming } from './booked-places.ts';
import type { Checks } from './check.ts';
import { HOLD_CHECKS } from './hold-checks.ts';

const { sql } = Prisma;

/** The seats that upcoming orders hold, for as long as their trips now last. */
const heldSeats = (now: Date): Prisma.Sql => sql`
  SELECT h."seatMapId", h."scopeId", h.label, h."orderId", o.code, h."startsAt", o."tripEndsAt"
  FROM "SeatHold" h JOIN (${upcoming(now)}) o ON o.id = h."orderId"`;

export const PLACE_CHECKS: Checks = {
  oversold: {
    problem: 'A departure, product or seat map has more places booked than it has.',
    advice: 'Raise the capacity, or move or cancel the newest of its orders.',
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
    problem: 'A pool, or a seat map in a pool, has more places booked at one time than it has.',
    advice:
      'Move or cancel the newest of these orders. Or add seats to the seat map, if one is ' +
      "named, and otherwise raise the pool's capacity.",
    faults: (now) => sql`
      WITH claim AS (
        SELECT o.id, o.code, o."startsAt", o."tripEndsAt", b.places, "ownerId", shared.capacity,
          p."poolId", CASE WHEN "ownerId" <> p."poolId" THEN p."seatMapId" END AS "seatMapId"
        FROM (${upcoming(now)}) o JOIN "Booking" b ON b."orderId" = o.id
        JOIN "Product" p ON p.id = b."productId", shared_limits(p."poolId", p."seatMapId") shared
        WHERE shared.kind = 'POOL' AND b.places > 0
      ), excess AS (
        SELECT DISTINCT "ownerId", at, booked FROM (
          SELECT *, sum(change) OVER (PARTITION BY "ownerId" ORDER BY at) AS booked FROM claim,
            LATERAL (VALUES ("startsAt", places), ("tripEndsAt", -places)) AS step(at, change)
        ) usage WHERE change > 0 AND booked > capacity
      )
      SELECT "poolId", "seatMapId", at, capacity, booked,
        (array_agg(code ORDER BY id DESC))[:10] AS "newestOrders"
      FROM (
        SELECT DISTINCT "poolId", "seatMapId", at, capacity, booked, id, code
        FROM excess JOIN claim USING ("ownerId") WHERE "startsAt" <= at AND at < "tripEndsAt"
      ) present GROUP BY "poolId", "seatMapId", at, capacity, booked ORDER BY at, "poolId"`,
  },
  'seat-oversold': {
    problem: 'A seat has two holders at one time.',
    advice: 'Give the order another seat, or move or cancel it.',
    faults: (now) => sql`
      SELECT DISTINCT "orderId", code, "seatMapId", label, "startsAt" FROM (
        SELECT *, max("tripEndsAt") OVER (
          PARTITION BY "seatMapId", "scopeId", label ORDER BY "startsAt"
          ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS "takenUntil"
        FROM (${heldSeats(now)}) hold
      ) hold WHERE "takenUntil" > "startsAt" ORDER BY "startsAt", "orderId", label`,
  },
  'no-seat': {
    problem: 'An automatic seat map gave a traveller no seat, and none is free for all their trip.',
    advice: 'Add seats to the seat map, or move or cancel the order.',
    faults: (now) => sql`
      WITH hold AS (${heldSeats(now)})
      SELECT o.id AS "orderId", o.code, m.id AS "seatMapId", unseated
      FROM (${upcoming(now)}) o JOIN "Booking" b ON b."orderId" = o.id
      JOIN "Product" p ON p.id = b."productId" JOIN "SeatMap" m ON m.id = p."seatMapId"
      CROSS JOIN LATERAL (SELECT b.places - cardinality(b.seats)) AS party(unseated)
      LEFT JOIN hold h ON (h."seatMapId", h."scopeId") = (m.id, coalesce(p."poolId", o."departureId"))
        AND h."startsAt" < o."tripEndsAt" AND h."tripEndsAt" > o."startsAt"
      WHERE m."selectionMode" = 'AUTOMATIC' AND unseated > 0
      GROUP BY o.id, o.code, b.id, m.id, unseated
      HAVING unseated > jsonb_array_length(m.seats) - count(DISTINCT h.label) ORDER BY o.id`,
  },
  'no-main-product': {
    problem: 'A traveller has only extras, so no pool or seat map keeps a place for them.',
    advice:
      'Book them a main product with addBooking or, if there is no room, remove them or cancel ' +
      "the order. If what they have is no extra, put it with the trip's main products.",
    // A product of a required group that has since been archived was a main one when it was sold.
    // A trip that has no main product on sale has no extras either.
    faults: (now) => sql`
      SELECT o.id AS "orderId", o.code, array_agg(who.id ORDER BY who.position) AS "participantIds"
      FROM (${upcoming(now)}) o JOIN "Participant" who ON who."orderId" = o.id
      LEFT JOIN "PaxType" t ON (t."workspaceId", t.code) = (o."workspaceId", who.type)
      WHERE t."takesPlace" IS NOT FALSE AND NOT EXISTS (
        SELECT FROM "Booking" b JOIN "Product" p ON p.id = b."productId"
        LEFT JOIN "ProductGroup" g ON g.id = p."groupId"
        WHERE b."orderId" = o.id AND who.id = ANY(b."participantIds") AND (
          is_main_product(p."tripId", p."groupId")
          OR (g."archivedAt" IS NOT NULL AND g."minChoices" > 0)))
        AND EXISTS (
          SELECT FROM "Product" WHERE "tripId" = o."tripId" AND "archivedAt" IS NULL
            AND is_main_product("tripId", "groupId"))
      GROUP BY o.id, o.code ORDER BY o.id`,
  },
  'called-off': {
    problem: 'An upcoming order is on a departure that was called off.',
    advice:
      'Move or cancel the order. If the departure does run, bring it back with updateDeparture ' +
      'and closed: false.',
    faults: (now) => sql`
      SELECT o.id AS "orderId", o.code, o."departureId", o."startsAt"
      FROM (${upcoming(now)}) o JOIN "Departure" d ON d.id = o."departureId"
      WHERE d."calledOff" ORDER BY o.id`,
  },
  ...HOLD_CHECKS,
};
