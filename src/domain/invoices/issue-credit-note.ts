import { z } from 'zod';
import type { Invoice, Order } from '../../platform/database/client.ts';
import { invalid, notFound, WaypostError } from '../../platform/errors.ts';
import { decimal, id, parse } from '../../platform/input.ts';
import { allocate, sum, toMajor, toMinor } from '../../platform/money.ts';
import type { Context } from '../context/context.ts';
import { withOrder } from '../orders/locks.ts';
import { type InvoiceLine, invoiceById, invoicesOf, linesOf, type Party } from './invoice.ts';
import { billed, chargedBookings, issue, note } from './issue-invoice.ts';

export const creditNoteInput = z
  .object({
    invoiceId: id.describe('The invoice. By default, all of it that is not yet credited.'),
    amount: decimal.optional().describe('Credits this much, shared among its lines.'),
    onlyChanges: z.boolean().optional().describe('Credits what the order has become cheaper by.'),
    note,
  })
  .meta({ title: 'CreditNoteInput' });

type Wish = z.output<typeof creditNoteInput>;

/** How much to credit of each line that is `open`, with its tax. */
async function credits(
  tx: Context,
  order: Order,
  all: Invoice[],
  open: InvoiceLine[],
  wish: Wish,
): Promise<InvoiceLine[]> {
  const partOf = (line: InvoiceLine, total: bigint): InvoiceLine => ({
    ...line,
    total,
    tax: allocate(line.tax, [total, line.total - total])[0] ?? 0n,
  });
  if (wish.onlyChanges) {
    const bookings = await chargedBookings(tx, order);
    return open.map((line) => {
      const [before, now] = [
        billed(all, line.bookingId),
        bookings.find((it) => it.id === line.bookingId),
      ];
      const over = { total: before.total - (now?.total ?? 0n), tax: before.tax - (now?.tax ?? 0n) };
      return over.total < line.total ? { ...line, ...over } : line;
    });
  }
  if (wish.amount === undefined) return open;
  const [amount, most] = [
    toMinor(wish.amount, order.currency, 'amount'),
    sum(open.map(({ total }) => total)),
  ];
  if (amount === 0n) throw invalid('amount', 'must be more than zero.');
  if (amount > most)
    throw invalid(
      'amount',
      `is more than the ${toMajor(most, order.currency)} that is not yet credited.`,
    );
  const shares = allocate(
    amount,
    open.map(({ total }) => total),
  );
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
    const lines = (await credits(tx, order, all, open, wish)).filter(({ total }) => total > 0n);
    if (lines.length === 0) {
      throw new WaypostError('INVALID_STATUS', 'Nothing on this invoice is left to credit.', {
        field: 'invoiceId',
      });
    }
    const { seller, buyer, customerReference } = invoice as Invoice &
      Record<'seller' | 'buyer', Party>;
    const draft = {
      kind: 'CREDIT_NOTE',
      creditsId: invoice.id,
      seller,
      buyer,
      customerReference,
      note: wish.note,
    } as const;
    return issue(
      tx,
      order,
      lines.map((it) => ({ ...it, tax: -it.tax, total: -it.total })),
      draft,
    );
  });
}
