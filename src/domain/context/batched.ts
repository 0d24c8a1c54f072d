import DataLoader from 'dataloader';
import type { Db } from '../../platform/database/client.ts';
import { byId, groupBy } from '../../platform/lists.ts';
import type { Context, Services } from './context.ts';

type Reader<C, K, V> = (ctx: C, key: K) => Promise<V>;

function batchedWithin<C extends Services, K, V>(
  scopeOf: (ctx: C) => object,
  readMany: (ctx: C, keys: K[]) => Promise<V[]>,
  options?: DataLoader.Options<K, V>,
): Reader<C, K, V> {
  const loaders = new WeakMap<object, DataLoader<K, V>>();
  return (ctx, key) => {
    let loader = loaders.get(scopeOf(ctx));
    if (!loader) {
      loader = new DataLoader((keys) => readMany(ctx, [...keys]), { ...options, cache: false });
      loaders.set(scopeOf(ctx), loader);
    }
    return loader.load(key);
  };
}

/**
 * Turns a read of many keys into a read of one. The calls that one request makes in the same tick
 * share a statement, so a nested list costs the same whatever its length. Nothing is remembered.
 */
export function batched<K, V>(
  readMany: (ctx: Context, keys: K[]) => Promise<V[]>,
): Reader<Context, K, V> {
  return batchedWithin((ctx) => ctx, readMany);
}

/**
 * As `batched`, but all the requests in one turn of the event loop share the statement. It is sent
 * after each has asked, so none gets an older answer than it would alone. It knows no caller: a key
 * holds all that matters, and must be valid, since a bad one would fail the others.
 */
export function batchedAcrossRequests<K, V>(
  readMany: (db: Db, keys: K[]) => Promise<V[]>,
): Reader<Services, K, V> {
  return batchedWithin(
    ({ db }) => db,
    ({ db }, keys) => readMany(db, keys),
    { batchScheduleFn: setImmediate },
  );
}

/** Reads one row by its id. */
export function rowReader<Row extends { id: string }>(
  read: (ctx: Context, ids: string[]) => Promise<Row[]>,
): (ctx: Context, id: string) => Promise<Row | null> {
  return batched(async (ctx, ids: string[]) => {
    const rows = byId(await read(ctx, ids));
    return ids.map((id) => rows.get(id) ?? null);
  });
}

/** Reads the rows that point at one parent. */
export function childReader<Key extends string, Row extends Record<Key, string | null>>(
  parentKey: Key,
  read: (ctx: Context, parentIds: string[]) => Promise<Row[]>,
): (ctx: Context, parentId: string) => Promise<Row[]> {
  return batched(async (ctx, ids: string[]) => {
    const groups = groupBy(await read(ctx, ids), (row): unknown => row[parentKey]);
    return ids.map((id) => groups.get(id) ?? []);
  });
}
