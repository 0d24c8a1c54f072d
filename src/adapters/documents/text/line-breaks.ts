// Where a paragraph's lines end.
import { LineBreaker } from 'linebreak';

export type Span = [start: number, end: number];

type Splitter = (text: string) => number[];

const segments =
  (granularity: 'word' | 'grapheme'): Splitter =>
  (text) =>
    Array.from(new Intl.Segmenter('en', { granularity }).segment(text), (it) => it.segment.length);

/** Each gives the lengths of a text's parts, and is tried on what the one before left too wide. */
const SPLITTERS: Splitter[] = [
  (text) => Array.from(new LineBreaker(text), (it) => it.substring.length),
  // Thai and Khmer have no spaces between their words.
  segments('word'),
  segments('grapheme'),
];

/** The lines, without the spaces at their ends. There is always one. */
export function breakLines(text: string, width: number, widthOf: (span: Span) => number): Span[] {
  const trimmed = ([start, end]: Span): Span => [
    start,
    start + text.slice(start, end).trimEnd().length,
  ];
  const lines: Span[] = [];
  let [lineStart, used] = [0, 0];

  function place([start, end]: Span, depth: number): void {
    const needed = widthOf(trimmed([start, end]));
    const split = SPLITTERS[depth];
    if (needed > width && split) {
      let at = start;
      for (const length of split(text.slice(start, end))) {
        place([at, at + length], depth + 1);
        at += length;
      }
      return;
    }
    if (used > 0 && needed > 0 && used + needed > width) {
      lines.push(trimmed([lineStart, start]));
      [lineStart, used] = [start, 0];
    }
    used += widthOf([start, end]);
  }

  place([0, text.length], 0);
  return [...lines, trimmed([lineStart, text.length])];
}
