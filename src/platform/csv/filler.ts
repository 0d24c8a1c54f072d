// Rows that are in a table, and are none of its records.
import { splitUnit } from './numbers.ts';

/** An empty cell, a ruled line, or the mark with which DOS ends a file. */
const FILLER = /^([-=_*`]{3,}|\p{Cc}*)$/u;

const TOTAL =
  /^((grand|sub)[ -]?)?(totals?|sum|summe|gesamt(summe)?|samtals|alls|somme|totaux|total général|suma)\s?:?$/iu;

export function isFiller(cells: string[]): boolean {
  return cells.every((cell) => FILLER.test(cell));
}

/** A word such as Total, with nothing beside it but numbers. */
export function isTotal(cells: string[]): boolean {
  if (!TOTAL.test(cells.find(Boolean) ?? '')) return false;
  return cells
    .filter(Boolean)
    .slice(1)
    .every((cell) => /^-?[\d.,'’\s]+$/.test(splitUnit(cell).digits));
}
