CREATE TABLE "KnownAddress" (
    "userId" UUID NOT NULL,
    "stamp" TEXT NOT NULL,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "KnownAddress_pkey" PRIMARY KEY ("userId","stamp")
);

ALTER TABLE "KnownAddress" ADD CONSTRAINT "KnownAddress_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CREATE TABLE "AuditAddress" (
    "hash" TEXT NOT NULL,
    "salt" TEXT NOT NULL,
    "address" TEXT NOT NULL,
    "workspaceId" UUID,
    "userId" UUID,
    "actorId" UUID,

    CONSTRAINT "AuditAddress_pkey" PRIMARY KEY ("hash")
);

CREATE INDEX "AuditAddress_workspaceId_idx" ON "AuditAddress"("workspaceId");

-- The rest brings stored data up to date.

-- A workspace's own roles keep reading the addresses that they could read before.
UPDATE "Role" SET permissions = permissions || '{viewEmails}'
WHERE 'viewOrders' = ANY(permissions) AND NOT 'viewEmails' = ANY(permissions);

-- Stored messages get the stand-in in place of a change key. A new key is made when one is sent.
-- The second pattern is a key in Telegram's MarkdownV2, whose backslashes are doubled in JSON.
UPDATE "Delivery" SET
  message = regexp_replace(
    regexp_replace(message::text, '\d{13}-[\w-]{24}', 'TOKEN-MADE-WHEN-SENT', 'g'),
    '\d{13}\\\\-((\\\\)?[\w-]){24}', 'TOKEN\\\\-MADE\\\\-WHEN\\\\-SENT', 'g')::jsonb,
  error = regexp_replace(error, '\d{13}-[\w-]{24}', 'TOKEN-MADE-WHEN-SENT', 'g')
WHERE event IN ('CHANGE_LINK_REQUESTED', 'TEST')
  OR starts_with(event, 'NOTIFICATION_') AND message::text ~ 'key.{1,6}\d{13}';

UPDATE "DeliveryStep"
SET detail = regexp_replace(detail, '\d{13}-[\w-]{24}', 'TOKEN-MADE-WHEN-SENT', 'g')
WHERE "deliveryId" IN (SELECT id FROM "Delivery" WHERE event IN ('CHANGE_LINK_REQUESTED', 'TEST'));

UPDATE "Event"
SET data = regexp_replace(data::text, '\d{13}-[\w-]{24}', 'TOKEN-MADE-WHEN-SENT', 'g')::jsonb
WHERE starts_with(name, 'NOTIFICATION_') AND data->>'cause' = 'CHANGE_LINK_REQUESTED';
