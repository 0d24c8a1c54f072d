// An order's entries follow its books: what is posted is the difference between the two.

import { dayIn } from '../../platform/calendar.ts';
import { newId } from '../../platform/crypto.ts';
import type { JournalEntry, UnpostedChange } from '../../platform/database/client.ts';
import { groupBy } from '../../platform/lists.ts';
import { sum } from '../../platform/money.ts';
import { type Books, type Posting, postingsOf } from './books.ts';
import { asOpening, asOrdinary } from './opening-balances.ts';

const latest = (days: string[]): string => days.reduce((a, b) => (b > a ? b : a));

const keyOf = ({ day, kind, debit, credit, taxRate, paymentId, refundId }: Posting): string =>
  [day, kind, debit, credit, taxRate, paymentId, refundId].join();

/**
 * All of an order's entries after one more change. Earlier ones stay, but for the run of a trip
 * that was still to come and is now another. A change goes on the day on which it was made, or on
 * the first open day, and never before the order's last one, as a new time zone could have it.
 */
export function followChange(
  posted: readonly JournalEntry[],
  { workspaceId, orderId, at, timeZone, ...change }: UnpostedChange,
  firstOpenDay: string,
): JournalEntry[] {
  const books = change.books as unknown as Books;
  const earlier = posted.filter(({ kind }) => kind !== 'TRIP_RUN').map(({ day }) => day);
  const today = latest([dayIn(timeZone, at), firstOpenDay, ...earlier]);
  const wanted = postingsOf(books, timeZone);
  const taken = posted.map((it) => ({ ...asOrdinary(it), amount: -it.amount }));
  const dated = [...wanted, ...taken].map((it) => ({ ...it, day: latest([today, it.day ?? '']) }));

  let entries = [...posted];
  for (const [key, alike] of groupBy(dated, keyOf)) {
    let amount = sum(alike.map((it) => it.amount));
    if (amount === 0n) continue;
    const first = alike[0] as (typeof dated)[number];
    if (first.day > today) {
      amount += sum(entries.filter((it) => keyOf(it) === key).map((it) => it.amount));
      entries = entries.filter((it) => keyOf(it) !== key);
    }
    if (amount === 0n) continue;
    const blank = {
      taxRate: null,
      paymentId: null,
      refundId: null,
      paidOn: null,
      isOpening: false,
    };
    const { currency } = books;
    const entry = { ...blank, ...first, id: newId(), workspaceId, orderId, currency, amount };
    const isStillToRun = first.kind === 'TRIP_RUN' && (books.startingOn ?? '') >= today;
    entries.push(books.isOpening && !isStillToRun ? asOpening(entry) : entry);
  }
  return entries;
}
