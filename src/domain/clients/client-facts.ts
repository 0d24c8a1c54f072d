import type { Client } from '../../platform/database/client.ts';
import { rowReader } from '../context/batched.ts';

export interface ClientFacts extends Client {
  orderCount: number;
  /** In the workspace's currency. Orders in others are left out. */
  totalSpent: bigint;
  lastOrderAt: Date | null;
}

/** A client with the sums of their orders, drafts and cancelled ones aside. */
export const clientFactsOf = rowReader(
  ({ db, workspace }, ids) => db.$queryRaw<ClientFacts[]>`
    SELECT c.*, sums.* FROM "Client" c, LATERAL (
      SELECT count(*)::int AS "orderCount", max("createdAt") AS "lastOrderAt",
        coalesce(sum(total) FILTER (WHERE currency = ${workspace.currency}), 0)::bigint
          AS "totalSpent"
      FROM "Order" WHERE "clientId" = c.id AND status NOT IN ('DRAFT', 'CANCELLED', 'REJECTED')
    ) sums
    WHERE c.id = ANY(${ids}::uuid[]) AND c."workspaceId" = ${workspace.id}::uuid`,
);
