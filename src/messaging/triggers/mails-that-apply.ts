// When each built-in mail would still be true, and what its cause would say if it happened now.

import { lacksPickup } from '../../domain/catalog/pickups/stops.ts';
import { lacksAnswers } from '../../domain/orders/answers.ts';
import type { OrderSnapshot } from '../../domain/orders/order-snapshot.ts';
import { hasExpired, isOnAccount, isVoid, OPEN } from '../../domain/orders/status.ts';
import type { Moment } from '../../domain/orders/timeline.ts';
import { amountOwed, refundDue } from '../../domain/payments/find-payments.ts';
import { hasTickets, TICKETED } from '../../domain/tickets/tickets.ts';
import type { Subject } from '../subject.ts';

/** A cause to send a mail under: its event, or MANUAL for a mail that is always sent by hand. */
export interface Occasion {
  name: string;
  data?: Record<string, unknown>;
  /** The payment, refund or invoice, where a mail is about one. */
  recordId?: string;
}

type OrderNow = Subject & { order: OrderSnapshot; timeline: Moment[] };

/** By the code of a managed action: its occasions, oldest first. */
type Table<S> = Record<string, (subject: S) => Occasion[]>;

const when = (isTrue: unknown, name: string, data?: Occasion['data']): Occasion[] =>
  isTrue ? [{ name, data }] : [];

function dataOfEach({ timeline }: OrderNow, name: string): Record<string, unknown>[] {
  return timeline.filter((it) => it.name === name).map((it) => it.data as Record<string, unknown>);
}

const stands = ({ order, now }: OrderNow): boolean =>
  OPEN.includes(order.status) && !hasExpired(order, now);
const isHeld = (it: OrderNow): boolean => it.order.status === 'PENDING' && stands(it);
const isToCome = ({ order, now }: OrderNow): boolean => (order.startsAt ?? now) > now;
const isOver = ({ order, now }: OrderNow): boolean => order.endsAt !== null && order.endsAt <= now;
const isConfirmed = (it: OrderNow): boolean => TICKETED.includes(it.order.status) && !isOver(it);

