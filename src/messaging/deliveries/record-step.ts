// Writes what became of a delivery: its status, its history and its event, together.
import type { Context } from '../../domain/context/context.ts';
import { transaction } from '../../domain/context/transaction.ts';
import { emit } from '../../domain/events/emit.ts';
import type { EventName } from '../../domain/events/names.ts';
import { after } from '../../platform/clock.ts';
import type { Action, Delivery, DeliveryStatus } from '../../platform/database/client.ts';
import { addJobs } from '../../platform/jobs/add-jobs.ts';
import { sendJob } from './queue-deliveries.ts';

export interface Outcome {
  status: DeliveryStatus;
  detail: string;
  httpStatus?: number;
  providerId?: string;
  /** Milliseconds until the next attempt, if there is to be one. */
  delay?: number;
}

type Sent = Delivery & { action: Action };

const EVENT_OF: Partial<Record<DeliveryStatus, EventName>> = {
  DELIVERED: 'NOTIFICATION_DELIVERED',
  OPENED: 'NOTIFICATION_OPENED',
  BOUNCED: 'NOTIFICATION_BOUNCED',
  ERROR: 'NOTIFICATION_FAILED',
};

const FAILURES: DeliveryStatus[] = ['QUEUED', 'BOUNCED', 'ERROR'];

/** What a receiver says may hold anything. */
const storable = (detail: string): string =>
  detail.slice(0, 1200).replaceAll('\0', '').toWellFormed();

/** A message about a message emits nothing, so no two actions can feed each other. */
async function announce(
  tx: Context,
  delivery: Sent,
  status: DeliveryStatus,
  detail: string,
): Promise<void> {
  const name = EVENT_OF[status];
  if (!name || delivery.event.startsWith('NOTIFICATION_') || delivery.event === 'TEST') return;
  const { id: deliveryId, channel, recipient, event: cause, action } = delivery;
  const orderId = delivery.orderId ?? undefined;
  await emit(tx, name, {
    deliveryId,
    orderId,
    actionCode: action.code,
    channel,
    recipient,
    cause,
    detail,
  });
}

/** Does nothing where another process has recorded this attempt. */
export function recordAttempt(ctx: Context, delivery: Sent, outcome: Outcome): Promise<void> {
  const { id, attempts } = delivery;
  const { status, httpStatus, providerId, delay } = outcome;
  const detail = storable(outcome.detail);
  const error = FAILURES.includes(status) ? detail : null;
  return transaction(ctx, async (tx) => {
    const at = tx.clock.now();
    const nextAttemptAt = delay === undefined ? null : after(at, delay);
    // A report may have overtaken the attempt, and then has the better knowledge.
    const [updated] = await tx.db.$queryRaw<{ status: DeliveryStatus }[]>`
      UPDATE "Delivery" SET
        attempts = attempts + 1,
        "providerId" = ${providerId ?? null},
        status = CASE status WHEN 'QUEUED' THEN ${status}::"DeliveryStatus" ELSE status END,
        error = CASE status WHEN 'QUEUED' THEN ${error} ELSE error END,
        "nextAttemptAt" = CASE status WHEN 'QUEUED' THEN ${nextAttemptAt}::timestamptz END
      WHERE id = ${id}::uuid AND attempts = ${attempts} RETURNING status::text`;
    if (!updated) return;
    const step = {
      deliveryId: id,
      attempt: attempts + 1,
      status,
      detail,
      httpStatus,
      nextAttemptAt,
      at,
    };
    await tx.db.deliveryStep.createMany({ data: step });
    if (updated.status !== status) return;
    if (delay !== undefined)
      await addJobs(tx.db, [sendJob({ ...delivery, attempts: attempts + 1 }, delay)]);
    await announce(tx, delivery, status, detail);
  });
}

export type ReportedStatus = 'DELIVERED' | 'OPENED' | 'BOUNCED' | 'ERROR';

/** Reports come twice and in any order. Each status replaces only those that it is news after. */
const FOLLOWS: Record<ReportedStatus, DeliveryStatus[]> = {
  DELIVERED: ['QUEUED', 'SUBMITTED'],
  ERROR: ['QUEUED', 'SUBMITTED'],
  BOUNCED: ['QUEUED', 'SUBMITTED', 'DELIVERED'],
  OPENED: ['QUEUED', 'SUBMITTED', 'DELIVERED'],
};

/** Records later evidence: a bounce, a callback, the pixel. Returns whether it was news. */
export function recordReport(
  ctx: Context,
  delivery: Sent,
  status: ReportedStatus,
  words: string,
): Promise<boolean> {
  const detail = storable(words);
  return transaction(ctx, async (tx) => {
    const { count } = await tx.db.delivery.updateMany({
      where: { id: delivery.id, status: { in: FOLLOWS[status] } },
      data: { status, nextAttemptAt: null, error: FAILURES.includes(status) ? detail : null },
    });
    if (count === 0) return false;
    await tx.db.deliveryStep.createMany({
      data: { deliveryId: delivery.id, status, detail, at: tx.clock.now() },
    });
    await announce(tx, delivery, status, detail);
    return true;
  });
}
