// Payments, invoices, quotations, enrollments and reports as rows of label and value.

import { isFetched } from '../../domain/catalog/pickups/stops.ts';
import { fullNameOf } from '../../domain/catalog/products.ts';
import { nextStartOf } from '../../domain/enrollments/periods.ts';
import { isBuiltIn } from '../../domain/events/names.ts';
import { numberOf } from '../../domain/invoices/invoice.ts';
import { balanceOf } from '../../domain/orders/status.ts';
import { isChargeback } from '../../domain/payments/refund-events.ts';
import type { SupplierReport } from '../../domain/reports/supplier-report.ts';
import { dayIn, dayOf, timeOf } from '../../platform/calendar.ts';
import type { Invoice, Quotation, Refund } from '../../platform/database/client.ts';
import type { Words } from '../../platform/languages/words.ts';
import {
  writeDay,
  writeDeparture,
  writeMoment,
  writeMoney,
} from '../../platform/languages/write.ts';
import { magnitude, toMinor } from '../../platform/money.ts';
import type { Subject } from '../subject.ts';
import { meetingRows } from './meeting-facts.ts';
import { type Fact, facts } from './order-facts.ts';

export function paymentFacts({ words, workspace, order, payments, refunds }: Subject): Fact[] {
  if (!order) return [];
  const money = (minor: bigint): string => writeMoney(words, minor, order.currency);
  const row = (label: string, at: Date, minor: bigint): Fact & { at: Date } => ({
    label,
    at,
    note: writeDay(words, dayIn(workspace.timeZone, at)),
    value: money(minor),
  });
  const nameOf = (refund: Refund): string => {
    if (refund.isCredit) return words.credit;
    return isChargeback(refund) ? words.chargeback : words.refund;
  };
  const moves = [
    ...payments.map((it) =>
      row([it.method, it.maskedCard ?? []].flat().join(' '), it.paidAt, it.amount),
    ),
    ...refunds
      .filter(({ status, amount }) => status === 'SUCCEEDED' && amount > 0n)
      .map((it) => row(nameOf(it), it.createdAt, -it.amount)),
  ];
  const balance = balanceOf(order);
  return [
    ...moves.sort((a, b) => a.at.getTime() - b.at.getTime()),
    { label: words.paid, value: money(order.paid), isTotal: true },
    ...facts([[words.cancellationFee, order.cancellationFee > 0n && money(order.cancellationFee)]]),
    { label: balance < 0n ? words.refundDue : words.balance, value: money(magnitude(balance)) },
    ...facts([
      [words.ofWhichUnderWay, balance > 0n && order.underWay > 0n && money(order.underWay)],
    ]),
  ];
}

export function invoiceFacts(words: Words, invoice: Invoice): Fact[] {
  return facts([
    [invoice.kind === 'INVOICE' ? words.invoice : words.creditNote, numberOf(invoice)],
    [words.date, writeDay(words, invoice.issuedOn)],
    [words.dueOn, invoice.dueOn && writeDay(words, invoice.dueOn)],
    [words.customerReference, invoice.customerReference],
    [words.amount, writeMoney(words, invoice.total, invoice.currency)],
  ]);
}

export function quotationFacts(words: Words, quotation: Quotation, timeZone: string): Fact[] {
  const { status, price, currency, expiresAt } = quotation;
  const isPriced = price !== null && (status === 'PROPOSED' || status === 'FULFILLED');
  return facts([
    [words.quotation, quotation.code],
    [words.status, words[`QUOTATION_${status}`]],
    [words.trip, quotation.title],
    [words.price, isPriced && writeMoney(words, price, currency)],
    [
      words.validUntil,
      status === 'PROPOSED' && expiresAt && writeMoment(words, expiresAt, timeZone),
    ],
    [words.note, (isPriced || status === 'REJECTED') && quotation.note],
  ]);
}

export function supplierFacts(words: Words, { rows }: SupplierReport): Fact[] {
  return rows.map(
    ({ localStartsAt, tripName, productName, variantName, participants, quantity }) => ({
      label: fullNameOf(productName, variantName),
      note: `${tripName}, ${writeDay(words, dayOf(localStartsAt))} ${timeOf(localStartsAt)}`,
      value: quantity ? `${words.quantity}: ${quantity}` : `${words.participants}: ${participants}`,
    }),
  );
}

export function enrollmentFacts(
  words: Words,
  enrollment: NonNullable<Subject['enrollment']>,
): Fact[] {
  const { planName, status, quantity, endsAt, timeZone } = enrollment;
  return facts([
    [words.plan, quantity > 1 ? `${quantity} × ${planName}` : planName],
    [words.status, words[`ENROLLMENT_${status}`]],
    [
      words.renews,
      status === 'ACTIVE' && !endsAt && writeMoment(words, nextStartOf(enrollment), timeZone),
    ],
    [words.ends, endsAt && writeMoment(words, endsAt, timeZone)],
  ]);
}

/** What an event says is new about its order. A move's own mail names its reason and its time. */
export function changeFacts({ words, order, cause: { name, data } }: Subject): Fact[] {
  if (!order || !isBuiltIn(name)) return [];
  const fields = data.change === 'trip.updated' && Array.isArray(data.fields) ? data.fields : [];
  const money = (major: unknown): string | false =>
    typeof major === 'string' &&
    writeMoney(words, toMinor(major, order.currency, 'total'), order.currency);
  return facts([
    ...(fields.includes('pickup') || data.change === 'pickup.changed'
      ? meetingRows(words, order)
      : []),
    [
      words.newMeetingPoint,
      fields.includes('meetingPoint') && !isFetched(order) && order.meetingPoint,
    ],
    [
      words.newEnd,
      fields.includes('endsAt') &&
        order.endsAt &&
        writeDeparture(words, order.endsAt, order.timeZone),
    ],
    [words.previousTotal, money(data.previousTotal)],
    [words.newTotal, money(data.total)],
    [words.reason, name === 'ORDER_UPDATED' && typeof data.reason === 'string' && data.reason],
  ]);
}
