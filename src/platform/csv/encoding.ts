import { isUtf8 } from 'node:buffer';
import { invalid } from '../errors.ts';
import { unreadable } from './problems.ts';
import type { Source } from './table.ts';

/** By their first bytes. UTF-32 comes first, since its mark starts as UTF-16's does. */
const MARKS = {
  fffe0000: 'utf-32le',
  '0000feff': 'utf-32be',
  efbbbf: 'utf-8',
  fffe: 'utf-16le',
  feff: 'utf-16be',
};

const WORKBOOKS = ['504b0304', 'd0cf11e0'];

/** What other code pages look like when they are read as Windows-1252. */
const GARBLED = [
  /[À-ÿ]{5}|(?<!\p{L})[À-ÿ]{4}(?!\p{L})/u,
  /\p{Ll}[À-ÞŠŒŽŸ]/u,
  /\p{L}[‚ƒ„†‡ˆ‰‹›˜¡-©«-¬¯-³µ¶¸-¿×÷]\p{L}/u,
  /\p{L}[‚ƒ„ˆ‰˜]|[ÂÃ][¡-¿]|â€/u,
];

export interface Decoded extends Omit<Source, 'tables'> {
  /** In UTF-8, with no byte-order mark. */
  bytes: Buffer;
}

const UNREADABLE =
  'is not readable text. Save the file as UTF-8, or name its encoding with --encoding (in ' +
  'GraphQL: encoding).';

function encodingShown(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  if (WORKBOOKS.includes(start)) throw unreadable('This is a workbook. Save it as CSV first.');
  if (/^(?!00)..00..00/.test(start)) return 'utf-16le';
  if (/^00(?!00)..00/.test(start)) return 'utf-16be';
  return Object.entries(MARKS).find(([mark]) => start.startsWith(mark))?.[1];
}

function withoutMarks(bytes: Buffer): Buffer {
  return bytes.toString('hex', 0, 3) === 'efbbbf' ? withoutMarks(bytes.subarray(3)) : bytes;
}

/** A byte-order mark outranks `named`. A byte that cannot be decoded is read as U+FFFD. */
export async function decode(bytes: Buffer, named?: string): Promise<Decoded> {
  const { default: iconv } = await import('iconv-lite');
  if (named && !iconv.encodingExists(named)) {
    throw invalid('encoding', 'is not known. Try utf-8, windows-1250 or macintosh.');
  }
  const known = encodingShown(bytes) ?? named;
  if ((known ?? 'utf-8') === 'utf-8' && isUtf8(bytes)) {
    return { bytes: withoutMarks(bytes), notes: [] };
  }
  const text = iconv.decode(bytes, known ?? 'windows-1252');
  return {
    bytes: withoutMarks(Buffer.from(text)),
    notes: known ? [] : ['The file is not UTF-8, and was read as Windows-1252.'],
    whyGarbled: (cell) =>
      cell.includes('\uFFFD') || (!known && looksGarbled(cell)) ? UNREADABLE : undefined,
  };
}

function looksGarbled(text: string): boolean {
  return /\P{ASCII}/u.test(text) && GARBLED.some((pattern) => pattern.test(text));
}
