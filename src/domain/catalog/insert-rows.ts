import { Prisma } from '../../platform/database/client.ts';
import { toJson } from '../../platform/json.ts';
import type { Context } from '../context/context.ts';

/** One statement for any number of whole rows. Prisma would split them, and be slow to compile. */
export async function insertRows(
  { db }: Context,
  model: Prisma.ModelName,
  rows: readonly object[],
): Promise<void> {
  const table = Prisma.raw(`"${model}"`);
  await db.$executeRaw`
    INSERT INTO ${table} SELECT * FROM jsonb_populate_recordset(NULL::${table}, ${toJson(rows)}::jsonb)`;
}
