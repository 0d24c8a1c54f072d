// What an action sends, on each channel.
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
import type { ActionView } from '../../../messaging/actions/find-actions.ts';
import type { TelegramPart } from '../../../messaging/message.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { enumOf } from '../core/inputs.ts';

const [RecipientType, AttachmentType] = [enumOf(recipientType), enumOf(documentKind)];
const [PartType, Method] = [enumOf(telegramPartType), enumOf(webhookMethod)];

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

const EmailTranslation = builder
  .objectRef<NonNullable<Email['translations']>[number]>('EmailTranslation')
  .implement({
    description: "A mail's templates for guests who have another language.",
    fields: (t) =>
      columns(t, {
        language: ['String!', 'The language tag.'],
        subject: ['String', 'The template of the subject.'],
        html: ['String', 'The template of the HTML part.'],
        text: ['String', 'The template of the text part.'],
      }),
  });

const SmsTranslation = builder
  .objectRef<NonNullable<Sms['translations']>[number]>('SmsTranslation')
  .implement({
    description: "An SMS's template for guests who have another language.",
    fields: (t) =>
      columns(t, {
        language: ['String!', 'The language tag.'],
        text: ['String!', 'The template.'],
      }),
  });

export const EmailContent = builder.objectRef<Email>('EmailContent').implement({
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
    translations: t.field({
      type: [EmailTranslation],
      description: 'Its texts in further languages.',
      resolve: (it) => it.translations ?? [],
    }),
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

export const SmsContent = builder.objectRef<Sms>('SmsContent').implement({
  description: "An SMS action's template and recipients.",
  fields: (t) => ({
    ...columns(t, { text: ['String!', 'The template.'], to: ['[String!]', 'Fixed numbers.'] }),
    translations: t.field({
      type: [SmsTranslation],
      description: 'Its texts in further languages.',
      resolve: (it) => it.translations ?? [],
    }),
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

export const TelegramContent = builder.objectRef<Telegram>('TelegramContent').implement({
  description: "A Telegram action's templates and chats.",
  fields: (t) => ({
    ...columns(t, { to: ['[String!]', 'Chat ids.'] }),
    messages: t.expose('messages', { type: [TelegramMessage], description: 'In order.' }),
    recipient: t.expose('recipient', recipient),
  }),
});

export const WebhookContent = builder.objectRef<Webhook>('WebhookContent').implement({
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

export const contentOn = <T>(wanted: ActionView['channel']) => ({
  nullable: true as const,
  description: `Its content, if its channel is ${wanted}.`,
  resolve: (action: ActionView) => (action.channel === wanted ? (action.content as T) : null),
});
