import { stringify } from 'csv-stringify/sync';
import { chunksOf } from '../lists.ts';
import { CLEAR, readCell } from './cells.ts';
import { headingKey } from './columns.ts';
import { guardText, unguardText } from './formulas.ts';
import { CAUSE_HEADING } from './header.ts';
import { splitUnit, writeNumber } from './numbers.ts';
import { BadCell } from './problems.ts';
import type { Sheet } from './sheet.ts';
import { type Cell, textOf } from './table.ts';
import { FORMAT } from './write-sheet.ts';

const guarded = (text: string): string => (text === CLEAR ? text : guardText(unguardText(text)));

function orNothing(read: () => unknown): unknown {
  try {
    return read();
  } catch (error) {
    if (error instanceof BadCell) return undefined;
    throw error;
  }
}

/** A date or a number that took its meaning from other rows is written so that it needs none. */
function spelled(sheet: Sheet, cells: Cell[], index: number): string {
  const [cell = '', column] = [cells[index], sheet.header.places[index]?.column];
  if (!column || !cell) return textOf(cell);
  if (typeof cell !== 'string') return cell.as?.[column.kind] ?? cell.text;
  if (column.kind === 'text' || column.isList || sheet.cellOf(column, cells) !== cell) return cell;
  const value = orNothing(() => sheet.valueOf(column, cells));
  if (value === undefined || value === orNothing(() => readCell(column, cell, {}))) return cell;
  if (column.kind !== 'decimal') return String(value).replace('T', ' ');
  return [writeNumber(String(value)), splitUnit(cell).unit].filter(Boolean).join(' ');
}

/**
 * Some rows as they came, under the file's own headings, so that the same options import them once
 * they are mended. A column of causes is added at the end, or written anew.
 */
export function skippedFile(sheet: Sheet, causes: Map<number, string>): string {
  const { table, places } = sheet.header;
  const earlier = places.findIndex((it) => headingKey(it.heading) === headingKey(CAUSE_HEADING));
  const at = earlier < 0 ? places.length : earlier;
  function lineOf(cells: Cell[], cause: string): string[] {
    const line = Array.from({ length: Math.max(cells.length, at) }, (_, index) =>
      spelled(sheet, cells, index),
    );
    // Cells beyond the header stay beyond it, so that their row is refused until it is mended.
    line.splice(at, earlier < 0 ? 0 : 1, cause);
    return line.map(guarded);
  }
  const format = { ...FORMAT, delimiter: table.separator ?? ',' };
  const headings = places.map(({ heading }) => heading);
  const pieces = [`\uFEFF${stringify([lineOf(headings, CAUSE_HEADING)], format)}`];
  const rows = [...causes.keys()].sort((a, b) => a - b);
  for (const chunk of chunksOf(rows, 500)) {
    const causeOf = (index: number): string => causes.get(chunk[index] as number) ?? '';
    const lines = table.read(chunk).map((cells, index) => lineOf(cells, causeOf(index)));
    pieces.push(stringify(lines, format));
  }
  return pieces.join('');
}
