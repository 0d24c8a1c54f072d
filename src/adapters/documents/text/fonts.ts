// The font for each letter of one document. A file is read when the first letter needs it.
import { readFileSync } from 'node:fs';
import { create, type Font } from 'fontkit';
import {
  ALPHABETS,
  CHINESE,
  type Family,
  fileOf,
  JAPANESE,
  KOREAN,
  sliceWith,
  usualFile,
} from './font-families.ts';

/** Latin, Greek, Cyrillic, punctuation and currencies: DejaVu has them, whoever else claims them. */
const EUROPEAN = /^[ -\u058f\u1e00-\u20bf]*$/;

export const isEuropean = (text: string): boolean => EUROPEAN.test(text);

/** Each takes about 10 kB until the document ends. A Chinese newspaper gets by with 3,000. */
const MAX_LETTERS = 4000;

const BY_LANGUAGE: Record<string, Family> = { ja: JAPANESE, ko: KOREAN };

function has(font: Font, letter: string): boolean {
  return font.hasGlyphForCodePoint(letter.codePointAt(0) as number);
}

/** Fontkit reads WOFF2 itself, but then keeps every outline as objects: 2 MB for each slice. */
async function unpacked(file: string): Promise<Font> {
  const { default: decompress } = await import('woff2-encoder/decompress');
  return create(await decompress(readFileSync(file))) as Font;
}

export class Fonts {
  readonly #opened = new Map<string, Font>();
  readonly #letters = new Set<string>();
  readonly #language: string;

  constructor(language: string) {
    this.#language = language.slice(0, 2);
  }

  #keep(name: string, font: Font): Font {
    // PDFKit tells fonts apart by this, which all slices and weights of a family share.
    this.#opened.set(name, Object.defineProperty(font, 'postscriptName', { value: name }));
    return font;
  }

  usual(isBold: boolean): Font {
    const name = `DejaVuSans${isBold ? '-Bold' : ''}`;
    return (
      this.#opened.get(name) ?? this.#keep(name, create(readFileSync(usualFile(isBold))) as Font)
    );
  }

  async #slice(family: Family, slice: string, wght: number): Promise<Font> {
    const name = `NotoSans-${family.name}-${slice}-${wght}`;
    const known = this.#opened.get(name);
    if (known) return known;
    const font = await unpacked(fileOf(family, slice, wght));
    return this.#keep(name, family.isStatic ? font : font.getVariation({ wght }));
  }

  async #among(families: Family[], letter: string, isBold: boolean): Promise<Font | undefined> {
    for (const family of families) {
      const slice = sliceWith(family, letter);
      const key = `${family.name} ${isBold} ${letter.codePointAt(0)}`;
      if (!slice || (this.#letters.size >= MAX_LETTERS && !this.#letters.has(key))) continue;
      const font = await this.#slice(family, slice, isBold ? 700 : 400);
      if (!has(font, letter)) continue;
      this.#letters.add(key);
      return font;
    }
    return undefined;
  }

  /**
   * The families in the order in which a text tries them. China, Japan and Korea draw some shared
   * characters differently, so its other letters decide, then the document's language, and then
   * which family has them all.
   */
  familiesFor(text: string): Family[] {
    const shared = text.match(/\p{Script=Han}/gu) ?? [];
    const likely = [
      /[\p{Script=Hiragana}\p{Script=Katakana}]/u.test(text) && JAPANESE,
      /\p{Script=Hangul}/u.test(text) && KOREAN,
      BY_LANGUAGE[this.#language],
      [CHINESE, JAPANESE].find((family) => shared.every((it) => sliceWith(family, it))),
    ].filter((it) => typeof it === 'object');
    const alphabets = ALPHABETS.filter(({ onlyFor }) => onlyFor?.test(text) ?? true);
    return [...alphabets, ...new Set([...likely, CHINESE, JAPANESE, KOREAN])];
  }

  /** For a letter with its marks. One that no font has is drawn as a box. */
  async forLetter(letter: string, families: Family[], isBold: boolean): Promise<Font> {
    const own = isEuropean(letter.charAt(0))
      ? []
      : families.filter((it) => it.letters.test(letter));
    return (
      (await this.#among(own, letter, isBold)) ??
      this.#usualWith(letter, isBold) ??
      (await this.#among(families, letter, isBold)) ??
      this.usual(isBold)
    );
  }

  /** DejaVu's bold has fewer letters than its regular. */
  #usualWith(letter: string, isBold: boolean): Font | undefined {
    if (has(this.usual(isBold), letter)) return this.usual(isBold);
    return isBold ? this.#usualWith(letter, false) : undefined;
  }
}
