import type { Services } from '../../domain/context/context.ts';
import type { Delivery } from '../../platform/database/client.ts';
import { addJobs, type Job } from '../../platform/jobs/add-jobs.ts';
import type { NewDelivery } from './plan-deliveries.ts';

export const SEND_TASK = 'send-delivery';

export interface SendJob {
  deliveryId: string;
  /** How many attempts came before. A job that finds another count has been overtaken. */
  attempts: number;
  /** Who answers the attempt: a webhook's receiver, a dispatcher, or the server's own. */
  lane: string;
}

export const JOB_COLUMNS = {
  id: true,
  attempts: true,
  channel: true,
  actionId: true,
  dispatcherId: true,
} as const;

export function jobOf(payload: SendJob, delay = 0): Job<SendJob> {
  return { task: SEND_TASK, payload, delay, flags: [payload.lane] };
}

export function sendJob(
  delivery: Pick<Delivery, keyof typeof JOB_COLUMNS>,
  delay = 0,
): Job<SendJob> {
  const { id, attempts, channel, actionId, dispatcherId } = delivery;
  const lane = channel === 'WEBHOOK' ? actionId : (dispatcherId ?? channel);
  return jobOf({ deliveryId: id, attempts, lane }, delay);
}

/** Stores deliveries with their jobs, but for those whose key is there already. Returns their ids. */
export async function queueDeliveries(
  { db }: Services,
  deliveries: NewDelivery[],
): Promise<string[]> {
  if (deliveries.length === 0) return [];
  const stored = await db.delivery.createManyAndReturn({
    data: deliveries,
    skipDuplicates: true,
    select: JOB_COLUMNS,
  });
  await addJobs(
    db,
    stored.map((delivery) => sendJob(delivery)),
  );
  return stored.map(({ id }) => id);
}
