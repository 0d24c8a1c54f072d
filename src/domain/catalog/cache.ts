import { LRUCache } from 'lru-cache';
import type { Context } from '../context/context.ts';

/** The catalogue version inside an edit, which must see its own writes. */
export const EDITING = 0;

/**
 * Remembers a read of the catalogue for as long as the catalogue's version stands. Every request
 * learns that version when it is authenticated, so no process ever serves an outdated entry.
 */
export function cached<V>(
  size: number,
  read: (ctx: Context, key: string) => Promise<V>,
): (ctx: Context, key?: string) => Promise<V> {
  const entries = new LRUCache<string, { version: number; value: V }>({ max: size });
  return async (ctx, key = '') => {
    const { id, catalogVersion: version } = ctx.workspace;
    if (version === EDITING) return read(ctx, key);
    const entryKey = `${id} ${key}`;
    const entry = entries.get(entryKey);
    if (entry?.version === version) return entry.value;
    const value = await read(ctx, key);
    if (!ctx.afterCommit) entries.set(entryKey, { version, value });
    return value;
  };
}
