import type { Services } from '../../domain/context/context.ts';
import { sha256 } from '../../platform/crypto.ts';
import { type Delivery, Prisma } from '../../platform/database/client.ts';
import { addJobs, type Job } from '../../platform/jobs/add-jobs.ts';
import { toJson } from '../../platform/json.ts';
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
  /** How often it has met a fault of the account since its last attempt. */
  refusals?: number;
}

/** The jobs that are running or will run. Graphile Worker's own view leaves the payload out. */
export const LIVE_SEND_JOBS = Prisma.sql`
  SELECT (payload->>'deliveryId')::uuid AS id, (payload->>'attempts')::int AS attempts
  FROM graphile_worker._private_jobs WHERE attempts < max_attempts OR locked_at IS NOT NULL`;

type Queued = Pick<Delivery, 'id' | 'channel' | 'actionId' | 'recipient'> & {
  attempts?: number;
  dispatcherId?: string | null;
  message?: unknown;
};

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
  const { id: deliveryId, attempts = 0 } = delivery;
  return jobOf({ deliveryId, attempts, lane: laneOf(delivery) }, delay);
}

/** Stores deliveries with their jobs, but for those whose key exists. Returns their ids. */
export async function queueDeliveries(
  { db }: Services,
  deliveries: NewDelivery[],
): Promise<string[]> {
  if (deliveries.length === 0) return [];
  const stored = await db.$queryRaw<{ id: string }[]>`
    INSERT INTO "Delivery" (id, "workspaceId", key, "actionId", "dispatcherId", via, event,
      "orderId", "clientId", "remindsOf", sandbox, channel, recipient, message, "maxAttempts",
      "nextAttemptAt", error, "createdAt")
    SELECT id, "workspaceId", key, "actionId", "dispatcherId", via, event,
      "orderId", "clientId", "remindsOf", sandbox, channel, recipient, message, "maxAttempts",
      "nextAttemptAt", error, "createdAt"
    FROM jsonb_populate_recordset(NULL::"Delivery", ${toJson(deliveries)}::jsonb)
    ON CONFLICT (key) DO NOTHING RETURNING id`;
  const planned = byId(deliveries);
  const jobs = stored.flatMap(({ id }) => planned.get(id) ?? []).map((it) => sendJob(it));
  await addJobs(db, jobs);
  return stored.map(({ id }) => id);
}
