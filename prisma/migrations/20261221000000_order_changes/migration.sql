ALTER TABLE "Booking" RENAME "sitterIds" TO "seatedIds";
ALTER TABLE "Booking" ADD "isExtra" BOOLEAN NOT NULL DEFAULT false;
ALTER TABLE "Departure" ADD "calledOff" BOOLEAN NOT NULL DEFAULT false;
ALTER TABLE "Order"
  ADD "adjustments" JSONB NOT NULL DEFAULT '[]',
  ADD "mayDecline" BOOLEAN NOT NULL DEFAULT false;
ALTER TABLE "Refund" RENAME "doubtTold" TO "doubtReported";
ALTER TABLE "Refund" ADD "silent" BOOLEAN NOT NULL DEFAULT false;
ALTER TABLE "Workspace"
  ADD "autoInvoice" BOOLEAN NOT NULL DEFAULT false,
  ADD "invoiceNote" TEXT,
  ADD "firstRelease" INTEGER NOT NULL DEFAULT 1;
ALTER TABLE "Workspace" ALTER "firstRelease" SET DEFAULT 2;

-- An expired order that is paid late keeps its discount, and so may take a code past its limit.
ALTER TABLE "PromoCode" DROP CONSTRAINT "PromoCode_within_limit",
  ADD CONSTRAINT "PromoCode_not_negative" CHECK (uses >= 0);

-- The seats of one map in one pool are counted like a pool of their own, under this id.
CREATE FUNCTION pool_seats_id(pool uuid, seat_map uuid) RETURNS uuid IMMUTABLE STRICT
RETURN (right(replace(pool::text, '-', ''), 16) || right(replace(seat_map::text, '-', ''), 16))::uuid;

-- The counters that a product shares with others. `limitsOfProduct` is its twin in the code.
CREATE FUNCTION shared_limits(pool uuid, seat_map uuid)
RETURNS TABLE (kind text, "ownerId" uuid, capacity int) LANGUAGE sql STABLE AS $$
  SELECT 'POOL', id, capacity FROM "Pool" WHERE id = pool
  UNION ALL
  SELECT 'SEATS', id, jsonb_array_length(seats) FROM "SeatMap" WHERE id = seat_map
  UNION ALL
  SELECT 'POOL', pool_seats_id(pool, id), jsonb_array_length(seats) FROM "SeatMap"
  WHERE id = seat_map AND pool IS NOT NULL
$$;

-- `isMainProduct` is its twin in the code.
CREATE FUNCTION is_main_product(trip uuid, product_group uuid) RETURNS boolean LANGUAGE sql STABLE AS $$
  SELECT coalesce(
    (SELECT id IS NOT DISTINCT FROM product_group FROM "ProductGroup"
      WHERE "tripId" = trip AND "archivedAt" IS NULL AND "minChoices" > 0 ORDER BY position, id LIMIT 1),
    product_group IS NULL OR NOT EXISTS (SELECT FROM "Product" WHERE "tripId" = trip AND "groupId" IS NULL))
$$;

-- When an order ends by its trip's present length. `spanOf` is its twin in the code. Postgres reads
-- some zones without their summer time, so a stored last evening that is an hour off stands.
CREATE FUNCTION end_by_trip(o "Order", t "Trip") RETURNS timestamptz LANGUAGE sql STABLE AS $$
  SELECT CASE
    WHEN days = 1 THEN o."startsAt" + coalesce(t."lengthInMinutes", 1) * interval '1 minute'
    WHEN abs(extract(epoch FROM evening - o."endsAt")) <= 3600 THEN o."endsAt"
    ELSE evening END
  FROM coalesce(o.duration, t.length) AS days,
    LATERAL (SELECT (o."startingOn"::date + days - 1 + time '23:59') AT TIME ZONE o."timeZone") AS l(evening)
$$;

CREATE OR REPLACE FUNCTION guard_pool() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF NEW.taken > coalesce(OLD.taken, 0) THEN
    PERFORM pg_advisory_xact_lock(pool_lock(NEW."ownerId"));
    IF pool_peak(NEW."ownerId", NEW."startsAt", NEW."endsAt")
      > coalesce((SELECT capacity FROM "Pool" WHERE id = NEW."ownerId"), NEW.capacity)
    THEN
      PERFORM refuse('SOLD_OUT', NEW."ownerId"::text);
    END IF;
  END IF;
  RETURN NULL;
