// An order as rows of label and value, from which mails and pages are laid out.

import { fullNameOf } from '../../domain/catalog/products.ts';
import { adjustmentName } from '../../domain/invoices/charged-lines.ts';
import { priceAdjustmentsOf } from '../../domain/orders/adjustments.ts';
import { chargesOf, type OrderSnapshot } from '../../domain/orders/order-snapshot.ts';
import { balanceOf } from '../../domain/orders/status.ts';
import { hasInstalments } from '../../domain/pricing/payment-schedule.ts';
import { dayIn } from '../../platform/calendar.ts';
import type { Booking } from '../../platform/database/client.ts';
import { staffOf } from '../../platform/languages/reader.ts';
import type { Words } from '../../platform/languages/words.ts';
import { writeDay, writeDeparture, writeList, writeMoney } from '../../platform/languages/write.ts';
import { magnitude, sum } from '../../platform/money.ts';
import { meetingRows } from './meeting-facts.ts';
import { scheduleFacts } from './schedule-facts.ts';

export interface Fact {
  label: string;
  value: string;
  note?: string;
  isTotal?: boolean;
}

/** Leaves out the rows that have no value. */
export function facts(rows: [label: string, value: string | null | undefined | false][]): Fact[] {
  return rows.flatMap(([label, value]) => (value ? [{ label, value }] : []));
}

export function tripFacts(words: Words, order: OrderSnapshot): Fact[] {
  const { startsAt, startingOn, endingOn, participants } = order;
  const names = participants.flatMap(({ name }) => name ?? []);
  return facts([
    [words.trip, order.tripName],
    [words.departure, startsAt && writeDeparture(words, startsAt, order.timeZone)],
    [words.ends, endingOn && endingOn !== startingOn && writeDay(words, endingOn)],
    ...meetingRows(words, order),
    [
      words.participants,
      names.length === participants.length ? writeList(words, names) : `${participants.length}`,
    ],
    [words.bookedOn, writeDay(words, dayIn(order.timeZone, order.createdAt))],
    [words.seats, order.bookings.flatMap(({ seats }) => seats).join(', ')],
  ]);
}

function bookingFact(words: Words, booking: Booking, currency: string): Fact {
  const { productName, variantName } = booking;
  const charges = chargesOf(booking).map(({ kind, label, quantity }) =>
    kind === 'PERSON' || kind === 'UNIT'
      ? `${quantity} × ${label}`
      : `${words[kind]} ${label ?? ''}`.trim(),
  );
  // An agreed price does not tell how many pieces it is for.
  const isUncounted = booking.quantity && !chargesOf(booking).some(({ kind }) => kind === 'UNIT');
  if (isUncounted) charges.unshift(`${booking.quantity} × ${productName}`);
  return {
    label: fullNameOf(productName, variantName),
    note: charges.join(', '),
    value: writeMoney(words, booking.subtotal, currency),
  };
}

export function priceFacts(words: Words, order: OrderSnapshot): Fact[] {
  const money = (minor: bigint | null): string | null =>
    minor ? writeMoney(words, minor, order.currency) : null;
  const addedTax = sum(order.bookings.filter((it) => !it.taxIncluded).map(({ tax }) => tax));
  const adjustments = priceAdjustmentsOf(order);
  // An adjustment holds its tax, so beside one only the sum of all tax tells anything.
  const includedTax = adjustments.length > 0 ? order.tax : order.tax - addedTax;
  return [
    ...order.bookings.map((booking) => bookingFact(words, booking, order.currency)),
    ...facts([
      [`${words.discount} (${order.promoCode ?? words.pass})`, money(-order.discount)],
      [words.tax, money(addedTax)],
      ...adjustments.map((it): [string, string | null] => [
        adjustmentName(staffOf(words), it),
        money(it.amount),
      ]),
    ]),
    { label: words.total, value: writeMoney(words, order.total, order.currency), isTotal: true },
    ...facts([
      [words.taxIncluded, money(includedTax)],
      [words.deposit, !hasInstalments(order) && money(order.depositAmount)],
      [words.cancellationFee, money(order.cancellationFee)],
      [words.paid, money(order.paid)],
      [balanceOf(order) < 0n ? words.refundDue : words.balance, money(magnitude(balanceOf(order)))],
      [
        words.balanceDueOn,
        !hasInstalments(order) &&
          order.balanceDueOn &&
          balanceOf(order) > 0n &&
          writeDay(words, order.balanceDueOn),
      ],
    ]),
    ...(balanceOf(order) > 0n ? scheduleFacts(words, order) : []),
  ];
}
