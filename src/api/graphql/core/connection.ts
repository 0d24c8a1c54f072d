import type { ObjectRef } from '@pothos/core';
import type { Page } from '../../../platform/paging.ts';
import { builder, type SchemaTypes } from './builder.ts';

const PageInfo = builder.objectRef<Page<unknown>>('PageInfo').implement({
  description: 'Where a page ends.',
  fields: (t) => ({
    hasNextPage: t.exposeBoolean('hasNextPage', { description: 'Whether more follow.' }),
    endCursor: t.exposeString('endCursor', {
      nullable: true,
      description: 'Pass it as `after` for the next page.',
    }),
  }),
});

export function connectionOf<T>(node: ObjectRef<SchemaTypes, T>): ObjectRef<SchemaTypes, Page<T>> {
  return builder.objectRef<Page<T>>(`${node.name}Connection`).implement({
    description: `One page of a list of ${node.name} objects.`,
    fields: (t) => ({
      nodes: t.field({
        type: [node as ObjectRef<SchemaTypes, unknown>],
        description: 'What is on the page.',
        resolve: (page) => page.nodes,
      }),
      pageInfo: t.field({ type: PageInfo, description: 'Where it ends.', resolve: (page) => page }),
      totalCount: t.int({ description: 'On all pages together.', resolve: (page) => page.count() }),
    }),
  });
}
