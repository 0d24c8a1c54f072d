ALTER TABLE "Order" ADD COLUMN "language" TEXT;
ALTER TABLE "Quotation" ADD COLUMN "language" TEXT;
ALTER TABLE "WaitingEntry" ADD COLUMN "language" TEXT;
ALTER TABLE "Enrollment" ADD COLUMN "language" TEXT;

-- A translation that stays as it was while its text changes would send guests to the old place.
-- It is marked, with its wording, until it is saved again. The trigger's arguments are the fields.
CREATE FUNCTION mark_outdated_translations() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  field text;
BEGIN
  FOREACH field IN ARRAY TG_ARGV LOOP
    CONTINUE WHEN to_jsonb(OLD)->>field IS NULL OR to_jsonb(OLD)->field = to_jsonb(NEW)->field;
    NEW.translations := (
      SELECT coalesce(jsonb_agg(CASE
        WHEN it ? field AND OLD.translations @> jsonb_build_array(
          jsonb_build_object('language', it->'language', field, it->field))
        THEN jsonb_set(it, '{outdated}', coalesce(it->'outdated', '{}') || jsonb_build_object(field, it->field))
        ELSE it END ORDER BY place), '[]')
      FROM jsonb_array_elements(NEW.translations) WITH ORDINALITY AS each(it, place));
  END LOOP;
  RETURN NEW;
END $$;

CREATE TRIGGER mark_outdated_translations BEFORE UPDATE ON "Trip" FOR EACH ROW
WHEN (NEW.translations <> '[]') EXECUTE FUNCTION mark_outdated_translations('meetingPoint');

CREATE TRIGGER mark_outdated_translations BEFORE UPDATE ON "PickupPlace" FOR EACH ROW
WHEN (NEW.translations <> '[]') EXECUTE FUNCTION mark_outdated_translations('name', 'description');

-- Text as people type it.

