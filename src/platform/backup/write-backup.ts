import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type pg from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { appliedMigrations, releaseMigrationLock } from '../database/migrate.ts';
import { StartupError } from '../errors.ts';
import { VERSION } from '../package.ts';
import { replaceFile } from '../replace-file.ts';
import { prepareForCopying, quoted, sequencesIn, type Table, tablesIn } from './catalogue.ts';
import { END_OF_ROWS, FORMAT_VERSION, type Header, lineOf } from './format.ts';
import { COPY_JOBS_OUT } from './jobs.ts';

/** A quick level, as the server shares the machine and the snapshot holds up vacuuming. */
const COMPRESSION = { level: 3, chunkSize: 256 * 1024 };

async function* textOf(
  client: pg.Client,
  header: Header,
  tables: Table[],
): AsyncGenerator<string | Buffer> {
  yield lineOf(header);
  for (const { name, columns } of tables) {
    yield lineOf({ part: 'table', name, columns });
    const source = `${quoted(client, [name])} (${quoted(client, columns)})`;
    yield* client.query(copyTo(`COPY ${source} TO STDOUT`));
    yield END_OF_ROWS;
  }
  yield lineOf({ part: 'jobs' });
  yield* client.query(copyTo(COPY_JOBS_OUT));
  yield END_OF_ROWS;
  // Sequences are in no snapshot, but by now they are past every id in it.
  for (const sequence of await sequencesIn(client)) yield lineOf({ part: 'sequence', ...sequence });
  yield lineOf({ part: 'end' });
}

/** Writes one snapshot of the database, and changes nothing in it. Needs the migration lock. */
export async function writeBackup(
  client: pg.Client,
  path: string,
  secretStamp: string | null,
): Promise<Header> {
  await prepareForCopying(client);
  await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
  const migrations = await appliedMigrations(client);
  if (migrations.length === 0) throw new StartupError('The database holds nothing of Waypost.');
  const tables = await tablesIn(client);
  const names = tables.map(({ name }) => name);
  // This holds up only a change to the tables' shape, so servers may start again meanwhile.
  await client.query(`LOCK ${quoted(client, names)}, graphile_worker.jobs IN ACCESS SHARE MODE`);
  await releaseMigrationLock(client);

  const header: Header = {
    waypostBackup: FORMAT_VERSION,
    release: VERSION,
    madeAt: new Date().toISOString(),
    migrations,
    secretStamp,
  };
  await replaceFile(path, 0o600, (file) =>
    pipeline(textOf(client, header, tables), createGzip(COMPRESSION), file),
  );
  return header;
}
