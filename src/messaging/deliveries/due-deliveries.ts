import type { Services } from '../../domain/context/context.ts';
import type { Action, Delivery, Workspace } from '../../platform/database/client.ts';
import { byId, unique } from '../../platform/lists.ts';
import type { SendJob } from './queue-deliveries.ts';

export type Due = Delivery & { action: Action; workspace: Workspace };

/** A retry by hand is owed its attempt, whatever is reported of an earlier sending meanwhile. */
export function isRetryOwed(delivery: Pick<Delivery, 'attempts' | 'priorAttempts'>): boolean {
  return delivery.attempts > 0 && delivery.attempts === delivery.priorAttempts;
}

function awaitsAttempt(delivery: Delivery, job: SendJob): boolean {
  if (delivery.attempts !== job.attempts) return false;
  return delivery.status === 'QUEUED' || (isRetryOwed(delivery) && delivery.message !== null);
}

/** What each job is to send. Undefined for one that has been overtaken. */
export async function dueDeliveries(
  { db }: Services,
  jobs: readonly SendJob[],
): Promise<(Due | undefined)[]> {
  const rows = await db.$queryRaw<Delivery[]>`
    SELECT * FROM "Delivery" WHERE id = ANY(${jobs.map((it) => it.deliveryId)}::uuid[])`;
  const idsAt = (key: 'actionId' | 'workspaceId'): string[] => unique(rows.map((it) => it[key]));
  const [actions, workspaces] = await Promise.all([
    db.$queryRaw<Action[]>`
      SELECT * FROM "Action" WHERE id = ANY(${idsAt('actionId')}::uuid[])`.then(byId),
    db.$queryRaw<Workspace[]>`
      SELECT * FROM "Workspace" WHERE id = ANY(${idsAt('workspaceId')}::uuid[])`.then(byId),
  ]);
  const deliveries = byId(rows);
  return jobs.map((job) => {
    const delivery = deliveries.get(job.deliveryId);
    if (!delivery || !awaitsAttempt(delivery, job)) return undefined;
    const action = actions.get(delivery.actionId);
    const workspace = workspaces.get(delivery.workspaceId);
    return action && workspace && { ...delivery, action, workspace };
  });
}
