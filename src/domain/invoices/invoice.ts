// What an invoice holds. It is a copy of everything, since it never changes.

import type { Invoice } from '../../platform/database/client.ts';
import { type Page, type PageRequest, paginate } from '../../platform/paging.ts';
import { sortsOf } from '../../platform/sorting.ts';
import { childReader, rowReader } from '../context/batched.ts';
import type { Context } from '../context/context.ts';
import type { Share } from '../orders/adjustments.ts';

export type Party = {
  name: string;
  /** The seller's. An invoice cannot be erased, so it holds no more of the buyer than it must. */
  email?: string;
  address?: string | null;
  taxId?: string | null;
  /** The seller's, in which the document is written. */
  language?: string;
};

/** What a line is made of. The price is of one, before tax, in minor units. */
export type InvoiceItem = { label: string; quantity: number; unitPrice: string };

export interface InvoiceLine extends Share {
  /** Where it bills an adjustment's share of the booking, and not the booking itself. */
  adjustmentId?: string;
  description: string;
  /** The day of the trip. */
  suppliedOn?: string;
  /** Left out where it is one thing, or a difference. */
  items?: InvoiceItem[];
}

type StoredLine = Omit<InvoiceLine, 'tax' | 'total'> & { tax: string; total: string };

export function linesOf({ lines }: Invoice): InvoiceLine[] {
  return (lines as StoredLine[]).map((line) => ({
    ...line,
    tax: BigInt(line.tax),
    total: BigInt(line.total),
  }));
}

export function storedLines(lines: readonly InvoiceLine[]): StoredLine[] {
  return lines.map((line) => ({ ...line, tax: String(line.tax), total: String(line.total) }));
}

/** Its place in the one gapless series that invoices and credit notes share. */
export function fiscalSequenceOf({ sequence }: Pick<Invoice, 'sequence'>): string {
  return String(sequence).padStart(6, '0');
}

export function numberOf(invoice: Pick<Invoice, 'sequence' | 'kind' | 'sandbox'>): string {
  const prefix = invoice.kind === 'INVOICE' ? 'INV' : 'CN';
  return `${invoice.sandbox ? 'TEST-' : ''}${prefix}-${fiscalSequenceOf(invoice)}`;
}

export const invoicesOf = childReader('orderId', ({ db }, ids) =>
  db.invoice.findMany({ where: { orderId: { in: ids } }, orderBy: { sequence: 'asc' } }),
);

export const invoiceById = rowReader(({ db, workspace }, ids) =>
  db.invoice.findMany({ where: { id: { in: ids }, workspaceId: workspace.id } }),
);

export const INVOICE_SORTS = sortsOf('Invoice', {
  NUMBER: ['sequence', 'integer'],
  DUE_ON: ['dueOn', 'text?'],
  TOTAL: ['total', 'money'],
});

/** Newest first. Those of sandbox orders are left out. */
export function listInvoices(
  { db, workspace }: Context,
  page: PageRequest,
): Promise<Page<Invoice>> {
  const where = { workspaceId: workspace.id, sandbox: false };
  return paginate(page, 'newestFirst', {
    sorts: INVOICE_SORTS,
    read: (slice) => db.invoice.findMany({ ...slice, where: { AND: [where, slice.where] } }),
    count: () => db.invoice.count({ where }),
  });
}
