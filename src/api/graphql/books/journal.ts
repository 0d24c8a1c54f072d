import {
  ENTRY_SORTS,
  entryFilter,
  entryKind,
  findEntry,
  journalAccount,
  listEntries,
  type ShownEntry,
} from '../../../domain/journal/find-entries.ts';
import { journalRange } from '../../../domain/journal/open-journal.ts';
import {
  type AccountSums,
  type Summary,
  summarizeJournal,
  type TaxSums,
} from '../../../domain/journal/summarize.ts';
import { orderById } from '../../../domain/orders/find-orders.ts';
import { paymentById, refundById } from '../../../domain/payments/list-payments.ts';
import { convert } from '../../../platform/input.ts';
import { toPercent } from '../../../platform/money.ts';
import { filterArg, idArg, inputArg, pageArgs, sortArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { connectionOf } from '../core/connection.ts';
import { enumOf } from '../core/inputs.ts';
import { Order } from '../orders/order.ts';
import { Payment, Refund } from '../payments/payments.ts';

const Account = enumOf(journalAccount);
const Kind = enumOf(entryKind);

const JournalEntry = builder.objectRef<ShownEntry>('JournalEntry').implement({
  description: 'One amount, debited to one account and credited to another. It never changes.',
  fields: (t) => ({
    ...columns(t, {
      id: ['ID!', "The entry's id."],
      day: ['Date!', 'The day on which it happened, or was recorded.'],
      amount: ['Money!', 'How much. It is never negative.'],
      isOpening: ['Boolean!', 'Whether it came with an imported order, as an opening balance.'],
      isReversal: ['Boolean!', 'Whether it takes back some or all of an earlier entry.'],
      orderId: ['ID!', "Its order's id."],
      paymentId: ['ID', 'The payment, also of a refund.'],
      refundId: ['ID', 'The refund.'],
      paidOn: ['Date', 'The day on which a payment was made, which is earlier if staff dated it.'],
    }),
    kind: t.expose('kind', { type: Kind, description: 'What it is for.' }),
    debit: t.expose('debit', { type: Account, description: 'The account that is debited.' }),
    credit: t.expose('credit', { type: Account, description: 'The account that is credited.' }),
    taxPercent: t.field({
      type: 'Decimal',
      nullable: true,
      description: 'The rate of a sale, a fee, or the tax on one.',
      resolve: ({ taxRate }) => convert(taxRate, toPercent),
    }),
    order: t.field({
      type: Order,
      nullable: true,
      description: 'Its order, as it is now.',
      permission: 'viewOrders',
      resolve: ({ orderId }, _, ctx) => orderById(ctx, orderId),
    }),
    payment: t.field({
      type: Payment,
      nullable: true,
      description: 'Its payment, as it is now.',
      permission: 'viewOrders',
      resolve: ({ paymentId }, _, ctx) => (paymentId ? paymentById(ctx, paymentId) : null),
    }),
    refund: t.field({
      type: Refund,
      nullable: true,
      description: 'Its refund, as it is now.',
      permission: 'viewOrders',
      resolve: ({ refundId }, _, ctx) => (refundId ? refundById(ctx, refundId) : null),
    }),
  }),
});

const AccountSummary = builder.objectRef<AccountSums>('JournalAccountSummary').implement({
  description: 'One account. A balance is debits less credits, so that all add up to zero.',
  fields: (t) => ({
    account: t.expose('account', { type: Account, description: 'Which.' }),
    ...columns(t, {
      opening: ['Money!', 'Its balance before the first day.'],
      debit: ['Money!', 'What was debited on these days.'],
      credit: ['Money!', 'What was credited on these days.'],
      closing: ['Money!', 'Its balance at the end of the last day.'],
    }),
  }),
});

const TaxSummary = builder.objectRef<TaxSums>('JournalTaxSummary').implement({
  description: 'Sales and fees at one rate of tax.',
  fields: (t) => ({
    percent: t.field({
      type: 'Decimal',
      description: 'The rate.',
      resolve: ({ taxRate }) => toPercent(taxRate),
    }),
    ...columns(t, {
      beforeTax: ['Money!', 'What was charged, before tax.'],
      tax: ['Money!', 'The tax on that.'],
    }),
  }),
});

const JournalSummary = builder.objectRef<Summary>('JournalSummary').implement({
  description:
    "Some days of the journal, in one currency. Each sum is net of those days' reversals.",
  fields: (t) => ({
    ...columns(t, {
      currency: ['String!', 'The ISO 4217 code.'],
      sold: ['Money!', 'Orders confirmed, changed and cancelled on these days, before tax.'],
      earned: ['Money!', 'Trips that started on these days, and sales with no trip, before tax.'],
      fees: ['Money!', 'Cancellation fees, before tax.'],
      tax: ['Money!', 'The tax on `sold` and `fees`.'],
      payments: ['Money!', 'Money received. What gift certificates paid is none.'],
      refunds: ['Money!', 'Money given back.'],
      chargebacks: ['Money!', 'Lost disputes, and payments that a provider reversed.'],
      owedForTrips: ['Money!', 'Sold and not yet run at the end of the last day, before tax.'],
      owedForGiftCertificates: ['Money!', 'Left on certificates at the end of the last day.'],
    }),
    taxes: t.expose('taxes', { type: [TaxSummary], description: 'By rate, lowest first.' }),
    accounts: t.expose('accounts', { type: [AccountSummary], description: 'The trial balance.' }),
  }),
});

const JournalEntryConnection = connectionOf(JournalEntry);

builder.queryFields((t) => ({
  journalSummary: t.field({
    type: [JournalSummary],
    description: 'Sums for some days, and the balances as at the last. One for each currency.',
    permission: 'viewReports',
    args: { input: inputArg(t, journalRange) },
    resolve: (_, { input }, ctx) => summarizeJournal(ctx, input),
  }),
  journalEntries: t.field({
    type: JournalEntryConnection,
    description: 'By day, earliest first, up to today.',
    permission: 'viewReports',
    args: {
      filter: filterArg(t, entryFilter),
      sort: sortArg(t, ENTRY_SORTS),
      ...pageArgs(t, 1000),
    },
    resolve: (_, { filter, ...page }, ctx) => listEntries(ctx, filter, page),
  }),
  journalEntry: t.field({
    type: JournalEntry,
    nullable: true,
    description: 'One entry.',
    permission: 'viewReports',
    args: { id: idArg(t, 'The entry.') },
    resolve: (_, { id }, ctx) => findEntry(ctx, id),
  }),
}));
