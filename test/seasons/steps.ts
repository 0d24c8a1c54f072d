import { expect } from 'vitest';
import { summaryOf } from '../books/steps.ts';
import { waypost } from '../support/process.ts';

export async function bookAndPay(shop, trip, at, wish = {}, more = {}) {
  const order = await shop.book(trip, { departureId: trip.departures[at].id, ...wish }, more);
  await shop.payAt(order.paymentLink);
  // Mails that wait together arrive in any order.
  await shop.site.settle();
  return order;
}

/** The journal of a month that is over, once the doctor has found nothing. */
export async function closeMonth(shop, from, to) {
  await shop.site.advanceTo(new Date(Date.parse(to) + 36 * 3_600_000).toISOString());
  const summary = await summaryOf(shop, { from, to });
  const doctor = await waypost(['doctor', '--only', 'data'], shop.site.env).ended;
  expect(doctor.status, doctor.stdout).toBe(0);
  const balances = summary.accounts
    .filter((it) => it.closing !== 0)
    .map((it) => [it.account, it.closing]);
  return { ...summary, balances: Object.fromEntries(balances) };
}
