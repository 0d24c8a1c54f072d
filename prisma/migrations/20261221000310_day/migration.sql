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
