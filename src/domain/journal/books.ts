// What an order's money comes to in double entry. All the rules of posting are here.

import { dayIn } from '../../platform/calendar.ts';
import type {
  JournalAccount,
  JournalEntry,
  OrderStatus,
  RefundKind,
} from '../../platform/database/client.ts';
import { greatest, least, sum } from '../../platform/money.ts';
import { isVoid } from '../orders/status.ts';
import { isChargeback, type Route } from '../payments/refund-events.ts';
import { TICKETED } from '../tickets/tickets.ts';

interface Share {
  taxRate: number;
  total: string;
  tax: string;
  isFee?: boolean;
}

/** An order at one moment, as `books_of` in SQL tells it. Amounts are minor units, as text. */
export interface Books {
  status: OrderStatus;
  currency: string;
  startingOn: string | null;
  isResold: boolean;
  /** As it was imported. */
  isOpening?: boolean;
  /** Those of its lines, and those of its adjustments. */
  shares: Share[] | null;
  adjustedShares?: Share[] | null;
  payments?: { id: string; amount: string; paidAt: string; via: Route }[] | null;
  /** Those that have succeeded. */
  refunds?:
    | {
        id: string;
        paymentId: string;
        kind: RefundKind;
        amount: string;
        byHand: boolean;
        isCredit?: boolean;
      }[]
    | null;
  /** The one that it buys, whose amount is zero until it is issued. */
  certificate?: { amount: string; spent: string } | null;
}

/** An entry without its order. One with a `day` is not to be posted before that. */
export type Posting = Pick<JournalEntry, 'kind' | 'debit' | 'credit' | 'amount'> &
  Partial<Pick<JournalEntry, 'taxRate' | 'paymentId' | 'refundId' | 'paidOn' | 'day'>>;

const ACCOUNT_OF: Record<Route, JournalAccount> = {
  HAND: 'MONEY_BY_HAND',
  PROVIDER: 'MONEY_AT_PROVIDERS',
  GIFT_CERTIFICATE: 'GIFT_CERTIFICATES',
  CREDIT: 'GIFT_CERTIFICATES',
};

const debtorOf = ({ isResold }: Books): JournalAccount => (isResold ? 'RESELLERS' : 'CUSTOMERS');

/** A trip is owed from its sale until the day on which it starts. Anything else is earned at once. */
function chargePostings(books: Books): Posting[] {
  const { status, startingOn: day } = books;
  const debit = debtorOf(books);
  return [...(books.shares ?? []), ...(books.adjustedShares ?? [])].flatMap((share): Posting[] => {
    const net = { taxRate: share.taxRate, amount: BigInt(share.total) - BigInt(share.tax) };
    const tax = { ...net, debit, credit: 'TAX', amount: BigInt(share.tax) } as const;
    if (share.isFee) {
      return [
        { ...net, kind: 'FEE', debit, credit: 'FEES' },
        { ...tax, kind: 'FEE_TAX' },
      ];
    }
    if (!TICKETED.includes(status)) return [];
    const sale: Posting[] = [
      { ...net, kind: 'SALE', debit, credit: day ? 'TRIPS_NOT_RUN' : 'SALES' },
      { ...tax, kind: 'SALE_TAX' },
    ];
    if (day) sale.push({ ...net, kind: 'TRIP_RUN', debit: 'TRIPS_NOT_RUN', credit: 'SALES', day });
    return sale;
  });
}

/** Its buyer is charged what stands paid for it, and never less than has been spent of it. */
function certificatePosting(books: Books, given: NonNullable<Books['certificate']>): Posting {
  const totalOf = (rows?: { amount: string }[] | null): bigint =>
    sum((rows ?? []).map(({ amount }) => BigInt(amount)));
  const paid = totalOf(books.payments) - totalOf(books.refunds);
  const worth = isVoid(books) ? 0n : least(paid, BigInt(given.amount));
  const amount = greatest(worth, BigInt(given.spent));
  return { kind: 'GIFT_CERTIFICATE', debit: debtorOf(books), credit: 'GIFT_CERTIFICATES', amount };
}

function moneyPostings(books: Books, timeZone: string): Posting[] {
  const debtor = debtorOf(books);
  return (books.payments ?? []).flatMap(({ id: paymentId, amount, paidAt, via }): Posting[] => [
    {
      kind: 'PAYMENT',
      debit: ACCOUNT_OF[via],
      credit: debtor,
      amount: BigInt(amount),
      paymentId,
      paidOn: dayIn(timeZone, new Date(paidAt)),
    },
    ...(books.refunds ?? [])
      .filter((refund) => refund.paymentId === paymentId)
      .map(
        (refund): Posting => ({
          kind: isChargeback(refund) ? 'CHARGEBACK' : 'REFUND',
          debit: debtor,
          credit: ACCOUNT_OF[(refund.isCredit && 'CREDIT') || (refund.byHand ? 'HAND' : via)],
          amount: BigInt(refund.amount),
          paymentId,
          refundId: refund.id,
        }),
      ),
  ]);
}

/** What all of an order's entries must add up to. */
export function postingsOf(books: Books, timeZone: string): Posting[] {
  const { certificate } = books;
  const charges = certificate ? [certificatePosting(books, certificate)] : chargePostings(books);
  return [...charges, ...moneyPostings(books, timeZone)];
}
