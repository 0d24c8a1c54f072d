import { LRUCache } from 'lru-cache';
import type { Context } from '../context/context.ts';

/** The catalogue version inside an edit, which must see its own writes. */
export const EDITING = 0;

/** A caller's filter can be part of a key, and long ones must not fill the memory. */
const USUAL_KEY_LENGTH = 200;

interface Entry<V> {
  version: number;
  value: V;
  readAt: Date;
  endsAt?: Date;
}

/**
 * Remembers a read of the catalogue for as long as the catalogue's version stands. Every request
 * learns that version when it is authenticated, so no process ever serves an outdated entry.
 * Where the time alone can change a value, `endOf` says when it may.
 */
export function cached<V>(
  size: number,
  read: (ctx: Context, key: string) => Promise<V>,
  endOf?: (value: V) => Date | undefined,
): (ctx: Context, key?: string) => Promise<V> {
  const entries = new LRUCache<string, Entry<V>>({
    max: size,
    maxSize: size * USUAL_KEY_LENGTH,
    sizeCalculation: (_, key) => key.length,
  });
  const lasts = ({ readAt, endsAt }: Entry<V>, now: Date): boolean =>
    readAt <= now && !(endsAt && endsAt <= now);
  return async (ctx, key = '') => {
    const { id, catalogVersion: version } = ctx.workspace;
    if (version === EDITING) return read(ctx, key);
    const entryKey = `${id} ${key}`;
    const entry = entries.get(entryKey);
    if (entry?.version === version && (!endOf || lasts(entry, ctx.clock.now()))) return entry.value;
    const value = await read(ctx, key);
    const fresh = { version, value, readAt: ctx.clock.now(), endsAt: endOf?.(value) };
    if (!ctx.afterCommit) entries.set(entryKey, fresh);
    return value;
  };
}
