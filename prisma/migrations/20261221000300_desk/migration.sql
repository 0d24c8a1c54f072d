-- Trips that are drafts or sold only by staff, and clients that were merged into others.

CREATE TYPE "TripVisibility" AS ENUM ('PUBLIC', 'STAFF_ONLY', 'DRAFT');
ALTER TABLE "Trip" ADD COLUMN "visibility" "TripVisibility" NOT NULL DEFAULT 'PUBLIC';

CREATE TABLE "ClientAlias" (
    "id" UUID NOT NULL,
    "clientId" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "sandbox" BOOLEAN NOT NULL,
    "email" TEXT NOT NULL,

    CONSTRAINT "ClientAlias_pkey" PRIMARY KEY ("id")
);
CREATE INDEX "ClientAlias_clientId_idx" ON "ClientAlias"("clientId");
CREATE UNIQUE INDEX "ClientAlias_workspaceId_sandbox_email_key" ON "ClientAlias"("workspaceId", "sandbox", "email");
ALTER TABLE "ClientAlias" ADD CONSTRAINT "ClientAlias_clientId_fkey" FOREIGN KEY ("clientId") REFERENCES "Client"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- The address under which a client is kept: the one given, unless that was merged into another.
CREATE FUNCTION present_address(workspace uuid, is_sandbox boolean, given text) RETURNS text
LANGUAGE plpgsql STABLE AS $$
BEGIN
  RETURN coalesce((
    SELECT c.email FROM "ClientAlias" a JOIN "Client" c ON c.id = a."clientId"
    WHERE (a."workspaceId", a.sandbox, a.email) = (workspace, is_sandbox, given)), given);
END $$;

-- What `place_order` takes, with its client under their present address. A merge holds the sales
-- lock alone, so none can come between this look and the order.
CREATE FUNCTION with_present_client(doc jsonb) RETURNS jsonb LANGUAGE plpgsql AS $$
DECLARE
  workspace uuid := doc #>> '{client,workspaceId}';
  given text := doc #>> '{client,email}';
  present text;
