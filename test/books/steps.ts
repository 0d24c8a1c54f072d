import { plain } from '../orders/model/agreement.ts';

export const amounts = (names: string) => names.replace(/\w+/g, '$& { amount }');

const SUMMARY = `currency taxes { percent ${amounts('beforeTax tax')} }
  ${amounts('sold earned fees tax payments refunds chargebacks owedForTrips owedForGiftCertificates')}
  accounts { account ${amounts('opening debit credit closing')} }`;

/** The summary of the first currency, in plain numbers. */
export const summaryOf = async ({ admin }, input = {}) =>
  plain(await admin.call('journalSummary', { input }, SUMMARY))[0];

/** Each as "2027-01-15 PAYMENT MONEY_BY_HAND CUSTOMERS 50.00". */
export async function entriesOf({ admin }, filter = {}) {
  const fields = 'nodes { day kind debit credit amount { amount } }';
  const { nodes } = await admin.call('journalEntries', { filter, first: 1000 }, fields);
  return nodes.map((it) => [it.day, it.kind, it.debit, it.credit, it.amount.amount].join(' '));
}