-- The letters behind a domain's label such as xn--bcher-kva, by RFC 3492. Any other label stays.
CREATE FUNCTION readable_label(label text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
  parts text[] := regexp_match(label COLLATE "C", '^xn--(?:([a-z0-9-]*)-)?([a-z0-9]{1,59})$');
  letters text := coalesce(parts[1], '');
  point numeric := 128;
  place numeric := 0;
  delta numeric := 0;
  weight numeric := 1;
  damping int := 700;
  bias int := 72;
  step int := 36;
  digit int;
  threshold int;
BEGIN
  IF parts IS NULL THEN RETURN label; END IF;
  FOR at IN 1..length(parts[2]) LOOP
    digit := strpos('abcdefghijklmnopqrstuvwxyz0123456789', substr(parts[2], at, 1)) - 1;
    delta := delta + digit * weight;
    threshold := least(greatest(step - bias, 1), 26);
    IF digit >= threshold THEN
      weight := weight * (36 - threshold);
      step := step + 36;
      CONTINUE;
    END IF;
    point := point + div(place + delta, length(letters) + 1);
    place := mod(place + delta, length(letters) + 1) + 1;
    IF point > 1114111 OR point BETWEEN 55296 AND 57343 THEN RETURN label; END IF;
    letters := overlay(letters PLACING chr(point::int) FROM place::int FOR 0);
    delta := div(delta, damping);
    delta := delta + div(delta, length(letters));
    bias := 0;
    WHILE delta > 455 LOOP
      delta := div(delta, 35);
      bias := bias + 36;
    END LOOP;
    bias := bias + div(36 * delta, delta + 38);
    SELECT 0, 1, 36, 2 INTO delta, weight, step, damping;
  END LOOP;
  RETURN CASE WHEN step = 36 THEN letters ELSE label END;
END $$;

-- The same for every spelling of one mailbox. Release 0.1.0 stored addresses as they came, and
-- they stay so: two clients may have one mailbox, and only staff can tell whose details are right.
CREATE FUNCTION mailbox(address text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
  IF octet_length(address) = length(address) THEN
    address := lower(address COLLATE "C");
    IF strpos(address, 'xn--') = 0 THEN RETURN address; END IF;
  END IF;
  address := regexp_replace(address COLLATE "C",
    '[\u00ad\u034f\u061c\u115f\u1160\u17b4\u17b5\u180b-\u180f\u200b-\u200f\u202a-\u202e\u2060-\u206f\u3164'
    '\ufe00-\ufe0f\ufeff\uffa0\ufff0-\ufff8\U0001bca0-\U0001bca3\U0001d173-\U0001d17a\U000e0000-\U000e0fff]',
    '', 'g');
  RETURN public.fold_case(split_part(address, '@', 1) || '@' || array_to_string(ARRAY(
    SELECT public.readable_label(label)
    FROM string_to_table(public.fold_case(normalize(split_part(address, '@', 2), NFKC)), '.') label
  ), '.'));
END $$;

CREATE INDEX "Client_mailbox_idx" ON "Client"(mailbox(email), "workspaceId", sandbox);
CREATE INDEX "ClientAlias_mailbox_idx" ON "ClientAlias"(mailbox(email), "workspaceId", sandbox);
CREATE INDEX "User_mailbox_idx" ON "User"(mailbox(email));

-- The clients that an address leads to, by their own or by one from before a merge. The first is
-- the one that has this very spelling, or else the oldest.
CREATE FUNCTION clients_at(workspace uuid, is_sandbox boolean, given text) RETURNS SETOF "Client"
LANGUAGE plpgsql STABLE ROWS 1 AS $$
DECLARE
  wanted text := mailbox(given);
BEGIN
  -- OFFSET 0 keeps a plan that is made while the table is tiny from reading the whole workspace.
  RETURN QUERY SELECT c.* FROM (
    SELECT id, email, "workspaceId", sandbox FROM "Client" WHERE mailbox(email) = wanted
    UNION ALL
    SELECT "clientId", email, "workspaceId", sandbox FROM "ClientAlias" WHERE mailbox(email) = wanted
    OFFSET 0
  ) known, LATERAL (SELECT * FROM "Client" WHERE id = known.id OFFSET 0) c
  WHERE known."workspaceId" = workspace AND known.sandbox = is_sandbox
  ORDER BY known.email <> given, c.id;
END $$;

CREATE OR REPLACE FUNCTION present_address(workspace uuid, is_sandbox boolean, given text)
RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
  RETURN coalesce((SELECT email FROM clients_at(workspace, is_sandbox, given) LIMIT 1), given);
END $$;

-- A code without what people add, leave out or change: case, accents, spaces and punctuation.
CREATE FUNCTION plain_code(given text) RETURNS text IMMUTABLE STRICT
RETURN replace(without_punctuation(fold(given)), ' ', '');

CREATE INDEX "PromoCode_plain_code_idx" ON "PromoCode"(plain_code(code), "workspaceId");
CREATE INDEX "GiftCertificate_plain_code_idx" ON "GiftCertificate"(plain_code(code), "workspaceId");

UPDATE "Workspace" SET country = 'GB' WHERE country = 'UK';
UPDATE "City" SET country = 'GB' WHERE country = 'UK';
UPDATE "Client" SET country = 'GB' WHERE country = 'UK';
UPDATE "Participant" SET "passportCountry" = 'GB' WHERE "passportCountry" = 'UK';

-- Bookings and gift certificates from another system.

ALTER TABLE "Order" ADD "importedAt" TIMESTAMPTZ(3), ADD "importKey" TEXT;
CREATE UNIQUE INDEX "Order_workspaceId_importKey_key" ON "Order"("workspaceId", "importKey")
WHERE ("importKey" IS NOT NULL);

ALTER TABLE "Payment" ADD "isImported" BOOLEAN NOT NULL DEFAULT false;
ALTER TABLE "GiftCertificate" ADD "expiresOn" TEXT;
ALTER TABLE "JournalEntry" ADD "isOpening" BOOLEAN NOT NULL DEFAULT false;
ALTER TYPE "JournalAccount" ADD VALUE 'OPENING_BALANCES';

-- An import notes its orders' books itself, as opening balances, and not at its commit.
DROP TRIGGER books_opened ON "Order";
CREATE CONSTRAINT TRIGGER books_opened AFTER INSERT ON "Order" INITIALLY DEFERRED FOR EACH ROW
WHEN (NOT NEW.sandbox AND NEW."importedAt" IS NULL AND (NEW.status NOT IN ('DRAFT', 'PENDING') OR NEW.paid <> 0))
EXECUTE FUNCTION note_books_of_order();

-- Writes many orders, with no event and without their places. Each has its code in `codes` and its
-- client in `clients`, at the same position.
CREATE FUNCTION add_imported_orders(workspace uuid, actor uuid, zone text, codes text[], doc jsonb)
RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  orders "Order"[] := ARRAY(SELECT it FROM jsonb_populate_recordset(NULL::"Order", doc->'orders') it);
  buyers "Client"[] := ARRAY(SELECT it FROM jsonb_populate_recordset(NULL::"Client", doc->'clients') it);
  o "Order";
  c "Client";
BEGIN
  FOR n IN 1..cardinality(orders) LOOP
    o := orders[n];
    o.code := codes[n];
    c := buyers[n];
    c.email := present_address(workspace, false, c.email);
    INSERT INTO "Client" SELECT c.* ON CONFLICT DO NOTHING;
    IF NOT FOUND THEN
      SELECT id INTO STRICT o."clientId" FROM "Client"
      WHERE ("workspaceId", sandbox, email) = (workspace, false, c.email)
      ORDER BY "workspaceId", sandbox, email LIMIT 1;
    END IF;
    orders[n] := o;
  END LOOP;
  INSERT INTO "Order" SELECT * FROM unnest(orders);
  INSERT INTO "Participant" SELECT * FROM jsonb_populate_recordset(NULL::"Participant", doc->'participants');
  INSERT INTO "Booking" SELECT * FROM jsonb_populate_recordset(NULL::"Booking", doc->'bookings');
  INSERT INTO "Payment" SELECT * FROM jsonb_populate_recordset(NULL::"Payment", doc->'payments');
  INSERT INTO "Refund" SELECT * FROM jsonb_populate_recordset(NULL::"Refund", doc->'refunds');
  INSERT INTO "Note" SELECT * FROM jsonb_populate_recordset(NULL::"Note", doc->'notes');
  INSERT INTO "GiftCertificate"
  SELECT * FROM jsonb_populate_recordset(NULL::"GiftCertificate", doc->'certificates');
  INSERT INTO "TimelineEntry" ("eventId", "orderId", name, "actorId", data, at)
  SELECT 0, id, 'ORDER_IMPORTED', actor, jsonb_build_object('status', status), "importedAt"
  FROM unnest(orders);
  INSERT INTO "UnpostedChange" ("workspaceId", "orderId", at, "timeZone", books)
  SELECT workspace, it.id, it."importedAt", zone, books_of(it) || '{"isOpening": true}'
  FROM unnest(orders) it;
END $$;

CREATE FUNCTION counter_key(kind "StockKind", owner uuid, departure uuid, starts timestamptz, ends timestamptz)
RETURNS text STABLE RETURN concat_ws(' ', owner, departure,
  CASE kind WHEN 'POOL' THEN concat(extract(epoch FROM starts), '-', extract(epoch FROM ends)) END);

-- In `take_places_for_many` a counter's holders come at once, and one check of privacy does for them all.
CREATE OR REPLACE TRIGGER no_company AFTER INSERT ON "Hold" FOR EACH ROW
WHEN (current_setting('waypost.many_holders', true) IS DISTINCT FROM 'on') EXECUTE FUNCTION guard_privacy();

-- As `take_places`, for many orders at once. Each claim is a counter's sum, and lists its holders.
CREATE FUNCTION take_places_for_many(workspace uuid, claims jsonb) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  claim record;
BEGIN
  PERFORM set_config('waypost.many_holders', 'on', true);
  FOR claim IN
    SELECT *, counter_key(kind, "ownerId", "departureId", "startsAt", "endsAt") COLLATE "C" AS key
    FROM jsonb_to_recordset(claims) AS c(kind "StockKind", "ownerId" uuid, "departureId" uuid,
      "startsAt" timestamptz, "endsAt" timestamptz, capacity int, places int, holders uuid[], shares int[])
    ORDER BY key
  LOOP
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
    INSERT INTO "Hold" ("orderId", "stockKey", places)
    SELECT holder, claim.key, share FROM unnest(claim.holders, claim.shares) AS it(holder, share);
    IF claim.kind IN ('DEPARTURE', 'POOL') THEN
      PERFORM check_privacy(h) FROM "Hold" h WHERE "orderId" = claim.holders[1] AND "stockKey" = claim.key;
    END IF;
  END LOOP;
  PERFORM set_config('waypost.many_holders', '', true);
END $$;