END $$;

CREATE OR REPLACE FUNCTION apply_capacity(owners uuid[], moment timestamptz) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  owner record;
  sold bigint;
BEGIN
  FOR owner IN
    SELECT * FROM (
      SELECT id, capacity, false AS is_pool, '-infinity'::timestamptz AS since FROM "Departure"
      WHERE id = ANY(owners)
      UNION SELECT id, capacity, false, moment FROM "Product" WHERE id = ANY(owners)
      UNION SELECT id, jsonb_array_length(seats), false, moment FROM "SeatMap" WHERE id = ANY(owners)
      UNION SELECT id, capacity, true, moment FROM "Pool" WHERE id = ANY(owners)
      UNION SELECT pool_seats_id(p."poolId", m.id), jsonb_array_length(seats), true, moment
      FROM "SeatMap" m JOIN "Product" p ON p."seatMapId" = m.id WHERE m.id = ANY(owners)
    ) o WHERE EXISTS (SELECT FROM "Stock" WHERE "ownerId" = o.id)
  LOOP
    sold := CASE WHEN owner.is_pool THEN pool_peak(owner.id, moment, 'infinity') ELSE
      (SELECT max(taken) FROM "Stock" WHERE "ownerId" = owner.id AND "endsAt" > owner.since) END;
    IF sold > owner.capacity THEN
      PERFORM refuse('BELOW_SOLD', sold::text);
    END IF;
    UPDATE "Stock" SET capacity = owner.capacity
    WHERE "ownerId" = owner.id AND "endsAt" > owner.since AND capacity IS DISTINCT FROM owner.capacity;
  END LOOP;
END $$;

-- Counts a trip's upcoming orders, for the time that they now last, against the pools and seat
-- maps that its products have now.
CREATE OR REPLACE FUNCTION recount_shared_places(trip uuid, moment timestamptz) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
  holders uuid[] := ARRAY(
    SELECT o.id FROM "Departure" d JOIN "Order" o ON o."departureId" = d.id
    WHERE d."tripId" = trip AND (EXISTS (
      SELECT FROM "Hold" h JOIN "Stock" s ON s.key = h."stockKey"
      WHERE h."orderId" = o.id AND greatest(o."endsAt", CASE s.kind WHEN 'POOL' THEN s."endsAt" END) > moment)
      OR EXISTS (SELECT FROM "SeatHold" WHERE "orderId" = o.id AND "endsAt" > moment)));
  seats "SeatHold"[];
BEGIN
  PERFORM free_places(id, '{POOL,SEATS}') FROM unnest(holders) AS id;
  PERFORM take_places(o."workspaceId", o.id, (
    SELECT jsonb_agg(claim) FROM (
      SELECT shared.*, o."departureId", o."startsAt", o."endsAt", sum(b.places) AS places
      FROM "Booking" b JOIN "Product" p ON p.id = b."productId", shared_limits(p."poolId", p."seatMapId") shared
      WHERE b."orderId" = o.id AND b.places > 0
      GROUP BY shared.kind, shared."ownerId", shared.capacity
    ) claim))
  FROM "Order" o WHERE o.id = ANY(holders);

  UPDATE "Stock" s SET "endsAt" = o."endsAt" FROM "Hold" h JOIN "Order" o ON o.id = h."orderId"
  WHERE o.id = ANY(holders) AND s.key = h."stockKey" AND s.kind <> 'POOL' AND s."endsAt" < o."endsAt";

  WITH stale AS (
    DELETE FROM "SeatHold" h USING "Order" o
    WHERE o.id = ANY(holders) AND h."orderId" = o.id AND h."endsAt" <> o."endsAt" RETURNING h
  ) SELECT array_agg(h) INTO seats FROM stale;
  INSERT INTO "SeatHold" ("seatMapId", "scopeId", "startsAt", "endsAt", label, "orderId")
  SELECT h."seatMapId", h."scopeId", h."startsAt", o."endsAt", h.label, o.id
  FROM unnest(seats) h JOIN "Order" o ON o.id = h."orderId";
END $$;

