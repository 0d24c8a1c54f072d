import type { Context } from '../domain/context/context.ts';
import { transaction } from '../domain/context/transaction.ts';
import { emit } from '../domain/events/emit.ts';

/**
 * Every change to an action, dispatcher or segment runs in here, one at a time in a workspace, so
 * that nothing is deleted while it is being linked to. `what` names it in the event.
 */
export function editAutomation<T extends { id: string }>(
  ctx: Context,
  what: string,
  edit: (tx: Context) => Promise<T>,
): Promise<T> {
  return transaction(ctx, async (tx) => {
    await tx.db
      .$executeRaw`SELECT pg_advisory_xact_lock(uuid_hash_extended(${tx.workspace.id}::uuid, 4))`;
    const result = await edit(tx);
    await emit(tx, 'AUTOMATION_CHANGED', { what, id: result.id });
    return result;
  });
}
