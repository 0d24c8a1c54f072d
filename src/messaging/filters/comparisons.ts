// How a rule compares the value that it finds with its target.

const NUMBER = /^-?\d{1,40}(\.\d{1,40})?$/;

const IN_FULL = new Intl.NumberFormat('en', { useGrouping: false, maximumFractionDigits: 20 });

function digitsOf(value: unknown): string | undefined {
  const text = typeof value === 'number' ? IN_FULL.format(value) : value;
  return typeof text === 'string' && NUMBER.test(text) ? text : undefined;
}

export function isNumeric(value: unknown): boolean {
  return digitsOf(value) !== undefined;
}

/** Exact, since amounts come as text. NaN where either is no number, so that nothing holds. */
export function compareNumbers(a: unknown, b: unknown): number {
  if (typeof a === 'number' && typeof b === 'number') return Math.sign(a - b);
  const [x, y] = [a, b].map((value) => {
    const [whole, fraction = ''] = digitsOf(value)?.split('.') ?? [];
    return whole === undefined ? undefined : BigInt(whole + fraction.padEnd(40, '0'));
  });
  return x === undefined || y === undefined ? Number.NaN : Math.sign(Number(x - y));
}

/** Two texts must be the same to the letter, but a number equals the text that spells it. */
function equals(value: unknown, target: unknown): boolean {
  if (typeof value === 'number' || typeof target === 'number')
    return compareNumbers(value, target) === 0;
  return (value ?? null) === target;
}

const isAmong = (value: unknown, targets: unknown): boolean =>
  (targets as unknown[]).some((target) => equals(value, target));

function onText(test: (value: string, target: string) => boolean): Comparison['holds'] {
  return (value, target) =>
    typeof value === 'string' && test(value.toLowerCase(), String(target).toLowerCase());
}

interface Comparison {
  target: 'value' | 'number' | 'boolean' | 'text' | 'list';
  holds(value: unknown, target: unknown): boolean;
}

export const COMPARISONS = {
  Exact: { target: 'value', holds: equals },
  NotExact: { target: 'value', holds: (value, target) => !equals(value, target) },
  BoolMatch: { target: 'boolean', holds: (value, target) => value === target },
  Gt: { target: 'number', holds: (value, target) => compareNumbers(value, target) > 0 },
  Gte: { target: 'number', holds: (value, target) => compareNumbers(value, target) >= 0 },
  Lt: { target: 'number', holds: (value, target) => compareNumbers(value, target) < 0 },
  Lte: { target: 'number', holds: (value, target) => compareNumbers(value, target) <= 0 },
  In: { target: 'list', holds: isAmong },
  NotIn: { target: 'list', holds: (value, targets) => !isAmong(value, targets) },
  Contains: {
    target: 'value',
    holds: (value, target) =>
      Array.isArray(value)
        ? isAmong(target, value)
        : onText((it, part) => it.includes(part))(value, target),
  },
  StartsWith: { target: 'text', holds: onText((it, start) => it.startsWith(start)) },
  EndsWith: { target: 'text', holds: onText((it, end) => it.endsWith(end)) },
  Exists: { target: 'boolean', holds: (value, target) => ((value ?? null) !== null) === target },
} satisfies Record<string, Comparison>;

export type MatchMode = keyof typeof COMPARISONS;
