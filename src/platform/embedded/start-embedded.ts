import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type pg from 'pg';
import { SECOND } from '../clock.ts';
import { keptSecret } from '../config/data-folder.ts';
import { connect } from '../database/connect.ts';
import { StartupError } from '../errors.ts';
import type { Log } from '../log.ts';
import { startLoop } from '../loop.ts';
import {
  createCluster,
  POLL_MS,
  runningPostmaster,
  SUPERUSER,
  startPostmaster,
  stopPostmaster,
} from './cluster.ts';

export interface Postgres {
  url: string;
  stop(): Promise<void>;
}

const START_ATTEMPTS = 5;

/**
 * The owner of a data folder holds this lock in the folder's Postgres. Unlike a lock file it
 * cannot go stale: after `kill -9` it is free, and the next start adopts the running Postgres.
 */
const TAKE_OWNERSHIP = "SELECT pg_try_advisory_lock(hashtext('waypost data folder')) AS owned";

/**
 * Starts the data folder's Postgres, creating it if need be, and restarts it should it die. If
 * another process owns the folder, a `guest` uses that one's Postgres, and anyone else is refused.
 */
export async function startEmbedded(
  folder: string,
  log: Log,
  { guest = false } = {},
): Promise<Postgres> {
  const cluster = join(folder, 'postgres');
  const password = keptSecret(folder, 'postgres-password');
  if (!existsSync(join(cluster, 'PG_VERSION'))) await createCluster(cluster, password);

  const port = await ensureRunning(cluster);
  const url = `postgres://${SUPERUSER}:${password}@127.0.0.1:${port}/postgres`;
  let owner = await takeOwnership(url);
  if (!owner) {
    if (guest) return { url, stop: async () => {} };
    throw new StartupError(
      `The data folder ${folder} is in use by another Waypost. ` +
        'Stop that one, or set WAYPOST_DATA_DIR to another folder.',
    );
  }

  const watch = startLoop({ name: 'embedded Postgres', interval: SECOND, log }, async () => {
    if (await owner?.query('SELECT').catch(() => undefined)) return;
    await ensureRunning(cluster, port);
    owner = await takeOwnership(url);
  });
  return {
    url,
    async stop() {
      await watch.stop();
      if (owner) await stopPostmaster(cluster);
      await owner?.end();
    },
  };
}

async function takeOwnership(url: string): Promise<pg.Client | undefined> {
  const client = await connect(url);
  const { rows } = await client.query(TAKE_OWNERSHIP);
  if (rows[0].owned) return client;
  await client.end();
  return undefined;
}

/** A start can fail for a moment: in a race, or while a killed postmaster's children exit. */
async function ensureRunning(cluster: string, port?: number): Promise<number> {
  const logFile = `${cluster}.log`;
  for (let attempts = 0; ; await sleep(POLL_MS)) {
    const postmaster = runningPostmaster(cluster);
    if (postmaster?.isReady) return postmaster.port;
    if (postmaster) continue;
    if (attempts === START_ATTEMPTS) {
      const lastWords = readFileSync(logFile, 'utf8').trim().split('\n').slice(-3).join('\n');
      throw new StartupError(
        `The embedded Postgres does not start. ${logFile} ends:\n${lastWords}`,
      );
    }
    await sleep(attempts++ * 0.3 * SECOND);
    await startPostmaster(cluster, logFile, port);
  }
}
