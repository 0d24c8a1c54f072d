import type { Services } from '../../domain/context/context.ts';
import { sha256 } from '../../platform/crypto.ts';
import type { Delivery } from '../../platform/database/client.ts';
import { addJobs, type Job } from '../../platform/jobs/add-jobs.ts';
import { byId } from '../../platform/lists.ts';
import type { EmailMessage, TemplateCall } from '../message.ts';
import type { NewDelivery } from './plan-deliveries.ts';

export const SEND_TASK = 'send-delivery';

export interface SendJob {
  deliveryId: string;
  /** How many attempts came before. A job that finds another count has been overtaken. */
  attempts: number;
  /** Whom the attempt waits for. */
  lane: string;
}

export const JOB_COLUMNS = {
  id: true,
  attempts: true,
  channel: true,
  actionId: true,
  dispatcherId: true,
  recipient: true,
} as const;

type Queued = Pick<Delivery, keyof typeof JOB_COLUMNS> & { message?: unknown };

/** A mail that waits for a link, or for a user's function, must not hold up its dispatcher. */
function laneOf({ channel, actionId, dispatcherId, recipient, message }: Queued): string {
  const { attachments, template } = (message ?? {}) as Partial<EmailMessage & TemplateCall>;
  if (template || attachments?.some((it) => 'href' in it && it.href)) return actionId;
  return channel === 'WEBHOOK' ? sha256(recipient) : (dispatcherId ?? channel);
}

export function jobOf(payload: SendJob, delay = 0): Job<SendJob> {
  return { task: SEND_TASK, payload, delay, flags: [payload.lane] };
}

export function sendJob(delivery: Queued, delay = 0): Job<SendJob> {
  const { id: deliveryId, attempts } = delivery;
  return jobOf({ deliveryId, attempts, lane: laneOf(delivery) }, delay);
}

/** Stores deliveries with their jobs, but for those whose key exists. Returns their ids. */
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
  const planned = byId(deliveries as (NewDelivery & { id: string })[]);
  await addJobs(
    db,
    stored.map((it) => sendJob({ ...it, message: planned.get(it.id)?.message })),
  );
  return stored.map(({ id }) => id);
}
