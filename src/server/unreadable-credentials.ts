import type { Services } from '../domain/context/context.ts';
import { unseal } from '../platform/crypto.ts';

/** How many stored credentials were sealed under another token secret than this process has. */
export async function countUnreadableCredentials({ db, secret }: Services): Promise<number> {
  const rows = await db.$queryRaw<{ owner: string; sealed: string }[]>`
    SELECT id::text AS owner, sealed FROM "Dispatcher"
    UNION ALL SELECT id::text, sealed FROM "Action" WHERE sealed IS NOT NULL AND "deletedAt" IS NULL
    UNION ALL SELECT concat("workspaceId", ' ', type), sealed FROM "PaymentProvider"`;
  return rows.filter(({ owner, sealed }) => unseal(secret, owner, sealed) === undefined).length;
}
