-- What Prisma cannot describe: the checks that make overselling impossible, and the functions
-- that take and free places.
--
-- Locks are always taken in this order, which rules out deadlocks between sales:
-- the sales lock, seat scopes, the client or the order, the promo code, counters by key.

ALTER TABLE "RateWindow" SET UNLOGGED;
ALTER TABLE "Stock" SET (fillfactor = 70);
ALTER TABLE "Order" SET (fillfactor = 90);
-- Each processed event leaves a dead entry at the head of "Event_waiting_idx", which every poll
-- walks past. By default they could pile up to a fifth of the table.
ALTER TABLE "Event" SET (autovacuum_vacuum_scale_factor = 0.01, autovacuum_vacuum_threshold = 10000);

ALTER TABLE "Stock" ADD CONSTRAINT "Stock_within_capacity" CHECK (taken >= 0 AND taken <= capacity);
ALTER TABLE "PromoCode" ADD CONSTRAINT "PromoCode_within_limit" CHECK (uses >= 0 AND uses <= "maxUses");
ALTER TABLE "Hold" ADD CONSTRAINT "Hold_takes_places" CHECK (places > 0);
ALTER TABLE "Rate" ADD CONSTRAINT "Rate_not_negative" CHECK (price >= 0);
ALTER TABLE "Order" ADD CONSTRAINT "Order_not_negative" CHECK (total >= 0 AND paid >= 0);
ALTER TABLE "Payment" ADD CONSTRAINT "Payment_within_amount" CHECK (amount > 0 AND refunded BETWEEN 0 AND amount);
ALTER TABLE "Refund" ADD CONSTRAINT "Refund_positive" CHECK (amount > 0);
ALTER TABLE "GiftCertificate" ADD CONSTRAINT "GiftCertificate_within_amount" CHECK (balance BETWEEN 0 AND amount);

CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION 'Rows of % are never changed or deleted', TG_TABLE_NAME;
END $$;

CREATE TRIGGER unchangeable BEFORE UPDATE OR DELETE OR TRUNCATE ON "Invoice"
FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();

-- An expected refusal, which the application turns into a typed error.
CREATE FUNCTION refuse(reason text, subject text DEFAULT '') RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION '% %', reason, subject USING ERRCODE = 'WP001';
END $$;

-- Keys of advisory locks.
CREATE FUNCTION sales_lock(workspace uuid) RETURNS bigint IMMUTABLE RETURN uuid_hash_extended(workspace, 1);
CREATE FUNCTION seats_lock(scope uuid) RETURNS bigint IMMUTABLE RETURN uuid_hash_extended(scope, 2);
CREATE FUNCTION pool_lock(pool uuid) RETURNS bigint IMMUTABLE RETURN uuid_hash_extended(pool, 3);

-- The most places of a pool in use at any one moment of a span. Use only rises when something
-- starts, so those moments are the only ones to look at.
CREATE FUNCTION pool_peak(pool uuid, starts timestamptz, ends timestamptz) RETURNS bigint
LANGUAGE sql AS $$
  WITH overlapping AS (
    SELECT "startsAt", "endsAt", taken FROM "Stock"
    WHERE "ownerId" = pool AND "endsAt" > starts AND "startsAt" < ends
  ), steps AS (
    SELECT "startsAt" AS at, taken AS change FROM overlapping
    UNION ALL
    SELECT "endsAt", -taken FROM overlapping
  )
  SELECT coalesce(max(in_use), 0) FROM (SELECT sum(change) OVER (ORDER BY at) AS in_use FROM steps) s
$$;

CREATE FUNCTION guard_pool() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF NEW.taken > coalesce(OLD.taken, 0) THEN
    PERFORM pg_advisory_xact_lock(pool_lock(NEW."ownerId"));
    IF pool_peak(NEW."ownerId", NEW."startsAt", NEW."endsAt")
      > (SELECT capacity FROM "Pool" WHERE id = NEW."ownerId")
    THEN
      PERFORM refuse('SOLD_OUT', NEW."ownerId"::text);
    END IF;
  END IF;
  RETURN NULL;
END $$;

