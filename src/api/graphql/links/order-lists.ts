import type { ObjectRef } from '@pothos/core';
import { listOrders, ORDER_SORTS, orderFilter } from '../../../domain/orders/list-orders.ts';
import { Departure } from '../catalog/departures.ts';
import { filterArg, pageArgs, sortArg } from '../core/arguments.ts';
import { builder, type SchemaTypes } from '../core/builder.ts';
import { Client } from '../orders/clients.ts';
import { Group } from '../orders/groups.ts';
import { OrderConnection } from '../orders/operations.ts';
import { Partner } from '../partners/accounts.ts';

const OWNERS = { departureId: Departure, clientId: Client, groupId: Group, partnerId: Partner };

for (const [column, owner] of Object.entries(OWNERS)) {
  builder.objectField(owner as unknown as ObjectRef<SchemaTypes, { id: string }>, 'orders', (t) =>
    t.field({
      type: OrderConnection,
      nullable: true,
      description: 'For staff: its orders, newest first.',
      permission: 'viewOrders',
      args: { filter: filterArg(t, orderFilter), sort: sortArg(t, ORDER_SORTS), ...pageArgs(t) },
      resolve: ({ id }, { filter, ...page }, ctx) =>
        listOrders(ctx, filter ?? {}, page, { column, id }),
    }),
  );
}
