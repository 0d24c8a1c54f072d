import { randomUUID } from 'node:crypto';
import { ENDPOINTS } from '../../src/api/rest/endpoints.ts';
import { expect, failure } from '../support/fixtures.ts';
import { busTrip, orderFor, Rest, test } from './client.ts';

const SAMPLES = {
  ID: randomUUID(),
  Int: 1,
  Float: 1,
  Boolean: true,
  Decimal: '1',
  Date: '2027-07-10',
  DateTime: '2027-07-10T09:00:00Z',
  LocalDateTime: '2027-07-10T09:00',
};

const isRequired = ({ type }) => String(type).endsWith('!');

/** The least that GraphQL's own validation lets through to the permission check. */
function sampleOf(type) {
  if (String(type).startsWith('[')) return [];
  if (type.ofType) return sampleOf(type.ofType);
  if (type.getFields) return samplesFor(Object.values(type.getFields()));
  return type.getValues?.()[0].name ?? SAMPLES[type.name] ?? 'text';
}

function samplesFor(fields) {
  return Object.fromEntries(fields.filter(isRequired).map((it) => [it.name, sampleOf(it.type)]));
}

test('every endpoint wants a valid key, and a session is not one', async ({ shop, site }) => {
  const revoked = await shop.key();
  expect(await new Rest(revoked).get('/labels')).toEqual([]);
  await shop.admin.call('revokeApiKey', { id: revoked.id });
  const keyed = (key) => ({ url: site.url, headers: { 'x-api-key': key } });
  for (const caller of [shop.visitor, shop.staff, revoked, keyed(''), keyed('wp_live_wrong')]) {
    for (const { method, path } of ENDPOINTS) {
      const { body, headers } = await new Rest(caller).send(method, path.replace(/[{}]/g, ''));
      expect(body).toMatchObject({ status: 401, code: 'INVALID_CREDENTIALS' });
      expect(headers.has('www-authenticate')).toBe(true);
    }
  }
});

test("a key's limit holds across servers and both APIs", async ({ shop, site, rest }) => {
  const key = await shop.key({ requestsPerMinute: 4 });
  const callers = [key, key.at((await site.addServer()).url)].map((it) => new Rest(it));
  await key.call('workspace');
  const answers = await Promise.all(
    [0, 1, 0, 1, 0, 1].map((server) => callers[server].send('GET', '/labels')),
  );
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 200, 200, 429, 429, 429]);
  expect(await failure(key.call('workspace'))).toMatchObject({ code: 'RATE_LIMITED' });
  expect(await rest.get('/labels')).toEqual([]);

  const wait = Number(answers.find(({ status }) => status === 429).headers.get('retry-after'));
  expect(wait).toBeGreaterThan(0);
  expect(wait).toBeLessThanOrEqual(60);
  site.setTime(new Date(site.clock.now().getTime() + wait * 1000).toISOString());
  expect(await callers[1].get('/labels')).toEqual([]);
});

test('an order records its origin and key, and no other key reads it', async ({ shop, rest }) => {
  const key = await shop.key();
  const { orderId: id } = await new Rest(key).book(await shop.trip());
  expect(await shop.admin.call('order', { id }, 'origin apiKeyId')).toEqual({
    origin: 'WORKSPACE_API',
    apiKeyId: key.id,
  });
  expect(await rest.get(`/orders/${id}`)).toMatchObject({ status: 404 });
});

test('a key changes no order, trip or product through REST', async ({ shop, rest }) => {
  const trip = await shop.trip();
  const { orderId } = await rest.book(trip);
  const paths = [`/orders/${orderId}`, `/trips/${trip.slug}`, `/trips/${trip.slug}/products`];
  for (const path of paths) {
    for (const method of ['POST', 'PUT', 'PATCH', 'DELETE']) {
      expect((await rest.send(method, path, { status: 'Cancelled' })).status).toBe(405);
    }
  }
  expect(await rest.get(`/orders/${orderId}`)).toMatchObject({ status: 'Confirmed' });
});

