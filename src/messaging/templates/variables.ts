// Every name that a template can use. One that does not apply to its subject prints nothing.

import { pickupOf } from '../../domain/catalog/pickups/stops.ts';
import { textOf } from '../../domain/catalog/texts.ts';
import { type Contact, mailboxOf } from '../../domain/clients/client-input.ts';
import { pascalCaseOf } from '../../domain/events/names.ts';
import { fiscalSequenceOf, numberOf } from '../../domain/invoices/invoice.ts';
import { balanceOf } from '../../domain/orders/status.ts';
import { amountDue, refundDue } from '../../domain/payments/find-payments.ts';
import { nextDueDayOf } from '../../domain/pricing/payment-schedule.ts';
import { dayIn } from '../../platform/calendar.ts';
import type { Refund } from '../../platform/database/client.ts';
import { convert } from '../../platform/input.ts';
import {
  writeDay,
  writeDeparture,
  writeMoment,
  writeMoney,
} from '../../platform/languages/write.ts';
import { unique } from '../../platform/lists.ts';
import { TOKEN_STAND_IN } from '../account-link.ts';
import { dataOf } from '../filters/facts.ts';
import type { EmailMessage } from '../message.ts';
import { buyerOf, type Subject } from '../subject.ts';
import { BLOCKS } from './blocks.ts';
import { writeMeeting, writePlace } from './meeting-facts.ts';
import { Amount } from './values.ts';

type Sender = EmailMessage['from'];
type Variable = (subject: Subject, sender: Sender) => unknown;

function amount({ words, order }: Subject, minor: bigint | null | undefined): Amount | undefined {
  if (!order || minor === null || minor === undefined) return undefined;
  return new Amount(minor, order.currency, writeMoney(words, minor, order.currency));
}

function day(
  { words, workspace }: Subject,
  when: Date | string | null | undefined,
): string | undefined {
  if (!when) return undefined;
  return writeDay(words, when instanceof Date ? dayIn(workspace.timeZone, when) : when);
}

function buyer(subject: Subject): Contact | undefined {
  const { account } = subject;
  if (account) {
    const { firstName, lastName, email } = account.user;
    return { firstName: firstName ?? '', lastName: lastName ?? '', email: email ?? '' };
  }
  return buyerOf(subject);
}

function refundIn({ refunds, cause }: Subject): Refund | undefined {
  return refunds.find(({ id }) => id === cause.data.refundId);
}

