// What files call an order's status.

import { headingKey } from '../../../platform/csv/columns.ts';
import { quoted } from '../../../platform/csv/problems.ts';
import type { OrderStatus } from '../../../platform/database/client.ts';
import { ORDER } from './columns.ts';
import { MONEY } from './money-columns.ts';
import type { RecordRows } from './record-rows.ts';

const WORDS = {
  CONFIRMED:
    'confirmed booked active new reserved paid paidinfull fullypaid unpaid notpaid deposit depositpaid part partial partiallypaid ok arrived checkedin noshow staðfest bestätigt confirmé confirmado',
  PENDING:
    'pending pend hold onhold unconfirmed requested provisional awaitingpayment pendingpayment pendingcustomer pendingsupplier',
  COMPLETED: 'completed complete finished done fulfilled redeemed',
  LOCKED: 'locked',
  CANCELLED:
    'cancelled canceled void voided stop refunded rebooked expired aborted abandoned abandonedcart timeout afbókað storniert annulé cancelado',
  REJECTED: 'rejected declined',
} satisfies Partial<Record<OrderStatus, string>>;

const STATUSES = new Map(
  Object.entries(WORDS).flatMap(([status, words]) =>
    words.split(' ').map((word) => [word, status as OrderStatus]),
  ),
);

export function readStatus(rows: RecordRows): OrderStatus {
  const mark = headingKey(rows.get(ORDER.isCancelled) ?? '');
  if (/^(yes|y|true|1|x|cancell?ed)$/.test(mark)) return 'CANCELLED';
  if (!/^(no|n|false|0|notcancell?ed|)$/.test(mark))
    throw rows.misfit(ORDER.isCancelled, 'must be yes or no.');
  const word = rows.get(ORDER.status) ?? 'confirmed';
  const status = STATUSES.get(headingKey(word));
  if (status) return status;
  throw rows.misfit(
    ORDER.status,
    `${quoted(word)} is not known. Write confirmed, pending, completed or cancelled.`,
  );
}

export type PaymentWord = 'PAID' | 'UNPAID' | 'PART' | 'REFUNDED';

const STANDINGS: [PaymentWord, RegExp][] = [
  ['PAID', /^(paid|paidinfull|fullypaid|prepaid|yes|true)$/],
  ['UNPAID', /^(unpaid|notpaid|pending|due|invoiced|free|no|false)$/],
  ['PART', /^(deposit|depositpaid|part|partial|partiallypaid|partlypaid|underpaid|overpaid)$/],
  ['REFUNDED', /^(refunded|fullyrefunded)$/],
];

/** What a word in either status column says of the money. */
export function readStanding(rows: RecordRows): PaymentWord | undefined {
  const meaning = (word = ''): PaymentWord | undefined =>
    STANDINGS.find(([, form]) => form.test(headingKey(word)))?.[0];
  const word = rows.get(MONEY.standing);
  return word ? (meaning(word) ?? 'PART') : meaning(rows.get(ORDER.status));
}
