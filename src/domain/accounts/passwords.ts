import { hashPassword, isGuessable } from '../../platform/crypto.ts';
import type { User } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { parse, text } from '../../platform/input.ts';
import type { ServerContext } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';
import { askForAccountMail } from './account-mail.ts';
import { requireAccount, userWithEmail } from './find-users.ts';
import { demandPassword } from './guess-limit.ts';
import { rememberAddress } from './known-addresses.ts';
import { holdPassword, refuseLogin } from './login.ts';
import { limitByAddress } from './rate-limit.ts';
import { asUser, endSessions, openSession, type Session } from './sessions.ts';
import { type LinkPurpose, spendToken, tokenInvalid } from './single-use-tokens.ts';

const MIN_LENGTH = 8;
const MAX_LENGTH = 1000;

export function checkPassword(password: string, field = 'password'): void {
  if (password.length >= MIN_LENGTH && password.length <= MAX_LENGTH && !isGuessable(password))
    return;
  throw new WaypostError('PASSWORD_TOO_INSECURE', 'Too insecure.', { field });
}

/** It answers alike, and writes one event either way, so it tells nobody who has an account. */
export async function forgotPassword(ctx: ServerContext, email: string): Promise<void> {
  const address = parse(text(254), email, 'email');
  await limitByAddress(ctx, 'reset');
  const user = await userWithEmail(ctx, address);
  if (user) await askForAccountMail(ctx, user, 'reset-password');
  else await emit(ctx, 'FORGOT_PASSWORD_UNMATCHED', {});
}

/** A new password ends every session and every link, and forgets the known addresses. */
async function setPassword(
  tx: ServerContext,
  { id: userId }: User,
  passwordHash: string,
): Promise<User> {
  const user = await tx.db.user.update({ where: { id: userId }, data: { passwordHash } });
  await endSessions(tx, [userId]);
  await tx.db.knownAddress.deleteMany({ where: { userId } });
  await tx.db.singleUseToken.deleteMany({ where: { userId, purpose: { not: 'verify-email' } } });
  return user;
}

/** Spends a link's token, which proves the address it went to. Returns the user as they were. */
export async function followLink(
  tx: ServerContext,
  token: string,
  purposes: LinkPurpose[],
): Promise<User> {
  const { userId, email } = await spendToken(tx, token, purposes);
  const user =
    userId && email ? await tx.db.user.findFirst({ where: { id: userId, email } }) : null;
  if (!user) throw tokenInvalid();
  if (!user.verifiedAt)
    await tx.db.user.update({ where: { id: user.id }, data: { verifiedAt: tx.clock.now() } });
  return user;
}

/** For a forgotten password, and for an invitation. Whoever else had a way in loses it. */
export async function setPasswordByLink<T>(
  ctx: ServerContext,
  token: string,
  newPassword: string,
  andThen: (tx: ServerContext, user: User) => T | Promise<T>,
): Promise<T> {
  checkPassword(newPassword, 'newPassword');
  await limitByAddress(ctx, 'login');
  const passwordHash = await hashPassword(newPassword);
  return transaction(ctx, async (outer) => {
    const before = await followLink(outer, token, ['reset-password', 'enroll-account']);
    const tx = await asUser(outer, before);
    // Passkeys go first, so that a session which one is opening just now is ended too.
    await tx.db.passkey.deleteMany({ where: { userId: before.id } });
    await tx.db.accessToken.deleteMany({ where: { userId: before.id } });
    const user = await setPassword(tx, before, passwordHash);
    await rememberAddress(tx, user.id);
    await emit(tx, 'USER_PASSWORD_RESET', { userId: user.id });
    if (before.passwordHash) await askForAccountMail(tx, user, '');
    return andThen(tx, user);
  });
}

export function resetPassword(
  ctx: ServerContext,
  token: string,
  newPassword: string,
): Promise<Session> {
  return setPasswordByLink(ctx, token, newPassword, (tx, user) => openSession(tx, user, 'link'));
}

/** Ends every session, the caller's too, and returns a new one. */
export async function changePassword(
  ctx: ServerContext,
  oldPassword: string,
  newPassword: string,
): Promise<Session> {
  const before = await requireAccount(ctx);
  checkPassword(newPassword, 'newPassword');
  await limitByAddress(ctx, 'login');
  const password = oldPassword.slice(0, MAX_LENGTH);
  await demandPassword(ctx, before, { email: before.email, password });
  const passwordHash = await hashPassword(newPassword);
  const session = await transaction(ctx, async (tx) => {
    if (!(await holdPassword(tx, before))) return undefined;
    const user = await setPassword(tx, before, passwordHash);
    await emit(tx, 'USER_PASSWORD_CHANGED', { userId: user.id });
    await askForAccountMail(tx, user, '');
    return openSession(tx, user, 'password');
  });
  return session ?? refuseLogin(ctx, before);
}
