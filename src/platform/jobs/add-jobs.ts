import type { Db } from '../database/client.ts';
import { toJson } from '../json.ts';

export interface Job<Payload = unknown> {
  task: string;
  payload: Payload;
  /** Milliseconds from now. */
  delay?: number;
  /** A job replaces the waiting one that has its key. */
  key?: string;
  /** Workers pass over a job while one of its flags is blocked. */
  flags?: string[];
}

/** Queues jobs as part of the caller's transaction. */
export async function addJobs(db: Db, jobs: readonly Job[]): Promise<void> {
  if (jobs.length === 0) return;
  await db.$executeRaw`
    SELECT FROM graphile_worker.add_jobs(ARRAY(
      SELECT jsonb_populate_record(NULL::graphile_worker.job_spec, jsonb_build_object(
        'identifier', task,
        'payload', payload,
        'job_key', key,
        'flags', flags,
        'run_at', now() + coalesce(delay, 0) * interval '1 millisecond'
      ))
      FROM jsonb_to_recordset(${toJson(jobs)}::jsonb)
        AS job(task text, payload jsonb, delay float8, key text, flags jsonb)
    ))`;
}
