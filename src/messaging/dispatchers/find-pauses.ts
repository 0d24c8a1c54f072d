import { batchedAcrossRequests } from '../../domain/context/batched.ts';
import type { Context, Services } from '../../domain/context/context.ts';
import type { Db, DispatcherPause, Prisma } from '../../platform/database/client.ts';

/** One that has been lifted stays on record until its messages have gone, but stops nothing. */
export const IN_FORCE = { nextTryAt: { not: null } } satisfies Prisma.DispatcherPauseWhereInput;

/** Of a dispatcher's id, or of the type of one of the server's own. */
export const pausesAt = batchedAcrossRequests(async (db, sources: string[]) => {
  const pauses = await db.$queryRaw<DispatcherPause[]>`
    SELECT * FROM "DispatcherPause"
    WHERE source = ANY(${sources}::text[]) AND "nextTryAt" IS NOT NULL ORDER BY sender`;
  return sources.map((source) => pauses.filter((it) => it.source === source));
});

export type PauseView = DispatcherPause & { heldMessages: number };

async function withCounts(
  db: Db,
  pauses: DispatcherPause[],
  workspaceId?: string,
): Promise<PauseView[]> {
  if (pauses.length === 0) return [];
  const counts = await db.delivery.groupBy({
    by: ['pauseId'],
    where: { pauseId: { in: pauses.map(({ id }) => id) }, workspaceId, status: 'QUEUED' },
    _count: true,
  });
  return pauses.map((pause) => ({
    ...pause,
    heldMessages: counts.find(({ pauseId }) => pauseId === pause.id)?._count ?? 0,
  }));
}

/** Those that have held messages of this workspace, with its own messages counted. */
export async function pausesOfWorkspace({ db, workspace }: Context): Promise<PauseView[]> {
  const where = { ...IN_FORCE, workspaceIds: { has: workspace.id } };
  const pauses = await db.dispatcherPause.findMany({ where, orderBy: { id: 'asc' } });
  return withCounts(db, pauses, workspace.id);
}

/** With every workspace's messages counted. */
export async function pausesOfSource(services: Services, source: string): Promise<PauseView[]> {
  return withCounts(services.db, await pausesAt(services, source));
}
