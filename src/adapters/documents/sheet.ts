// A4 pages that are written from top to bottom. Whatever does not fit flows onto the next page.
// A text may have to wait for its font, so all steps are noted first, and taken by `finish`.
import { buffer } from 'node:stream/consumers';
import PdfDocument from 'pdfkit';
import type { Attachment } from '../../messaging/transport.ts';
import type { Drawing } from './barcode.ts';
import { Fonts } from './text/fonts.ts';
import { type Align, type Line, Typesetter } from './text/typesetter.ts';

const [BRAND, INK, GREY, RULE] = ['#0b5d56', '#1d2b2a', '#5b6b69', '#d5dedb'];
const MARGIN = 56;
const GUTTER = 10;

const STYLES = {
  plain: { isBold: false, size: 9.5, color: INK },
  strong: { isBold: true, size: 9.5, color: INK },
  quiet: { isBold: false, size: 9.5, color: GREY },
  small: { isBold: false, size: 8, color: GREY },
  heading: { isBold: true, size: 12, color: BRAND },
  large: { isBold: false, size: 14, color: INK },
  title: { isBold: true, size: 22, color: INK },
  display: { isBold: true, size: 30, color: BRAND },
};

export type Style = keyof typeof STYLES;

export interface Cell {
  text: string;
  /** Its share of the page's width. Default: all of it. */
  share?: number;
  style?: Style;
  align?: Align;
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

interface Box {
  x: number;
  style: Style;
  lines: Line[];
  height: number;
}

export class Sheet {
  readonly #pdf: PDFKit.PDFDocument;
  readonly #typesetter: Typesetter;
  readonly #cover: Cover;
  readonly #width: number;
  #steps: (() => unknown)[] = [];

  constructor(cover: Cover) {
    this.#cover = cover;
    this.#pdf = new PdfDocument({
      size: 'A4',
      margins: { top: MARGIN, left: MARGIN, right: MARGIN, bottom: MARGIN + 12 },
      // No font of its own: each piece of text brings one.
      font: '',
      lang: cover.language,
      displayTitle: true,
      bufferPages: true,
      info: { Title: cover.title, Author: cover.author, CreationDate: cover.date },
    });
    this.#typesetter = new Typesetter(this.#pdf, new Fonts(cover.language));
    this.#width = this.#pdf.page.width - 2 * MARGIN;
  }

  #draw(line: Line, style: Style, x: number, y: number): void {
    this.#pdf.fillColor(STYLES[style].color);
    this.#typesetter.draw(line, STYLES[style], x, y);
  }

  /** Takes the steps that have been noted since it last began. */
  async #write(): Promise<void> {
    const steps = this.#steps;
    this.#steps = [];
    for (const step of steps) await step();
  }

  /** Says whether it started a page. */
  #fit(height: number): boolean {
    const isFull = this.#pdf.y + height > this.#pdf.page.maxY();
    if (isFull) this.#pdf.addPage();
    return isFull;
  }

  /** Starts a new page unless this much is left. */
  makeRoom(height: number): void {
    this.#steps.push(() => this.#fit(height));
  }

  space(height: number): void {
    this.#steps.push(() => {
      this.#pdf.y += height;
    });
  }

  /** Cells side by side. `onNewPage` runs first if the row has to start a page. */
  row(cells: readonly Cell[], onNewPage?: () => void): void {
    this.#steps.push(() => this.#writeRow(cells, onNewPage));
  }

  async #boxesOf(cells: readonly Cell[]): Promise<Box[]> {
    const boxes: Box[] = [];
    let x = MARGIN;
    for (const [index, { text, share = 1, style = 'plain', align }] of cells.entries()) {
      const width = share * this.#width - (index < cells.length - 1 ? GUTTER : 0);
      const lines = await this.#typesetter.linesOf(text, STYLES[style], width, align);
      boxes.push({ x, style, lines, height: lines.reduce((sum, it) => sum + it.height, 0) });
      x += share * this.#width;
    }
    return boxes;
  }

  async #writeRow(cells: readonly Cell[], onNewPage?: () => void): Promise<void> {
    const boxes = await this.#boxesOf(cells);
    const tallest = boxes.reduce((a, b) => (b.height > a.height ? b : a));
    const isLong = tallest.height > this.#pdf.page.height / 2;
    const others = boxes.filter((box) => box !== tallest);
    const needed = Math.max(
      40 * Number(isLong),
      ...(isLong ? others : boxes).map((it) => it.height),
    );
    if (this.#fit(needed)) onNewPage?.();
    await this.#write();
    const top = this.#pdf.y;
    // A long cell comes last, as it may end on another page.
    for (const { x, style, lines } of isLong ? [...others, tallest] : boxes) {
      this.#pdf.y = top;
      for (const line of lines) {
        if (isLong) this.#fit(line.height);
        const { y } = this.#pdf;
        this.#draw(line, style, x, y);
        this.#pdf.y = y + line.height;
      }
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
    this.#steps.push(() => {
      this.#pdf.save().translate(MARGIN + (this.#width - points) / 2, this.#pdf.y);
      this.#pdf.scale(scale).path(path).fill('black').restore();
    });
    this.space(height * scale);
  }

  /** A line to the right margin, from this share of the width. */
  rule(from = 0): void {
    this.#steps.push(() => {
      const y = this.#pdf.y + 3;
      this.#pdf.moveTo(MARGIN + from * this.#width, y).lineTo(MARGIN + this.#width, y);
      this.#pdf.lineWidth(0.5).stroke(RULE);
    });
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
    await this.#write();
    const pdf = this.#pdf;
    const { count } = pdf.bufferedPageRange();
    // A long title would push the page's number off the line.
    const title = await this.#typesetter.shortened(
      this.#cover.title,
      STYLES.small,
      this.#width - 60,
    );
    for (let index = 0; index < count; index++) {
      pdf.switchToPage(index);
      pdf.rect(0, 0, pdf.page.width, 14).fill(this.#cover.band ?? BRAND);
      const foot = `${title} · ${index + 1}/${count}`;
      for (const line of await this.#typesetter.linesOf(foot, STYLES.small, this.#width, 'center'))
        this.#draw(line, 'small', MARGIN, pdf.page.height - 44);
    }
    pdf.end();
    const content = await buffer(pdf);
    return { filename: `${this.#cover.name}.pdf`, contentType: 'application/pdf', content };
  }
}
