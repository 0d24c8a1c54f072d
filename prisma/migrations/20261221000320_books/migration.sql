-- Who took a payment or gave a refund, and when.

ALTER TABLE "Payment" ADD "actorId" UUID, ADD "recordedAt" TIMESTAMPTZ(3);
ALTER TABLE "Refund" ADD "actorId" UUID, ADD "method" TEXT, ADD "refundedAt" TIMESTAMPTZ(3);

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
        WHEN provider IS NOT NULL THEN 'PROVIDER' WHEN "giftCertificateId" IS NULL THEN 'HAND'
        ELSE 'GIFT_CERTIFICATE' END) ORDER BY id)
      FROM "Payment" WHERE "orderId" = o.id AND "recordedAt" <= until));
  END IF;
  IF o.refunded <> 0 THEN
    books := books || jsonb_build_object('refunds', (
      SELECT jsonb_agg(jsonb_build_object('id', id, 'paymentId', "paymentId", 'kind', kind,
        'amount', amount::text, 'byHand', method IS NOT NULL) ORDER BY id)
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
