import {
  deliveriesOfOrder,
  historyOf,
  keptMails,
  listDeliveries,
  previewUrlOf,
} from '../../../messaging/deliveries/find-deliveries.ts';
import type { EmailMessage } from '../../../messaging/transport.ts';
import type * as Row from '../../../platform/database/client.ts';
import { DeliveryStatus as STATUSES } from '../../../platform/database/client.ts';
import { pageArgs } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { connectionOf } from '../core/connection.ts';
import { Order } from '../orders/order.ts';

const DeliveryStatus = builder.enumType('DeliveryStatus', {
  description:
    'QUEUED waits for an attempt. KEPT was stored and not sent. ERROR has been given up.',
  values: Object.values(STATUSES),
});

const DeliveryStep = builder.objectRef<Row.DeliveryStep>('DeliveryStep').implement({
  description: 'One attempt at a delivery.',
  fields: (t) => ({
    ...columns(t, { at: ['DateTime!', 'When.'], detail: ['String', 'What the other side said.'] }),
    status: t.expose('status', { type: DeliveryStatus, description: 'The status after it.' }),
  }),
});

const Delivery = builder.objectRef<Row.Delivery>('Delivery').implement({
  description: 'One message to one recipient.',
  fields: (t) => ({
    ...columns(t, {
      id: ['ID!', 'Also the start of its Message-ID.'],
      event: ['String!', 'What caused it.'],
      orderId: ['ID', 'The order that it is about.'],
      recipient: ['String!', 'Where it goes.'],
      attempts: ['Int!', 'How many attempts were made.'],
      nextAttemptAt: ['DateTime', 'When the next is due.'],
      error: ['String', 'Why the last attempt failed.'],
      createdAt: ['DateTime!', 'When it was queued.'],
    }),
    status: t.expose('status', { type: DeliveryStatus, description: 'What became of it.' }),
    history: t.field({
      type: [DeliveryStep],
      description: 'Oldest first.',
      resolve: ({ id }, _, ctx) => historyOf(ctx, id),
    }),
  }),
});

const DeliveryConnection = connectionOf(Delivery);

const KeptMail = builder.objectRef<EmailMessage & { url: string }>('KeptMail').implement({
  description: 'A mail that was kept for the preview page, and not sent.',
  fields: (t) =>
    columns(t, {
      to: ['String!', 'The recipient.'],
      subject: ['String!', 'The subject.'],
      text: ['String', 'The text part.'],
      url: ['String!', 'The page that shows it.'],
    }),
});

builder.objectField(Order, 'deliveries', (t) =>
  t.field({
    type: [Delivery],
    nullable: true,
    description: 'For staff: the messages about it, oldest first.',
    permission: 'viewDeliveries',
    resolve: ({ id }, _, ctx) => deliveriesOfOrder(ctx, id),
  }),
);

builder.queryFields((t) => ({
  deliveries: t.field({
    type: DeliveryConnection,
    description: "The workspace's messages, newest first.",
    permission: 'viewDeliveries',
    args: pageArgs(t),
    resolve: (_, page, ctx) => listDeliveries(ctx, page),
  }),
  keptMails: t.field({
    type: [KeptMail],
    description: 'The newest 50 mails on the preview page. Always empty in production.',
    permission: 'public',
    resolve: async (_, __, ctx) =>
      (await keptMails(ctx)).map((it) => ({
        ...(it.message as EmailMessage),
        url: previewUrlOf(ctx, it),
      })),
  }),
}));
