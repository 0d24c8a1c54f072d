import { mailboxOf } from '../../domain/clients/client-input.ts';
import { facts, priceFacts, tripFacts } from '../../messaging/templates/order-facts.ts';
import { paymentFacts } from '../../messaging/templates/related-facts.ts';
import type { Document } from '../../messaging/transport.ts';
import { wordsOf } from '../../platform/languages/words.ts';
import { amountRows, factRows, letterhead } from './sections.ts';
import { Sheet } from './sheet.ts';

/** The order as it stands. It is made to be handed on, so it leaves out the order's address. */
export const overviewPdf: Document = async (subject) => {
  const { order, workspace, payments, now: date } = subject;
  if (!order) return [];
  const words = wordsOf(subject, 'documents');
  const { name: author } = workspace;
  const { language } = words;
  const title = `${words.overview} ${order.code}`;
  const sheet = new Sheet({ name: order.code, title, author, language, date });
  const { firstName, lastName, phone } = order.contact;

  letterhead(sheet, author, title, order.sandbox ? words.rehearsal : undefined);
  factRows(sheet, [
    { label: words.status, value: words[order.status] },
    ...tripFacts(words, order).filter(({ label }) => label !== words.participants),
    ...facts([
      [words.bookedBy, `${firstName} ${lastName}`],
      [words.email, mailboxOf(order.contact)],
      [words.phone, phone],
      [words.customerReference, order.customerReference],
    ]),
  ]);
  if (order.participants.length > 0) sheet.heading(words.participants);
  for (const [index, { name }] of order.participants.entries()) {
    sheet.text(`${index + 1}. ${name ?? words.unnamed}`, name ? 'plain' : 'quiet');
    sheet.space(2);
  }
  sheet.heading(words.price);
  amountRows(sheet, priceFacts(words, order));
  if (payments.length > 0) {
    sheet.heading(words.payments);
    amountRows(sheet, paymentFacts(subject));
  }
  sheet.space(16);
  sheet.text(`${words.questions} ${workspace.email}`, 'quiet');
  return [await sheet.finish()];
};
