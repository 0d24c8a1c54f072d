// WebAuthn. Passkeys are discoverable, so logging in names no account and gives none away.
import type { AuthenticationResponseJSON, RegistrationResponseJSON } from '@simplewebauthn/server';
import { MINUTE } from '../../platform/clock.ts';
import type { Passkey } from '../../platform/database/client.ts';
import { orTaken } from '../../platform/database/faults.ts';
import { hasCode, invalid, notFound } from '../../platform/errors.ts';
import { id, jsonObject, line, parse } from '../../platform/input.ts';
import { notAuthorized } from '../context/actor.ts';
import { childReader } from '../context/batched.ts';
import type { ServerContext } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';
import { requireAccount } from './find-users.ts';
import { refuseLogin } from './login.ts';
import { limitByAddress } from './rate-limit.ts';
import { openSession, type Session } from './sessions.ts';
import { issueToken, spendToken } from './single-use-tokens.ts';

const CHALLENGE_LIFETIME = 5 * MINUTE;

/** ES256 and RS256, in COSE's numbering: both are approved by FIPS. */
const ALGORITHMS = [-7, -257];

const webAuthn = (): Promise<typeof import('@simplewebauthn/server')> =>
  import('@simplewebauthn/server');

function relyingParty({ settings, publicUrl }: ServerContext): {
  expectedRPID: string;
  expectedOrigin: string[];
} {
  const { origin, hostname } = new URL(publicUrl);
  return {
    expectedRPID: settings.WAYPOST_PASSKEY_DOMAIN ?? hostname,
    expectedOrigin: [origin, ...settings.WAYPOST_CORS_ORIGINS.filter((it) => it !== '*')],
  };
}

/** Accepts a challenge once, and only from the user whom it was made for. */
function challengeFor(
  ctx: ServerContext,
  purpose: 'passkey-registration' | 'passkey-login',
  userId: string | null,
) {
  return (challenge: string): Promise<boolean> =>
    spendToken(ctx, challenge, [purpose]).then(
      (spent) => spent.userId === userId,
      (error) => (hasCode(error, 'TOKEN_INVALID') ? false : Promise.reject(error)),
    );
}

export const passkeysOf = childReader('userId', ({ db }, ids) =>
  db.passkey.findMany({ where: { userId: { in: ids } }, orderBy: { id: 'asc' } }),
);

/** For `navigator.credentials.create`. An access token cannot make itself a lasting way in. */
export async function passkeyCreationOptions(ctx: ServerContext): Promise<object> {
  const user = await requireAccount(ctx);
  if (!ctx.actor.sessionId) throw notAuthorized();
  const existing = await ctx.db.passkey.findMany({ where: { userId: user.id } });
  const options = await (await webAuthn()).generateRegistrationOptions({
    rpID: relyingParty(ctx).expectedRPID,
    rpName: ctx.workspace?.name ?? 'Waypost',
    userID: new TextEncoder().encode(user.id),
    userName: user.email,
    supportedAlgorithmIDs: ALGORITHMS,
    excludeCredentials: existing.map(({ credentialId }) => ({ id: credentialId })),
    authenticatorSelection: { residentKey: 'required', userVerification: 'required' },
  });
  await issueToken(
    ctx,
    { purpose: 'passkey-registration', userId: user.id },
    options.challenge,
    CHALLENGE_LIFETIME,
  );
  return options;
}

export async function addPasskey(
  ctx: ServerContext,
  response: unknown,
  label?: string | null,
): Promise<Passkey> {
  const name = parse(line().default('Passkey'), label, 'name');
  const { id: userId } = await requireAccount(ctx);
  const result = await (await webAuthn())
    .verifyRegistrationResponse({
      ...relyingParty(ctx),
      response: parse(jsonObject, response, 'credential') as unknown as RegistrationResponseJSON,
      expectedChallenge: challengeFor(ctx, 'passkey-registration', userId),
      supportedAlgorithmIDs: ALGORITHMS,
    })
    .catch(() => undefined);
  if (!result?.verified)
    throw invalid('credential', 'could not be verified. Ask for new options, and try again.');
  const { id: credentialId, publicKey, counter } = result.registrationInfo.credential;
  return transaction(ctx, async (tx) => {
    const data = { userId, name, credentialId, publicKey, counter, createdAt: tx.clock.now() };
    const passkey = await tx.db.passkey.create({ data }).catch(orTaken('credential', name));
    await emit(tx, 'USER_PASSKEY_ADDED', { userId, passkeyId: passkey.id });
    return passkey;
  });
}

export async function removePasskey(ctx: ServerContext, passkeyId: string): Promise<Passkey> {
  const where = { id: parse(id, passkeyId, 'id'), userId: (await requireAccount(ctx)).id };
  return transaction(ctx, async (tx) => {
    const passkey = await tx.db.passkey.findUnique({ where });
    if (!passkey) throw notFound('id', 'passkey');
    await tx.db.passkey.deleteMany({ where });
    await emit(tx, 'USER_PASSKEY_REMOVED', { userId: where.userId, passkeyId: passkey.id });
    return passkey;
  });
}

/** For `navigator.credentials.get`. */
export async function passkeyRequestOptions(ctx: ServerContext): Promise<object> {
  const rpID = relyingParty(ctx).expectedRPID;
  const options = await (await webAuthn()).generateAuthenticationOptions({
    rpID,
    userVerification: 'required',
  });
  await issueToken(ctx, { purpose: 'passkey-login' }, options.challenge, CHALLENGE_LIFETIME);
  return options;
}

export async function loginWithPasskey(ctx: ServerContext, given: unknown): Promise<Session> {
  const response = parse(jsonObject, given, 'credential') as unknown as AuthenticationResponseJSON;
  await limitByAddress(ctx, 'login');
  const passkey = await ctx.db.passkey.findUnique({
    where: { credentialId: parse(line(2000), response.id, 'credential.id') },
    include: { user: true },
  });
  const home = passkey?.user.workspaceId;
  if (!passkey || (home && ctx.workspace && home !== ctx.workspace.id))
    return refuseLogin(ctx, null);
  const result = await (await webAuthn())
    .verifyAuthenticationResponse({
      ...relyingParty(ctx),
      response,
      expectedChallenge: challengeFor(ctx, 'passkey-login', null),
      credential: {
        id: passkey.credentialId,
        publicKey: passkey.publicKey,
        counter: Number(passkey.counter),
      },
    })
    .catch(() => undefined);
  if (!result?.verified) return refuseLogin(ctx, passkey.user);
  const session = await transaction(ctx, async (tx) => {
    const data = { counter: result.authenticationInfo.newCounter, lastUsedAt: tx.clock.now() };
    const { count } = await tx.db.passkey.updateMany({ where: { id: passkey.id }, data });
    return count > 0 ? openSession(tx, passkey.user, 'passkey') : undefined;
  });
  return session ?? refuseLogin(ctx, passkey.user);
}
