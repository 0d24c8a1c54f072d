import type { Services } from '../../domain/context/context.ts';
import type { Prisma } from '../../platform/database/client.ts';

/** Makes the waiting deliveries that meet a condition due now. Each keeps its one job. */
export async function wakeDeliveries({ db, clock }: Services, which: Prisma.Sql): Promise<void> {
  const now = clock.now();
  await db.$executeRaw`
    WITH waiting AS (
      SELECT id, attempts FROM "Delivery"
      WHERE status = 'QUEUED' AND "nextAttemptAt" > ${now} AND ${which}
    ), woken AS (
      SELECT (payload->>'deliveryId')::uuid AS id FROM graphile_worker.reschedule_jobs(ARRAY(
        SELECT max(job.id) FROM graphile_worker._private_jobs job JOIN waiting
          ON job.payload->>'deliveryId' = waiting.id::text
            AND (job.payload->>'attempts')::int = waiting.attempts
        GROUP BY waiting.id
      ), run_at := now())
    )
    UPDATE "Delivery" d SET "nextAttemptAt" = ${now} FROM woken WHERE d.id = woken.id`;
}
