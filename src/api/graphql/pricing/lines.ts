// What a quote's line and an order's booking have in common.
import type { FieldRef, ObjectFieldBuilder } from '@pothos/core';
import type { lineCopyOf } from '../../../domain/checkout/plan-sale.ts';
import { chargesOf } from '../../../domain/orders/order-snapshot.ts';
import { amountOf, CHARGE_KINDS, type Charge as Priced } from '../../../domain/pricing/charges.ts';
import { toPercent } from '../../../platform/money.ts';
import { builder, type SchemaTypes } from '../core/builder.ts';
import { columns } from '../core/columns.ts';

export type PricedLine = ReturnType<typeof lineCopyOf> & { currency: string };

const ChargeKind = builder.enumType('ChargeKind', {
  description:
    'A fare by the person or for the group, a fee for the booking, a picked seat, an agreed price, or pieces of an extra or a plan.',
  values: CHARGE_KINDS,
});

const Charge = builder
  .objectRef<Priced & { amount: bigint; currency: string }>('Charge')
  .implement({
    description: "One part of a line's subtotal.",
    fields: (t) => ({
      ...columns(t, {
        label: ['String', "The pax type's name, or the seat's label."],
        paxType: ['String', "The pax type's code."],
        quantity: ['Int!', 'How many times it is charged.'],
        unitPrice: ['Money!', 'The price of one.'],
        amount: ['Money!', 'The price of all.'],
      }),
      kind: t.expose('kind', { type: ChargeKind, description: 'What is charged for.' }),
    }),
  });

export function lineFields<Line extends PricedLine>(
  builderOfLine: ObjectFieldBuilder<SchemaTypes, Line>,
): Record<string, FieldRef<SchemaTypes>> {
  const t = builderOfLine as unknown as ObjectFieldBuilder<SchemaTypes, PricedLine>;
  return {
    ...columns(t, {
      productId: ['ID', 'The product. Null for what is not in the catalogue.'],
      productName: ['String!', 'Its name when it was priced.'],
      variantId: ['ID', 'The variant.'],
      variantName: ['String!', 'Its name when it was priced.'],
      places: ['Int!', 'How many places it takes.'],
      quantity: ['Int', 'How many pieces, of an extra that is sold so.'],
      seats: ['[String!]!', 'The labels of its seats.'],
      subtotal: ['Money!', 'The sum of its charges.'],
      discount: ['Money!', "Its share of the order's discount."],
      taxIncluded: ['Boolean!', 'Whether the subtotal holds the tax. If not, it is added.'],
      tax: ['Money!', 'The tax on it, after the discount.'],
      total: ['Money!', 'What it comes to. With its adjustments, the lines add up to the order.'],
    }),
    taxPercent: t.field({
      type: 'Decimal',
      description: 'The tax rate.',
      resolve: (it) => toPercent(it.taxRate),
    }),
    charges: t.field({
      type: [Charge],
      description: 'What makes up the subtotal.',
      resolve: (line) =>
        chargesOf(line).map((it) => ({ ...it, amount: amountOf(it), currency: line.currency })),
    }),
  };
}
