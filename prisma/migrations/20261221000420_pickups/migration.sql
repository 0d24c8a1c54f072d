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
