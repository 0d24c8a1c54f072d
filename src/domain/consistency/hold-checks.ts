// Whether the holds and counters that guard a sale agree with the orders.
import { Prisma } from '../../platform/database/client.ts';
import { booked, HOLDING, upcoming } from './booked-places.ts';
import type { Checks } from './check.ts';

const { sql } = Prisma;

export const HOLD_CHECKS: Checks = {
  'order-ends': {
    problem: "An upcoming order's end differs from its trip's length, so it holds the wrong hours.",
    advice: 'Move the order to another departure and back.',
    faults: (now) => sql`
      SELECT id AS "orderId", code, "endsAt", "tripEndsAt" FROM (${upcoming(now)}) o
      WHERE "endsAt" <> "tripEndsAt" ORDER BY id`,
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
        SELECT "orderId", label, true AS held FROM "SeatHold" h
        JOIN "Order" o ON o.id = h."orderId" WHERE least(h."endsAt", o."endsAt") > ${now}
      ) taken USING ("orderId", label)
      WHERE booked IS NULL OR held IS NULL`,
  },
  holds: {
    problem: 'The places that an order holds are not those that it has booked.',
    advice:
      'Move the order to another departure and back. Or set "Hold".places to what is booked, ' +
      'and then correct the counters that this names.',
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
  'resources-idle': {
    problem: 'A departure that has no bookings, or was called off, keeps a resource from others.',
    advice: 'Delete its rows in "ResourceUse".',
    faults: (now) => sql`
      SELECT "departureId", "resourceId" FROM "ResourceUse" u JOIN "Departure" d ON d.id = "departureId"
      WHERE u."endsAt" > ${now} AND (d."calledOff" OR places_taken(d.id) = 0)`,
  },
  'resources-missing': {
    problem:
      'A booked departure has fewer guides, vehicles or other resources than its trip needs.',
    advice: 'Give it one with assignResource, or move or cancel it.',
    faults: (now) => sql`
      SELECT d.id AS "departureId", t.name AS trip, d."localStartsAt"
      FROM "Trip" t JOIN "Departure" d ON d."tripId" = t.id
      WHERE t.needs <> '[]' AND d."startsAt" > ${now} AND NOT d."calledOff" AND places_taken(d.id) > 0
        AND (SELECT count(*) FROM "ResourceUse" WHERE "departureId" = d.id)
          < (SELECT sum((need->>'count')::int) FROM jsonb_array_elements(t.needs) need)
      ORDER BY d."startsAt"`,
  },
  'promo-uses': {
    problem: "A promo code's count of uses differs from its orders.",
    advice: 'With the servers stopped, set "PromoCode".uses to its orders.',
    faults: () => sql`
      SELECT p.id AS "promoCodeId", p.code, uses, count(o.id) AS orders
      FROM "PromoCode" p LEFT JOIN (${HOLDING}) o ON o."promoCodeId" = p.id
      GROUP BY p.id HAVING uses <> count(o.id)`,
  },
};
