// What each type of dispatcher must be told, and the server's own dispatchers.
import { unescape as percentDecoded } from 'node:querystring';
import { z } from 'zod';
import type { Settings } from '../../platform/config/settings.ts';
import type { Channel, DispatcherType } from '../../platform/database/client.ts';
import { isRecord, line } from '../../platform/input.ts';
import { OAUTH_LOGINS, serverSmtpOptions, smtpConfig } from './smtp-config.ts';

const credential = line(500);
const sender = line(40);

export const CONFIGS = {
  SMTP: smtpConfig,
  TELEGRAM: z
    .object({
      token: credential.regex(/^[\w:-]+$/, 'is not a bot token.').describe("The bot's token."),
    })
    .meta({ title: 'TelegramConfigInput' }),
  TWILIO: z
    .object({
      accountSid: credential.regex(/^AC\w+$/, 'must start with AC.').describe("The account's SID."),
      authToken: credential.describe('Its auth token.'),
      from: sender.describe("A number, a sender name, or a messaging service's SID."),
    })
    .meta({ title: 'TwilioConfigInput' }),
  BULKGATE: z
    .object({
      applicationId: credential.describe("The application's id."),
      applicationToken: credential.describe('Its token.'),
      from: sender.optional().describe("A sender name or number. Default: BulkGate's own."),
    })
    .meta({ title: 'BulkGateConfigInput' }),
  BUDGETSMS: z
    .object({
      username: credential.describe("The account's name."),
      userId: credential.describe('Its number.'),
      handle: credential.describe('Its API handle.'),
      from: sender.optional().describe('Up to 11 characters or 16 digits. Default: Waypost.'),
    })
    .meta({ title: 'BudgetSmsConfigInput' }),
} satisfies Record<DispatcherType, z.ZodObject>;

export type DispatcherConfig<T extends DispatcherType> = z.output<(typeof CONFIGS)[T]>;

export const CHANNEL_OF: Record<DispatcherType, Channel> = {
  SMTP: 'EMAIL',
  TELEGRAM: 'TELEGRAM',
  TWILIO: 'SMS',
  BULKGATE: 'SMS',
  BUDGETSMS: 'SMS',
};

/** The fields of a configuration that are no credentials. */
const OPEN_FIELDS = ['host', 'port', 'secure', 'from', 'maxConnections', 'domain', 'selector'];

export function openPartOf(config: object): object {
  const open = Object.entries(config).flatMap(([field, value]) => {
    if (field === 'dkim') return [[field, openPartOf(value)]];
    if (OAUTH_LOGINS.some((it) => it === field)) return [['oauth2', field]];
    return OPEN_FIELDS.includes(field) ? [[field, value]] : [];
  });
  return Object.fromEntries(open);
}

function credentialsIn(config: object): string[] {
  return Object.entries(config).flatMap(([field, value]) => {
    if (isRecord(value)) return credentialsIn(value);
    if (OPEN_FIELDS.includes(field) || typeof value !== 'string') return [];
    return field === 'url'
      ? [value, percentDecoded(new URL(value).password)]
      : [value, encodeURIComponent(value)];
  });
}

/** Takes every credential out of a provider's words, which may quote a request. */
export function withoutCredentials(words: string, config: object): string {
  return credentialsIn(config)
    .filter((it) => it.length >= 4)
    .reduce((text, it) => text.replaceAll(it, '***'), words);
}

/** The server's own dispatchers, from its settings. For a channel, the first one serves. */
export function serverConfigs(settings: Settings): [DispatcherType, object][] {
  const s = settings;
  const candidates: [DispatcherType, Record<string, string | undefined>, object?][] = [
    ['SMTP', { url: s.MAIL_URL }, serverSmtpOptions(s)],
    ['TELEGRAM', { token: s.TELEGRAM_BOT_TOKEN }],
    [
      'TWILIO',
      { accountSid: s.TWILIO_ACCOUNT_SID, authToken: s.TWILIO_AUTH_TOKEN, from: s.TWILIO_SMS_FROM },
    ],
    [
      'BULKGATE',
      { applicationId: s.BULKGATE_APPLICATION_ID, applicationToken: s.BULKGATE_APPLICATION_TOKEN },
      { from: s.BULKGATE_SMS_FROM },
    ],
    [
      'BUDGETSMS',
      { username: s.BUDGETSMS_USERNAME, userId: s.BUDGETSMS_USERID, handle: s.BUDGETSMS_HANDLE },
      { from: s.BUDGETSMS_SMS_FROM },
    ],
  ];
  return candidates
    .filter(([, required]) => Object.values(required).every(Boolean))
    .map(([type, required, optional]) => [type, { ...required, ...optional }]);
}
