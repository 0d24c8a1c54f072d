import { randomUUID } from 'node:crypto';
import { DAY, MINUTE } from '../../src/platform/clock.ts';
import { Api } from '../support/api.ts';
import { expect, failure, race, test } from '../support/fixtures.ts';

const SECRET = 'shared-with-the-receiver-0123456789';

/** Oldest first. */
async function entriesOf(shop, filter = {}) {
  await shop.site.settle();
  const fields = 'event classUid activityId severityId userId actorId remoteAddress record';
  const page = await shop.admin.call('auditEntries', { filter, first: 100 }, `nodes { ${fields} }`);
  return page.nodes.reverse();
}

const summary = (it) => `${it.event} ${it.classUid} ${it.activityId} ${it.severityId}`;

test('a sale is audited from checkout to refund, by ids alone', async ({ shop }) => {
  const client = { firstName: 'Solveig', email: 'solveig@example.com' };
  const order = await shop.book(await shop.trip(), {}, { client });
  await shop.pay(order, '100', { method: 'cash from Solveig' });
  await shop.admin.call('refundOrder', { input: { orderId: order.id, reason: 'Solveig is ill' } });
  await shop.cancel(order, 'Solveig is ill');

  const all = await entriesOf(shop);
  const own = all.filter(({ record }) => record.unmapped.data.orderId === order.id);
  expect(own.map(summary)).toEqual([
    'ORDER_CREATED_EXTERNALLY 6003 1 1',
    'ORDER_CONFIRMED 6003 90 1',
    'PAYMENT_RECORDED 6003 91 1',
    'PAYMENT_REFUNDED 6003 92 1',
    'ORDER_CANCELLED 6003 3 1',
  ]);
  expect(own[2].record).toMatchObject({
    category_uid: 6,
    type_uid: 600391,
    actor: { user: { uid: shop.admin.id, type: 'apiKey' } },
    metadata: { version: '1.4.0', tenant_uid: shop.id },
    unmapped: { data: { amount: '100.00', currency: 'EUR' } },
  });
  expect(JSON.stringify(all)).not.toMatch(/solveig/i);
  expect(all.filter((it) => JSON.stringify(it).includes('127.0.0.1'))).toEqual([own[3]]);
});

test('logins carry an address, which no webhook sees', async ({ shop, site }) => {
  await shop.action({
    webhook: { url: `${site.receiver.url}/logins`, secret: SECRET },
    triggers: [{ event: 'USER_LOGGED_IN' }, { event: 'USER_LOGIN_FAILED' }],
  });
  const login = { email: 'nora@example.com', password: 'puffin-lava-harbour-77' };
  await shop.visitor.call('createUser', { input: login }, '');
  await failure(shop.visitor.login({ ...login, password: 'not the right one' }));
  const nora = shop.visitor.with({ authorization: `Bearer ${await shop.visitor.login(login)}` });
  const { id: userId } = await nora.call('me');
  await nora.call('logout', {}, '');
  await site.sql('UPDATE "User" SET "verifiedAt" = now() WHERE id = $1', [userId]);
  await shop.admin.call('setRoles', { userId, roles: ['GUIDE'] });

  const entries = await entriesOf(shop, { userId });
  expect(entries.map((it) => `${summary(it)} ${it.remoteAddress}`)).toEqual([
    'USER_CREATED 3001 1 1 null',
    'USER_LOGIN_FAILED 3002 1 4 127.0.0.1',
    'USER_LOGGED_IN 3002 1 1 127.0.0.1',
    'USER_LOGGED_OUT 3002 2 1 null',
    'USER_ROLES_CHANGED 3001 7 1 null',
  ]);
  expect(entries[4].actorId).toBe(shop.admin.id);
  expect(JSON.stringify(entries)).not.toContain('nora');
  const bodies = site.receiver.at('/logins').map(({ raw }) => String(raw));
  expect(bodies).toHaveLength(2);
  expect(bodies.join()).not.toContain('127.0.0.1');
});

test('each refused request is one denial, in words that the caller did not choose', async ({
  shop,
  site,
}) => {
  const key = await shop.key({ role: 'INTEGRATION' });
  const other = await site.shop();
  await failure(key.run('{ mine: auditEntries { totalCount } b: clients { totalCount } }'));
  expect((await fetch(`${site.url}/v1/trips/secret`, { headers: key.headers })).status).toBe(403);
  const bad = { 'x-api-key': 'wrong', 'x-workspace': shop.slug };
  await failure(new Api(site.url, bad).run('{ __typename }'));
  const elsewhere = { ...key.headers, 'x-workspace': other.slug };
  expect((await fetch(`${site.url}/v1/trips`, { headers: elsewhere })).status).toBe(403);

  const denials = await entriesOf(shop, { success: false });
  expect(denials.map((it) => [it.record.api.operation, it.actorId])).toEqual([
    ['auditEntries', key.id],
    ['GET /v1/trips/:slug', key.id],
    ['authenticate', null],
    ['authenticate', key.id],
  ]);
  for (const it of denials) {
    expect([summary(it), it.remoteAddress]).toEqual(['ACCESS_DENIED 6003 95 4', '127.0.0.1']);
  }
});

