import type { FileInfo } from '../../../domain/files/files.ts';
import {
  addOrderFile,
  deleteOrderFile,
  filesOf,
  orderFileInput,
  readOrderFile,
} from '../../../domain/orders/order-files.ts';
import { idArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { mutationsOf } from '../core/mutations.ts';
import { Order } from './order.ts';

export const OrderFile = builder.objectRef<FileInfo>('OrderFile').implement({
  description: 'A file on an order, or on one of its bookings or participants.',
  fields: (t) =>
    columns(t, {
      id: ['ID!', "The file's id."],
      filename: ['String!', 'Its name.'],
      contentType: ['String!', 'Its media type.'],
      size: ['Int!', 'In bytes.'],
      bookingId: ['ID', 'The booking that it belongs to.'],
      participantId: ['ID', 'The participant that it belongs to.'],
      createdAt: ['DateTime!', 'When it was uploaded.'],
    }),
});

builder.objectField(Order, 'files', (t) =>
  t.field({
    type: [OrderFile],
    nullable: true,
    description: 'For staff: its files.',
    permission: 'viewOrders',
    resolve: ({ id }, _, ctx) => filesOf(ctx, id),
  }),
);

builder.queryField('orderFileContent', (t) =>
  t.string({
    description: "A file's bytes, in base64. A participant's file takes viewPassports.",
    permission: 'viewOrders',
    args: { id: idArg(t, 'The file.') },
    resolve: async (_, { id }, ctx) => (await readOrderFile(ctx, id)).toString('base64'),
  }),
);

mutationsOf(OrderFile, 'manageOrders')
  .withInput(
    'addOrderFile',
    "Uploads a file. An order's files may be 20 MB together.",
    orderFileInput,
    addOrderFile,
  )
  .withId('deleteOrderFile', 'Deletes a file.', 'file', deleteOrderFile);
