import { createHook } from 'node:async_hooks';
import { expect, failure, testWith } from '../support/fixtures.ts';
import { statementsOf } from '../support/statements.ts';
import { account, forgot, invite, logIn, NEW_PASSWORD, newAddress, register } from './people.ts';

const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));

async function workOf(call) {
  let hashes = 0;
  const hook = createHook({
    init(_, type) {
      if (type === 'PBKDF2REQUEST') hashes++;
    },
  }).enable();
  const statements = await statementsOf(call).finally(() => hook.disable());
  return { statements, hashes };
}

test('a refused login costs the same for an account, an invitation and a stranger', async ({
  shop,
}) => {
  const invited = newAddress();
  await invite(shop, invited);
  const attempt = (email) => workOf(() => failure(logIn(shop, email, NEW_PASSWORD)));
  const known = await attempt((await account(shop)).email);
  expect(known.hashes).toBe(1);
  expect([await attempt(invited), await attempt(newAddress())]).toEqual([known, known]);
});

test('so do asking for a reset, and the hashing in a registration', async ({ shop }) => {
  const addresses = [(await account(shop)).email, newAddress()];
  const [asked, registered] = [[], []];
  for (const email of addresses) {
    asked.push(await workOf(() => forgot(shop.visitor, email)));
    registered.push((await workOf(() => register(shop.visitor, email))).hashes);
  }
  expect(asked[1]).toEqual(asked[0]);
  expect(registered).toEqual([1, 1]);
});
