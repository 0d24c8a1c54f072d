// What each type of dispatcher must be told, and the server's own dispatchers.
import { unescape as percentDecoded } from 'node:querystring';
import { z } from 'zod';
import type { Settings } from '../../platform/config/settings.ts';
import type { Channel, DispatcherType } from '../../platform/database/client.ts';
import { integer, line } from '../../platform/input.ts';

const credential = line(500);
const sender = line(40);

export const CONFIGS = {
  SMTP: z
    .object({
      host: line()
        .regex(/^([\w.-]+|\[[\da-f:.]+\])$/i, 'must be a host name, with no port.')
        .describe('A public host.'),
      port: integer(1, 65535).optional().describe('Default 587.'),
      secure: z
        .boolean()
        .optional()
        .describe('TLS from the start, in place of STARTTLS. Default: on port 465.'),
      user: credential.optional().describe('The login.'),
      pass: credential.optional().describe('Its password.'),
    })
    .meta({ title: 'SmtpConfigInput' }),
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
const OPEN_FIELDS = ['host', 'port', 'secure', 'from'];

export function openPartOf(config: object): object {
  return Object.fromEntries(
    Object.entries(config).filter(([field]) => OPEN_FIELDS.includes(field)),
  );
}

/** Takes every credential out of a provider's words, which may quote a request. */
export function withoutCredentials(words: string, config: object): string {
  const credentials = Object.entries(config).flatMap(([field, value]) => {
    if (OPEN_FIELDS.includes(field) || typeof value !== 'string') return [];
    return field === 'url'
      ? [value, percentDecoded(new URL(value).password)]
      : [value, encodeURIComponent(value)];
  });
  return credentials
    .filter((it) => it.length >= 4)
    .reduce((text, it) => text.replaceAll(it, '***'), words);
}

/** The server's own dispatchers, from its settings. For a channel, the first one serves. */
export function serverConfigs(settings: Settings): [DispatcherType, object][] {
  const s = settings;
  const candidates: [DispatcherType, Record<string, string | undefined>, object?][] = [
    ['SMTP', { url: s.MAIL_URL }],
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
