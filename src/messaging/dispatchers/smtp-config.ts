// What an SMTP dispatcher must be told: its server, its login and its DKIM key.
import { z } from 'zod';
import {
  dnsName,
  isDkimKey,
  isServiceAccount,
  MAX_MAIL_CONNECTIONS,
} from '../../platform/config/mail-settings.ts';
import type { Settings } from '../../platform/config/settings.ts';
import { invalid } from '../../platform/errors.ts';
import { integer, line, text } from '../../platform/input.ts';

const credential = line(500);

const microsoft = z
  .object({
    tenantId: dnsName.describe('The directory (tenant) ID.'),
    clientId: credential.describe('The application (client) ID.'),
    clientSecret: credential.describe("A client secret's value."),
  })
  .meta({ title: 'MicrosoftLoginInput', about: 'An application that has SMTP.SendAsApp.' });

const google = z
  .object({
    clientId: credential.describe("The OAuth client's ID."),
    clientSecret: credential.describe('Its secret.'),
    refreshToken: line(2000).describe("The mailbox's, for the scope https://mail.google.com/."),
  })
  .meta({ title: 'GoogleLoginInput', about: 'An OAuth client that the mailbox has allowed.' });

const dkim = z
  .object({
    domain: dnsName.describe("The domain that signs: that of the senders' addresses."),
    selector: dnsName.describe('The public key is at <selector>._domainkey.<domain>.'),
    privateKey: text(10_000)
      .refine(isDkimKey, 'must be an RSA key of 1024 bits or more in PEM, with no passphrase.')
      .describe('An RSA key in PEM.'),
  })
  .meta({ title: 'DkimInput', about: 'The key with which every mail is signed.' });

export const smtpConfig = z
  .object({
    host: line()
      .regex(/^([\w.-]+|\[[\da-f:.]+\])$/i, 'must be a host name, with no port.')
      .describe('A public host.'),
    port: integer(1, 65535).optional().describe('Default 587.'),
    secure: z
      .boolean()
      .optional()
      .describe('TLS from the start, in place of STARTTLS. Default: on port 465.'),
    user: credential.optional().describe("The login. With OAuth2, the mailbox's address."),
    pass: credential.optional().describe('Its password.'),
    microsoft: microsoft.optional().describe('Or: OAuth2 for Microsoft 365.'),
    google: google.optional().describe('Or: OAuth2 for Google, with a refresh token.'),
    googleServiceAccount: text(10_000)
      .refine(isServiceAccount, "must be a service account's JSON key.")
      .optional()
      .describe("Or: OAuth2 for Google Workspace, with the text of a service account's JSON key."),
    maxConnections: integer(1, MAX_MAIL_CONNECTIONS)
      .optional()
      .describe('Of each process that sends. Default 8, and 3 for Microsoft 365.'),
    dkim: dkim.optional().describe('Signs every mail.'),
  })
  .meta({ title: 'SmtpConfigInput' });

export type SmtpConfig = z.output<typeof smtpConfig>;

export const OAUTH_LOGINS = ['microsoft', 'google', 'googleServiceAccount'] as const;

/** The server's own has its address and its password in one URL. */
export type ServerSmtpConfig = { url: string } & Omit<
  SmtpConfig,
  'host' | 'port' | 'secure' | 'user' | 'pass'
>;

export function checkLogin(config: SmtpConfig): void {
  const [login, another] = (['pass', ...OAUTH_LOGINS] as const).filter((it) => config[it]);
  if (another) throw invalid(`smtp.${another}`, `cannot be given together with ${login}.`);
  if (login && login !== 'pass' && !config.user)
    throw invalid('smtp.user', "is required for OAuth2: it is the mailbox's address.");
}

/** Undefined unless all of its fields are set. */
function whole<T extends object>(fields: T): { [K in keyof T]: NonNullable<T[K]> } | undefined {
  return Object.values(fields).every(Boolean)
    ? (fields as { [K in keyof T]: NonNullable<T[K]> })
    : undefined;
}

/** What the server's settings add to MAIL_URL. */
export function serverSmtpOptions(s: Settings): Omit<ServerSmtpConfig, 'url'> {
  return {
    microsoft: whole({
      tenantId: s.MAIL_MICROSOFT_TENANT_ID,
      clientId: s.MAIL_MICROSOFT_CLIENT_ID,
      clientSecret: s.MAIL_MICROSOFT_CLIENT_SECRET,
    }),
    google: whole({
      clientId: s.MAIL_GOOGLE_CLIENT_ID,
      clientSecret: s.MAIL_GOOGLE_CLIENT_SECRET,
      refreshToken: s.MAIL_GOOGLE_REFRESH_TOKEN,
    }),
    googleServiceAccount: s.MAIL_GOOGLE_SERVICE_ACCOUNT,
    maxConnections: s.MAIL_MAX_CONNECTIONS,
    dkim: whole({
      domain: s.MAIL_DKIM_DOMAIN,
      selector: s.MAIL_DKIM_SELECTOR,
      privateKey: s.MAIL_DKIM_PRIVATE_KEY,
    }),
  };
}
