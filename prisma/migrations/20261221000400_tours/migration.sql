-- Guides and vehicles, a minimum to run, and private bookings.

ALTER TABLE "Trip" ADD COLUMN "needs" JSONB NOT NULL DEFAULT '[]',
ADD COLUMN "setUpMinutes" INTEGER NOT NULL DEFAULT 0;

ALTER TABLE "Trip" ADD COLUMN "minimumToRun" INTEGER,
ADD COLUMN "minimumDeadlineInMinutes" INTEGER NOT NULL DEFAULT 1440;

CREATE TABLE "MinimumMark" (
    "departureId" UUID NOT NULL,
    "guaranteed" BOOLEAN NOT NULL,
    "reportedFor" TIMESTAMPTZ(3),

    CONSTRAINT "MinimumMark_pkey" PRIMARY KEY ("departureId")
);

ALTER TABLE "Order" ADD COLUMN "isPrivate" BOOLEAN NOT NULL DEFAULT false;
CREATE INDEX "Order_private_idx" ON "Order"("departureId") WHERE ("isPrivate" = true);

CREATE TABLE "Resource" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "skills" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "seats" INTEGER,
    "daysOff" JSONB NOT NULL DEFAULT '[]',
    "weekdaysOff" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "userId" UUID,
    "feedToken" TEXT NOT NULL,
    "archivedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Resource_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "ResourceUse" (
    "departureId" UUID NOT NULL,
    "resourceId" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "startsAt" TIMESTAMPTZ(3) NOT NULL,
    "endsAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "ResourceUse_pkey" PRIMARY KEY ("departureId","resourceId")
);

CREATE UNIQUE INDEX "Resource_feedToken_key" ON "Resource"("feedToken");
CREATE UNIQUE INDEX "Resource_workspaceId_name_key" ON "Resource"("workspaceId", "name");
CREATE INDEX "ResourceUse_resourceId_endsAt_idx" ON "ResourceUse"("resourceId", "endsAt");
ALTER TABLE "ResourceUse" ADD CONSTRAINT "ResourceUse_resourceId_fkey" FOREIGN KEY ("resourceId") REFERENCES "Resource"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- GiST cannot compare ids without an extension, but it can compare ranges of one number.
CREATE FUNCTION id_range(id uuid) RETURNS int8range IMMUTABLE STRICT
RETURN int8range(uuid_hash_extended(id, 0) / 2, uuid_hash_extended(id, 0) / 2, '[]');

ALTER TABLE "ResourceUse" ADD CONSTRAINT "ResourceUse_one_at_a_time"
EXCLUDE USING gist (tstzrange("startsAt", "endsAt") WITH &&, id_range("resourceId") WITH &&);

-- Whoever takes resources holds this lock, and takes it after all others.
CREATE FUNCTION resources_lock(workspace uuid) RETURNS bigint IMMUTABLE RETURN uuid_hash_extended(workspace, 5);

CREATE FUNCTION places_taken(departure uuid) RETURNS int LANGUAGE sql STABLE AS $$
  SELECT coalesce((SELECT taken FROM "Stock" WHERE key = departure || ' ' || departure), 0)
$$;

CREATE FUNCTION give_resources_back() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  DELETE FROM "ResourceUse" WHERE "departureId" = NEW."departureId";
  RETURN NULL;
END $$;

CREATE TRIGGER last_one_out AFTER UPDATE OF taken ON "Stock"
FOR EACH ROW WHEN (NEW.kind = 'DEPARTURE' AND NEW.taken = 0) EXECUTE FUNCTION give_resources_back();

-- For a sale in one statement, which chose its departure's resources without a lock. It refuses
-- unless they are free, or the departure has just those, and they seat everyone.
CREATE FUNCTION use_resources(o "Order", chosen jsonb) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  wanted "ResourceUse"[] := ARRAY(
    SELECT it FROM jsonb_populate_recordset(NULL::"ResourceUse", chosen->'uses') it ORDER BY "resourceId");
  held "ResourceUse"[] := ARRAY(
    SELECT it FROM "ResourceUse" it WHERE "departureId" = o."departureId" ORDER BY "resourceId");
