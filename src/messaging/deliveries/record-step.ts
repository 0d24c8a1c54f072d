// Writes what became of a delivery: its status, its history and its event, together.
import type { Context, Services } from '../../domain/context/context.ts';
import { transaction, whenCommitted } from '../../domain/context/transaction.ts';
import { type EventRow, emitRows, eventRow } from '../../domain/events/emit.ts';
import type { EventName } from '../../domain/events/names.ts';
import { after } from '../../platform/clock.ts';
import type { Action, Delivery, DeliveryStatus } from '../../platform/database/client.ts';
import { storable } from '../../platform/input.ts';
import { addJobs } from '../../platform/jobs/add-jobs.ts';
import { withoutSecrets } from '../secret-links.ts';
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

export interface Attempt {
  ctx: Context;
  /** As it was before the attempt. */
  delivery: Sent;
  outcome: Outcome;
}

const EVENT_OF: Partial<Record<DeliveryStatus, EventName>> = {
  DELIVERED: 'NOTIFICATION_DELIVERED',
  OPENED: 'NOTIFICATION_OPENED',
  BOUNCED: 'NOTIFICATION_BOUNCED',
  ERROR: 'NOTIFICATION_FAILED',
};

const FAILURES: DeliveryStatus[] = ['QUEUED', 'BOUNCED', 'ERROR', 'DROPPED'];

const MAX_DETAIL = 1200;

/** A message about a message emits nothing, so no two actions can feed each other. */
function eventsOf(ctx: Context, delivery: Sent, status: DeliveryStatus, words: string): EventRow[] {
  const name = EVENT_OF[status];
  if (!name || delivery.event.startsWith('NOTIFICATION_') || delivery.event === 'TEST') return [];
  const { id: deliveryId, channel, recipient, event: cause, action } = delivery;
  const orderId = delivery.orderId ?? undefined;
  // Or a reseller whose server is down would cost staff an error report for every sale.
  if (action.subscriberId && !orderId) return [];
  const detail = storable(words, MAX_DETAIL);
  const data = { deliveryId, orderId, actionCode: action.code, channel, recipient, cause, detail };
  return [eventRow(ctx, name, data)];
}

/**
 * Returns the positions of the attempts whose outcome stands. One that is recorded already changes
 * nothing. One that a report has overtaken is only history, as the report knows better.
 */
async function writeSteps({ db, clock }: Services, attempts: Attempt[]): Promise<Set<number>> {
  const at = clock.now();
  const steps = attempts.map(({ delivery, outcome }, position) => {
    const { status, httpStatus, providerId, delay } = outcome;
    const detail = storable(outcome.detail, MAX_DETAIL);
    return {
      position,
      id: delivery.id,
      attempt: delivery.attempts + 1,
      status,
      detail,
      httpStatus,
      providerId: providerId?.toWellFormed(),
      error: FAILURES.includes(status) ? detail : null,
      next: delay === undefined ? null : after(at, delay),
    };
  });
  const standing = await db.$queryRaw<{ position: number }[]>`
    WITH step AS (
      UPDATE "Delivery" d SET
        attempts = s.attempt,
        "pauseId" = NULL,
        "providerId" = s."providerId",
        status = CASE d.status WHEN 'QUEUED' THEN s.status ELSE d.status END,
        error = CASE d.status WHEN 'QUEUED' THEN s.error ELSE d.error END,
        "nextAttemptAt" = CASE d.status WHEN 'QUEUED' THEN s.next END
      FROM json_to_recordset(${JSON.stringify(steps)}::json) AS s(position int, id uuid,
        attempt int, status "DeliveryStatus", detail text, "httpStatus" int, "providerId" text,
        error text, next timestamptz)
      WHERE d.id = ANY(${steps.map(({ id }) => id)}::uuid[])
        AND d.id = s.id AND d.attempts = s.attempt - 1
      RETURNING s.*, d.status = s.status AS stands
    ), history AS (
      INSERT INTO "DeliveryStep"
        ("deliveryId", attempt, status, detail, "httpStatus", "nextAttemptAt", at)
      SELECT id, attempt, status, detail, "httpStatus", next, ${at}::timestamptz FROM step
    )
    SELECT position FROM step WHERE stands`;
  return new Set(standing.map(({ position }) => position));
}

function countOutcome(tx: Services, { channel }: Sent, status: DeliveryStatus): void {
  whenCommitted(tx, () => tx.meters.deliveries.add(1, channel, status));
}

/** Returns for each attempt whether its outcome stands. */
export function recordAttempts(services: Services, attempts: Attempt[]): Promise<boolean[]> {
  return transaction(services, async (tx) => {
    const positions = await writeSteps(tx, attempts);
    const standing = attempts.filter((_, position) => positions.has(position));
    const jobs = standing.flatMap(({ delivery, outcome: { delay } }) =>
      delay === undefined ? [] : sendJob({ ...delivery, attempts: delivery.attempts + 1 }, delay),
    );
    const events = standing.flatMap(({ ctx, delivery, outcome }) =>
      eventsOf(ctx, delivery, outcome.status, outcome.detail),
    );
    await addJobs(tx.db, jobs);
    await emitRows(tx, events);
    for (const { delivery, outcome } of attempts) countOutcome(tx, delivery, outcome.status);
    return attempts.map((_, position) => positions.has(position));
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
  const detail = storable(withoutSecrets(words), MAX_DETAIL);
  return transaction(ctx, async (tx) => {
    const { count } = await tx.db.delivery.updateMany({
      where: { id: delivery.id, status: { in: FOLLOWS[status] } },
      data: { status, nextAttemptAt: null, error: FAILURES.includes(status) ? detail : null },
    });
    if (count === 0) return false;
    await tx.db.deliveryStep.createMany({
      data: { deliveryId: delivery.id, status, detail, at: tx.clock.now() },
    });
    await emitRows(tx, eventsOf(tx, delivery, status, detail));
    countOutcome(tx, delivery, status);
    return true;
  });
}
