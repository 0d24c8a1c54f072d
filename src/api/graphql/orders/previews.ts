import type { ArgBuilder } from '@pothos/core';
import type { Preview } from '../../../domain/changes/preview.ts';
import {
  departureChange,
  previewCancellation,
  previewChange,
  previewDepartureChange,
} from '../../../domain/changes/preview.ts';
import { orderChange } from '../../../domain/changes/staff-changes.ts';
import type { BrokenRule, RuleName } from '../../../domain/checkout/rules/table.ts';
import { ORDER_RULES, ruleName } from '../../../domain/checkout/rules/table.ts';
import { saleInput } from '../../../domain/desk/sale-input.ts';
import { previewOrder } from '../../../domain/desk/sell.ts';
import { balanceOf, chargeOf } from '../../../domain/orders/status.ts';
import { idArg, inputArg } from '../core/arguments.ts';
import type { SchemaTypes } from '../core/builder.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { enumOf } from '../core/inputs.ts';
import { Money } from '../core/money.ts';
import { LineItem } from '../pricing/availability.ts';

export const OrderRule = enumOf(ruleName);

const RuleInfo = builder.objectRef<RuleName>('OrderRuleInfo').implement({
  description: 'One row of the table that every new or changed order passes.',
  fields: (t) => ({
    rule: t.field({ type: OrderRule, description: 'Its name.', resolve: (name) => name }),
    description: t.string({
      description: 'What it asks.',
      resolve: (it) => ORDER_RULES[it].description,
    }),
    mayOverride: t.boolean({
      description: 'Whether it gives way to staff.',
      resolve: (it) => ORDER_RULES[it].staff !== 'bound',
    }),
  }),
});

const BrokenRuleType = builder.objectRef<BrokenRule>('BrokenRule').implement({
  description: 'A rule that a sale or a change would break.',
  fields: (t) => ({
    rule: t.expose('rule', { type: OrderRule, description: 'Which.' }),
    code: t.string({
      description: 'The error that it would give.',
      resolve: (it) => it.error.code,
    }),
    message: t.string({ description: 'What is wrong.', resolve: (it) => it.error.message }),
    ...columns(t, {
      mayOverride: ['Boolean!', 'Whether naming it in `override` lets the change through.'],
      isOverridden: ['Boolean!', 'Whether the input does so.'],
    }),
  }),
});

const AMOUNTS: Record<string, [description: string, read: (preview: Preview) => bigint]> = {
  total: ['What it would cost.', ({ order }) => order.total],
  tax: ['The tax in that.', ({ order }) => order.tax],
  cancellationFee: [
    'What would be kept of it, if cancelled.',
    ({ order }) => order.cancellationFee,
  ],
  difference: [
    'How much more it would come to than now. Negative: less.',
    ({ order, before }) => chargeOf(order) - (before ? chargeOf(before) : 0n),
  ],
  balance: [
    'What would be left to pay. Negative where a refund is due.',
    (it) => balanceOf(it.order),
  ],
  refundDue: ['What would be owed back, and is not on its way yet.', (it) => it.refundDue],
};

export const OrderPreview = builder.objectRef<Preview>('OrderPreview').implement({
  description: 'An order as it would be. Nothing is held, so the change itself may still fail.',
  fields: (t) => ({
    ...Object.fromEntries(
      Object.entries(AMOUNTS).map(([name, [description, read]]) => [
        name,
        t.field({
          type: Money,
          description,
          resolve: (it) => ({ minor: read(it), currency: it.order.currency }),
        }),
      ]),
    ),
    orderId: t.id({
      nullable: true,
      description: 'Null for a sale.',
      resolve: (it) => it.before?.id,
    }),
    balanceDueOn: t.field({
      type: 'Date',
      nullable: true,
      description: 'When the balance would be due.',
      resolve: ({ order }) => order.balanceDueOn,
    }),
    lineItems: t.field({
      type: [LineItem],
      description: 'Its lines.',
      resolve: ({ order: { currency }, bookings }) => bookings.map((it) => ({ ...it, currency })),
    }),
    brokenRules: t.expose('brokenRules', {
      type: [BrokenRuleType],
      description: 'In the order of `orderRules`.',
    }),
    isAllowed: t.boolean({
      description: 'Whether every rule that it breaks is overridden.',
      resolve: ({ brokenRules }) => brokenRules.every(({ isOverridden }) => isOverridden),
    }),
  }),
});

export function cancelArgs(t: { arg: ArgBuilder<SchemaTypes> }) {
  return {
    id: idArg(t, 'The order.'),
    fee: t.arg({ type: 'Decimal', description: 'What the operator keeps, tax included.' }),
    byPolicy: t.arg.boolean({ description: "Takes the fee from the order's terms." }),
  };
}

builder.queryFields((t) => ({
  orderRules: t.field({
    type: [RuleInfo],
    description: 'The rules that every new or changed order passes, in turn.',
    permission: 'manageOrders',
    resolve: () => ruleName.options,
  }),
  previewOrder: t.field({
    type: OrderPreview,
    description: 'What `createOrder` would do, with every rule that it would break.',
    permission: 'manageOrders',
    args: { input: inputArg(t, saleInput) },
    resolve: (_, { input }, ctx) => previewOrder(ctx, input),
  }),
  previewOrderChange: t.field({
    type: OrderPreview,
    description: 'What `changeOrder` would do.',
    permission: 'manageOrders',
    args: { input: inputArg(t, orderChange) },
    resolve: (_, { input }, ctx) => previewChange(ctx, input),
  }),
  previewCancellation: t.field({
    type: OrderPreview,
    description: 'What `cancelOrder` would do.',
    permission: 'cancelOrder',
    args: cancelArgs(t),
    resolve: (_, args, ctx) => previewCancellation(ctx, args),
  }),
  previewDepartureChange: t.field({
    type: [OrderPreview],
    description:
      'What moving a departure, changing its time or calling it off would do to each order.',
    permission: 'manageOrders',
    args: { id: idArg(t, 'The departure.'), input: inputArg(t, departureChange) },
    resolve: (_, { id, input }, ctx) => previewDepartureChange(ctx, id, input),
  }),
}));