BEGIN
  IF places_taken(o."departureId") > (chosen->>'seats')::int OR held NOT IN ('{}', wanted) THEN
    PERFORM refuse('STALE_RESOURCES');
  END IF;
  IF held = '{}' THEN
    PERFORM pg_advisory_xact_lock(resources_lock(o."workspaceId"));
    PERFORM refuse('STALE_RESOURCES') FROM unnest(wanted) w JOIN "ResourceUse" u
      ON tstzrange(u."startsAt", u."endsAt") && tstzrange(w."startsAt", w."endsAt")
      AND id_range(u."resourceId") && id_range(w."resourceId");
    INSERT INTO "ResourceUse" SELECT * FROM unnest(wanted);
  END IF;
END $$;

-- Takes the seats, places and resources that `doc` lists, and a use of the order's promo code.
CREATE OR REPLACE FUNCTION hold_order(o "Order", doc jsonb) RETURNS void LANGUAGE plpgsql AS $$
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
  IF doc ? 'resources' THEN
    PERFORM use_resources(o, doc->'resources');
  END IF;
END $$;

-- The order that has a counter to itself: a private booking has its departure and its product's pool.
CREATE FUNCTION private_holder(counter "Stock") RETURNS uuid LANGUAGE plpgsql STABLE AS $$
BEGIN
  IF counter.kind NOT IN ('DEPARTURE', 'POOL') THEN
    RETURN NULL;
  END IF;
  RETURN (
    SELECT id FROM "Order" o WHERE "departureId" = counter."departureId" AND "isPrivate" = true
      AND EXISTS (SELECT FROM "Hold" WHERE "orderId" = o.id AND "stockKey" = counter.key)
      AND (counter.kind = 'DEPARTURE' OR EXISTS (
        SELECT FROM "Booking" b JOIN "Product" p ON p.id = b."productId"
        WHERE b."orderId" = o.id AND b.terms->'isPrivate' = 'true' AND p."poolId" = counter."ownerId"))
    LIMIT 1);
END $$;

-- Refuses a hold that meets another order's, where either is private. The counter is locked.
CREATE FUNCTION check_privacy(hold "Hold") RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  own "Stock" := (SELECT s FROM "Stock" s WHERE key = hold."stockKey");
  holder uuid := private_holder(own);
BEGIN
  IF holder = hold."orderId" THEN
    PERFORM refuse('SOLD_OUT', own."ownerId"::text) FROM "Stock" s
    WHERE "ownerId" = own."ownerId" AND "endsAt" > own."startsAt" AND "startsAt" < own."endsAt"
      AND taken > coalesce((SELECT places FROM "Hold" WHERE "orderId" = holder AND "stockKey" = s.key), 0);
  ELSIF holder IS NOT NULL THEN
    PERFORM refuse('SOLD_OUT', own."ownerId"::text);
  ELSIF own.kind = 'POOL' THEN
    PERFORM refuse('SOLD_OUT', own."ownerId"::text) FROM "Stock" s
    WHERE "ownerId" = own."ownerId" AND "endsAt" > own."startsAt" AND "startsAt" < own."endsAt"
      AND private_holder(s) <> hold."orderId";
  END IF;
END $$;

CREATE FUNCTION guard_privacy() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM check_privacy(NEW);
  RETURN NULL;
END $$;

CREATE TRIGGER no_company AFTER INSERT ON "Hold" FOR EACH ROW EXECUTE FUNCTION guard_privacy();

