import type { Workspace } from '../../platform/database/client.ts';
import { WaypostError } from '../../platform/errors.ts';
import { slug as slugInput } from '../../platform/input.ts';
import { batchedAcrossRequests } from '../context/batched.ts';
import { type Context, type Services, systemContext } from '../context/context.ts';

export function listWorkspaces({ db }: Services): Promise<Workspace[]> {
  return db.workspace.findMany({ orderBy: { id: 'asc' } });
}

export async function workspaceById({ db }: Services, id: string): Promise<Workspace> {
  const [found] = await db.$queryRaw<Workspace[]>`SELECT * FROM "Workspace" WHERE id = ${id}::uuid`;
  if (!found) throw new Error(`There is no workspace ${id}`);
  return found;
}

/** The context of work that the server does by itself, in the workspace with this id. */
export async function systemContextIn(services: Services, workspaceId: string): Promise<Context> {
  return systemContext(services, await workspaceById(services, workspaceId));
}

const onlyWorkspace = batchedAcrossRequests(async (db, calls: string[]) => {
  const [only, another] = await db.$queryRaw<Workspace[]>`SELECT * FROM "Workspace" LIMIT 2`;
  return calls.map(() => (only && !another ? only : null));
});

const workspaceWithSlug = batchedAcrossRequests(async (db, slugs: string[]) => {
  const rows = await db.$queryRaw<Workspace[]>`
    SELECT * FROM "Workspace" WHERE slug = ANY(${slugs}::text[])`;
  return slugs.map((slug) => rows.find((row) => row.slug === slug));
});

/** The workspace with this slug. With no slug: the only one, or null where there are several. */
export async function workspaceNamed(services: Services, slug?: string): Promise<Workspace | null> {
  if (!slug) return onlyWorkspace(services, '');
  const named = slugInput.safeParse(slug).success && (await workspaceWithSlug(services, slug));
  if (named) return named;
  throw new WaypostError('NOT_FOUND', `There is no workspace "${slug}".`, { field: 'x-workspace' });
}

/** The workspace that a first start outside production loads. */
export const DEMO_SLUG = 'demo';
