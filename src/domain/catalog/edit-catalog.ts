// The rules of locking between catalogue edits and sales:
// 1. Editors of one workspace take turns, on the workspace's row.
// 2. An order holds the workspace's sales lock shared, and an editor holds it alone. So an editor
//    sees every sale, and no order is placed at a price or capacity that an edit has replaced.
import { refusalIn } from '../../platform/database/faults.ts';
import { WaypostError } from '../../platform/errors.ts';
import type { Context } from '../context/context.ts';
import { announceRoom, transaction } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';
import { EDITING } from './cache.ts';

export interface EditOptions {
  /** For a long edit, which must call `pauseSales` itself before it lowers a capacity. */
  keepSelling?: boolean;
  timeout?: number;
}

/** Waits for the orders in flight, and holds new ones back until the transaction ends. */
export async function pauseSales({ db, workspace }: Context): Promise<void> {
  await db.$executeRaw`SELECT pg_advisory_xact_lock(sales_lock(${workspace.id}::uuid))`;
}

/** Every change to the catalogue runs in here. `what` names it in the event: "trip.updated". */
export async function editCatalog<T extends object>(
  ctx: Context,
  what: string,
  edit: (tx: Context) => Promise<T>,
  { keepSelling, timeout }: EditOptions = {},
): Promise<T> {
  if (ctx.workspace.catalogVersion === EDITING) return edit(ctx);
  const where = { id: ctx.workspace.id };

  async function run(outer: Context): Promise<[T, Context['workspace']]> {
    const { db } = outer;
    const locked = await db.workspace.update({ where, data: { catalogVersion: { increment: 1 } } });
    const tx = { ...outer, workspace: { ...locked, catalogVersion: EDITING } };
    if (!keepSelling) await pauseSales(tx);
    const result = await edit(tx);
    if (keepSelling) await pauseSales(tx);
    await emit(tx, 'CATALOG_CHANGED', { what, id: 'id' in result ? String(result.id) : null });
    announceRoom(tx);
    return [result, await db.workspace.findUniqueOrThrow({ where })];
  }

  const [result, workspace] = await transaction(ctx, run, timeout ? { timeout } : {});
  // So that the rest of this request sees its own edit.
  ctx.workspace = workspace;
  return result;
}

/** For `catch`, around a database function that re-counts places. */
export function orBelowSold(field: string): (error: unknown) => never {
  return (error) => {
    const refusal = refusalIn(error);
    if (refusal?.reason === 'SOLD_OUT' || refusal?.reason === 'SEAT_TAKEN') {
      throw new WaypostError('BELOW_SOLD', `${field}: has no room for what is sold.`, { field });
    }
    if (refusal?.reason !== 'BELOW_SOLD') throw error;
    const sold = Number(refusal.subject);
    const message = `${field}: cannot be below the ${sold} already sold.`;
    throw new WaypostError('BELOW_SOLD', message, { field, sold });
  };
}

/** Brings the counters of these departures, products, seat maps or pools to their new capacity. */
export async function applyCapacity(tx: Context, ownerIds: string[], field: string): Promise<void> {
  const applying = tx.db.$executeRaw`
    SELECT apply_capacity(${ownerIds}::uuid[], ${tx.clock.now()}::timestamptz)`;
  await applying.catch(orBelowSold(field));
}
