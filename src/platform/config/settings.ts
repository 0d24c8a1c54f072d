import { resolve } from 'node:path';
import { Cron } from 'croner';
import ipaddr from 'ipaddr.js';
import { z } from 'zod';
import { isGuessable } from '../crypto.ts';
import { StartupError } from '../errors.ts';
import { email, webAddress } from '../input.ts';
import { LOG_LEVELS } from '../log.ts';
import { MAIL_ACCOUNTS, MAIL_SETTINGS, mailProblems } from './mail-settings.ts';
import { WALLET_SETTINGS, walletProblems } from './wallet-settings.ts';

export type Environment = Readonly<Record<string, string | undefined>>;

const MIN_SECRET_LENGTH = 32;
const MIN_ADMIN_PASSWORD_LENGTH = 12;
const MAKE_A_SECRET = 'Make one with: openssl rand -base64 32';

function wholeNumber(min: number, max: number): z.ZodType<number, string> {
  const problem = `must be a whole number from ${min} to ${max}.`;
  return z
    .string()
    .regex(/^\d+$/, problem)
    .transform(Number)
    .refine((it) => it >= min && it <= max, problem);
}

function urlLike(example: string, scheme: RegExp): z.ZodString {
  return z
    .string()
    .refine((it) => scheme.test(it) && URL.canParse(it), `must look like ${example}`);
}

const postgresUrl = urlLike('postgres://user:password@host:5432/name', /^postgres(ql)?:/);

const onOff = z.stringbool('must be on or off.');

const commaList = z.string().transform((it) => it.split(/[\s,]+/).filter(Boolean));

const headerList = z
  .string()
  .transform((it) => it.split(',').map((pair) => pair.trim().split(/=(.*)/s, 2)))
  .refine(
    (pairs) =>
      pairs.every(([name = '', value = '']) => /^[\w-]+$/.test(name) && /^[ -~]+$/.test(value)),
    'must list entries of the form name=value, separated by commas.',
  )
  .transform((pairs): Record<string, string> => Object.fromEntries(pairs));

const optionalText = z.string().optional();

/** The server's own Telegram and SMS accounts, and where the providers' APIs are. */
const PROVIDER_SETTINGS = {
  TELEGRAM_BOT_TOKEN: optionalText,
  TELEGRAM_API_URL: webAddress.default('https://api.telegram.org'),
  TWILIO_ACCOUNT_SID: optionalText,
  TWILIO_AUTH_TOKEN: optionalText,
  TWILIO_SMS_FROM: optionalText,
  TWILIO_API_URL: webAddress.default('https://api.twilio.com'),
  BULKGATE_APPLICATION_ID: optionalText,
  BULKGATE_APPLICATION_TOKEN: optionalText,
  BULKGATE_SMS_FROM: optionalText,
  BULKGATE_API_URL: webAddress.default('https://portal.bulkgate.com'),
  BUDGETSMS_USERNAME: optionalText,
  BUDGETSMS_USERID: optionalText,
  BUDGETSMS_HANDLE: optionalText,
  BUDGETSMS_SMS_FROM: optionalText,
  BUDGETSMS_API_URL: webAddress.default('https://api.budgetsms.net'),
};

/** What each account needs, and what it may have besides. */
const PROVIDER_ACCOUNTS: Record<'needs' | 'mayHave', (keyof Settings)[]>[] = [
  ...MAIL_ACCOUNTS,
  { needs: ['TWILIO_ACCOUNT_SID', 'TWILIO_AUTH_TOKEN', 'TWILIO_SMS_FROM'], mayHave: [] },
  {
    needs: ['BULKGATE_APPLICATION_ID', 'BULKGATE_APPLICATION_TOKEN'],
    mayHave: ['BULKGATE_SMS_FROM'],
  },
  {
    needs: ['BUDGETSMS_USERNAME', 'BUDGETSMS_USERID', 'BUDGETSMS_HANDLE'],
    mayHave: ['BUDGETSMS_SMS_FROM'],
  },
  {
    needs: [
      'WAYPOST_APPLE_PASS_CERTIFICATE',
      'WAYPOST_APPLE_PASS_KEY',
      'WAYPOST_APPLE_WWDR_CERTIFICATE',
    ],
    mayHave: ['WAYPOST_APPLE_PASS_KEY_PASSPHRASE'],
  },
  { needs: ['WAYPOST_GOOGLE_WALLET_CREDENTIALS', 'WAYPOST_GOOGLE_WALLET_ISSUER_ID'], mayHave: [] },
];

