// Sends deliveries again, each under its own id, so that a receiver can tell a repeat.
import type { Context } from '../../domain/context/context.ts';
import { transaction } from '../../domain/context/transaction.ts';
import { newId } from '../../platform/crypto.ts';
import { type Delivery, Prisma } from '../../platform/database/client.ts';
import { invalid, notFound, WaypostError } from '../../platform/errors.ts';
import { id, parse } from '../../platform/input.ts';
import { addJobs } from '../../platform/jobs/add-jobs.ts';
import { isRetryOwed } from './due-deliveries.ts';
import { type DeliveryFilter, deliveriesById, matching } from './find-deliveries.ts';
import { LIVE_SEND_JOBS, sendJob } from './queue-deliveries.ts';

const PAGE = 1000;

type Requeued = Delivery & { wasDue: boolean };

/** One that had failed goes on from its first unsent part. One that had arrived starts again. */
function requeue(ctx: Context, ids: string[]): Promise<void> {
  return transaction(ctx, async ({ db, clock }) => {
    const now = clock.now();
    const queued = await db.$queryRaw<Requeued[]>`
      WITH was AS (
        SELECT id, "priorAttempts", status = 'QUEUED' AND "nextAttemptAt" <= ${now} AS due
        FROM "Delivery" WHERE id = ANY(${ids}::uuid[]) ORDER BY id FOR NO KEY UPDATE
      )
      UPDATE "Delivery" d SET
        status = 'QUEUED', "priorAttempts" = attempts, "nextAttemptAt" = ${now},
        "partsSent" = CASE WHEN status IN ('QUEUED', 'ERROR', 'BOUNCED') THEN "partsSent" ELSE 0 END
      FROM was WHERE d.id = was.id
      RETURNING d.id, attempts, was."priorAttempts", was.due AS "wasDue", channel::text, "actionId",
        "dispatcherId", recipient,
        jsonb_build_object('template', message->'template', 'attachments',
          jsonb_path_query_array(message, '$.attachments[*] ? (exists(@.href))')) AS message`;
    const jobs = await db.$queryRaw<{ id: string; attempts: number }[]>`
      SELECT * FROM (${LIVE_SEND_JOBS}) job WHERE id = ANY(${ids}::uuid[])`;
    // These have a job that is running or about to. A second one would send beside it.
    const hasJob = (it: Requeued): boolean =>
      (it.wasDue || isRetryOwed(it)) &&
      jobs.some(({ id, attempts }) => id === it.id && attempts === it.attempts);
    const jobless = queued.filter((it) => !hasJob(it)).sort((a, b) => (a.id < b.id ? -1 : 1));
    await addJobs(
      db,
      jobless.map((delivery) => sendJob(delivery)),
    );
  });
}

export async function retryDelivery(ctx: Context, deliveryId: string): Promise<Delivery> {
  const ids = [parse(id, deliveryId, 'id')];
  const [delivery] = await deliveriesById(ctx, ids);
  if (!delivery) throw notFound('id', 'delivery');
  if (!delivery.message) {
    const message = `This delivery has no content to send. ${delivery.error}`;
    throw new WaypostError('INVALID_STATUS', message, { field: 'id' });
  }
  await requeue(ctx, ids);
  return (await deliveriesById(ctx, ids))[0] ?? delivery;
}

/** Returns how many it queued. Unless the filter names statuses, it takes those given up. */
export async function replayDeliveries(ctx: Context, filter: DeliveryFilter): Promise<number> {
  if (!filter.from)
    throw invalid('filter.from', 'is required, so that a slip cannot resend everything.');
  const statuses = filter.statuses?.length ? filter.statuses : ['ERROR' as const];
  const where = { ...matching(ctx, { ...filter, statuses }), message: { not: Prisma.DbNull } };
  let count = 0;
  // Oldest first, as they happened. Deliveries that are made meanwhile stay out of it.
  const end = newId();
  for (let last: string | undefined; ; ) {
    const page: { id: string }[] = await ctx.db.delivery.findMany({
      where: { ...where, id: { gt: last, lt: end } },
      orderBy: { id: 'asc' },
      take: PAGE,
      select: { id: true },
    });
    const ids = page.map((it) => it.id);
    await requeue(ctx, ids);
    count += ids.length;
    if (ids.length < PAGE) return count;
    last = ids.at(-1);
  }
}
