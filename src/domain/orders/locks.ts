// Whatever moves places takes the workspace's sales lock, and then its order's row.
import type { Order } from '../../platform/database/client.ts';
import { refusalIn } from '../../platform/database/faults.ts';
import { notFound } from '../../platform/errors.ts';
import { id, parse } from '../../platform/input.ts';
import { batchedAcrossRequests } from '../context/batched.ts';
import type { Context } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { workspaceById } from '../workspaces/find-workspaces.ts';

/** Holds catalogue edits back, and sees the catalogue as it stands. Other sales go on. */
export function withSalesLock<T>(ctx: Context, work: (tx: Context) => Promise<T>): Promise<T> {
  return transaction(ctx, async (tx) => {
    const { id } = tx.workspace;
    await tx.db.$executeRaw`SELECT pg_advisory_xact_lock_shared(sales_lock(${id}::uuid))`;
    return work({ ...tx, workspace: await workspaceById(tx, id) });
  });
}

/** Runs `work` on an order that nobody else can change meanwhile, all or nothing. */
export function withOrder<T>(
  ctx: Context,
  orderId: string,
  work: (tx: Context, order: Order) => Promise<T>,
  { field = 'id' } = {},
): Promise<T> {
  const wanted = parse(id, orderId, field);
  async function run(tx: Context): Promise<T> {
    const [order] = await tx.db.$queryRaw<Order[]>`
      SELECT * FROM "Order" WHERE id = ${wanted}::uuid AND "workspaceId" = ${tx.workspace.id}::uuid
      FOR NO KEY UPDATE`;
    if (!order) throw notFound(field, 'order');
    return work(tx, order);
  }
  return withSalesLock(ctx, run);
}

/** An order that was read without its lock has the version of its row, for the write to check. */
export type SeenOrder = Order & { rowVersion?: string };

const orderInAnyWorkspace = batchedAcrossRequests(async (db, ids: string[]) => {
  const rows = await db.$queryRaw<SeenOrder[]>`
    SELECT *, xmin::text AS "rowVersion" FROM "Order" WHERE id = ANY(${ids}::uuid[])`;
  return ids.map((wanted) => rows.find((row) => row.id === wanted));
});

/**
 * As `withOrder`, but first with no transaction where `work` would only write once, in a statement
 * that checks the row's version. If that finds the order changed, `work` runs again under the lock.
 */
export async function withOrderOptimistically<T>(
  ctx: Context,
  orderId: string,
  work: (ctx: Context, order: SeenOrder) => Promise<T>,
  { field, writesOnce }: { field: string; writesOnce(order: Order): boolean },
): Promise<T> {
  const locked = (): Promise<T> => withOrder(ctx, orderId, work, { field });
  if (ctx.afterCommit) return locked();
  const order = await orderInAnyWorkspace(ctx, parse(id, orderId, field));
  if (order?.workspaceId !== ctx.workspace.id) throw notFound(field, 'order');
  if (!writesOnce(order)) return locked();
  return work(ctx, order).catch((error) => {
    if (refusalIn(error)?.reason !== 'STALE_ORDER') throw error;
    return locked();
  });
}