export const VARIABLES: Record<string, Variable> = {
  orderCode: ({ order }) => order?.code,
  orderTotal: (it) => amount(it, it.order?.total),
  orderBalance: (it) => amount(it, it.order && balanceOf(it.order)),
  orderPaid: (it) => amount(it, it.order?.paid),
  orderDeposit: (it) => amount(it, it.order?.depositAmount),
  orderAmountDue: (it) => amount(it, it.order && amountDue(it.order, it.today)),
  orderRefundDue: (it) => amount(it, it.order && refundDue(it.order, it.refunds)),
  orderCancellationFee: (it) => amount(it, it.order?.cancellationFee || undefined),
  orderIsBalanceDue: ({ order, today }) =>
    (order?.balanceDueOn && order.balanceDueOn <= today && balanceOf(order) > 0n) || undefined,
  orderExpiry: ({ order, words }) =>
    order?.expiresAt && writeMoment(words, order.expiresAt, order.timeZone),
  orderIsOffer: ({ isOffer }) => isOffer || undefined,
  orderCurrency: ({ order }) => order?.currency,
  orderStatus: ({ order, words }) => order && words[order.status],
  orderDepartureDate: (it) => day(it, it.order?.startingOn),
  orderDeparture: ({ order, words }) =>
    order?.startsAt && writeDeparture(words, order.startsAt, order.timeZone),
  orderEndDate: (it) => day(it, it.order?.endingOn),
  orderBookingDate: (it) => day(it, it.order?.createdAt),
  orderBalanceDueDate: (it) => day(it, it.order?.balanceDueOn),
  orderNextDueDate: (it) => day(it, it.order && nextDueDayOf(it.order, it.today)),
  orderChoiceDeadline: ({ order, words }) =>
    order?.chooseUntil && writeMoment(words, order.chooseUntil, order.timeZone),
  orderUrl: ({ orderUrl }) => orderUrl,
  voucherUrl: ({ voucherUrl }) => voucherUrl,
  participantCount: ({ order }) => order?.participants.length,
  tripName: ({ order, waitingEntry, ...reader }) =>
    order?.tripName ??
    order?.bookings[0]?.productName ??
    (waitingEntry && textOf(reader, waitingEntry.departure.trip, 'name')),
  meetingPoint: ({ order, words }) => order && writeMeeting(words, order),
  pickupPlace: ({ order }) => order && convert(pickupOf(order), writePlace),
  pickupTime: ({ order, words }) =>
    order && convert(pickupOf(order), ({ at }) => writeDeparture(words, at, order.timeZone)),

  group: ({ group }) => group?.name,
  groupMessageSubject: ({ group, cause }) => group && cause.data.subject,

  clientName: (it) => buyer(it) && `${buyer(it)?.firstName} ${buyer(it)?.lastName}`,
  clientFirstName: (it) => buyer(it)?.firstName,
  clientLastName: (it) => buyer(it)?.lastName,
  clientEmail: (it) => convert(buyer(it), mailboxOf),
  clientPhone: (it) => buyer(it)?.phone,

  invoiceNumber: ({ invoice }) => invoice && numberOf(invoice),
  invoiceDate: (it) => day(it, it.invoice?.issuedOn),
  invoiceAmount: (it) => amount(it, it.invoice?.total),
  invoiceTax: (it) => amount(it, it.invoice?.tax),
  invoiceFiscalSequence: ({ invoice }) => invoice && fiscalSequenceOf(invoice),
  invoiceCustomerReference: ({ invoice }) => invoice?.customerReference,

  paymentAmount: (it) => amount(it, it.payment?.amount),
  paymentMethod: ({ payment }) => payment?.method,
  paymentDate: (it) => day(it, it.payment?.paidAt),
  paymentMaskedCard: ({ payment }) => payment?.maskedCard,
  paymentReference: ({ payment }) => payment?.maskedCard ?? payment?.reference,

  refundAmount: (it) => amount(it, refundIn(it)?.amount),
  refundIsByProvider: (it) => it.cause.data.via === 'PROVIDER' || undefined,
  refundIsToCertificate: (it) => it.cause.data.via === 'GIFT_CERTIFICATE' || undefined,

  giftCertificateCode: ({ giftCertificate }) => giftCertificate?.code,
  giftCertificateAmount: (it) => amount(it, it.giftCertificate?.amount),
  secondTripCode: ({ secondTrip }) => secondTrip?.promo.code,
  quotationCode: ({ quotation }) => quotation?.code,
  quotationStatus: ({ quotation, words }) => quotation && words[`QUOTATION_${quotation.status}`],
  planName: ({ enrollment }) => enrollment?.planName,
  enrollmentStatus: ({ enrollment, words }) =>
    enrollment && words[`ENROLLMENT_${enrollment.status}`],
  waitingListDeparture: ({ waitingEntry: entry, words }) =>
    entry && writeDeparture(words, entry.departure.startsAt, entry.departure.trip.timeZone),
  waitingListPlaces: ({ waitingEntry }) => waitingEntry?.places,
  waitingListUrl: ({ waitingEntry }) => waitingEntry?.url,
  supplierName: ({ supplierReport }) => supplierReport?.supplier.name,
  supplierReportDays: (it) =>
    it.supplierReport &&
    unique([day(it, it.supplierReport.from), day(it, it.supplierReport.to)]).join(' – '),

  actionUrl: ({ account }) => account?.url,
  token: ({ account }) => account?.url && TOKEN_STAND_IN,

  workspace: ({ workspace }) => workspace.name,
  workspaceEmail: ({ workspace }) => workspace.email,
  senderName: (_, sender) => sender.name,
  senderEmail: (_, sender) => sender.address,

  event: ({ cause }) => pascalCaseOf(cause.name),
  data: ({ cause }) => dataOf(cause),
  participants: ({ order }) => order?.participants.map(({ name, type }) => ({ name, type })),
  bookings: (it) =>
    it.order?.bookings.map(({ productName, variantName, places, seats, total }) => ({
      productName,
      variantName,
      places,
      seats,
      total: amount(it, total),
    })),
};

/** The names inside `#each` over a list. */
export const LIST_SHAPES = {
  participants: ['name', 'type'],
  bookings: ['productName', 'variantName', 'places', 'seats', 'total'],
};

/** All that a template can see. A value is worked out only if the template asks for it. */
export function scopeOf(subject: Subject, sender: Sender): object {
  const scope = Object.create(null);
  for (const [name, read] of Object.entries<Variable>({ ...VARIABLES, ...BLOCKS })) {
    let known: { value: unknown } | undefined;
    const get = (): unknown => {
      known ??= { value: read(subject, sender) };
      return known.value;
    };
    Object.defineProperty(scope, name, { get });
  }
  return scope;
}
