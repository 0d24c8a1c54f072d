import { z } from 'zod';
import type { Booking, Invoice } from '../../platform/database/client.ts';
import { invalid, notFound, WaypostError } from '../../platform/errors.ts';
import { decimal, id, parse } from '../../platform/input.ts';
import { allocate, sum, toMajor } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { withOrder } from '../orders/locks.ts';
import { positiveAmount } from '../orders/positive-amount.ts';
import { billed, chargedBookings, partOf } from './billing.ts';
import { type InvoiceLine, invoiceById, invoicesOf, linesOf, type Party } from './invoice.ts';
import { issueDocument, note } from './issue-document.ts';

export const creditNoteInput = z
  .object({
    invoiceId: id.describe('The invoice. By default, all of it that is not yet credited.'),
    amount: decimal.optional().describe('Credits this much, shared among its lines.'),
    onlyChanges: z.boolean().optional().describe('Credits what the order has become cheaper by.'),
    note,
  })
  .meta({ title: 'CreditNoteInput' });

/** Of each open line, what its booking is billed beyond its present price on `all` documents. */
function overbilled(open: InvoiceLine[], all: Invoice[], bookings: Booking[]): InvoiceLine[] {
  return open.map((line) => {
    const before = billed(all, line.bookingId);
    const now = bookings.find((it) => it.id === line.bookingId);
    const over = { total: before.total - (now?.total ?? 0n), tax: before.tax - (now?.tax ?? 0n) };
    return over.total < line.total ? { ...line, ...over } : line;
  });
}

function sharesOf(given: string, open: InvoiceLine[], currency: string): InvoiceLine[] {
  const amount = positiveAmount(given, currency);
  const totals = open.map(({ total }) => total);
  if (amount > sum(totals)) {
    const most = toMajor(sum(totals), currency);
    throw invalid('amount', `is more than the ${most} that is not yet credited.`);
  }
  const shares = allocate(amount, totals);
  return open.map((line, index) => partOf(line, shares[index] ?? 0n));
}

/** It corrects the paperwork only: the order's price and payments stay as they are. */
export async function issueCreditNote(
  ctx: Context,
  input: z.input<typeof creditNoteInput>,
): Promise<Invoice> {
  const wish = parse(creditNoteInput, input);
  if (wish.amount && wish.onlyChanges) throw invalid('amount', 'cannot stand beside onlyChanges.');
  const invoice = await invoiceById(ctx, wish.invoiceId);
  if (invoice?.kind !== 'INVOICE') throw notFound('invoiceId', 'invoice');
  return withOrder(ctx, invoice.orderId, async (tx, order) => {
    const all = await invoicesOf(tx, order.id);
    const own = all.filter((it) => it.id === invoice.id || it.creditsId === invoice.id);
    const open = linesOf(invoice).map((it) => ({ ...it, ...billed(own, it.bookingId) }));
    let credited = open;
    if (wish.onlyChanges) credited = overbilled(open, all, await chargedBookings(tx, order));
    if (wish.amount) credited = sharesOf(wish.amount, open, order.currency);
    const lines = credited
      .filter(({ total }) => total > 0n)
      .map((line) => ({ ...line, tax: -line.tax, total: -line.total }));
    if (lines.length === 0) {
      throw new WaypostError('INVALID_STATUS', 'Nothing on this invoice is left to credit.', {
        field: 'invoiceId',
      });
    }
    return issueDocument(tx, order, lines, {
      kind: 'CREDIT_NOTE',
      creditsId: invoice.id,
      seller: invoice.seller as Party,
      buyer: invoice.buyer as Party,
      customerReference: invoice.customerReference,
      note: wish.note,
    });
  });
}
