-- Paused dispatchers, and consent to marketing.

CREATE TYPE "ConsentSource" AS ENUM ('ORDER', 'STAFF', 'UNSUBSCRIBE');

ALTER TABLE "Action" ADD "marketing" BOOLEAN NOT NULL DEFAULT false;

ALTER TABLE "Client"
  ADD "marketingConsent" BOOLEAN,
  ADD "marketingConsentAt" TIMESTAMPTZ(3),
  ADD "marketingConsentSource" "ConsentSource";

ALTER TABLE "Delivery" ADD "pauseId" UUID;

CREATE TABLE "DispatcherPause" (
    "id" UUID NOT NULL,
    "source" TEXT NOT NULL,
    "sender" TEXT NOT NULL,
    "dispatcherId" UUID,
    "type" "DispatcherType" NOT NULL,
    "configStamp" TEXT NOT NULL,
    "reason" TEXT NOT NULL,
    "since" TIMESTAMPTZ(3) NOT NULL,
    "tries" INTEGER NOT NULL DEFAULT 0,
    "nextTryAt" TIMESTAMPTZ(3),
    "workspaceIds" UUID[] DEFAULT ARRAY[]::UUID[],

    CONSTRAINT "DispatcherPause_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "DispatcherPause_source_sender_key" ON "DispatcherPause"("source", "sender");

CREATE INDEX "Delivery_pauseId_idx" ON "Delivery"("pauseId") WHERE ("pauseId" IS NOT NULL);

ALTER TABLE "DispatcherPause" ADD CONSTRAINT "DispatcherPause_dispatcherId_fkey" FOREIGN KEY ("dispatcherId") REFERENCES "Dispatcher"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Delivery" ADD CONSTRAINT "Delivery_pauseId_fkey" FOREIGN KEY ("pauseId") REFERENCES "DispatcherPause"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- Records a client's yes or no to marketing, from the event that tells of it, and returns the
-- client's id. Saying the same again changes nothing, so the first time and source stand.
CREATE FUNCTION record_consent(client uuid, event jsonb) RETURNS uuid LANGUAGE plpgsql AS $$
DECLARE
  agreed boolean := event #>> '{data,agreed}';
BEGIN
  UPDATE "Client" SET
    "marketingConsent" = agreed,
    "marketingConsentAt" = (event->>'createdAt')::timestamptz,
    "marketingConsentSource" = (event #>> '{data,source}')::"ConsentSource"
  WHERE id = client AND "marketingConsent" IS DISTINCT FROM agreed;
  IF FOUND THEN
    PERFORM add_events(jsonb_build_array(jsonb_set(event, '{data,clientId}', to_jsonb(client))));
  END IF;
  RETURN client;
END $$;

-- A reseller's subscription to OCTO notifications is a webhook action.
ALTER TABLE "Action"
  ADD COLUMN "subscriberId" UUID,
  ADD COLUMN "notificationTypes" TEXT[] DEFAULT ARRAY[]::TEXT[];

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

-- Imports and exports read the rates of a few hundred departures at a time.
CREATE INDEX "Rate_departureId_idx" ON "Rate"("departureId");
