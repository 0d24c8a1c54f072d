// From the text of a cell to a checked value.

import { hasCode } from '../errors.ts';
import { parse, unwrap } from '../input.ts';
import { type Column, sameLineBreaks } from './columns.ts';
import { type DateOrder, readDate, readTime } from './dates.ts';
import { unguardText } from './formulas.ts';
import { readMoment } from './moments.ts';
import { type DecimalMark, readNumber, splitUnit } from './numbers.ts';
import { BadCell } from './problems.ts';
import { spelledOut } from './serial-dates.ts';

/** How the file's writer spells what could be read two ways. */
export interface Spelling {
  dateOrder?: DateOrder;
  decimal?: DecimalMark;
}

/** An empty cell says nothing. This one takes a value away. */
export const CLEAR = '-';

/** A Japanese or Chinese keyboard types wide digits and signs. */
function narrowed(text: string): string {
  return text.replace(/[\uFF01-\uFF5E]/g, (wide) => wide.normalize('NFKC'));
}

function readText(text: string): string {
  if (!/^\d([.,]\d+)?E\+\d\d$/i.test(text)) return sameLineBreaks(text);
  throw new BadCell(
    'is a long number that a spreadsheet has shortened, so digits are lost. Format the column ' +
      'as text, and enter it again.',
  );
}

function readBoolean(text: string): boolean {
  if (/^(yes|y|true|1|x|ja|já|oui|s[ií]|wahr|vrai|verdadero|satt)$/i.test(text)) return true;
  if (/^(no|n|false|0|nein|nei|non|falsch|faux|falso|ósatt)$/i.test(text)) return false;
  throw new BadCell('must be yes or no.');
}

function readInteger(text: string, { decimal }: Spelling): number {
  const number = Number(readNumber(text, decimal));
  if (!Number.isSafeInteger(number)) throw new BadCell('must be a whole number.');
  return number;
}

const READERS: Record<Column['kind'], (text: string, spelling: Spelling) => unknown> = {
  text: readText,
  boolean: readBoolean,
  integer: readInteger,
  decimal: (text, { decimal }) => readNumber(splitUnit(text).digits, decimal),
  day: (text, { dateOrder }) => readDate(spelledOut(text), dateOrder).replace('T00:00', ''),
  date: (text, { dateOrder }) => readDate(spelledOut(text), dateOrder),
  time: (text) => readTime(spelledOut(text)),
};

/** Null, or an empty list, where the cell clears a value. Throws a `BadCell`. */
export function readCell(
  { kind, isList, isLogged, schema }: Column,
  cell: string,
  spelling: Spelling,
): unknown {
  if (cell === CLEAR || (kind === 'integer' && /^unlimited$/i.test(cell))) {
    if (isList) return [];
    if (schema.safeParse(null).success) return null;
    if (cell === CLEAR && schema.safeParse(undefined).success) return undefined;
  }
  const text = kind === 'text' ? unguardText(cell) : narrowed(unguardText(cell));
  const read = (item: string): unknown =>
    isLogged
      ? readMoment(item.trim(), (it) => READERS.date(it, spelling) as string)
      : READERS[kind](item.trim(), spelling);
  const items = isList && text.split(/[,;|\n]/).filter((item) => item.trim());
  try {
    return parse(unwrap(schema), items ? items.map(read) : read(text));
  } catch (error) {
    throw hasCode(error, 'INVALID_INPUT') ? new BadCell(String(error.details.problem)) : error;
  }
}
