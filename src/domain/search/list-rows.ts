// Pages of orders and clients: the two lists that grow long and are searched.
import { Prisma } from '../../platform/database/client.ts';
import { groupBy } from '../../platform/lists.ts';
import { type Page, type PageRequest, paginate } from '../../platform/paging.ts';
import type { Sorts } from '../../platform/sorting.ts';
import { batched } from '../context/batched.ts';
import type { Context } from '../context/context.ts';
import type { Matches } from './search-text.ts';

const { sql, raw } = Prisma;

export interface Listing {
  table: 'Order' | 'Client';
  where: Prisma.Sql;
  sorts: Sorts;
  /** By sort key, the column that is worked out for it. */
  computed: Record<string, Prisma.Sql>;
  matches?: Matches;
  /** The record whose rows are listed. The lists of many such records share one statement. */
  parent?: { column: string; id: string };
}

type Read = { statement: Prisma.Sql; parentId: string };

const readForParent = batched(async ({ db }, reads: Read[]) => {
  const keyOf = ({ statement }: Read): string => `${statement.sql} ${statement.values}`;
  const found = new Map<string, Map<string, unknown[]>>();
  for (const [key, alike] of groupBy(reads, keyOf)) {
    const rows = await db.$queryRaw<{ parentId: string }[]>`
      SELECT page.*, parent."parentId"
      FROM (SELECT DISTINCT unnest(${alike.map((it) => it.parentId)}::uuid[])) parent("parentId"),
      LATERAL (${(alike[0] as Read).statement}) page`;
    found.set(
      key,
      groupBy(rows, ({ parentId }) => parentId),
    );
  }
  return reads.map((read) => found.get(keyOf(read))?.get(read.parentId) ?? []);
});

/** Newest first, unless the request is sorted. */
export function listRows<Row extends { id: string }>(
  ctx: Context,
  { table, where, sorts, computed, matches, parent }: Listing,
  page: PageRequest,
): Promise<Page<Row>> {
  const column = computed[page.sort?.by ?? ''];
  const columns = column ? sql`*, ${column}` : sql`*`;
  const ofParent = parent ? raw(`"${parent.column}" = parent."parentId"`) : sql`true`;
  const found = (parent ? matches?.each : matches?.all) ?? sql`true`;
  // With the schema's name it is planned anew for each filter: see `statementName`.
  const from = (match: Prisma.Sql): Prisma.Sql =>
    sql`FROM "public".${raw(`"${table}"`)} WHERE ${where} AND ${ofParent} AND ${match}`;
  const run = <T>(statement: Prisma.Sql): Promise<T[]> =>
    parent
      ? (readForParent(ctx, { statement, parentId: parent.id }) as Promise<T[]>)
      : ctx.db.$queryRaw<T[]>(statement);
  return paginate(page, 'newestFirst', {
    sorts,
    async read({ take }, sliced) {
      const read = (match: Prisma.Sql): Promise<Row[]> =>
        run(sliced(sql`SELECT ${columns} ${from(match)}`));
      for (const among of (!parent && !page.sort && matches?.newest) || []) {
        const rows = await read(among);
        if (rows.length === take) return rows;
      }
      return read(found);
    },
    count: async () =>
      (await run<{ count: number }>(sql`SELECT count(*)::int ${from(found)}`))[0]?.count ?? 0,
  });
}
