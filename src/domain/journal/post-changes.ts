// The database notes an order's books whenever a transaction changes them, with the time. Those
// notes become entries here, away from any sale. How late that is makes no difference.

import { addDays } from '../../platform/calendar.ts';
import { SECOND } from '../../platform/clock.ts';
import type { Journal, JournalEntry, UnpostedChange } from '../../platform/database/client.ts';
import { toJson } from '../../platform/json.ts';
import { byId, groupBy, unique } from '../../platform/lists.ts';
import type { Services } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { followChange } from './follow-change.ts';

const BATCH = 500;

/** After this long, the routine leaves the rest for its next run. */
const ROUTINE_LIMIT = 15 * SECOND;

async function lockJournal({ db }: Services, workspaceId: string): Promise<Journal> {
  const [journal] = await db.$queryRaw<[Journal]>`
    INSERT INTO "Journal" AS j ("workspaceId") VALUES (${workspaceId}::uuid)
    ON CONFLICT ("workspaceId") DO UPDATE SET "closedThrough" = j."closedThrough" RETURNING *`;
  return journal;
}

function takeChanges({ db }: Services, workspaceId: string): Promise<UnpostedChange[]> {
  return db.$queryRaw`
    WITH taken AS (
      DELETE FROM "UnpostedChange" WHERE "workspaceId" = ${workspaceId}::uuid AND id = ANY(ARRAY(
        SELECT id FROM "UnpostedChange" WHERE "workspaceId" = ${workspaceId}::uuid
        ORDER BY id LIMIT ${BATCH}))
      RETURNING *
    ) SELECT * FROM taken ORDER BY id`;
}

async function post({ db }: Services, changes: UnpostedChange[], journal: Journal): Promise<void> {
  const firstOpenDay = journal.closedThrough ? addDays(journal.closedThrough, 1) : '';
  const before = await db.$queryRaw<JournalEntry[]>`
    SELECT * FROM "JournalEntry"
    WHERE "orderId" = ANY(${unique(changes.map(({ orderId }) => orderId))}::uuid[]) ORDER BY id`;
  const byOrder = groupBy(before, ({ orderId }) => orderId);
  for (const change of changes) {
    const { orderId } = change;
    byOrder.set(orderId, followChange(byOrder.get(orderId) ?? [], change, firstOpenDay));
  }
  const after = [...byOrder.values()].flat();
  const [stored, kept] = [byId(before), byId(after)];
  const dropped = before.filter(({ id }) => !kept.has(id)).map(({ id }) => id);
  const added = after.filter(({ id }) => !stored.has(id));
  await db.$executeRaw`
    WITH dropped AS (DELETE FROM "JournalEntry" WHERE id = ANY(${dropped}::uuid[]))
    INSERT INTO "JournalEntry"
    SELECT * FROM jsonb_populate_recordset(NULL::"JournalEntry", ${toJson(added)}::jsonb)`;
}

/**
 * Posts a workspace's oldest notes, and tells whether more may wait. With the last of them it
 * closes the days up to `closing`, if that is given.
 */
export function postBatch(
  services: Services,
  workspaceId: string,
  closing = '',
): Promise<{ hasMore: boolean; closedThrough: string }> {
  return transaction(services, async (tx) => {
    const journal = await lockJournal(tx, workspaceId);
    const changes = await takeChanges(tx, workspaceId);
    if (changes.length > 0) await post(tx, changes, journal);
    const hasMore = changes.length === BATCH;
    const closedThrough = journal.closedThrough ?? '';
    if (hasMore || closing <= closedThrough) return { hasMore, closedThrough };
    await tx.db.journal.update({ where: { workspaceId }, data: { closedThrough: closing } });
    return { hasMore, closedThrough: closing };
  });
}

/** Keeps the work short for whoever next reads a journal. Workspaces take turns. */
export async function postJournals(services: Services): Promise<void> {
  const end = performance.now() + ROUTINE_LIMIT;
  const waiting = await services.db.$queryRaw<{ id: string }[]>`
    SELECT id FROM "Workspace" w
    WHERE EXISTS (SELECT FROM "UnpostedChange" WHERE "workspaceId" = w.id)`;
  for (const workspace of waiting) {
    const { hasMore } = await postBatch(services, workspace.id);
    if (hasMore && performance.now() < end) waiting.push(workspace);
  }
}