CREATE TRIGGER within_pool AFTER INSERT OR UPDATE OF taken ON "Stock"
FOR EACH ROW WHEN (NEW.kind = 'POOL') EXECUTE FUNCTION guard_pool();

-- The primary key allows a seat one holder from one start. This extends that to any overlap.
CREATE FUNCTION guard_seat() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM pg_advisory_xact_lock(seats_lock(NEW."scopeId"));
  PERFORM refuse('SEAT_TAKEN', NEW.label) FROM "SeatHold"
  WHERE ("seatMapId", "scopeId", label) = (NEW."seatMapId", NEW."scopeId", NEW.label)
    AND "endsAt" > NEW."startsAt" AND "startsAt" < NEW."endsAt";
  RETURN NEW;
END $$;

CREATE TRIGGER one_holder BEFORE INSERT ON "SeatHold" FOR EACH ROW EXECUTE FUNCTION guard_seat();

-- Takes places for an order, or refuses with the id of what is full.
CREATE FUNCTION take_places(workspace uuid, holder uuid, claims jsonb) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
  claim record;
BEGIN
  FOR claim IN
    SELECT *, concat_ws(' ', "ownerId", "departureId",
      CASE kind WHEN 'POOL' THEN concat(extract(epoch FROM "startsAt"), '-', extract(epoch FROM "endsAt")) END
    ) COLLATE "C" AS key
    FROM jsonb_to_recordset(claims) AS c(kind "StockKind", "ownerId" uuid, "departureId" uuid,
      "startsAt" timestamptz, "endsAt" timestamptz, capacity int, places int)
    ORDER BY key
  LOOP
    IF claim.places > claim.capacity THEN
      PERFORM refuse('SOLD_OUT', claim."ownerId"::text);
    END IF;
    INSERT INTO "Stock" AS s
      (key, "workspaceId", kind, "ownerId", "departureId", "startsAt", "endsAt", capacity, taken)
    VALUES (claim.key, workspace, claim.kind, claim."ownerId", claim."departureId",
      claim."startsAt", claim."endsAt", claim.capacity, claim.places)
    ON CONFLICT (key) DO UPDATE SET
      taken = s.taken + excluded.taken,
      "endsAt" = greatest(s."endsAt", excluded."endsAt"),
      capacity = excluded.capacity
    WHERE excluded.capacity IS NULL OR s.taken + excluded.taken <= excluded.capacity;
    IF NOT FOUND THEN
      PERFORM refuse('SOLD_OUT', claim."ownerId"::text);
    END IF;
    INSERT INTO "Hold" ("orderId", "stockKey", places) VALUES (holder, claim.key, claim.places);
  END LOOP;
END $$;

-- Gives back what an order holds in counters of these kinds.
CREATE FUNCTION free_places(holder uuid, kinds "StockKind"[]) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  hold record;
BEGIN
  FOR hold IN
    SELECT h."stockKey", h.places FROM "Hold" h JOIN "Stock" s ON s.key = h."stockKey"
    WHERE h."orderId" = holder AND s.kind = ANY(kinds)
    ORDER BY h."stockKey" COLLATE "C"
  LOOP
    UPDATE "Stock" SET taken = taken - hold.places WHERE key = hold."stockKey";
    DELETE FROM "Hold" WHERE "orderId" = holder AND "stockKey" = hold."stockKey";
  END LOOP;
END $$;

-- Does nothing for an order that holds nothing, such as a sandbox order.
CREATE FUNCTION release_order(holder uuid) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  UPDATE "PromoCode" SET uses = uses - 1
  WHERE id = (SELECT "promoCodeId" FROM "Order" WHERE id = holder)
    AND EXISTS (SELECT FROM "Hold" WHERE "orderId" = holder);
  PERFORM free_places(holder, enum_range(NULL::"StockKind"));
  DELETE FROM "SeatHold" WHERE "orderId" = holder;
END $$;

-- Copies new capacities onto the counters of departures that have not ended.
CREATE FUNCTION apply_capacity(owners uuid[], moment timestamptz) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  owner record;
  sold bigint;
