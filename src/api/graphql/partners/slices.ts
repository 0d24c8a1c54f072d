import type { ObjectRef } from '@pothos/core';
import type { Slice } from '../../../domain/partners/catalog.ts';
import { builder, type SchemaTypes } from '../core/builder.ts';

/** Partners page by offset and limit. */
export function sliceTypeOf<T>(item: ObjectRef<SchemaTypes, T>): ObjectRef<SchemaTypes, Slice<T>> {
  return builder.objectRef<Slice<T>>(`${item.name}List`).implement({
    description: 'One page of a list.',
    fields: (t) => ({
      items: t.field({
        type: [item as ObjectRef<SchemaTypes, unknown>],
        description: 'Those on this page.',
        resolve: (it) => it.items,
      }),
      total: t.int({ description: 'How many there are in all.', resolve: (it) => it.total }),
      nextOffset: t.int({
        nullable: true,
        description: 'Null on the last page.',
        resolve: (it) => it.nextOffset,
      }),
    }),
  });
}