-- Makes a stored order hold the seats and places that `doc` lists, and no others. Only differences
-- are written, so giving places back never fails. Owner by owner it locks the counters in key
-- order, as a sale does, then lowers some, and then raises the rest: two orders that swap
-- departures take turns, and a move within one pool is not counted twice.
CREATE FUNCTION change_holds(workspace uuid, holder uuid, doc jsonb) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  step record;
BEGIN
  DELETE FROM "SeatHold" WHERE "orderId" = holder AND ("seatMapId", "scopeId", "startsAt", "endsAt", label) NOT IN (
    SELECT "seatMapId", "scopeId", "startsAt", "endsAt", label
    FROM jsonb_populate_recordset(NULL::"SeatHold", doc->'seats'));
  INSERT INTO "SeatHold" ("seatMapId", "scopeId", "startsAt", "endsAt", label, "orderId")
  SELECT *, holder FROM (
    SELECT "seatMapId", "scopeId", "startsAt", "endsAt", label
    FROM jsonb_populate_recordset(NULL::"SeatHold", doc->'seats')
    EXCEPT
    SELECT "seatMapId", "scopeId", "startsAt", "endsAt", label FROM "SeatHold" WHERE "orderId" = holder
  ) seat ORDER BY "scopeId";

  FOR step IN
    WITH wanted AS (
      SELECT *, concat_ws(' ', "ownerId", "departureId",
        CASE kind WHEN 'POOL' THEN concat(extract(epoch FROM "startsAt"), '-', extract(epoch FROM "endsAt")) END
      ) AS key
      FROM jsonb_to_recordset(doc->'claims') AS c(kind "StockKind", "ownerId" uuid, "departureId" uuid,
        "startsAt" timestamptz, "endsAt" timestamptz, capacity int, places int)
    ), held AS (
      SELECT s.key, s."endsAt", h.places FROM "Hold" h JOIN "Stock" s ON s.key = h."stockKey"
      WHERE h."orderId" = holder
    )
    SELECT key, w.kind, w."ownerId", w."departureId", w."startsAt", w."endsAt", w.capacity, w.places,
      change, is_locking
    FROM wanted w FULL JOIN held h USING (key),
      LATERAL (SELECT coalesce(w.places, 0) - coalesce(h.places, 0)) AS c(change),
      (VALUES (true), (false)) AS pass(is_locking)
    WHERE change <> 0 OR w."endsAt" > h."endsAt"
    ORDER BY left(key, 36) COLLATE "C", is_locking DESC, NOT is_locking AND change > 0, key COLLATE "C"
  LOOP
    IF step.is_locking AND step.places IS NULL THEN
      PERFORM FROM "Stock" WHERE key = step.key FOR NO KEY UPDATE;
    ELSIF step.is_locking THEN
      INSERT INTO "Stock" AS s
        (key, "workspaceId", kind, "ownerId", "departureId", "startsAt", "endsAt", capacity, taken)
      VALUES (step.key, workspace, step.kind, step."ownerId", step."departureId",
        step."startsAt", step."endsAt", step.capacity, 0)
      ON CONFLICT (key) DO UPDATE SET "endsAt" = greatest(s."endsAt", excluded."endsAt");
    ELSE
      UPDATE "Stock" SET taken = taken + step.change,
        capacity = CASE WHEN step.change > 0 THEN step.capacity ELSE capacity END
      WHERE key = step.key AND (step.change <= 0 OR (taken + step.change > step.capacity) IS NOT TRUE);
      IF NOT FOUND THEN
        PERFORM refuse('SOLD_OUT', step."ownerId"::text);
      END IF;
      DELETE FROM "Hold" WHERE "orderId" = holder AND "stockKey" = step.key;
      INSERT INTO "Hold" ("orderId", "stockKey", places)
      SELECT holder, step.key, step.places WHERE step.places > 0;
    END IF;
  END LOOP;
END $$;

