// Which way each part of a paragraph runs, by Unicode's bidirectional algorithm.
import { createRequire } from 'node:module';
import type { Bidi } from 'bidi-js';

export const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;

/** What documents put around a name: its number in a list, or the sign before the next thing. */
const AROUND = /^\d+(?:\.| ×) | · /;
const SEPARATOR = new RegExp(`(${AROUND.source}|: )`);

const [LEFT_ISOLATE, RIGHT_ISOLATE, END_ISOLATE] = ['\u2066', '\u2067', '\u2069'];

let bidi: Bidi | undefined;

/** An English sentence that starts with a guest's Hebrew name is still English. */
function runsLeftward(text: string): boolean {
  const letters = text.match(/\p{L}/gu) ?? [];
  const leftward = letters.filter((it) => RIGHT_TO_LEFT.test(it));
  return RIGHT_TO_LEFT.test(letters[0] ?? '') && leftward.length * 2 >= letters.length;
}

export interface Directed {
  /** The paragraph, with invisible marks around its parts. The rest counts places in this. */
  text: string;
  /** Whether the whole of it is read from the right. */
  isLeftward: boolean;
  /** Odd where it runs from right to left. */
  levelAt(place: number): number;
  /** The places of one line, from left to right. */
  orderOf(start: number, end: number): number[];
  mirrored(character: string): string;
}

/** Undefined where all of it runs from left to right. */
export function directionsOf(paragraph: string): Directed | undefined {
  if (!RIGHT_TO_LEFT.test(paragraph)) return undefined;
  bidi ??= createRequire(import.meta.url)('bidi-js')() as Bidi;
  const { getEmbeddingLevels, getReorderedIndices, getMirroredCharacter } = bidi;
  // Each part has its own direction, or a number would be drawn into the name before it.
  const isProse = runsLeftward(paragraph) && !AROUND.test(paragraph);
  const text = (isProse ? [paragraph] : paragraph.split(SEPARATOR))
    .map((it) => (runsLeftward(it) ? RIGHT_ISOLATE : LEFT_ISOLATE) + it + END_ISOLATE)
    .join('');
  const embedding = getEmbeddingLevels(text, 'ltr');
  return {
    text,
    isLeftward: isProse,
    levelAt: (place) => embedding.levels[place] as number,
    orderOf: (start, end) => getReorderedIndices(text, embedding, start, end - 1).slice(start, end),
    mirrored: (character) => getMirroredCharacter(character) ?? character,
  };
}
