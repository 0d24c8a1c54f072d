// From lines of charges to what they come to. A new order and a changed one both pass here.
import type { PromoCode, TaxRate } from '../../platform/database/client.ts';
import { invalid } from '../../platform/errors.ts';
import { allocate, fractionOf, least, MAX_MINOR, sum, WHOLE } from '../../platform/money.ts';
import { amountOf, type Charge } from './charges.ts';

export interface Amounts {
  subtotal: bigint;
  discount: bigint;
  tax: bigint;
  total: bigint;
}

export type LineTax = Pick<TaxRate, 'name' | 'rate' | 'included'>;
export type Discount = Pick<PromoCode, 'rateOff' | 'amountOff'> & {
  /** What comes off each line, where the amount is not shared in proportion. */
  byLine?: bigint[];
};

/** Tax is worked out and rounded on each line, after its share of the discount. */
export function taxed(amount: bigint, lineTax: LineTax | null): Pick<Amounts, 'tax' | 'total'> {
  if (!lineTax) return { tax: 0n, total: amount };
  const { rate, included } = lineTax;
  const tax = fractionOf(amount, rate, included ? WHOLE + rate : WHOLE);
  return { tax, total: included ? amount : amount + tax };
}

/** A discount is never more than the subtotal, and is shared among the lines in proportion. */
export function totalsOf<L extends { charges: Charge[]; taxRate: LineTax | null }>(
  charged: readonly L[],
  promo?: Discount,
): Amounts & { lines: (L & Amounts)[] } {
  const subtotals = charged.map(({ charges }) => sum(charges.map(amountOf)));
  const subtotal = sum(subtotals);
  const discount = least(
    subtotal,
    promo?.amountOff ?? fractionOf(subtotal, promo?.rateOff ?? 0, WHOLE),
  );
  const shares = promo?.byLine ?? allocate(discount, subtotals);
  const lines = charged.map((line, index) => {
    const own = subtotals[index] ?? 0n;
    const share = shares[index] ?? 0n;
    return { ...line, subtotal: own, discount: share, ...taxed(own - share, line.taxRate) };
  });
  const total = sum(lines.map((line) => line.total));
  if (subtotal > MAX_MINOR || total > MAX_MINOR)
    throw invalid('selection', 'costs too much for one order.');
  return { lines, subtotal, discount, total, tax: sum(lines.map((line) => line.tax)) };
}
