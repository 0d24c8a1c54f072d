import {
  documentKind,
  type EmailContent as Email,
  recipientType,
  type SmsContent as Sms,
  type TelegramContent as Telegram,
  telegramPartType,
  type WebhookContent as Webhook,
  webhookMethod,
} from '../../../messaging/actions/content-input.ts';
import { type ActionView, emailContentOf } from '../../../messaging/actions/find-actions.ts';
import { channel } from '../../../messaging/deliveries/find-deliveries.ts';
import { isOverridden } from '../../../messaging/director/registry.ts';
import {
  conditionField,
  conditionOperator,
  type Condition as OrderCondition,
} from '../../../messaging/filters/conditions.ts';
import type { TelegramPart } from '../../../messaging/message.ts';
import { placement } from '../../../messaging/triggers/trigger-input.ts';
import {
  TriggerKind as KINDS,
  type Trigger as TriggerRow,
} from '../../../platform/database/client.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { enumOf } from '../core/inputs.ts';

export const Channel = enumOf(channel);
export const Placement = enumOf(placement);
const [RecipientType, AttachmentType] = [enumOf(recipientType), enumOf(documentKind)];
const [PartType, Method] = [enumOf(telegramPartType), enumOf(webhookMethod)];
const [Field, Operator] = [enumOf(conditionField), enumOf(conditionOperator)];

const TriggerKind = builder.enumType('TriggerKind', {
  description: 'An event, the daily schedule, a time relative to departure, or a run by hand.',
  values: Object.values(KINDS),
});

const Condition = builder.objectRef<OrderCondition>('Condition').implement({
  description: 'A test of an order.',
  fields: (t) => ({
    field: t.expose('field', { type: Field, description: 'What it looks at.' }),
    operator: t.expose('operator', { type: Operator, description: 'How it compares.' }),
    value: t.expose('value', { type: 'Value', description: 'With what.' }),
  }),
});

export const Trigger = builder.objectRef<TriggerRow>('Trigger').implement({
  description: 'When an action fires.',
  fields: (t) => ({
    ...columns(t, { event: ['String', "The event's name."] }),
    kind: t.expose('kind', { type: TriggerKind, description: 'Which of the four it is.' }),
    minutesBeforeDeparture: t.exposeInt('minutesBefore', {
      nullable: true,
      description: 'Negative: after.',
    }),
    manual: t.field({
      type: Placement,
      nullable: true,
      description: 'Where its button goes.',
      resolve: (it) => placement.safeParse(it.placement).data,
    }),
    conditions: t.field({
      type: [Condition],
      description: 'All must hold.',
      resolve: (it) => it.conditions as OrderCondition[],
    }),
    filter: t.expose('filter', { type: 'JSON', nullable: true, description: 'Must hold as well.' }),
  }),
});

const Recipient = builder.objectRef<NonNullable<Email['recipient']>>('Recipient').implement({
  description: 'A recipient that is taken from the event, or given.',
  fields: (t) =>
    columns(t, {
      relative: ['String', "A path into the event's payload."],
      absolute: ['String', 'The recipient.'],
    }),
});

const recipient = { type: Recipient, nullable: true, description: 'A further recipient.' } as const;
const audience = {
  type: RecipientType,
  nullable: true,
  description: 'Who gets it, besides `to`.',
} as const;

const ActionFile = builder.objectRef<NonNullable<Email['files']>[number]>('ActionFile').implement({
  description: "A file of an action's own.",
  fields: (t) =>
    columns(t, {
      filename: ['String!', 'Its name.'],
      contentType: ['String', 'Its media type.'],
      href: ['String', 'Where it is fetched from.'],
      fileId: ['ID', 'Names an uploaded file in a later update.'],
    }),
});

const EmailContent = builder.objectRef<Email>('EmailContent').implement({
  description: "A mail action's templates and recipients.",
  fields: (t) => ({
    ...columns(t, {
      subject: ['String!', 'The template of the subject.'],
      html: ['String', 'The template of the HTML part.'],
      text: ['String', 'The template of the text part.'],
      senderName: ['String', "Null: the workspace's name."],
      senderAddress: ['String', "Null: the workspace's address."],
      to: ['[String!]', 'Fixed recipients.'],
      cc: ['[String!]', 'Copies.'],
      bcc: ['[String!]', 'Unseen copies.'],
      trackOpens: ['Boolean', 'Whether it carries a pixel.'],
    }),
    recipientType: t.expose('recipientType', audience),
    recipient: t.expose('recipient', recipient),
    attachments: t.field({
      type: [AttachmentType],
      description: 'Files about the order.',
      resolve: (it) => it.attachments ?? [],
    }),
    files: t.field({
      type: [ActionFile],
      description: 'Files of its own.',
      resolve: (it) => it.files ?? [],
    }),
  }),
});

