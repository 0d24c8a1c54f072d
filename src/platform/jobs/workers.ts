// One set of Graphile workers. When connections fail while they shut down, version 0.17 can end
// the process or never finish. What guards against that is here.
import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  type JobHelpers,
  runTaskList,
  type WorkerEvents,
  type WorkerPoolOptions,
} from 'graphile-worker';
import type pg from 'pg';
import { SECOND } from '../clock.ts';

/**
 * Handlers by task name. One that throws runs again later, with growing delays. The signal fires
 * a few seconds into a shutdown.
 */
export type Tasks = Record<string, (payload: never, stopping: AbortSignal) => Promise<void>>;

export interface Workers {
  /** What their jobs are locked by. */
  id: string;
  isRetired(): boolean;
  /** They finish the jobs in progress, and take no more. */
  retire(): void;
  /** Never rejects. */
  done: Promise<unknown>;
}

/** How long they may take to record the ends of their last jobs. */
const LAST_WORDS = 3 * SECOND;

/** Their listener's connection is released twice if its LISTEN fails in a shutdown. */
export function allowDoubleRelease(pool: pg.Pool): void {
  const connect = pool.connect.bind(pool);
  type Done = Parameters<typeof connect>[0];
  pool.connect = ((done?: Done) => {
    if (!done) return connect();
    return connect((error, client, release) => {
      let isReleased = false;
      done(error, client, (cause) => {
        if (!isReleased) release?.(cause);
        isReleased = true;
      });
    });
  }) as typeof pool.connect;
}

/**
 * A local queue that is idle when released starts to hand back its jobs, and then disowns that
 * statement, whose failure nobody handles. So it is kept busy until just after its release.
 */
function keepQueueBusy(events: WorkerEvents): void {
  const released = new Promise<void>((resolve) =>
    events.on('localQueue:setMode', ({ newMode }) => newMode === 'RELEASED' && resolve()),
  );
  events.once('localQueue:init', ({ localQueue }) =>
    (localQueue as unknown as { background(work: Promise<void>): void }).background(released),
  );
}

export function startWorkers(options: WorkerPoolOptions, tasks: Tasks, pool: pg.Pool): Workers {
  const inProgress = new Set<Promise<void>>();
  const taskList = Object.fromEntries(
    Object.entries(tasks).map(([name, task]) => [
      name,
      (payload: unknown, { abortSignal }: JobHelpers) => {
        const job = task(payload as never, abortSignal);
        inProgress.add(job);
        return job.finally(() => inProgress.delete(job));
      },
    ]),
  );
  const events = new EventEmitter() as WorkerEvents;
  keepQueueBusy(events);
  const workers = runTaskList({ ...options, events }, taskList, pool);

  /** After a job's end could not be recorded, their own promise may never settle. */
  async function fallenIdle(): Promise<void> {
    await new Promise((resolve) => events.once('pool:gracefulShutdown', resolve));
    do {
      await Promise.allSettled(inProgress);
      await sleep(LAST_WORDS, undefined, { ref: false });
    } while (inProgress.size > 0);
  }

  return {
    id: workers.id,
    isRetired: () => workers._shuttingDown,
    retire() {
      if (!workers._shuttingDown) Promise.resolve(workers.gracefulShutdown()).catch(() => {});
    },
    done: Promise.race([workers.promise.catch(() => {}), fallenIdle()]),
  };
}
