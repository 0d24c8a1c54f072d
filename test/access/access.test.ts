import { pbkdf2Sync } from 'node:crypto';
import { Api } from '../support/api.ts';
import { ADMIN } from '../support/constants.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { Site } from '../support/site.ts';

test('an administrator logs in, and the session lasts seven days', async ({ site }) => {
  const anyone = new Api(site.url);
  const token = await anyone.login({ ...ADMIN, email: ADMIN.email.toUpperCase() });
  const me = () => anyone.with({ authorization: `Bearer ${token}` }).call('me', {}, 'email');
  expect(await anyone.call('me')).toBeNull();
  site.setTime('2027-01-22T11:59:00Z');
  expect(await me()).toEqual({ email: ADMIN.email });
  site.setTime('2027-01-22T12:01:00Z');
  expect(await failure(me())).toMatchObject({ code: 'INVALID_CREDENTIALS', httpStatus: 401 });
});

test('a wrong password and an unknown address get the same answer', async ({ site }) => {
  const anyone = new Api(site.url);
  const wrong = await failure(anyone.login({ ...ADMIN, password: 'wrong' }));
  expect(wrong).toMatchObject({ code: 'INVALID_CREDENTIALS' });
  expect(await failure(anyone.login({ ...ADMIN, email: 'nobody@example.com' }))).toEqual(wrong);
});

test('passwords are stored as PBKDF2-SHA-512 of 300,000 rounds, and keys as hashes', async ({
  shop,
  site,
}) => {
  const [{ passwordHash }] = await site.sql('SELECT "passwordHash" FROM "User" WHERE email = $1', [
    ADMIN.email,
  ]);
  const [salt, hash] = passwordHash
    .split('$')
    .slice(2)
    .map((it) => Buffer.from(it, 'base64'));
  expect(salt).toHaveLength(16);
  expect(hash).toEqual(pbkdf2Sync(ADMIN.password, salt, 300_000, 64, 'sha512'));
  const stored = await site.sql(
    'SELECT k::text FROM "ApiKey" k UNION ALL SELECT e::text FROM "Event" e',
  );
  expect(JSON.stringify(stored)).toContain(shop.admin.id);
  expect(JSON.stringify(stored)).not.toContain(shop.admin.key.slice(8, -4));
});

test.for([
  { 'x-api-key': 'wp_live_guess' },
  { 'x-api-key': '' },
  { authorization: 'Bearer a.b.c.d.e' },
])('bad credentials %o are refused, not taken for a visitor', async (headers, { shop }) => {
  expect(await failure(shop.visitor.with(headers).call('trips', {}, 'totalCount'))).toMatchObject({
    code: 'INVALID_CREDENTIALS',
    httpStatus: 401,
  });
});

test('a revoked key stops working at once', async ({ shop }) => {
  const key = await shop.key();
  expect(await key.call('workspace', {}, 'slug')).toEqual({ slug: shop.slug });
  await shop.admin.call('revokeApiKey', { id: key.id });
  expect(await failure(key.call('workspace'))).toMatchObject({ code: 'INVALID_CREDENTIALS' });
});

test('visitors and keys browse and book, and do no more', async ({ shop }) => {
  const trip = await shop.trip();
  for (const as of [shop.visitor, await shop.key()]) {
    const { id } = await shop.book(trip, {}, { as });
    const refused = [
      () => as.call('cancelOrder', { id }),
      () => as.call('orders', {}, 'totalCount'),
      () => as.call('clients', {}, 'totalCount'),
      () => as.call('deliveries', {}, 'totalCount'),
      () => as.call('trips', { filter: { includeUnlisted: true } }, 'totalCount'),
      () => as.call('createTrip', { input: { name: 'Mine', slug: 'mine' } }),
      () => as.call('archiveTrip', { id: trip.id }),
      () => as.call('createApiKey', { input: { name: 'More' } }),
    ];
    for (const call of refused)
      expect(await failure(call())).toMatchObject({ code: 'NOT_AUTHORIZED' });
  }
  expect(await failure(shop.admin.call('workspaces'))).toMatchObject({ code: 'NOT_AUTHORIZED' });
});

test('a key reads only the orders that it made', async ({ shop }) => {
  const [mine, other] = [await shop.key(), await shop.key()];
  const { id } = await shop.book(await shop.trip(), {}, { as: mine });
  expect(await mine.call('order', { id }, 'origin apiKeyId')).toEqual({
    origin: 'WORKSPACE_API',
    apiKeyId: mine.id,
  });
  expect(await other.call('order', { id })).toBeNull();
  expect(await failure(shop.visitor.call('order', { id }))).toMatchObject({
    code: 'NOT_AUTHORIZED',
  });
});

test("a workspace sees and touches nothing of another's", async ({ shop, site }) => {
  const rival = await site.shop();
  const trip = await shop.trip();
  const { id } = await shop.book(trip);
  expect(await rival.admin.call('order', { id })).toBeNull();
  expect(await rival.admin.call('trip', { slug: trip.slug })).toBeNull();
  expect(await rival.admin.call('departure', { id: trip.departures[0].id })).toBeNull();
  expect(await rival.admin.call('clients', {}, 'totalCount')).toEqual({ totalCount: 0 });
  expect(await failure(rival.cancel({ id }))).toMatchObject({ code: 'NOT_FOUND' });
  expect(await failure(rival.book(trip))).toMatchObject({ code: 'NOT_FOUND' });
  const borrowed = rival.admin.with({ 'x-workspace': shop.slug });
  expect(await failure(borrowed.call('order', { id }))).toMatchObject({ code: 'NOT_AUTHORIZED' });
});

test('x-workspace may be left out only where there is one workspace', async ({
  onTestFinished,
}) => {
  const site = await Site.start();
  onTestFinished(() => site.stop());
  const anyone = new Api(site.url);
  const { slug } = await site.shop();
  expect(await anyone.call('workspace', {}, 'slug')).toEqual({ slug });
  await site.shop();
  expect(await failure(anyone.call('workspace'))).toMatchObject({ code: 'WORKSPACE_REQUIRED' });
  const lost = anyone.with({ 'x-workspace': 'nowhere' });
  expect(await failure(lost.call('workspace'))).toMatchObject({
    code: 'NOT_FOUND',
    field: 'x-workspace',
  });
});

test.for([
  ['currency', { currency: 'EURO' }],
  ['currency', { currency: 'XXX' }],
  ['timeZone', { timeZone: 'Iceland/Reykjavik' }],
  ['email', { email: 'nobody' }],
  ['depositPercent', { depositPercent: '101' }],
])('a workspace with a bad %s is refused', async ([field, settings], { site }) => {
  expect(await failure(site.shop(settings))).toMatchObject({ code: 'INVALID_INPUT', field });
});

test("a workspace's slug cannot be taken twice", async ({ shop, site }) => {
  expect(await failure(site.shop({ slug: shop.slug }))).toMatchObject({
    code: 'ALREADY_EXISTS',
    field: 'slug',
  });
});