BEGIN
  FOR owner IN
    SELECT * FROM (
      SELECT id, capacity, false AS is_pool, '-infinity'::timestamptz AS since FROM "Departure"
      UNION ALL SELECT id, capacity, false, moment FROM "Product"
      UNION ALL SELECT id, jsonb_array_length(seats), false, moment FROM "SeatMap"
      UNION ALL SELECT id, capacity, true, moment FROM "Pool"
    ) o WHERE id = ANY(owners) AND EXISTS (SELECT FROM "Stock" WHERE "ownerId" = o.id)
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

-- Counts a trip's upcoming orders against the pools and seat maps that its products have now.
CREATE FUNCTION recount_shared_places(trip uuid, moment timestamptz) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
  holders uuid[] := ARRAY(
    SELECT o.id FROM "Departure" d JOIN "Order" o ON o."departureId" = d.id
    WHERE d."tripId" = trip AND o."endsAt" > moment
      AND EXISTS (SELECT FROM "Hold" WHERE "orderId" = o.id));
BEGIN
  PERFORM free_places(id, '{POOL,SEATS}') FROM unnest(holders) AS id;
  PERFORM take_places(o."workspaceId", o.id, (
    SELECT jsonb_agg(claim) FROM (
      SELECT shared.*, o."departureId", o."startsAt", o."endsAt", sum(b.places) AS places
      FROM "Booking" b JOIN "Product" p ON p.id = b."productId", LATERAL (
        SELECT 'POOL', id, capacity FROM "Pool" WHERE id = p."poolId"
        UNION ALL
        SELECT 'SEATS', id, jsonb_array_length(seats) FROM "SeatMap" WHERE id = p."seatMapId"
      ) AS shared(kind, "ownerId", capacity)
      WHERE b."orderId" = o.id AND b.places > 0
      GROUP BY shared.kind, shared."ownerId", shared.capacity
    ) claim))
  FROM "Order" o WHERE o.id = ANY(holders);
END $$;

CREATE FUNCTION add_events(events jsonb) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO "Event" ("workspaceId", name, "orderId", "actorId", "actorKind", address, data, "createdAt")
  SELECT "workspaceId", name, "orderId", "actorId", "actorKind", address, data, "createdAt"
  FROM jsonb_populate_recordset(NULL::"Event", events);
END $$;

-- Takes the seats and places that `doc` lists, and a use of the order's promo code.
CREATE FUNCTION hold_order(o "Order", doc jsonb) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  IF o.sandbox OR o.status = 'DRAFT' THEN
    RETURN;
  END IF;
  IF jsonb_array_length(doc->'seats') > 0 THEN
    INSERT INTO "SeatHold" ("seatMapId", "scopeId", "startsAt", "endsAt", label, "orderId")
    SELECT "seatMapId", "scopeId", "startsAt", "endsAt", label, o.id
    FROM jsonb_populate_recordset(NULL::"SeatHold", doc->'seats') ORDER BY "scopeId";
  END IF;
  IF o."promoCodeId" IS NOT NULL THEN
    UPDATE "PromoCode" SET uses = uses + 1
    WHERE id = o."promoCodeId" AND ("maxUses" IS NULL OR uses < "maxUses");
    IF NOT FOUND THEN
      PERFORM refuse('PROMO_CODE_USED_UP');
    END IF;
  END IF;
  PERFORM take_places(o."workspaceId", o.id, doc->'claims');
END $$;

-- Places an order in one round trip, and returns its client's id. The contested rows come last,
-- so that they stay locked for as short a time as can be.
CREATE FUNCTION place_order(doc jsonb) RETURNS uuid LANGUAGE plpgsql AS $$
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
  RETURN o."clientId";
END $$;

-- Enters a payment in one round trip. A caller that has not locked the order names the version of
-- the row on which it decided.
CREATE FUNCTION add_payment(doc jsonb) RETURNS void LANGUAGE plpgsql AS $$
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
  PERFORM add_events(doc->'events');
END $$;

CREATE TRIGGER unchangeable BEFORE UPDATE OR DELETE OR TRUNCATE ON "AuditEntry"
FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
