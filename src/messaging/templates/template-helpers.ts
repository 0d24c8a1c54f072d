// The functions that a template can call.
import { numberFormat } from '../../platform/formats.ts';
import { compareNumbers } from '../filters/comparisons.ts';
import { Amount, Block, textOf } from './values.ts';

type Options = Record<string, unknown>;

interface Helper {
  arity: number;
  /** The names of its `name=value` options. */
  options?: string[];
  call(values: unknown[], options: Options): unknown;
}

function whole(value: unknown, fallback: number, max: number): number {
  const number = Math.trunc(Number(value ?? fallback));
  return Number.isNaN(number) ? fallback : Math.min(Math.max(number, 0), max);
}

/** Shows neither end where the two would give away the whole value. */
function mask([value]: unknown[], options: Options): string {
  const characters = [...textOf(value)];
  const [first, last] = [whole(options.show_first, 0, 1000), whole(options.show_last, 0, 1000)];
  const stars = '*'.repeat(whole(options.mask_length, 4, 100));
  if (first + last >= characters.length) return stars;
  return [...characters.slice(0, first), stars, ...characters.slice(characters.length - last)].join(
    '',
  );
}

/** Rounds half up, from the digits as they are written. What is no number stays as it is. */
function formatDecimal([value]: unknown[], options: Options): string {
  const text = textOf(value).trim();
  if (text === '' || !Number.isFinite(Number(text))) return text;
  const digits = whole(options.precision, 0, 20);
  const format = numberFormat('en', {
    useGrouping: false,
    signDisplay: 'negative',
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  });
  return format.format((Number(text) === 0 ? '0' : text) as Intl.StringNumericLiteral);
}

const compare = ([a, b]: unknown[]): number => compareNumbers(textOf(a), textOf(b));

export const HELPERS: Record<string, Helper> = {
  mask: { arity: 1, options: ['mask_length', 'show_first', 'show_last'], call: mask },
  format_decimal: { arity: 1, options: ['precision'], call: formatDecimal },
  eq: { arity: 2, call: (pair) => compare(pair) === 0 || textOf(pair[0]) === textOf(pair[1]) },
  gt: { arity: 2, call: (pair) => compare(pair) > 0 },
  lt: { arity: 2, call: (pair) => compare(pair) < 0 },
};

export const BLOCK_HELPERS = ['if', 'unless', 'each', 'with'];

/** What `#if` sees: an amount of zero and an empty block count as false. */
export function truthOf(value: unknown): unknown {
  if (value instanceof Amount) return Number(value.write(false));
  return value instanceof Block ? value.write('text') : value;
}
