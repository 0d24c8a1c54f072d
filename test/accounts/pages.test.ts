import { MARKUP, visit } from '../pages/reading.ts';
import { ADMIN } from '../support/constants.ts';
import { expect, test } from '../support/fixtures.ts';
import {
  account,
  lastMail,
  logIn,
  NEW_PASSWORD,
  newAddress,
  register,
  resetMail,
} from './people.ts';

const submit = ({ url, token }, form = {}) => visit(url.split('?')[0], { token, ...form });

test('opening a link or mistyping spends nothing, and saving logs nobody in', async ({ site }) => {
  const shop = await site.shop({ name: MARKUP });
  const { email } = await account(shop);
  const mail = await resetMail(shop, email);
  const page = await visit(mail.url);
  expect(page.hidden).toEqual({ token: mail.token });
  expect(page.html).not.toContain('<img');
  expect(Object.fromEntries(page.headers)).toMatchObject({
    'cache-control': 'no-store',
    'referrer-policy': 'no-referrer',
    'content-security-policy': expect.stringMatching(/^default-src 'none'.*frame-ancestors 'none'/),
  });
  for (const [password, again, words] of [
    [NEW_PASSWORD, 'another', 'The two passwords differ'],
    ['qwerty12', 'qwerty12', 'Too insecure'],
  ]) {
    const refused = await submit(mail, { password, again });
    expect(refused).toMatchObject({ status: 422, text: expect.stringContaining(words) });
    expect(refused.html).not.toContain(password);
  }

  const saved = await submit(mail, { password: NEW_PASSWORD, again: NEW_PASSWORD });
  expect(saved.text).toContain('Your password has been saved');
  expect(saved.headers.get('set-cookie')).toBeNull();
  expect(await shop.count('Event', "name = 'USER_LOGGED_IN'")).toBe(0);
  expect(await (await logIn(shop, email, NEW_PASSWORD)).call('me', {}, 'email')).toEqual({ email });
  expect((await visit(mail.url)).status).toBe(404);
});

test('an address is verified by the button, and not by the link', async ({ shop }) => {
  const email = newAddress();
  await register(shop.visitor, email);
  const mail = await lastMail(shop, email);
  const verified = () => shop.count('User', '"verifiedAt" IS NOT NULL');
  expect((await visit(mail.url)).buttons).toEqual(['Confirm my address']);
  expect(await verified()).toBe(0);
  expect((await submit(mail)).text).toContain('has been confirmed');
  expect(await verified()).toBe(1);
});

test('a wrong, misplaced or old link gets one answer', async ({ shop, site }) => {
  const { url } = await resetMail(shop, (await account(shop)).email);
  const wrong = [`${url}%00`, url.split('?')[0], url.replace('reset-password', 'verify-email')];
  const answers = await Promise.all(wrong.map((it) => visit(it)));
  site.setTime('2027-01-15T13:01:00Z');
  const { status, html, text } = await visit(url);
  expect([status, text]).toEqual([404, expect.stringContaining('Link invalid or expired')]);
  expect(answers).toMatchObject(Array(3).fill({ status, html }));
  expect((await visit(`${site.url}/account/passkey-login`)).text).toContain('Nothing is here');
});

test("a server administrator's link leads to a page of no workspace", async ({ shop }) => {
  const { status, text } = await visit((await resetMail(shop, ADMIN.email)).url);
  expect([status, text]).toEqual([200, expect.stringMatching(/^Waypost /)]);
});