-- For an order that may have become private with no change to what it holds.
CREATE FUNCTION check_private_order(holder uuid) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  counter "Stock";
BEGIN
  FOR counter IN
    SELECT s.* FROM "Hold" h JOIN "Stock" s ON s.key = h."stockKey" WHERE h."orderId" = holder
    ORDER BY s.key COLLATE "C"
  LOOP
    PERFORM FROM "Stock" WHERE key = counter.key FOR NO KEY UPDATE;
    PERFORM pg_advisory_xact_lock(pool_lock(counter."ownerId")) WHERE counter.kind = 'POOL';
    PERFORM check_privacy(h) FROM "Hold" h WHERE "orderId" = holder AND "stockKey" = counter.key;
  END LOOP;
END $$;

-- Pick-ups and questions.

CREATE TYPE "PickupRequirement" AS ENUM ('OPTIONAL', 'BY_CUTOFF', 'AT_BOOKING');

ALTER TABLE "Trip" ADD COLUMN "pickups" JSONB NOT NULL DEFAULT '[]',
ADD COLUMN "pickupRequirement" "PickupRequirement" NOT NULL DEFAULT 'OPTIONAL',
ADD COLUMN "pickupCutoffInMinutes" INTEGER NOT NULL DEFAULT 720;

ALTER TABLE "Order" ADD COLUMN "pickup" JSONB NOT NULL DEFAULT '{}',
ADD COLUMN "needsPickup" BOOLEAN NOT NULL DEFAULT false;

ALTER TABLE "Participant" ADD COLUMN "resellerDetails" JSONB NOT NULL DEFAULT '[]';

CREATE TABLE "PickupPlace" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "address" TEXT NOT NULL,
    "description" TEXT,
    "minutesBefore" INTEGER NOT NULL,
    "rates" JSONB NOT NULL DEFAULT '[]',
    "taxRateId" UUID,
    "translations" JSONB NOT NULL DEFAULT '[]',
    "archivedAt" TIMESTAMPTZ(3),

    CONSTRAINT "PickupPlace_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "PickupPlace_workspaceId_name_key" ON "PickupPlace"("workspaceId", "name");
ALTER TABLE "PickupPlace" ADD CONSTRAINT "PickupPlace_taxRateId_fkey" FOREIGN KEY ("taxRateId") REFERENCES "TaxRate"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- OCTO's contact details stood among the answers, where a question could have had the same id.
UPDATE "Participant" p SET "resellerDetails" = p."inputFields", "inputFields" = '[]'
FROM "Order" o WHERE o.id = p."orderId" AND o.resale ? 'reservation' AND p."inputFields" <> '[]';

-- Rates, parties, quantities, terms and waivers.

ALTER TABLE "Rate"
  ADD "weekdays" TEXT[] DEFAULT ARRAY[]::TEXT[],
  ADD "timeFrom" TEXT,
  ADD "timeTo" TEXT,
  ADD "minDaysAhead" INTEGER,
  ADD "party" JSONB NOT NULL DEFAULT '[]';

ALTER TABLE "Product" ADD "maxQuantity" INTEGER;

ALTER TABLE "Booking" ADD "quantity" INTEGER;

ALTER TABLE "Trip"
  ADD "minPartySize" INTEGER,
  ADD "maxPartySize" INTEGER,
  ADD "childrenNeedAdult" BOOLEAN NOT NULL DEFAULT false,
  ADD "termsAndConditions" TEXT,
  ADD "waiver" TEXT;

ALTER TABLE "Workspace"
  ADD "termsAndConditions" TEXT,
  ADD "translations" JSONB NOT NULL DEFAULT '[]';

ALTER TABLE "Order"
  ADD "termsVersion" TEXT,
  ADD "termsAcceptedBy" TEXT,
  ADD "termsAcceptedAt" TIMESTAMPTZ(3);

ALTER TABLE "Participant" ADD "signatures" JSONB NOT NULL DEFAULT '[]';

CREATE TABLE "AgreementText" (
  "workspaceId" UUID NOT NULL,
  "version" TEXT NOT NULL,
  "text" TEXT NOT NULL,

  CONSTRAINT "AgreementText_pkey" PRIMARY KEY ("workspaceId", "version")
);

