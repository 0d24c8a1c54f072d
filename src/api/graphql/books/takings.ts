// Payments and refunds across orders, and their totals.

import { orderById } from '../../../domain/orders/find-orders.ts';
import {
  listPayments,
  listRefunds,
  methodOfRefund,
  PAYMENT_SORTS,
  paymentById,
  paymentFilter,
  REFUND_SORTS,
  refundById,
} from '../../../domain/payments/list-payments.ts';
import {
  type Takings as Counted,
  type TakingsRow as Row,
  takings,
} from '../../../domain/reports/takings.ts';
import { isId } from '../../../platform/crypto.ts';
import { filterArg, idArg, pageArgs, sortArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { connectionOf } from '../core/connection.ts';
import { Order } from '../orders/order.ts';
import { Payment, Refund, RefundStatus } from '../payments/payments.ts';

builder.objectField(Payment, 'actorId', (t) =>
  t.exposeID('actorId', {
    nullable: true,
    description: 'The member of staff, or their key, who took it.',
    permission: 'managePayments',
  }),
);

builder.objectFields(Refund, (t) => ({
  actorId: t.exposeID('actorId', {
    nullable: true,
    description: 'The member of staff, or their key, who asked for it.',
    permission: 'managePayments',
  }),
  method: t.string({
    description: "How it goes back: its payment's method, or what staff wrote.",
    resolve: (refund, _, ctx) => methodOfRefund(ctx, refund),
  }),
  byHand: t.boolean({
    description: 'Whether it went neither through a provider nor onto a gift certificate.',
    resolve: ({ method }) => method !== null,
  }),
  payment: t.field({
    type: Payment,
    nullable: true,
    description: 'The payment that it comes from.',
    permission: 'viewOrders',
    resolve: ({ paymentId }, _, ctx) => paymentById(ctx, paymentId),
  }),
  order: t.field({
    type: Order,
    nullable: true,
    description: 'Its order.',
    permission: 'viewOrders',
    resolve: ({ orderId }, _, ctx) => orderById(ctx, orderId),
  }),
}));

export const TakingsRow = builder.objectRef<Row>('TakingsRow').implement({
  description: 'What came in and went out, in one currency.',
  fields: (t) =>
    columns(t, {
      method: ['String', 'As it was first spelt on these days. Null for all methods together.'],
      actorId: ['ID', 'Null for all staff together, or for what no member of staff handled.'],
      currency: ['String!', 'The ISO 4217 code.'],
      payments: ['Int!', 'How many payments.'],
      refunds: ['Int!', 'How many refunds have succeeded.'],
      received: ['Money!', 'The sum of the payments.'],
      refunded: ['Money!', 'The sum of the refunds, with lost disputes and reversals.'],
      balance: ['Money!', 'What was received, less what was refunded.'],
    }),
});

const Takings = builder.objectRef<Counted>('Takings').implement({
  description: 'Payments and refunds, added up in four ways.',
  fields: (t) => {
    const rows = (name: keyof Counted, description: string) =>
      t.expose(name, { type: [TakingsRow], description });
    return {
      byMethodAndStaff: rows('byMethodAndStaff', 'For each method and member of staff.'),
      byMethod: rows('byMethod', 'For each method.'),
      byStaff: rows('byStaff', 'For each member of staff, without what gift certificates paid.'),
      totals: rows('totals', 'For each currency, without what gift certificates paid.'),
    };
  },
});

const [PaymentConnection, RefundConnection] = [connectionOf(Payment), connectionOf(Refund)];

builder.queryFields((t) => ({
  payments: t.field({
    type: PaymentConnection,
    description: 'Of all orders, newest first. Their day is that of `paidAt`.',
    permission: 'managePayments',
    args: { filter: filterArg(t, paymentFilter), sort: sortArg(t, PAYMENT_SORTS), ...pageArgs(t) },
    resolve: (_, { filter, ...page }, ctx) => listPayments(ctx, filter, page),
  }),
  payment: t.field({
    type: Payment,
    nullable: true,
    description: 'One payment.',
    permission: 'managePayments',
    args: { id: idArg(t, 'The payment.') },
    resolve: (_, { id }, ctx) => (isId(id) ? paymentById(ctx, id.toLowerCase()) : null),
  }),
  refunds: t.field({
    type: RefundConnection,
    description: 'Of all orders, newest first. Their day is that of `refundedAt`, or `createdAt`.',
    permission: 'managePayments',
    args: {
      filter: filterArg(t, paymentFilter),
      status: t.arg({
        type: RefundStatus,
        description: 'PENDING finds open refunds and disputes.',
      }),
      sort: sortArg(t, REFUND_SORTS),
      ...pageArgs(t),
    },
    resolve: (_, { filter, ...page }, ctx) => listRefunds(ctx, filter, page),
  }),
  refund: t.field({
    type: Refund,
    nullable: true,
    description: 'One refund.',
    permission: 'managePayments',
    args: { id: idArg(t, 'The refund.') },
    resolve: (_, { id }, ctx) => (isId(id) ? refundById(ctx, id.toLowerCase()) : null),
  }),
  takings: t.field({
    type: Takings,
    description: 'The totals of payments and refunds, for counting the till.',
    permission: 'managePayments',
    args: { filter: filterArg(t, paymentFilter) },
    resolve: (_, { filter }, ctx) => takings(ctx, filter),
  }),
}));
