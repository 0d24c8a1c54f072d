import type pg from 'pg';

const DEAD_AFTER = '15 seconds';

/**
 * Shows that these workers live, and frees the jobs of those that died, which Graphile Worker would
 * keep locked for four hours. It goes by the database's clock, the only one that all of them share.
 */
export async function beat(pool: pg.Pool, workerIds: string[]): Promise<void> {
  await pool.query(
    `INSERT INTO "Heartbeat" SELECT unnest($1::text[]), now()
     ON CONFLICT ("workerId") DO UPDATE SET "seenAt" = now()`,
    [workerIds],
  );
  const { rowCount: hasFreed } = await pool.query(
    `WITH gone AS (DELETE FROM "Heartbeat" WHERE "seenAt" < now() - $1::interval)
     SELECT graphile_worker.force_unlock_workers(array_agg(DISTINCT locked_by))
     FROM graphile_worker.jobs
     WHERE locked_at < now() - $1::interval AND locked_by NOT IN (SELECT "workerId" FROM "Heartbeat")
     HAVING count(*) > 0`,
    [DEAD_AFTER],
  );
  if (!hasFreed) return;
  // A running job that another with its key replaces loses its attempts, and would now lie for good.
  await pool.query(
    `SELECT graphile_worker.complete_jobs(ARRAY(
       SELECT id FROM graphile_worker.jobs WHERE attempts >= max_attempts AND last_error IS NULL))`,
  );
}
