import { unreadable } from '../../../platform/csv/problems.ts';
import { demand } from '../../context/actor.ts';
import type { Context } from '../../context/context.ts';
import { transaction } from '../../context/transaction.ts';
import { workspaceById } from '../../workspaces/find-workspaces.ts';

const ATTEMPTS = 3;

/** Places that were free when the file was checked have been sold since. */
export class SoldMeanwhile extends Error {}

/**
 * The transaction of an import that sells. It takes turns with other imports and with edits of the
 * catalogue, and sales go on. After a sale that came between, the next attempt names the row that
 * no longer fits.
 */
export async function inTurn<T>(
  ctx: Context,
  work: (tx: Context) => Promise<T>,
  options: { timeout: number },
): Promise<T> {
  demand(ctx, 'manageOrders');
  demand(ctx, 'managePayments');
  async function run(tx: Context): Promise<T> {
    const { id } = tx.workspace;
    await tx.db.$executeRaw`SELECT FROM "Workspace" WHERE id = ${id}::uuid FOR NO KEY UPDATE`;
    return work({ ...tx, workspace: await workspaceById(tx, id) });
  }
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    try {
      return await transaction(ctx, run, options);
    } catch (error) {
      if (!(error instanceof SoldMeanwhile)) throw error;
    }
  }
  throw unreadable(
    'Places that the file needs keep being sold. Close those departures, and import it again.',
  );
}
