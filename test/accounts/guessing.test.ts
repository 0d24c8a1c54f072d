import { MINUTE } from '../../src/platform/clock.ts';
import { EPOCH } from '../support/constants.ts';
import { expect, failure, race, testWith } from '../support/fixtures.ts';
import {
  account,
  bearing,
  forgot,
  HOUR,
  inbox,
  lastMail,
  NEW_PASSWORD,
  newAddress,
  PASSWORD,
} from './people.ts';

const test = testWith(() => ({ WAYPOST_RATE_LIMITS: 'on', WAYPOST_TRUSTED_PROXIES: '127.0.0.1' }));

let addresses = 0;

/** The caller, at an IP address that nobody has used yet. */
const afar = (api) => api.with({ 'x-forwarded-for': `198.51.100.${++addresses}` });
const guess = (api, email) => api.login({ email, password: 'not the right one' });
const attack = (shop, email, count) => race(count, () => guess(afar(shop.visitor), email));
const wait = (site, time) =>
  site.setTime(new Date(site.clock.now().getTime() + time).toISOString());

test('guesses from many addresses are slowed, alike with and without an account', async ({
  shop,
  site,
}) => {
  const { email } = await account(shop);
  const refusals = [];
  for (const target of [email, newAddress()]) {
    expect(await attack(shop, target, 14)).toEqual({ INVALID_CREDENTIALS: 11, RATE_LIMITED: 3 });
    const right = afar(shop.visitor).login({ email: target.toUpperCase(), password: PASSWORD });
    const { code, message, retryAfter } = await failure(right);
    expect(retryAfter).toBeLessThanOrEqual(60);
    refusals.push([code, message.replace(/\d+/, '')]);
  }
  expect(refusals[0]).toEqual(refusals[1]);
  expect((await inbox(shop, email)).map((it) => it.subject)).toEqual([
    'Many wrong passwords were tried: Fjord Tours',
  ]);

  site.setTime(EPOCH);
  wait(site, HOUR + MINUTE);
  expect(await attack(shop, email, 2)).toEqual({ INVALID_CREDENTIALS: 2 });
});

test('a stranger cannot lock the owner out', async ({ shop, site }) => {
  const { email } = await account(shop);
  const [home, hotel, stranger] = [1, 2, 3].map(() => afar(shop.visitor));
  const logIn = (from, password = PASSWORD) => from.login({ email, password });
  await logIn(home);
  await attack(shop, email, 11);
  expect((await failure(guess(home, email))).code).toBe('RATE_LIMITED');
  await logIn(home);

  // One address cannot keep taking the try that all new addresses share.
  const outcomes = [];
  for (let minute = 0; minute < 3; minute++) {
    wait(site, MINUTE);
    outcomes.push((await failure(guess(stranger, email))).code);
  }
  expect(outcomes).toEqual(['INVALID_CREDENTIALS', 'INVALID_CREDENTIALS', 'RATE_LIMITED']);
  await logIn(hotel);

  // Where many addresses do take it, the mailbox is a way in. A reset forgets the other addresses.
  const airport = afar(shop.visitor);
  expect((await failure(logIn(airport))).code).toBe('RATE_LIMITED');
  await forgot(airport, email);
  const { token } = await lastMail(shop, email);
  await airport.call('resetPassword', { token, newPassword: NEW_PASSWORD }, 'token');
  await logIn(airport, NEW_PASSWORD);
  expect((await failure(logIn(hotel, NEW_PASSWORD))).code).toBe('RATE_LIMITED');
});

test('guesses at the old password count too, and the notice keeps its own text', async ({
  shop,
}) => {
  const { email } = await account(shop);
  const actions = await shop.admin.call('actions', {}, 'id code');
  const { id } = actions.find((it) => it.code === 'ACCOUNT_ACTION');
  const own = { subject: 'Your password was changed', html: 'Ours' };
  await shop.admin.call('updateAction', { id, input: { email: own } });
  await shop.action({ email: own, triggers: [{ event: 'USER_ACCOUNT_ACTION' }] });

  const session = bearing(shop, await afar(shop.visitor).login({ email, password: PASSWORD }));
  const passwords = { oldPassword: 'not the right one', newPassword: NEW_PASSWORD };
  const change = () => afar(session).call('changePassword', passwords, 'token');
  expect(await race(12, change)).toEqual({ INVALID_CREDENTIALS: 11, RATE_LIMITED: 1 });
  expect((await inbox(shop, email)).map((it) => it.subject)).toEqual([
    'Many wrong passwords were tried: Fjord Tours',
  ]);
});
