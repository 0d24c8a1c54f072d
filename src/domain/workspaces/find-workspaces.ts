import type { Workspace } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import type { Services } from '../context/context.ts';

export function listWorkspaces({ db }: Services): Promise<Workspace[]> {
  return db.workspace.findMany({ orderBy: { id: 'asc' } });
}

export function workspaceById({ db }: Services, id: string): Promise<Workspace> {
  return db.workspace.findUniqueOrThrow({ where: { id } });
}

/** The workspace with this slug. With no slug: the only one, or null where there are several. */
export async function workspaceNamed({ db }: Services, slug?: string): Promise<Workspace | null> {
  if (!slug) {
    const [only, another] = await db.$queryRaw<Workspace[]>`SELECT * FROM "Workspace" LIMIT 2`;
    return only && !another ? only : null;
  }
  const [named] = await db.$queryRaw<Workspace[]>`SELECT * FROM "Workspace" WHERE slug = ${slug}`;
  if (named) return named;
  throw new WaypostError('NOT_FOUND', `There is no workspace "${slug}".`, { field: 'x-workspace' });
}

/** The workspace that a first start outside production loads. */
export const DEMO_SLUG = 'demo';
