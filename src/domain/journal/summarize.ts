// The journal's sums for some days, and its balances before and after them.

import {
  JournalAccount,
  type JournalEntry,
  type JournalEntryKind,
} from '../../platform/database/client.ts';
import { parse } from '../../platform/input.ts';
import { groupBy, unique } from '../../platform/lists.ts';
import { sum } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { type JournalRange, journalRange, openJournal } from './open-journal.ts';

type Amounts<Name extends string> = { currency: string } & Record<Name, bigint>;

export type AccountSums = Amounts<'opening' | 'debit' | 'credit' | 'closing'> & {
  account: JournalAccount;
};

export type TaxSums = Amounts<'beforeTax' | 'tax'> & { taxRate: number };

export type Summary = Amounts<
  | 'sold'
  | 'earned'
  | 'fees'
  | 'tax'
  | 'payments'
  | 'refunds'
  | 'chargebacks'
  | 'owedForTrips'
  | 'owedForGiftCertificates'
> & { accounts: AccountSums[]; taxes: TaxSums[] };

/** Entries that are alike, added up. Reversals are apart from the rest. */
type Sum = Pick<JournalEntry, 'kind' | 'debit' | 'credit' | 'amount' | 'currency' | 'taxRate'> & {
  isEarlier: boolean;
  isOpening: boolean;
};

const totalOf = (sums: Sum[]): bigint => sum(sums.map(({ amount }) => amount));

const totalOfKinds = (sums: Sum[], ...kinds: JournalEntryKind[]): bigint =>
  totalOf(sums.filter(({ kind }) => kinds.includes(kind)));

/** Debits less credits. */
const balanceOf = (sums: Sum[], account: JournalAccount): bigint =>
  totalOf(sums.filter(({ debit }) => debit === account)) -
  totalOf(sums.filter(({ credit }) => credit === account));

function accountSums(currency: string, all: Sum[], account: JournalAccount): AccountSums {
  const moves = all.filter((it) => !it.isEarlier).map((it) => balanceOf([it], account));
  const debit = sum(moves.filter((it) => it > 0n));
  const credit = -sum(moves.filter((it) => it < 0n));
  const closing = balanceOf(all, account);
  return { currency, account, opening: closing - debit + credit, debit, credit, closing };
}

function taxSums(currency: string, sums: Sum[]): TaxSums[] {
  const rates = unique(
    sums.flatMap(({ kind, taxRate }) => (kind === 'TRIP_RUN' ? [] : (taxRate ?? []))),
  );
  return rates
    .sort((a, b) => a - b)
    .map((taxRate) => {
      const own = sums.filter((it) => it.taxRate === taxRate);
      const beforeTax = totalOfKinds(own, 'SALE', 'FEE');
      return { currency, taxRate, beforeTax, tax: totalOfKinds(own, 'SALE_TAX', 'FEE_TAX') };
    });
}

function summaryOf(currency: string, all: Sum[]): Summary {
  const within = all.filter(({ isEarlier, isOpening }) => !isEarlier && !isOpening);
  const accounts = Object.values(JournalAccount).filter(
    (it) => it !== 'OPENING_BALANCES' || all.some(({ isOpening }) => isOpening),
  );
  const money = within.filter((it) => ![it.debit, it.credit].includes('GIFT_CERTIFICATES'));
  return {
    currency,
    sold: totalOfKinds(within, 'SALE'),
    earned: -balanceOf(within, 'SALES'),
    fees: totalOfKinds(within, 'FEE'),
    tax: -balanceOf(within, 'TAX'),
    payments: totalOfKinds(money, 'PAYMENT'),
    refunds: totalOfKinds(money, 'REFUND'),
    chargebacks: totalOfKinds(money, 'CHARGEBACK'),
    owedForTrips: -balanceOf(all, 'TRIPS_NOT_RUN'),
    owedForGiftCertificates: -balanceOf(all, 'GIFT_CERTIFICATES'),
    accounts: accounts.map((it) => accountSums(currency, all, it)),
    taxes: taxSums(currency, within),
  };
}

/** One for each currency that has an entry by the last day. */
export async function summarizeJournal(ctx: Context, input: JournalRange): Promise<Summary[]> {
  const { from, to } = await openJournal(ctx, parse(journalRange, input));
  const sums = await ctx.db.$queryRaw<Sum[]>`
    SELECT currency, kind, debit, credit, "taxRate", day < ${from} AS "isEarlier", "isOpening",
      sum(amount)::bigint AS amount
    FROM "JournalEntry" WHERE "workspaceId" = ${ctx.workspace.id}::uuid AND day <= ${to}
    GROUP BY 1, 2, 3, 4, 5, 6, 7, sign(amount) ORDER BY 1`;
  return [...groupBy(sums, (it) => it.currency)].map(([currency, all]) => summaryOf(currency, all));
}
