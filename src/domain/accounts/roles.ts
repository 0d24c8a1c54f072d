// A workspace's roles. The rule throughout: nobody grants, or takes away, more than they hold.
import { z } from 'zod';
import { orTaken } from '../../platform/database/faults.ts';
import { alreadyExists, invalid, notFound, WaypostError } from '../../platform/errors.ts';
import { code, list, parse } from '../../platform/input.ts';
import { unique } from '../../platform/lists.ts';
import { demand } from '../context/actor.ts';
import type { Context } from '../context/context.ts';
import {
  builtInRole,
  IMPLICIT_ROLES,
  PERMISSIONS,
  type Permission,
  REPLACEABLE_ROLES,
  ROLES,
  type WorkspacePermission,
} from '../context/permissions.ts';
import { transaction } from '../context/transaction.ts';
import { emit } from '../events/emit.ts';
import { endSessions } from './sessions.ts';

export const permission = z.enum(Object.keys(PERMISSIONS) as WorkspacePermission[]).meta({
  title: 'Permission',
  description: 'Something that a role allows. The query `permissions` tells what each does.',
});

export const roleInput = z
  .object({
    name: code.describe('Such as ACCOUNTANT.'),
    permissions: list(permission).describe('All that it allows. You must hold each yourself.'),
  })
  .meta({ title: 'RoleInput' });

export interface RoleView {
  name: string;
  permissions: readonly Permission[];
  builtIn: boolean;
}

export async function listRoles({ db, workspace }: Context): Promise<RoleView[]> {
  const own = await db.role.findMany({
    where: { workspaceId: workspace.id },
    orderBy: { name: 'asc' },
  });
  const builtIn = Object.entries(ROLES).filter(
    ([name]) => name !== 'SERVER_ADMIN' && !own.some((it) => it.name === name),
  );
  return [
    ...builtIn.map(([name, permissions]) => ({ name, permissions, builtIn: true })),
    ...own.map(({ name, permissions }) => ({
      name,
      permissions: permissions as Permission[],
      builtIn: false,
    })),
  ];
}

/** Refuses unless these roles exist, can be given, and allow nothing that the caller may not do. */
export async function demandRoles(
  ctx: Context,
  names: readonly string[],
  field: string,
): Promise<void> {
  const grantable = (await listRoles(ctx)).filter(({ name }) => !IMPLICIT_ROLES.includes(name));
  for (const name of names) {
    const role = grantable.find((it) => it.name === name);
    if (!role)
      throw invalid(field, `"${name}" is not one of ${grantable.map((it) => it.name).join(', ')}.`);
    demand(ctx, ...role.permissions);
  }
}

/** Changes to who may do what take turns, so that each sees what the last one left. */
export function editAccess<T>(ctx: Context, edit: (tx: Context) => Promise<T>): Promise<T> {
  return transaction(ctx, async (tx) => {
    await tx.db
      .$executeRaw`SELECT pg_advisory_xact_lock(uuid_hash_extended(${tx.workspace.id}::uuid, 5))`;
    return edit(tx);
  });
}

async function countHolders(
  { db, workspace: { id: workspaceId } }: Context,
  name: string,
): Promise<Record<'users' | 'keys' | 'total', number>> {
  const users = await db.user.count({ where: { workspaceId, roles: { has: name } } });
  const keys = await db.apiKey.count({ where: { workspaceId, role: name, revokedAt: null } });
  return { users, keys, total: users + keys };
}

export function createRole(ctx: Context, input: z.input<typeof roleInput>): Promise<RoleView> {
  const { name, permissions } = parse(roleInput, input);
  if (builtInRole(name) && !REPLACEABLE_ROLES.includes(name)) throw alreadyExists('name', name);
  demand(ctx, ...permissions);
  const role = { name, permissions: unique(permissions) };
  return editAccess(ctx, async (tx) => {
    // It would change what the holders of the built-in role may do.
    if (builtInRole(name) && (await countHolders(tx, name)).total > 0)
      throw alreadyExists('name', name);
    await tx.db.role
      .create({ data: { ...role, workspaceId: tx.workspace.id } })
      .catch(orTaken('name', name));
    await emit(tx, 'ROLE_CHANGED', { ...role, change: 'created' });
    return { ...role, builtIn: false };
  });
}

async function requireOwnRole(tx: Context, name: string): Promise<RoleView> {
  const role = (await listRoles(tx)).find((it) => it.name === name);
  if (!role) throw notFound('name', 'role');
  if (role.builtIn) throw invalid('name', 'is a built-in role, which cannot be changed.');
  demand(tx, ...role.permissions);
  return role;
}

/** Those who have the role are logged out. */
export function updateRole(ctx: Context, input: z.input<typeof roleInput>): Promise<RoleView> {
  const { name, ...wanted } = parse(roleInput, input);
  const permissions = unique(wanted.permissions);
  demand(ctx, ...permissions);
  return editAccess(ctx, async (tx) => {
    const workspaceId = tx.workspace.id;
    const role = await requireOwnRole(tx, name);
    await tx.db.role.updateMany({ where: { workspaceId, name }, data: { permissions } });
    const holders = await tx.db.user.findMany({ where: { workspaceId, roles: { has: name } } });
    await endSessions(
      tx,
      holders.map(({ id }) => id),
    );
    await emit(tx, 'ROLE_CHANGED', { name, permissions, change: 'updated' });
    return { ...role, permissions };
  });
}

export function deleteRole(ctx: Context, roleName: string): Promise<RoleView> {
  const name = parse(code, roleName, 'name');
  return editAccess(ctx, async (tx) => {
    const workspaceId = tx.workspace.id;
    const role = await requireOwnRole(tx, name);
    const { users, keys, total } = await countHolders(tx, name);
    if (total > 0)
      throw new WaypostError('IN_USE', `name: ${users} users and ${keys} keys have this role.`, {
        field: 'name',
      });
    await tx.db.role.deleteMany({ where: { workspaceId, name } });
    await emit(tx, 'ROLE_CHANGED', { name, change: 'deleted' });
    return role;
  });
}
