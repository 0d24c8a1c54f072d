import { z } from 'zod';
import type { Pool } from '../../platform/database/client.ts';
import { orTaken } from '../../platform/database/faults.ts';
import { integer, line, parse } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';
import { applyCapacity, editCatalog } from './edit-catalog.ts';
import { editRecord } from './records.ts';

export const poolInput = z
  .object({
    name: line().describe('What is shared, such as a boat.'),
    capacity: integer(0).describe('How many places can be in use at any one moment.'),
  })
  .meta({ title: 'PoolInput' });

export const poolChanges = poolInput.partial().meta({ title: 'PoolChanges' });

export function createPool(ctx: Context, input: z.input<typeof poolInput>): Promise<Pool> {
  const data = { ...parse(poolInput, input), workspaceId: ctx.workspace.id };
  return editCatalog(ctx, 'pool.created', ({ db }) =>
    db.pool.create({ data }).catch(orTaken('name', data.name)),
  );
}

export function updatePool(
  ctx: Context,
  poolId: string,
  input: z.input<typeof poolChanges>,
): Promise<Pool> {
  const data = parse(poolChanges, input);
  return editRecord(ctx, 'pool', poolId, async (tx, { id }) => {
    const pool = await tx.db.pool.update({ where: { id }, data }).catch(orTaken('name', data.name));
    await applyCapacity(tx, [id], 'capacity');
    return pool;
  });
}