const SmsContent = builder.objectRef<Sms>('SmsContent').implement({
  description: "An SMS action's template and recipients.",
  fields: (t) => ({
    ...columns(t, { text: ['String!', 'The template.'], to: ['[String!]', 'Fixed numbers.'] }),
    recipientType: t.expose('recipientType', audience),
    recipient: t.expose('recipient', recipient),
  }),
});

export const TelegramMessage = builder.objectRef<TelegramPart>('TelegramMessage').implement({
  description: 'One of the messages that a Telegram action sends.',
  fields: (t) => ({
    ...columns(t, { content: ['String!', 'The text, or the address of an image or a video.'] }),
    type: t.expose('type', { type: PartType, description: 'How it is sent.' }),
  }),
});

const TelegramContent = builder.objectRef<Telegram>('TelegramContent').implement({
  description: "A Telegram action's templates and chats.",
  fields: (t) => ({
    ...columns(t, { to: ['[String!]', 'Chat ids.'] }),
    messages: t.expose('messages', { type: [TelegramMessage], description: 'In order.' }),
    recipient: t.expose('recipient', recipient),
  }),
});

const WebhookContent = builder.objectRef<Webhook>('WebhookContent').implement({
  description: "A webhook's settings. Its secret and its headers' values are never shown.",
  fields: (t) => ({
    ...columns(t, {
      url: ['String!', 'Where it goes.'],
      headerNames: ['[String!]!', 'The names of its custom headers.'],
      headerPrefix: ['String!', 'X-Waypost or X-Itsy.'],
      maxAttempts: ['Int!', 'Counting the first.'],
    }),
    method: t.expose('method', { type: Method, description: 'POST or PUT.' }),
  }),
});

const contentOn = <T>(wanted: ActionView['channel']) => ({
  nullable: true as const,
  description: `Its content, if its channel is ${wanted}.`,
  resolve: (action: ActionView) => (action.channel === wanted ? (action.content as T) : null),
});

export const Action = builder.objectRef<ActionView>('Action').implement({
  description: 'Who is told what, and when.',
  fields: (t) => ({
    ...columns(t, {
      id: ['ID!', "The action's id."],
      code: ['String!', 'Names it in webhooks and reports.'],
      name: ['String!', 'For staff.'],
      color: ['String', 'Marks it in lists.'],
      marketing: ['Boolean!', 'Whether it goes only to clients who have agreed.'],
      managed: [
        'Boolean!',
        'Whether it is built in: then only its texts, sender and copies change.',
      ],
      priorityGroup: ['String', 'The group in which it competes.'],
      priority: ['Int!', 'Its rank there.'],
      dispatcherId: ['ID', 'The dispatcher that it is bound to.'],
      segmentIds: ['[ID!]!', 'The segments that it is for. Empty: all clients.'],
    }),
    active: t.boolean({
      description: 'Whether it fires.',
      resolve: (it) => it.activeSince !== null,
    }),
    definedInCode: t.boolean({
      description: 'Whether a registered function makes its messages.',
      resolve: ({ code }) => isOverridden(code),
    }),
    channel: t.expose('channel', { type: Channel, description: 'How it sends.' }),
    triggers: t.expose('triggers', { type: [Trigger], description: 'It fires when any one does.' }),
    email: t.field({
      ...contentOn('EMAIL'),
      type: EmailContent,
      resolve: (action, _, ctx) =>
        action.channel === 'EMAIL' ? emailContentOf(ctx, action) : null,
    }),
    webhook: t.field({ type: WebhookContent, ...contentOn<Webhook>('WEBHOOK') }),
    telegram: t.field({ type: TelegramContent, ...contentOn<Telegram>('TELEGRAM') }),
    sms: t.field({ type: SmsContent, ...contentOn<Sms>('SMS') }),
  }),
});
