// Numbers as people write them: 1234.5, 1.234,50, 1 234,5 or €12.
import { BadCell } from './problems.ts';

export type DecimalMark = 'POINT' | 'COMMA';

const FORMS: Record<DecimalMark, RegExp> = {
  POINT: /^(\d*|[1-9]\d{0,2}(?:[,'’\s]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d+))?$/,
  COMMA: /^(\d*|[1-9]\d{0,2}(?:[.'’\s]\d{3})+)(?:,(\d+))?$/,
};

const WITH_UNIT = /^([KkFf]r\.|[\p{L}\p{Sc}]+)?\s*([\d.,'’\s]*\d)\s*([\p{L}\p{Sc}]+\.?|%)?$/u;

/** A price tag's way to write that there are no cents: 89,- or 89.– or 89:-. */
const NO_CENTS = /(?<=\d)([.,:])[-–—]{1,2}(?![-–—\d])/;

/** The digits, and the currency or percent sign that stands before or after them. */
export function splitUnit(cell: string): { digits: string; unit?: string } {
  const text = cell.replace(NO_CENTS, (_, mark: string) => (mark === ':' ? '' : `${mark}00`));
  const [, before, digits = text, after] = (text.length < 60 && WITH_UNIT.exec(text)) || [];
  return before && after ? { digits: text } : { digits, unit: before ?? after };
}

function readWith(mark: DecimalMark, digits: string): string | undefined {
  const [found, whole = '', fraction] = FORMS[mark].exec(digits) ?? [];
  if (!found) return undefined;
  return (whole.replace(/\D/g, '') || '0') + (fraction ? `.${fraction}` : '');
}

/** The mark that this number proves its writer to use, if it does. */
export function markShownBy(text: string): DecimalMark | undefined {
  const { digits } = splitUnit(text);
  const [point, comma] = [readWith('POINT', digits), readWith('COMMA', digits)];
  if (point && comma) return undefined;
  return point ? 'POINT' : comma ? 'COMMA' : undefined;
}

/** The mark that makes 15.000 or 15,000 fifteen thousand. Undefined for a number not in doubt. */
export function markForThousands(digits: string): DecimalMark | undefined {
  const separator = /^[1-9]\d{0,2}([.,])\d{3}$/.exec(digits)?.[1];
  return separator === undefined ? undefined : separator === '.' ? 'COMMA' : 'POINT';
}

/** Returns "1234.5". `mark` settles what could be read both ways. */
export function readNumber(digits: string, mark?: DecimalMark): string {
  const [point, comma] = [readWith('POINT', digits), readWith('COMMA', digits)];
  if (point && comma && point !== comma) {
    if (mark) return mark === 'POINT' ? point : comma;
    throw new BadCell(
      `may be ${point} or ${comma}. Say which mark is the decimal one with --decimal point or ` +
        'comma (in GraphQL: decimal).',
    );
  }
  const number = point ?? comma;
  if (!number) throw new BadCell('is not a number of zero or more, such as 12 or 149.50.');
  return number;
}

/** 12.345 could be read as thousands, and 12.3450 cannot. */
export function writeNumber(decimal: string): string {
  return /^-?[1-9]\d{0,2}\.\d{3}$/.test(decimal) ? `${decimal}0` : decimal;
}