-- The parties that wait for places which these claims would take too: on their departure, or in
-- one of their pools at about that time.
CREATE FUNCTION waiting_for(departure uuid, claims jsonb) RETURNS SETOF "WaitingEntry"
LANGUAGE plpgsql STABLE AS $$
BEGIN
  RETURN QUERY SELECT * FROM "WaitingEntry" WHERE "departureId" = departure AND status = 'WAITING' AND NOT sandbox;
  IF claims @> '[{"kind": "POOL"}]' THEN
    RETURN QUERY SELECT e.* FROM "WaitingEntry" e
    WHERE e.status = 'WAITING' AND NOT e.sandbox AND e."departureId" <> departure AND EXISTS (
      SELECT FROM "Departure" d JOIN "Trip" t ON t.id = d."tripId" JOIN "Product" p ON p."tripId" = t.id
      JOIN jsonb_to_recordset(claims) AS c("ownerId" uuid, "startsAt" timestamptz, "endsAt" timestamptz)
        ON c."ownerId" = p."poolId"
      WHERE d.id = e."departureId" AND d."startsAt" < c."endsAt" AND c."startsAt" < d."startsAt"
        + coalesce((e.selection->>'duration')::int, t.durations[1], t.length) * interval '25 hours');
  END IF;
END $$;

-- Places an order in one round trip, and returns its client's id. The contested rows come last,
-- so that they stay locked for as short a time as can be. A caller that has not looked at the
-- waiting list is sent back to do so, if anyone is on it.
CREATE OR REPLACE FUNCTION place_order(doc jsonb) RETURNS uuid LANGUAGE plpgsql AS $$
DECLARE
  o "Order" := jsonb_populate_record(NULL::"Order", doc->'order');
  c "Client" := jsonb_populate_record(NULL::"Client", doc->'client');
BEGIN
  PERFORM pg_advisory_xact_lock_shared(sales_lock(o."workspaceId"));
  PERFORM refuse('STALE_CATALOG') FROM "Workspace"
  WHERE id = o."workspaceId" AND "catalogVersion" <> (doc->>'catalogVersion')::int;

  INSERT INTO "Client" SELECT c.* ON CONFLICT DO NOTHING;
  IF FOUND THEN
    PERFORM add_events(doc->'newClientEvents');
  ELSE
    SELECT id INTO STRICT o."clientId" FROM "Client"
    WHERE ("workspaceId", sandbox, email) = (c."workspaceId", c.sandbox, c.email);
  END IF;

  INSERT INTO "Order" SELECT o.* ON CONFLICT DO NOTHING;
  IF NOT FOUND THEN
    PERFORM refuse('REPEAT') FROM "Order"
    WHERE "workspaceId" = o."workspaceId" AND "idempotencyKey" = o."idempotencyKey";
    PERFORM refuse('CODE_TAKEN');
  END IF;
  INSERT INTO "Participant" SELECT * FROM jsonb_populate_recordset(NULL::"Participant", doc->'participants');
  INSERT INTO "Booking" SELECT * FROM jsonb_populate_recordset(NULL::"Booking", doc->'bookings');
  PERFORM add_events(doc->'events');
  PERFORM hold_order(o, doc);
  IF (doc->>'isUnchecked')::boolean AND EXISTS (SELECT FROM waiting_for(o."departureId", doc->'claims')) THEN
    PERFORM refuse('WAITED_FOR');
  END IF;
  RETURN o."clientId";
END $$;

-- Enters a payment in one round trip. A caller that has not locked the order names the version of
-- the row on which it decided. Links that are still open may now ask for too much.
CREATE OR REPLACE FUNCTION add_payment(doc jsonb) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  p "Payment" := jsonb_populate_record(NULL::"Payment", doc->'payment');
  o "Order" := jsonb_populate_record(NULL::"Order", doc->'order');
BEGIN
  UPDATE "Order"
  SET paid = paid + p.amount, status = o.status, "expiresAt" = o."expiresAt", "fullyPaidAt" = o."fullyPaidAt"
  WHERE id = p."orderId" AND xmin::text = coalesce(doc->>'rowVersion', xmin::text);
  IF NOT FOUND THEN
    PERFORM refuse('STALE_ORDER');
  END IF;
  INSERT INTO "Payment" SELECT p.*;
  UPDATE "PaymentAttempt" SET "checkAt" = p."paidAt" WHERE "orderId" = p."orderId" AND "checkAt" > p."paidAt";
  PERFORM add_events(doc->'events');
END $$;

-- Brings stored orders up to date.

UPDATE "Role" SET permissions = permissions || '{adjustPrices}' WHERE cardinality(permissions) >= 32;

