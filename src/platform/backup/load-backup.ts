import { pipeline } from 'node:stream/promises';
import type pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { appliedMigrations, applyMigrations } from '../database/migrate.ts';
import { StartupError } from '../errors.ts';
import { obstaclesIn, prepareForCopying, quoted, tablesIn } from './catalogue.ts';
import { COPY_JOBS_IN, MAKE_ROOM_FOR_JOBS, QUEUE_JOBS } from './jobs.ts';
import { BackupReader } from './reader.ts';

export interface Loaded {
  rows: number;
  jobs: number;
  /** Tables in the file that no migration makes. */
  skipped: string[];
}

const USE_ANOTHER =
  'Restore into a new one: set DATABASE_URL to an empty database or, for the embedded one, ' +
  'WAYPOST_DATA_DIR to a new folder.';

/** Every Waypost process keeps a connection open, under the same name as ours. */
const OTHER_PROCESSES = `SELECT FROM pg_stat_activity WHERE datname = current_database()
  AND application_name = current_setting('application_name') AND pid <> pg_backend_pid()`;

export async function demandNoServer(client: pg.Client): Promise<void> {
  if ((await client.query(OTHER_PROCESSES)).rowCount)
    throw new StartupError(`A Waypost is running on this database. ${USE_ANOTHER}`);
}

async function demandEmpty(client: pg.Client): Promise<void> {
  for (const { name } of await tablesIn(client)) {
    if ((await client.query(`SELECT FROM ${quoted(client, [name])} LIMIT 1`)).rowCount)
      throw new StartupError(`The database has data, in the table ${name}. ${USE_ANOTHER}`);
  }
}

/** Each commits by itself, as a later one may use an enum value that an earlier one adds. */
async function makeTables(client: pg.Client, migrations: string[]): Promise<void> {
  const applied = await appliedMigrations(client);
  await demandEmpty(client);
  if (applied.some((name) => !migrations.includes(name))) {
    throw new StartupError(
      `The database has the tables of a later release than the backup's. ${USE_ANOTHER}`,
    );
  }
  await applyMigrations(client, migrations);
}

async function loadParts(client: pg.Client, reader: BackupReader): Promise<Loaded> {
  const loaded: Loaded = { rows: 0, jobs: 0, skipped: [] };
  const tables = (await tablesIn(client)).map(({ name }) => name);
  async function copy(statement: string): Promise<number> {
    const target = client.query(copyFrom(statement));
    await pipeline(reader.rows(), target);
    return target.rowCount;
  }
  for await (const next of reader.parts()) {
    if (next.part === 'sequence') {
      const values = [quoted(client, [next.name]), next.value];
      await client.query('SELECT setval(to_regclass($1), $2)', values);
    } else if (next.part === 'jobs') {
      await client.query(MAKE_ROOM_FOR_JOBS);
      loaded.jobs = await copy(COPY_JOBS_IN);
      await client.query(QUEUE_JOBS);
    } else if (tables.includes(next.name)) {
      const table = quoted(client, [next.name]);
      // Rows that a migration made are in the file too. It also spares the first vacuum its work.
      await client.query(`TRUNCATE ${table}`);
      const columns = quoted(client, next.columns);
      loaded.rows += await copy(`COPY ${table} (${columns}) FROM STDIN (FREEZE)`);
    } else {
      loaded.skipped.push(next.name);
      await reader.skipRows();
    }
  }
  await client.query(`ANALYZE ${quoted(client, tables)}`);
  return loaded;
}

/**
 * Makes the tables as they were at the backup, and fills them in one transaction. A failure leaves
 * them empty, and ready for another try. Needs the migration lock.
 */
export async function loadBackup(
  client: pg.Client,
  path: string,
  makeJobQueue: () => Promise<void>,
): Promise<Loaded> {
  const reader = new BackupReader(path);
  try {
    const { migrations } = await reader.header();
    await prepareForCopying(client);
    await makeTables(client, migrations);
    await makeJobQueue();

    await client.query('BEGIN');
    const obstacles = await obstaclesIn(client);
    for (const { drop } of obstacles) await client.query(drop);
    const loaded = await loadParts(client, reader);
    for (const { add } of obstacles.reverse()) await client.query(add);
    await client.query('COMMIT');
    return loaded;
  } finally {
    await reader.close();
  }
}