-- Keeps each wording as it is saved, so that a sale only has to name it. `agreementOf` makes the
-- same version in the code.
CREATE FUNCTION keep_agreement_texts() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  saved jsonb := to_jsonb(NEW);
BEGIN
  INSERT INTO "AgreementText"
  SELECT coalesce(saved->>'workspaceId', saved->>'id')::uuid,
    left(encode(sha256(convert_to(wording, 'UTF8')), 'hex'), 20), wording
  FROM jsonb_array_elements(NEW.translations || saved) texts,
    unnest(ARRAY[texts->>'termsAndConditions', texts->>'waiver']) wording
  WHERE wording <> ''
  ON CONFLICT DO NOTHING;
  RETURN NULL;
END $$;

CREATE TRIGGER agreement_texts
  AFTER INSERT OR UPDATE OF "termsAndConditions", waiver, translations ON "Trip" FOR EACH ROW
  WHEN (NEW."termsAndConditions" IS NOT NULL OR NEW.waiver IS NOT NULL)
  EXECUTE FUNCTION keep_agreement_texts();

CREATE TRIGGER agreement_texts
  AFTER INSERT OR UPDATE OF "termsAndConditions", translations ON "Workspace" FOR EACH ROW
  WHEN (NEW."termsAndConditions" IS NOT NULL)
  EXECUTE FUNCTION keep_agreement_texts();

-- Instalments, the guests' choice when a departure is called off, and free second trips.
-- An order with a deposit and a balance has no instalments between them, so stored ones need nothing.

CREATE TYPE "GuestChoice" AS ENUM ('MOVE', 'CREDIT', 'REFUND');

ALTER TABLE "Trip" ADD "instalments" JSONB NOT NULL DEFAULT '[]';

ALTER TABLE "Order"
  ADD "instalments" JSONB NOT NULL DEFAULT '[]',
  ADD "promoFreePlaces" INTEGER,
  ADD "chooseUntil" TIMESTAMPTZ(3),
  ADD "choice" "GuestChoice",
  ADD "creditOrderId" UUID,
  ADD CONSTRAINT "Order_chooses_while_cancelled" CHECK ("chooseUntil" IS NULL OR status = 'CANCELLED');

CREATE INDEX "Order_chooseUntil_idx" ON "Order"("chooseUntil") WHERE ("chooseUntil" IS NOT NULL);

ALTER TABLE "PromoCode" ADD "freePlaces" INTEGER, ADD "orderId" UUID;

CREATE UNIQUE INDEX "PromoCode_orderId_key" ON "PromoCode"("orderId");

-- The built-in reminder goes out around an instalment's day as it does around the balance's.
UPDATE "Trigger" t SET filter = jsonb_set(filter, '{items}', (
  SELECT jsonb_agg(CASE WHEN item->>'mode' = 'Or' AND item->'items' <> '[]' THEN jsonb_set(item, '{items}', (
    SELECT jsonb_agg(entry ORDER BY entry ? 'mode', is_new, place)
    FROM jsonb_array_elements(item->'items') WITH ORDINALITY AS o(old, place), LATERAL (
      SELECT old, false
      UNION ALL
      SELECT jsonb_set(old, '{Rule,input_key}', '"order.instalmentDueDate"'), true
      WHERE old @> '{"Rule": {"input_key": "order.balanceDueDate", "match_mode": "Exact"}}'
    ) AS e(entry, is_new))) ELSE item END ORDER BY turn)
  FROM jsonb_array_elements(filter->'items') WITH ORDINALITY AS i(item, turn)))
FROM "Action" a
WHERE a.id = t."actionId" AND a.managed AND a.code = 'PAYMENT_REMINDER' AND t.kind = 'SCHEDULE'
  AND filter->'items' <> '[]';
