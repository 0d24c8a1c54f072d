// A4 pages that are written from top to bottom. Whatever does not fit flows onto the next page.
import { createRequire } from 'node:module';
import { buffer } from 'node:stream/consumers';
import PdfDocument from 'pdfkit';
import type { Attachment } from '../../messaging/transport.ts';
import type { Drawing } from './barcode.ts';

// The fonts that every reader has lack most of Europe's letters, so these are embedded.
const { resolve } = createRequire(import.meta.url);
const REGULAR = resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf');
const BOLD = resolve('dejavu-fonts-ttf/ttf/DejaVuSans-Bold.ttf');

const [BRAND, INK, GREY, RULE] = ['#0b5d56', '#1d2b2a', '#5b6b69', '#d5dedb'];
const MARGIN = 56;
const GUTTER = 10;

const STYLES = {
  plain: { font: REGULAR, size: 9.5, color: INK },
  strong: { font: BOLD, size: 9.5, color: INK },
  quiet: { font: REGULAR, size: 9.5, color: GREY },
  small: { font: REGULAR, size: 8, color: GREY },
  heading: { font: BOLD, size: 12, color: BRAND },
  large: { font: REGULAR, size: 14, color: INK },
  title: { font: BOLD, size: 22, color: INK },
  display: { font: BOLD, size: 30, color: BRAND },
};

export type Style = keyof typeof STYLES;

export interface Cell {
  text: string;
  /** Its share of the page's width. Default: all of it. */
  share?: number;
  style?: Style;
  align?: 'left' | 'center' | 'right';
}

export interface Cover {
  /** The file's name, without its ending. */
  name: string;
  title: string;
  author: string;
  language: string;
  /** The same date and content give the same bytes. */
  date: Date;
  /** The colour at the top of each page. */
  band?: string;
}

export class Sheet {
  readonly #pdf: PDFKit.PDFDocument;
  readonly #cover: Cover;
  readonly #width: number;

  constructor(cover: Cover) {
    this.#cover = cover;
    this.#pdf = new PdfDocument({
      size: 'A4',
      margins: { top: MARGIN, left: MARGIN, right: MARGIN, bottom: MARGIN + 12 },
      font: REGULAR,
      lang: cover.language,
      displayTitle: true,
      bufferPages: true,
      info: { Title: cover.title, Author: cover.author, CreationDate: cover.date },
    });
    this.#width = this.#pdf.page.width - 2 * MARGIN;
  }

  #use(style: Style): PDFKit.PDFDocument {
    const { font, size, color } = STYLES[style];
    return this.#pdf.font(font).fontSize(size).fillColor(color);
  }

  /** Starts a new page unless this much is left. Says whether it did. */
  makeRoom(height: number): boolean {
    const isFull = this.#pdf.y + height > this.#pdf.page.maxY();
    if (isFull) this.#pdf.addPage();
    return isFull;
  }

  space(height: number): void {
    this.#pdf.y += height;
  }

  /** Cells side by side. `onNewPage` runs first if the row has to start a page. */
  row(cells: readonly Cell[], onNewPage?: () => void): void {
    let left = MARGIN;
    const boxes = cells.map(({ text, share = 1, style = 'plain', align }, index) => {
      const x = left;
      left += share * this.#width;
      const width = share * this.#width - (index < cells.length - 1 ? GUTTER : 0);
      const options = { width, align, lineGap: 2 };
      // The font draws a box for a control character.
      const shown = text.replace(/\r\n?/g, '\n').replace(/[^\P{Cc}\n]/gu, ' ');
      return { x, shown, style, options, height: this.#use(style).heightOfString(shown, options) };
    });
    const tallest = boxes.reduce((a, b) => (b.height > a.height ? b : a));
    const isLong = tallest.height > this.#pdf.page.height / 2;
    const others = boxes.filter((box) => box !== tallest);
    const needed = Math.max(
      40 * Number(isLong),
      ...(isLong ? others : boxes).map((it) => it.height),
    );
    if (this.makeRoom(needed)) onNewPage?.();
    const top = this.#pdf.y;
    // A long cell comes last, as it may end on another page.
    for (const { x, shown, style, options } of isLong ? [...others, tallest] : boxes) {
      this.#use(style).text(shown, x, top, options);
    }
    if (!isLong) this.#pdf.y = top + tallest.height;
  }

  text(text: string, style?: Style, align?: Cell['align']): void {
    this.row([{ text, style, align }]);
  }

  /** Never the last thing on its page. */
  heading(text: string): void {
    this.space(20);
    this.makeRoom(70);
    this.text(text, 'heading');
    this.space(4);
  }

  /** In the middle, and this wide. */
  draw({ width, height, path }: Drawing, points: number): void {
    const scale = points / width;
    this.makeRoom(height * scale);
    this.#pdf.save().translate(MARGIN + (this.#width - points) / 2, this.#pdf.y);
    this.#pdf.scale(scale).path(path).fill('black').restore();
    this.space(height * scale);
  }

  /** A line to the right margin, from this share of the width. */
  rule(from = 0): void {
    const y = this.#pdf.y + 3;
    this.#pdf.moveTo(MARGIN + from * this.#width, y).lineTo(MARGIN + this.#width, y);
    this.#pdf.lineWidth(0.5).stroke(RULE);
    this.space(8);
  }

  /** The first column is text, and the others are figures. The head repeats on every page. */
  table(columns: readonly [label: string, share: number][], rows: readonly string[][]): void {
    const cells = (texts: readonly string[], style: Style): Cell[] =>
      columns.map(([, share], index) => ({
        text: texts[index] ?? '',
        share,
        style,
        align: index === 0 ? 'left' : 'right',
      }));
    const labels = columns.map(([label]) => label);
    const head = (): void => {
      this.row(cells(labels, 'small'));
      this.rule();
    };
    this.makeRoom(60);
    head();
    for (const texts of rows) {
      this.row(cells(texts, 'plain'), head);
      this.rule();
    }
  }

  /** Gives every page its band and its foot. */
  async finish(): Promise<Attachment> {
    const pdf = this.#pdf;
    const { count } = pdf.bufferedPageRange();
    // A long title would push the page's number off the line.
    const title = this.#cover.title.replace(/(?<=^.{80}).+/u, '…');
    for (let index = 0; index < count; index++) {
      pdf.switchToPage(index);
      pdf.rect(0, 0, pdf.page.width, 14).fill(this.#cover.band ?? BRAND);
      const foot = `${title} · ${index + 1}/${count}`;
      // With a height of its own, text in the margin does not start a page.
      const box = { width: this.#width, height: 12, align: 'center' } as const;
      this.#use('small').text(foot, MARGIN, pdf.page.height - 44, box);
    }
    pdf.end();
    const content = await buffer(pdf);
    return { filename: `${this.#cover.name}.pdf`, contentType: 'application/pdf', content };
  }
}
