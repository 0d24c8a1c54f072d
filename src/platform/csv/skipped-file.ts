import { stringify } from 'csv-stringify/sync';
import { chunksOf } from '../lists.ts';
import { CLEAR } from './cells.ts';
import { headingKey } from './columns.ts';
import { guardText, unguardText } from './formulas.ts';
import { CAUSE_HEADING } from './header.ts';
import type { Sheet } from './sheet.ts';
import { type Cell, textOf } from './table.ts';
import { FORMAT } from './write-sheet.ts';

const guarded = (text: string): string => (text === CLEAR ? text : guardText(unguardText(text)));

/**
 * Some rows as they came, under the file's own headings, so that the same options import them once
 * they are mended. A column of causes is added at the end, or written anew.
 */
export function skippedFile({ header }: Sheet, causes: Map<number, string>): string {
  const { table, places } = header;
  const earlier = places.findIndex((it) => headingKey(it.heading) === headingKey(CAUSE_HEADING));
  const at = earlier < 0 ? places.length : earlier;
  function spelled(cell: Cell | undefined, index: number): string {
    const kind = places[index]?.column?.kind;
    return (kind && typeof cell === 'object' && cell.as?.[kind]) || textOf(cell);
  }
  function lineOf(cells: Cell[], cause: string): string[] {
    const line = Array.from({ length: Math.max(cells.length, at) }, (_, index) =>
      spelled(cells[index], index),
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
