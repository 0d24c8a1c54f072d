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
