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
