import type { Context } from '../../../domain/context/context.ts';
import { todayOf } from '../../../domain/context/context.ts';
import { manualPayment, recordPayment } from '../../../domain/incoming-payments/record-payment.ts';
import { orderById } from '../../../domain/orders/find-orders.ts';
import { hidesEmails, shownText } from '../../../domain/orders/hidden-emails.ts';
import { demandUnlessOwn } from '../../../domain/orders/order-access.ts';
import {
  amountDue,
  attemptsOf,
  openLinkOf,
  paymentsOf,
  refundsOf,
} from '../../../domain/payments/find-payments.ts';
import { paymentLinkFor } from '../../../domain/payments/payment-links.ts';
import { refundInput, refundOrder, resolveRefund } from '../../../domain/payments/refunds.ts';
import * as Row from '../../../platform/database/client.ts';
import { idArg, inputArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { Money } from '../core/money.ts';
import { mutationsOf } from '../core/mutations.ts';
import { Order } from '../orders/order.ts';
import { ProviderType } from './providers.ts';

const AttemptStatus = builder.enumType('PaymentLinkStatus', {
  description:
    'Where a payment link stands. One that is UNDER_WAY waits for a bank. One that has failed or expired may still be paid late.',
  values: Object.values(Row.AttemptStatus),
});

export const RefundStatus = builder.enumType('RefundStatus', {
  description:
    "A PENDING refund awaits the provider's word, and its amount cannot be refunded again.",
  values: Object.values(Row.RefundStatus),
});

const RefundKind = builder.enumType('RefundKind', {
  description: 'Why money goes back. All but REFUND begin at the provider.',
  values: {
    REFUND: { description: 'Asked for or recorded in Waypost.' },
    PROVIDER_REFUND: { description: "Made in the provider's dashboard." },
    DISPUTE: { description: 'PENDING while open, SUCCEEDED when lost, and FAILED when won.' },
    REVERSAL: { description: 'The provider took the payment back.' },
  },
});

/** A link leads back to the order's page. */
async function opened(ctx: Context, link: Row.PaymentAttempt): Promise<Row.PaymentAttempt> {
  await demandUnlessOwn(ctx, link.orderId, 'manageOrders', 'managePayments');
  return link;
}

const PaymentLink = builder.objectRef<Row.PaymentAttempt>('PaymentLink').implement({
  description: 'One attempt to be paid through a provider.',
  fields: (t) => ({
    ...columns(t, {
      id: ['ID!', "The attempt's id."],
      amount: ['Money!', 'What it asks for.'],
      expiresAt: ['DateTime!', 'When it stops working.'],
    }),
    url: t.string({
      nullable: true,
      description: 'Where to send the customer. Staff need manageOrders or managePayments.',
      resolve: async (link, _, ctx) => (await opened(ctx, link)).url,
    }),
    formData: t.field({
      type: 'JSON',
      nullable: true,
      description: 'If not null, the browser must POST these fields to `url`.',
      resolve: async (link, _, ctx) => (await opened(ctx, link)).formData,
    }),
    provider: t.expose('provider', { type: ProviderType, description: 'Who takes the payment.' }),
    status: t.expose('status', { type: AttemptStatus, description: 'Where it stands.' }),
    error: t.string({
      nullable: true,
      description: 'For staff: what went wrong.',
      permission: 'viewOrders',
      resolve: ({ error }, _, ctx) => shownText(ctx, error),
    }),
  }),
});

export const Payment = builder.objectRef<Row.Payment>('Payment').implement({
  description: 'Money that has arrived.',
  fields: (t) => ({
    ...columns(t, {
      id: ['ID!', "The payment's id."],
      amount: ['Money!', 'How much.'],
      refunded: ['Money!', 'How much of it has gone back, or is on its way.'],
      method: ['String!', "The provider's name, or what staff wrote."],
      isCredit: ['Boolean!', 'Whether it is credit from a cancelled order, and no money.'],
      maskedCard: ['String', "The card's last four digits."],
      orderId: ['ID!', "Its order's id."],
      paidAt: ['DateTime!', 'When it was recorded, or the earlier time that staff gave it.'],
      recordedAt: ['DateTime!', 'When it was recorded.'],
    }),
    reference: t.string({
      nullable: true,
      description: "The provider's id for it, which takes viewEmails, or what staff wrote.",
      // A provider's id can be that of the link, which leads back to the order's page.
      resolve: (it, _, ctx) => (it.provider && hidesEmails(ctx) ? null : it.reference),
    }),
    provider: t.expose('provider', {
      type: ProviderType,
      nullable: true,
      description: 'Null for one by hand or by gift certificate.',
    }),
    order: t.field({
      type: Order,
      nullable: true,
      description: 'Its order.',
      resolve: ({ orderId }, _, ctx) => orderById(ctx, orderId),
    }),
  }),
});

export const Refund = builder.objectRef<Row.Refund>('Refund').implement({
  description: 'Money that goes back, from one payment.',
  fields: (t) => ({
    ...columns(t, {
      id: ['ID!', "The refund's id."],
      orderId: ['ID!', "Its order's id."],
      paymentId: ['ID!', 'The payment that it comes from.'],
      amount: ['Money!', 'How much.'],
      reason: ['String', 'Why.'],
      isCredit: ['Boolean!', 'Whether it became a new gift certificate, and no money left.'],
      error: ['String', 'Why it failed, or has had no answer.'],
      createdAt: ['DateTime!', 'When it was asked for.'],
      refundedAt: ['DateTime', 'When it succeeded.'],
    }),
    kind: t.expose('kind', { type: RefundKind, description: 'Where it began.' }),
    status: t.expose('status', { type: RefundStatus, description: 'How it went.' }),
  }),
});

builder.objectFields(Order, (t) => ({
  amountDue: t.field({
    type: Money,
    description:
      'What is to be paid next: the deposit, and after it all that has fallen due, or else the next share.',
    resolve: (order, _, ctx) => ({
      minor: amountDue(order, todayOf(ctx)),
      currency: order.currency,
    }),
  }),
  paymentUnderWay: t.field({
    type: Money,
    description: 'What a bank has yet to pay. It is no part of `paid`, nor of `amountDue`.',
    resolve: ({ underWay, currency }) => ({ minor: underWay, currency }),
  }),
  paymentLink: t.field({
    type: PaymentLink,
    nullable: true,
    description: 'Its newest link that can still be paid. Its page always offers a new one.',
    resolve: (order, _, ctx) => openLinkOf(ctx, order),
  }),
  paymentLinks: t.field({
    type: [PaymentLink],
    nullable: true,
    description: 'For staff: every attempt, oldest first.',
    permission: 'viewOrders',
    resolve: ({ id }, _, ctx) => attemptsOf(ctx, id),
  }),
  payments: t.field({
    type: [Payment],
    nullable: true,
    description: 'For staff: its payments, oldest first.',
    permission: 'viewOrders',
    resolve: ({ id }, _, ctx) => paymentsOf(ctx, id),
  }),
  refunds: t.field({
    type: [Refund],
    nullable: true,
    description: 'For staff: its refunds, oldest first.',
    permission: 'viewOrders',
    resolve: ({ id }, _, ctx) => refundsOf(ctx, id),
  }),
}));

mutationsOf(Payment, 'managePayments').withInput(
  'recordPayment',
  'Records money received outside a payment provider, such as cash or a bank transfer.',
  manualPayment,
  recordPayment,
);

builder.mutationFields((t) => ({
  createPaymentLink: t.field({
    type: PaymentLink,
    description:
      'A link for what is due. One that is still open for that amount is returned again.',
    permission: 'managePayments',
    args: {
      orderId: idArg(t, 'The order.'),
      inFull: t.arg.boolean({ description: 'For the whole balance, even before the deposit.' }),
    },
    resolve: (_, { orderId, inFull }, ctx) => paymentLinkFor(ctx, orderId, inFull ?? false),
  }),
  refundOrder: t.field({
    type: [Refund],
    description:
      'Refunds all or part of what was paid, the way that it came. Only `lowersPrice` changes the price.',
    permission: 'refund',
    args: { input: inputArg(t, refundInput) },
    resolve: (_, { input }, ctx) => refundOrder(ctx, input),
  }),
  resolveRefund: t.field({
    type: Refund,
    description: 'Settles a pending refund whose outcome staff have looked up at the provider.',
    permission: 'refund',
    args: {
      id: idArg(t, 'The refund.'),
      succeeded: t.arg.boolean({ required: true, description: 'Whether the money went back.' }),
    },
    resolve: (_, { id, succeeded }, ctx) => resolveRefund(ctx, id, succeeded),
  }),
}));
