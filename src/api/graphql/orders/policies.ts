import type { FieldRef, ObjectFieldBuilder } from '@pothos/core';
import { rescheduleOrder } from '../../../domain/changes/move-order.ts';
import { snapshotOf } from '../../../domain/orders/order-snapshot.ts';
import type { Allowance, CancellationTerms as Terms } from '../../../domain/orders/policies.ts';
import { cancellationPolicyOf, reschedulePolicyOf } from '../../../domain/orders/policies.ts';
import type * as Row from '../../../platform/database/client.ts';
import { idArg, notifyArg } from '../core/arguments.ts';
import { builder, type SchemaTypes } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { Order } from './order.ts';

const ALLOWANCE: { obstacle: ['String', string]; until: ['DateTime', string] } = {
  obstacle: ['String', 'Why not: STATUS, USED, POLICY or DEADLINE.'],
  until: ['DateTime', 'Until when these terms hold.'],
};

const CancellationTerms = builder
  .objectRef<Terms & { currency: string }>('CancellationTerms')
  .implement({
    description: 'What would happen if the buyer cancelled now.',
    fields: (t) => ({
      ...columns(t, {
        ...ALLOWANCE,
        fee: ['Money!', 'What the operator would keep.'],
        refund: ['Money!', 'What would be paid back.'],
      }),
      isAllowed: t.boolean({ description: 'Whether they may.', resolve: (it) => !it.obstacle }),
    }),
  });

const RescheduleTerms = builder.objectRef<Allowance>('RescheduleTerms').implement({
  description: 'Whether the buyer may move to another departure now.',
  fields: (t) => ({
    ...columns(t, ALLOWANCE),
    isAllowed: t.boolean({ description: 'Whether they may.', resolve: (it) => !it.obstacle }),
  }),
});

export function policyFields(
  t: ObjectFieldBuilder<SchemaTypes, Row.Order>,
): Record<string, FieldRef<SchemaTypes>> {
  return {
    cancellation: t.field({
      type: CancellationTerms,
      description: 'By the policies that it was made with.',
      resolve: async (order, _, ctx) => ({
        ...cancellationPolicyOf(await snapshotOf(ctx, order), ctx.clock.now()),
        currency: order.currency,
      }),
    }),
    reschedule: t.field({
      type: RescheduleTerms,
      description: 'By the policies that it was made with.',
      resolve: async (order, _, ctx) =>
        reschedulePolicyOf(await snapshotOf(ctx, order), ctx.clock.now()),
    }),
  };
}

builder.objectFields(Order, (t) => ({
  ...policyFields(t),
  ...columns(t, {
    cancellationFee: ['Money!', 'What the operator keeps though it was cancelled.'],
    mayDecline: [
      'Boolean!',
      'Whether the operator moved it, so that it may be cancelled for nothing.',
    ],
  }),
}));

builder.mutationField('rescheduleOrder', (t) =>
  t.field({
    type: Order,
    description:
      'Moves an order to another departure of its trip, at its price, or changes nothing.',
    permission: 'manageOrders',
    args: {
      id: idArg(t, 'The order.'),
      departureId: idArg(t, 'The new departure.'),
      notify: notifyArg(t),
    },
    resolve: (_, { id, departureId, notify }, ctx) => rescheduleOrder(ctx, id, departureId, notify),
  }),
);
