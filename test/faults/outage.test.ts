import pg from 'pg';
import { onTestFinished } from 'vitest';
import { expect, failure, testWith } from '../support/fixtures.ts';
import { Wire } from './wire.ts';

const test = testWith(() => ({ WAYPOST_ROLE: 'api' })).extend({
  /** A second server, which does the background work too, and reaches Postgres through a wire. */
  wired: async ({ site, shop }, use) => {
    const wire = await new Wire().start(() => Number(new URL(site.databaseUrl).port));
    const DATABASE_URL = wire.through(site.databaseUrl);
    const server = await site.addServer({ DATABASE_URL, WAYPOST_ROLE: 'all' });
    const readiness = async () => (await fetch(`${server.url}/health/ready`)).status;
    await use({ wire, server, readiness, as: shop.admin.at(server.url) });
    await server.stop();
    await wire.stop();
  },
});

/** Holds an order's row, so that a change to it waits inside its transaction. */
async function lockRow(site, order) {
  const client = new pg.Client(site.databaseUrl);
  await client.connect();
  onTestFinished(() => client.end());
  await client.query('BEGIN');
  await client.query('SELECT FROM "Order" WHERE id = $1 FOR UPDATE', [order.id]);
  const waiters = `SELECT FROM pg_stat_activity
    WHERE datname = current_database() AND wait_event_type = 'Lock'`;
  return {
    awaited: () => expect.poll(() => site.sql(waiters)).not.toEqual([]),
    release: () => client.query('COMMIT'),
  };
}

test.for([
  ['refuses', (wire) => wire.cut({ refusing: true })],
  ['is silent', (wire) => wire.silence()],
])('while the database %s, every door says so', async ([, fail], { shop, wired }) => {
  const { wire, server, readiness, as } = wired;
  const trip = await shop.trip();
  const order = await shop.book(trip, {}, { as });
  const get = (path) => fetch(server.url + path, { headers: as.headers });
  await shop.site.settle();
  fail(wire);

  // Those that meet the outage first, and those that come when it is known.
  for (const _ of [1, 2]) {
    const [booking, cancelling, ready, ...answers] = await Promise.all([
      failure(shop.book(trip, {}, { as })),
      failure(as.call('cancelOrder', { id: order.id })),
      readiness(),
      ...['/v1/trips', '/octo/products', new URL(order.publicUrl).pathname].map(get),
      get('/payments/return/ABCDEFGHJKLM'),
    ]);
    for (const refusal of [booking, cancelling])
      expect(refusal).toMatchObject({ code: 'UNAVAILABLE', httpStatus: 503, retryAfter: 2 });
    expect(ready).toBe(503);
    for (const { status, headers } of answers)
      expect([status, headers.get('retry-after')]).toEqual([503, '2']);
    expect(await answers[0].json()).toMatchObject({ code: 'UNAVAILABLE' });
  }
  expect((await get('/health/live')).status).toBe(200);

  wire.mend();
  await expect.poll(readiness).toBe(200);
  expect(await shop.mailsFor(await shop.book(trip, {}, { as }))).toHaveLength(1);
});

test('a connection that goes dead alone is given up, with its locks', async ({
  shop,
  site,
  wired: { wire, as, readiness },
}) => {
  const order = await shop.book(await shop.trip());
  const lock = await lockRow(site, order);
  const cancelling = failure(as.call('cancelOrder', { id: order.id }));
  await lock.awaited();
  wire.strand();
  await lock.release();
  expect(await cancelling).toMatchObject({ code: 'UNAVAILABLE' });
  // Its session has taken the row, and hears of no end.
  const free = `SELECT FROM "Order" WHERE id = $1 FOR UPDATE SKIP LOCKED`;
  await expect.poll(() => site.sql(free, [order.id]), { timeout: 15_000 }).toHaveLength(1);
  await expect.poll(readiness).toBe(200);
});

test('a statement that is only slow is left alone', async ({ shop, site, wired: { as } }) => {
  const order = await shop.book(await shop.trip());
  const lock = await lockRow(site, order);
  const cancelling = as.call('cancelOrder', { id: order.id }, 'status');
  await lock.awaited();
  await site.sql('SELECT pg_sleep(5.5)');
  await lock.release();
  expect(await cancelling).toEqual({ status: 'CANCELLED' });
});
