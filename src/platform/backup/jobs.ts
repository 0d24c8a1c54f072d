// A backup holds each job as what was asked for, and not as rows of Graphile Worker's tables, so
// that any later version of it takes them. They come back unlocked, and with no failures.

/** The public view has all but the payload. */
export const COPY_JOBS_OUT = `COPY (
  SELECT job.task_identifier, stored.payload, job.run_at, job.key,
    ARRAY(SELECT jsonb_object_keys(job.flags))
  FROM graphile_worker.jobs job JOIN graphile_worker._private_jobs stored USING (id) ORDER BY id
) TO STDOUT`;

export const MAKE_ROOM_FOR_JOBS = `CREATE TEMPORARY TABLE restored_job (
  identifier text, payload json, run_at timestamptz, job_key text, flags text[], place bigserial
) ON COMMIT DROP`;

export const COPY_JOBS_IN =
  'COPY restored_job (identifier, payload, run_at, job_key, flags) FROM STDIN';

export const QUEUE_JOBS = `
  SELECT count(*) FROM (
    SELECT array_agg(
      jsonb_populate_record(NULL::graphile_worker.job_spec, to_jsonb(job)) ORDER BY place) AS specs
    FROM restored_job job GROUP BY place / 5000
  ) batch, graphile_worker.add_jobs(batch.specs)`;
