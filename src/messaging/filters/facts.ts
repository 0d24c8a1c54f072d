// What a trigger's filter can read.

import { lacksPickup, pickupOf } from '../../domain/catalog/pickups/stops.ts';
import { mailboxOf } from '../../domain/clients/client-input.ts';
import { pascalCaseOf } from '../../domain/events/names.ts';
import { lacksAnswers } from '../../domain/orders/answers.ts';
import type { OrderSnapshot } from '../../domain/orders/order-snapshot.ts';
import { balanceOf, isOnAccount, paymentStatusOf } from '../../domain/orders/status.ts';
import { amountDue } from '../../domain/payments/find-payments.ts';
import { openSharesOf } from '../../domain/pricing/payment-schedule.ts';
import { dayIn, daysBetween } from '../../platform/calendar.ts';
import { baseOf } from '../../platform/languages/reader.ts';
import { toMajor } from '../../platform/money.ts';
import type { Cause, Subject } from '../subject.ts';

type OrderFact = (order: OrderSnapshot, subject: Subject) => unknown;

/** Exact, as amounts have at most 15 digits. As a number it equals both "100" and "100.00". */
const amount = (minor: bigint, { currency }: OrderSnapshot): number =>
  Number(toMajor(minor, currency));

/** Days since: negative while the day is still ahead. */
function daysSince(when: Date | string | null, { today, workspace }: Subject): number | null {
  if (!when) return null;
  return daysBetween(when instanceof Date ? dayIn(workspace.timeZone, when) : when, today);
}

/** Of the unpaid instalment whose day is nearest, so that a missed one hides no later one. */
function daysSinceInstalment(order: OrderSnapshot, subject: Subject): number | null {
  const days = openSharesOf(order).flatMap(({ kind, dueOn }) =>
    kind === 'INSTALMENT' ? (daysSince(dueOn, subject) ?? []) : [],
  );
  return days.sort((a, b) => Math.abs(a) - Math.abs(b))[0] ?? null;
}

const ORDER_FACTS = {
  status: (order) => order.status,
  totalPrice: (order) => amount(order.total, order),
  totalPaid: (order) => amount(order.paid, order),
  balance: (order) => amount(balanceOf(order), order),
  amountDue: (order, { today }) => amount(amountDue(order, today), order),
  orderCreated: (order, subject) => daysSince(order.createdAt, subject),
  startDate: (order, subject) => daysSince(order.startingOn, subject),
  endDate: (order, subject) => daysSince(order.endingOn, subject),
  fullyPaidDate: (order, subject) => daysSince(order.fullyPaidAt, subject),
  balanceDueDate: (order, subject) => daysSince(order.balanceDueOn, subject),
  instalmentDueDate: daysSinceInstalment,
  paymentStatus: paymentStatusOf,
  hasGiftCertificate: (_, { giftCertificate }) => giftCertificate !== undefined,
  isResold: (order) => order.partnerId !== null,
  isOnAccount,
  lacksAnswers,
  lacksPickup,
  pickupPlaceId: (order) => pickupOf(order)?.id ?? null,
  partnerId: (order) => order.partnerId,
  groupId: (order) => order.groupId,
  language: (order, { workspace }) => baseOf(order.language ?? workspace.language),
  currency: (order) => order.currency,
  origin: (order) => order.origin,
  brand: (order) => order.brand,
  tripId: (order) => order.tripId,
  tripName: (order) => order.tripName,
  promoCode: (order) => order.promoCode,
  participants: (order) => order.participants.length,
  checkedIn: (order) => order.participants.filter((it) => it.admittedAt).length,
  noShows: (order) => order.participants.filter((it) => it.noShowAt).length,
  isNoShow: ({ participants: all }) => all.length > 0 && all.every((it) => it.noShowAt),
  productIds: (order) => order.bookings.map(({ productId }) => productId),
} satisfies Record<string, OrderFact>;

const CLIENT_FIELDS = ['firstName', 'lastName', 'email', 'phone', 'country'];

export const TRIGGER_KEYS = [
  'data.',
  ...Object.keys(ORDER_FACTS).map((key) => `order.${key}`),
  ...CLIENT_FIELDS.map((key) => `client.${key}`),
];

/** A payload can also be reached below its event's name: `data.WinEvent.amount`. */
export function dataOf({ name, data }: Cause): object {
  const alias = pascalCaseOf(name);
  return alias in data ? data : Object.defineProperty({ ...data }, alias, { value: data });
}

export function factsOf(subject: Subject): object {
  const { order, cause } = subject;
  const facts: [string, OrderFact][] = Object.entries(ORDER_FACTS);
  return {
    data: dataOf(cause),
    order: order && Object.fromEntries(facts.map(([key, read]) => [key, read(order, subject)])),
    client: order && { ...order.contact, email: mailboxOf(order.contact) },
  };
}
