import { boughtGift, visit } from '../pages/reading.ts';
import { EPOCH } from '../support/constants.ts';
import { expect, failure, race, testWith } from '../support/fixtures.ts';
import { codeOf, forgot, newAddress, PASSWORD, register } from './people.ts';

/** Two servers with limits as they are by default, behind a proxy, and a clock that stands still. */
const test = testWith().extend({
  front: [
    async ({ site }, use) => {
      const front = { now: Date.parse(EPOCH) };
      const clock = { now: () => new Date(front.now) };
      front.start = async (proxies) => {
        const env = {
          WAYPOST_ROLE: 'api',
          WAYPOST_RATE_LIMITS: '',
          WAYPOST_TRUSTED_PROXIES: proxies,
        };
        return (await site.addServer(env, { clock })).url;
      };
      front.urls = await Promise.all([1, 2].map(() => front.start('127.0.0.1, 10.0.0.0/8')));
      /** The caller at that address, through each server by turns. */
      front.from =
        (api, address) =>
        (index = 0) =>
          api.at(front.urls[index % 2]).with({ 'x-forwarded-for': address });
      await use(front);
    },
    { scope: 'file' },
  ],
});

const ask = (api) => forgot(api, 'nobody@example.com');

test('5 logins a minute, by password or passkey', async ({ shop, front }) => {
  const at = front.from(shop.visitor, '192.0.2.1');
  const byPasskey = (i) => at(i).call('loginWithPasskey', { credential: { id: 'a' } }, 'token');
  expect(await race(7, byPasskey)).toEqual({ INVALID_CREDENTIALS: 5, RATE_LIMITED: 2 });
  const byPassword = () => at().login({ email: newAddress(), password: PASSWORD });
  expect(await failure(byPassword())).toMatchObject({ code: 'RATE_LIMITED', retryAfter: 60 });
  front.now += 60_000;
  expect(await codeOf(byPassword())).toBe('INVALID_CREDENTIALS');
});

test('3 resets and 10 accounts an hour, and 1 import a minute', async ({ shop, front }) => {
  const at = front.from(shop.visitor, '192.0.2.2');
  expect(await race(5, (i) => ask(at(i)))).toEqual({ OK: 3, RATE_LIMITED: 2 });
  expect(await race(11, (i) => at(i).call('loginAsGuest', {}, 'token'))).toEqual({
    OK: 10,
    RATE_LIMITED: 1,
  });
  expect(await failure(register(at(), newAddress()))).toMatchObject({ retryAfter: 3600 });

  const admin = front.from(shop.admin, '192.0.2.2');
  const text = 'email,first_name,last_name\nanna@example.com,Anna,Berg';
  const load = (i, dryRun) =>
    admin(i).call('importClients', { input: { text, dryRun } }, '__typename');
  await load(0, true);
  expect(await race(2, (i) => load(i))).toEqual({ OK: 1, RATE_LIMITED: 1 });
});

test('100 requests a second, pages too, but not those with a key', async ({ shop, front }) => {
  const at = front.from(shop.visitor, '192.0.2.3');
  expect(await race(101, (i) => at(i).run('{ __typename }'))).toEqual({ OK: 100, RATE_LIMITED: 1 });
  expect(await failure(at().call('me'))).toMatchObject({ httpStatus: 429, retryAfter: 1 });
  for (const path of [
    'orders/x',
    'quotations/x',
    'account/verify-email',
    'payments/sandbox/x',
    'mail',
  ]) {
    const page = await fetch(`${front.urls[0]}/${path}`, { headers: at().headers });
    expect([page.status, page.headers.get('retry-after')], path).toEqual([429, '1']);
    expect(await page.text()).toContain('Too many tries');
  }
  expect(await front.from(shop.admin, '192.0.2.3')().call('me')).toBeNull();
});

