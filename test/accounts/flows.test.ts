import { exampleIn } from '../support/doc-examples.ts';
import { expect, failure, race, test } from '../support/fixtures.ts';
import {
  account,
  bearing,
  codeOf,
  forgot,
  HOUR,
  inbox,
  invite,
  lastMail,
  logIn,
  NEW_PASSWORD,
  newAddress,
  PASSWORD,
  register,
  reset,
  resetMail,
} from './people.ts';

const BAD_TOKEN = { code: 'TOKEN_INVALID', message: 'Token invalid or expired.' };

const verify = (shop, token) => shop.visitor.call('verifyEmail', { token }, '');

const ordersOf = async (api) =>
  (await api.call('me', {}, 'orders { nodes { id } }')).orders.nodes.map(({ id }) => id);

test('a customer sees earlier orders only once their address is verified', async ({ shop }) => {
  const [email, trip] = [newAddress(), await shop.trip()];
  const earlier = await shop.book(trip, {}, { client: { email: email.toUpperCase() } });
  await shop.book(trip);
  await shop.site.settle();
  await register(shop.visitor, email.toUpperCase());
  const customer = await logIn(shop, email);
  expect(await ordersOf(customer)).toEqual([]);
  expect(await customer.call('order', { id: earlier.id })).toBeNull();

  const first = await lastMail(shop, email);
  expect(first.subject).toBe('Confirm your address: Fjord Tours');
  await customer.call('sendVerificationEmail', {}, '');
  const { token } = await lastMail(shop, email);
  expect(await failure(reset(shop, token))).toMatchObject(BAD_TOKEN);
  await verify(shop, token);
  expect(await ordersOf(customer)).toEqual([earlier.id]);
  for (const spent of [token, first.token])
    expect(await failure(verify(shop, spent))).toMatchObject(BAD_TOKEN);
  const input = { firstName: 'Þóra' };
  expect(await customer.call('updateProfile', { input }, 'firstName isVerified')).toEqual({
    ...input,
    isVerified: true,
  });
});

test("the manual's example registers a customer", async ({ shop }) => {
  await shop.visitor.run(exampleIn('accounts.md', 'graphql'));
  expect(await shop.count('Event', "name = 'USER_LOGGED_IN'")).toBe(1);
});

test('a guest reads their own orders, and keeps them on registering', async ({ shop }) => {
  const enter = async () =>
    bearing(shop, (await shop.visitor.call('loginAsGuest', {}, 'token')).token);
  const [guest, other, email] = [await enter(), await enter(), newAddress()];
  const order = await shop.book(await shop.trip(), {}, { as: guest });
  expect([await ordersOf(guest), await ordersOf(other)]).toEqual([[order.id], []]);
  expect(await codeOf(guest.call('createAccessToken', { input: { name: 'x' } }))).toBe(
    'NOT_AUTHORIZED',
  );
  await register(guest, email);
  expect(await ordersOf(await logIn(shop, email))).toEqual([order.id]);
});

test('an invitation sets a password and proves the address', async ({ shop }) => {
  const email = newAddress();
  await invite(shop, email, ['GUIDE']);
  const { subject, token } = await lastMail(shop, email);
  expect(subject).toBe('You are invited: Fjord Tours');
  const session = await reset(shop, token);
  expect(session.user).toEqual({ email, isVerified: true });
  expect(await bearing(shop, session.token).call('orders', {}, 'totalCount')).toEqual({
    totalCount: 0,
  });
  expect(await inbox(shop, email)).toHaveLength(1);
});

test('a reset works once, and shuts out whoever had a way in', async ({ shop }) => {
  const { email } = await account(shop);
  const intruder = await logIn(shop, email);
  const script = await intruder.call('createAccessToken', { input: { name: 'x' } }, 'token');
  const older = await resetMail(shop, email);
  const { subject, token } = await resetMail(shop, email);
  expect(subject).toBe('Choose a new password: Fjord Tours');
  expect(await race(2, () => reset(shop, token))).toEqual({ OK: 1, TOKEN_INVALID: 1 });

  expect(await failure(reset(shop, older.token))).toMatchObject(BAD_TOKEN);
  for (const api of [intruder, bearing(shop, script.token)])
    expect(await codeOf(api.call('me'))).toBe('INVALID_CREDENTIALS');
  expect(await codeOf(logIn(shop, email))).toBe('INVALID_CREDENTIALS');
  expect(await lastMail(shop, email)).toMatchObject({
    subject: 'Your password was changed: Fjord Tours',
    url: undefined,
  });
});

test('a link lasts an hour, and its row is then deleted', async ({ shop, site }) => {
  const [{ id, email }, late] = [await account(shop), await account(shop)];
  const [first, second] = [await resetMail(shop, email), await resetMail(shop, late.email)];
  await site.advance(HOUR - 60_000);
  await reset(shop, second.token);
  site.setTime('2027-01-15T13:01:00Z');
  expect(await failure(reset(shop, first.token))).toMatchObject(BAD_TOKEN);
  await site.advance(1);
  expect(await site.sql('SELECT FROM "SingleUseToken" WHERE "userId" = $1', [id])).toEqual([]);
});

test('a weak password is refused with no reason, in any script', async ({ shop }) => {
  for (const weak of [
    'k3#pZ1a',
    'password123',
    '1234567890',
    'aaaaaaaaaaaa',
    'abcdefg'.repeat(200),
  ]) {
    expect(await failure(register(shop.visitor, newAddress(), weak))).toMatchObject({
      code: 'PASSWORD_TOO_INSECURE',
      message: 'Too insecure.',
    });
  }
  expect(await register(shop.visitor, newAddress(), 'тундраЛёдмох')).toBe(true);
});

test('answers are alike whether or not there is an account', async ({ shop }) => {
  const [{ email }, stranger] = [await account(shop), newAddress()];
  expect([await forgot(shop.visitor, email), await forgot(shop.visitor, stranger)]).toEqual([
    true,
    true,
  ]);
  expect(await inbox(shop, stranger)).toEqual([]);
  expect(await shop.count('Event', "name LIKE 'FORGOT%'")).toBe(2);

  expect(await register(shop.visitor, email, NEW_PASSWORD)).toBe(true);
  expect((await lastMail(shop, email)).text).toContain('register');
  const refusal = await failure(logIn(shop, email, NEW_PASSWORD));
  expect(refusal).toEqual(await failure(logIn(shop, stranger)));
  expect(refusal.message).toBe('Invalid credentials.');
});

test('of two changes from one old password, only one stands', async ({ shop }) => {
  const customer = await logIn(shop, (await account(shop)).email);
  const change = (index) =>
    customer.call(
      'changePassword',
      { oldPassword: PASSWORD, newPassword: `${NEW_PASSWORD}${index}` },
      'token',
    );
  expect(await race(2, change)).toEqual({ OK: 1, INVALID_CREDENTIALS: 1 });
});

test("an account is its own workspace's", async ({ shop, site }) => {
  const [{ email }, other] = [await account(shop), await site.shop()];
  expect(await codeOf(logIn(other, email))).toBe('INVALID_CREDENTIALS');
  await forgot(other.visitor, email);
  expect(await inbox(shop, email)).toEqual([]);
});
