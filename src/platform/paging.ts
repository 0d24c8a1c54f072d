import { z } from 'zod';
import { invalid } from './errors.ts';
import { id, integer, parse } from './input.ts';

export interface PageRequest {
  first?: number | null;
  after?: string | null;
}

export interface Page<T> {
  nodes: T[];
  hasNextPage: boolean;
  endCursor: string | null;
  /** A function, since counting a long list is slow and few callers ask. */
  count(): Promise<number>;
}

const pageRequest = z.object({ first: integer(0).default(25), after: id.optional() });

/** The part of a Prisma query that selects one page. */
export interface Slice {
  where: { id?: { gt: string } | { lt: string } };
  orderBy: { id: 'asc' | 'desc' };
  take: number;
}

/** Pages by id. Ids are unique and rise with time, so no row is missed or seen twice. */
export async function paginate<T extends { id: string }>(
  request: PageRequest,
  order: 'oldestFirst' | 'newestFirst',
  source: {
    read(slice: Slice): Promise<T[]>;
    count(): Promise<number>;
    max?: number;
    /** What an id looks like, where it is no UUID. */
    cursor?: z.ZodString;
  },
): Promise<Page<T>> {
  const { max = 100, cursor } = source;
  const schema = cursor ? pageRequest.extend({ after: cursor.optional() }) : pageRequest;
  const { first, after } = parse(schema, request);
  if (first > max) throw invalid('first', `must be at most ${max}.`);
  const rising = order === 'oldestFirst';
  const rows = await source.read({
    where: after ? { id: rising ? { gt: after } : { lt: after } } : {},
    orderBy: { id: rising ? 'asc' : 'desc' },
    take: first + 1,
  });
  const nodes = rows.slice(0, first);
  const endCursor = nodes.at(-1)?.id ?? null;
  return { nodes, hasNextPage: rows.length > first, endCursor, count: source.count };
}
