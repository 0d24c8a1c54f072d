// Text in any script, as lines of pieces that each have one font and one direction. PDFKit shapes
// such a piece, but knows neither fallback fonts nor which way a line runs.
import type { Font } from 'fontkit';
import { unique } from '../../../platform/lists.ts';
import { composed, withoutInvisibles } from '../../../platform/typed/words.ts';
import { type Directed, directionsOf, RIGHT_TO_LEFT } from './directions.ts';
import { type Fonts, isEuropean } from './fonts.ts';
import { breakLines, type Span } from './line-breaks.ts';

export interface Look {
  isBold: boolean;
  size: number;
}

export type Align = 'left' | 'center' | 'right';

interface Piece {
  font: Font;
  text: string;
  /** From the left of its box. */
  x: number;
}

export interface Line {
  /** In the order in which they are read, which is how a reader copies them. */
  pieces: Piece[];
  height: number;
}

interface Run {
  start: number;
  end: number;
  font: Font;
  level: number;
  isTurned: boolean;
}

const LINE_GAP = 2;

/** In font sizes. Marks are stacked above and below the letters of these scripts. */
const HEIGHTS = { ascent: 0.928, usual: 1.164, stacked: 1.45 };
const STACKED = /[\u0600-\u109f\u1780-\u17ff]/;

/** In these, signs are drawn in another order than they are typed. */
const REORDERED = /[\u0900-\u0dff\u1000-\u109f\u1780-\u17ff]/;

const LETTER = /.[\p{M}\p{Join_Control}]*/gsu;

/** Fonts draw a box for a control character. Of what is invisible, these affect the layout. */
function printable(text: string): string {
  return composed(text)
    .replace(/\r\n?|[\u2028\u2029]/g, '\n')
    .replace(/[^\P{Cc}\n]/gu, ' ')
    .replace(/(?![\u200b-\u200f])\p{Default_Ignorable_Code_Point}/gu, '');
}

export class Typesetter {
  readonly #pdf: PDFKit.PDFDocument;
  readonly #fonts: Fonts;

  constructor(pdf: PDFKit.PDFDocument, fonts: Fonts) {
    this.#pdf = pdf;
    this.#fonts = fonts;
  }

  #use(font: Font, size: number): PDFKit.PDFDocument {
    // PDFKit takes a font that is open already, though its types do not say so.
    return this.#pdf.font(font as unknown as Buffer, size);
  }

  async #runsOf(text: string, isBold: boolean, directed?: Directed): Promise<Run[]> {
    if (isEuropean(text))
      return [
        { start: 0, end: text.length, font: this.#fonts.usual(isBold), level: 0, isTurned: false },
      ];
    const families = this.#fonts.familiesFor(text);
    const runs: Run[] = [];
    for (const { 0: letter, index: start } of text.matchAll(LETTER)) {
      const font = await this.#fonts.forLetter(letter, families, isBold);
      const [level, end, last] = [
        directed?.levelAt(start) ?? 0,
        start + letter.length,
        runs.at(-1),
      ];
      // PDFKit turns Hebrew and Arabic round word by word, and mirrors no bracket among them.
      const isTurned = RIGHT_TO_LEFT.test(letter);
      if (last?.font === font && last.level === level && last.isTurned === isTurned) last.end = end;
      else runs.push({ start, end, font, level, isTurned });
    }
    return runs;
  }

  /** What PDFKit must be given. It turns a text round by its script, whatever stands around it. */
  #textOf({ font, level }: Run, typed: string, directed?: Directed): string {
    const text = STACKED.test(typed) ? typed : withoutInvisibles(typed);
    if (!directed || !text || (level % 2 === 0 && isEuropean(text))) return text;
    const isLeftward = level % 2 === 1;
    if (isLeftward === (font.layout(text).direction === 'rtl')) return text;
    const letters = (text.match(LETTER) ?? []).reverse();
    return (isLeftward ? letters.map(directed.mirrored) : letters).join('');
  }

  async #paragraph(
    given: string,
    { isBold, size }: Look,
    width: number,
    align?: Align,
  ): Promise<Line[]> {
    const directed = directionsOf(given);
    const text = directed?.text ?? given;
    const runs = await this.#runsOf(text, isBold, directed);
    const runAt = runs.flatMap((run) => Array<Run>(run.end - run.start).fill(run));
    const piecesIn = ([from, to]: Span): (Piece & { start: number; width: number })[] =>
      unique(runAt.slice(from, to)).map((run) => {
        const start = Math.max(run.start, from);
        const shown = this.#textOf(run, text.slice(start, Math.min(run.end, to)), directed);
        const width = this.#use(run.font, size).widthOfString(shown);
        return { font: run.font, text: shown, x: 0, start, width };
      });
    const widthOf = (pieces: { width: number }[]): number =>
      pieces.reduce((sum, it) => sum + it.width, 0);

    const spans = breakLines(text, width, (span) => widthOf(piecesIn(span)));
    const side = align ?? (directed?.isLeftward && spans.length > 1 ? 'right' : 'left');
    const height = size * (STACKED.test(text) ? HEIGHTS.stacked : HEIGHTS.usual) + LINE_GAP;
    return spans.map((span) => {
      const pieces = piecesIn(span);
      const order = directed?.orderOf(...span) ?? [];
      const fromLeft = pieces.toSorted((a, b) => order.indexOf(a.start) - order.indexOf(b.start));
      let x = (width - widthOf(pieces)) * { left: 0, center: 0.5, right: 1 }[side];
      for (const piece of fromLeft) {
        piece.x = x;
        x += piece.width;
      }
      return { pieces: pieces.filter((it) => it.text), height };
    });
  }

  /** Empty text has no lines. */
  async linesOf(text: string, look: Look, width: number, align?: Align): Promise<Line[]> {
    const paragraphs = printable(text).split('\n');
    if (paragraphs.at(-1) === '') paragraphs.pop();
    const lines: Line[] = [];
    for (const it of paragraphs) lines.push(...(await this.#paragraph(it, look, width, align)));
    return lines;
  }

  /** As much of a text as fits on one line, and at most 80 letters. */
  async shortened(text: string, look: Look, width: number): Promise<string> {
    const letters = printable(text).replaceAll('\n', ' ').match(LETTER) ?? [];
    for (let count = Math.min(letters.length, 80); ; count--) {
      const short = letters.slice(0, count).join('') + (count < letters.length ? '…' : '');
      if ((await this.linesOf(short, look, width)).length <= 1) return short;
    }
  }

  draw({ pieces }: Line, { size }: Look, left: number, top: number): void {
    const options = { lineBreak: false, baseline: 'alphabetic' } as const;
    for (const { font, text, x } of pieces) {
      const write = (): unknown =>
        this.#use(font, size).text(text, left + x, top + size * HEIGHTS.ascent, options);
      if (REORDERED.test(text)) this.#copiedAs(text, write);
      else write();
    }
  }

  /** Poppler misplaces such a text unless its mark has the axes in which PDFKit writes letters. */
  #copiedAs(actual: string, write: () => unknown): void {
    const flip = (): PDFKit.PDFDocument =>
      this.#pdf.save().transform(1, 0, 0, -1, 0, this.#pdf.page.height);
    flip().markContent('Span', { actual });
    flip();
    write();
    this.#pdf.restore().endMarkedContent().restore();
  }
}
