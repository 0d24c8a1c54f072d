// Content blocks: ready-made parts of a message, each in HTML and as plain text. One that has
// nothing to tell is empty.

import { lacksPickup } from '../../domain/catalog/pickups/stops.ts';
import { mailboxOf } from '../../domain/clients/client-input.ts';
import { lacksAnswers } from '../../domain/orders/answers.ts';
import { balanceOf, isOnAccount } from '../../domain/orders/status.ts';
import { amountDue } from '../../domain/payments/find-payments.ts';
import { writeDay, writeDeparture, writeMoney } from '../../platform/languages/write.ts';
import type { Subject } from '../subject.ts';
import { buttonHtml, factsHtml, highlightHtml, paragraphsHtml } from './mail-layout.ts';
import { meetingRows } from './meeting-facts.ts';
import { type Fact, facts, priceFacts, tripFacts } from './order-facts.ts';
import {
  changeFacts,
  enrollmentFacts,
  invoiceFacts,
  paymentFacts,
  quotationFacts,
  supplierFacts,
} from './related-facts.ts';
import { scheduleFacts } from './schedule-facts.ts';
import { Block } from './values.ts';

function table(rows: readonly Fact[], align: 'left' | 'right' = 'left'): Block | undefined {
  const lines = rows.map(
    ({ label, note, value }) => `${label}${note ? ` (${note})` : ''}: ${value}`,
  );
  return rows.length > 0 ? new Block(factsHtml(rows, align), lines.join('\n')) : undefined;
}

function together(...blocks: (Block | undefined)[]): Block {
  const write = (form: 'html' | 'text'): string[] => blocks.flatMap((it) => it?.write(form) ?? []);
  return new Block(write('html').join('\n'), write('text').join('\n\n'));
}

function paragraphs(text: string): Block {
  return new Block(paragraphsHtml(text), text);
}

function highlight(label: string, value: string): Block {
  return new Block(highlightHtml(label, value), `${label}: ${value}`);
}

function link(
  label: string,
  { orderUrl }: Pick<Subject, 'orderUrl'>,
  page = '',
): Block | undefined {
  return orderUrl
    ? new Block(buttonHtml(label, orderUrl + page), `${label}: ${orderUrl}${page}`)
    : undefined;
}

/** A reseller gives these through its own system, and not on the order's page. */
function missingDetails(subject: Subject): Block | undefined {
  const { order, words } = subject;
  if (!order || isOnAccount(order)) return undefined;
  const asks = [
    ...(lacksPickup(order)
      ? [paragraphs(words.pickupMissing), link(words.viewPickup, subject, '/pickup')]
      : []),
    ...(lacksAnswers(order)
      ? [paragraphs(words.answersMissing), link(words.viewQuestions, subject, '/participants')]
      : []),
  ];
  return asks.length > 0 ? together(...asks) : undefined;
}

export const BLOCKS: Record<string, (subject: Subject) => Block | undefined> = {
  orderCodeBlock: ({ order, words }) => order && highlight(words.orderCode, order.code),
  clientInformation: ({ order, words }) =>
    order &&
    table(
      facts([
        [words.name, `${order.contact.firstName} ${order.contact.lastName}`],
        [words.email, mailboxOf(order.contact)],
        [words.phone, order.contact.phone],
        [words.address, order.contact.address],
      ]),
    ),
  orderInformation: ({ order, words }) =>
    order && together(table(tripFacts(words, order)), table(priceFacts(words, order), 'right')),
  tripInformation: ({ order, words }) =>
    order &&
    table(
      facts([
        [words.trip, order.tripName],
        [words.departure, order.startsAt && writeDeparture(words, order.startsAt, order.timeZone)],
        ...meetingRows(words, order),
      ]),
    ),
  missingDetails,
  changeSummary: (subject) => table(changeFacts(subject)),
  balanceDue({ order, words, today }) {
    if (!order) return undefined;
    const money = (minor: bigint): string => writeMoney(words, minor, order.currency);
    const schedule = table(scheduleFacts(words, order), 'right');
    if (!schedule) return highlight(words.balance, money(balanceOf(order)));
    return together(highlight(words.toPayNext, money(amountDue(order, today))), schedule);
  },
  paymentSchedule: ({ order, words }) => order && table(scheduleFacts(words, order), 'right'),
  secondTripInformation: ({ secondTrip: gift, words }) =>
    gift &&
    together(
      highlight(words.promoCode, gift.promo.code),
      table(
        facts([
          [words.freePlaces, String(gift.promo.freePlaces ?? '')],
          [words.trip, gift.tripNames.join(', ')],
          [words.travelBy, gift.promo.validTo && writeDay(words, gift.promo.validTo)],
        ]),
      ),
    ),
  invoiceSummary: ({ invoice, words }) => invoice && table(invoiceFacts(words, invoice)),
  paymentSummary: (subject) => table(paymentFacts(subject), 'right'),
  quotationInformation: (it) =>
    it.quotation && table(quotationFacts(it.words, it.quotation, it.workspace.timeZone)),
  enrollmentInformation: ({ enrollment, words }) =>
    enrollment && table(enrollmentFacts(words, enrollment)),
  supplierReport: ({ supplierReport, words }) =>
    supplierReport &&
    (table(supplierFacts(words, supplierReport), 'right') ?? paragraphs(words.nothingBooked)),
  groupMessage: ({ cause: { data }, group }) =>
    group && typeof data.body === 'string' ? paragraphs(data.body) : undefined,
  linkToQuotation: ({ quotation, words }) =>
    link(words.viewQuotation, { orderUrl: quotation?.url }),
  linkToWaitingList: ({ waitingEntry, words }) =>
    link(words.viewWaitingList, { orderUrl: waitingEntry?.url }),
  linkToAccountAction: ({ account, words }) =>
    link(account?.purpose === 'verify-email' ? words.confirmAddress : words.choosePassword, {
      orderUrl: account?.url,
    }),
  linkToVoucher: ({ words, voucherUrl }) => link(words.viewTickets, { orderUrl: voucherUrl }),
  linkToChanges: ({ words, order, changeUrl }) =>
    link(order?.chooseUntil ? words.viewChoice : words.viewChanges, { orderUrl: changeUrl }),
  linkToOverview: (subject) => link(subject.words.viewOrder, subject),
  linkToPayments: (subject) => link(subject.words.viewPayments, subject, '/payments'),
  linkToParticipants: (subject) => link(subject.words.viewParticipants, subject, '/participants'),
  customMessage: ({ cause: { customMessage = '' } }) => paragraphs(customMessage),
};
