import {
  fiscalSequenceOf,
  type InvoiceLine,
  linesOf,
  numberOf,
  type Party,
} from '../../domain/invoices/invoice.ts';
import { facts } from '../../messaging/templates/order-facts.ts';
import type { Document } from '../../messaging/transport.ts';
import type { Invoice } from '../../platform/database/client.ts';
import { staffOf } from '../../platform/languages/reader.ts';
import type { Words } from '../../platform/languages/words.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import { writeDay, writeMoney } from '../../platform/languages/write.ts';
import { groupBy } from '../../platform/lists.ts';
import { sum, WHOLE } from '../../platform/money.ts';
import { amountRows, factRows, letterhead } from './sections.ts';
import { Sheet } from './sheet.ts';

function parties(sheet: Sheet, words: Words<'documents'>, both: Party[]): void {
  const details = ({ address, taxId, email }: Party): string =>
    [address, taxId && `${words.taxId} ${taxId}`, email].filter(Boolean).join('\n');
  sheet.row([words.seller, words.buyer].map((text) => ({ text, share: 0.5, style: 'small' })));
  sheet.row(both.map(({ name }) => ({ text: name, share: 0.5, style: 'strong' })));
  sheet.row(both.map((party) => ({ text: details(party), share: 0.5 })));
}

function amounts(sheet: Sheet, words: Words<'documents'>, invoice: Invoice): void {
  const money = (minor: bigint): string => writeMoney(words, minor, invoice.currency);
  const percent = new Intl.NumberFormat(words.locale, {
    style: 'percent',
    maximumFractionDigits: 4,
  });
  const rateOf = ({ taxRate }: InvoiceLine): string => percent.format(taxRate / WHOLE);
  const figures = (lines: InvoiceLine[]): string[] => {
    const [tax, total] = [sum(lines.map((it) => it.tax)), sum(lines.map((it) => it.total))];
    return [total - tax, tax, total].map(money);
  };
  const lines = linesOf(invoice);
  // An adjustment is stored by booking, and read as one for each rate.
  const shown = groupBy(lines, (it) => `${it.adjustmentId ?? it.bookingId} ${it.taxRate}`);
  sheet.table(
    [
      [words.description, 0.44],
      [words.taxRate, 0.14],
      [words.net, 0.21],
      [words.total, 0.21],
    ],
    [...shown.values()].map((alike) => {
      const line = alike[0] as InvoiceLine;
      const [net = '', , total = ''] = figures(alike);
      const items = (line.items ?? []).map(
        (it) => `${it.label}: ${it.quantity} × ${money(BigInt(it.unitPrice))}`,
      );
      return [[line.description, ...items].join('\n'), rateOf(line), net, total];
    }),
  );

  const totals = facts([
    [words.net, money(invoice.total - invoice.tax)],
    [words.tax, money(invoice.tax)],
  ]);
  totals.push({ label: words.total, value: money(invoice.total), isTotal: true });
  sheet.makeRoom(66);
  amountRows(sheet, totals, 0.5);

  const byRate = groupBy(lines, (it) => (it.taxName ? `${it.taxName} ${rateOf(it)}` : words.noTax));
  sheet.heading(words.taxByRate);
  sheet.table(
    [
      [words.taxRate, 0.37],
      [words.net, 0.21],
      [words.tax, 0.21],
      [words.total, 0.21],
    ],
    [...byRate].map(([rate, alike]) => [rate, ...figures(alike)]),
  );
}

/** An invoice or a credit note. It reads only what can never change, so neither does the file. */
export const invoicePdf: Document = async ({ invoice, invoices, order }) => {
  if (!invoice) return [];
  const { seller, buyer } = invoice as Invoice & Record<'seller' | 'buyer', Party>;
  const { language = 'en' } = seller;
  const words = wordsOf(staffOf({ language }), 'documents');
  const name = numberOf(invoice);
  const title = `${invoice.kind === 'INVOICE' ? words.invoice : words.creditNote} ${name}`;
  const credited = invoices.find(({ id }) => id === invoice.creditsId);
  const suppliedOn = linesOf(invoice)[0]?.suppliedOn;
  const sheet = new Sheet({ name, title, author: seller.name, language, date: invoice.createdAt });

  letterhead(sheet, seller.name, title, invoice.sandbox ? words.rehearsal : undefined);
  parties(sheet, words, [seller, buyer]);
  sheet.space(18);
  factRows(
    sheet,
    facts([
      [words.date, writeDay(words, invoice.issuedOn)],
      [words.suppliedOn, suppliedOn && writeDay(words, suppliedOn)],
      [words.dueOn, invoice.dueOn && writeDay(words, invoice.dueOn)],
      [words.fiscalSequence, fiscalSequenceOf(invoice)],
      [words.credits, credited && numberOf(credited)],
      [words.orderCode, order?.code],
      [words.customerReference, invoice.customerReference],
    ]),
  );
  sheet.space(18);
  amounts(sheet, words, invoice);
  if (linesOf(invoice).some(({ items }) => items)) {
    sheet.space(6);
    sheet.text(words.unitPricesAreNet, 'small');
  }
  if (invoice.note) {
    sheet.heading(words.note);
    sheet.text(invoice.note);
  }
  return [await sheet.finish()];
};