-- A departure that was booked after its last call-off had been brought back, and is only closed.
UPDATE "Departure" d SET "calledOff" = true FROM (
  SELECT id, max(at) AS at FROM (
    SELECT (line::jsonb #>> '{unmapped,data,departureId}')::uuid, at FROM "AuditEntry"
    WHERE line LIKE '%"event_code":"DEPARTURE\_%'
    UNION ALL
    SELECT (data->>'departureId')::uuid, "createdAt" FROM "Event"
    WHERE name IN ('DEPARTURE_CANCELLED', 'DEPARTURE_MOVED')
  ) AS each_time(id, at) GROUP BY id
) call_off
WHERE d.id = call_off.id AND d.closed AND NOT EXISTS (
  SELECT FROM "Order" o WHERE o."departureId" = d.id AND o."createdAt" > call_off.at
    AND NOT EXISTS (SELECT FROM "TimelineEntry" WHERE "orderId" = o.id AND name = 'ORDER_RESCHEDULED'));

-- Orders that were paid late had lost their link to a code that was used up. Ids rise with time,
-- and a code that is newer than the order has only taken over the name.
WITH relinked AS (
  UPDATE "Order" o SET "promoCodeId" = p.id FROM "PromoCode" p
  WHERE o."promoCodeId" IS NULL AND (p."workspaceId", p.code) = (o."workspaceId", o."promoCode")
    AND p.id < o.id AND EXISTS (SELECT FROM "Hold" WHERE "orderId" = o.id)
  RETURNING p.id
)
UPDATE "PromoCode" p SET uses = uses + late.count
FROM (SELECT id, count(*) FROM relinked GROUP BY id) late WHERE p.id = late.id;

-- What was spent of a gift certificate is not owed back when its purchase is cancelled.
UPDATE "Order" o SET "cancellationFee" = least(o.paid, o.total, spent.sum)
FROM "GiftCertificate" c,
  LATERAL (SELECT sum(amount - refunded) FROM "Payment" WHERE "giftCertificateId" = c.id) spent
WHERE o.id = c."orderId" AND o.status = 'CANCELLED' AND spent.sum > 0;

-- A cancellation fee becomes an adjustment, shared over the lines as its invoice has it.
UPDATE "Order" o SET adjustments = jsonb_build_array(jsonb_build_object(
  'id', o.id, 'kind', 'CANCELLATION', 'amount', o."cancellationFee"::text, 'reason', NULL, 'actorId', NULL,
  'createdAt', to_char(coalesce(
    (SELECT max(at) FROM "TimelineEntry" WHERE "orderId" = o.id AND name = 'ORDER_CANCELLED'), o."createdAt"
  ) AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"'),
  'shares', (
    SELECT jsonb_agg(jsonb_build_object('bookingId', id, 'taxName', "taxName", 'taxRate', "taxRate",
      'total', part::text, 'tax', div(2 * tax * part + total, 2 * total)::text) ORDER BY position)
    FROM (
      SELECT *, share + (row_number() OVER (ORDER BY remainder DESC, position)
        <= o."cancellationFee" - sum(share) OVER ())::int AS part
      FROM (
        SELECT id, position, "taxName", "taxRate", total::numeric, tax::numeric,
          div(o."cancellationFee"::numeric * total, o.total) AS share,
          mod(o."cancellationFee"::numeric * total, o.total) AS remainder
        FROM "Booking" WHERE "orderId" = o.id AND total > 0
      ) booking
    ) shared WHERE part > 0)))
WHERE o."cancellationFee" > 0;

UPDATE "Booking" b SET "isExtra" = true FROM "Order" o, "Product" p
WHERE o.id = b."orderId" AND o."endsAt" > now() AND p.id = b."productId" AND b."participantIds" <@ ARRAY(
  SELECT unnest(other."participantIds") FROM "Booking" other JOIN "Product" q ON q.id = other."productId"
  WHERE other."orderId" = o.id AND other.id <> b.id
    AND (NOT is_main_product(q."tripId", q."groupId"), q.position, q.id)
      < (NOT is_main_product(p."tripId", p."groupId"), p.position, p.id));

UPDATE "Order" o SET "meetingPoint" = t."meetingPoint" FROM "Trip" t
WHERE t.id = o."tripId" AND o."endsAt" > now() AND o."meetingPoint" IS DISTINCT FROM t."meetingPoint";

-- Upcoming orders take their trips' present length, and their seats are counted across their pools.
-- What turns out to be booked twice is stored as it is, so that nothing more is sold and
-- `waypost doctor` names it. A trip whose counters are damaged is left for that command too.
ALTER TABLE "Stock" DISABLE TRIGGER within_pool;
ALTER TABLE "SeatHold" DISABLE TRIGGER one_holder;
DO $$
DECLARE
  t "Trip";
BEGIN
  FOR t IN SELECT * FROM "Trip" LOOP
    BEGIN
      UPDATE "Order" o SET "endsAt" = end_by_trip(o, t),
        "endingOn" = to_char((end_by_trip(o, t) - interval '1 millisecond') AT TIME ZONE o."timeZone", 'YYYY-MM-DD')
      FROM "Departure" d
      WHERE d."tripId" = t.id AND o."departureId" = d.id AND o."endsAt" > now() AND o."endsAt" <> end_by_trip(o, t);
      IF FOUND OR EXISTS (SELECT FROM "Product" WHERE "tripId" = t.id AND "poolId" IS NOT NULL AND "seatMapId" IS NOT NULL) THEN
        PERFORM recount_shared_places(t.id, now());
      END IF;
    EXCEPTION WHEN SQLSTATE 'WP001' OR check_violation OR invalid_parameter_value THEN
      RAISE WARNING 'The places of the trip % could not be counted anew: %', t.slug, SQLERRM;
    END;
  END LOOP;
END $$;
ALTER TABLE "Stock" ENABLE TRIGGER within_pool;
ALTER TABLE "SeatHold" ENABLE TRIGGER one_holder;

-- Addresses of logins and of audit entries.

CREATE TABLE "KnownAddress" (
    "userId" UUID NOT NULL,
    "stamp" TEXT NOT NULL,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "KnownAddress_pkey" PRIMARY KEY ("userId","stamp")
);

ALTER TABLE "KnownAddress" ADD CONSTRAINT "KnownAddress_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CREATE TABLE "AuditAddress" (
    "hash" TEXT NOT NULL,
    "salt" TEXT NOT NULL,
    "address" TEXT NOT NULL,
    "workspaceId" UUID,
    "userId" UUID,
    "actorId" UUID,

    CONSTRAINT "AuditAddress_pkey" PRIMARY KEY ("hash")
);

CREATE INDEX "AuditAddress_workspaceId_idx" ON "AuditAddress"("workspaceId");

-- The rest brings stored roles and change keys up to date.

-- A workspace's own roles keep reading the addresses that they could read before.
UPDATE "Role" SET permissions = permissions || '{viewEmails}'
WHERE 'viewOrders' = ANY(permissions) AND NOT 'viewEmails' = ANY(permissions);

-- Stored messages get the stand-in in place of a change key. A new key is made when one is sent.
-- The second pattern is a key in Telegram's MarkdownV2, whose backslashes are doubled in JSON.
UPDATE "Delivery" SET
  message = regexp_replace(
    regexp_replace(message::text, '\d{13}-[\w-]{24}', 'TOKEN-MADE-WHEN-SENT', 'g'),
    '\d{13}\\\\-((\\\\)?[\w-]){24}', 'TOKEN\\\\-MADE\\\\-WHEN\\\\-SENT', 'g')::jsonb,
  error = regexp_replace(error, '\d{13}-[\w-]{24}', 'TOKEN-MADE-WHEN-SENT', 'g')
WHERE event IN ('CHANGE_LINK_REQUESTED', 'TEST')
  OR starts_with(event, 'NOTIFICATION_') AND message::text ~ 'key.{1,6}\d{13}';

UPDATE "DeliveryStep"
SET detail = regexp_replace(detail, '\d{13}-[\w-]{24}', 'TOKEN-MADE-WHEN-SENT', 'g')
WHERE "deliveryId" IN (SELECT id FROM "Delivery" WHERE event IN ('CHANGE_LINK_REQUESTED', 'TEST'));

UPDATE "Event"
SET data = regexp_replace(data::text, '\d{13}-[\w-]{24}', 'TOKEN-MADE-WHEN-SENT', 'g')::jsonb
WHERE starts_with(name, 'NOTIFICATION_') AND data->>'cause' = 'CHANGE_LINK_REQUESTED';