BEGIN
  PERFORM pg_advisory_xact_lock_shared(sales_lock(workspace));
  present := present_address(workspace, (doc #>> '{client,sandbox}')::boolean, given);
  RETURN CASE WHEN present = given THEN doc ELSE jsonb_set(doc, '{client,email}', to_jsonb(present)) END;
END $$;

-- Search.

CREATE TYPE "SearchKind" AS ENUM ('ORDER', 'CLIENT');

CREATE TABLE "SearchText" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "kind" "SearchKind" NOT NULL,
    "words" TEXT NOT NULL,
    "emails" TEXT NOT NULL,
    "codes" TEXT NOT NULL,

    CONSTRAINT "SearchText_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "SearchText_workspaceId_kind_id_idx" ON "SearchText"("workspaceId", "kind", "id");
CREATE INDEX "Order_workspaceId_createdAt_idx" ON "Order"("workspaceId", "createdAt");
CREATE INDEX "TimelineEntry_at_idx" ON "TimelineEntry"("at");

-- Text in lower case, with one form of each accented letter and of the apostrophe. It lists the
-- letters itself, since lower() goes by the database's locale, and under C knows only A to Z.
CREATE FUNCTION fold_case(given text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
  IF octet_length(given) = length(given) THEN
    RETURN lower(given COLLATE "C");
  END IF;
  given := translate(lower(normalize(given, NFD) COLLATE "C"), '’‘ʼʻ′', repeat('''', 5));
  IF given COLLATE "C" ~ '[\u0080-\u02ff\u0370-\u2dff]' THEN
    given := translate(given,
      'ÆÐØÞĐĦŁŊŒŦƁƂƄƆƇƉƊƋƎƏƐƑƓƔƖƗƘƜƝƟƢƤƦƧƩƬƮƱƲƳƵƷƸƼǤǶǷȜȠȢȤȺȻȽȾɁɃɄɅɆɈɊɌɎͰͲͶͿΑΒΓΔΕΖΗΘΙΚΛΜ'
      'ΝΞΟΠΡΣΤΥΦΧΨΩϏϘϚϜϞϠϷϺϽϾϿЂЄЅІЈЉЊЋЏАБВГДЕЖЗИКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯѠѢѤѦѨѪѬѮѰѲѴѸѺѼѾҀҊ'
      'ҌҎҐҒҔҖҘҚҜҞҠҢҤҦҨҪҬҮҰҲҴҶҸҺҼҾӀӃӅӇӉӋӍӔӘӠӨӶӺӼӾԀԂԄԆԈԊԌԎԐԒԔԖԘԚԜԞԠԢԤԦԨԪԬԮԱԲԳԴԵԶԷԸԹԺԻԼԽԾԿ'
      'ՀՁՂՃՄՅՆՇՈՉՊՋՌՍՎՏՐՑՒՓՔՕՖႠႡႢႣႤႥႦႧႨႩႪႫႬႭႮႯႰႱႲႳႴႵႶႷႸႹႺႻႼႽႾႿჀჁჂჃჄჅჇჍᲉᲐᲑᲒᲓᲔᲕᲖᲗᲘᲙᲚᲛᲜᲝᲞᲟ'
      'ᲠᲡᲢᲣᲤᲥᲦᲧᲨᲩᲪᲫᲬᲭᲮᲯᲰᲱᲲᲳᲴᲵᲶᲷᲸᲹᲺᲽᲾᲿẞỺỼỾℲↃⱠⱢⱣⱤⱧⱩⱫⱭⱮⱯⱰⱲⱵⱾⱿς',
      'æðøþđħłŋœŧɓƃƅɔƈɖɗƌǝəɛƒɠɣɩɨƙɯɲɵƣƥʀƨʃƭʈʊʋƴƶʒƹƽǥƕƿȝƞȣȥⱥȼƚⱦɂƀʉʌɇɉɋɍɏͱͳͷϳαβγδεζηθικλμ'
      'νξοπρστυφχψωϗϙϛϝϟϡϸϻͻͼͽђєѕіјљњћџабвгдежзиклмнопрстуфхцчшщъыьэюяѡѣѥѧѩѫѭѯѱѳѵѹѻѽѿҁҋ'
      'ҍҏґғҕҗҙқҝҟҡңҥҧҩҫҭүұҳҵҷҹһҽҿӏӄӆӈӊӌӎӕәӡөӷӻӽӿԁԃԅԇԉԋԍԏԑԓԕԗԙԛԝԟԡԣԥԧԩԫԭԯաբգդեզէըթժիլխծկ'
      'հձղճմյնշոչպջռսվտրցւփքօֆⴀⴁⴂⴃⴄⴅⴆⴇⴈⴉⴊⴋⴌⴍⴎⴏⴐⴑⴒⴓⴔⴕⴖⴗⴘⴙⴚⴛⴜⴝⴞⴟⴠⴡⴢⴣⴤⴥⴧⴭᲊაბგდევზთიკლმნოპჟ'
      'რსტუფქღყშჩცძწჭხჯჰჱჲჳჴჵჶჷჸჹჺჽჾჿßỻỽỿⅎↄⱡɫᵽɽⱨⱪⱬɑɱɐɒⱳⱶȿɀσ');
  END IF;
  RETURN normalize(given, NFC);
END $$;

-- The same without accents and invisible marks, as it would be typed on a plain keyboard.
CREATE FUNCTION fold(given text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
  IF octet_length(given) = length(given) THEN
    RETURN lower(given COLLATE "C");
  END IF;
  given := public.fold_case(regexp_replace(normalize(replace(given, '´', ''''), NFKD) COLLATE "C",
    '[\u00ad\u0300-\u036f\u0591-\u05c7\u061c\u0640\u064b-\u065f\u1ab0-\u1aff\u1dc0-\u1dff'
    '\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufe00-\ufe2f\ufeff]', '', 'g'));
  given := replace(replace(replace(replace(given, 'þ', 'th'), 'æ', 'ae'), 'œ', 'oe'), 'ß', 'ss');
  RETURN translate(given, 'ðđøłıħŧŋə', 'ddolihtne');
END $$;

CREATE FUNCTION without_punctuation(given text) RETURNS text IMMUTABLE STRICT
RETURN regexp_replace(given COLLATE "C",
  '[\u0001-\u001f!-/:-@[-`{-\u00bf\u2010-\u205e\u2212\u3001-\u3003\u30fb]+', '', 'g');

-- The form in which words are stored and sought. A number is one word, however it is spaced.
CREATE FUNCTION searchable(given text) RETURNS text IMMUTABLE STRICT
RETURN regexp_replace(without_punctuation(fold(given)) COLLATE "C", '([0-9]) +(?=[0-9])', '\1', 'g');

-- Every three bytes in a row. pg_trgm would need an extension, and under C it drops other scripts.
CREATE FUNCTION trigrams(given text) RETURNS int[] LANGUAGE plpgsql IMMUTABLE STRICT COST 100000 AS $$
DECLARE
  bytes bytea := convert_to(replace(given, ' ', ''), 'UTF8');
BEGIN
  RETURN ARRAY(
    SELECT get_byte(bytes, i) * 65536 + get_byte(bytes, i + 1) * 256 + get_byte(bytes, i + 2)
    FROM generate_series(0, length(bytes) - 3) i);
END $$;

-- Besides its trigrams, a row is indexed under the 50 days in which it was made: the start of its id.
CREATE FUNCTION search_keys(id uuid, words text, emails text, codes text) RETURNS int[] IMMUTABLE
RETURN trigrams(words || without_punctuation(emails) || codes)
  || -(get_byte(uuid_send(id), 0) * 256 + get_byte(uuid_send(id), 1));

CREATE FUNCTION store_search_text(
  subject uuid, workspace uuid, of_kind "SearchKind", phrases text[], addresses text[], long_codes text[]
) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO "SearchText" AS s VALUES (subject, workspace, of_kind,
    array_to_string(ARRAY(SELECT searchable(it) FROM unnest(phrases) it WHERE it <> ''), '|'),
    array_to_string(ARRAY(SELECT fold(it) FROM unnest(addresses) it WHERE it NOT LIKE '%.invalid'), '|'),
    lower(replace(array_to_string(long_codes, '|'), '-', '') COLLATE "C"))
  ON CONFLICT (id) DO UPDATE SET words = excluded.words, emails = excluded.emails, codes = excluded.codes
  WHERE (s.words, s.emails, s.codes) <> (excluded.words, excluded.emails, excluded.codes);
END $$;

CREATE FUNCTION index_order(subject uuid) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  PERFORM store_search_text(o.id, o."workspaceId", 'ORDER',
    ARRAY[concat_ws(' ', contact->>'firstName', contact->>'lastName'), o.code, o."customerReference",
      contact->>'phone', contact->>'address', contact->>'uniqueId',
      (SELECT "companyName" FROM "Client" WHERE id = o."clientId")]
      || party.names || party.phones || party.addresses
      || ARRAY(SELECT jsonb_path_query("externalReferences", '$[*].reference') #>> '{}')
      || ARRAY(SELECT jsonb_path_query(resale, '$.reservation.units.*.resellerReference') #>> '{}'),
    party.emails || (contact->>'email'),
    party.tickets || (resale #>> '{reservation,uuid}'))
  FROM "Order" o, LATERAL (
    SELECT array_agg(name) AS names, array_agg(phone) AS phones, array_agg(address) AS addresses,
      array_agg(email) AS emails, array_agg(o.code || "ticketSecret") AS tickets
    FROM "Participant" WHERE "orderId" = o.id
  ) party WHERE o.id = subject;
END $$;

CREATE FUNCTION index_client(c "Client") RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  PERFORM store_search_text(c.id, c."workspaceId", 'CLIENT',
    ARRAY[c."firstName" || ' ' || c."lastName", c."companyName", c.phone, c.address, c."uniqueId"],
    c.email || ARRAY(SELECT email FROM "ClientAlias" WHERE "clientId" = c.id), '{}');
END $$;

CREATE FUNCTION keep_search_text() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF TG_LEVEL = 'STATEMENT' THEN
    PERFORM index_order(id) FROM (SELECT DISTINCT "orderId" FROM added) AS changed(id);
  ELSIF TG_TABLE_NAME = 'ClientAlias' THEN
    PERFORM index_client(c) FROM "Client" c WHERE id IN (OLD."clientId", NEW."clientId");
  ELSIF TG_OP = 'DELETE' THEN
    DELETE FROM "SearchText" WHERE id = OLD.id;
  ELSIF TG_TABLE_NAME = 'Order' THEN
    PERFORM index_order(NEW.id);
  ELSIF TG_TABLE_NAME = 'Participant' THEN
    PERFORM index_order(NEW."orderId");
  ELSE
    PERFORM index_client(NEW);
    IF TG_OP = 'UPDATE' AND NEW."companyName" IS DISTINCT FROM OLD."companyName" THEN
      PERFORM index_order(id) FROM "Order" WHERE "clientId" = NEW.id;
    END IF;
  END IF;
  RETURN NULL;
END $$;

-- An order on a trip is indexed with its participants, who are written after it, and all together.
CREATE TRIGGER searchable_party AFTER INSERT ON "Participant" REFERENCING NEW TABLE AS added
FOR EACH STATEMENT EXECUTE FUNCTION keep_search_text();
CREATE TRIGGER searchable_new AFTER INSERT ON "Order"
FOR EACH ROW WHEN (NEW."tripId" IS NULL) EXECUTE FUNCTION keep_search_text();
CREATE TRIGGER searchable AFTER UPDATE OF name, email, phone, address ON "Participant"
FOR EACH ROW EXECUTE FUNCTION keep_search_text();
CREATE TRIGGER searchable
AFTER DELETE OR UPDATE OF contact, "customerReference", "externalReferences", resale, "clientId" ON "Order"
FOR EACH ROW EXECUTE FUNCTION keep_search_text();
CREATE TRIGGER searchable
AFTER INSERT OR DELETE OR UPDATE OF "firstName", "lastName", "companyName", email, phone, address, "uniqueId"
ON "Client" FOR EACH ROW EXECUTE FUNCTION keep_search_text();
CREATE TRIGGER searchable AFTER INSERT OR UPDATE OR DELETE ON "ClientAlias"
FOR EACH ROW EXECUTE FUNCTION keep_search_text();

SELECT count(index_order(id)) FROM "Order";
SELECT count(index_client(c)) FROM "Client" c;

-- Every search reads the list of pending entries, so it is kept short.
CREATE INDEX "SearchText_orders_idx" ON "SearchText"
USING gin (search_keys(id, words, emails, codes))
WITH (gin_pending_list_limit = 512) WHERE kind = 'ORDER';
CREATE INDEX "SearchText_clients_idx" ON "SearchText"
USING gin (search_keys(id, words, emails, codes))
WITH (gin_pending_list_limit = 512) WHERE kind = 'CLIENT';

-- No-shows, scans that can be repeated, and internal notes.

ALTER TABLE "Participant"
  ADD "noShowAt" TIMESTAMPTZ(3),
  ADD CONSTRAINT "Participant_came_or_not" CHECK ("admittedAt" IS NULL OR "noShowAt" IS NULL);

CREATE TABLE "Scan" (
    "workspaceId" UUID NOT NULL,
    "scanId" TEXT NOT NULL,
    "inputHash" TEXT NOT NULL,
    "verdict" JSONB NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Scan_pkey" PRIMARY KEY ("workspaceId", "scanId")
);

CREATE TABLE "Note" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "orderId" UUID,
    "clientId" UUID,
    "departureId" UUID,
    "text" TEXT NOT NULL,
    "forGuides" BOOLEAN NOT NULL,
    "actorId" UUID,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "editedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Note_pkey" PRIMARY KEY ("id"),
    CONSTRAINT "Note_one_subject" CHECK (num_nonnulls("orderId", "clientId", "departureId") = 1)
);

CREATE INDEX "Note_workspaceId_idx" ON "Note"("workspaceId");

CREATE INDEX "Note_orderId_idx" ON "Note"("orderId");

CREATE INDEX "Note_clientId_idx" ON "Note"("clientId");

CREATE INDEX "Note_departureId_idx" ON "Note"("departureId");

ALTER TABLE "Note" ADD CONSTRAINT "Note_orderId_fkey" FOREIGN KEY ("orderId") REFERENCES "Order"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "Note" ADD CONSTRAINT "Note_clientId_fkey" FOREIGN KEY ("clientId") REFERENCES "Client"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "Note" ADD CONSTRAINT "Note_departureId_fkey" FOREIGN KEY ("departureId") REFERENCES "Departure"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- Who took a payment or gave a refund, and when.

ALTER TABLE "Payment" ADD "actorId" UUID, ADD "recordedAt" TIMESTAMPTZ(3);
ALTER TABLE "Refund" ADD "actorId" UUID, ADD "method" TEXT, ADD "refundedAt" TIMESTAMPTZ(3);

ALTER TABLE "Payment" ADD "isCredit" BOOLEAN NOT NULL DEFAULT false;

ALTER TABLE "Refund" ADD "isCredit" BOOLEAN NOT NULL DEFAULT false;

CREATE VIEW history AS
  SELECT "orderId", name, "actorId", data, at FROM "TimelineEntry"
  UNION ALL
  SELECT "orderId", name, "actorId", data, "createdAt" FROM "Event" WHERE "processedAt" IS NULL;

-- An order's own buyer is no member of staff.
CREATE FUNCTION staff_among(actor uuid, holder uuid) RETURNS uuid LANGUAGE sql STABLE STRICT AS $$
  SELECT actor FROM "Order" WHERE id = holder
    AND (origin = 'STAFF' OR actor IS DISTINCT FROM "userId" AND actor IS DISTINCT FROM "apiKeyId")
$$;

UPDATE "Payment" p SET "recordedAt" = "paidAt", "actorId" = CASE WHEN provider IS NULL THEN (
  SELECT CASE WHEN p."giftCertificateId" IS NULL THEN h."actorId" ELSE staff_among(h."actorId", p."orderId") END
  FROM "TimelineEntry" h
  WHERE h."orderId" = p."orderId" AND name = 'PAYMENT_RECORDED' AND data->>'paymentId' = p.id::text LIMIT 1) END;

UPDATE "Payment" p SET "actorId" = e."actorId" FROM "Event" e
WHERE e."processedAt" IS NULL AND e.name = 'PAYMENT_RECORDED' AND e."orderId" = p."orderId"
  AND e.data->>'paymentId' = p.id::text AND p."giftCertificateId" IS NULL;

ALTER TABLE "Payment" ALTER "recordedAt" SET NOT NULL;

UPDATE "Refund" SET "refundedAt" = "createdAt" WHERE status = 'SUCCEEDED';

UPDATE "Refund" r SET
  "refundedAt" = CASE r.status WHEN 'SUCCEEDED' THEN h.at END,
  "actorId" = CASE r.kind WHEN 'REFUND' THEN staff_among(h."actorId", r."orderId") END
FROM history h
WHERE h."orderId" = r."orderId" AND (h.name = 'PAYMENT_REFUNDED' AND h.data->>'refundId' = r.id::text
  OR h.name IN ('PAYMENT_DISPUTE_LOST', 'PAYMENT_REVERSED') AND h.data->>'externalId' = r."externalId");

-- A provider's payment went back by hand if the refund succeeded at once without the id that its
-- provider gives, and a certificate's if the certificate was void by then.
UPDATE "Refund" r
SET method = CASE WHEN p.provider IS NULL AND p."giftCertificateId" IS NULL THEN p.method ELSE 'Manual' END
FROM "Payment" p
WHERE p.id = r."paymentId" AND r.kind = 'REFUND' AND r.status = 'SUCCEEDED' AND CASE
  WHEN p.provider IS NOT NULL THEN p.provider IN ('STRIPE', 'RAPYD', 'STRAUMUR')
    AND r."externalId" IS NULL AND r."refundedAt" < r."createdAt" + interval '2 seconds'
  WHEN p."giftCertificateId" IS NULL THEN true
  ELSE EXISTS (
    SELECT FROM "GiftCertificate" c JOIN history h USING ("orderId")
    WHERE c.id = p."giftCertificateId" AND h.name = 'ORDER_CANCELLED' AND h.at BETWEEN c."issuedAt" AND r."createdAt")
  END;

CREATE INDEX "Payment_workspaceId_paidAt_idx" ON "Payment"("workspaceId", "paidAt");
CREATE INDEX "Refund_workspaceId_refundedAt_idx" ON "Refund"("workspaceId", "refundedAt");

-- The journal.

CREATE TYPE "JournalAccount" AS ENUM ('MONEY_BY_HAND', 'MONEY_AT_PROVIDERS', 'CUSTOMERS', 'RESELLERS',
  'TRIPS_NOT_RUN', 'GIFT_CERTIFICATES', 'TAX', 'SALES', 'FEES');

CREATE TYPE "JournalEntryKind" AS ENUM ('SALE', 'SALE_TAX', 'TRIP_RUN', 'FEE', 'FEE_TAX', 'GIFT_CERTIFICATE',
  'PAYMENT', 'REFUND', 'CHARGEBACK');

CREATE TABLE "Journal" (
    "workspaceId" UUID NOT NULL,
    "closedThrough" TEXT,

    CONSTRAINT "Journal_pkey" PRIMARY KEY ("workspaceId")
);

CREATE TABLE "UnpostedChange" (
    "workspaceId" UUID NOT NULL,
    "id" BIGSERIAL NOT NULL,
    "orderId" UUID NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "timeZone" TEXT NOT NULL,
    "books" JSONB NOT NULL,

    CONSTRAINT "UnpostedChange_pkey" PRIMARY KEY ("workspaceId","id")
);

CREATE TABLE "JournalEntry" (
    "id" UUID NOT NULL,
    "workspaceId" UUID NOT NULL,
    "orderId" UUID NOT NULL,
    "day" TEXT NOT NULL,
    "kind" "JournalEntryKind" NOT NULL,
    "debit" "JournalAccount" NOT NULL,
    "credit" "JournalAccount" NOT NULL,
    "amount" BIGINT NOT NULL,
    "currency" TEXT NOT NULL,
    "taxRate" INTEGER,
    "paymentId" UUID,
    "refundId" UUID,
    "paidOn" TEXT,

    CONSTRAINT "JournalEntry_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "JournalEntry_workspaceId_day_id_idx" ON "JournalEntry"("workspaceId", "day", "id");
CREATE INDEX "JournalEntry_orderId_idx" ON "JournalEntry"("orderId");

CREATE TRIGGER unchangeable BEFORE UPDATE OR TRUNCATE ON "JournalEntry"
FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();

CREATE FUNCTION is_closed_day(workspace uuid, day text) RETURNS boolean LANGUAGE sql STABLE AS $$
  SELECT EXISTS (SELECT FROM "Journal" WHERE "workspaceId" = workspace AND "closedThrough" >= day)
$$;

CREATE TRIGGER undeletable BEFORE DELETE ON "JournalEntry"
FOR EACH ROW WHEN (OLD.kind <> 'TRIP_RUN' OR is_closed_day(OLD."workspaceId", OLD.day))
EXECUTE FUNCTION refuse_change();

-- The facts from which an order's entries are made, without what came after `until`. `Books` is
-- their type in the code.
CREATE FUNCTION books_of(o "Order", until timestamptz DEFAULT 'infinity') RETURNS jsonb
LANGUAGE plpgsql STABLE AS $$
DECLARE
  books jsonb := jsonb_build_object(
    'status', o.status, 'currency', o.currency, 'startingOn', o."startingOn",
    'isResold', o."partnerId" IS NOT NULL OR o.resale ? 'reservation',
    'shares', (
      SELECT jsonb_agg(jsonb_build_object('taxRate', "taxRate", 'total', total::text, 'tax', tax::text))
      FROM "Booking" WHERE "orderId" = o.id));
BEGIN
  IF o.adjustments <> '[]' THEN
    books := books || jsonb_build_object('adjustedShares', (
      SELECT jsonb_agg(jsonb_build_object('isFee', a.kind = 'CANCELLATION',
        'taxRate', s->'taxRate', 'total', s->>'total', 'tax', s->>'tax'))
      FROM jsonb_to_recordset(o.adjustments)
          AS a(kind text, shares jsonb, "createdAt" timestamptz, "reversedAt" timestamptz),
        jsonb_array_elements(a.shares) s
      WHERE a."createdAt" <= until AND (a."reversedAt" IS NULL OR a."reversedAt" > until)));
  END IF;
  IF o.paid <> 0 OR o.refunded <> 0 THEN
    books := books || jsonb_build_object('payments', (
      SELECT jsonb_agg(jsonb_build_object('id', id, 'amount', amount::text, 'paidAt', "paidAt", 'via', CASE
        WHEN "isCredit" THEN 'CREDIT'
        WHEN provider IS NOT NULL THEN 'PROVIDER' WHEN "giftCertificateId" IS NULL THEN 'HAND'
        ELSE 'GIFT_CERTIFICATE' END) ORDER BY id)
      FROM "Payment" WHERE "orderId" = o.id AND "recordedAt" <= until));
  END IF;
  IF o.refunded <> 0 THEN
    books := books || jsonb_build_object('refunds', (
      SELECT jsonb_agg(jsonb_build_object('id', id, 'paymentId', "paymentId", 'kind', kind,
        'amount', amount::text, 'byHand', method IS NOT NULL, 'isCredit', "isCredit") ORDER BY id)
      FROM "Refund"
      WHERE "orderId" = o.id AND status = 'SUCCEEDED' AND coalesce("refundedAt", "createdAt") <= until));
  END IF;
  IF o."tripId" IS NULL THEN
    books := books || jsonb_build_object('certificate', (
      SELECT jsonb_build_object(
        'amount', (CASE WHEN c."issuedAt" <= until THEN c.amount ELSE 0 END)::text,
        'spent', (
          SELECT coalesce(sum(p.amount - back.amount), 0)::text FROM "Payment" p, LATERAL (
            SELECT coalesce(sum(amount), 0) AS amount FROM "Refund"
            WHERE "paymentId" = p.id AND method IS NULL AND "refundedAt" <= until) back
          WHERE p."giftCertificateId" = c.id AND p."recordedAt" <= until))
      FROM "GiftCertificate" c WHERE c."orderId" = o.id));
  END IF;
  RETURN books;
END $$;

-- The server's clock reaches the triggers below through the events of their transaction.
CREATE FUNCTION keep_event_time() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM set_config('waypost.event_time', NEW."createdAt"::text, true);
  RETURN NULL;
END $$;

CREATE TRIGGER tells_time AFTER INSERT ON "Event"
FOR EACH ROW WHEN (NEW.standing IS NOT NULL) EXECUTE FUNCTION keep_event_time();

-- Spending a gift certificate notes its purchase without locking that order, so those notes take turns here.
CREATE FUNCTION note_books(holder uuid) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  PERFORM pg_advisory_xact_lock(uuid_hash_extended(id, 4)) FROM "GiftCertificate" WHERE "orderId" = holder;
  INSERT INTO "UnpostedChange" ("workspaceId", "orderId", at, "timeZone", books)
  SELECT w.id, o.id, coalesce(nullif(current_setting('waypost.event_time', true), '')::timestamptz, now()),
    w."timeZone", books_of(o)
  FROM "Order" o JOIN "Workspace" w ON w.id = o."workspaceId" WHERE o.id = holder AND NOT o.sandbox;
END $$;

CREATE FUNCTION note_books_of_order() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM note_books(NEW.id);
  RETURN NULL;
END $$;

CREATE FUNCTION note_books_of_part() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM note_books(OLD."orderId");
  RETURN NULL;
END $$;

-- These run at the commit. So they see the order whole, and its lock keeps their notes in turn.
CREATE CONSTRAINT TRIGGER books_opened AFTER INSERT ON "Order" INITIALLY DEFERRED FOR EACH ROW
WHEN (NOT NEW.sandbox AND (NEW.status NOT IN ('DRAFT', 'PENDING') OR NEW.paid <> 0))
EXECUTE FUNCTION note_books_of_order();

CREATE CONSTRAINT TRIGGER books_changed AFTER UPDATE ON "Order" INITIALLY DEFERRED FOR EACH ROW
WHEN (NOT NEW.sandbox AND
  (NEW.status, NEW.total, NEW.tax, NEW.paid, NEW.refunded, NEW.adjustments, NEW."startingOn", NEW."partnerId")
  IS DISTINCT FROM
  (OLD.status, OLD.total, OLD.tax, OLD.paid, OLD.refunded, OLD.adjustments, OLD."startingOn", OLD."partnerId"))
EXECUTE FUNCTION note_books_of_order();

-- A change replaces all of an order's lines.
CREATE CONSTRAINT TRIGGER books_changed AFTER DELETE ON "Booking" INITIALLY DEFERRED FOR EACH ROW
WHEN (OLD.position = 0) EXECUTE FUNCTION note_books_of_part();

CREATE CONSTRAINT TRIGGER books_changed AFTER UPDATE OF kind ON "Refund" INITIALLY DEFERRED FOR EACH ROW
EXECUTE FUNCTION note_books_of_part();

CREATE CONSTRAINT TRIGGER books_changed AFTER UPDATE OF balance ON "GiftCertificate" INITIALLY DEFERRED FOR EACH ROW
EXECUTE FUNCTION note_books_of_part();

-- Stored orders are noted as they stood at each moment when their money changed, and then posted
-- like any others. Days begin on a quarter of an hour in every zone, so one note for each will do.
WITH life AS (
  SELECT o.id,
    CASE WHEN o.status IN ('CONFIRMED', 'COMPLETED', 'LOCKED') THEN coalesce(h.confirmed, o."createdAt")
      WHEN o.status IN ('CANCELLED', 'REJECTED') THEN h.confirmed END AS sold,
    CASE WHEN o.status IN ('CANCELLED', 'REJECTED') THEN coalesce(h.ended, h.confirmed, o."createdAt") END AS ended
  FROM "Order" o LEFT JOIN (
    SELECT "orderId" AS id, min(at) FILTER (WHERE name = 'ORDER_CONFIRMED') AS confirmed,
      max(at) FILTER (WHERE name <> 'ORDER_CONFIRMED') AS ended
    FROM history WHERE name IN ('ORDER_CONFIRMED', 'ORDER_CANCELLED', 'ORDER_REJECTED') GROUP BY 1
  ) h USING (id)
  WHERE NOT o.sandbox
), moment AS (
  SELECT id, max(at) AS at FROM (
    SELECT id, unnest(ARRAY[sold, ended]) FROM life WHERE sold IS NOT NULL
    UNION ALL SELECT "orderId", "recordedAt" FROM "Payment"
    UNION ALL SELECT "orderId", "refundedAt" FROM "Refund"
    UNION ALL SELECT "orderId", "issuedAt" FROM "GiftCertificate"
    UNION ALL SELECT id, unnest(ARRAY[a."createdAt", a."reversedAt"])
      FROM "Order", jsonb_to_recordset(adjustments) AS a("createdAt" timestamptz, "reversedAt" timestamptz)
  ) AS each_time(id, at)
  WHERE at IS NOT NULL GROUP BY id, date_bin('15 minutes', at, 'epoch')
)
INSERT INTO "UnpostedChange" ("workspaceId", "orderId", at, "timeZone", books)
SELECT w.id, o.id, m.at, w."timeZone", CASE WHEN m.is_last THEN books_of(o)
  ELSE books_of(o, m.at) || jsonb_build_object('status',
    CASE WHEN life.ended <= m.at THEN 'CANCELLED' WHEN life.sold <= m.at THEN 'CONFIRMED' ELSE 'PENDING' END) END
FROM (SELECT *, at = max(at) OVER (PARTITION BY id) AS is_last FROM moment) m
JOIN life USING (id) JOIN "Order" o USING (id) JOIN "Workspace" w ON w.id = o."workspaceId"
ORDER BY m.at, o.id;

DROP VIEW history;
DROP FUNCTION staff_among;
