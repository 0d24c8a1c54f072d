-- Instalments, the guests' choice when a departure is called off, and free second trips.
-- An order with a deposit and a balance has no instalments between them, so stored ones need nothing.

CREATE TYPE "GuestChoice" AS ENUM ('MOVE', 'CREDIT', 'REFUND');

-- Earlier migrations of the same upgrade may have left triggers waiting on these tables.
SET CONSTRAINTS ALL IMMEDIATE;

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

ALTER TABLE "Payment" ADD "isCredit" BOOLEAN NOT NULL DEFAULT false;

ALTER TABLE "Refund" ADD "isCredit" BOOLEAN NOT NULL DEFAULT false;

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

-- As before, and tells credit from money.
CREATE OR REPLACE FUNCTION books_of(o "Order", until timestamptz DEFAULT 'infinity') RETURNS jsonb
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
