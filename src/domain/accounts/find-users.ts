import { validate as isId } from 'uuid';
import type { User } from '../../platform/database/client.ts';
import { notFound } from '../../platform/errors.ts';
import { id, parse } from '../../platform/input.ts';
import { type Page, type PageRequest, paginate } from '../../platform/paging.ts';
import { sortsOf } from '../../platform/sorting.ts';
import { isSameMailbox, mailboxKey } from '../../platform/typed/mailbox.ts';
import { notAuthorized } from '../context/actor.ts';
import { rowReader } from '../context/batched.ts';
import type { Context, ServerContext } from '../context/context.ts';

export async function currentUser({ db, actor }: ServerContext): Promise<User | null> {
  return actor.kind === 'user' && actor.id ? db.user.findUnique({ where: { id: actor.id } }) : null;
}

/** The caller, who must have an account of their own and not be a guest. */
export async function requireAccount(ctx: ServerContext): Promise<User & { email: string }> {
  const user = await currentUser(ctx);
  if (!user?.email) throw notAuthorized();
  return { ...user, email: user.email };
}

/**
 * A server administrator comes first, so nobody shuts one out by registering their address. Of two
 * accounts that an earlier release made for one mailbox, each is found by its own spelling.
 */
export async function userWithEmail(
  { db, workspace }: ServerContext,
  email: string,
): Promise<User | null> {
  const users = await db.$queryRaw<User[]>`
    SELECT * FROM "User" WHERE mailbox(email) IN (mailbox(${email}), mailbox(${mailboxKey(email)}))
      AND ("workspaceId" IS NULL OR "workspaceId" = ${workspace?.id ?? null}::uuid)
    ORDER BY "workspaceId" NULLS FIRST, email <> ${email.toLowerCase()}, id`;
  // Wrong passwords are counted by this key, so no spelling with another may reach the account.
  return users.find((it) => isSameMailbox(it.email ?? '', email)) ?? null;
}

export const userById = rowReader(({ db, workspace }, ids) =>
  db.user.findMany({
    where: { id: { in: ids.filter(isId) }, workspaceId: workspace.id, removedAt: null },
  }),
);

export async function requireUser(
  { db, workspace }: Context,
  userId: string,
  field = 'userId',
): Promise<User> {
  const user = await db.user.findFirst({
    where: { id: parse(id, userId, field), workspaceId: workspace.id, removedAt: null },
  });
  if (!user) throw notFound(field, 'user');
  return user;
}

export const USER_SORTS = sortsOf('User', {
  CREATED_AT: ['createdAt', 'instant'],
  EMAIL: ['email', 'text'],
});

/** Newest first. Guests are left out. */
export function listUsers(
  { db, workspace }: Context,
  onlyStaff: boolean,
  page: PageRequest,
): Promise<Page<User>> {
  const where = {
    workspaceId: workspace.id,
    email: { not: null },
    roles: onlyStaff ? { isEmpty: false } : undefined,
  };
  return paginate(page, 'newestFirst', {
    sorts: USER_SORTS,
    read: (slice) => db.user.findMany({ ...slice, where: { AND: [where, slice.where] } }),
    count: () => db.user.count({ where }),
  });
}

/** Whether there is a server administrator: one with this address, if it is given. */
export async function hasServerAdmin({ db }: ServerContext, email?: string): Promise<boolean> {
  const admins = await db.user.findMany({ where: { workspaceId: null, removedAt: null } });
  return admins.some((it) => email === undefined || isSameMailbox(it.email ?? '', email));
}
