import { z } from 'zod';
import { Prisma } from './database/client.ts';
import { invalid } from './errors.ts';
import { id, integer, parse } from './input.ts';
import { type Position, type Sorting, type SortRequest, type Sorts, sortingOf } from './sorting.ts';

export interface PageRequest {
  first?: number | null;
  after?: string | null;
  sort?: SortRequest | null;
}

export interface Page<T> {
  nodes: T[];
  hasNextPage: boolean;
  endCursor: string | null;
  /** A function, since counting a long list is slow and few callers ask. */
  count(): Promise<number>;
}

/** The part of a Prisma query that selects one page. Join its `where` to another by `AND`. */
export interface Slice {
  where: { id?: { gt: string } | { lt: string } };
  orderBy: { id?: 'asc' | 'desc' }[];
  take: number;
}

/** Makes the statement for one page from that for all rows, which must have the sorted column. */
export type SqlSlice = (rows: Prisma.Sql) => Prisma.Sql;

type Way = Pick<Sorting, 'descending'> & Partial<Sorting>;

function sliceOf({ column, isNullable, descending }: Way, take: number, from?: Position): Slice {
  const [sort, past] = descending ? (['desc', 'lt'] as const) : (['asc', 'gt'] as const);
  const later = from ? { id: { [past]: from.id } } : {};
  if (!column) return { where: later, orderBy: [{ id: sort }], take } as Slice;
  const OR = from && [
    { [column]: from.value, ...later },
    ...(from.value === null ? [] : [{ [column]: { [past]: from.value } }]),
    ...(from.value !== null && isNullable ? [{ [column]: null }] : []),
  ];
  const orderBy = [{ [column]: isNullable ? { sort, nulls: 'last' } : sort }, { id: sort }];
  return { where: { OR }, orderBy, take } as Slice;
}

function sqlSliceOf(
  { column, isNullable, descending }: Way,
  take: number,
  from?: Position,
): SqlSlice {
  const { sql, raw } = Prisma;
  const [sort, past] = descending ? [raw('DESC'), raw('<')] : [raw('ASC'), raw('>')];
  const key = raw(`"${column}"`);
  function later({ id, value }: Position): Prisma.Sql {
    if (!column) return sql`id ${past} ${id}::uuid`;
    if (value === null) return sql`${key} IS NULL AND id ${past} ${id}::uuid`;
    const beyond = sql`(${key}, id) ${past} (${value}, ${id}::uuid)`;
    return isNullable ? sql`${beyond} OR ${key} IS NULL` : beyond;
  }
  const first = column ? sql`${key} ${sort} ${raw(isNullable ? 'NULLS LAST' : '')},` : Prisma.empty;
  return (rows) => sql`
    SELECT * FROM (${rows}) listed WHERE ${from ? later(from) : raw('true')}
    ORDER BY ${first} id ${sort} LIMIT ${take}`;
}

/**
 * Pages by id, or by a column and then by id. Ids are unique and rise with time, so no row is
 * missed or seen twice. A source reads with Prisma or with SQL, and takes the slice for that.
 */
export async function paginate<T extends { id: string }>(
  request: PageRequest,
  order: 'oldestFirst' | 'newestFirst',
  source: {
    read(slice: Slice, sqlSlice: SqlSlice): Promise<T[]>;
    count(): Promise<number>;
    max?: number;
    /** What an id looks like, where it is no UUID. */
    cursor?: z.ZodString;
    sorts?: Sorts;
  },
): Promise<Page<T>> {
  const { max = 100, cursor = id, sorts } = source;
  const sorting = sorts && request.sort ? sortingOf(sorts, request.sort) : undefined;
  const first = parse(integer(0).default(25), request.first, 'first');
  const after = parse((sorting ? z.string() : cursor).optional(), request.after, 'after');
  if (first > max) throw invalid('first', `must be at most ${max}.`);
  const from = after === undefined ? undefined : (sorting?.positionOf(after) ?? { id: after });
  const way = sorting ?? { descending: order === 'newestFirst' };
  const rows = await source.read(sliceOf(way, first + 1, from), sqlSliceOf(way, first + 1, from));
  const nodes = rows.slice(0, first);
  const last = nodes.at(-1);
  const endCursor = last ? (sorting?.cursorOf(last) ?? last.id) : null;
  return { nodes, hasNextPage: rows.length > first, endCursor, count: source.count };
}
