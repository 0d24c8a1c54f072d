import { z } from 'zod';
import type { Invoice, Order } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { day, id, line, parse } from '../../platform/input.ts';
import { tagOf } from '../../platform/languages/reader.ts';
import { clientById } from '../clients/find-clients.ts';
import type { Context } from '../context/context.ts';
import { withOrder } from '../orders/locks.ts';
import { contactOf } from '../orders/order-snapshot.ts';
import { demandStatus, OPEN } from '../orders/status.ts';
import { signOf, unbilled } from './billing.ts';
import { invoiceReaderOf } from './charged-lines.ts';
import { invoicesOf, type Party } from './invoice.ts';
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

/** Bills what a locked order has come to cost more. Undefined where that is nothing. */
export async function billOrder(
  tx: Context,
  order: Order,
  { customerReference, dueOn, note }: Omit<z.output<typeof invoiceInput>, 'orderId'> = {},
): Promise<Invoice | undefined> {
  const differences = await unbilled(tx, order, await invoicesOf(tx, order.id));
  // A line for another day would be credited as outdated, and billed again without end.
  const owed = [...differences.values()]
    .filter((it) => signOf(it) > 0)
    .flatMap((own) => own.map((it) => ({ ...it, suppliedOn: order.startingOn ?? it.suppliedOn })));
  if (owed.length === 0) return undefined;
  const lines = owed.toSorted(
    (a, b) => Number(Boolean(a.adjustmentId)) - Number(Boolean(b.adjustmentId)),
  );
  const { name, email, address, taxId } = tx.workspace;
  const language = tagOf(invoiceReaderOf(tx, order));
  return issueDocument(tx, order, lines, {
    kind: 'INVOICE',
    seller: { name, email, address, taxId, language },
    buyer: await buyerOf(tx, order),
    customerReference: customerReference ?? order.customerReference,
    dueOn: dueOn ?? order.balanceDueOn,
    note,
  });
}

export function issueInvoice(ctx: Context, input: z.input<typeof invoiceInput>): Promise<Invoice> {
  const { orderId, ...details } = parse(invoiceInput, input);
  async function bill(tx: Context, order: Order): Promise<Invoice> {
    if (order.cancellationFee === 0n)
      demandStatus(order, [...OPEN, 'LOCKED'], 'be invoiced', 'orderId');
    const invoice = await billOrder(tx, order, details);
    if (invoice) return invoice;
    const message = 'Nothing on this order is left to invoice.';
    throw new WaypostError('INVALID_STATUS', message, { field: 'orderId' });
  }
  return withOrder(ctx, orderId, bill, { field: 'orderId' });
}
