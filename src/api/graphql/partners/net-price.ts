import type { FieldRef, ObjectFieldBuilder } from '@pothos/core';
import type { SchemaTypes } from '../core/builder.ts';
import { Money } from '../core/money.ts';

export function netPriceField<Parent extends { currency: string }>(
  t: ObjectFieldBuilder<SchemaTypes, Parent>,
  amountOf: (parent: Parent) => bigint,
): FieldRef<SchemaTypes> {
  return t.field({
    type: Money,
    description: 'What the partner pays.',
    permission: 'resell',
    resolve: (it) => ({ minor: amountOf(it), currency: it.currency }),
  });
}