test('one address cannot fill the log with denials', async ({ shop, site }) => {
  const { url } = await site.addServer({ WAYPOST_RATE_LIMITS: 'on', WAYPOST_ROLE: 'api' });
  const caller = new Api(url, { 'x-api-key': 'wrong', 'x-workspace': shop.slug });
  expect(await race(65, () => caller.run('{ __typename }'))).toEqual({ INVALID_CREDENTIALS: 65 });
  expect(await entriesOf(shop, { success: false })).toHaveLength(60);
});

test('imports, exports and settings are audited', async ({ shop }) => {
  const text = 'first name,last name,email\nAnna,Berg,anna@example.com';
  await shop.admin.call('importClients', { input: { text } }, 'rows');
  await shop.admin.call('exportClients', {}, '');
  await shop.admin.call('exportTrips', {}, '');
  await shop.admin.call('updateWorkspace', { input: { name: 'Fell Tours' } });
  const entries = await entriesOf(shop, { actorId: shop.admin.id });
  expect(entries.slice(0, 4).map((it) => [summary(it), it.record.unmapped.data])).toEqual([
    ['CLIENTS_IMPORTED 6003 94 1', { rows: 1, created: 1, updated: 0 }],
    ['DATA_EXPORTED 6003 93 1', { what: 'clients' }],
    ['DATA_EXPORTED 6003 93 1', { what: 'trips' }],
    ['WORKSPACE_UPDATED 6003 3 1', { fields: ['name'] }],
  ]);
});

test("a person's export and erasure are audited, and name them by id", async ({ shop }) => {
  const email = 'solveig@example.com';
  const { id } = await shop.create('Client', { firstName: 'Solveig', lastName: 'Berg', email });
  await shop.admin.call('exportPersonalData', { email }, '');
  await shop.admin.call('erasePersonalData', { email }, 'orders');
  const entries = await entriesOf(shop, { actorId: shop.admin.id });
  expect(entries.map(summary)).toEqual([
    'PERSONAL_DATA_EXPORTED 6003 93 1',
    'PERSONAL_DATA_ERASED 6003 4 1',
  ]);
  for (const { record } of entries) expect(JSON.stringify(record)).toContain(id);
  expect(JSON.stringify(entries)).not.toMatch(/solveig/i);
});

test("pages hold a workspace's own entries, newest first", async ({ shop, site }) => {
  await site.shop();
  await shop.key();
  await site.settle();
  const page = (args) =>
    shop.admin.call('auditEntries', args, 'totalCount nodes { event } pageInfo { endCursor }');
  const first = await page({ first: 2 });
  expect(first).toMatchObject({ totalCount: 3, nodes: [{ event: 'API_KEY_CREATED' }, {}] });
  const second = await page({ after: first.pageInfo.endCursor });
  expect(second.nodes).toEqual([{ event: 'WORKSPACE_CREATED' }]);
  expect((await page({ filter: { classUids: [3002] } })).totalCount).toBe(0);
  expect((await page({ filter: { startTime: '2030-01-01T00:00:00Z' } })).totalCount).toBe(0);
  expect(await failure(page({ after: randomUUID() }))).toMatchObject({ field: 'after' });
});

test('an event whose action fails is audited at once, only once, and is kept', async ({
  shop,
  site,
}) => {
  const checkouts = async () => (await entriesOf(shop)).filter((it) => it.activityId === 90);
  await site.sql(`ALTER TABLE "Delivery" ADD CONSTRAINT poison CHECK (recipient !~ '^bad@')`);
  const order = await shop.book(await shop.trip(), {}, { client: { email: 'bad@example.com' } });
  expect(await checkouts()).toHaveLength(1);
  await site.advance(3 * DAY);
  await expect.poll(() => shop.count('Event', 'failures > 1')).toBe(1);
  await site.sql('ALTER TABLE "Delivery" DROP CONSTRAINT poison');
  await site.advance(MINUTE);
  await expect.poll(() => shop.mailsFor(order)).toHaveLength(1);
  expect(await checkouts()).toHaveLength(1);
});

test('events go after two days, and what was made of them stays', async ({ shop, site }) => {
  const webhook = { url: `${site.receiver.url}/old`, secret: SECRET };
  const action = await shop.action({ webhook });
  site.receiver.on('/old', (response) => response.writeHead(410).end());
  const order = await shop.book(await shop.trip());
  const [delivery] = await shop.deliveriesOf(action, 'id');
  const kept = async () => [await entriesOf(shop), await shop.read(order, 'timeline { name }')];
  const before = await kept();
  await site.advance(2 * DAY - MINUTE);
  expect(await shop.count('Event', `name = 'ORDER_CONFIRMED'`)).toBe(1);
  await site.advance(2 * MINUTE);
  expect(await shop.count('Event')).toBe(0);
  expect(await kept()).toEqual(before);

  await shop.admin.call('retryDelivery', { id: delivery.id });
  await site.settle();
  const [sent, again] = site.receiver.at('/old');
  expect(again.json).toEqual(sent.json);
});
