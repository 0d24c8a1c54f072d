import type { Services } from '../../domain/context/context.ts';
import type { Prisma } from '../../platform/database/client.ts';

/**
 * Makes the waiting deliveries that meet a condition due now. Each keeps its one job. OFFSET makes
 * Postgres read the jobs once: by its statistics, from before the pause, next to nothing waits.
 */
export async function wakeDeliveries({ db, clock }: Services, which: Prisma.Sql): Promise<void> {
  const now = clock.now();
  await db.$executeRaw`
    UPDATE "Delivery" SET "nextAttemptAt" = ${now} WHERE id = ANY(ARRAY(
      SELECT (payload->>'deliveryId')::uuid FROM graphile_worker.reschedule_jobs(ARRAY(
        SELECT max(job.id) FROM graphile_worker._private_jobs job, LATERAL (
          SELECT * FROM "Delivery" WHERE id = (job.payload->>'deliveryId')::uuid OFFSET 0
        ) d
        WHERE d.attempts = (job.payload->>'attempts')::int
          AND status = 'QUEUED' AND "nextAttemptAt" > ${now} AND ${which}
        GROUP BY d.id
      ), run_at := now())
    ))`;
}
