// How the trips file names what has no id in it.
import { createHash } from 'node:crypto';
import { slug } from '../../platform/input.ts';

/** Letters that are not a plain one with an accent. */
const SPELLED: Record<string, string> = {
  ...{ þ: 'th', ð: 'd', æ: 'ae', ø: 'o', ß: 'ss' },
  ...{ œ: 'oe', ł: 'l', đ: 'd', ı: 'i' },
};

/** "Þórsmörk hike" is thorsmork-hike. A name that loses letters gets a mark to keep it distinct. */
export function slugFrom(name: string): string {
  if (slug.safeParse(name).success) return name;
  const plain = name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\p{M}'’]/gu, '')
    .replace(/\P{ASCII}/gu, (letter) => SPELLED[letter] ?? letter);
  const words = plain.match(/[a-z0-9]+/g)?.join('-') ?? '';
  if (words && words.length <= 100 && !/(?![a-z0-9])[\p{L}\p{N}]/u.test(plain)) return words;
  const mark = createHash('sha256').update(plain).digest('hex').slice(0, 8);
  return `${words.slice(0, 90)}-${mark}`.replace(/^-|-(?=-)/g, '');
}

/** Names that differ only in letter case, spacing, Unicode form or a last full stop are one. */
export function nameKey(name: string): string {
  return name.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').replace(/\.$/, '');
}

/** Records by name, oldest first. The second of one name is "Name #2". */
export function byLabel<T extends { name: string }>(records: readonly T[]): Map<string, T> {
  const taken = new Set(records.map(({ name }) => nameKey(name)));
  const unclaimed = new Set(taken);
  function labelFor(name: string): string {
    if (unclaimed.delete(nameKey(name))) return name;
    for (let nth = 2; ; nth++) {
      const label = `${name.slice(0, 190).toWellFormed()} #${nth}`;
      if (taken.size < taken.add(nameKey(label)).size) return label;
    }
  }
  return new Map(records.map((record) => [labelFor(record.name), record]));
}
