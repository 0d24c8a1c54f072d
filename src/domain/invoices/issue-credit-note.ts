import { z } from 'zod';
import type { Invoice, Order } from '../../platform/database/client.ts';
import { invalid, notFound, WaypostError } from '../../platform/errors.ts';
import { decimal, id, parse } from '../../platform/input.ts';
import { sum, toMajor } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { byLine, shareOut } from '../orders/adjustments.ts';
import { withOrder } from '../orders/locks.ts';
import { positiveAmount } from '../orders/positive-amount.ts';
import { byBooking, negated, openLinesOf, signOf, unbilled } from './billing.ts';
import { type InvoiceLine, invoiceById, invoicesOf, type Party } from './invoice.ts';
import { issueDocument, note } from './issue-document.ts';

export const creditNoteInput = z
  .object({
    invoiceId: id.describe('The invoice. By default, all of it that is not yet credited.'),
    amount: decimal.optional().describe('Credits this much, shared among its lines.'),
    onlyChanges: z.boolean().optional().describe('Credits what the order has become cheaper by.'),
    note,
  })
  .meta({ title: 'CreditNoteInput' });

/** Of each booking on the invoice, what all documents together bill beyond its present price. */
export async function overbilled(
  tx: Context,
  order: Order,
  invoice: Invoice,
  all: readonly Invoice[],
): Promise<InvoiceLine[]> {
  const differences = await unbilled(tx, order, all);
  return [...byBooking(openLinesOf(invoice, all))].flatMap(([bookingId, open]) => {
    const difference = differences.get(bookingId) ?? [];
    if (signOf(difference) >= 0 || signOf(open) <= 0) return [];
    return signOf([...open, ...difference]) < 0 ? open.map(negated) : difference;
  });
}

function sharesOf(given: string, open: InvoiceLine[], currency: string): InvoiceLine[] {
  const amount = positiveAmount(given, currency);
  const most = sum(open.map(({ total }) => total));
  if (amount > most)
    throw invalid(
      'amount',
      `is more than the ${toMajor(most, currency)} that is not yet credited.`,
    );
  return shareOut(-amount, byLine(open)).map(({ items, ...line }) => line);
}

export function writeCreditNote(
  tx: Context,
  order: Order,
  invoice: Invoice,
  lines: InvoiceLine[],
  text?: string,
): Promise<Invoice> {
  return issueDocument(tx, order, lines, {
    kind: 'CREDIT_NOTE',
    creditsId: invoice.id,
    seller: invoice.seller as Party,
    buyer: invoice.buyer as Party,
    customerReference: invoice.customerReference,
    note: text,
  });
}

/** It corrects the paperwork only: the order's price and payments stay as they are. */
export async function issueCreditNote(
  ctx: Context,
  input: z.input<typeof creditNoteInput>,
): Promise<Invoice> {
  const wish = parse(creditNoteInput, input);
  if (wish.amount && wish.onlyChanges) throw invalid('amount', 'cannot stand beside onlyChanges.');
  if (wish.amount && ctx.workspace.autoInvoice)
    throw invalid('amount', 'would be billed again at once. Lower the price with adjustOrder.');
  const invoice = await invoiceById(ctx, wish.invoiceId);
  if (invoice?.kind !== 'INVOICE') throw notFound('invoiceId', 'invoice');
  return withOrder(ctx, invoice.orderId, async (tx, order) => {
    const all = await invoicesOf(tx, order.id);
    const open = openLinesOf(invoice, all);
    let lines = open.map(negated);
    if (wish.onlyChanges) lines = await overbilled(tx, order, invoice, all);
    if (wish.amount) lines = sharesOf(wish.amount, open, order.currency);
    if (signOf(lines) >= 0) {
      throw new WaypostError('INVALID_STATUS', 'Nothing on this invoice is left to credit.', {
        field: 'invoiceId',
      });
    }
    return writeCreditNote(tx, order, invoice, lines, wish.note);
  });
}
