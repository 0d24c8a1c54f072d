import { cancelOrder } from '../../../domain/orders/cancel-order.ts';
import { createOrder } from '../../../domain/orders/create-order.ts';
import {
  findOrder,
  findPublicUrl,
  listOrders,
  orderFilter,
} from '../../../domain/orders/find-orders.ts';
import { orderInput } from '../../../domain/orders/order-input.ts';
import { filterArg, idArg, inputArg, pageArgs } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { connectionOf } from '../core/connection.ts';
import { Order } from './order.ts';

const OrderConnection = connectionOf(Order);

builder.queryFields((t) => ({
  order: t.field({
    type: Order,
    nullable: true,
    description: 'One order. An API key finds only those that it made.',
    permission: 'viewOwnOrders',
    args: { id: idArg(t, 'The order.') },
    resolve: (_, { id }, ctx) => findOrder(ctx, id),
  }),
  orders: t.field({
    type: OrderConnection,
    description: "The workspace's orders, newest first.",
    permission: 'viewOrders',
    args: { filter: filterArg(t, orderFilter), ...pageArgs(t) },
    resolve: (_, { filter, ...page }, ctx) => listOrders(ctx, filter ?? {}, page),
  }),
  orderPublicUrl: t.string({
    nullable: true,
    description: "The address of an order's page. Null unless both code and address are right.",
    permission: 'findOrder',
    args: {
      code: t.arg.string({ required: true, description: 'In any letter case.' }),
      email: t.arg.string({ required: true, description: "The client's address." }),
    },
    resolve: (_, lookUp, ctx) => findPublicUrl(ctx, lookUp),
  }),
}));

builder.mutationFields((t) => ({
  createOrder: t.field({
    type: Order,
    description: 'Prices a selection, takes its places and stores the order, all or nothing.',
    permission: 'createOrder',
    args: { input: inputArg(t, orderInput) },
    resolve: (_, { input }, ctx) => createOrder(ctx, input),
  }),
  cancelOrder: t.field({
    type: Order,
    description: 'Cancels the order and frees its places. It is safe to repeat.',
    permission: 'cancelOrder',
    args: { id: idArg(t, 'The order.'), reason: t.arg.string({ description: 'Why.' }) },
    resolve: (_, { id, reason }, ctx) => cancelOrder(ctx, id, reason),
  }),
}));
