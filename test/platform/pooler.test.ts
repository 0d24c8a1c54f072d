// No pooler runs here: a second address of the same database stands in for one.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { newDatabase } from '../support/database.ts';
import { expect, testWith } from '../support/fixtures.ts';

const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));

const inZone = (url, zone) => `${url}?options=${encodeURIComponent(`-c timezone=${zone}`)}`;

test('signals and jobs take the direct address, and requests the other', async ({ shop, site }) => {
  const { url } = await site.addServer({
    WAYPOST_ROLE: 'all',
    DATABASE_URL: `${inZone(site.databaseUrl, 'Etc/UTC')}&application_name=pooler`,
    DATABASE_DIRECT_URL: `${site.databaseUrl}?application_name=direct`,
  });
  const order = await shop.book(await shop.trip(), {}, { as: shop.visitor.at(url) });
  expect(await shop.mailsFor(order)).toHaveLength(1);
  const sessions = await site.sql(`SELECT application_name AS name, query FROM pg_stat_activity
    WHERE datname = current_database() AND application_name IN ('pooler', 'direct')`);
  const listeners = sessions.filter(({ query }) => /^listen|pg_notify/i.test(query));
  expect(listeners.map(({ name }) => name)).toEqual(['direct', 'direct']);
  expect(sessions.map(({ name }) => name)).toContain('pooler');
});

test('a start names what is wrong with the two addresses', async ({ site }) => {
  const start = (DATABASE_URL, DATABASE_DIRECT_URL = site.databaseUrl) =>
    site.addServer({ DATABASE_URL, DATABASE_DIRECT_URL });
  const missing = `${site.databaseUrl}_missing`;
  await expect(start(inZone(site.databaseUrl, 'Europe/Berlin'))).rejects.toThrow(
    /must be in UTC, but are in Europe\/Berlin. Run ALTER ROLE \w+ SET timezone = 'UTC'/,
  );
  await expect(start(await newDatabase())).rejects.toThrow('must lead to the same database');
  await expect(start(missing)).rejects.toThrow('Cannot reach the pooler (DATABASE_URL)');
  await expect(start(site.databaseUrl, missing)).rejects.toThrow('(DATABASE_DIRECT_URL)');
  await expect(start('')).rejects.toThrow('DATABASE_URL must be set, since DATABASE_DIRECT_URL is');
});

test('a pooler with no direct address stops the start', async ({ site }) => {
  const url = new URL(site.databaseUrl);
  const port = Number(url.port);
  // As a pooler does, it puts a process id of its own into the BackendKeyData message.
  const proxy = createServer((client) => {
    const postgres = client.pipe(connect(port, '127.0.0.1'));
    postgres.on('end', () => client.end());
    postgres.on('data', (bytes) => {
      const key = bytes.indexOf('K\0\0\0\x0c');
      if (key >= 0) bytes.writeInt32BE(1, key + 5);
      client.write(bytes);
    });
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void proxy.close());
  url.port = proxy.address().port;
  await expect(site.addServer({ DATABASE_URL: url.href })).rejects.toThrow(
    'DATABASE_URL leads to a pooler or proxy. Set DATABASE_DIRECT_URL',
  );
});
