import { text } from 'node:stream/consumers';
import { createAccessTokenFor } from '../domain/accounts/access-tokens.ts';
import { createApiKey } from '../domain/accounts/api-keys.ts';
import { checkPassword } from '../domain/accounts/passwords.ts';
import { enrollUser } from '../domain/accounts/users.ts';
import { systemContext } from '../domain/context/context.ts';
import { createWorkspace } from '../domain/workspaces/create-workspace.ts';
import { hashPassword, randomToken } from '../platform/crypto.ts';
import { StartupError, WaypostError } from '../platform/errors.ts';
import { withServices } from '../server/with-services.ts';
import { inWorkspace } from './in-workspace.ts';

/** Each command has some of these. The domain checks their values. */
interface Flags {
  json?: boolean;
  workspace?: string;
  name: string;
  email: string;
  currency: string;
  timeZone: string;
  language?: string;
  firstName?: string;
  lastName?: string;
  role?: string;
  passwordStdin?: boolean;
  days?: number;
  sandbox?: boolean;
  requestsPerMinute?: number;
}

type Made = Record<string, unknown>;

function workspace(slug: string, flags: Flags): Promise<Made> {
  const { name, email, currency, timeZone, language } = flags;
  return withServices(async ({ services }) => {
    const input = { slug, name, email, currency, timeZone, language };
    const made = await createWorkspace(systemContext(services, null), input);
    return { id: made.id, slug: made.slug, name: made.name };
  });
}

/** A password is never an argument, which other users and the shell's history could read. */
async function user(email: string, flags: Flags): Promise<Made> {
  const { firstName, lastName, role, passwordStdin } = flags;
  const password = passwordStdin
    ? (await text(process.stdin)).replace(/\r?\n$/, '')
    : randomToken(18);
  checkPassword(password);
  const input = { email, firstName, lastName, roles: role?.split(',') };
  return inWorkspace(flags.workspace, async (ctx) => {
    const { id, email, roles } = await enrollUser(ctx, input, await hashPassword(password));
    return { id, email, roles, ...(!passwordStdin && { password }) };
  });
}

function accessToken(email: string, { workspace, name, days }: Flags): Promise<Made> {
  return withServices(async ({ services }) => {
    const made = await createAccessTokenFor(services, email, { workspace, name, days });
    const { id, userId, expiresAt, token } = made;
    return { id, userId, expiresAt: expiresAt?.toISOString() ?? null, token };
  });
}

function apiKey(name: string, flags: Flags): Promise<Made> {
  const { role, requestsPerMinute } = flags;
  const environment = flags.sandbox ? 'SANDBOX' : 'LIVE';
  return inWorkspace(flags.workspace, async (ctx) => {
    const made = await createApiKey(ctx, { name, role, requestsPerMinute, environment });
    return { id: made.id, role: made.role, environment, key: made.key };
  });
}

const MAKERS = { workspace, user, 'access-token': accessToken, 'api-key': apiKey };

function summaryOf(made: Made): string {
  const rows = Object.entries(made).filter(([, value]) => String(value ?? ''));
  const secret = ['password', 'token', 'key'].find((name) => name in made);
  return [
    ...rows.map(([name, value]) => `${`${name}:`.padEnd(13)}${value}`),
    ...(secret ? ['', `The ${secret} is shown only this once.`] : []),
  ].join('\n');
}

export async function create(kind: string, subject: string, flags: Flags): Promise<void> {
  try {
    const made = await MAKERS[kind as keyof typeof MAKERS](subject, flags);
    console.log(flags.json ? JSON.stringify(made) : summaryOf(made));
  } catch (error) {
    if (flags.json && (error instanceof WaypostError || error instanceof StartupError))
      console.log(JSON.stringify({ error: error.message }));
    throw error;
  }
}
