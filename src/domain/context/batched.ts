import DataLoader from 'dataloader';
import { byId, groupBy } from '../../platform/lists.ts';
import type { Context } from './context.ts';

/**
 * Turns a read of many keys into a read of one. The calls that one request makes in the same tick
 * share a statement, so a nested list costs the same whatever its length. Nothing is remembered.
 */
export function batched<K, V>(
  readMany: (ctx: Context, keys: K[]) => Promise<V[]>,
): (ctx: Context, key: K) => Promise<V> {
  const loaders = new WeakMap<Context, DataLoader<K, V>>();
  return (ctx, key) => {
    let loader = loaders.get(ctx);
    if (!loader) {
      loader = new DataLoader((keys) => readMany(ctx, [...keys]), { cache: false });
      loaders.set(ctx, loader);
    }
    return loader.load(key);
  };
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
