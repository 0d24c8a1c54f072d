// What a message may speak of besides its order.

import { type DepartureView, requireDeparture } from '../domain/catalog/find-departures.ts';
import { productById } from '../domain/catalog/plans.ts';
import { contactsOf } from '../domain/clients/find-clients.ts';
import { groupById } from '../domain/clients/groups.ts';
import type { Context } from '../domain/context/context.ts';
import { enrollmentById, enrollmentStatus } from '../domain/enrollments/find-enrollments.ts';
import { invoicesOf } from '../domain/invoices/invoice.ts';
import { giftCertificateOfOrder, paymentsOf, refundsOf } from '../domain/payments/find-payments.ts';
import { quotationById, quotationUrlOf } from '../domain/quotations/quotations.ts';
import { type SupplierReport, supplierReport } from '../domain/reports/supplier-report.ts';
import { entryById, entryUrlOf, wasOffered } from '../domain/waiting-list/find-entries.ts';
import { isId } from '../platform/crypto.ts';
import type * as Row from '../platform/database/client.ts';
import { type Account, accountOf } from './account-link.ts';
import {
  deliveryProvidersOf,
  type Forwarding,
  forwardingOf,
} from './actions/delivery-providers.ts';

export interface Related {
  payments: Row.Payment[];
  refunds: Row.Refund[];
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
  supplierReport?: SupplierReport;
  account?: Account;
  waitingEntry?: Row.WaitingEntry & { url: string; departure: DepartureView };
  enrollment?: Row.Enrollment & { planName: string };
}

/** As its event tells of it, since it may have moved on. */
async function enrollmentIn(
  ctx: Context,
  data: Record<string, unknown>,
): Promise<Related['enrollment']> {
  const found = isId(data.enrollmentId)
    ? await enrollmentById(ctx, String(data.enrollmentId))
    : null;
  if (!found) return undefined;
  const status = enrollmentStatus.safeParse(data.enrollmentStatus).data ?? found.status;
  return { ...found, status, planName: (await productById(ctx, found.productId))?.name ?? '' };
}

async function waitingEntryIn(ctx: Context, entryId?: string): Promise<Related['waitingEntry']> {
  const entry = entryId ? await entryById(ctx, entryId) : null;
  if (!entry) return undefined;
  const departure = await requireDeparture(ctx, entry.departureId);
  return { ...entry, departure, url: entryUrlOf(ctx, entry) };
}

/** Reads the same number of statements for a batch of causes as for one. */
export async function relatedTo(
  ctx: Context,
  { name, data }: { name: string; data: Record<string, unknown> },
  order?: Pick<Row.Order, 'id' | 'clientId' | 'groupId' | 'tripId'>,
): Promise<Related> {
  const idAt = (key: string): string | undefined =>
    isId(data[key]) ? String(data[key]) : undefined;
  const [groupId, quotationId] = [order?.groupId ?? idAt('groupId'), idAt('quotationId')];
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
    quotationId ? quotationById(ctx, quotationId) : null,
    order ? deliveryProvidersOf(ctx, '') : [],
    order?.tripId ? wasOffered(ctx, order.id) : false,
  ]);
  return {
    payments,
    refunds,
    invoices,
    contacts,
    forwardings: providers.map(forwardingOf),
    group: group ?? undefined,
    giftCertificate: certificates[0],
    payment: payments.find(({ id }) => id === data.paymentId),
    invoice: invoices.find(({ id }) => id === data.invoiceId),
    quotation: quotation ? { ...quotation, url: quotationUrlOf(ctx, quotation) } : undefined,
    supplierReport:
      name === 'SUPPLIER_REPORT_DUE' && idAt('supplierId')
        ? await supplierReport(ctx, data as never)
        : undefined,
    isOffer,
    waitingEntry: await waitingEntryIn(ctx, idAt('entryId')),
    enrollment: await enrollmentIn(ctx, data),
    account: await accountOf(ctx, ctx.workspace.id, { name, data }),
  };
}
