import { once } from 'node:events';
import { connect } from 'node:net';
import pg from 'pg';
import { onTestFinished } from 'vitest';
import { watch } from '../inventory/watch.ts';
import { expect, testWith } from '../support/fixtures.ts';

const origin = 'https://shop.example';
const test = testWith(() => ({
  WAYPOST_CORS_ORIGINS: origin,
  WAYPOST_MAX_REQUESTS: '5',
  WAYPOST_MAX_SUBSCRIPTIONS: '3',
}));

test('while too many requests wait, more are shed, and none is lost', async ({ site, shop }) => {
  const trip = await shop.trip();
  const blocker = new pg.Client(site.databaseUrl);
  await blocker.connect();
  await blocker.query('SELECT pg_advisory_lock(sales_lock($1))', [shop.id]);
  const waiting = Array.from({ length: 5 }, () => shop.book(trip));
  const blocked = 'SELECT FROM pg_locks WHERE NOT granted AND database = $1';
  const [{ oid }] = await site.sql(
    'SELECT oid FROM pg_database WHERE datname = current_database()',
  );
  await expect.poll(() => site.sql(blocked, [oid])).toHaveLength(5);

  const answers = [];
  for (const path of ['/graphql?query={__typename}', '/v1/trips', '/health/ready']) {
    const response = await fetch(site.url + path);
    answers.push([response.status, response.headers.get('retry-after'), await response.json()]);
  }
  expect(answers).toMatchObject([
    [503, '1', { errors: [{ extensions: { code: 'UNAVAILABLE' } }] }],
    [503, '1', { code: 'UNAVAILABLE', detail: expect.stringContaining('5 requests') }],
    [200, null, { status: 'ready' }],
  ]);
  for (const [method, status] of Object.entries({ OPTIONS: 204, POST: 503 })) {
    const response = await fetch(`${site.url}/graphql`, { method, headers: { origin } });
    const allowed = response.headers.get('access-control-allow-origin');
    expect([response.status, allowed]).toEqual([status, origin]);
  }
  expect((await fetch(`${site.url}/health/other`)).status).toBe(503);
  await blocker.end();
  await Promise.all(waiting);
  await shop.book(trip);
  expect(await shop.count('Order')).toBe(6);
});

test('callers that are slow to send shut nobody out', async ({ site, shop }) => {
  const { hostname, port } = new URL(site.url);
  for (let n = 0; n < 10; n++) {
    const socket = connect(Number(port), hostname);
    onTestFinished(() => void socket.destroy());
    const headers = 'content-type: application/json\r\ncontent-length: 9\r\nexpect: 100-continue';
    socket.write(`POST /graphql HTTP/1.1\r\nhost: x\r\n${headers}\r\n\r\n`);
    await once(socket, 'data');
  }
  expect((await shop.book(await shop.trip())).status).toBe('CONFIRMED');
});

async function firstOf(caller, departureId, signal) {
  const seen = await watch(caller, departureId, signal);
  await expect.poll(() => seen).not.toEqual([]);
  return seen[0];
}

test('a subscription past the limit is refused until another ends', async ({ shop }) => {
  const [{ id }] = (await shop.trip({ capacity: 7 })).departures;
  const stop = new AbortController();
  for (const signal of [stop.signal, undefined, undefined])
    expect(await firstOf(shop.visitor, id, signal)).toBe(7);
  expect(await firstOf(shop.visitor, id)).toBe('UNAVAILABLE');
  stop.abort();
  await expect.poll(() => firstOf(shop.visitor, id)).toBe(7);
});

test('one address cannot take all subscriptions, but a key may', async ({ site, shop }) => {
  const [{ id }] = (await shop.trip({ capacity: 7 })).departures;
  const { url } = await site.addServer({
    WAYPOST_RATE_LIMITS: 'on',
    WAYPOST_MAX_REQUESTS: '500',
    WAYPOST_MAX_SUBSCRIPTIONS: '500',
  });
  const visitor = shop.visitor.at(url);
  const firsts = await Promise.all(Array.from({ length: 100 }, () => firstOf(visitor, id)));
  expect(firsts).toEqual(Array(100).fill(7));
  await site.advance(2000);
  expect(await firstOf(visitor, id)).toBe('RATE_LIMITED');
  expect(await firstOf(shop.admin.at(url), id)).toBe(7);
});
