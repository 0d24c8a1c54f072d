// What the sheets of a workbook share: their names, their texts and the formats of their numbers.
import { posix } from 'node:path';
import { getFormatFromId } from 'numfmt';
import { unreadable } from '../problems.ts';
import type { Epoch } from '../serial-dates.ts';
import { type Archive, type Attributes, damaged } from './archive.ts';
import { CellText } from './cell-text.ts';
import { type NumberFormat, numberFormatOf } from './figures.ts';
import { TextStore } from './text-store.ts';

/** Excel itself allows about 65,000 styles, the longest of these lists. */
const MAX_LISTED = 100_000;

export interface SheetEntry {
  name: string;
  path: string;
  isHidden: boolean;
}

export interface Book {
  archive: Archive;
  sheets: SheetEntry[];
  epoch: Epoch;
  strings: TextStore;
  formatOf(style: number): NumberFormat;
}

/** What `pick` makes of each element that lies directly in one named `parent`. */
async function listIn<T>(
  archive: Archive,
  path: string | undefined,
  parent: string,
  pick: (attributes: Attributes, name: string) => T | undefined,
): Promise<T[]> {
  const [found, names]: [T[], string[]] = [[], []];
  if (!path || !archive.has(path)) return found;
  let hasEnded = false;
  await archive.parse(path, {
    open(name, attributes) {
      const item = names.at(-1) === parent ? pick(attributes, name) : undefined;
      if (item !== undefined && found.push(item) > MAX_LISTED) throw damaged();
      names.push(name);
    },
    close() {
      hasEnded ||= names.at(-1) === parent;
      names.pop();
    },
    isDone: () => hasEnded,
  });
  return found;
}

/** The parts that one part refers to. */
function linksOf(archive: Archive, from: string) {
  const { dir, base } = posix.parse(from);
  const path = posix.join(dir, '_rels', `${base}.rels`);
  return listIn(archive, path, 'Relationships', ({ Id, Type = '', Target = '' }) => ({
    id: Id,
    type: posix.basename(Type),
    path: posix.resolve('/', dir, Target).slice(1),
  }));
}

async function stringsIn(archive: Archive, path?: string): Promise<TextStore> {
  const [strings, text] = [new TextStore(), new CellText()];
  if (!path || !archive.has(path)) return strings;
  await archive.parse(path, {
    open: (name) => text.open(name),
    text: (piece) => text.add(piece),
    close: (name) => (name === 'si' ? strings.add(text.take()) : text.close(name)),
  });
  return strings;
}

async function formatsIn(archive: Archive, path?: string): Promise<Book['formatOf']> {
  const own = new Map(
    await listIn(archive, path, 'numFmts', (it) => [Number(it.numFmtId), it.formatCode] as const),
  );
  const ids = await listIn(archive, path, 'cellXfs', (it) => Number(it.numFmtId ?? 0));
  const known = new Map<number, NumberFormat>();
  return (style) => {
    const id = ids[style] || 0;
    const format =
      known.get(id) ?? numberFormatOf(own.get(id) ?? getFormatFromId(id), !own.has(id));
    known.set(id, format);
    return format;
  };
}

function notXlsx(archive: Archive, main?: string): Error {
  const kind =
    (archive.has('content.xml') && 'an OpenDocument file (.ods)') ||
    (archive.has('Index/Document.iwa') && 'a Numbers file') ||
    (main?.endsWith('.bin') && 'a binary workbook (.xlsb)');
  return unreadable(
    kind ? `This is ${kind}. Save it as .xlsx or CSV.` : 'This is a zip archive, and no workbook.',
  );
}

export async function readBook(archive: Archive): Promise<Book> {
  const main = (await linksOf(archive, '')).find(({ type }) => type === 'officeDocument')?.path;
  if (!main || !/workbook[^/]*\.xml$/i.test(main)) throw notXlsx(archive, main);
  const links = await linksOf(archive, main);
  const partOf = (type: string): string | undefined => links.find((it) => it.type === type)?.path;
  const paths = new Map(
    links.filter((it) => it.type === 'worksheet').map((it) => [it.id, it.path]),
  );
  const taken = new Set<string>();
  const sheets = await listIn(archive, main, 'sheets', ({ name = '', state, ...rest }) => {
    const path = paths.get(Object.entries(rest).find(([key]) => key.endsWith(':id'))?.[1]);
    if (!path || taken.size === taken.add(path.toLowerCase()).size) return undefined;
    return { name: name.slice(0, 200), path, isHidden: (state ?? 'visible') !== 'visible' };
  });
  const [is1904] = await listIn(archive, main, 'workbook', ({ date1904 }) => date1904);
  return {
    archive,
    sheets,
    epoch: is1904 === '1' || is1904 === 'true' ? 1904 : 1900,
    strings: await stringsIn(archive, partOf('sharedStrings')),
    formatOf: await formatsIn(archive, partOf('styles')),
  };
}
