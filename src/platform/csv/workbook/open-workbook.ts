import { invalid } from '../../errors.ts';
import { quoted } from '../problems.ts';
import type { Source } from '../table.ts';
import { Archive, oversized } from './archive.ts';
import { readBook } from './book.ts';
import { textMeter } from './text-store.ts';
import { Worksheet } from './worksheet.ts';

const MAX_SHEETS = 50;

/** The sheet with this name, even a hidden one. With no name, all that the workbook shows. */
export async function openWorkbook(content: Buffer, name?: string): Promise<Source> {
  const book = await readBook(await Archive.open(content));
  const sheets = book.sheets.filter((it) => !it.isHidden).map((it) => it.name);
  const wanted = book.sheets.filter((it) =>
    name === undefined ? !it.isHidden : it.name.trim().toLowerCase() === name.toLowerCase(),
  );
  if (name !== undefined && wanted.length === 0) {
    const names = sheets.slice(0, MAX_SHEETS).map(quoted).join(', ');
    throw invalid('sheet', `${quoted(name)} is not one of ${names}.`);
  }
  if (wanted.length > MAX_SHEETS) {
    throw oversized(`has more than ${MAX_SHEETS} sheets, and --sheet names none`);
  }
  const tables = [];
  const meter = textMeter();
  for (const entry of wanted) tables.push(await Worksheet.open(book, entry, meter));
  return { tables, sheets, notes: [] };
}