test('a key may run no mutation but ordering, and lists no people or orders', async ({ shop }) => {
  const { schema } = await import('../../src/api/graphql/schema.ts');
  const ordering = [
    'createOrder',
    'acceptTerms',
    'signWaiver',
    'buyGiftCertificate',
    'requestQuotation',
    'joinWaitingList',
    'leaveWaitingList',
    'buyPlan',
    'createEnrollment',
    'changeEnrollmentPlan',
    'pauseEnrollment',
    'resumeEnrollment',
    'terminateEnrollment',
  ];
  const signingIn =
    /^(login|createPasskeyRequestOptions|createUser|forgotPassword|resetPassword|verifyEmail)/;
  const others = Object.values(schema.getMutationType().getFields()).filter(
    ({ name }) => !ordering.includes(name) && !signingIn.test(name),
  );
  const { orders, clients, deliveries, apiKeys } = schema.getQueryType().getFields();
  expect(others.map(({ name }) => name)).toContain('cancelOrder');
  const key = await shop.key();
  const fields = [...others, orders, clients, deliveries, apiKeys];
  for (const { name, args, type } of fields) {
    const { getFields } = schema.getType(String(type).replace(/\W/g, ''));
    const refusal = await failure(key.call(name, samplesFor(args), getFields ? '__typename' : ''));
    expect(refusal.code, name).toBe('NOT_AUTHORIZED');
  }
});

test("a key reaches nothing of another workspace's", async ({ shop, site, rest }) => {
  await shop.create('Tag', { kind: 'LABEL', slug: 'ice', name: 'Ice' });
  const trip = await shop.trip();
  const sent = orderFor(trip);
  const { orderId, orderCode } = await rest.post('/orders', sent);
  const rival = new Rest((await site.shop()).admin);
  expect(await rival.get('/labels')).toEqual([]);
  expect(await rival.get('/trips')).toMatchObject({ totalCount: 0 });
  const answers = await Promise.all([
    ...['', '/products', '/fields', `/seats?products=${trip.products[0].id}`].map((path) =>
      rival.get(`/trips/${trip.slug}${path}`),
    ),
    rival.get(`/orders/${orderId}`),
    rival.get(`/orders/public-url?code=${orderCode}&email=${sent.client.email}`),
    rival.quote(trip),
    rival.book(trip),
  ]);
  expect(answers.map(({ status }) => status)).toEqual(Array(8).fill(404));
  expect(await rival.with({ 'x-workspace': shop.slug }).get('/trips')).toMatchObject({
    status: 403,
  });
});

test('a sandbox key rehearses an order, and touches nothing live', async ({ shop, site, rest }) => {
  await shop.create('PromoCode', { code: 'ONCE', percentOff: '50', maxUses: 1 });
  const trip = await busTrip(shop, { capacity: 1 });
  const sandbox = new Rest(await shop.key({ environment: 'SANDBOX' }));
  const products = [{ productId: trip.products[0].id, seats: ['1B'] }];
  const sent = orderFor(trip, { products, promoCode: 'once' });
  const { orderId, orderCode } = await sandbox.post('/orders', sent);
  expect(await sandbox.get(`/orders/${orderId}`)).toMatchObject({ price: 50, status: 'Confirmed' });

  for (const list of ['orders', 'clients']) {
    expect(await shop.admin.call(list, {}, 'totalCount')).toEqual({ totalCount: 0 });
  }
  const lookUp = `/orders/public-url?code=${orderCode}&email=${sent.client.email}`;
  expect(await sandbox.get(lookUp)).toHaveProperty('url');
  expect(await rest.get(lookUp)).toMatchObject({ status: 404 });
  await site.settle();
  expect(site.smtp.to(sent.client.email)).toEqual([]);
  // The only place, the same seat and the only use of the code are all still to be had.
  expect(await rest.post('/orders', sent)).toMatchObject({ price: 50, conflicts: [] });
  expect(await sandbox.book(trip)).toMatchObject({ code: 'SOLD_OUT' });
});

test("a key's limit can be changed and lifted", async ({ shop }) => {
  const key = await shop.key({ requestsPerMinute: 1 });
  const change = (input) =>
    shop.admin.call('updateApiKey', { id: key.id, input }, 'name requestsPerMinute');
  const answer = async () => (await new Rest(key).send('GET', '/labels')).status;
  expect([await answer(), await answer()]).toEqual([200, 429]);
  await change({ requestsPerMinute: 3 });
  expect(await change({ name: 'Shop' })).toEqual({ name: 'Shop', requestsPerMinute: 3 });
  expect([await answer(), await answer()]).toEqual([200, 429]);
  await change({ requestsPerMinute: null });
  expect(await answer()).toBe(200);
});
