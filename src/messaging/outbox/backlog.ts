import type { Services } from '../../domain/context/context.ts';

/** What waits in the database, for all processes together. Lags are in seconds. */
export interface Backlog {
  events: number;
  eventLag: number;
  setAside: number;
  jobs: number;
  jobLag: number;
  paused: number;
  held: number;
}

/** Events go by the injected clock, and jobs by the database's. */
export async function readBacklog({ db, clock }: Services): Promise<Backlog> {
  const [backlog] = await db.$queryRaw<[Backlog]>`
    SELECT * FROM (
      SELECT count(*) FILTER (WHERE failures = 0)::int AS events,
        count(*) FILTER (WHERE failures > 0)::int AS "setAside",
        greatest(0, extract(epoch FROM
          ${clock.now()}::timestamptz - min("createdAt") FILTER (WHERE failures = 0)
        ))::float8 AS "eventLag"
      FROM "Event" WHERE "processedAt" IS NULL
    ) outbox, (
      SELECT count(*)::int AS jobs,
        greatest(0, extract(epoch FROM now() - min(run_at)))::float8 AS "jobLag"
      FROM graphile_worker.jobs
      WHERE run_at <= now() AND locked_at IS NULL AND attempts < max_attempts
    ) queue, (
      SELECT count(DISTINCT source)::int AS paused FROM "DispatcherPause"
      WHERE "nextTryAt" IS NOT NULL
    ) pauses, (
      SELECT count(*)::int AS held FROM "Delivery" WHERE "pauseId" IS NOT NULL AND status = 'QUEUED'
    ) deliveries`;
  return backlog;
}
