// What was skipped or assumed in reading a file.
import { headingKey } from './columns.ts';
import { HOW_TO_MAP, type Place } from './header.ts';
import { quoted } from './problems.ts';
import type { Sheet } from './sheet.ts';

const MOST_NAMED = 20;

function noteOn({ index, heading, column, match, rank }: Place, sheet: Sheet): string | undefined {
  const name = `The column ${heading ? quoted(heading) : `#${index + 1}`}`;
  if (!column) return match === 'UNKNOWN' ? `${name} is not known, and was skipped.` : undefined;
  const [title, best] = [quoted(column.title), quoted(sheet.headingOf(column))];
  if (match === 'OUTRANKED') return `${name} was skipped, as ${title} is read from ${best}.`;
  const better = sheet.header.places.find(
    (it) => it.column === column && it.rank < rank && sheet.survey.examples.has(it.index),
  );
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
  const { source, header, survey, habits } = sheet;
  const { name, notes: ofTable = [] } = header.table;
  const notes = [...source.notes];
  if (name !== undefined && source.sheets?.some((it) => it !== name)) {
    notes.push(`Only the sheet ${quoted(name)} was read.`);
  }
  const filled = header.places.filter(({ index }) => survey.examples.has(index));
  notes.push(...ofTable, ...filled.flatMap((place) => noteOn(place, sheet) ?? []));
  if (habits.overruled) {
    notes.push(
      `${quoted(habits.overruled)} was not read as thousands, because of --decimal (in GraphQL: ` +
        'decimal), though its currency has no decimals.',
    );
  }
  const totals = survey.totalRows.slice(0, MOST_NAMED);
  const more = survey.totalRows.length - totals.length;
  notes.push(...totals.map((row) => `Row ${row} holds a total, and was skipped.`));
  return more > 0 ? [...notes, `So were ${more} more totals.`] : notes;
}
