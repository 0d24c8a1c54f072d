// How a file was understood, for whoever wants to check that before it is imported.
import { hasCode } from '../errors.ts';
import { storable } from '../input.ts';
import type { Column } from './columns.ts';
import type { DateOrder } from './dates.ts';
import type { Match, Place } from './header.ts';
import type { DecimalMark } from './numbers.ts';
import { BadCell } from './problems.ts';
import type { Sheet } from './sheet.ts';
import { type Cell, textOf } from './table.ts';

export interface ColumnReading {
  /** Counted from 1. */
  position: number;
  heading: string;
  /** The title of the column that it is read as. */
  column: string | null;
  match: Match;
  example: string | null;
}

export interface CellReading {
  column: string;
  text: string;
  /** Null where the cell clears a value, or has a problem. */
  value: string | null;
  problem: string | null;
}

export interface RowReading {
  row: number;
  cells: CellReading[];
}

export interface Reading {
  /** The workbook's sheet that was read, and all that it shows. */
  sheet: string | null;
  sheets: string[];
  headerRow: number;
  dateOrder: DateOrder | null;
  decimal: DecimalMark | null;
  columns: ColumnReading[];
  firstRows: RowReading[];
  /** What a heading can be mapped to. */
  knownColumns: string[];
}

const shown = (text: string): string => storable(text, 200);

/** A list's items, and the parts of an item, with something between them. */
function inWords(value: unknown): string {
  if (Array.isArray(value)) return value.map(inWords).join(', ');
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return typeof value === 'object' && value ? Object.values(value).join(' ') : String(value);
}

function cellReading(sheet: Sheet, column: Column, cells: Cell[]): CellReading {
  const cell = { column: column.title, text: shown(textOf(sheet.cellOf(column, cells))) };
  try {
    const value = sheet.valueOf(column, cells) ?? null;
    return { ...cell, value: value === null ? null : shown(inWords(value)), problem: null };
  } catch (error) {
    if (!(error instanceof BadCell)) throw error;
    return { ...cell, value: null, problem: error.message };
  }
}

export function readingOf(sheet: Sheet): Reading {
  const { header, habits, survey, source, layout } = sheet;
  const below = header.table.top[header.row];
  function columnReading({ index, heading, column, match }: Place): ColumnReading {
    const example = survey.examples.get(index) ?? (survey.firstRows.length ? '' : below?.[index]);
    return {
      position: index + 1,
      heading: shown(heading),
      column: column && match !== 'OUTRANKED' ? column.title : null,
      match,
      example: example ? shown(example) : null,
    };
  }
  const read = new Set(header.places.flatMap(({ column }) => column ?? []));
  const firstRows = header.table.read(survey.firstRows).map((cells, index) => ({
    row: survey.firstRows[index] as number,
    cells: [...read]
      .filter((column) => sheet.cellOf(column, cells))
      .map((column) => cellReading(sheet, column, cells)),
  }));
  return {
    sheet: header.table.name ?? null,
    sheets: source.sheets?.map(shown) ?? [],
    headerRow: header.row,
    dateOrder: habits.dateOrder ?? null,
    decimal: habits.decimal ?? null,
    columns: header.places.map(columnReading).filter((it) => it.heading || it.example),
    firstRows,
    knownColumns: layout.columns.map(({ title }) => title),
  };
}

/** The refusal of a file also says how it was understood, since the cause often lies there. */
export function withReading(error: unknown, sheet: Sheet): unknown {
  if (hasCode(error, 'INVALID_INPUT') && error.details.problems) {
    error.details.reading = readingOf(sheet);
  }
  return error;
}