test('10 wrong codes in 10 minutes, wherever they are typed', async ({ shop, front }) => {
  const [gift, trip] = [await boughtGift(shop), await shop.trip()];
  const order = await shop.book(trip);
  const at = front.from(shop.visitor, '127.0.0.1');
  const form = `${front.urls[1]}${new URL(order.publicUrl).pathname}/payments/gift-certificate`;
  const find = (code) => at().call('orderPublicUrl', { code, email: order.contact.email }, '');
  const book = (code) => shop.book(trip, {}, { as: at(1), giftCertificateCode: code });
  const look = (code) => at().call('giftCertificate', { code });
  for (let round = 0; round < 2; round++) {
    expect(await find(order.code)).not.toBeNull();
    expect([await find('WRONG'), await look('WRONG')]).toEqual([null, null]);
    expect(await codeOf(book('WRONG'))).toBe('GIFT_CERTIFICATE_INVALID');
    for (const code of ['WRONG', 'ALSO-WRONG'])
      expect((await visit(form, { code })).status).toBe(422);
  }
  for (const call of [() => find(order.code), () => look(gift.code), () => book(gift.code)])
    expect(await codeOf(call())).toBe('RATE_LIMITED');
  expect(await visit(form, { code: gift.code })).toMatchObject({
    status: 429,
    text: expect.stringContaining('Too many wrong codes'),
  });
  front.now += 600_000;
  expect((await visit(form, { code: gift.code })).status).toBe(303);
});

test('a forwarded address counts only from a trusted proxy', async ({ shop, front }) => {
  const through = (url, claim) =>
    race(4, (i) => ask(shop.visitor.at(url).with({ 'x-forwarded-for': claim(i) })));
  const [trusting, wary] = [front.urls[0], await front.start('')];
  const asOne = { OK: 3, RATE_LIMITED: 1 };
  expect(await through(trusting, (i) => `198.51.100.${i}`)).toEqual({ OK: 4 });
  expect(await through(wary, (i) => `198.51.100.${i}`)).toEqual(asOne);
  expect(await through(trusting, (i) => `198.51.100.${i}, 192.0.2.4:${i}, 10.0.0.${i}`)).toEqual(
    asOne,
  );
  expect(await through(trusting, (i) => `[2001:db8::${i}]:443`)).toEqual(asOne);
});

test('a visitor takes 30 places on a departure in a day; staff and keys take any', async ({
  shop,
  front,
}) => {
  const trip = await shop.trip({ capacity: 200 });
  const at = front.from(shop.visitor, '192.0.2.5');
  const book = (as, adults, more) => shop.book(trip, { adults }, { as, ...more });
  expect(await race(5, (i) => book(at(i), 9))).toEqual({ OK: 3, RATE_LIMITED: 2 });
  const repeat = { idempotencyKey: 'last', client: { email: 'anna@example.com' } };
  expect((await book(at(), 3, repeat)).id).toBe((await book(at(1), 3, repeat)).id);
  expect((await failure(book(at(), 1))).message).toContain('30 places on one departure');
  expect(await shop.remaining(trip)).toBe(170);

  await shop.book(await shop.trip(), { adults: 30, infants: 1 }, { as: at() });
  for (const api of [shop.staff, await shop.key()]) await book(front.from(api, '192.0.2.5')(), 31);
  expect(await shop.remaining(trip)).toBe(108);
});

test('a visitor makes 30 orders an hour, and refused ones do not count', async ({
  shop,
  front,
}) => {
  const at = front.from(shop.visitor, '192.0.2.6');
  const [small, ...trips] = [
    await shop.trip({ capacity: 1 }),
    await shop.trip(),
    await shop.trip(),
  ];
  expect(await race(3, (i) => shop.book(small, {}, { as: at(i) }))).toEqual({ OK: 1, SOLD_OUT: 2 });
  expect(await race(30, (i) => shop.book(trips[i % 2], {}, { as: at(i) }))).toEqual({
    OK: 29,
    RATE_LIMITED: 1,
  });
});
