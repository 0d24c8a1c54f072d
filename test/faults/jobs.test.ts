// A rejection that nobody handles would end a server. Here it fails the run of the tests.
import { expect, onTestFinished, test } from 'vitest';
import { startJobs } from '../../src/platform/jobs/runner.ts';
import { createLog } from '../../src/platform/log.ts';
import { newDatabase } from '../support/database.ts';
import { runSql } from '../support/sql.ts';
import { Wire } from './wire.ts';

async function wiredDatabase() {
  const url = await newDatabase();
  const wire = await new Wire().start(() => Number(new URL(url).port));
  onTestFinished(() => wire.stop());
  const start = (tasks) => startJobs(wire.through(url), tasks, () => [], createLog('silent'));
  return { wire, start, sql: (text) => runSql(url, text) };
}

test('jobs that were fetched ahead, or not recorded, run after an outage', async () => {
  const { wire, start, sql } = await wiredDatabase();
  await sql("SELECT graphile_worker.add_job('wait', to_json(n)) FROM generate_series(1, 65) n");
  const [started, waiting] = [new Set(), []];
  let isHeld = true;
  async function wait(number) {
    started.add(number);
    if (isHeld) await new Promise((resolve) => waiting.push(resolve));
  }
  const stop = start({ wait });
  await expect.poll(() => started.size).toBe(64);

  // One job's end cannot be recorded, and then the others' can, one by one.
  wire.cut({ refusing: true });
  await sql('SELECT pg_sleep(0.2)');
  waiting.pop()();
  await sql('SELECT pg_sleep(0.5)');
  wire.mend();
  isHeld = false;
  for (const release of waiting.splice(-3)) await sql('SELECT pg_sleep(0.1)').then(release);
  for (const release of waiting) release();

  async function jobsLeft() {
    // Whoever has stopped beating has been silent for a minute.
    await sql(`DELETE FROM "Heartbeat" WHERE "seenAt" < now() - interval '2 seconds';
      UPDATE graphile_worker._private_jobs SET locked_at = locked_at - interval '1 minute'`);
    return sql('SELECT FROM graphile_worker.jobs');
  }
  await expect.poll(jobsLeft, { interval: 200 }).toEqual([]);
  expect(started.size).toBe(65);
  await stop();
});

test("a dead process's job that was replaced meanwhile runs once, and leaves no row", async () => {
  const { start, sql } = await wiredDatabase();
  await sql(`SELECT graphile_worker.add_job('count', job_key := 'only');
    UPDATE graphile_worker._private_jobs
    SET attempts = 1, locked_by = 'dead', locked_at = now() - interval '1 minute';
    SELECT graphile_worker.add_job('count', job_key := 'only')`);
  expect(await sql('SELECT FROM graphile_worker.jobs')).toHaveLength(2);
  let runs = 0;
  const stop = start({ count: async () => void runs++ });
  await expect.poll(() => sql('SELECT FROM graphile_worker.jobs')).toEqual([]);
  expect(runs).toBe(1);
  await stop();
});

test('workers stop cleanly though their connection dies as they begin to listen', async () => {
  const { wire, start, sql } = await wiredDatabase();
  const stranded = wire.strandAt('LISTEN "jobs');
  const stop = start({ idle: async () => {} });
  await stranded;
  const stopped = stop();
  await sql('SELECT pg_sleep(0.5)');
  wire.cut();
  await expect(stopped).resolves.toBeUndefined();
});
