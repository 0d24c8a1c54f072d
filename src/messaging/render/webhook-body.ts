// A webhook's JSON. Receivers rely on these fields: add to them, and never take away.

import { pickupOf } from '../../domain/catalog/pickups/stops.ts';
import { mailboxOf } from '../../domain/clients/client-input.ts';
import { pascalCaseOf } from '../../domain/events/names.ts';
import { fiscalSequenceOf, linesOf, numberOf } from '../../domain/invoices/invoice.ts';
import { adjustmentsOf, taxIn } from '../../domain/orders/adjustments.ts';
import { answersAndDetailsOf } from '../../domain/orders/answers.ts';
import { chargesOf, type OrderSnapshot } from '../../domain/orders/order-snapshot.ts';
import { balanceOf, isVoid, paymentStatusOf } from '../../domain/orders/status.ts';
import { signaturesOf } from '../../domain/orders/waivers.ts';
import { scheduleOf } from '../../domain/pricing/payment-schedule.ts';
import { OPTIONAL_FIELDS } from '../../domain/workspaces/required-fields.ts';
import type {
  Action,
  Group,
  Invoice,
  Participant,
  Payment,
  Quotation,
} from '../../platform/database/client.ts';
import { toMajor, toPercent } from '../../platform/money.ts';
import type { Subject } from '../subject.ts';

/** Named one by one, so that no column, such as a ticket's secret, leaves by accident. */
function participantJson(participant: Participant): object {
  const { id, type, admittedAt, noShowAt } = participant;
  const inputFields = answersAndDetailsOf(participant);
  const details = OPTIONAL_FIELDS.participant.map((field) => [field, participant[field]]);
  const waiverSignatures = signaturesOf(participant);
  return {
    id,
    type,
    ...Object.fromEntries(details),
    waiverSignatures,
    inputFields,
    admittedAt,
    noShowAt,
  };
}

function groupJson({ id, name, contactName, contactEmail, contactPhone }: Group): object {
  return { id, name, contactName, contactEmail, contactPhone };
}

/** Amounts are exact text in major units, as everywhere in the API. */
export function orderJson(order: OrderSnapshot, publicUrl?: string): object {
  const money = (minor: bigint | null): string | null =>
    minor === null ? null : toMajor(minor, order.currency);
  return {
    id: order.id,
    code: order.code,
    status: order.status,
    paymentStatus: paymentStatusOf(order),
    origin: order.origin,
    brand: order.brand,
    publicUrl,
    currency: order.currency,
    total: money(order.total),
    discount: money(order.discount),
    tax: money(order.tax),
    paid: money(order.paid),
    balance: money(balanceOf(order)),
    depositAmount: money(order.depositAmount),
    balanceDueOn: order.balanceDueOn,
    paymentSchedule: (isVoid(order) ? [] : scheduleOf(order)).map((it) => ({
      ...it,
      amount: money(it.amount),
      unpaid: money(it.unpaid),
    })),
    chooseUntil: order.chooseUntil,
    promoCode: order.promoCode,
    acceptedTerms: order.termsVersion && {
      version: order.termsVersion,
      acceptedBy: order.termsAcceptedBy,
      acceptedAt: order.termsAcceptedAt,
    },
    createdAt: order.createdAt,
    fullyPaidAt: order.fullyPaidAt,
    trip: order.tripId && {
      id: order.tripId,
      name: order.tripName,
      meetingPoint: order.meetingPoint,
    },
    pickup: pickupOf(order) ?? null,
    departureId: order.departureId,
    startsAt: order.startsAt,
    timeZone: order.timeZone,
    startingOn: order.startingOn,
    endingOn: order.endingOn,
    client: { id: order.clientId, ...order.contact, hasEmail: Boolean(mailboxOf(order.contact)) },
    participants: order.participants.map(participantJson),
    bookings: order.bookings.map((booking) => ({
      id: booking.id,
      productId: booking.productId,
      productName: booking.productName,
      variantId: booking.variantId,
      variantName: booking.variantName,
      participantIds: booking.participantIds,
      quantity: booking.quantity,
      seats: booking.seats,
      charges: chargesOf(booking).map((it) => ({ ...it, unitPrice: money(it.unitPrice) })),
      subtotal: money(booking.subtotal),
      discount: money(booking.discount),
      taxPercent: toPercent(booking.taxRate),
      tax: money(booking.tax),
      total: money(booking.total),
    })),
    adjustments: adjustmentsOf(order).map((it) => ({
      id: it.id,
      kind: it.kind,
      amount: money(it.amount),
      tax: money(taxIn(it)),
      reason: it.reason,
      createdAt: it.createdAt,
      reversedAt: it.reversedAt ?? null,
    })),
    cancellationFee: money(order.cancellationFee),
    language: order.language,
    groupId: order.groupId,
    customerReference: order.customerReference,
    externalReferences: order.externalReferences,
  };
}

function paymentJson(payment: Payment): object {
  const { id, method, provider, reference, maskedCard, paidAt, currency } = payment;
  const [amount, refunded] = [payment.amount, payment.refunded].map((it) => toMajor(it, currency));
  return { id, amount, refunded, currency, method, provider, reference, maskedCard, paidAt };
}

function invoiceJson(invoice: Invoice): object {
  const { id, kind, currency, customerReference, issuedOn, dueOn, seller, buyer } = invoice;
  const sums = (it: { tax: bigint; total: bigint }): object => ({
    tax: toMajor(it.tax, currency),
    total: toMajor(it.total, currency),
  });
  const lines = linesOf(invoice).map((it) => ({
    bookingId: it.bookingId,
    adjustmentId: it.adjustmentId,
    description: it.description,
    taxPercent: toPercent(it.taxRate),
    ...sums(it),
  }));
  const numbers = { number: numberOf(invoice), fiscalSequence: fiscalSequenceOf(invoice) };
  return {
    id,
    kind,
    ...numbers,
    currency,
    ...sums(invoice),
    customerReference,
    issuedOn,
    dueOn,
    seller,
    buyer,
    lines,
  };
}

function quotationJson({
  id,
  code,
  status,
  title,
  request,
  contact,
  price,
  currency,
  expiresAt,
  orderId,
}: Quotation): object {
  const written = price === null ? null : toMajor(price, currency);
  return {
    id,
    code,
    status,
    title,
    request,
    client: contact,
    price: written,
    currency,
    expiresAt,
    orderId,
  };
}

export function webhookBody(subject: Subject, action: Action, deliveryId: string): string {
  const { cause, order, orderUrl, payments, invoices, payment, invoice, quotation, group } =
    subject;
  return JSON.stringify({
    version: 'v1',
    event: pascalCaseOf(cause.name),
    eventId: cause.eventId === undefined ? null : Number(cause.eventId),
    actionId: action.id,
    actionCode: action.code,
    actionName: action.name,
    deliveryId,
    workspaceId: action.workspaceId,
    timestamp: cause.at,
    context: {
      order: order && {
        ...orderJson(order, orderUrl),
        payments: payments.map(paymentJson),
        invoices: invoices.map(invoiceJson),
      },
      payment: payment && paymentJson(payment),
      invoice: invoice && invoiceJson(invoice),
      quotation: quotation && quotationJson(quotation),
      group: group && groupJson(group),
      data: cause.data,
      customMessage: cause.customMessage,
    },
  });
}
