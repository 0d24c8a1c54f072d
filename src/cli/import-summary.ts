// An import's report, for someone at a terminal.
import type { ImportReport } from '../domain/spreadsheets/importer.ts';
import { quoted, sentenceOf } from '../platform/csv/problems.ts';
import type { CellReading, ColumnReading, Reading } from '../platform/csv/reading.ts';

const UNREAD = { IGNORED: 'ignored', OUTRANKED: 'not needed', UNKNOWN: 'not known' };

function columnInWords({ position, heading, column, match }: ColumnReading): string {
  const meaning = column ?? `(${UNREAD[match as keyof typeof UNREAD]})`;
  return `  #${position} ${quoted(heading)} -> ${meaning}`;
}

function cellInWords({ column, text, value, problem }: CellReading): string {
  if (problem) return `${column} ${quoted(text)} (not understood)`;
  return `${column} ${value === null ? '(cleared)' : quoted(value)}`;
}

export function readingInWords({ sheet, headerRow, columns, firstRows }: Reading): string[] {
  return [
    `Columns, from row ${headerRow}${sheet === null ? '' : ` of the sheet ${quoted(sheet)}`}:`,
    ...columns.filter((it) => it.example || it.column).map(columnInWords),
    ...firstRows.map(({ row, cells }) => `Row ${row}: ${cells.map(cellInWords).join(', ')}`),
  ];
}

const rowCount = (rows: number): string => `${rows} ${rows === 1 ? 'row' : 'rows'}`;

export function summaryOf(report: ImportReport, skippedPath?: string): string {
  const { rows, records, notes, dryRun, skipped, problems, reading } = report;
  const counts = records.map(
    ({ kind, created, updated }) => `  ${kind}: ${created} created, ${updated} updated`,
  );
  return [
    ...(dryRun ? readingInWords(reading) : []),
    ...notes,
    ...problems.map(sentenceOf),
    `Read ${rowCount(rows)}.${counts.length > 0 ? '' : ' Nothing changed.'}`,
    ...counts,
    ...(skipped > 0 ? [`Skipped ${rowCount(skipped)}: see ${skippedPath}.`] : []),
    ...(dryRun ? ['This was a dry run: nothing was stored.'] : []),
  ].join('\n');
}
