import { randomUUID } from 'node:crypto';
import { migrate } from '../../src/platform/database/migrate.ts';
import { createLog } from '../../src/platform/log.ts';
import { Api } from '../support/api.ts';
import { ADMIN } from '../support/constants.ts';
import { newDatabase } from '../support/database.ts';
import { expect, testWith } from '../support/fixtures.ts';
import { runSql } from '../support/sql.ts';

const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));
const log = createLog('silent');
const withOptions = (url, options) => `${url}?options=${encodeURIComponent(options)}`;

test("a schema with the role's name gets no tables, and the server works", async ({ site }) => {
  const url = await newDatabase({ empty: true });
  await runSql(url, 'CREATE SCHEMA AUTHORIZATION CURRENT_USER');
  const server = await site.addServer({ DATABASE_URL: url });
  expect(await new Api(server.url).login(ADMIN)).toEqual(expect.any(String));
  expect(await runSql(url, 'SELECT FROM pg_tables WHERE schemaname = current_user')).toEqual([]);
});

test('another schema in the address stops a first start, and only warns later', async ({
  site,
}) => {
  const url = await newDatabase({ empty: true });
  for (const address of [`${url}?schema=shop`, withOptions(url, '-c search_path=shop')]) {
    await expect(migrate(address, log)).rejects.toThrow('names the schema "shop", but Waypost');
  }
  expect(await runSql(url, "SELECT FROM pg_tables WHERE schemaname = 'public'")).toEqual([]);

  const warnings = [];
  const listening = { ...log, warn: (text) => warnings.push(text) };
  for (const name of ['public', 'shop'])
    await migrate(`${site.databaseUrl}?schema=${name}`, listening);
  expect(warnings).toEqual([expect.stringContaining('names the schema "shop"')]);
});

test('a role that cannot create the tables is told what to run', async () => {
  const url = await newDatabase({ empty: true });
  const role = `shop_${randomUUID().slice(0, 8)}`;
  await runSql(url, `CREATE ROLE ${role}; CREATE SCHEMA AUTHORIZATION ${role}`);
  const start = () => migrate(withOptions(url, `-c role=${role}`), log);
  await expect(start()).rejects.toThrow(`run GRANT USAGE, CREATE ON SCHEMA public TO ${role}.`);
  await runSql(url, 'DROP SCHEMA public');
  await expect(start()).rejects.toThrow(`run CREATE SCHEMA public AUTHORIZATION ${role}.`);
});

test("a pooler's sessions must find the tables", async ({ site }) => {
  const DATABASE_URL = withOptions(site.databaseUrl, '-c timezone=UTC -c search_path=shop');
  await expect(
    site.addServer({ DATABASE_URL, DATABASE_DIRECT_URL: site.databaseUrl }),
  ).rejects.toThrow(/Run ALTER ROLE \w+ SET search_path = public/);
});
