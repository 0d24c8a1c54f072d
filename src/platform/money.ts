// Money is a whole number of minor units. All rounding happens here, and is half up.

import currencies from 'currency-codes';
import { invalid } from './errors.ts';
import { numberFormat } from './formats.ts';

export interface Money {
  minor: bigint;
  currency: string;
}

/** A rate of 100%. Percentages are whole parts per million: 12.5% is 125,000. */
export const WHOLE = 1_000_000;
const PERCENT_DECIMALS = 4;

/** Keeps sums far inside Postgres's bigint, and an amount exact as a JSON number. */
export const MAX_MINOR = 10n ** 15n - 1n;

/** ISO 4217 also lists metals, units of account and test codes, which have no minor unit. */
const NOT_MONEY = /^X(A[GU]|B[A-D]|DR|P[DT]|SU|TS|UA|XX)$/;

const EXPONENTS = new Map(
  currencies.data.filter(({ code }) => !NOT_MONEY.test(code)).map((it) => [it.code, it.digits]),
).set('XCG', 2);

export function isCurrency(code: string): boolean {
  return EXPONENTS.has(code);
}

export function exponentOf(currency: string): number {
  const exponent = EXPONENTS.get(currency);
  if (exponent === undefined) throw new RangeError(`${currency} is not an ISO 4217 currency`);
  return exponent;
}

function scaleUp(decimal: string, decimals: number): bigint | undefined {
  const [whole = '', fraction = ''] = decimal.split('.');
  const significant = fraction.replace(/0+$/, '');
  if (significant.length > decimals) return undefined;
  return BigInt(whole + significant.padEnd(decimals, '0'));
}

function scaleDown(value: bigint, decimals: number): string {
  if (value < 0n) return `-${scaleDown(-value, decimals)}`;
  if (decimals === 0) return String(value);
  const digits = String(value).padStart(decimals + 1, '0');
  return `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`;
}

/** Reads "149.50". More decimals than the currency has are refused, never rounded away. */
export function toMinor(decimal: string, currency: string, field: string): bigint {
  if (decimal.startsWith('-')) return -toMinor(decimal.slice(1), currency, field);
  const exponent = exponentOf(currency);
  const minor = scaleUp(decimal, exponent);
  if (minor === undefined) {
    throw invalid(
      field,
      `${currency} has ${exponent || 'no'} decimals, so ${decimal} is not exact.`,
    );
  }
  if (minor > MAX_MINOR) throw invalid(field, `must be at most ${toMajor(MAX_MINOR, currency)}.`);
  return minor;
}

export function toMajor(minor: bigint, currency: string): string {
  return scaleDown(minor, exponentOf(currency));
}

export function toRate(percent: string, field: string): number {
  const rate = scaleUp(percent, PERCENT_DECIMALS);
  if (rate === undefined || rate > WHOLE) {
    throw invalid(field, `must be from 0 to 100, with at most ${PERCENT_DECIMALS} decimals.`);
  }
  return Number(rate);
}

export function toPercent(rate: number): string {
  return scaleDown(BigInt(rate), PERCENT_DECIMALS).replace(/\.?0+$/, '');
}

/** `amount × numerator ÷ denominator`, for values that are not negative. */
export function fractionOf(amount: bigint, numerator: number, denominator: number): bigint {
  const divisor = BigInt(denominator);
  return (2n * amount * BigInt(numerator) + divisor) / (2n * divisor);
}

export function sum(amounts: readonly bigint[]): bigint {
  return amounts.reduce((total, amount) => total + amount, 0n);
}

export function least(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}

/**
 * Splits a total in proportion to the weights, into shares that add up to it. The units left over
 * go to the largest remainders, and among equals to the first.
 */
export function allocate(total: bigint, weights: readonly bigint[]): bigint[] {
  const whole = sum(weights);
  if (whole === 0n) return weights.map(() => 0n);
  const shares = weights.map((weight) => ({
    amount: (total * weight) / whole,
    remainder: (total * weight) % whole,
  }));
  const leftOver = Number(total - sum(shares.map(({ amount }) => amount)));
  const byRemainder = shares.toSorted((a, b) => Number(b.remainder - a.remainder));
  for (const share of byRemainder.slice(0, leftOver)) share.amount += 1n;
  return shares.map(({ amount }) => amount);
}

/** Formats with the currency's ISO decimals, where a locale's own habit might round. */
export function formatMoney(
  { minor, currency }: Money,
  locale: string,
  currencyDisplay: 'symbol' | 'code' = 'symbol',
): string {
  const decimals = exponentOf(currency);
  return numberFormat(locale, {
    style: 'currency',
    currency,
    currencyDisplay,
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  }).format(toMajor(minor, currency) as Intl.StringNumericLiteral);
}

export function greatest(a: bigint, b: bigint): bigint {
  return a > b ? a : b;
}

export function magnitude(amount: bigint): bigint {
  return amount < 0n ? -amount : amount;
}
