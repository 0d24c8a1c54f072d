import { actionById } from '../../../messaging/actions/find-actions.ts';
import {
  type DeliveryCount as Count,
  countDeliveries,
  DELIVERY_SORTS,
  deliveriesById,
  deliveriesOfOrder,
  deliveryFilter,
  deliveryStatus,
  historyOf,
  keptMails,
  listDeliveries,
  MAX_REPORT_ROWS,
  previewUrlOf,
} from '../../../messaging/deliveries/find-deliveries.ts';
import { replayDeliveries, retryDelivery } from '../../../messaging/deliveries/resend.ts';
import type { EmailMessage } from '../../../messaging/message.ts';
import type * as Row from '../../../platform/database/client.ts';
import { filterArg, idArg, inputArg, pageArgs, sortArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { connectionOf } from '../core/connection.ts';
import { enumOf } from '../core/inputs.ts';
import { Order } from '../orders/order.ts';
import { Action, Channel } from './action.ts';
import { type AnyMessage, Message } from './message.ts';

const DeliveryStatus = enumOf(deliveryStatus);

const DeliveryStep = builder.objectRef<Row.DeliveryStep>('DeliveryStep').implement({
  description: 'An attempt at a delivery, or a later report on it.',
  fields: (t) => ({
    ...columns(t, {
      at: ['DateTime!', 'When.'],
      attempt: ['Int', "The attempt's number. Null for a report or a pause."],
      httpStatus: ['Int', "The status of the receiver's reply."],
      detail: ['String', 'What the other side said: for a webhook, the start of its reply.'],
      nextAttemptAt: ['DateTime', 'When a retry was set for.'],
    }),
    status: t.expose('status', { type: DeliveryStatus, description: 'What it showed.' }),
  }),
});

export const Delivery = builder.objectRef<Row.Delivery>('Delivery').implement({
  description: 'One message to one recipient.',
  fields: (t) => ({
    ...columns(t, {
      id: ['ID!', "Also the start of a mail's Message-ID, and a webhook's delivery id."],
      event: ['String!', "An event's name, or SCHEDULE, DEPARTURE, MANUAL, TEST or MESSAGE."],
      orderId: ['ID', 'The order that it is about.'],
      clientId: ['ID', "That order's client."],
      dispatcherId: ['ID', "The dispatcher that was chosen. Null: the server's own."],
      recipient: ['String!', 'Where it goes.'],
      attempts: ['Int!', 'How many attempts were made.'],
      nextAttemptAt: ['DateTime', 'When the next is due.'],
      error: ['String', 'Why it last failed, is held, or was dropped.'],
      createdAt: ['DateTime!', 'When it was queued.'],
    }),
    status: t.expose('status', { type: DeliveryStatus, description: 'What became of it.' }),
    channel: t.expose('channel', { type: Channel, description: 'How it travels.' }),
    action: t.field({
      type: Action,
      nullable: true,
      description: 'The action that made it.',
      resolve: ({ actionId }, _, ctx) => actionById(ctx, actionId),
    }),
    message: t.field({
      type: Message,
      nullable: true,
      description: 'Null where it could not be rendered.',
      resolve: ({ message }) => message as AnyMessage | null,
    }),
    history: t.field({
      type: [DeliveryStep],
      description: 'Oldest first.',
      resolve: ({ id }, _, ctx) => historyOf(ctx, id),
    }),
  }),
});

const DeliveryConnection = connectionOf(Delivery);

const DeliveryCount = builder.objectRef<Count>('DeliveryCount').implement({
  description: 'How many deliveries of one action have one status.',
  fields: (t) => ({
    ...columns(t, { count: ['Int!', 'How many.'] }),
    status: t.expose('status', { type: DeliveryStatus, description: 'The status.' }),
    action: t.field({
      type: Action,
      nullable: true,
      description: 'The action.',
      resolve: (it, _, ctx) => actionById(ctx, it.actionId),
    }),
  }),
});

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
    description: "The report of the workspace's messages, newest first.",
    permission: 'viewDeliveries',
    args: {
      filter: filterArg(t, deliveryFilter),
      sort: sortArg(t, DELIVERY_SORTS),
      ...pageArgs(t, MAX_REPORT_ROWS),
    },
    resolve: (_, { filter, ...page }, ctx) => listDeliveries(ctx, filter ?? {}, page),
  }),
  deliveryCounts: t.field({
    type: [DeliveryCount],
    description: 'The same report, counted by action and status.',
    permission: 'viewDeliveries',
    args: { filter: filterArg(t, deliveryFilter) },
    resolve: (_, { filter }, ctx) => countDeliveries(ctx, filter ?? {}),
  }),
  delivery: t.field({
    type: Delivery,
    nullable: true,
    description: 'One delivery.',
    permission: 'viewDeliveries',
    args: { id: idArg(t, 'The delivery.') },
    resolve: async (_, { id }, ctx) => (await deliveriesById(ctx, [id]))[0],
  }),
  keptMails: t.field({
    type: [KeptMail],
    description:
      'The newest 50 mails on the preview page. Always empty in production. From another ' +
      'machine it takes viewDeliveries.',
    permission: 'public',
    resolve: async (_, __, ctx) =>
      (await keptMails(ctx, { isLocal: ctx.isFromOwnMachine() })).map((it) => ({
        ...(it.message as EmailMessage),
        url: previewUrlOf(ctx, it),
      })),
  }),
}));

builder.mutationFields((t) => ({
  retryDelivery: t.field({
    type: Delivery,
    description:
      'Sends a delivery again now, under the same id and with a fresh round of attempts.',
    permission: 'runActions',
    args: { id: idArg(t, 'The delivery.') },
    resolve: (_, { id }, ctx) => retryDelivery(ctx, id),
  }),
  replayDeliveries: t.int({
    description:
      'Retries a range, and tells how many. It needs `from`; `statuses` defaults to ERROR.',
    permission: 'runActions',
    args: { filter: inputArg(t, deliveryFilter) },
    resolve: (_, { filter }, ctx) => replayDeliveries(ctx, filter),
  }),
}));
