// What was skipped or assumed in reading a file.
import { headingKey } from './columns.ts';
import { HOW_TO_MAP, type Place } from './header.ts';
import { quoted } from './problems.ts';
import type { Sheet } from './sheet.ts';

const MOST_NAMED = 20;

function noteOn({ index, heading, column, match }: Place, sheet: Sheet): string | undefined {
  const name = `The column ${heading ? quoted(heading) : `#${index + 1}`}`;
  if (!column) return match === 'UNKNOWN' ? `${name} is not known, and was skipped.` : undefined;
  const [title, best] = [quoted(column.title), quoted(sheet.headingOf(column))];
  if (match === 'OUTRANKED') return `${name} was skipped, as ${title} is read from ${best}.`;
  const isBetter = (it: Place): boolean =>
    it.column === column && it.index !== index && sheet.survey.examples.has(it.index);
  const { rank } = sheet.header.places[index] as Place;
  const better = sheet.header.places.find((it) => isBetter(it) && it.rank < rank);
  if (better) return `${name} was read only where ${quoted(better.heading)} is empty.`;
  if (sheet.survey.numeric.has(index)) {
    return `${name} holds numbers, so a zero or plus sign that was typed first may be lost.`;
  }
  const isVague = column.vague?.some((it) => headingKey(it) === headingKey(heading));
  return isVague && match === 'KNOWN'
    ? `${name} was read as ${title}. If it means something else, say so with ${HOW_TO_MAP}.`
    : undefined;
}

/** Columns that hold nothing are not mentioned. */
export function notesOn(sheet: Sheet): string[] {
  const { source, header, survey } = sheet;
  const { sheets = [] } = source;
  const { name, notes = [] } = header.table;
  const filled = header.places.filter(({ index }) => survey.examples.has(index));
  const totals = survey.totalRows.slice(0, MOST_NAMED);
  const more = survey.totalRows.length - totals.length;
  return [
    ...source.notes,
    ...(name !== undefined && sheets.some((it) => it !== name)
      ? [`Only the sheet ${quoted(name)} was read.`]
      : []),
    ...notes,
    ...filled.flatMap((place) => noteOn(place, sheet) ?? []),
    ...totals.map((row) => `Row ${row} holds a total, and was skipped.`),
    ...(more > 0 ? [`So were ${more} more totals.`] : []),
  ];
}