function isCron(pattern: string): boolean {
  try {
    return !pattern.includes(':') && new Cron(pattern).nextRun() !== null;
  } catch {
    return false;
  }
}

const SETTINGS = z.object({
  NODE_ENV: z.string().optional(),
  PORT: wholeNumber(0, 65535).default(4000),
  HOST: z.string().default('127.0.0.1'),
  DATABASE_URL: postgresUrl.optional(),
  DATABASE_DIRECT_URL: postgresUrl.optional(),
  MAIL_URL: urlLike('smtp://user:password@host:587', /^smtps?:\/\/[^/]/).optional(),
  ...MAIL_SETTINGS,
  WAYPOST_DATA_DIR: z.string().default('.waypost'),
  WAYPOST_POOL_SIZE: wholeNumber(2, 1000).default(10),
  WAYPOST_MAX_REQUESTS: wholeNumber(1, 1_000_000).default(500),
  WAYPOST_MAX_SUBSCRIPTIONS: wholeNumber(0, 1_000_000).default(2000),
  WAYPOST_PREPARED_STATEMENTS: onOff.optional(),
  WAYPOST_PUBLIC_URL: webAddress.optional(),
  WAYPOST_TOKEN_SECRET: z
    .string()
    .min(MIN_SECRET_LENGTH, `must have ${MIN_SECRET_LENGTH} characters or more. ${MAKE_A_SECRET}`)
    .optional(),
  WAYPOST_ADMIN_EMAIL: email.optional(),
  WAYPOST_ADMIN_PASSWORD: z.string().optional(),
  WAYPOST_CORS_ORIGINS: commaList
    .refine(
      (origins) => origins.every((it) => it === '*' || URL.parse(it)?.origin === it),
      'must list origins such as https://shop.example, with no path.',
    )
    .default([]),
  WAYPOST_OUTBOUND_ALLOW: commaList
    .refine(
      (entries) => entries.every((it) => /^(\[[\da-f:.]+\]|[\w.-]+):\d{1,5}$/i.test(it)),
      'must list entries of the form host:port.',
    )
    .default([]),
  WAYPOST_DISABLE_EMAIL_INTERCEPTION: onOff.default(false),
  ERROR_REPORT_RECIPIENT: email.optional(),
  ...PROVIDER_SETTINGS,
  STRIPE_API_URL: webAddress.default('https://api.stripe.com'),
  // Unset, a workspace's testMode chooses between the provider's own two systems.
  RAPYD_API_URL: webAddress.optional(),
  TEYA_API_URL: webAddress.optional(),
  STRAUMUR_API_URL: webAddress.optional(),
  WAYPOST_COOKIE_NAME: z
    .string()
    .regex(/^[\w-]+$/, 'may have only letters, digits, - and _.')
    .default('waypost_token'),
  WAYPOST_COOKIE_DOMAIN: z
    .string()
    .regex(/^[\w.-]+$/, 'must be a domain.')
    .optional(),
  WAYPOST_COOKIE_SAMESITE: z
    .string()
    .toLowerCase()
    .pipe(z.enum(['none', 'lax', 'strict'], 'must be none, lax or strict.'))
    .default('none'),
  WAYPOST_COOKIE_INSECURE: onOff.default(false),
  WAYPOST_PASSKEY_DOMAIN: optionalText,
  WAYPOST_RATE_LIMITS: onOff.default(true),
  WAYPOST_VISITOR_PLACES: wholeNumber(1, 1_000_000).default(30),
  WAYPOST_TRUSTED_PROXIES: commaList
    .refine(
      (all) => all.every((it) => ipaddr.isValid(it) || ipaddr.isValidCIDR(it)),
      'must list addresses or ranges, such as 10.0.0.0/8.',
    )
    .default([]),
  WAYPOST_AUDIT_PERMANENT_ADDRESSES: onOff.default(false),
  WAYPOST_AUDIT_COLLECTOR_URL: urlLike('http://collector:4318/v1/logs', /^https?:\/\//).optional(),
  WAYPOST_AUDIT_COLLECTOR_FORMAT: z.enum(['otlp', 'jsonl'], 'must be otlp or jsonl.').optional(),
  WAYPOST_AUDIT_COLLECTOR_HEADERS: headerList.optional(),
  WAYPOST_AUDIT_BATCH_SIZE: wholeNumber(1, 10_000).default(500),
  WAYPOST_AUDIT_FLUSH_INTERVAL_MS: wholeNumber(10, 3_600_000).default(5000),
  WAYPOST_ENROLLMENT_SCHEDULE: z
    .string()
    .refine(isCron, 'must be a cron pattern, such as "0 0 * * *".')
    .optional(),
  ...WALLET_SETTINGS,
  WAYPOST_ROLE: z.enum(['all', 'api', 'worker'], 'must be all, api or worker.').default('all'),
  WAYPOST_DEMO: onOff.default(true),
  WAYPOST_METRICS_TOKEN: z
    .string()
    .regex(/^[!-~]{16,}$/, `must have 16 characters or more, and no space. ${MAKE_A_SECRET}`)
    .optional(),
  WAYPOST_LOG_LEVEL: z.enum(LOG_LEVELS, `must be one of ${LOG_LEVELS.join(', ')}.`).default('info'),
});

export type Settings = z.output<typeof SETTINGS> & { production: boolean };

export function* productionProblems(settings: Settings): Generator<string> {
  const { WAYPOST_TOKEN_SECRET: secret, WAYPOST_ADMIN_PASSWORD: password } = settings;
  if (!secret) yield `WAYPOST_TOKEN_SECRET must be set in production. ${MAKE_A_SECRET}`;
  else if (isGuessable(secret)) yield `WAYPOST_TOKEN_SECRET is too weak. ${MAKE_A_SECRET}`;
  if (password && (password.length < MIN_ADMIN_PASSWORD_LENGTH || isGuessable(password))) {
    yield `WAYPOST_ADMIN_PASSWORD is too weak. Use ${MIN_ADMIN_PASSWORD_LENGTH} or more ` +
      'characters that nobody would guess.';
  }
}

/** Half an account would pass for none, and its messages would wait with no sign of why. */
function accountProblems(settings: Settings): string[] {
  return PROVIDER_ACCOUNTS.flatMap(({ needs, mayHave }) => {
    const given = [...needs, ...mayHave].find((name) => settings[name]);
    const missing = given ? needs.filter((name) => !settings[name]) : [];
    return missing.map((name) => `${name} must be set, since ${given} is.`);
  });
}

/** The embedded Postgres has one server and no pooler. */
function* databaseProblems(settings: Settings): Generator<string> {
  const { DATABASE_URL: url, DATABASE_DIRECT_URL: directUrl, WAYPOST_ROLE: role } = settings;
  if (url) return;
  if (directUrl) yield 'DATABASE_URL must be set, since DATABASE_DIRECT_URL is.';
  if (role !== 'all')
    yield `DATABASE_URL must be set for the role ${role}: the embedded Postgres has one server.`;
}

/** Reads the settings and names every bad one. An empty value counts as unset. */
export function readSettings(env: Environment, { needsSecrets = true } = {}): Settings {
  const given = Object.keys(SETTINGS.shape).map((name) => [
    name,
    env[name] || env[name.replace(/^WAYPOST_/, 'UNCHAINED_')] || undefined,
  ]);
  const { data, error } = SETTINGS.safeParse(Object.fromEntries(given));
  if (error) {
    throw new StartupError(error.issues.map((it) => `${it.path.join()} ${it.message}`).join('\n'));
  }
  const settings = {
    ...data,
    WAYPOST_DATA_DIR: resolve(data.WAYPOST_DATA_DIR),
    production: data.NODE_ENV === 'production',
  };
  const problems = settings.production && needsSecrets ? [...productionProblems(settings)] : [];
  problems.push(
    ...databaseProblems(settings),
    ...accountProblems(settings),
    ...mailProblems(settings),
    ...walletProblems(settings),
  );
  if (problems.length > 0) throw new StartupError(problems.join('\n'));
  return settings;
}
