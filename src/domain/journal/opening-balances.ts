// An imported order's sale, tax and money are in another system's books. So its first entries open
// only what is still owed, and OPENING_BALANCES stands in for the other accounts.

import type {
  JournalAccount,
  JournalEntry,
  JournalEntryKind,
} from '../../platform/database/client.ts';

/** The account that it stands in for. Imported money always counts as paid by hand. */
const REPLACED: Partial<Record<JournalEntryKind, JournalAccount>> = {
  SALE: 'SALES',
  TRIP_RUN: 'SALES',
  SALE_TAX: 'TAX',
  FEE: 'FEES',
  FEE_TAX: 'TAX',
  PAYMENT: 'MONEY_BY_HAND',
  REFUND: 'MONEY_BY_HAND',
};

function swapped(entry: JournalEntry, from?: JournalAccount, to?: JournalAccount): JournalEntry {
  const swap = (account: JournalAccount): JournalAccount => (account === from && to) || account;
  return { ...entry, debit: swap(entry.debit), credit: swap(entry.credit) };
}

export function asOpening(entry: JournalEntry): JournalEntry {
  return { ...swapped(entry, REPLACED[entry.kind], 'OPENING_BALANCES'), isOpening: true };
}

/** What an opening entry stands for, so that a later refund or cancellation is posted as any other. */
export function asOrdinary(entry: JournalEntry): JournalEntry {
  if (!entry.isOpening) return entry;
  return { ...swapped(entry, 'OPENING_BALANCES', REPLACED[entry.kind]), isOpening: false };
}
