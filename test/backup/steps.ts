import { randomUUID } from 'node:crypto';
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';
import { PROJECT, scratchFolder, waypost } from '../support/process.ts';
import { runSql } from '../support/sql.ts';

export const run = (args: string[], env, options?) => waypost(args, env, options).ended;

/** Returns what the command printed. One that fails fails the test. */
export async function succeed(args: string[], env, options?) {
  const { status, stdout, stderr } = await run(args, env, options);
  if (status !== 0) throw new Error(`waypost ${args[0]} failed: ${stderr}`);
  return stdout;
}

export async function backUp(env, options?) {
  const file = join(scratchFolder(), 'shop.backup');
  await succeed(['backup', file], env, options);
  return file;
}

/** The settings for an empty database, whose owner is no superuser, and a new data folder. */
export async function elsewhere(env) {
  const name = `owner_${randomUUID().replaceAll('-', '')}`;
  await runSql(inject('postgresUrl'), `CREATE ROLE ${name} LOGIN PASSWORD '${name}'`);
  await runSql(inject('postgresUrl'), `CREATE DATABASE ${name} OWNER ${name}`);
  const login = { username: name, password: name, pathname: name };
  const DATABASE_URL = Object.assign(new URL(inject('postgresUrl')), login).href;
  return { ...env, DATABASE_URL, WAYPOST_DATA_DIR: scratchFolder() };
}

/** The built package with more migrations. Returns the options that run its command. */
export function laterRelease(...migrations: string[]) {
  const folder = scratchFolder();
  for (const path of ['dist/cli', 'dist/chunks', 'prisma/migrations', 'package.json'])
    cpSync(join(PROJECT, path), join(folder, path), { recursive: true });
  symlinkSync(join(PROJECT, 'node_modules'), join(folder, 'node_modules'));
  for (const [index, sql] of migrations.entries()) {
    const path = join(folder, `prisma/migrations/2999010100000${index}_later`);
    mkdirSync(path);
    writeFileSync(join(path, 'migration.sql'), sql);
  }
  return { main: join(folder, 'dist/cli/main.js') };
}

/** All rows, sequences, constraints, indexes and triggers, as sorted lines. */
export async function contentsOf(url: string) {
  const tables = await runSql(
    url,
    `SELECT tablename FROM pg_tables
     WHERE schemaname = 'public' AND tablename <> '_prisma_migrations'`,
  );
  const queries = [
    ...tables.map(({ tablename: it }) => `SELECT '${it} ' || md5(t::text) FROM "${it}" t`),
    `SELECT concat(sequencename, last_value) FROM pg_sequences WHERE schemaname = 'public'`,
    `SELECT indexdef FROM pg_indexes WHERE schemaname = 'public'`,
    `SELECT concat(conname, pg_get_constraintdef(oid)) FROM pg_constraint
     WHERE connamespace = 'public'::regnamespace`,
    'SELECT concat(pg_get_triggerdef(oid), tgenabled) FROM pg_trigger WHERE NOT tgisinternal',
    `SELECT concat(task_identifier, payload::jsonb, job.run_at, job.key, job.flags)
     FROM graphile_worker.jobs job JOIN graphile_worker._private_jobs USING (id)`,
  ];
  const rows = await runSql(url, queries.join(' UNION ALL '));
  return rows.map((row) => Object.values(row)[0]).sort();
}
