import { type Context, type Services, systemContext } from '../../domain/context/context.ts';
import { Prisma } from '../../platform/database/client.ts';
import { describeError } from '../../platform/errors.ts';
import { inBatches } from '../../platform/in-batches.ts';
import { addJobs } from '../../platform/jobs/add-jobs.ts';
import { withinTime } from '../../platform/within-time.ts';
import { runTemplate } from '../director/run-template.ts';
import { type Adapters, SendFailure } from '../transport.ts';
import { type Due, dueDeliveries } from './due-deliveries.ts';
import { type Hold, holdDelivery } from './hold-delivery.ts';
import type { Lanes } from './lanes.ts';
import { jobOf, type SendJob } from './queue-deliveries.ts';
import { type Attempt, type Outcome, recordAttempts } from './record-step.ts';
import { retryDelay } from './retry-delays.ts';
import { sendMessage } from './send-message.ts';
import { sendWebhook } from './send-webhook.ts';
import { TIME_LIMITS } from './transmit.ts';
import { whyDropped } from './why-dropped.ts';

/** One that has waited this long for a place in its lane is read again before it is sent. */
const FRESH_MS = 250;

/** The longest that a finished attempt waits for others to share its commit. */
const GATHER_MS = 50;

/** Undefined where the delivery has been replaced by the messages that it stood in for. */
async function attempt(
  ctx: Context,
  adapters: Adapters,
  delivery: Due,
  stopping: AbortSignal,
): Promise<Outcome | Hold | undefined> {
  const { message, channel } = delivery;
  if (!message) return { status: 'ERROR', detail: delivery.error ?? 'It has no content.' };
  const dropped = await whyDropped(ctx, delivery);
  if (dropped) return { status: 'DROPPED', detail: dropped };
  try {
    if (Object.hasOwn(message as object, 'template'))
      return void (await runTemplate(ctx, delivery, stopping));
    if (delivery.sandbox) return { status: 'KEPT', detail: 'A sandbox sends nothing.' };
    if (channel === 'WEBHOOK') {
      return await withinTime(TIME_LIMITS.WEBHOOK, stopping, async (signal) =>
        sendWebhook(ctx, await adapters.web(), delivery, signal),
      );
    }
    const sent = await sendMessage({ ctx, adapters, delivery, stopping });
    return sent ?? { status: 'KEPT', detail: 'No mail server is set.' };
  } catch (error) {
    const { final, wait, httpStatus } =
      error instanceof SendFailure ? error.options : ({} as SendFailure['options']);
    // A shutdown is no fault of the receiver's, so it never uses up the last attempt.
    const delay = stopping.aborted ? 0 : final ? undefined : retryDelay(delivery, wait);
    ctx.log.warn(
      { deliveryId: delivery.id, channel, attempt: delivery.attempts + 1 },
      'delivery attempt failed',
    );
    return {
      status: delay === undefined ? (final ?? 'ERROR') : 'QUEUED',
      detail: stopping.aborted ? 'The server stopped before an answer came.' : describeError(error),
      httpStatus,
      delay,
    };
  }
}

/** Undoes a report that came between a retry by hand and its attempt, and so is of the past. */
async function queueAgain({ db }: Services, { id, attempts }: Due): Promise<boolean> {
  const where = { id, attempts, message: { not: Prisma.DbNull } };
  return (await db.delivery.updateMany({ where, data: { status: 'QUEUED' } })).count > 0;
}

/**
 * Returns the task that makes one attempt. A crash before it is recorded repeats it: sending is at
 * least once. Jobs that run together share their reads and their commit, but not their sending.
 */
export function deliverySender(
  services: Services,
  adapters: Adapters,
  lanes: Lanes,
): (job: SendJob, stopping: AbortSignal) => Promise<void> {
  const read = inBatches((jobs: SendJob[]) => dueDeliveries(services, jobs));
  const record = inBatches((attempts: Attempt[]) => recordAttempts(services, attempts), GATHER_MS);
  const putBack = inBatches(async (jobs: SendJob[]) => {
    await addJobs(
      services.db,
      jobs.map((job) => jobOf(job)),
    );
    return jobs;
  });

  return async (job, stopping) => {
    const early = await read(job);
    if (!early) return;
    const readAt = performance.now();
    let made: Attempt | undefined;
    const ran = await lanes.run(job.lane, async () => {
      const delivery = performance.now() - readAt < FRESH_MS ? early : await read(job);
      if (!delivery) return;
      if (delivery.status !== 'QUEUED' && !(await queueAgain(services, delivery))) return;
      const ctx = systemContext(services, delivery.workspace);
      const outcome = await attempt(ctx, adapters, delivery, stopping);
      if (outcome && 'pauseId' in outcome) await holdDelivery(ctx, delivery, job, outcome);
      else made = outcome && { ctx, delivery, outcome };
    });
    if (made) await record(made);
    // Workers pass over it until its lane moves again.
    if (!ran) await putBack(job);
  };
}
