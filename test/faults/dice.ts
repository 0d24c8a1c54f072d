import { createHash } from 'node:crypto';

/** Random choices that follow from the words given, and from nothing else. */
export function diceFor(...words: unknown[]) {
  let throws = 0;
  const below = (limit: number) =>
    createHash('sha256').update(`${words} ${throws++}`).digest().readUInt32BE() % limit;
  return {
    below,
    chance: (percent: number) => below(100) < percent,
    pick: (choices) => choices[below(choices.length)],
    shuffle: (items) =>
      items
        .map((item) => [below(2 ** 30), item])
        .sort(([a], [b]) => a - b)
        .map(([, item]) => item),
  };
}
