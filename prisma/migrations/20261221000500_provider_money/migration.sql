-- Payments that are under way, and money that goes back at the provider.

ALTER TYPE "AttemptStatus" ADD VALUE 'UNDER_WAY';
CREATE TYPE "RefundKind" AS ENUM ('REFUND', 'PROVIDER_REFUND', 'DISPUTE', 'REVERSAL');

ALTER TABLE "Order" ADD "underWay" BIGINT NOT NULL DEFAULT 0;
ALTER TABLE "PaymentProvider" ADD "checkAt" TIMESTAMPTZ(3);
ALTER TABLE "Refund"
  ADD "kind" "RefundKind" NOT NULL DEFAULT 'REFUND',
  ADD "unbooked" BIGINT NOT NULL DEFAULT 0,
  DROP CONSTRAINT "Refund_positive",
  ADD CONSTRAINT "Refund_positive" CHECK (amount >= 0 AND unbooked >= 0 AND amount + unbooked > 0);

CREATE INDEX "Payment_reference_idx" ON "Payment"("reference") WHERE ("provider" IS NOT NULL);
CREATE INDEX "Refund_externalId_idx" ON "Refund"("externalId");

-- A pending refund is asked about until it ends.
UPDATE "Refund" SET "checkAt" = "createdAt" WHERE status = 'PENDING' AND "checkAt" IS NULL;

-- Staff who hear of a mismatch also hear of money that goes back at the provider.
INSERT INTO "Trigger" (id, "actionId", kind, event, conditions, filter)
SELECT gen_random_uuid(), t."actionId", t.kind, added.event, t.conditions, t.filter
FROM "Trigger" t JOIN "Action" a ON a.id = t."actionId",
  unnest(ARRAY['PAYMENT_REFUNDED_AT_PROVIDER', 'PAYMENT_DISPUTED', 'PAYMENT_DISPUTE_LOST',
    'PAYMENT_DISPUTE_WON', 'PAYMENT_REVERSED']) added(event)
WHERE a.managed AND a.code = 'PAYMENT_ALERT' AND t.event = 'PAYMENT_MISMATCH';

-- Nobody is reminded of a payment that is under way.
UPDATE "Trigger" t SET filter = jsonb_set(filter, '{items}', filter->'items' ||
  '{"Rule": {"input_key": "order.amountDue", "match_mode": "Gt", "target_value": 0}}')
FROM "Action" a
WHERE a.id = t."actionId" AND a.managed AND a.code = 'PAYMENT_REMINDER' AND t.kind = 'SCHEDULE'
  AND filter->>'mode' = 'And';
