import type { Options } from 'csv-parse';
import { parse } from 'csv-parse/sync';
import { type Column, headingKey } from './columns.ts';
import { badFile, quoted, unreadable } from './problems.ts';

const SEPARATORS = [',', ';', '\t', '|'];
const SEARCHED_ROWS = 30;
const SEARCHED_BYTES = 64 * 1024;

export interface Header {
  /** Counted from 1. */
  record: number;
  format: Options;
  headings: string[];
  /** By position. Undefined under a heading that is not known. */
  columns: (Column | undefined)[];
}

function formatWith(delimiter: string): Options {
  const record_delimiter = ['\r\r\n', '\r\n', '\n', '\r'];
  return { delimiter, record_delimiter, relax_column_count: true, relax_quotes: true, trim: true };
}

/** The header is the early row that, with one of the usual separators, names the most columns. */
export function findHeader(bytes: Buffer, known: Column[], keys: Column[]): Header {
  const named = new Map(
    known.flatMap((it) => [it.title, ...it.aliases].map((name) => [headingKey(name), it])),
  );
  const candidates = SEPARATORS.map(formatWith).flatMap((format) => {
    const options = { ...format, to: SEARCHED_ROWS, skip_records_with_error: true };
    return parse(bytes.subarray(0, SEARCHED_BYTES), options).map((cells, index) => ({
      record: index + 1,
      format,
      headings: cells.map((cell) => cell.trim()),
      columns: cells.map((cell) => named.get(headingKey(cell))),
    }));
  });
  const score = ({ columns }: Header): number => columns.filter(Boolean).length;
  const [header] = candidates
    .filter(({ columns }) => keys.some((key) => columns.includes(key)))
    .sort((a, b) => score(b) - score(a) || b.headings.length - a.headings.length);
  if (!header) {
    const wanted = keys.map(({ title }) => quoted(title)).join(' or ');
    throw unreadable(`The file has no header row with a column ${wanted}.`);
  }
  const repeats = header.columns.flatMap((column, index) => {
    const first = header.columns.indexOf(column);
    if (!column || first === index) return [];
    const cause = `means the same as the earlier column "${header.headings[first]}".`;
    return { row: header.record, column: header.headings[index] ?? null, cause };
  });
  if (repeats.length > 0) throw badFile(repeats);
  return header;
}
