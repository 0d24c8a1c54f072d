// A text file is gone through once, for where its rows lie. Rows are then read by number, a few
// at a time, so that a large file is never held as cells.
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import { CsvError, type Info, type Options, parse as parser } from 'csv-parse';
import { parse } from 'csv-parse/sync';
import { decode } from './encoding.ts';
import { unreadable } from './problems.ts';
import { type Source, type Table, TOP_ROWS } from './table.ts';

const SEPARATORS = [',', ';', '\t', '|'];
const PIECE = 64 * 1024;
const NEW_LINE = Buffer.from('\r\n');
const UNCLOSED = 'A quotation mark opens a cell, but none stands at its end.';
const FORMAT = {
  record_delimiter: ['\r\r\n', '\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  trim: true,
};

async function* piecesOf(bytes: Buffer): AsyncGenerator<Buffer> {
  for (let start = 0; start < bytes.length; start += PIECE) {
    yield bytes.subarray(start, start + PIECE);
    await setImmediate();
  }
}

const trimmed = (record: string[]): string[] => record.map((cell) => cell.trim());

class TextTable implements Table {
  readonly separator: string;
  readonly top: string[][];
  readonly #bytes: Buffer;
  readonly #format: Options;
  /** Where each row ends, by its number. */
  readonly #ends = [0];

  constructor(bytes: Buffer, separator: string) {
    this.separator = separator;
    this.#bytes = bytes;
    this.#format = { ...FORMAT, delimiter: separator };
    const options = { ...this.#format, to: TOP_ROWS, skip_records_with_error: true };
    this.top = parse(bytes.subarray(0, PIECE), options).map(trimmed);
  }

  async scan(visit: (row: number, cells: string[]) => void): Promise<void> {
    const on_record = (record: string[], { bytes }: Info): null => {
      const row = this.#ends.push(bytes) - 1;
      if (record.some((cell) => this.#swallowsRows(cell, row))) throw unreadable(UNCLOSED, row);
      visit(row, trimmed(record));
      return null;
    };
    try {
      await pipeline(Readable.from(piecesOf(this.#bytes)), parser({ ...this.#format, on_record }));
    } catch (error) {
      throw error instanceof CsvError ? unreadable(UNCLOSED, this.#ends.length) : error;
    }
  }

  read(rows: number[]): string[][] {
    const lines = rows.flatMap((row) => [this.#bytesOf(row), NEW_LINE]);
    return parse(Buffer.concat(lines), { ...this.#format, skip_empty_lines: true }).map(trimmed);
  }

  /** The parser lets a stray quotation mark pass, even one that runs on to another row's. */
  #swallowsRows(cell: string, row: number): boolean {
    if (!cell.startsWith('"') || !/[\r\n]/.test(cell)) return false;
    return !this.#bytesOf(row).includes(cell.replaceAll('"', '""'));
  }

  #bytesOf(row: number): Buffer {
    return this.#bytes.subarray(this.#ends[row - 1], this.#ends[row]);
  }
}

/** The file as it reads with each of the usual separators. */
export async function openText(content: Buffer, encoding?: string): Promise<Source> {
  const { bytes, ...decoded } = await decode(content, encoding);
  // Excel neither shows nor counts a first line that names the separator.
  const [hint = ''] = /^"?sep=."?\r?\n/i.exec(bytes.toString('latin1', 0, 10)) ?? [];
  const tables = SEPARATORS.map((it) => new TextTable(bytes.subarray(hint.length), it));
  return { ...decoded, tables };
}
