import {
  fiscalSequenceOf,
  INVOICE_SORTS,
  invoicesOf,
  type InvoiceLine as Line,
  linesOf,
  listInvoices,
  numberOf,
  type Party,
} from '../../../domain/invoices/invoice.ts';
import { creditNoteInput, issueCreditNote } from '../../../domain/invoices/issue-credit-note.ts';
import { invoiceInput, issueInvoice } from '../../../domain/invoices/issue-invoice.ts';
import { orderById, publicUrlOf } from '../../../domain/orders/find-orders.ts';
import { demandUnlessOwn } from '../../../domain/orders/order-access.ts';
import {
  type Invoice as InvoiceRow,
  InvoiceKind as KINDS,
} from '../../../platform/database/client.ts';
import { toPercent } from '../../../platform/money.ts';
import { pageArgs, sortArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { connectionOf } from '../core/connection.ts';
import { mutationsOf } from '../core/mutations.ts';
import { Order } from '../orders/order.ts';

const InvoiceKind = builder.enumType('InvoiceKind', {
  description: "A credit note's amounts are negative.",
  values: Object.values(KINDS),
});

const InvoiceParty = builder.objectRef<Party>('InvoiceParty').implement({
  description: 'The seller or the buyer, as they were when it was issued.',
  fields: (t) =>
    columns(t, {
      name: ['String!', 'The name.'],
      email: ['String', "The seller's email address. The buyer's is not kept."],
      address: ['String', 'The postal address.'],
      taxId: ['String', 'A VAT, company or national id.'],
    }),
});

const InvoiceLine = builder.objectRef<Line & { currency: string }>('InvoiceLine').implement({
  description: 'What is billed for one booking, or for its share of an adjustment.',
  fields: (t) => ({
    ...columns(t, {
      bookingId: ['ID!', 'The booking.'],
      adjustmentId: ['ID', "The adjustment, where this is that booking's share of one."],
      description: ['String!', 'What it is.'],
      suppliedOn: ['Date', 'The day of the trip.'],
      tax: ['Money!', 'The tax in its total.'],
      total: ['Money!', 'After any discount, with tax.'],
    }),
    taxPercent: t.field({
      type: 'Decimal',
      description: 'The tax rate.',
      resolve: (it) => toPercent(it.taxRate),
    }),
  }),
});

export const Invoice = builder.objectRef<InvoiceRow>('Invoice').implement({
  description: 'An invoice or a credit note. It never changes.',
  fields: (t) => ({
    ...columns(t, {
      id: ['ID!', "The invoice's id."],
      orderId: ['ID!', 'Its order.'],
      creditsId: ['ID', 'The invoice that a credit note corrects.'],
      tax: ['Money!', 'The tax in its total.'],
      total: ['Money!', 'With tax.'],
      customerReference: ['String', "The buyer's own reference."],
      note: ['String', 'Printed on it.'],
      issuedOn: ['Date!', "In the workspace's zone."],
      dueOn: ['Date', 'When it is to be paid.'],
    }),
    kind: t.expose('kind', { type: InvoiceKind, description: 'Invoice or credit note.' }),
    number: t.string({ description: 'Such as INV-000012 or CN-000013.', resolve: numberOf }),
    fiscalSequence: t.string({
      description: "Its place in the workspace's one series of both kinds, which has no gaps.",
      resolve: fiscalSequenceOf,
    }),
    seller: t.field({
      type: InvoiceParty,
      description: 'The operator.',
      resolve: (it) => it.seller as Party,
    }),
    buyer: t.field({
      type: InvoiceParty,
      description: 'The client.',
      resolve: (it) => it.buyer as Party,
    }),
    lines: t.field({
      type: [InvoiceLine],
      description: 'They add up to the total.',
      resolve: (it) => linesOf(it).map((line) => ({ ...line, currency: it.currency })),
    }),
    pdfUrl: t.string({
      nullable: true,
      description: "Its PDF, below the order's `publicUrl`. Takes manageOrders or manageInvoices.",
      async resolve({ id, orderId }, _, ctx) {
        await demandUnlessOwn(ctx, orderId, 'manageOrders', 'manageInvoices');
        const order = await orderById(ctx, orderId);
        return order && `${publicUrlOf(ctx, order)}/invoices/${id}`;
      },
    }),
  }),
});

const InvoiceConnection = connectionOf(Invoice);

builder.objectField(Order, 'invoices', (t) =>
  t.field({
    type: [Invoice],
    nullable: true,
    description: 'For staff: its invoices and credit notes, oldest first.',
    permission: 'viewOrders',
    resolve: ({ id }, _, ctx) => invoicesOf(ctx, id),
  }),
);

builder.queryField('invoices', (t) =>
  t.field({
    type: InvoiceConnection,
    description: "The workspace's invoices and credit notes, newest first.",
    permission: 'manageInvoices',
    args: { sort: sortArg(t, INVOICE_SORTS), ...pageArgs(t) },
    resolve: (_, page, ctx) => listInvoices(ctx, page),
  }),
);

mutationsOf(Invoice, 'manageInvoices')
  .withInput(
    'issueInvoice',
    'Bills what is not yet invoiced of an order.',
    invoiceInput,
    issueInvoice,
  )
  .withInput(
    'issueCreditNote',
    'Corrects an invoice, in whole or in part. It moves no money.',
    creditNoteInput,
    issueCreditNote,
  );
