import { isAscii, isUtf8 } from 'node:buffer';
import { invalid } from '../errors.ts';
import { looksGarbled, looksSound, USUAL_CODE_PAGES } from './code-pages.ts';
import { quoted } from './problems.ts';
import type { Source } from './table.ts';

/** By their first bytes. UTF-32 comes first, since its mark starts as UTF-16's does. */
const MARKS = {
  fffe0000: 'utf-32le',
  '0000feff': 'utf-32be',
  efbbbf: 'utf-8',
  fffe: 'utf-16le',
  feff: 'utf-16be',
};

export interface Decoded extends Omit<Source, 'tables'> {
  /** In UTF-8, with no byte-order mark. */
  bytes: Buffer;
}

const HOW_TO_NAME = 'name its encoding with --encoding (in GraphQL: encoding)';

function encodingShown(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  if (/^(?!00)..00..00/.test(start)) return 'utf-16le';
  if (/^00(?!00)..00/.test(start)) return 'utf-16be';
  return Object.entries(MARKS).find(([mark]) => start.startsWith(mark))?.[1];
}

function withoutMarks(bytes: Buffer): Buffer {
  return bytes.toString('hex', 0, 3) === 'efbbbf' ? withoutMarks(bytes.subarray(3)) : bytes;
}

/**
 * A byte-order mark outranks `named`, and so does sound UTF-8.
 * A byte that cannot be decoded is read as U+FFFD.
 */
export async function decode(bytes: Buffer, named?: string): Promise<Decoded> {
  const { default: iconv } = await import('iconv-lite');
  if (named && !iconv.encodingExists(named)) {
    throw invalid('encoding', 'is not known. Try utf-8, windows-1250 or macintosh.');
  }
  const shown = encodingShown(bytes);
  // Text in a code page is hardly ever sound UTF-8 by chance.
  if ((shown ? shown === 'utf-8' : !/^u(tf-?(7|16|32)|cs)/i.test(named ?? '')) && isUtf8(bytes)) {
    const isMisnamed = named && !/^utf-?8$/i.test(named) && !isAscii(bytes);
    const notes = isMisnamed ? [`The file is sound UTF-8, so it was not read as ${named}.`] : [];
    return { bytes: withoutMarks(bytes), notes };
  }
  const known = shown ?? named;
  function whyGarbled(cell: string): string | undefined {
    if (cell.includes('\uFFFD'))
      return `is not readable text. Save it as UTF-8, or ${HOW_TO_NAME}.`;
    if (known || !looksGarbled(cell)) return undefined;
    const written = iconv.encode(cell, 'windows-1252');
    const readings = USUAL_CODE_PAGES.flatMap((page) => {
      const text = iconv.decode(written, page);
      return text !== cell && looksSound(text) ? `${quoted(text)} in ${page}` : [];
    });
    const others = readings.join(' or ') || 'in another code page';
    return `may be right in windows-1252, or be ${others}. To say which, ${HOW_TO_NAME}.`;
  }
  return {
    bytes: withoutMarks(Buffer.from(iconv.decode(bytes, known ?? 'windows-1252'))),
    notes: known ? [] : ['The file is not UTF-8, and was read as Windows-1252.'],
    whyGarbled,
  };
}
