// Keeps a message while its dispatcher is paused. That counts as no attempt.
import type { Context } from '../../domain/context/context.ts';
import { transaction } from '../../domain/context/transaction.ts';
import { emit } from '../../domain/events/emit.ts';
import { after, SECOND } from '../../platform/clock.ts';
import type { Delivery, DispatcherPause } from '../../platform/database/client.ts';
import { addJobs } from '../../platform/jobs/add-jobs.ts';
import { pauseEventData } from '../dispatchers/pause-event.ts';
import { jobOf, type SendJob } from './queue-deliveries.ts';

export interface Hold {
  pauseId: string;
  /** Whether this very message was tried, and met the fault. */
  wasRefused: boolean;
}

/** Each refusal puts a message a second further back, so that no one message gets every try. */
const MAX_SECONDS_BEHIND = 30;

/** Once for each pause and workspace: the server's own dispatchers serve many. */
async function announce(tx: Context, pauseId: string): Promise<void> {
  const [pause] = await tx.db.$queryRaw<DispatcherPause[]>`
    UPDATE "DispatcherPause" SET "workspaceIds" = "workspaceIds" || ${tx.workspace.id}::uuid
    WHERE id = ${pauseId}::uuid AND ${tx.workspace.id}::uuid <> ALL("workspaceIds") RETURNING *`;
  if (pause) await emit(tx, 'DISPATCHER_PAUSED', await pauseEventData(tx, pause));
}

/** Its next job is due with the pause's next try, or at once if the pause has just been lifted. */
export function holdDelivery(
  ctx: Context,
  { id, attempts, pauseId: heldBy }: Delivery,
  job: SendJob,
  { pauseId, wasRefused }: Hold,
): Promise<void> {
  return transaction(ctx, async (tx) => {
    const { db, clock } = tx;
    await announce(tx, pauseId);
    // Whoever lifts the pause waits for this lock, and so finds the new job to wake.
    const [pause] = await db.$queryRaw<DispatcherPause[]>`
      SELECT * FROM "DispatcherPause" WHERE id = ${pauseId}::uuid FOR SHARE`;
    const at = clock.now();
    const refusals = Math.min((job.refusals ?? 0) + Number(wasRefused), MAX_SECONDS_BEHIND);
    const delay = pause?.nextTryAt
      ? Math.max(0, pause.nextTryAt.getTime() - at.getTime()) + refusals * SECOND
      : 0;
    const nextAttemptAt = after(at, delay);
    const error = pause && `Its dispatcher is paused. ${pause.reason}`;
    const { count } = await db.delivery.updateMany({
      where: { id, attempts, status: 'QUEUED' },
      data: { pauseId: pause?.id ?? null, error, nextAttemptAt },
    });
    if (count === 0) return;
    if (pause && pause.id !== heldBy) {
      const step = { deliveryId: id, status: 'QUEUED', detail: error, nextAttemptAt, at } as const;
      await db.deliveryStep.createMany({ data: step });
    }
    // The count of attempts stands still, so only the key keeps two jobs from sending it twice.
    await addJobs(db, [{ ...jobOf({ ...job, refusals }, delay), key: `held ${id}` }]);
  });
}
