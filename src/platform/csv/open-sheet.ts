import type { Layout } from './columns.ts';
import { findHeaders, type Header, hasKey, type Mapping, problemsOfHeader } from './header.ts';
import { badFile, type Problem, quoted, unreadable } from './problems.ts';
import { withReading } from './reading.ts';
import { Sheet, type SheetOptions } from './sheet.ts';
import type { Source } from './table.ts';
import { openText } from './text-table.ts';

export interface OpenOptions extends SheetOptions {
  encoding?: string;
  sheet?: string;
  mapping?: Mapping[];
}

const ZIP = /^504b0(304|506)/;
/** The container of .xls files, and of any workbook that has a password. */
const COMPOUND = 'd0cf11e0';

async function openSource(content: Buffer, { encoding, sheet }: OpenOptions): Promise<Source> {
  const start = content.toString('hex', 0, 4);
  if (ZIP.test(start)) {
    return (await import('./workbook/open-workbook.ts')).openWorkbook(content, sheet);
  }
  if (start === COMPOUND) {
    throw unreadable(
      content.includes('EncryptedPackage', 0, 'utf16le')
        ? 'The workbook has a password. Save it without one.'
        : 'This is a workbook in the old format (.xls). Save it as .xlsx or CSV.',
    );
  }
  if (/^\s*<(\?xml|!doctype|html|table)/i.test(content.toString('utf8', 0, 100))) {
    throw unreadable('This is a web page or XML, whatever its name. Save it as .xlsx or CSV.');
  }
  return openText(content, encoding);
}

/** Asks where several sheets could be the one. */
function problemsOfChoice(headers: Header[], layout: Layout): Problem[] {
  const names = headers.flatMap((it) => (hasKey(it, layout) ? (it.table.name ?? []) : []));
  if (names.length < 2) return [];
  const cause =
    `The sheets ${names.map(quoted).join(', ')} could each be meant. Name one with --sheet (in ` +
    'GraphQL: sheet).';
  return [{ row: null, column: null, cause }];
}

/** Finds the table in a file, and its header. */
export async function openSheet(
  content: Buffer,
  layout: Layout,
  options: OpenOptions,
): Promise<Sheet> {
  const { mapping = [] } = options;
  const source = await openSource(content, options);
  const headers = findHeaders(source.tables, layout, mapping);
  const [header] = headers;
  if (!header) throw unreadable('The file is empty: it has no header row.');
  const sheet = new Sheet(source, header, layout, options);
  const problems = [
    ...problemsOfChoice(headers, layout),
    ...problemsOfHeader(header, layout, mapping),
  ];
  if (problems.length > 0) throw withReading(badFile(problems), sheet);
  return sheet;
}
