// The orders in which a list can be read besides its own, and the cursors that go with them.
import { z } from 'zod';
import { invalid } from './errors.ts';
import { id, parse, text } from './input.ts';

/** How a column's value comes back out of a cursor. */
const KINDS = {
  text: z.string().refine((it) => text().safeParse(it).success),
  instant: z.iso.datetime().transform((it) => new Date(it)),
  money: z
    .string()
    .regex(/^-?\d{1,18}$/)
    .transform(BigInt),
  integer: z.int32(),
};

type Kind = keyof typeof KINDS;

/** A kind ends in `?` where the column may be null. Such rows come last, both ways. */
type SortKey = [column: string, kind: Kind | `${Kind}?`];

export interface SortRequest {
  by: string;
  descending?: boolean | null;
}

export interface Sorts {
  schema: z.ZodObject<{ by: z.ZodEnum; descending: z.ZodOptional<z.ZodBoolean> }>;
  keys: Record<string, SortKey>;
}

/** `sortsOf('Order', { TOTAL: ['total', 'money'] })` gives the input type `OrderSort`. */
export function sortsOf(name: string, keys: Record<string, SortKey>): Sorts {
  const by = z
    .enum(Object.keys(keys))
    .meta({ title: `${name}SortKey`, description: 'What to sort by. Those without it come last.' });
  const schema = z.object({
    by,
    descending: z.boolean().optional().describe('The latest, the largest or Z first.'),
  });
  return { schema: schema.meta({ title: `${name}Sort` }), keys };
}

/** A row's place in a list. `value` is that of the column by which the list is sorted. */
export interface Position {
  id: string;
  value?: unknown;
}

export interface Sorting {
  column: string;
  isNullable: boolean;
  descending: boolean;
  cursorOf(row: { id: string }): string;
  positionOf(cursor: string): Position;
}

function decoded(cursor: string): unknown {
  try {
    return JSON.parse(Buffer.from(cursor, 'base64url').toString());
  } catch {
    return undefined;
  }
}

/** A cursor holds the value too, so a row that changes between two pages moves no others. */
export function sortingOf({ schema, keys }: Sorts, request: SortRequest): Sorting {
  const { by, descending = false } = parse(schema, request, 'sort');
  const [column, kind] = keys[by] as SortKey;
  const isNullable = kind.endsWith('?');
  const value = KINDS[kind.replace('?', '') as Kind];
  const cursor = z.tuple([z.literal(by), isNullable ? value.nullable() : value, id]);
  return {
    column,
    isNullable,
    descending,
    cursorOf(row) {
      const at = (row as Record<string, unknown>)[column];
      const parts = [by, typeof at === 'bigint' ? String(at) : at, row.id];
      return Buffer.from(JSON.stringify(parts)).toString('base64url');
    },
    positionOf(given) {
      const { data } = cursor.safeParse(decoded(given));
      if (!data) throw invalid('after', 'is not a cursor of this list, sorted in this way.');
      return { value: data[1], id: data[2] };
    },
  };
}
