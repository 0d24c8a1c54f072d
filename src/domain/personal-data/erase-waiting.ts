import type { Context } from '../context/context.ts';

/**
 * Deletes a person's entries on waiting lists, and clears them from others' parties. Returns how
 * many it deleted. It waits for an offer that is being made, so it comes before finding orders.
 */
export async function eraseWaiting({ db, workspace }: Context, email: string): Promise<number> {
  const count = await db.$executeRaw`
    DELETE FROM "WaitingEntry"
    WHERE "workspaceId" = ${workspace.id}::uuid AND mailbox(email) = mailbox(${email})`;
  await db.$executeRaw`
    UPDATE "WaitingEntry" SET participants = (
      SELECT jsonb_agg(
        CASE WHEN mailbox(p->>'email') = mailbox(${email})
          THEN jsonb_build_object('type', p->'type') ELSE p END
        ORDER BY n)
      FROM jsonb_array_elements(participants) WITH ORDINALITY AS party(p, n))
    WHERE "workspaceId" = ${workspace.id}::uuid AND EXISTS (
      SELECT FROM jsonb_array_elements(participants) p WHERE mailbox(p->>'email') = mailbox(${email}))`;
  return count;
}
