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
