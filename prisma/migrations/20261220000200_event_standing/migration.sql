ALTER TABLE "Event" ADD COLUMN "standing" JSONB;

-- An order's status and money, for the messages that are made from an event later.
CREATE FUNCTION standing_of(holder uuid) RETURNS jsonb LANGUAGE plpgsql STABLE STRICT AS $$
DECLARE
  standing jsonb;
  has_books boolean;
BEGIN
  SELECT paid <> 0 OR refunded <> 0, jsonb_build_object(
    'status', status, 'paid', paid::text, 'refunded', refunded::text,
    'cancellationFee', "cancellationFee"::text, 'expiresAt', "expiresAt")
  INTO has_books, standing FROM "Order" WHERE id = holder;
  IF has_books THEN
    RETURN standing || jsonb_build_object(
      'paymentIds', ARRAY(SELECT id FROM "Payment" WHERE "orderId" = holder),
      'refunds', (SELECT jsonb_object_agg(id, status) FROM "Refund" WHERE "orderId" = holder));
  END IF;
  RETURN standing;
END $$;

CREATE OR REPLACE FUNCTION add_events(events jsonb) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO "Event" (
    "workspaceId", name, "orderId", "actorId", "actorKind", address, data, "createdAt", standing)
  SELECT "workspaceId", name, "orderId", "actorId", "actorKind", address, data, "createdAt",
    CASE WHEN name !~ '^(NOTIFICATION|CLIENT)_' THEN standing_of("orderId") END
  FROM jsonb_populate_recordset(NULL::"Event", events);
END $$;
