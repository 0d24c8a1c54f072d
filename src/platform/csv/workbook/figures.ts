// A workbook stores dates, times, percentages and money as numbers. The cell's format tells which.
import { format, getFormatInfo, isValidFormat } from 'numfmt';
import { writeNumber } from '../numbers.ts';
import { type Epoch, fromSerial } from '../serial-dates.ts';
import type { Figure } from '../table.ts';

export interface NumberFormat {
  shows: 'number' | 'percent' | 'date' | 'datetime' | 'time';
  /** A currency's sign, or "%". */
  unit?: string;
  /** Where it adds what a phone number or an id needs: leading zeros, a plus sign, hyphens. */
  mask?: string;
}

export const PLAIN: NumberFormat = { shows: 'number' };

const UNIT = /^([A-Z]{0,2}\p{Sc}|[A-Z]{3}|[Kk]r\.?|%)$/u;

/** The sign of a format that is built in is the reader's own, so it says nothing of the file. */
export function numberFormatOf(pattern: string, isBuiltIn: boolean): NumberFormat {
  if (pattern.length > 255 || !isValidFormat(pattern)) return PLAIN;
  const { type, scale } = getFormatInfo(pattern);
  if (type === 'percent' || type === 'date' || type === 'datetime' || type === 'time') {
    return { shows: type };
  }
  if (isBuiltIn) return PLAIN;
  const sign = format(pattern, 1, { throws: false }).replace(/\d+([.,]\d+)?|[\s*]/g, '');
  if (UNIT.test(sign)) return { ...PLAIN, unit: sign };
  const isMask = type === 'number' && scale === 1 && /^[+()/-]*$/.test(sign);
  return isMask && !pattern.includes('.') ? { ...PLAIN, mask: pattern } : PLAIN;
}

/** A spreadsheet keeps 15 digits. What comes after them is the noise of binary fractions. */
function digitsOf(value: number): string {
  const rounded = Number(value.toPrecision(15));
  return Math.abs(rounded) < 1e15 ? String(rounded) : rounded.toExponential().toUpperCase();
}

export function figureOf(value: number, { shows, unit, mask }: NumberFormat, epoch: Epoch): Figure {
  const [day, time] = fromSerial(value, epoch);
  const date = day && (time === '00:00' && shows !== 'datetime' ? day : `${day} ${time}`);
  if (shows === 'date' || shows === 'datetime' || shows === 'time') {
    const text = value >= 0 && value < 1 ? time : date;
    if (!text) return { text: digitsOf(value), problem: 'is formatted as a date, and is none.' };
    // More than a day in hours and minutes is a length of time.
    const isLength = shows === 'time' && value < 366;
    return isLength && value >= 1 ? { text: format('[h]:mm', value) } : { text, as: { time } };
  }
  const digits = digitsOf(shows === 'percent' ? value * 100 : value);
  const number = writeNumber(digits);
  if (shows === 'percent') return { text: `${digits}%`, as: { decimal: `${number}%` } };
  const as = {
    integer: number,
    decimal: unit ? `${number} ${unit}` : number,
    ...(date && value >= 10_000 && value < 100_000 ? { day: date, date } : {}),
    ...(value >= 0 && value < 1 ? { time } : {}),
  };
  const isMasked = mask && Number.isInteger(value) && value < 1e15;
  if (isMasked) return { text: format(mask, value, { throws: false }).trim(), as };
  // Once saved as 1.98501E+11, a long id has only six of its digits left.
  if (/^\d{6}0{6,9}$/.test(digits)) return { text: value.toExponential().toUpperCase(), as };
  return { text: digits, as, mayLackZeros: /^\d{7,15}$/.test(digits) };
}
