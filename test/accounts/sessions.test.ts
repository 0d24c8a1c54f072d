import { expect, testWith } from '../support/fixtures.ts';
import {
  account,
  bearing,
  codeOf,
  HOUR,
  lastMail,
  logIn,
  NEW_PASSWORD,
  PASSWORD,
} from './people.ts';

const SHOP = 'https://shop.example';
const test = testWith(() => ({ WAYPOST_CORS_ORIGINS: `${SHOP} https://b.example` }));

const GUEST = 'mutation { loginAsGuest { token user { id } } }';

function post(shop, query, headers = {}, url = shop.site.url) {
  return fetch(`${url}/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', 'x-workspace': shop.slug, ...headers },
    body: JSON.stringify({ query }),
  });
}

async function guestCookie(shop, url) {
  const [cookie, ...attributes] = (await post(shop, GUEST, {}, url)).headers
    .get('set-cookie')
    .split('; ');
  return { cookie, attributes: attributes.sort() };
}

const hasEnded = async (api) => expect(await codeOf(api.call('me'))).toBe('INVALID_CREDENTIALS');

test('a session is encrypted, and works as a bearer token and as a cookie', async ({
  shop,
  site,
}) => {
  const { cookie, attributes } = await guestCookie(shop);
  expect(attributes).toEqual([
    'HttpOnly',
    'Max-Age=604800',
    'Partitioned',
    'Path=/',
    'SameSite=None',
    'Secure',
  ]);
  const [name, token] = cookie.split('=');
  expect(name).toBe('waypost_token');
  const parts = token.split('.');
  expect(JSON.parse(Buffer.from(parts[0], 'base64url'))).toEqual({ alg: 'dir', enc: 'A256GCM' });
  const [browser, script] = [shop.visitor.with({ cookie }), bearing(shop, token)];
  expect(await browser.call('me')).toEqual({ id: (await script.call('me')).id });
  await hasEnded(bearing(shop, parts.with(3, [...parts[3]].reverse().join('')).join('.')));

  site.setTime('2027-01-22T11:59:00Z');
  expect(await browser.call('me')).not.toBeNull();
  site.setTime('2027-01-22T12:01:00Z');
  await hasEnded(script);
  expect(await browser.call('me')).toBeNull();
});

test("the cookie's settings apply, in the older spelling too", async ({ shop, site }) => {
  const { url } = await site.addServer({
    WAYPOST_ROLE: 'api',
    UNCHAINED_COOKIE_NAME: 'login',
    UNCHAINED_COOKIE_DOMAIN: '.fjord.example',
    UNCHAINED_COOKIE_SAMESITE: 'strict',
    UNCHAINED_COOKIE_INSECURE: 'true',
  });
  expect(await guestCookie(shop, url)).toEqual({
    cookie: expect.stringMatching(/^login=/),
    attributes: [
      'Domain=.fjord.example',
      'HttpOnly',
      'Max-Age=604800',
      'Path=/',
      'SameSite=Strict',
    ],
  });
});

test('of two cookies, the newer counts', async ({ shop }) => {
  const [older, newer] = [await guestCookie(shop), await guestCookie(shop)];
  const me = (cookie) => shop.visitor.with({ cookie }).call('me');
  expect(await me(`${older.cookie}; other=1; ${newer.cookie}`)).toEqual(await me(newer.cookie));
});

test('logging out ends one session, or all', async ({ shop }) => {
  const { email } = await account(shop);
  const [phone, laptop, desk] = await Promise.all([1, 2, 3].map(() => logIn(shop, email)));
  const { headers } = await post(shop, 'mutation { logout }', phone.headers);
  expect(headers.get('set-cookie')).toMatch(/^waypost_token=; Max-Age=0/);
  await hasEnded(phone);
  await laptop.call('logoutEverywhere', {}, '');
  await hasEnded(laptop);
  await hasEnded(desk);
});

test('a new password or a new role ends a session at once', async ({ shop }) => {
  const { id, email } = await account(shop);
  const before = await logIn(shop, email);
  const change = (oldPassword) =>
    before.call('changePassword', { oldPassword, newPassword: NEW_PASSWORD }, 'token');
  expect(await codeOf(change('not-the-password'))).toBe('INVALID_CREDENTIALS');
  const after = bearing(shop, (await change(PASSWORD)).token);
  await hasEnded(before);
  expect((await lastMail(shop, email)).subject).toContain('Your password was changed');
  expect(await after.call('me')).toEqual({ id });
  await shop.admin.call('setRoles', { userId: id, roles: ['GUIDE'] });
  await hasEnded(after);
});

test('an access token acts as its user until it is revoked or runs out', async ({ shop, site }) => {
  const { id, email } = await account(shop);
  const owner = await logIn(shop, email);
  const make = (api, days) =>
    api.call('createAccessToken', { input: { name: 'Sync', days } }, 'id token');
  const [lasting, brief] = [await make(owner), await make(owner, 1)];
  const script = bearing(shop, lasting.token);
  expect(await bearing(shop, brief.token).call('me', {}, 'id accessTokens { token }')).toEqual({
    id,
    accessTokens: [{ token: null }, { token: null }],
  });
  expect(await codeOf(make(script))).toBe('NOT_AUTHORIZED');
  expect(await codeOf(script.call('createPasskeyCreationOptions', {}, ''))).toBe('NOT_AUTHORIZED');
  expect(await codeOf(shop.staff.call('revokeAccessToken', { id: lasting.id }))).toBe('NOT_FOUND');

  await owner.call('logoutEverywhere', {}, '');
  await site.advance(25 * HOUR);
  await hasEnded(bearing(shop, brief.token));
  await script.call('revokeAccessToken', { id: lasting.id });
  await hasEnded(script);
});

test('no other site can use or set the cookie', async ({ shop, site }) => {
  const { cookie } = await guestCookie(shop);
  const me = (headers) => shop.visitor.with({ cookie, ...headers }).call('me');
  for (const origin of [SHOP, site.url]) expect(await me({ origin })).not.toBeNull();
  for (const origin of ['https://other.example', 'null', `${SHOP}.other.example`]) {
    expect(await me({ origin })).toBeNull();
    expect((await post(shop, GUEST, { origin })).headers.get('set-cookie')).toBeNull();
  }
  expect(await me({ 'sec-fetch-site': 'cross-site' })).toBeNull();

  const headers = { cookie, 'x-workspace': shop.slug };
  const body = new URLSearchParams({ query: 'mutation { logout }' });
  const form = await fetch(`${site.url}/graphql`, { method: 'POST', headers, body });
  expect((await form.json()).errors[0].message).toBe('Not authorized.');
  expect((await fetch(`${site.url}/graphql?${body}`, { headers })).status).toBe(405);
  expect(await me({})).not.toBeNull();
});

test('only listed origins may read answers, and * gets no cookie', async ({ shop, site }) => {
  const open = await site.addServer({ WAYPOST_ROLE: 'api', WAYPOST_CORS_ORIGINS: `* ${SHOP}` });
  async function allowed(origin, url) {
    const { headers } = await post(shop, '{ me { id } }', { origin }, url);
    return ['origin', 'credentials'].map((it) => headers.get(`access-control-allow-${it}`));
  }
  expect(await allowed(SHOP)).toEqual([SHOP, 'true']);
  expect(await allowed('https://other.example')).toEqual([null, null]);
  expect(await allowed('null')).toEqual([null, null]);
  expect(await allowed('https://other.example', open.url)).toEqual(['https://other.example', null]);
  expect(await allowed(SHOP, open.url)).toEqual([SHOP, 'true']);
});

test('answers are neither cached nor framed', async ({ shop }) => {
  expect(Object.fromEntries((await post(shop, '{ me { id } }')).headers)).toMatchObject({
    'cache-control': 'no-store',
    'content-security-policy': "frame-ancestors 'none'",
    'x-content-type-options': 'nosniff',
  });
});
