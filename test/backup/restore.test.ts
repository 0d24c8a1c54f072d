import { randomBytes } from 'node:crypto';
import { renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { change } from '../orders/steps.ts';
import { expect, race, testWith } from '../support/fixtures.ts';
import { scratchFolder, startWaypost } from '../support/process.ts';
import { runSql } from '../support/sql.ts';
import { backUp, contentsOf, elsewhere, run, succeed } from './steps.ts';

// The site's own server does no background work, so what is queued stays queued.
const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));

const CAPACITY = 100_000;
const departures = [{ startsAt: '2099-07-10T09:00', capacity: CAPACITY }];

async function codesOfOrders(admin, after?: string) {
  const fields = 'nodes { code } pageInfo { hasNextPage endCursor }';
  const { nodes, pageInfo } = await admin.call('orders', { first: 100, after }, fields);
  const rest = pageInfo.hasNextPage ? await codesOfOrders(admin, pageInfo.endCursor) : [];
  return [...nodes.map(({ code }) => code), ...rest];
}

test('a restored database is the same in every row, rule and job', async ({ shop, site }) => {
  const lastName = 'Þórs\\.\\N "dóttir" 🌋';
  const order = await shop.book(await shop.trip(), {}, { client: { lastName } });
  const content = randomBytes(600_000).toString('base64');
  await change(shop, 'addOrderFile', order, { filename: 'map.png', content }, 'id');
  await shop.pay(order, '40');
  await change(shop, 'issueInvoice', order, {}, 'id');
  await site.sql('UPDATE "Participant" SET name = $1', ['a\n\\.\n\tb\r']);
  await site.sql(`SELECT graphile_worker.add_job('tickets', '{"a":"\\n"}', job_key := 'one',
    run_at := '2099-01-01', flags := '{lane}')`);
  await site.sql("UPDATE graphile_worker._private_jobs SET locked_at = now(), locked_by = 'gone'");

  const file = await backUp(site.env);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  const env = await elsewhere(site.env);
  expect(await succeed(['restore', file], env)).toMatch(/^Restored .* Waiting jobs: 1\.\n$/);
  expect(await contentsOf(env.DATABASE_URL)).toEqual(await contentsOf(site.databaseUrl));
  expect(await runSql(env.DATABASE_URL, 'SELECT locked_at FROM graphile_worker.jobs')).toEqual([
    { locked_at: null },
  ]);
  await site.sql('DELETE FROM graphile_worker._private_jobs');
});

test('a backup made in a rush sells on, in the embedded Postgres and back outside', async ({
  site,
  shop,
}) => {
  const trip = await shop.trip({ departures });
  await shop.action({ webhook: { url: `${site.receiver.url}/sold`, secret: 'hush' } });
  // Its receiver never answers, so the backup finds jobs that are running and jobs that wait.
  const hanging = [];
  site.receiver.on('/sold', (response) => hanging.push(response));
  const worker = await site.addServer({ WAYPOST_ROLE: 'worker' });
  const sold = [await shop.book(trip)];
  await expect.poll(() => hanging.length).toBe(1);
  let isRush = true;
  const rush = race(2, async () => {
    while (isRush) sold.push(await shop.book(trip));
  });
  await expect.poll(() => sold.length).toBeGreaterThan(10);
  const before = sold.map(({ code }) => code);
  const file = await backUp(site.env).finally(() => {
    isRush = false;
  });
  expect(await rush).toEqual({ OK: 2 });
  const stopped = worker.stop();
  site.receiver.on('/sold', (response) => response.end());
  for (const response of hanging) response.destroy();
  await stopped;

  /** Checks a restored shop, and sells one more place. Returns the codes of its orders. */
  async function sellOn(env) {
    site.receiver.requests = [];
    const server = await startWaypost({ ...env, WAYPOST_ROLE: 'all' });
    const admin = shop.admin.at(server.url);
    const latest = await shop.book(trip, {}, { as: admin });
    const codes = await codesOfOrders(admin);
    const { id } = trip.departures[0];
    expect(await admin.call('departure', { id }, 'remaining')).toEqual({
      remaining: CAPACITY - codes.length,
    });
    const told = () => new Set(site.receiver.at('/sold').map((it) => it.json.context.order.code));
    await expect.poll(told).toEqual(new Set(codes));
    await expect.poll(() => site.smtp.to(latest.contact.email)).toHaveLength(1);
    expect(await succeed(['audit', 'verify'], env)).toContain('The chain is whole');
    return codes;
  }

  const embedded = {
    ...site.env,
    DATABASE_URL: '',
    WAYPOST_ROLE: 'all',
    WAYPOST_DATA_DIR: scratchFolder(),
  };
  await succeed(['restore', file], embedded);
  const moved = await backUp(embedded);
  const codes = await sellOn(embedded);
  expect(codes).toEqual(expect.arrayContaining(before));
  expect(codes.length).toBeLessThanOrEqual(sold.length + 1);
  await backUp(embedded);
  expect((await run(['restore', file], embedded)).stderr).toContain('is in use');

  const outside = await elsewhere(site.env);
  await succeed(['restore', moved], outside);
  expect(await sellOn(outside)).toHaveLength(codes.length);
});

test('audit files that are ahead of the restored chain are named, and kept', async ({ site }) => {
  const file = await backUp(site.env);
  const WAYPOST_DATA_DIR = scratchFolder();
  const shop = await site.shop();
  const worker = await site.addServer({ WAYPOST_ROLE: 'worker', WAYPOST_DATA_DIR });
  await expect.poll(() => shop.count('Event', '"processedAt" IS NULL')).toBe(0);
  await worker.stop();

  const env = { ...(await elsewhere(site.env)), WAYPOST_DATA_DIR };
  const folder = join(WAYPOST_DATA_DIR, 'audit');
  expect(await succeed(['restore', file], env)).toContain(`${folder} go on past the backup`);
  renameSync(folder, `${folder}-before`);
  const verify = ['audit', 'verify', '--only'];
  await succeed([...verify, 'files', '--dir', `${folder}-before`], env);
  await succeed([...verify, 'database'], env);
});
