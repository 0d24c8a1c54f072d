// What a message may speak of besides its order.

import { type DepartureView, requireDeparture } from '../domain/catalog/find-departures.ts';
import { productById } from '../domain/catalog/plans.ts';
import { textOf } from '../domain/catalog/texts.ts';
import { tripById } from '../domain/catalog/trip-view.ts';
import { secondTripOf } from '../domain/changes/second-trip.ts';
import { contactsOf } from '../domain/clients/find-clients.ts';
import { groupById } from '../domain/clients/groups.ts';
import type { Context } from '../domain/context/context.ts';
import { enrollmentById } from '../domain/enrollments/find-enrollments.ts';
import { isBuiltIn } from '../domain/events/names.ts';
import { invoicesOf } from '../domain/invoices/invoice.ts';
import { giftCertificateOfOrder, paymentsOf, refundsOf } from '../domain/payments/find-payments.ts';
import { quotationById, quotationUrlOf } from '../domain/quotations/quotations.ts';
import { type SupplierReport, supplierReport } from '../domain/reports/supplier-report.ts';
import { entryById, entryUrlOf, wasOffered } from '../domain/waiting-list/find-entries.ts';
import { isId } from '../platform/crypto.ts';
import type * as Row from '../platform/database/client.ts';
import { readingAs } from '../platform/languages/reader.ts';
import { type Account, accountOf } from './account-link.ts';
import {
  deliveryProvidersOf,
  type Forwarding,
  forwardingOf,
} from './actions/delivery-providers.ts';
import {
  type Books,
  booksAsTheyStood,
  enrollmentAsItStood,
  quotationAsItStood,
  type Standing,
} from './as-it-stood.ts';

export interface Related extends Books {
  invoices: Row.Invoice[];
  /** Those of a corporate client. */
  contacts: Row.ClientContact[];
  forwardings: Forwarding[];
  group?: Row.Group;
  giftCertificate?: Row.GiftCertificate;
  /** Whether the order came about as an offer from a waiting list. */
  isOffer?: boolean;
  /** These are there only where the cause names them. */
  payment?: Row.Payment;
  invoice?: Row.Invoice;
  quotation?: Row.Quotation & { url: string };
  secondTrip?: { promo: Row.PromoCode; tripNames: string[] };
  supplierReport?: SupplierReport;
  account?: Account;
  waitingEntry?: Row.WaitingEntry & { url: string; departure: DepartureView };
  enrollment?: Row.Enrollment & { planName: string };
}

/** As much of a cause as tells what it is about. */
type About = { name: string; data: Record<string, unknown>; standing?: Standing };

const idAt = ({ data }: About, key: string): string | undefined =>
  isId(data[key]) ? String(data[key]) : undefined;

async function enrollmentIn(ctx: Context, cause: About): Promise<Related['enrollment']> {
  const id = idAt(cause, 'enrollmentId');
  const found = id && (await enrollmentById(ctx, id));
  if (!found) return undefined;
  const then = isBuiltIn(cause.name) ? enrollmentAsItStood(found, cause.data) : found;
  const plan = await productById(ctx, then.productId);
  return { ...then, planName: plan ? textOf(readingAs(ctx, found), plan, 'name') : '' };
}

async function quotationIn(ctx: Context, cause: About): Promise<Related['quotation']> {
  const id = idAt(cause, 'quotationId');
  const found = id && (await quotationById(ctx, id));
  if (!found) return undefined;
  const then = isBuiltIn(cause.name) ? quotationAsItStood(found, cause.data) : found;
  return { ...then, url: quotationUrlOf(ctx, found) };
}

async function waitingEntryIn(ctx: Context, entryId?: string): Promise<Related['waitingEntry']> {
  const entry = entryId ? await entryById(ctx, entryId) : null;
  if (!entry) return undefined;
  const departure = await requireDeparture(ctx, entry.departureId);
  return { ...entry, departure, url: entryUrlOf(ctx, entry) };
}

async function secondTripIn(
  ctx: Context,
  order: Pick<Row.Order, 'id' | 'language'>,
): Promise<Related['secondTrip']> {
  const promo = await secondTripOf(ctx, order.id);
  if (!promo) return undefined;
  const trips = await Promise.all(promo.tripIds.map((it) => tripById(ctx, it)));
  return {
    promo,
    tripNames: trips.flatMap((it) => (it ? textOf(readingAs(ctx, order), it, 'name') : [])),
  };
}

/** Reads the same number of statements for a batch of causes as for one. */
export async function relatedTo(
  ctx: Context,
  cause: About,
  order?: Pick<Row.Order, 'id' | 'language' | 'clientId' | 'groupId' | 'tripId'>,
): Promise<Related> {
  const { name, data } = cause;
  const groupId = order?.groupId ?? idAt(cause, 'groupId');
  const [
    payments,
    refunds,
    invoices,
    contacts,
    certificates,
    group,
    quotation,
    providers,
    isOffer,
  ] = await Promise.all([
    order ? paymentsOf(ctx, order.id) : [],
    order ? refundsOf(ctx, order.id) : [],
    order ? invoicesOf(ctx, order.id) : [],
    order ? contactsOf(ctx, order.clientId) : [],
    order && !order.tripId ? giftCertificateOfOrder(ctx, order.id) : [],
    groupId ? groupById(ctx, groupId) : null,
    quotationIn(ctx, cause),
    order ? deliveryProvidersOf(ctx, '') : [],
    order?.tripId ? wasOffered(ctx, order.id) : false,
  ]);
  const books = booksAsTheyStood({ payments, refunds }, cause.standing);
  return {
    ...books,
    invoices,
    contacts,
    forwardings: providers.map(forwardingOf),
    group: group ?? undefined,
    giftCertificate: certificates[0],
    payment: books.payments.find(({ id }) => id === data.paymentId),
    invoice: invoices.find(({ id }) => id === data.invoiceId),
    quotation,
    supplierReport:
      name === 'SUPPLIER_REPORT_DUE' && idAt(cause, 'supplierId')
        ? await supplierReport(ctx, data as never)
        : undefined,
    isOffer,
    secondTrip: order && name === 'SECOND_TRIP_GIVEN' ? await secondTripIn(ctx, order) : undefined,
    waitingEntry: await waitingEntryIn(ctx, idAt(cause, 'entryId')),
    enrollment: await enrollmentIn(ctx, cause),
    account: await accountOf(ctx, ctx.workspace.id, { name, data }),
  };
}
