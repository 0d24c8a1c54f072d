import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Api } from '../support/api.ts';
import { ADMIN, BASE_ENV } from '../support/constants.ts';
import { newDatabase } from '../support/database.ts';
import { PROJECT, scratchFolder, startWaypost } from '../support/process.ts';
import { runSql } from '../support/sql.ts';
import { backUp, elsewhere, laterRelease, run, succeed } from './steps.ts';

/** The demo with one order, made by release 0.1.0. It stands for users' files: never remake it. */
const FIRST = join(PROJECT, 'test/backup/format-1.backup');

const LATER = [
  `ALTER TYPE "Channel" ADD VALUE 'PIGEON'; ALTER TABLE "Trip" RENAME name TO title`,
  `CREATE TABLE "Loft" AS SELECT 'PIGEON'::"Channel" AS channel, count(title) AS trips FROM "Trip"`,
];

test('a backup by the first release restores, and serves', async () => {
  const env = await elsewhere(BASE_ENV);
  await succeed(['restore', FIRST], env);
  await succeed(['audit', 'verify', '--only', 'database'], env);
  const api = new Api((await startWaypost({ ...env, WAYPOST_ROLE: 'api' })).url);
  const admin = api.with({ authorization: `Bearer ${await api.login(ADMIN)}` });
  const { nodes } = await admin.call('orders', {}, 'nodes { contact { email } }');
  expect(nodes).toEqual([{ contact: { email: 'anna@example.com' } }]);
});

test('a later release restores an old backup and migrates it, but not the reverse', async () => {
  const later = laterRelease(...LATER);
  const env = await elsewhere(BASE_ENV);
  expect(await succeed(['restore', FIRST], env, later)).toContain('Applied 29990101000001_later');
  const lofts = 'SELECT channel, trips > 0 AS "sawTrips" FROM "Loft"';
  const expected = [{ channel: 'PIGEON', sawTrips: true }];
  expect(await runSql(env.DATABASE_URL, lofts)).toEqual(expected);

  const newer = await backUp(env, later);
  const next = await elsewhere(BASE_ENV);
  expect((await run(['restore', newer], next)).stderr).toContain('is from a newer Waypost');
  await succeed(['restore', newer], next, later);
  expect(await runSql(next.DATABASE_URL, lofts)).toEqual(expected);

  const migrated = await elsewhere(BASE_ENV);
  await succeed(['migrate'], migrated);
  const old = await backUp({ ...BASE_ENV, DATABASE_URL: await newDatabase() }, later);
  await succeed(['restore', old], migrated);
});

test('every command refuses a database from a newer release', async () => {
  const env = { ...BASE_ENV, DATABASE_URL: await newDatabase(), WAYPOST_DATA_DIR: scratchFolder() };
  await succeed(['migrate'], env, laterRelease('SELECT'));
  const commands = [
    ['start'],
    ['migrate'],
    ['doctor'],
    ['backup', join(env.WAYPOST_DATA_DIR, 'shop.backup')],
    ['restore', FIRST],
    ['import', 'clients', join(PROJECT, 'docs/examples/clients.csv')],
    ['export', 'trips'],
    ['audit', 'verify'],
    ['create', 'api-key', 'Site'],
    ['renew'],
  ];
  const listed = (await succeed(['--help'], env)).match(/(?<=^ {2})[a-z]+/gm);
  expect([...commands.map(([name]) => name), 'help'].sort()).toEqual(listed.sort());
  for (const args of commands) {
    const { status, stdout, stderr } = await run(args, env);
    expect([args[0], status, stdout + stderr]).toEqual([
      args[0],
      1,
      expect.stringContaining('from a newer Waypost. Upgrade this one.'),
    ]);
  }
});
