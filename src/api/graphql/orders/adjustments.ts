import {
  adjustOrder,
  adjustOrderInput,
  reversalInput,
  reverseAdjustment,
} from '../../../domain/changes/staff-changes.ts';
import type { Adjustment } from '../../../domain/orders/adjustments.ts';
import { ADJUSTMENT_KINDS, adjustmentsOf, taxIn } from '../../../domain/orders/adjustments.ts';
import { convert } from '../../../platform/input.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { Money } from '../core/money.ts';
import { mutationsOf } from '../core/mutations.ts';
import { Order } from './order.ts';

const AdjustmentKind = builder.enumType('AdjustmentKind', {
  description:
    'By adjustOrder; with a refund that lowers the price; a fee kept of what was removed; what ' +
    'keeps the price after a move; or a part of the cancellation fee, which is not in the total.',
  values: ADJUSTMENT_KINDS,
});

export const AdjustmentType = builder
  .objectRef<Adjustment & { currency: string }>('Adjustment')
  .implement({
    description: "A change to an order's price that is no line of it.",
    fields: (t) => ({
      ...columns(t, {
        id: ['ID!', "The adjustment's id."],
        amount: ['Money!', 'With tax. Negative lowers the price.'],
        reason: ['String', 'Why. The guest sees it.'],
      }),
      kind: t.expose('kind', { type: AdjustmentKind, description: 'How it came about.' }),
      tax: t.field({
        type: Money,
        description: "The tax in it, at the rates of the order's lines.",
        resolve: (it) => ({ minor: taxIn(it), currency: it.currency }),
      }),
      actorId: t.exposeID('actorId', {
        nullable: true,
        description: 'For staff: the user or API key that made it.',
        permission: 'viewOrders',
      }),
      createdAt: t.field({
        type: 'DateTime',
        description: 'When it was made.',
        resolve: (it) => new Date(it.createdAt),
      }),
      reversedAt: t.field({
        type: 'DateTime',
        nullable: true,
        description: 'When it was taken back. It counts no more from then on.',
        resolve: (it) => convert(it.reversedAt, (at) => new Date(at)),
      }),
    }),
  });

builder.objectField(Order, 'adjustments', (t) =>
  t.field({
    type: [AdjustmentType],
    description: 'Oldest first. Those that stand make up the total with its lines, or its fee.',
    resolve: (order) => adjustmentsOf(order).map((it) => ({ ...it, currency: order.currency })),
  }),
);

mutationsOf(Order, 'adjustPrices')
  .withInput(
    'adjustOrder',
    "Lowers or raises an order's price, or a cancelled one's fee. It moves no money.",
    adjustOrderInput,
    adjustOrder,
  )
  .withInput(
    'reverseAdjustment',
    'Takes an adjustment back. It is safe to repeat.',
    reversalInput,
    reverseAdjustment,
  );
