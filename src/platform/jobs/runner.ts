import { Logger, runMigrations } from 'graphile-worker';
import { SECOND } from '../clock.ts';
import { createPool } from '../database/connect.ts';
import type { Log } from '../log.ts';
import { withoutValues } from '../loggable.ts';
import { startLoop } from '../loop.ts';
import { beat } from './heartbeat.ts';
import { allowDoubleRelease, startWorkers, type Tasks, type Workers } from './workers.ts';

const CONCURRENCY = 64;
const POOL_SIZE = 4;

function loggerFor(log: Log): Logger {
  return new Logger(() => (level, message, meta) => {
    if (level === 'error' || level === 'warning')
      log.warn({ error: meta?.error }, withoutValues(message.split('\n')[0] ?? ''));
  });
}

export async function migrateJobs(url: string, log: Log): Promise<void> {
  const pgPool = createPool(url, 1, log);
  try {
    await runMigrations({ pgPool, logger: loggerFor(log) });
  } finally {
    await pgPool.end();
  }
}

/** Runs jobs until the returned function is called, which waits for those in progress. */
export function startJobs(
  url: string,
  tasks: Tasks,
  blockedFlags: () => string[],
  log: Log,
): () => Promise<void> {
  const pool = createPool(url, POOL_SIZE, log);
  // Statistics from when the queue was empty would have each fetch sort the whole of a backlog.
  pool.on('connect', (client) => void client.query('SET enable_sort = off').catch(() => {}));
  allowDoubleRelease(pool);
  const worker = {
    concurrentJobs: CONCURRENCY,
    pollInterval: SECOND,
    localQueue: { size: CONCURRENCY + 1, ttl: 5 * SECOND },
    completeJobBatchDelay: 10,
    failJobBatchDelay: 10,
  };
  // Any list, even an empty one, makes workers fetch jobs one by one and not in batches.
  const forbiddenFlags = (): string[] | null => (blockedFlags().length > 0 ? blockedFlags() : null);
  const options = {
    logger: loggerFor(log),
    noHandleSignals: true,
    forbiddenFlags,
    preset: { worker },
  };
  const running = new Set<Workers>();
  let current: Workers | undefined;
  const retire = (): void => current?.retire();

  async function hire(): Promise<void> {
    // Not before the database answers.
    await pool.query('SELECT');
    const workers = startWorkers(options, tasks, pool);
    running.add(workers);
    workers.done.then(() => running.delete(workers));
    current = workers;
  }

  // Graphile Worker gives up for good when it cannot record a job's end, and a reply that was lost
  // with its connection leaves jobs locked. Either way new workers take over under a new id, and
  // the heartbeat then frees what the old id held.
  pool.on('connect', (client) => client.on('error', retire));
  const supervisor = startLoop({ name: 'jobs', interval: SECOND, log }, async () => {
    if (!current || current.isRetired()) await hire();
    await beat(
      pool,
      [...running].map(({ id }) => id),
    );
  });

  return async () => {
    await supervisor.stop();
    retire();
    await Promise.all([...running].map(({ done }) => done));
    await pool.end();
  };
}
