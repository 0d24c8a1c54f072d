// What staff do to others' accounts.

import type { z } from 'zod';
import { hashPassword } from '../../platform/crypto.ts';
import type { User } from '../../platform/database/client.ts';
import { alreadyExists, invalid, WaypostError } from '../../platform/errors.ts';
import { code, list, ownEmail, parse } from '../../platform/input.ts';
import { unique } from '../../platform/lists.ts';
import type { Context, ServerContext } from '../context/context.ts';
import { transaction } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';
import { askForAccountMail } from './account-mail.ts';
import { requireUser, userWithEmail } from './find-users.ts';
import { profile } from './register.ts';
import { demandRoles, editAccess } from './roles.ts';
import { endSessions } from './sessions.ts';

const roleNames = list(code, 20).overwrite(unique);

export const invitation = profile
  .extend({
    email: ownEmail.toLowerCase().describe('Where the invitation goes, and what they log in with.'),
    roles: roleNames.default([]).describe('Such as AGENT. Left out: a customer.'),
  })
  .meta({ title: 'InvitationInput' });

export async function createServerAdmin(
  ctx: ServerContext,
  credentials: { email: string; password: string },
): Promise<User> {
  const passwordHash = await hashPassword(credentials.password);
  return transaction({ ...ctx, workspace: null }, async (tx) => {
    const now = tx.clock.now();
    const user = await tx.db.user.create({
      data: {
        email: credentials.email.toLowerCase(),
        passwordHash,
        roles: ['SERVER_ADMIN'],
        verifiedAt: now,
        createdAt: now,
      },
    });
    await emit(tx, 'USER_CREATED', { userId: user.id, roles: user.roles });
    return user;
  });
}

/**
 * Sends an invitation, again if the last was not accepted. With `passwordHash`, as from the command
 * line, the account is ready at once and no mail goes.
 */
export function enrollUser(
  ctx: Context,
  input: z.input<typeof invitation>,
  passwordHash?: string,
): Promise<User> {
  const fields = parse(invitation, input);
  return editAccess(ctx, async (tx) => {
    const existing = await userWithEmail(tx, fields.email);
    if (existing?.passwordHash) throw alreadyExists('email', fields.email);
    await demandRoles(tx, [...fields.roles, ...(existing?.roles ?? [])], 'roles');
    const data = { ...fields, passwordHash, verifiedAt: passwordHash ? tx.clock.now() : undefined };
    const user = existing
      ? await tx.db.user.update({ where: { id: existing.id }, data })
      : await tx.db.user.create({
          data: { ...data, workspaceId: tx.workspace.id, createdAt: tx.clock.now() },
        });
    await emit(tx, existing ? 'USER_ROLES_CHANGED' : 'USER_CREATED', {
      userId: user.id,
      roles: user.roles,
    });
    if (!passwordHash) await askForAccountMail(tx, user, 'enroll-account');
    return user;
  });
}

/** Only one who can log in counts: an invitation may never be accepted. */
async function keepAnAdministrator(
  { db }: ServerContext,
  { id, workspaceId, roles, passwordHash }: User,
): Promise<void> {
  const role = workspaceId ? 'ADMIN' : 'SERVER_ADMIN';
  if (!roles.includes(role) || !passwordHash) return;
  if (
    await db.user.count({
      where: { workspaceId, id: { not: id }, roles: { has: role }, passwordHash: { not: null } },
    })
  )
    return;
  throw new WaypostError(
    'LAST_ADMINISTRATOR',
    'This is the last administrator. Make another first.',
    { field: 'userId' },
  );
}

/** The user is logged out. */
export function setRoles(ctx: Context, userId: string, names: string[]): Promise<User> {
  const roles = parse(roleNames, names, 'roles');
  return editAccess(ctx, async (tx) => {
    const user = await requireUser(tx, userId);
    await demandRoles(tx, [...roles, ...user.roles], 'roles');
    // Anyone can register with a colleague's address, so only one who has proved it gets a role.
    if (roles.length > 0 && !user.verifiedAt && (user.passwordHash || !user.email)) {
      throw invalid('userId', 'has not verified their address, and so can be given no role.');
    }
    if (!roles.includes('ADMIN')) await keepAnAdministrator(tx, user);
    const changed = await tx.db.user.update({ where: { id: user.id }, data: { roles } });
    await endSessions(tx, [user.id]);
    await emit(tx, 'USER_ROLES_CHANGED', { userId: user.id, roles, before: user.roles });
    return changed;
  });
}

/** Only its id stays, for the orders and audit entries that name it. Call it in `editAccess`. */
export async function closeAccount(tx: ServerContext, user: User): Promise<User> {
  await keepAnAdministrator(tx, user);
  const where = { userId: user.id };
  const blank = {
    email: null,
    verifiedAt: null,
    passwordHash: null,
    firstName: null,
    lastName: null,
    roles: [],
  };
  const closed = await tx.db.user.update({
    where: { id: user.id },
    data: { ...blank, removedAt: tx.clock.now() },
  });
  await endSessions(tx, [user.id]);
  await tx.db.accessToken.deleteMany({ where });
  await tx.db.passkey.deleteMany({ where });
  await tx.db.knownAddress.deleteMany({ where });
  await tx.db.singleUseToken.deleteMany({ where });
  await emit(tx, 'USER_REMOVED', where);
  return closed;
}

export function removeUser(ctx: Context, userId: string): Promise<User> {
  return editAccess(ctx, async (tx) => {
    const user = await requireUser(tx, userId);
    await demandRoles(tx, user.roles, 'userId');
    return closeAccount(tx, user);
  });
}
