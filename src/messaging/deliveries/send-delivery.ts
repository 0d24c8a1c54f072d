import type { Services } from '../../domain/context/context.ts';
import { transaction } from '../../domain/context/transaction.ts';
import { after, HOUR, MINUTE, SECOND } from '../../platform/clock.ts';
import type { Delivery, DeliveryStatus } from '../../platform/database/client.ts';
import { describeError } from '../../platform/errors.ts';
import { addJobs } from '../../platform/jobs/add-jobs.ts';
import { type EmailMessage, SendFailure, type Transport } from '../transport.ts';
import { type SendJob, sendJob } from './queue-deliveries.ts';

/** Soon at first, for a restart; then hourly for three days, as mail servers do. */
const RETRY_DELAYS = [
  ...[2, 5, 10, 15, 30].map((seconds) => seconds * SECOND),
  ...[1, 2, 5, 5, 15, 30].map((minutes) => minutes * MINUTE),
  ...Array<number>(71).fill(HOUR),
];

interface Outcome {
  status: DeliveryStatus;
  detail: string;
  /** Milliseconds until the next attempt, if there is to be one. */
  delay?: number;
}

async function attempt(
  { settings }: Services,
  smtp: Transport<EmailMessage> | undefined,
  delivery: Delivery,
  signal: AbortSignal,
): Promise<Outcome> {
  if (delivery.sandbox) return { status: 'KEPT', detail: 'A sandbox sends nothing.' };
  if (!smtp && !settings.production) return { status: 'KEPT', detail: 'MAIL_URL is not set.' };
  try {
    if (!smtp) throw new SendFailure('MAIL_URL is not set.', { wait: 15 * MINUTE });
    const message = delivery.message as EmailMessage;
    return { status: 'SUBMITTED', ...(await smtp.send({ id: delivery.id, message, signal })) };
  } catch (error) {
    const failure = error instanceof SendFailure ? error : new SendFailure(describeError(error));
    const delay = RETRY_DELAYS[delivery.attempts];
    if (failure.permanent || delay === undefined)
      return { status: 'ERROR', detail: failure.message };
    return { status: 'QUEUED', detail: failure.message, delay: Math.max(delay, failure.wait) };
  }
}

/** Makes one attempt. A crash before it is recorded repeats it: sending is at least once. */
export async function sendDelivery(
  services: Services,
  smtp: Transport<EmailMessage> | undefined,
  { deliveryId: id, attempts }: SendJob,
  signal: AbortSignal,
): Promise<void> {
  const where = { id, attempts, status: 'QUEUED' } as const;
  const delivery = await services.db.delivery.findUnique({ where });
  if (!delivery) return;
  const { status, detail, delay } = await attempt(services, smtp, delivery, signal);
  const failed = status === 'QUEUED' || status === 'ERROR';
  if (failed)
    services.log.warn({ deliveryId: id, attempt: attempts + 1 }, 'delivery attempt failed');

  await transaction(services, async ({ db, clock }) => {
    const at = clock.now();
    const nextAttemptAt = delay === undefined ? null : after(at, delay);
    const data = { status, attempts: attempts + 1, nextAttemptAt, error: failed ? detail : null };
    if ((await db.delivery.updateMany({ where, data })).count === 0) return;
    await db.deliveryStep.createMany({ data: { deliveryId: id, status, detail, at } });
    if (delay !== undefined) await addJobs(db, [sendJob(id, attempts + 1, delay)]);
  });
}
