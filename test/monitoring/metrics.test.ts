import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { onTestFinished } from 'vitest';
import { expect, failure, race, testWith } from '../support/fixtures.ts';
import { PROJECT } from '../support/process.ts';

const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));

/** Each sample's value, by its name and labels as they are written. */
async function scrape({ url }) {
  const text = await (await fetch(`${url}/metrics`)).text();
  const samples = text.split('\n').filter((line) => /^\w/.test(line));
  for (const line of samples) expect(line).toMatch(/^\w+(\{(\w+="[^"]*",?)+\})? \d[\d.e-]*$/);
  return Object.fromEntries(
    samples.map((line) => line.split(' ')).map(([name, value]) => [name, Number(value)]),
  );
}

test('requests, the backlog and deliveries are counted', async ({ shop, site }) => {
  const trip = await shop.trip({ capacity: 2 });
  site.smtp.refusals.set('gone@example.com', 550);
  await shop.book(trip, {}, { client: { email: 'gone@example.com' } });
  await race(3, () => shop.book(trip));
  await site.sql('UPDATE "Event" SET failures = 1 WHERE id = (SELECT min(id) FROM "Event")');
  await site.sql("SELECT graphile_worker.add_job('routines', run_at := now() - interval '1 hour')");
  site.setTime('2027-01-15T12:10:00Z');

  const booking = 'route="/graphql",operation="createOrder"';
  const [{ count }] = await site.sql('SELECT count(*)::int FROM "Event"');
  const waiting = await scrape(site);
  expect(waiting).toMatchObject({
    [`waypost_requests_total{${booking},status="200"}`]: 4,
    [`waypost_request_duration_seconds_bucket{${booking},le="+Inf"}`]: 4,
    [`waypost_request_duration_seconds_count{${booking}}`]: 4,
    'waypost_request_errors_total{code="SOLD_OUT"}': 2,
    'waypost_request_errors_total{code="INTERNAL_ERROR"}': 0,
    waypost_database_up: 1,
    waypost_outbox_events: count - 1,
    waypost_events_set_aside: 1,
    waypost_jobs_due: 1,
    waypost_pool_in_use: 0,
  });
  expect(waiting.waypost_outbox_lag_seconds).toBeGreaterThan(500);
  expect(waiting.waypost_jobs_lag_seconds).toBeGreaterThanOrEqual(3600);

  const worker = await site.addServer({ WAYPOST_ROLE: 'worker' });
  await site.settle();
  expect(await scrape(worker)).toMatchObject({
    'waypost_deliveries_total{channel="EMAIL",outcome="SUBMITTED"}': 1,
    'waypost_deliveries_total{channel="EMAIL",outcome="BOUNCED"}': 1,
    waypost_outbox_events: 0,
    waypost_outbox_lag_seconds: 0,
    waypost_events_set_aside: 0,
  });
  await worker.stop();
});

test('a caller cannot add a series', async ({ shop, site }) => {
  async function vary(word) {
    for (const path of ['', 'v1/', 'v1/trips/', 'orders/'])
      await fetch(`${site.url}/${path}${word}`);
    await shop.visitor.run(`query ${word} { ${word}: workspace { id } }`);
    await failure(shop.visitor.run(`{ ${word} }`));
    await scrape(site);
    return Object.keys(await scrape(site));
  }
  const first = await vary('one');
  expect(await vary('two')).toEqual(first);
});

test('a pool with no free connection still shows', async ({ shop, site }) => {
  const server = await site.addServer({ WAYPOST_POOL_SIZE: '2' });
  const blocker = new pg.Client(site.databaseUrl);
  await blocker.connect();
  onTestFinished(() => blocker.end());
  await blocker.query('BEGIN; LOCK "Client"');
  const stuck = race(3, () => shop.admin.at(server.url).call('clients', {}, 'totalCount'));
  const locked = 'SELECT FROM pg_locks WHERE NOT granted AND relation = \'"Client"\'::regclass';
  await expect.poll(() => site.sql(locked)).toHaveLength(2);
  const samples = await scrape(server);
  expect(samples).toMatchObject({
    waypost_database_up: 0,
    waypost_pool_in_use: 2,
    waypost_pool_idle: 0,
  });
  expect(samples.waypost_pool_waiting).toBeGreaterThan(0);
  await blocker.query('COMMIT');
  expect(await stuck).toEqual({ OK: 3 });
});

test('in production the metrics need their token', async ({ shop, site }) => {
  const token = 'scrape-4f9c1e7a2b6d';
  const statusAt = async ({ url }, headers) => (await fetch(`${url}/metrics`, { headers })).status;
  const production = { NODE_ENV: 'production' };
  expect(await statusAt(await site.addServer(production))).toBe(404);
  const server = await site.addServer({ ...production, WAYPOST_METRICS_TOKEN: token });
  const callers = [{}, shop.staff.headers, { authorization: `Bearer ${token}` }];
  expect(await Promise.all(callers.map((it) => statusAt(server, it)))).toEqual([401, 401, 200]);
  await expect(site.addServer({ WAYPOST_METRICS_TOKEN: 'short' })).rejects.toThrow('16 characters');
});

test('the docs name every metric, and no other', async ({ site }) => {
  const text = await (await fetch(`${site.url}/metrics`)).text();
  const page = readFileSync(join(PROJECT, 'docs/monitoring.md'), 'utf8');
  const named = page.match(/\b(waypost|process|nodejs)_\w+/g);
  expect(new Set(named)).toEqual(new Set(text.match(/(?<=^# TYPE )\w+/gm)));
});
