import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import pg from 'pg';
import { onTestFinished } from 'vitest';
import { checkBackup } from '../../src/platform/backup/check-backup.ts';
import { newDatabase } from '../support/database.ts';
import { expect, testWith } from '../support/fixtures.ts';
import { scratchFolder, waypost } from '../support/process.ts';
import { runSql } from '../support/sql.ts';
import { backUp, elsewhere, run, succeed } from './steps.ts';

const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));

async function refusal(args, env) {
  const { status, stderr } = await run(args, env);
  expect(status).toBe(1);
  expect(stderr).not.toMatch(/^\s+at /m);
  return stderr;
}

function fileOf(bytes) {
  const path = join(scratchFolder(), 'other.backup');
  writeFileSync(path, bytes);
  return path;
}

const edited = (file, from, to) =>
  fileOf(gzipSync(String(gunzipSync(readFileSync(file))).replace(from, to)));

test('a file that is cut, damaged, foreign or of a later format is refused', async ({ site }) => {
  const file = await backUp(site.env);
  const bytes = readFileSync(file);
  const places = [0, 12, 200, bytes.length >> 1, bytes.length - 9, bytes.length - 1];
  for (const at of places) {
    const flipped = bytes.map((byte, index) => (index === at ? byte ^ 1 : byte));
    for (const faulty of [bytes.subarray(0, at), flipped])
      await expect(checkBackup(fileOf(faulty))).rejects.toThrow('cut off or damaged');
  }
  const cases = [
    [edited(file, '{"part":"end"}\n', ''), 'ends too soon'],
    [fileOf(Buffer.concat([bytes, bytes])), 'two ends'],
    [fileOf(gzipSync('name,price\n')), 'is not a Waypost backup'],
    [edited(file, '"waypostBackup":1', '"waypostBackup":2'), 'from a newer Waypost'],
    [`${file}.gone`, 'Cannot read the backup: ENOENT'],
  ];
  for (const [path, words] of cases) await expect(checkBackup(path)).rejects.toThrow(words);

  const WAYPOST_DATA_DIR = scratchFolder();
  const cut = fileOf(bytes.subarray(0, -1));
  expect(await refusal(['restore', cut], { WAYPOST_DATA_DIR })).toContain('cut off or damaged');
  expect(readdirSync(WAYPOST_DATA_DIR)).toEqual([]);
});

test('a restore that fails leaves no row, and can be run again', async ({ shop, site }) => {
  await shop.trip();
  await site.sql("CREATE TABLE notes AS SELECT 'mine' AS text");
  const file = await backUp(site.env);
  await site.sql('DROP TABLE notes');
  const env = await elsewhere(site.env);
  const orphans = edited(file, new RegExp(`^${shop.id}\t.*\n`, 'm'), '');
  const badRow = edited(file, `\n${shop.id}\t`, '\nnot-an-id\t');
  expect(await refusal(['restore', orphans], env)).toMatch(/^Nothing was restored: .*foreign key/);
  expect(await refusal(['restore', badRow], env)).toMatch(/^Nothing was restored: .*uuid/);
  expect(await runSql(env.DATABASE_URL, 'SELECT FROM "Trip"')).toEqual([]);
  expect(await succeed(['restore', file], env)).toContain("they are not Waypost's: notes.");
  expect(await runSql(env.DATABASE_URL, 'SELECT FROM "Trip"')).toHaveLength(1);

  expect(await refusal(['restore', file], env)).toContain('The database has data');
  expect(await refusal(['restore', file], site.env)).toContain('A Waypost is running');
});

test('a missing or wrong token secret is told', async ({ shop, site }) => {
  const stripe = { secretKey: 'sk_test_made_up', webhookSecret: 'whsec_example' };
  await shop.admin.call('setPaymentProvider', { input: { stripe } }, 'type');
  await shop.action({ webhook: { url: site.receiver.url, secret: 'hush' } });
  const oldFolder = scratchFolder();
  const kept = join(oldFolder, 'token-secret');
  writeFileSync(kept, site.env.WAYPOST_TOKEN_SECRET);
  const unset = { ...site.env, WAYPOST_TOKEN_SECRET: '' };
  const file = join(oldFolder, 'shop.backup');
  const printed = await succeed(['backup', file], { ...unset, WAYPOST_DATA_DIR: oldFolder });
  expect(printed).toContain(`Keep a copy of ${kept}.`);
  expect(String(gunzipSync(readFileSync(file)))).not.toContain(site.env.WAYPOST_TOKEN_SECRET);

  const env = await elsewhere(unset);
  const wrong = { ...site.env, WAYPOST_TOKEN_SECRET: 'mN4bV7cX1zL9kJ3hG6fD2sA8pO5iU0yT' };
  expect(await refusal(['restore', file], env)).toContain('The token secret is missing');
  expect(await refusal(['restore', file], await elsewhere(wrong))).toContain("not the backup's");
  cpSync(kept, join(env.WAYPOST_DATA_DIR, 'token-secret'));
  expect(await succeed(['restore', file], env)).not.toContain('secret');

  const unreadable = 'this token secret cannot read: 2.';
  const forced = await succeed(['restore', file, '--new-secret'], await elsewhere(wrong));
  expect(forced).toContain(unreadable);
  const madeWithout = await backUp(unset);
  expect(await succeed(['restore', madeWithout], await elsewhere(wrong))).toContain(unreadable);
});

test('a backup is not made of nothing, or into what is no file', async ({ site }) => {
  const folder = scratchFolder();
  const file = join(folder, 'shop.backup');
  const empty = { DATABASE_URL: await newDatabase({ empty: true }) };
  const told = await Promise.all([
    refusal(['backup', file], { WAYPOST_DATA_DIR: folder }),
    refusal(['backup', file], empty),
    refusal(['backup', folder], site.env),
    refusal(['backup', join(folder, 'gone/shop.backup')], site.env),
  ]);
  expect(told).toEqual(
    ['There is no database', 'nothing of Waypost', 'is not one', 'ENOENT'].map((words) =>
      expect.stringContaining(words),
    ),
  );
  expect(readdirSync(folder)).toEqual([]);
});

test.for(['SIGTERM', 'a lost connection'])(
  'a backup that is ended by %s leaves the earlier file whole',
  async (cause) => {
    const DATABASE_URL = await newDatabase();
    const file = fileOf('earlier');
    // Reading this sequence is the last step, and waits for as long as it is being altered.
    const blocker = new pg.Client(DATABASE_URL);
    await blocker.connect();
    onTestFinished(() => blocker.end());
    await blocker.query('CREATE SEQUENCE slow');
    await blocker.query('BEGIN; DROP SEQUENCE slow');
    const { child, ended } = waypost(['backup', file], { DATABASE_URL });
    const waiting = `FROM pg_stat_activity
      WHERE datname = current_database() AND wait_event_type = 'Lock'`;
    await expect.poll(() => runSql(DATABASE_URL, `SELECT ${waiting}`)).toHaveLength(1);
    expect(existsSync(`${file}.${child.pid}.part`)).toBe(true);

    if (cause === 'SIGTERM') child.kill(cause);
    else await runSql(DATABASE_URL, `SELECT pg_terminate_backend(pid) ${waiting}`);
    expect(await ended).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^No backup was written/),
    });
    expect(readdirSync(dirname(file))).toEqual(['other.backup']);
    expect(readFileSync(file, 'utf8')).toBe('earlier');
  },
);
