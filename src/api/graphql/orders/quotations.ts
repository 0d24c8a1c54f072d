import { contactOf } from '../../../domain/orders/order-snapshot.ts';
import { acceptQuotation } from '../../../domain/quotations/accept-quotation.ts';
import {
  listQuotations,
  processQuotation,
  proposal,
  proposeQuotation,
  QUOTATION_SORTS,
  quotationRequest,
  quotationStatus,
  quotationUrlOf,
  rejectQuotation,
  requestQuotation,
  requireQuotation,
} from '../../../domain/quotations/quotations.ts';
import type { Quotation as QuotationRow } from '../../../platform/database/client.ts';
import { languageField } from '../catalog/texts.ts';
import { idArg, pageArgs, sortArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { connectionOf } from '../core/connection.ts';
import { enumOf } from '../core/inputs.ts';
import { mutationsOf } from '../core/mutations.ts';
import { Contact, Order } from './order.ts';

const QuotationStatus = enumOf(quotationStatus);

export const Quotation = builder.objectRef<QuotationRow>('Quotation').implement({
  description: 'A request for a price, and the offer that answers it.',
  fields: (t) => ({
    ...columns(t, {
      id: ['ID!', "The quotation's id."],
      code: ['String!', 'Easy to read aloud.'],
      request: ['String', 'What the customer asked for.'],
      title: ['String', 'What is offered.'],
      price: ['Money', 'For everything, tax included.'],
      note: ['String', 'For the customer.'],
      expiresAt: ['DateTime', 'Until when it can be accepted.'],
      orderId: ['ID', 'The order that it became.'],
      createdAt: ['DateTime!', 'When it was asked for.'],
    }),
    language: languageField(t),
    status: t.expose('status', { type: QuotationStatus, description: 'Where it stands.' }),
    contact: t.field({ type: Contact, description: 'Who asked.', resolve: contactOf }),
    selection: t.expose('selection', {
      type: 'JSON',
      nullable: true,
      description: 'As a `SelectionInput`.',
    }),
    publicUrl: t.string({
      description: 'The page on which the customer accepts or declines it.',
      resolve: (quotation, _, ctx) => quotationUrlOf(ctx, quotation),
    }),
  }),
});

const QuotationConnection = connectionOf(Quotation);

builder.queryFields((t) => ({
  quotations: t.field({
    type: QuotationConnection,
    description: "The workspace's quotations, newest first.",
    permission: 'manageQuotations',
    args: {
      status: t.arg({ type: QuotationStatus, description: 'Only those with this.' }),
      sort: sortArg(t, QUOTATION_SORTS),
      ...pageArgs(t),
    },
    resolve: (_, { status, ...page }, ctx) => listQuotations(ctx, status, page),
  }),
  quotation: t.field({
    type: Quotation,
    description: 'One quotation.',
    permission: 'manageQuotations',
    args: { id: idArg(t, 'The quotation.') },
    resolve: (_, { id }, ctx) => requireQuotation(ctx, id),
  }),
}));

mutationsOf(Quotation, 'createOrder').withInput(
  'requestQuotation',
  'Asks for a price.',
  quotationRequest,
  requestQuotation,
);

mutationsOf(Quotation, 'manageQuotations')
  .withId(
    'processQuotation',
    'Marks it as being worked on. This withdraws a proposal.',
    'quotation',
    processQuotation,
  )
  .withBoth(
    'proposeQuotation',
    'Gives it a price and an expiry.',
    'quotation',
    proposal,
    proposeQuotation,
  );

mutationsOf(Order, 'manageQuotations').withId(
  'acceptQuotation',
  "Accepts it on the customer's behalf, which makes the order. It is safe to repeat.",
  'quotation',
  acceptQuotation,
);

builder.mutationField('rejectQuotation', (t) =>
  t.field({
    type: Quotation,
    description: 'Turns it down.',
    permission: 'manageQuotations',
    args: {
      id: idArg(t, 'The quotation.'),
      reason: t.arg.string({ description: 'The customer is told it.' }),
    },
    resolve: (_, { id, reason }, ctx) => rejectQuotation(ctx, id, reason),
  }),
);
