import { randomUUID } from 'node:crypto';
import { expect, inject, onTestFinished, test } from 'vitest';
import { createServer } from '../../src/index.ts';
import { upgrade } from '../releases/upgrade.ts';
import { Api } from '../support/api.ts';
import { ADMIN, BASE_ENV, EPOCH } from '../support/constants.ts';
import { Shop } from '../support/shop.ts';
import { onDatabase, runSql } from '../support/sql.ts';

const countOf = async (api, search) =>
  (await api.call('orders', { filter: { search } }, 'totalCount')).totalCount;

test('search works for an owner who is no superuser, under a locale where I is not i', async () => {
  const [name, url] = [`owner_${randomUUID().slice(0, 8)}`, inject('postgresUrl')];
  await runSql(url, `CREATE ROLE ${name} LOGIN PASSWORD 'unprivileged'`);
  await runSql(
    url,
    `CREATE DATABASE ${name} OWNER ${name} TEMPLATE template0 LOCALE_PROVIDER icu ICU_LOCALE 'tr'`,
  );
  const own = Object.assign(new URL(onDatabase(url, name)), {
    username: name,
    password: 'unprivileged',
  });
  expect(await runSql(own.href, "SELECT lower('I')")).toEqual([{ lower: 'ı' }]);
  const env = { ...BASE_ENV, WAYPOST_ROLE: 'api', DATABASE_URL: own.href };
  const server = await createServer({ env, clock: { now: () => new Date(EPOCH) } });
  onTestFinished(() => server.stop());
  const api = new Api(server.url);
  const root = api.with({ authorization: `Bearer ${await api.login(ADMIN)}` });
  const shop = await Shop.open({ url: server.url, root }, {});
  await shop.book(
    await shop.trip(),
    {},
    { client: { firstName: 'INGRID', lastName: 'İnönü-Иванова' } },
  );
  for (const search of ['ingrid', 'INONU', 'ИВАН'])
    expect(await countOf(shop.admin, search), search).toBe(1);
  expect(await countOf(shop.admin, 'ingrad')).toBe(0);
});

test('the orders and clients that release 0.1.0 stored are found', async () => {
  const { admin, sql } = await upgrade('orders');
  const theirs = await sql(
    `SELECT code FROM "Order" WHERE NOT sandbox AND contact->>'firstName' = 'Þóra'`,
  );
  expect(theirs).not.toEqual([]);
  expect(await countOf(admin, 'thora jonsdottir')).toBe(theirs.length);
  expect(await countOf(admin, theirs[0].code)).toBe(1);
  expect(await admin.call('clients', { search: 'þóra' }, 'totalCount')).toEqual({ totalCount: 1 });
});
