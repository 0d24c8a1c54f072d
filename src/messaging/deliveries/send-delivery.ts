import { ERASED_DOMAIN } from '../../domain/clients/client-input.ts';
import { type Context, type Services, systemContext } from '../../domain/context/context.ts';
import { SECOND } from '../../platform/clock.ts';
import type { Action, Delivery } from '../../platform/database/client.ts';
import { describeError } from '../../platform/errors.ts';
import { addJobs } from '../../platform/jobs/add-jobs.ts';
import { withinTime } from '../../platform/within-time.ts';
import { runTemplate } from '../director/run-template.ts';
import { type Adapters, SendFailure } from '../transport.ts';
import { TRAVELLING } from '../triggers/on-departure.ts';
import type { Lanes } from './lanes.ts';
import { jobOf, type SendJob } from './queue-deliveries.ts';
import { type Outcome, recordAttempt } from './record-step.ts';
import { retryDelay } from './retry-delays.ts';
import { sendMessage } from './send-message.ts';
import { sendWebhook } from './send-webhook.ts';

const TIME_LIMITS = {
  WEBHOOK: 15 * SECOND,
  SMS: 30 * SECOND,
  TELEGRAM: 60 * SECOND,
  EMAIL: 120 * SECOND,
};

type Due = Delivery & { action: Action };

/** Why a message that was waiting should no longer go, if so. */
async function whyDropped(
  { db }: Context,
  { remindsOf, orderId, channel, action, recipient }: Due,
): Promise<string | undefined> {
  if (recipient.endsWith(ERASED_DOMAIN)) return 'Its recipient has been erased.';
  if (channel === 'WEBHOOK' && action.deletedAt) return 'Its action was deleted.';
  const order = remindsOf && orderId ? await db.order.findUnique({ where: { id: orderId } }) : null;
  const stands =
    !order ||
    (TRAVELLING.includes(order.status) && order.startsAt?.getTime() === remindsOf?.getTime());
  return stands ? undefined : 'Its order was cancelled or moved.';
}

/** Undefined where the delivery has been replaced by the messages that it stood in for. */
async function attempt(
  ctx: Context,
  adapters: Adapters,
  delivery: Due,
  stopping: AbortSignal,
): Promise<Outcome | undefined> {
  const { message, channel } = delivery;
  if (!message) return { status: 'ERROR', detail: delivery.error ?? 'It has no content.' };
  const dropped = await whyDropped(ctx, delivery);
  if (dropped) return { status: 'DROPPED', detail: dropped };
  try {
    if (Object.hasOwn(message as object, 'template'))
      return void (await runTemplate(ctx, delivery, stopping));
    if (delivery.sandbox) return { status: 'KEPT', detail: 'A sandbox sends nothing.' };
    const receipt = await withinTime(TIME_LIMITS[channel], stopping, async (signal) =>
      channel === 'WEBHOOK'
        ? sendWebhook(ctx, await adapters.web(), delivery, signal)
        : sendMessage(ctx, adapters, delivery, signal),
    );
    return receipt ?? { status: 'KEPT', detail: 'No mail server is set.' };
  } catch (error) {
    const { final, wait, httpStatus } =
      error instanceof SendFailure ? error.options : ({} as SendFailure['options']);
    // A shutdown is no fault of the receiver's, so it never uses up the last attempt.
    const delay = stopping.aborted ? 0 : final ? undefined : retryDelay(delivery, wait);
    ctx.log.warn(
      { deliveryId: delivery.id, attempt: delivery.attempts + 1 },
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

/** Makes one attempt. A crash before it is recorded repeats it: sending is at least once. */
export async function sendDelivery(
  services: Services,
  { adapters, lanes }: { adapters: Adapters; lanes: Lanes },
  job: SendJob,
  stopping: AbortSignal,
): Promise<void> {
  const ran = await lanes.run(job.lane, async () => {
    const delivery = await services.db.delivery.findUnique({
      where: { id: job.deliveryId, attempts: job.attempts, status: 'QUEUED' },
      include: { action: { include: { workspace: true } } },
    });
    if (!delivery) return;
    const ctx = systemContext(services, delivery.action.workspace);
    const outcome = await attempt(ctx, adapters, delivery, stopping);
    if (outcome) await recordAttempt(ctx, delivery, outcome);
  });
  // Workers pass over it until its lane moves again.
  if (!ran) await addJobs(services.db, [jobOf(job)]);
}
