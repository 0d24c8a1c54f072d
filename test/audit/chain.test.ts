import { existsSync, mkdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { verifyMirrored } from '../../src/adapters/audit/mirror.ts';
import { chain, EMPTY_CHAIN, hashOn } from '../../src/domain/audit/chain.ts';
import { createClient } from '../../src/platform/database/client.ts';
import { createPool } from '../../src/platform/database/connect.ts';
import { createLog } from '../../src/platform/log.ts';
import { expect, race, test } from '../support/fixtures.ts';
import { scratchFolder, startWaypost, waypost } from '../support/process.ts';
import { Site } from '../support/site.ts';

const FILE = 'audit-2027-01-15.jsonl';
const textOf = (lines) => lines.map((line) => `${line}\n`).join('');

async function storedLines(site) {
  await site.settle();
  return (await site.sql('SELECT line FROM "AuditEntry" ORDER BY seq')).map(({ line }) => line);
}

async function mirrored(site, folder = site.folder) {
  const lines = await storedLines(site);
  const path = join(folder, 'audit', FILE);
  await expect.poll(() => existsSync(path) && readFileSync(path, 'utf8')).toBe(textOf(lines));
  return lines;
}

/** Verifies after SQL that only the table's owner could run, and then takes that back. */
async function verdictAfter(site, { sql = 'SELECT', lines }) {
  const folder = scratchFolder();
  writeFileSync(join(folder, FILE), textOf(lines));
  const pool = createPool(site.databaseUrl, 1, createLog('silent'));
  try {
    await pool.query(`BEGIN; SET LOCAL session_replication_role = replica; ${sql}`);
    return await verifyMirrored({ db: createClient(pool) }, folder);
  } finally {
    await pool.end();
  }
}

test('servers that write at once make one chain, in shared and separate folders', async ({
  site,
  shop,
}) => {
  const apart = scratchFolder();
  const others = [await site.addServer(), await site.addServer({ WAYPOST_DATA_DIR: apart })];
  const urls = [site.url, ...others.map(({ url }) => url)];
  expect(await race(50, (i) => shop.key({}, shop.admin.at(urls[i % 3])))).toEqual({ OK: 50 });
  const lines = await mirrored(site);
  await mirrored(site, apart);
  await Promise.all(others.map((server) => server.stop()));
  expect(await shop.count('AuditEntry')).toBe(52);

  const { status, stdout } = await waypost(['audit', 'verify', '--json'], site.env).ended;
  expect([status, JSON.parse(stdout)]).toEqual([0, { valid: true, entries: lines.length }]);
});

test('two processes that begin an empty log at once make one chain', async () => {
  const site = await Site.start({ WAYPOST_ROLE: 'api' });
  onTestFinished(() => site.stop());
  const shop = await site.shop();
  await site.sql('UPDATE "Event" SET "processedAt" = now()');
  const env = { ...site.env, WAYPOST_ROLE: 'all' };
  const servers = await Promise.all([startWaypost(env), startWaypost(env)]);
  expect(await storedLines(site)).toEqual([]);
  const calls = await race(50, (i) => shop.key({}, shop.admin.at(servers[i % 2].url)));
  expect(calls).toEqual({ OK: 50 });
  await site.settle();
  const { stdout } = await waypost(['audit', 'verify', '--only', 'database', '--json'], env).ended;
  expect(JSON.parse(stdout)).toEqual({ valid: true, entries: 50 });
});

test('Postgres refuses to change or remove an entry', async ({ site }) => {
  for (const sql of ['UPDATE % SET success = true', 'DELETE FROM %', 'TRUNCATE %']) {
    await expect(site.sql(sql.replace('%', '"AuditEntry"'))).rejects.toThrow('never changed');
  }
});

test('verification names the first entry at fault, in either copy', async ({ site, shop }) => {
  await race(4, () => shop.key());
  const lines = await storedLines(site);
  const last = lines.length;
  const { unmapped, ...record } = JSON.parse(lines.at(-1));
  const [forged] = chain({ seq: last - 1, hash: hashOn(lines.at(-2)) }, [record]);
  const [rehashed] = chain(EMPTY_CHAIN, [record]);
  const row = (change) => `UPDATE "AuditEntry" SET ${change} WHERE seq = 3;`;
  const swap = `${row('seq = 0')} UPDATE "AuditEntry" SET seq = 3 WHERE seq = 4;
    UPDATE "AuditEntry" SET seq = 4 WHERE seq = 0`;
  const cases = [
    [{ sql: row(`line = replace(line, '1.4.0', '1.4.1')`) }, '3 was changed in the database'],
    [{ sql: row('"workspaceId" = gen_random_uuid()') }, '3 was changed in the database'],
    [{ sql: 'DELETE FROM "AuditEntry" WHERE seq = 3' }, '3 was removed in the database'],
    [{ sql: swap }, '3 is out of order in the database'],
    [
      { sql: 'DELETE FROM "AuditEntry" WHERE seq > 4' },
      '5 and all after it are cut off from the d',
    ],
    [{ lines: lines.with(2, 'not JSON') }, `3 was changed in ${FILE}`],
    [{ lines: lines.toSpliced(2, 1) }, `3 was removed in ${FILE}`],
    [{ lines: lines.with(2, lines[3]).with(3, lines[2]) }, `3 is out of order in ${FILE}`],
    [{ lines: lines.slice(0, 4) }, '5 and all after it are cut off from the files'],
    [{ lines: lines.with(0, rehashed) }, '1 differs between'],
    [{ lines: lines.with(-1, forged) }, `${last} differs between`],
  ];
  for (const [damage, words] of cases) {
    const verdict = await verdictAfter(site, { lines, ...damage });
    expect(verdict).toMatchObject({
      valid: false,
      error: expect.stringContaining(`Entry ${words}`),
    });
  }
  expect(await verdictAfter(site, { lines })).toEqual({ valid: true, entries: last });
});

test('the files catch up from a line that a crash tore', async ({ site, shop }) => {
  await shop.key();
  const lines = await mirrored(site);
  truncateSync(join(site.folder, 'audit', FILE), lines[0].length + 20);
  await mirrored(site);
});

test("files that are not the database's are left as they are", async ({ site, shop }) => {
  const [first] = await mirrored(site);
  const folder = scratchFolder();
  mkdirSync(join(folder, 'audit'));
  const foreign = textOf(chain(EMPTY_CHAIN, [{ ...JSON.parse(first), message: 'Another' }]));
  writeFileSync(join(folder, 'audit', FILE), foreign);
  await shop.key();
  await (await site.addServer({ WAYPOST_DATA_DIR: folder })).stop();
  expect(readFileSync(join(folder, 'audit', FILE), 'utf8')).toBe(foreign);
});

test('a collector gets every entry once, also after it was down', async ({ site, shop }) => {
  const accepted = [];
  let status = 503;
  site.receiver.on('/v1/logs', (response, { json }) => {
    if (status === 200) accepted.push(json.resourceLogs[0].scopeLogs[0].logRecords);
    response.writeHead(status).end('{}');
  });
  const env = {
    WAYPOST_AUDIT_COLLECTOR_URL: `${site.receiver.url}/v1/logs`,
    WAYPOST_AUDIT_COLLECTOR_HEADERS: 'authorization=Bearer a=b',
    WAYPOST_AUDIT_BATCH_SIZE: '10',
    WAYPOST_AUDIT_FLUSH_INTERVAL_MS: '50',
  };
  const first = await site.addServer(env);
  await expect.poll(() => site.receiver.at('/v1/logs').length).toBeGreaterThan(1);
  await first.stop();
  await shop.key();
  status = 200;
  for (const server of [await site.addServer(env), await site.addServer(env)]) {
    onTestFinished(() => server.stop());
  }
  const lines = await storedLines(site);
  await expect.poll(() => accepted.flat().map(({ body }) => body.stringValue)).toEqual(lines);
  expect(Math.max(...accepted.map((batch) => batch.length))).toBeLessThanOrEqual(10);
  expect(accepted[0][0].timeUnixNano).toBe(`${JSON.parse(lines[0]).time}000000`);
  expect(site.receiver.at('/v1/logs')[0].headers.authorization).toBe('Bearer a=b');
});
