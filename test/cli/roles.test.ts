import { join } from 'node:path';
import { watch } from '../inventory/watch.ts';
import { expect, race, testWith } from '../support/fixtures.ts';
import { scratchFolder, startWaypost, waypost } from '../support/process.ts';

// The site's own server only sets the shop up, and does no background work.
const test = testWith(() => ({ WAYPOST_ROLE: 'api', WAYPOST_PUBLIC_URL: 'https://shop.example' }));

test('two APIs and two workers act as one server', { timeout: 120_000 }, async ({ shop, site }) => {
  /** As on a machine of its own, with a data folder that no other sees. */
  async function start(role, folder = scratchFolder()) {
    const env = { ...site.env, WAYPOST_DATA_DIR: folder };
    return Object.assign(await startWaypost(env, { args: ['--role', role] }), { folder });
  }
  const webhook = { url: `${site.receiver.url}/orders`, secret: 'hush' };
  await shop.action({ webhook });
  const trip = await shop.trip({ departures: [{ startsAt: '2099-07-10T09:00', capacity: 20 }] });
  const [{ id }] = trip.departures;
  const apis = await Promise.all([start('api'), start('api')]);
  const sold = [];
  const buy = async (n) =>
    sold.push(await shop.book(trip, { adults: 1 }, { as: shop.visitor.at(apis[n % 2].url) }));
  const told = () => site.receiver.at('/orders').map(({ json }) => json.context.order.code);
  async function expectEachToldOnce() {
    await site.settle();
    expect(told().sort()).toEqual(sold.map(({ code }) => code).sort());
  }

  const seen = await watch(shop.visitor.at(apis[0].url), id);
  await expect.poll(() => seen).toEqual([20]);
  await buy(1);
  await expect.poll(() => seen).toEqual([20, 19]);
  expect(await site.sql('SELECT FROM "Event" WHERE "processedAt" IS NOT NULL')).toEqual([]);

  const workers = await Promise.all([start('worker'), start('worker')]);
  const paths = ['/health/live', '/health/ready', '/', '/graphql', '/v1/trips', '/mail'];
  const answers = await Promise.all(paths.map((path) => fetch(`${workers[0].url}${path}`)));
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 404, 404, 404, 404]);

  expect(await race(40, buy)).toEqual({ OK: 19, SOLD_OUT: 21 });
  await expectEachToldOnce();
  expect(await shop.count('Order')).toBe(20);
  expect(await shop.remaining(trip)).toBe(0);
  const [mail, ...repeats] = await shop.mailsFor(sold[0]);
  expect(mail.text).toContain('https://shop.example/orders/');
  expect(repeats).toEqual([]);

  await shop.admin.call('updateDeparture', { id, input: { capacity: 30 } });
  async function goOnWithout({ child, ended }) {
    child.kill('SIGTERM');
    expect((await ended).status).toBe(0);
    expect(await race(4, buy)).toEqual({ OK: 4 });
  }
  await goOnWithout(workers[0]);
  await expectEachToldOnce();
  await goOnWithout(workers[1]);
  await start('worker', workers[0].folder);
  await expectEachToldOnce();

  // The first worker's files have caught up with what it missed.
  const verify = ['audit', 'verify', '--json', '--dir', join(workers[0].folder, 'audit')];
  const { stdout } = await waypost(verify, site.env).ended;
  const [{ entries }] = await site.sql('SELECT count(*)::int AS entries FROM "AuditEntry"');
  expect(entries).toBeGreaterThan(sold.length);
  expect(JSON.parse(stdout)).toMatchObject({ valid: true, entries });
});

test.for([
  [['--role', 'boss'], {}, /Allowed choices are api, worker, all/],
  [[], { WAYPOST_ROLE: 'boss' }, /WAYPOST_ROLE must be all, api or worker/],
  [['--role', 'worker'], {}, /DATABASE_URL must be set for the role worker/],
  [[], { WAYPOST_ROLE: 'api' }, /DATABASE_URL must be set for the role api/],
])('a start with %j and %j is refused', async ([args, env, words]) => {
  const run = waypost(['start', ...args], { ...env, WAYPOST_DATA_DIR: scratchFolder() });
  expect(await run.ended).toMatchObject({ status: 1, stderr: expect.stringMatching(words) });
});
