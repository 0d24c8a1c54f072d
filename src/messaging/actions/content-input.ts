// What an action sends, and to whom, on each channel.

import { z } from 'zod';
import { fileFields } from '../../domain/files/files.ts';
import { email, id, integer, line, list, text } from '../../platform/input.ts';
import { translatedInto, translationList } from '../../platform/languages/translations.ts';
import { DOCUMENT_KINDS, TELEGRAM_PART_TYPES } from '../message.ts';

const template = text(100_000);

export const recipientType = z
  .enum(['ORDER_CLIENT', 'WORKSPACE_ADMIN', 'GROUP_CONTACT', 'CUSTOM_EMAIL'])
  .meta({
    title: 'RecipientType',
    description:
      "GROUP_CONTACT falls back to the order's client. CUSTOM_EMAIL is those in `to` alone.",
  });

const recipient = z
  .object({
    relative: line(500)
      .startsWith('data.', 'must be a path that starts with "data.".')
      .optional()
      .describe("A path into the event's payload, such as data.contacts.email."),
    absolute: line(254).optional().describe('The recipient itself.'),
  })
  .refine((it) => !it.relative !== !it.absolute, 'must have either relative or absolute.')
  .meta({ title: 'RecipientInput' })
  .optional()
  .describe('A recipient that is taken from the event, or given.');

export const documentKind = z.enum(DOCUMENT_KINDS).meta({
  title: 'AttachmentType',
  description: 'Files that are made or gathered from the order when the mail is sent.',
});

const fileInput = z
  .object({
    filename: fileFields.filename,
    contentType: fileFields.contentType,
    content: fileFields.content.optional().describe('Its bytes, in base64.'),
    href: line(2000).optional().describe('Or its public HTTPS address, which may use variables.'),
    fileId: id.optional().describe('Or a file that the action has already.'),
  })
  .refine(
    ({ content, href, fileId }) =>
      [content, href, fileId].filter((it) => it !== undefined).length === 1,
    'must have one of content, href and fileId.',
  )
  .meta({ title: 'AttachmentInput' });

const emailTranslation = z
  .object({
    language: translatedInto,
    subject: line(1000).optional().describe('A template.'),
    html: template.optional().describe('A template. It and `text` replace the whole body.'),
    text: template.optional().describe('A template. Left out: made from the HTML.'),
  })
  .meta({ title: 'EmailTranslationInput' });

const smsText = text(1600).min(1, 'must not be empty.').describe('A template.');

const smsTranslation = z
  .object({ language: translatedInto, text: smsText })
  .meta({ title: 'SmsTranslationInput' });

const FOR_GUESTS = 'Its texts for guests who have another language.';

export const emailContent = z
  .object({
    subject: line(1000).describe('A template. Money in it is a bare number.'),
    html: template
      .optional()
      .describe('A template, set in the standard frame unless it has <html>.'),
    text: template.optional().describe('A template. Left out: made from the HTML.'),
    translations: translationList(emailTranslation).describe(FOR_GUESTS),
    senderName: line().optional().describe("Default: the workspace's name."),
    senderAddress: email.optional().describe("Default: the workspace's address."),
    recipientType: recipientType.optional().describe('Who gets it, besides those in `to`.'),
    to: list(email)
      .optional()
      .describe("Fixed recipients. With none, and no other recipient type: the order's client."),
    recipient,
    cc: list(email, 20).optional().describe("Copied on the first recipient's mail."),
    bcc: list(email, 20).optional().describe('The same, unseen.'),
    attachments: list(documentKind).optional().describe('Files about the order.'),
    files: list(fileInput, 20).optional().describe('Files of its own. All together: 20 MB.'),
    trackOpens: z.boolean().optional().describe('Adds a pixel that tells when it is opened.'),
  })
  .meta({ title: 'EmailContentInput' });

export const smsContent = z
  .object({
    text: smsText,
    translations: translationList(smsTranslation).describe(FOR_GUESTS),
    recipientType: recipientType
      .optional()
      .describe('ORDER_CLIENT or GROUP_CONTACT, besides `to`.'),
    to: list(line(40))
      .optional()
      .describe("Fixed numbers. With no recipient at all: the order's client."),
    recipient,
  })
  .meta({ title: 'SmsContentInput' });

export const telegramPartType = z
  .enum(TELEGRAM_PART_TYPES)
  .meta({ title: 'TelegramMessageType', description: 'MARKDOWN is MarkdownV2.' });

const telegramPart = z
  .object({
    type: telegramPartType.describe('How it is sent.'),
    content: text(10_000)
      .min(1, 'must not be empty.')
      .describe('A template: the text, or the address of an image or video.'),
  })
  .meta({ title: 'TelegramMessageInput' });

export const telegramContent = z
  .object({
    messages: list(telegramPart, 20).min(1, 'must have a message.').describe('Sent in this order.'),
    to: list(line(100)).optional().describe('Chat ids, or @names of channels.'),
    recipient,
  })
  .meta({ title: 'TelegramContentInput' });

const RESERVED_HEADER =
  /^(x-waypost-|x-itsy-|webhook-|proxy-)|^(content-(type|length|encoding)|host|connection|keep-alive|transfer-encoding|te|trailer|upgrade|expect)$/i;

const header = z
  .object({
    name: line(100)
      .regex(/^[\w-]+$/, 'is not the name of a header.')
      .refine((it) => !RESERVED_HEADER.test(it), 'is a reserved header.')
      .describe('Its name.'),
    value: line(4000)
      .regex(/^[ -~]+$/, 'may have only ASCII characters.')
      .describe('Stored encrypted, and never shown again.'),
  })
  .meta({ title: 'HeaderInput' });

export const webhookSecret = line(500);

export const webhookMethod = z
  .enum(['POST', 'PUT'])
  .meta({ title: 'WebhookMethod', description: 'An HTTP method.' });

export const webhookContent = z
  .object({
    url: line(2000).describe('A public HTTPS address.'),
    secret: webhookSecret.describe('Signs each request. Stored encrypted, and never shown again.'),
    method: webhookMethod.default('POST').describe('Default POST.'),
    headers: list(header, 20).default([]).describe('Sent with each request.'),
    maxAttempts: integer(1, 20).default(5).describe('Counting the first. Default 5.'),
    headerPrefix: line(20)
      .refine((it) => ['X-Waypost', 'X-Itsy'].includes(it), 'must be X-Waypost or X-Itsy.')
      .default('X-Waypost')
      .describe('X-Waypost (default), or X-Itsy for a receiver that expects it.'),
  })
  .meta({ title: 'WebhookContentInput' });

export type EmailContent = z.output<typeof emailContent>;
export type SmsContent = z.output<typeof smsContent>;
export type TelegramContent = z.output<typeof telegramContent>;

/** What is stored in the clear. */
export type WebhookContent = Omit<z.output<typeof webhookContent>, 'secret' | 'headers'> & {
  headerNames: string[];
};

/** What is stored encrypted. */
export type WebhookSecrets = Pick<z.output<typeof webhookContent>, 'secret' | 'headers'> & {
  previous?: { secret: string; until: string };
};
