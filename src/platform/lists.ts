export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function byId<T extends { id: string }>(items: readonly T[]): Map<string, T> {
  return new Map(items.map((item) => [item.id, item]));
}

export function unique<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

/** The index of the first item whose key an earlier item has too, or -1. */
export function indexOfRepeat<T>(items: readonly T[], keyOf: (item: T) => unknown): number {
  const seen = new Set<unknown>();
  return items.findIndex((item) => seen.size === seen.add(keyOf(item)).size);
}

export function* chunksOf<T>(items: readonly T[], size: number): Generator<T[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}
