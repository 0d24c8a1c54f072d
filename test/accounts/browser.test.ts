import { openBrowser } from '../support/browser.ts';
import { expect, test } from '../support/fixtures.ts';
import { codeOf, invite, lastMail, newAddress, PASSWORD, reset, resetMail } from './people.ts';

/** Runs in the page. */
async function askAuthenticator([step, options]) {
  const parse = step === 'create' ? 'parseCreationOptionsFromJSON' : 'parseRequestOptionsFromJSON';
  return (
    await navigator.credentials[step]({ publicKey: PublicKeyCredential[parse](options) })
  ).toJSON();
}

/** Runs in the page, with whatever cookie the browser has. */
async function send([slug, query, variables]) {
  const headers = { 'content-type': 'application/json', 'x-workspace': slug };
  const body = JSON.stringify({ query, variables });
  const { data, errors } = await (
    await fetch('/graphql', { method: 'POST', headers, body })
  ).json();
  return errors ? errors[0].message : Object.values(data)[0];
}

test('an invited user chooses a password, adds a passkey, and logs in with it', async ({
  shop,
  site,
  skip,
  onTestFinished,
}) => {
  const page = await openBrowser(
    { skip, onTestFinished },
    { viewport: { width: 360, height: 740 } },
  );
  const email = newAddress();
  await invite(shop, email);
  await page.goto((await lastMail(shop, email)).url);
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
  await page.getByLabel('New password').fill(PASSWORD);
  await page.getByLabel('The same password again').fill(PASSWORD);
  await page.getByRole('button').click();
  await page.getByText('Your password has been saved').waitFor();

  // A passkey belongs to a host's name, and an address is none.
  const origin = site.url.replace('127.0.0.1', 'localhost');
  const { url } = await site.addServer({ WAYPOST_ROLE: 'api', WAYPOST_PUBLIC_URL: origin });
  const api = shop.visitor.at(url);
  await page.goto(`${origin}/health/live`);
  const devTools = await page.context().newCDPSession(page);
  await devTools.send('WebAuthn.enable');
  await devTools.send('WebAuthn.addVirtualAuthenticator', {
    options: {
      protocol: 'ctap2',
      transport: 'internal',
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  });
  const inPage = (query, variables) => page.evaluate(send, [shop.slug, query, variables]);
  const login =
    'mutation ($email: String!, $password: String!) { loginWithPassword(email: $email, password: $password) { token } }';
  const { token } = await inPage(login, { email, password: PASSWORD });
  expect(await inPage('{ me { email } }')).toEqual({ email });
  expect(await page.evaluate('document.cookie')).toBe('');

  const owner = api.with({ authorization: `Bearer ${token}` });
  const creation = await owner.call('createPasskeyCreationOptions', {}, '');
  const made = await page.evaluate(askAuthenticator, ['create', creation]);
  const add = () => owner.call('addPasskey', { credential: made, name: 'Phone' }, 'id name');
  const passkey = await add();
  expect(await codeOf(add())).toBe('INVALID_INPUT');

  const sign = async () =>
    page.evaluate(askAuthenticator, ['get', await api.call('createPasskeyRequestOptions', {}, '')]);
  const enter = (credential, as = api) =>
    as.call('loginWithPasskey', { credential }, 'user { email }');
  const signed = await sign();
  const elsewhere = (await site.shop()).visitor.at(url);
  expect(await codeOf(enter(signed, elsewhere))).toBe('INVALID_CREDENTIALS');
  expect(await enter(signed)).toEqual({ user: { email } });
  const fresh = await sign();
  const forged = {
    ...fresh,
    response: { ...fresh.response, signature: signed.response.signature },
  };
  for (const credential of [signed, forged, { id: made.id }, { id: 'unknown' }])
    expect(await codeOf(enter(credential))).toBe('INVALID_CREDENTIALS');
  expect(await codeOf(enter({ id: { toString: 1 } }))).toBe('INVALID_INPUT');

  await owner.call('removePasskey', { id: passkey.id });
  expect(await codeOf(enter(await sign()))).toBe('INVALID_CREDENTIALS');
  const second = await page.evaluate(askAuthenticator, [
    'create',
    await owner.call('createPasskeyCreationOptions', {}, ''),
  ]);
  await owner.call('addPasskey', { credential: second });
  expect(await enter(await sign())).toEqual({ user: { email } });
  await reset(shop, (await resetMail(shop, email)).token);
  expect(await codeOf(enter(await sign()))).toBe('INVALID_CREDENTIALS');
});
