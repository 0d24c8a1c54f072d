import { z } from 'zod';
import { dayIn } from '../../platform/calendar.ts';
import type { Booking, Invoice, Order, Prisma } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { day, id, line, parse, text } from '../../platform/input.ts';
import { allocate, sum } from '../../platform/money.ts';
import { fullNameOf } from '../catalog/products.ts';
import { clientById } from '../clients/find-clients.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { bookingsOf } from '../orders/find-orders.ts';
import { withOrder } from '../orders/locks.ts';
import { contactOf } from '../orders/order-snapshot.ts';
import { demandStatus, isVoid, OPEN } from '../orders/status.ts';
import {
  type InvoiceLine,
  invoicesOf,
  linesOf,
  numberOf,
  type Party,
  storedLines,
} from './invoice.ts';

export const note = text(1000).optional().describe('Printed on it.');

export const invoiceInput = z
  .object({
    orderId: id.describe('The order. All of it that is not yet invoiced is billed.'),
    customerReference: line()
      .optional()
      .describe("Such as a purchase order. Default: the order's."),
    dueOn: day.optional().describe("Default: when the order's balance is due."),
    note,
  })
  .meta({ title: 'InvoiceInput' });

/** What stands billed for a booking, on these invoices and credit notes together. */
export function billed(
  documents: readonly Invoice[],
  bookingId: string,
): Pick<InvoiceLine, 'tax' | 'total'> {
  const lines = documents.flatMap(linesOf).filter((it) => it.bookingId === bookingId);
  return { tax: sum(lines.map(({ tax }) => tax)), total: sum(lines.map(({ total }) => total)) };
}

/** The bookings at what is charged for them: on a void order, their shares of its fee. */
export async function chargedBookings(tx: Context, order: Order): Promise<Booking[]> {
  const bookings = await bookingsOf(tx, order.id);
  if (!isVoid(order)) return bookings;
  const shares = allocate(
    order.cancellationFee,
    bookings.map(({ total }) => total),
  );
  return bookings.map((booking, at) => {
    const total = shares[at] ?? 0n;
    const [tax = 0n] = allocate(booking.tax, [total, booking.total - total]);
    return { ...booking, total, tax };
  });
}

type Draft = Omit<
  Prisma.InvoiceUncheckedCreateInput,
  | 'workspaceId'
  | 'sandbox'
  | 'orderId'
  | 'sequence'
  | 'lines'
  | 'currency'
  | 'tax'
  | 'total'
  | 'issuedOn'
  | 'createdAt'
>;

/** The counter's row stays locked until the commit, so numbers are given out one at a time. */
export async function issue(
  tx: Context,
  order: Order,
  lines: InvoiceLine[],
  draft: Draft,
): Promise<Invoice> {
  const { id: orderId, workspaceId, sandbox, currency } = order;
  const [{ last: sequence }] = await tx.db.$queryRaw<[{ last: number }]>`
    INSERT INTO "InvoiceCounter" AS c VALUES (${workspaceId}::uuid, ${sandbox}, 1)
    ON CONFLICT ("workspaceId", sandbox) DO UPDATE SET last = c.last + 1 RETURNING last`;
  const createdAt = tx.clock.now();
  const invoice = await tx.db.invoice.create({
    data: {
      ...draft,
      workspaceId,
      sandbox,
      orderId,
      sequence,
      currency,
      createdAt,
      issuedOn: dayIn(tx.workspace.timeZone, createdAt),
      lines: storedLines(lines),
      tax: sum(lines.map(({ tax }) => tax)),
      total: sum(lines.map(({ total }) => total)),
    },
  });
  await emit(tx, 'INVOICE_CREATED', {
    orderId,
    invoiceId: invoice.id,
    kind: invoice.kind,
    number: numberOf(invoice),
  });
  return invoice;
}

async function buyerOf(tx: Context, order: Order): Promise<Party> {
  const { firstName, lastName, address, uniqueId } = contactOf(order);
  const client = await clientById(tx, order.clientId);
  const partner = order.partnerId
    ? await tx.db.partner.findUnique({ where: { id: order.partnerId } })
    : null;
  const company = client?.companyName ?? partner?.name;
  if (!client || !company) return { name: `${firstName} ${lastName}`, address, taxId: uniqueId };
  return { name: company, address: client.address, taxId: client.uniqueId };
}

export function issueInvoice(ctx: Context, input: z.input<typeof invoiceInput>): Promise<Invoice> {
  const { orderId, customerReference, dueOn, note } = parse(invoiceInput, input);

  async function bill(tx: Context, order: Order): Promise<Invoice> {
    if (order.cancellationFee === 0n)
      demandStatus(order, [...OPEN, 'LOCKED'], 'be invoiced', 'orderId');
    const earlier = await invoicesOf(tx, orderId);
    const lines = (await chargedBookings(tx, order)).flatMap((booking): InvoiceLine[] => {
      const { id: bookingId, productName, variantName, taxName, taxRate } = booking;
      const before = billed(earlier, bookingId);
      const name = fullNameOf(productName, variantName);
      // A line that bills only an increase is not the price of all the places.
      const isWhole = before.total === 0n && !isVoid(order);
      const description = isWhole && booking.places > 1 ? `${name} × ${booking.places}` : name;
      const owed = { tax: booking.tax - before.tax, total: booking.total - before.total };
      return owed.total > 0n ? [{ bookingId, description, taxName, taxRate, ...owed }] : [];
    });
    if (lines.length === 0) {
      throw new WaypostError('INVALID_STATUS', 'Nothing on this order is left to invoice.', {
        field: 'orderId',
      });
    }
    const { name, email, address, taxId, language } = tx.workspace;
    return issue(tx, order, lines, {
      kind: 'INVOICE',
      seller: { name, email, address, taxId, language },
      buyer: await buyerOf(tx, order),
      customerReference: customerReference ?? order.customerReference,
      dueOn: dueOn ?? order.balanceDueOn,
      note,
    });
  }

  return withOrder(ctx, orderId, bill, { field: 'orderId' });
}
