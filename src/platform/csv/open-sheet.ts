import type { Layout } from './columns.ts';
import { findHeaders, type Mapping, problemsOfHeader } from './header.ts';
import { badFile, unreadable } from './problems.ts';
import { withReading } from './reading.ts';
import { Sheet, type SheetOptions } from './sheet.ts';
import { openText } from './text-table.ts';

export interface OpenOptions extends SheetOptions {
  encoding?: string;
  mapping?: Mapping[];
}

/** Finds the table in a file, and its header. */
export async function openSheet(
  content: Buffer,
  layout: Layout,
  options: OpenOptions,
): Promise<Sheet> {
  const { encoding, mapping = [] } = options;
  const source = await openText(content, encoding);
  const [header] = findHeaders(source.tables, layout, mapping);
  if (!header) throw unreadable('The file is empty: it has no header row.');
  const sheet = new Sheet(source, header, layout, options);
  const problems = problemsOfHeader(header, layout, mapping);
  if (problems.length > 0) throw withReading(badFile(problems), sheet);
  return sheet;
}
