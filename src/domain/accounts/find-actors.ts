import { validate as isId } from 'uuid';
import { byId } from '../../platform/lists.ts';
import { may } from '../context/actor.ts';
import { batched } from '../context/batched.ts';

export const ACTOR_KINDS = ['STAFF', 'CUSTOMER', 'API_KEY', 'REMOVED'] as const;

/** Who did something, as staff may know them. */
export interface NamedActor {
  kind: (typeof ACTOR_KINDS)[number];
  name: string | null;
}

/** A workspace's user or key, or a server administrator. Null for anyone else. */
export const actorById = batched(async (ctx, ids: string[]): Promise<(NamedActor | null)[]> => {
  const { db, workspace } = ctx;
  const id = { in: ids.filter(isId) };
  const [users, keys] = await Promise.all([
    db.user.findMany({ where: { id, OR: [{ workspaceId: workspace.id }, { workspaceId: null }] } }),
    db.apiKey.findMany({ where: { id, workspaceId: workspace.id } }),
  ]);
  const [userWith, keyWith] = [byId(users), byId(keys)];
  return ids.map((it) => {
    const [user, key] = [userWith.get(it), keyWith.get(it)];
    if (!user) return key ? { kind: 'API_KEY', name: key.name } : null;
    if (user.removedAt) return { kind: 'REMOVED', name: null };
    const isStaff = user.roles.length > 0 || user.workspaceId === null;
    const address = user.workspaceId && may(ctx, 'viewEmails') ? user.email : null;
    const name = [user.firstName, user.lastName].filter(Boolean).join(' ') || address;
    return { kind: isStaff ? 'STAFF' : 'CUSTOMER', name };
  });
});
