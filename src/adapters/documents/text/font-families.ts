// The Noto fonts for the scripts that DejaVu lacks. Their packages come in slices, each with a
// part of a font, so a name costs a few small files.
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

export interface Family {
  /** As in its package's name. */
  name: string;
  letters: RegExp;
  /** It is used only in a text that this matches. */
  onlyFor?: RegExp;
  /** Its package has a file for each weight. The others have one for all. */
  isStatic?: boolean;
}

const family = (name: string, ...scripts: string[]): Family => ({
  name,
  letters: new RegExp(`^[${scripts.map((it) => `\\p{Script_Extensions=${it}}`).join('')}]`, 'u'),
});

export const CHINESE = family('sc', 'Han', 'Bopomofo');
export const JAPANESE = family('jp', 'Han', 'Hiragana', 'Katakana');
export const KOREAN = family('kr', 'Han', 'Hangul');

/** A new script is a line here, and its package in package.json. */
export const ALPHABETS: Family[] = [
  // DejaVu has Arabic and Persian, and unlike Noto's, its letters can be copied out of a PDF.
  {
    ...family('arabic', 'Arabic'),
    onlyFor:
      /(?![\u0621-\u063a\u0641-\u064a\u0660-\u0669\u06f0-\u06f9\u067e\u0686\u0698\u06a9\u06af\u06cc])\p{Script=Arabic}/u,
  },
  family('devanagari', 'Devanagari'),
  family('bengali', 'Bengali'),
  family('gujarati', 'Gujarati'),
  family('gurmukhi', 'Gurmukhi'),
  family('kannada', 'Kannada'),
  family('malayalam', 'Malayalam'),
  family('oriya', 'Oriya'),
  family('sinhala', 'Sinhala'),
  family('tamil', 'Tamil'),
  family('telugu', 'Telugu'),
  family('thai', 'Thai'),
  family('khmer', 'Khmer'),
  family('ethiopic', 'Ethiopic'),
  { ...family('myanmar', 'Myanmar'), isStatic: true },
];

const packageOf = ({ name, isStatic }: Family): string =>
  `@fontsource${isStatic ? '' : '-variable'}/noto-sans-${name}`;

const slicesByFamily = new Map<Family, [slice: string, letters: RegExp][]>();

/** The package lists each slice's characters as CSS does: U+0E01-0E5B,U+25CC. */
function slicesOf(family: Family): [string, RegExp][] {
  const listed: Record<string, string> = require(`${packageOf(family)}/unicode.json`);
  return Object.entries(listed).map(([slice, ranges]) => [
    slice.replace(/[[\]]/g, ''),
    new RegExp(`^[${ranges.replace(/(?:,?U\+)?([\da-f]+)/gi, '\\u{$1}')}]`, 'u'),
  ]);
}

/** The slice that is meant to have a text's first character. */
export function sliceWith(family: Family, text: string): string | undefined {
  const slices = slicesByFamily.get(family) ?? slicesOf(family);
  slicesByFamily.set(family, slices);
  return slices.find(([, letters]) => letters.test(text))?.[0];
}

export function fileOf(family: Family, slice: string, weight: number): string {
  const file = `noto-sans-${family.name}-${slice}-${family.isStatic ? weight : 'wght'}-normal.woff2`;
  return require.resolve(`${packageOf(family)}/files/${file}`);
}

/** The fonts that every reader has lack most of Europe's letters, so this one is embedded. */
export function usualFile(isBold: boolean): string {
  return require.resolve(`dejavu-fonts-ttf/ttf/DejaVuSans${isBold ? '-Bold' : ''}.ttf`);
}
