import { jwtDecrypt } from 'jose/jwt/decrypt';
import { EncryptJWT } from 'jose/jwt/encrypt';
import { after, DAY } from '../../platform/clock.ts';
import { deriveKey } from '../../platform/crypto.ts';
import type { User } from '../../platform/database/client.ts';
import { actorOf } from '../context/actor.ts';
import type { ServerContext, Services } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';
import { workspaceById } from '../workspaces/find-workspaces.ts';
import { rememberAddress } from './known-addresses.ts';

export const SESSION_LIFETIME = 7 * DAY;

export interface Session {
  token: string;
  expiresAt: Date;
  user: User;
}

/** The context of what a user does to their own account, having just shown that it is theirs. */
export async function asUser(ctx: ServerContext, user: User): Promise<ServerContext> {
  const workspace = user.workspaceId ? await workspaceById(ctx, user.workspaceId) : null;
  return { ...ctx, workspace, actor: actorOf('user', user.id, []) };
}

/** The token is an encrypted pointer to a stored session, so deleting the row ends it at once. */
export function openSession(
  ctx: ServerContext,
  user: User,
  method: 'password' | 'passkey' | 'link' | 'guest',
): Promise<Session> {
  return transaction(ctx, async (outer) => {
    const tx = await asUser(outer, user);
    const expiresAt = after(tx.clock.now(), SESSION_LIFETIME);
    const { id } = await tx.db.session.create({ data: { userId: user.id, expiresAt } });
    if (method !== 'guest') await rememberAddress(tx, user.id);
    await emit(tx, 'USER_LOGGED_IN', { userId: user.id, sessionId: id, method });
    const token = await new EncryptJWT({ jti: id })
      .setProtectedHeader({ alg: 'dir', enc: 'A256GCM' })
      .setExpirationTime(expiresAt)
      .encrypt(deriveKey(tx.secret, 'session'));
    return { token, expiresAt, user };
  });
}

/** Undefined for a token that is forged or has run out. */
export async function sessionIdIn(
  { clock, secret }: Services,
  token: string,
): Promise<string | undefined> {
  const claims = await jwtDecrypt(token, deriveKey(secret, 'session'), {
    currentDate: clock.now(),
    keyManagementAlgorithms: ['dir'],
    contentEncryptionAlgorithms: ['A256GCM'],
  }).catch(() => undefined);
  return claims?.payload.jti;
}

export async function endSessions({ db }: Services, userIds: string[]): Promise<void> {
  await db.session.deleteMany({ where: { userId: { in: userIds } } });
}

/** Access tokens are no sessions, and stay. */
export function logout(ctx: ServerContext, everywhere: boolean): Promise<void> {
  const { id: userId, sessionId } = ctx.actor;
  return transaction(ctx, async (tx) => {
    if (everywhere && userId) await endSessions(tx, [userId]);
    else if (sessionId) await tx.db.session.deleteMany({ where: { id: sessionId } });
    await emit(tx, 'USER_LOGGED_OUT', { userId, sessionId, everywhere });
  });
}
