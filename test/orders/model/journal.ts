// The journal balances, agrees with the orders and the sales report, and leaves past days alone.

import { expect } from 'vitest';
import { openJournal } from '../../../src/domain/journal/open-journal.ts';
import { addDays } from '../../../src/platform/calendar.ts';
import { sum } from './prices.ts';

/** Reads by a calendar of their own, which closes three days a step while the shop's stands still. */
export class Accountant {
  today = '2027-01-15';
  closedThrough = '';
  /** All that they have read. */
  entries = [];

  constructor(services, { id }) {
    const clock = { now: () => new Date(this.today) };
    this.ctx = { ...services, clock, workspace: { id, timeZone: 'UTC' } };
  }

  async letDaysPass() {
    this.closedThrough = this.today;
    this.today = addDays(this.today, 3);
    await openJournal(this.ctx, {});
  }
}

const balanceOf = (entries, ...accounts) =>
  sum(
    entries,
    ({ debit, credit, amount }) => amount * (accounts.includes(debit) - accounts.includes(credit)),
  );

function expectOrder(order, entries, today) {
  const { status, balance, paid, total, tax, startingOn } = order;
  const own = entries.filter(({ orderId }) => orderId === order.id);
  const owed = status === 'PENDING' ? 0 - paid : balance;
  expect(balanceOf(own, 'CUSTOMERS', 'RESELLERS'), 'what the buyer owes').toBe(owed);
  const isAhead = status === 'CONFIRMED' && startingOn > today;
  expect(balanceOf(own, 'TRIPS_NOT_RUN'), 'the trip that is owed').toBe(isAhead ? tax - total : 0);
}

export function expectJournal(world, answer, accountant) {
  const { journalSummary, journalEntries, salesReport, orders } = answer;
  const [{ accounts, taxes, sold, fees, tax, owedForGiftCertificates }] = journalSummary;
  const entries = journalEntries.nodes;
  expect(journalEntries.pageInfo.hasNextPage).toBe(false);
  expect(sum(accounts, (it) => it.closing)).toBe(0);
  for (const { account, closing } of accounts) expect(closing).toBe(balanceOf(entries, account));

  for (const order of orders.nodes) expectOrder(order, entries, accountant.today);
  expect(sold + fees + tax).toBe(sum(salesReport, (it) => it.revenue));
  expect(tax).toBe(sum(salesReport, (it) => it.tax));
  expect(sum(taxes, (it) => it.beforeTax + it.tax)).toBe(sold + fees + tax);
  expect(owedForGiftCertificates).toBe(world.gift);
  const held = balanceOf(entries, 'MONEY_BY_HAND', 'MONEY_AT_PROVIDERS', 'GIFT_CERTIFICATES');
  expect(held + balanceOf(entries, 'CUSTOMERS', 'RESELLERS')).toBe(sold + fees + tax);

  expect(entries.filter(({ day }) => day <= accountant.closedThrough)).toEqual(accountant.entries);
  accountant.entries = entries;
}
