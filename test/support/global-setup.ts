// One real Postgres for the whole run, with a migrated database that each test file copies.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createServer } from '../../src/index.ts';
import { startEmbedded } from '../../src/platform/embedded/start-embedded.ts';
import { createLog } from '../../src/platform/log.ts';
import { Api } from './api.ts';
import { ADMIN, BASE_ENV, EPOCH } from './constants.ts';
import { onDatabase, runSql } from './sql.ts';

/** Tests move the clock by months, which no session would outlast. */
async function accessTokenAt(url) {
  const api = new Api(url);
  const admin = api.with({ authorization: `Bearer ${await api.login(ADMIN)}` });
  return (await admin.call('createAccessToken', { input: { name: 'Tests' } }, 'token')).token;
}

const SETTINGS = [
  // Not UTC, so that a connection which forgets to force UTC stores wrong instants.
  "timezone = 'America/New_York'",
  'fsync = off',
  // Two files that each run several servers can together need more than the usual 100.
  'max_connections = 250',
];

/** Some settings hold only from the next start. */
async function startPostgres(folder) {
  const first = await startEmbedded(folder, createLog('silent'));
  try {
    for (const setting of SETTINGS) await runSql(first.url, `ALTER SYSTEM SET ${setting}`);
  } finally {
    await first.stop();
  }
  return startEmbedded(folder, createLog('silent'));
}

export default async function setUp({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), 'waypost-test-'));
  const postgres = await startPostgres(folder);
  const tearDown = async () => {
    await postgres.stop();
    rmSync(folder, { recursive: true });
  };
  try {
    await runSql(postgres.url, 'CREATE DATABASE migrated');
    const server = await createServer({
      env: { ...BASE_ENV, WAYPOST_ROLE: 'api', DATABASE_URL: onDatabase(postgres.url, 'migrated') },
      clock: { now: () => new Date(EPOCH) },
    });
    provide('rootToken', await accessTokenAt(server.url).finally(server.stop));
    provide('postgresUrl', postgres.url);
    return tearDown;
  } catch (error) {
    await tearDown();
    throw error;
  }
}
