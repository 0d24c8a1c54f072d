import { z } from 'zod';
import { changesTo } from '../../platform/changes.ts';
import { color, id, integer, line, list } from '../../platform/input.ts';
import { triggerInput } from '../triggers/trigger-input.ts';
import { emailContent, smsContent, telegramContent, webhookContent } from './content-input.ts';

/** The input field that holds each channel's content. */
export const CONTENT_FIELDS = {
  EMAIL: 'email',
  WEBHOOK: 'webhook',
  TELEGRAM: 'telegram',
  SMS: 'sms',
} as const;

export const priority = integer(-1_000_000);

const fields = z.object({
  name: line().describe('For staff.'),
  code: line(100)
    .regex(/^[\w.:-]+$/, 'may have only ASCII letters, digits and the marks _ . : -')
    .describe('Names it in webhooks and reports. Unique in the workspace.'),
  color: color.nullish().describe('Marks it in lists and on timelines.'),
  active: z.boolean().optional().describe('Default true.'),
  marketing: z
    .boolean()
    .optional()
    .describe('A mail or SMS only for clients who have agreed, with a link to unsubscribe.'),
  priorityGroup: line(100)
    .nullish()
    .describe('Of the actions in a group that would fire together, only the highest do.'),
  priority: priority.optional().describe('Its rank in its group. Default 0.'),
  dispatcherId: id.nullish().describe('Sends only through this dispatcher.'),
  segmentIds: list(id)
    .optional()
    .describe('Fires only for clients in any of these. Empty: for all.'),
  triggers: list(triggerInput, 50).optional().describe('It fires when any one does.'),
});

export const actionInput = fields
  .extend({
    email: emailContent.optional().describe('Makes it a mail.'),
    webhook: webhookContent.optional().describe('Makes it a webhook.'),
    telegram: telegramContent.optional().describe('Makes it Telegram messages.'),
    sms: smsContent.optional().describe('Makes it an SMS.'),
  })
  .meta({
    title: 'ActionInput',
    about: 'Has exactly one channel: `email`, `webhook`, and so on. Active unless said otherwise.',
  });

export const actionChanges = fields
  .partial()
  .extend({
    email: changesTo(emailContent, 'EmailContentChanges').optional().describe('Of a mail.'),
    webhook: changesTo(webhookContent, 'WebhookContentChanges')
      .optional()
      .describe('Of a webhook.'),
    telegram: changesTo(telegramContent, 'TelegramContentChanges')
      .optional()
      .describe('Of Telegram messages.'),
    sms: changesTo(smsContent, 'SmsContentChanges').optional().describe('Of an SMS.'),
  })
  .meta({ title: 'ActionChanges' });

export type ActionInput = z.input<typeof actionInput>;
export type ActionChanges = z.input<typeof actionChanges>;