export const ABOUT_ORDERS: Table<OrderNow> = {
  ORDER_RECEIVED: (it) => when(isHeld(it) && amountOwed(it.order) > 0n, 'ORDER_PENDING'),
  WAITING_LIST_OFFER: (it) => when(isHeld(it) && it.isOffer, 'WAITING_LIST_OFFERED'),
  ORDER_CONFIRMATION: (it) => when(isConfirmed(it), 'ORDER_CONFIRMED'),
  DELIVERY: (it) => when(isConfirmed(it), 'ORDER_CONFIRMED'),
  TICKETS_READY: (it) =>
    when(isConfirmed(it) && it.order.tripId && hasTickets(it.order), 'TICKETS_ISSUED'),
  ORDER_OVERVIEW: ({ order }) => when(order.status !== 'DRAFT', 'MANUAL'),
  ORDER_RESCHEDULE(it) {
    const move = dataOfEach(it, 'ORDER_RESCHEDULED').at(-1);
    const data = { reason: move?.reason, mayDecline: it.order.mayDecline };
    return when(move && stands(it) && isToCome(it), 'ORDER_RESCHEDULED', data);
  },
  ORDER_CHANGE_NOTICE(it) {
    const hasChanged = dataOfEach(it, 'ORDER_UPDATED').some((data) => data.concernsGuest);
    return when(hasChanged && stands(it) && !isOver(it), 'ORDER_UPDATED', { concernsGuest: true });
  },
  DETAILS_REMINDER(it) {
    const isMissing = lacksAnswers(it.order) || lacksPickup(it.order);
    return when(isMissing && stands(it) && isToCome(it) && !isOnAccount(it.order), 'MANUAL');
  },
  CHANGE_LINK(it) {
    const wasAskedFor = dataOfEach(it, 'CHANGE_LINK_REQUESTED').length > 0;
    const isOpen = it.order.chooseUntil || (stands(it) && isToCome(it));
    return when(wasAskedFor && isOpen, 'CHANGE_LINK_REQUESTED');
  },
  SECOND_TRIP(it) {
    const [given] = dataOfEach(it, 'SECOND_TRIP_GIVEN');
    return when(given && !isVoid(it.order) && !it.order.partnerId, 'SECOND_TRIP_GIVEN', given);
  },
  ORDER_REJECTION(it) {
    const reason = dataOfEach(it, 'ORDER_REJECTED').at(-1)?.reason;
    return when(it.order.status === 'REJECTED', 'ORDER_REJECTED', { reason });
  },
  ORDER_CANCELLATION(it) {
    const { status, expired, refunded, chooseUntil } = it.order;
    const { from, reason, departureCancelled } = dataOfEach(it, 'ORDER_CANCELLED').at(-1) ?? {};
    // The words for a departure that was called off promise a refund that is still to come.
    const isUnsettled = departureCancelled && (chooseUntil !== null || !refunded);
    const data = { from, reason, expired, departureCancelled: isUnsettled };
    return when(status === 'CANCELLED', 'ORDER_CANCELLED', data);
  },
  PAYMENT_REMINDER: (it) => when(stands(it) && amountOwed(it.order) > 0n, 'MANUAL'),
  PAYMENT_UNDER_WAY_NOTICE: (it) =>
    when(stands(it) && it.order.underWay > 0n, 'PAYMENT_UNDER_WAY', { isAwaited: true }),
  PAYMENT_RECEIPT: ({ payments }) =>
    payments
      .filter(({ amount, refunded }) => refunded < amount)
      .map(({ id }) => ({
        name: 'PAYMENT_VALIDATED_FROM_EXTERNAL_SERVICE',
        data: { paymentId: id },
        recordId: id,
      })),
  REFUND_DUE: ({ order, refunds }) =>
    when(refundDue(order, refunds) > 0n && !order.chooseUntil, 'PAYMENT_REFUND_DUE', {
      cancelled: isVoid(order),
    }),
  REFUND_NOTICE: (it) =>
    dataOfEach(it, 'PAYMENT_REFUNDED').flatMap(({ refundId, paymentId, via }) =>
      it.refunds
        .filter(
          ({ id, status, isCredit }) => id === refundId && status === 'SUCCEEDED' && !isCredit,
        )
        .map(({ id }) => ({
          name: 'PAYMENT_REFUNDED',
          data: { refundId, paymentId, via },
          recordId: id,
        })),
    ),
  INVOICE: ({ invoices }) =>
    invoices.map(({ id }) => ({ name: 'MANUAL', data: { invoiceId: id }, recordId: id })),
  // It tells what the certificate was bought for as its worth.
  GIFT_CERTIFICATE_PURCHASE: ({ giftCertificate: gift }) =>
    when(gift?.issuedAt && gift.balance === gift.amount, 'MANUAL'),
};

const ENROLLMENT_EVENTS = {
  ACTIVE: 'ENROLLMENT_ACTIVATED',
  PAUSED: 'ENROLLMENT_PAUSED',
  TERMINATED: 'ENROLLMENT_TERMINATED',
};

/** The order of an enrollment's subject is the one that is overdue, if any is. */
export const ABOUT_OTHERS: Table<Subject> = {
  QUOTATION_STATUS({ quotation, now }) {
    if (!quotation) return [];
    const { status, expiresAt } = quotation;
    return when(!(status === 'PROPOSED' && expiresAt && expiresAt <= now), `QUOTATION_${status}`);
  },
  ENROLLMENT_STATUS({ enrollment, order }) {
    if (!enrollment || enrollment.status === 'INITIAL') return [];
    const { status, pauseReason } = enrollment;
    const data = { enrollmentStatus: status, pauseReason };
    return when(pauseReason !== 'OVERDUE' || order, ENROLLMENT_EVENTS[status], data);
  },
  WAITING_LIST_ENTRY: ({ waitingEntry: entry, now }) =>
    when(entry?.status === 'WAITING' && entry.departure.startsAt > now, 'WAITING_LIST_JOINED'),
  WAITING_LIST_NOTICE: ({ waitingEntry: entry }) =>
    when(entry?.status === 'CLOSED' && entry.departure.calledOff, 'WAITING_LIST_CLOSED', {
      calledOff: true,
    }),
};
