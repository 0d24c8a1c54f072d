import { clientById, listClients } from '../../../domain/clients/find-clients.ts';
import type { Client as ClientRow } from '../../../platform/database/client.ts';
import { pageArgs } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { connectionOf } from '../core/connection.ts';
import { CONTACT_COLUMNS, Order } from './order.ts';

export const Client = builder.objectRef<ClientRow>('Client').implement({
  description: 'A customer, known by their email address. A later order never changes the record.',
  fields: (t) =>
    columns(t, {
      ...CONTACT_COLUMNS,
      id: ['ID!', "The client's id."],
      createdAt: ['DateTime!', 'When the client was first seen.'],
    }),
});

export const ClientConnection = connectionOf(Client);

builder.objectField(Order, 'client', (t) =>
  t.field({
    type: Client,
    nullable: true,
    description: "For staff: the client's record. Anyone can order with another's address.",
    permission: 'viewClients',
    resolve: ({ clientId }, _, ctx) => clientById(ctx, clientId),
  }),
);

builder.queryField('clients', (t) =>
  t.field({
    type: ClientConnection,
    description: "The workspace's clients, newest first.",
    permission: 'viewClients',
    args: pageArgs(t),
    resolve: (_, page, ctx) => listClients(ctx, page),
  }),
);
