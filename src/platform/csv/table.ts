// What a CSV file and a sheet of a workbook have in common.
import type { Kind } from './columns.ts';
import { BadCell } from './problems.ts';

/** A workbook's cell that is not text. It means the same whatever the writer's habits are. */
export interface Figure {
  text: string;
  /** Its spelling for a kind of column, where that is not `text`. */
  as?: Partial<Record<Kind, string>>;
  /** Why it has no value that can be used. */
  problem?: string;
  /** A long whole number, which cannot keep the zero or plus sign that was typed before it. */
  mayLackZeros?: boolean;
}

export type Cell = string | Figure;

export interface Table {
  /** Of a workbook's sheet. */
  name?: string;
  separator?: string;
  /** Its first rows, among which the header is looked for. */
  top: string[][];
  /** Goes through all rows, which are numbered from 1. It comes before any `read`. */
  scan(visit: (row: number, cells: Cell[]) => void, headerRow: number): Promise<void>;
  /** What the scan has found that its reader should know. */
  notes?: string[];
  /** The cells of these rows, none of which is empty. */
  read(rows: number[]): Cell[][];
}

/** How many rows `top` has at most. */
export const TOP_ROWS = 30;

/** The tables that a file holds, or the ways in which its text can be split into cells. */
export interface Source {
  tables: Table[];
  /** The names of those that a workbook shows. */
  sheets?: string[];
  notes: string[];
  /** Why a cell's text cannot be trusted to be what its writer typed. */
  whyGarbled?(text: string): string | undefined;
}

export function textOf(cell: Cell = ''): string {
  return typeof cell === 'string' ? cell : cell.text;
}

/** Throws a `BadCell`. */
export function textFor(kind: Kind, cell: Cell): string {
  if (typeof cell === 'string') return cell;
  if (cell.problem) throw new BadCell(cell.problem);
  return cell.as?.[kind] ?? cell.text;
}
