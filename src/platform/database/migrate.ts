// Applies prisma/migrations without Prisma's schema engine, and keeps Prisma's own record of them.
import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type pg from 'pg';
import { sha256 } from '../crypto.ts';
import { describeError, StartupError } from '../errors.ts';
import { migrateJobs } from '../jobs/runner.ts';
import type { Log } from '../log.ts';
import { PACKAGE_FOLDER } from '../package.ts';
import { checkSchema } from './check-schema.ts';
import { connect } from './connect.ts';

const FOLDER = join(PACKAGE_FOLDER, 'prisma', 'migrations');
const OLDEST_POSTGRES = 15;

const POOLER =
  'DATABASE_URL leads to a pooler or proxy. Set DATABASE_DIRECT_URL to Postgres itself, or to ' +
  'the same address if each connection there keeps its session.';

/** The advisory lock that `prisma migrate` takes too. */
const LOCK = 72707369;

const CREATE_HISTORY = `CREATE TABLE IF NOT EXISTS _prisma_migrations (
  id varchar(36) PRIMARY KEY,
  checksum varchar(64) NOT NULL,
  finished_at timestamptz,
  migration_name varchar(255) NOT NULL,
  logs text,
  rolled_back_at timestamptz,
  started_at timestamptz NOT NULL DEFAULT now(),
  applied_steps_count integer NOT NULL DEFAULT 0
)`;

/** Returns the names of the migrations that it applied. Safe to run from many processes at once. */
export function migrate(url: string, log: Log, { isDirect = false } = {}): Promise<string[]> {
  return withMigrationLock(url, { isDirect }, async (client) => {
    await checkSchema(client, url, log);
    const applied = await applyMigrations(client, knownMigrations());
    await migrateJobs(url, log);
    return applied;
  }).catch((error) => {
    if (error instanceof StartupError) throw error;
    throw new StartupError(`Cannot migrate the database: ${describeError(error)}`);
  });
}

/**
 * Runs `work` on a connection of its own, while no other process migrates or starts.
 * `isDirect`: the operator has given this address as the one that bypasses a pooler.
 */
export async function withMigrationLock<T>(
  url: string,
  { isDirect }: { isDirect: boolean },
  work: (client: pg.Client) => Promise<T>,
): Promise<T> {
  const setting = isDirect ? 'DATABASE_DIRECT_URL' : 'DATABASE_URL';
  const client = await connect(url).catch((error) => {
    if (!isDirect && /unsupported startup parameter/.test(error.message))
      throw new StartupError(POOLER);
    const { host, pathname } = new URL(url);
    const cause = describeError(error);
    throw new StartupError(`Cannot reach the database ${host}${pathname} (${setting}): ${cause}`);
  });
  try {
    await checkServer(client, isDirect);
    await client.query('SELECT pg_advisory_lock($1)', [LOCK]);
    return await work(client);
  } finally {
    await client.end();
  }
}

export async function releaseMigrationLock(client: pg.Client): Promise<void> {
  await client.query('SELECT pg_advisory_unlock($1)', [LOCK]);
}

async function checkServer(client: pg.Client, isDirect: boolean): Promise<void> {
  const { rows } = await client.query(`SELECT pg_backend_pid() AS pid,
    current_setting('server_version_num')::int / 10000 AS version,
    current_setting('server_encoding') AS encoding`);
  const { pid, version, encoding } = rows[0];
  // A pooler greets with a process id of its own. It would keep our lock, and hang the next start.
  if (!isDirect && 'processID' in client && client.processID !== pid) {
    throw new StartupError(POOLER);
  }
  if (version < OLDEST_POSTGRES || encoding !== 'UTF8') {
    throw new StartupError(
      `DATABASE_URL must name a UTF8 database on Postgres ${OLDEST_POSTGRES} or later, ` +
        `but this one is ${encoding} on Postgres ${version}.`,
    );
  }
}

export function knownMigrations(): string[] {
  return readdirSync(FOLDER)
    .filter((name) => /^\d+_/.test(name))
    .sort();
}

/** Refuses a database that a newer release has migrated. */
export async function appliedMigrations(client: pg.Client): Promise<string[]> {
  const history = await client.query("SELECT WHERE to_regclass('_prisma_migrations') IS NOT NULL");
  if (!history.rowCount) return [];
  const { rows } = await client.query<{ name: string }>(
    'SELECT migration_name AS name FROM _prisma_migrations WHERE finished_at IS NOT NULL ORDER BY 1',
  );
  const applied = rows.map(({ name }) => name);
  const known = knownMigrations();
  const unknown = applied.find((name) => !known.includes(name));
  if (unknown) {
    throw new StartupError(
      `The database has the migration ${unknown}, from a newer Waypost. Upgrade this one.`,
    );
  }
  return applied;
}

/** Applies those of these that the database lacks, and returns their names. */
export async function applyMigrations(client: pg.Client, names: string[]): Promise<string[]> {
  const applied = await appliedMigrations(client);
  if (applied.length === 0) await client.query(CREATE_HISTORY);
  const pending = names.filter((name) => !applied.includes(name));
  for (const name of pending) await apply(client, name);
  return pending;
}

async function apply(client: pg.Client, name: string): Promise<void> {
  const sql = readFileSync(join(FOLDER, name, 'migration.sql'), 'utf8');
  await client.query('BEGIN');
  await client.query(sql);
  await client.query(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, clock_timestamp(), 1)`,
    [randomUUID(), sha256(sql), name],
  );
  await client.query('COMMIT');
}
