// The model: what an order comes to. Like the rest of the model, it has none of the product's code.

import { HIGH_SEASON } from './catalogue.ts';

export const sum = (items, of = (it) => it) => items.reduce((total, it) => total + of(it), 0);

export const takers = (people) => people.filter(({ type }) => type !== 'INFANT');

export const isOpen = ({ status }) => status !== 'CANCELLED';

export const percentOf = (amount, percent) => Math.round((amount * percent) / 100);

export function faresOn({ at }, { fares }) {
  const more = at >= 24 ? HIGH_SEASON : 0;
  return { ADULT: fares.ADULT + more, CHILD: fares.CHILD + more };
}

/** A line keeps the fares and the tax that it was sold with. */
export function newLine(departure, product, people, picked = []) {
  return { product, people, picked, fares: faresOn(departure, product), tax: product.tax };
}

export const faresIn = ({ people, fares }) => takers(people).map(({ type }) => fares[type]);

/** What is left over goes to the largest remainders. */
function split(amount, weights) {
  const whole = sum(weights) || 1;
  const shares = weights.map((it) => Math.floor((amount * it) / whole));
  const rest = (at) => (amount * weights[at]) % whole;
  const lucky = [...weights.keys()].sort((a, b) => rest(b) - rest(a));
  for (const at of lucky.slice(0, amount - sum(shares))) shares[at] += 1;
  return shares;
}

export const standing = ({ adjustments }) => adjustments.filter((it) => !it.isReversed);

/** Works out each line's total and tax, and the order's total. */
export function addUp(order) {
  const { lines, benefit = {} } = order;
  const subtotals = lines.map((it) => sum(faresIn(it)) + sum(it.picked, ({ price }) => price));
  const dearest = lines.flatMap(faresIn).sort((a, b) => b - a);
  const waived = dearest.slice(0, order.freePlaces);
  order.freePlaces = waived.length;
  const off = sum(waived) + (benefit.amount ?? percentOf(sum(subtotals), benefit.percent ?? 0));
  const discounts = split(Math.min(off, sum(subtotals)), subtotals);
  for (const [at, line] of lines.entries()) {
    const { percent, added } = line.tax;
    const price = subtotals[at] - discounts[at];
    line.taxAmount = Math.round((price * percent) / (added ? 100 : 100 + percent));
    line.total = added ? price + line.taxAmount : price;
  }
  order.total = sum(lines, (it) => it.total) + sum(standing(order), (it) => it.amount);
}

export function adjust(order, kind, amount) {
  if (amount !== 0) order.adjustments.push({ kind, amount });
  addUp(order);
}

/** Its total or, once it is cancelled, its fee. */
export const chargeOf = (order) => (isOpen(order) ? order.total : order.fee);

export const paidOn = ({ payments }) => sum(payments, ({ left }) => left);

/** After its price or its payments have changed. */
export function settle(order) {
  order.deposit &&= Math.min(order.deposit, order.total);
  const paid = paidOn(order);
  const isEnough = paid >= order.total || (order.deposit && paid >= order.deposit);
  if (order.status === 'PENDING' && isEnough) order.status = 'CONFIRMED';
}
