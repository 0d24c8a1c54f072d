import { z } from 'zod';
import type { Invoice, Order } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { day, id, line, parse } from '../../platform/input.ts';
import { fullNameOf } from '../catalog/products.ts';
import { clientById } from '../clients/find-clients.ts';
import type { Context } from '../context/context.ts';
import { withOrder } from '../orders/locks.ts';
import { contactOf } from '../orders/order-snapshot.ts';
import { demandStatus, isVoid, OPEN } from '../orders/status.ts';
import { billed, chargedBookings } from './billing.ts';
import { type InvoiceLine, invoicesOf, type Party } from './invoice.ts';
import { issueDocument, note } from './issue-document.ts';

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
    return issueDocument(tx, order, lines, {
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
