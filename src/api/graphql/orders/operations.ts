import { cancelOrder } from '../../../domain/changes/cancel.ts';
import { checkOutDraft } from '../../../domain/checkout/check-out-draft.ts';
import { overrideList } from '../../../domain/checkout/rules/table.ts';
import { saleInput } from '../../../domain/desk/sale-input.ts';
import { sell } from '../../../domain/desk/sell.ts';
import {
  completeOrder,
  confirmOrder,
  lockOrder,
  rejectOrder,
  unlockOrder,
} from '../../../domain/orders/decide-order.ts';
import { findOrder, findPublicUrl } from '../../../domain/orders/find-orders.ts';
import { listOrders, ORDER_SORTS, orderFilter } from '../../../domain/orders/list-orders.ts';
import { filterArg, idArg, inputArg, notifyArg, pageArgs, sortArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { connectionOf } from '../core/connection.ts';
import { mutationsOf } from '../core/mutations.ts';
import { Order } from './order.ts';
import { cancelArgs, OrderRule } from './previews.ts';

export const OrderConnection = connectionOf(Order);

builder.queryFields((t) => ({
  order: t.field({
    type: Order,
    nullable: true,
    description: 'One order. A customer or an API key finds only their own.',
    permission: 'viewOwnOrders',
    args: { id: idArg(t, 'The order.') },
    resolve: (_, { id }, ctx) => findOrder(ctx, id),
  }),
  orders: t.field({
    type: OrderConnection,
    description: "The workspace's orders, newest first.",
    permission: 'viewOrders',
    args: { filter: filterArg(t, orderFilter), sort: sortArg(t, ORDER_SORTS), ...pageArgs(t) },
    resolve: (_, { filter, ...page }, ctx) => listOrders(ctx, filter ?? {}, page),
  }),
  orderPublicUrl: t.string({
    nullable: true,
    description: "The address of an order's page. Null unless both code and address are right.",
    permission: 'findOrder',
    args: {
      code: t.arg.string({ required: true, description: 'In any letter case.' }),
      email: t.arg.string({ required: true, description: "The order's address." }),
    },
    resolve: (_, lookUp, ctx) => findPublicUrl(ctx, lookUp),
  }),
}));

builder.mutationFields((t) => ({
  createOrder: t.field({
    type: Order,
    description: 'Prices a selection, takes its places and stores the order, all or nothing.',
    permission: 'createOrder',
    args: { input: inputArg(t, saleInput) },
    resolve: (_, { input }, ctx) => sell(ctx, input),
  }),
  checkOutOrder: t.field({
    type: Order,
    description: "Prices a draft at today's catalogue and takes its places. It is safe to repeat.",
    permission: 'manageOrders',
    args: {
      id: idArg(t, 'The draft.'),
      confirm: t.arg.boolean({ description: 'Confirms it without waiting for a payment.' }),
      override: t.arg({ type: [OrderRule], description: overrideList.description }),
    },
    resolve: (_, { id, ...options }, ctx) => checkOutDraft(ctx, id, options),
  }),
  rejectOrder: t.field({
    type: Order,
    description: 'Declines a pending order, and frees its places.',
    permission: 'manageOrders',
    args: {
      id: idArg(t, 'The order.'),
      reason: t.arg.string({ description: 'The customer is told it.' }),
    },
    resolve: (_, { id, reason }, ctx) => rejectOrder(ctx, id, reason),
  }),
  cancelOrder: t.field({
    type: Order,
    description:
      'Cancels the order and frees its places. It refunds nothing. It is safe to repeat.',
    permission: 'cancelOrder',
    args: { ...cancelArgs(t), reason: t.arg.string({ description: 'Why.' }), notify: notifyArg(t) },
    resolve: (_, args, ctx) => cancelOrder(ctx, args),
  }),
}));

mutationsOf(Order, 'manageOrders')
  .withId(
    'confirmOrder',
    'Confirms a pending order without waiting for its payment.',
    'order',
    confirmOrder,
  )
  .withId('completeOrder', 'Marks a confirmed order as carried out.', 'order', completeOrder)
  .withId(
    'lockOrder',
    'Stops an order from being changed, paid, refunded or cancelled.',
    'order',
    lockOrder,
  )
  .withId('unlockOrder', 'Gives a locked order back the status that it had.', 'order', unlockOrder);
