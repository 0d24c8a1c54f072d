// What the server's own mail needs besides MAIL_URL: OAuth2, a connection limit and a DKIM key.
import { z } from 'zod';
import { line, webAddress } from '../input.ts';
import { credential, readServiceAccount, rsaKey } from './credentials.ts';

/** As many as send through one dispatcher at a time. */
export const MAX_MAIL_CONNECTIONS = 8;

/** Receivers ignore a signature by a shorter key (RFC 8301). */
const MIN_DKIM_BITS = 1024;

export const dnsName = line(253).regex(
  /^[a-z\d][\w-]*(\.[a-z\d][\w-]*)*$/i,
  'may have only ASCII letters, digits, hyphens and dots.',
);

/** The mail library leaves a mail unsigned, and says nothing, if its key cannot sign. */
export function isDkimKey(text: string): boolean {
  try {
    return (rsaKey(text).asymmetricKeyDetails?.modulusLength ?? 0) >= MIN_DKIM_BITS;
  } catch {
    return false;
  }
}

export function isServiceAccount(text: string): boolean {
  try {
    return Boolean(readServiceAccount(text));
  } catch {
    return false;
  }
}

const textThat = (isRight: (text: string) => boolean) => (text: string) =>
  z.string().refine(isRight).parse(text);

const optionalText = z.string().optional();

export const MAIL_SETTINGS = {
  MAIL_MAX_CONNECTIONS: z
    .string()
    .transform(Number)
    .refine(
      (it) => Number.isInteger(it) && it >= 1 && it <= MAX_MAIL_CONNECTIONS,
      `must be a whole number from 1 to ${MAX_MAIL_CONNECTIONS}.`,
    )
    .optional(),
  MAIL_MICROSOFT_TENANT_ID: dnsName.optional(),
  MAIL_MICROSOFT_CLIENT_ID: optionalText,
  MAIL_MICROSOFT_CLIENT_SECRET: optionalText,
  MAIL_GOOGLE_CLIENT_ID: optionalText,
  MAIL_GOOGLE_CLIENT_SECRET: optionalText,
  MAIL_GOOGLE_REFRESH_TOKEN: optionalText,
  MAIL_GOOGLE_SERVICE_ACCOUNT: credential(
    "a service account's JSON key",
    textThat(isServiceAccount),
  ),
  MAIL_DKIM_DOMAIN: dnsName.optional(),
  MAIL_DKIM_SELECTOR: dnsName.optional(),
  MAIL_DKIM_PRIVATE_KEY: credential(
    `an RSA key of ${MIN_DKIM_BITS} bits or more in PEM`,
    textThat(isDkimKey),
  ),
  MICROSOFT_LOGIN_URL: webAddress.default('https://login.microsoftonline.com'),
  GOOGLE_TOKEN_URL: webAddress.default('https://oauth2.googleapis.com/token'),
};

type MailSettings = z.output<z.ZodObject<typeof MAIL_SETTINGS>> & { MAIL_URL?: string };

/** The settings that make sense only together. */
export const MAIL_ACCOUNTS = (
  [
    ['MAIL_MICROSOFT_TENANT_ID', 'MAIL_MICROSOFT_CLIENT_ID', 'MAIL_MICROSOFT_CLIENT_SECRET'],
    ['MAIL_GOOGLE_CLIENT_ID', 'MAIL_GOOGLE_CLIENT_SECRET', 'MAIL_GOOGLE_REFRESH_TOKEN'],
    ['MAIL_DKIM_DOMAIN', 'MAIL_DKIM_SELECTOR', 'MAIL_DKIM_PRIVATE_KEY'],
  ] satisfies (keyof MailSettings)[][]
).map((needs) => ({ needs, mayHave: [] }));

export function* mailProblems(settings: MailSettings): Generator<string> {
  const [login, another] = (
    ['MAIL_MICROSOFT_CLIENT_ID', 'MAIL_GOOGLE_CLIENT_ID', 'MAIL_GOOGLE_SERVICE_ACCOUNT'] as const
  ).filter((name) => settings[name]);
  if (another) yield `${another} cannot be set together with ${login}.`;
  const url = URL.parse(settings.MAIL_URL ?? '');
  if (login && (!url?.username || url.password)) {
    yield `MAIL_URL must name the mailbox and no password, since ${login} is set: ` +
      'smtp://name%40example.com@host:587';
  }
}
