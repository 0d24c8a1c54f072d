// A shop's page on another origin than Waypost, which is at 127.0.0.1. Localhost is another site too.
import { openBrowser } from '../support/browser.ts';
import { expect, testWith } from '../support/fixtures.ts';

const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));

/** Runs in the page. */
async function send([url, query]) {
  const response = await fetch(url, {
    method: 'POST',
    credentials: 'include',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query }),
  });
  const { data } = await response.json();
  return { ...data, requestId: response.headers.get('x-request-id') };
}

/** Runs in the page. */
function firstEvent(url) {
  return new Promise((resolve) => {
    new EventSource(url).addEventListener('next', ({ data }) => resolve(JSON.parse(data)));
  });
}

async function openStorefront(host, { site, shop, skip, onTestFinished }) {
  site.receiver.on('/', (response) =>
    response.writeHead(200, { 'content-type': 'text/html' }).end(),
  );
  const origin = site.receiver.url.replace('127.0.0.1', host);
  const server = await site.addServer({ WAYPOST_CORS_ORIGINS: origin });
  const page = await openBrowser({ skip, onTestFinished });
  await page.goto(origin);
  const url = `${server.url}/graphql?workspace=${shop.slug}`;
  return { page, url, ask: (query) => page.evaluate(send, [url, query]) };
}

const LOGIN = 'mutation { session: loginAsGuest { user { id } } }';

test('with third-party cookies blocked, a page logs in, reads request ids and follows places', async ({
  site,
  shop,
  skip,
  onTestFinished,
}) => {
  await site.shop();
  const { page, url, ask } = await openStorefront('localhost', {
    site,
    shop,
    skip,
    onTestFinished,
  });
  const devTools = await page.context().newCDPSession(page);
  await devTools.send('Network.enable');
  await devTools.send('Network.setCookieControls', {
    enableThirdPartyCookieRestriction: true,
    disableThirdPartyCookieMetadata: true,
    disableThirdPartyCookieHeuristics: true,
  });
  await page.reload();
  const { session, requestId } = await ask(LOGIN);
  expect(requestId).toMatch(/^[\da-f-]{36}$/);
  expect((await ask('{ me { id } }')).me).toEqual(session.user);
  await ask('mutation { logout }');
  expect(await page.context().cookies()).toEqual([]);

  const [{ id }] = (await shop.trip({ capacity: 7 })).departures;
  const query = `subscription { departurePlaces(departureId: "${id}") { remaining } }`;
  expect(await page.evaluate(firstEvent, `${url}&${new URLSearchParams({ query })}`)).toEqual({
    data: { departurePlaces: { remaining: 7 } },
  });
});

test('a cookie with no partition still works, and goes at a login or a logout', async ({
  site,
  shop,
  skip,
  onTestFinished,
}) => {
  const { page, ask } = await openStorefront('127.0.0.1', { site, shop, skip, onTestFinished });
  const browser = page.context();
  async function giveOldCookie() {
    const { token, user } = await shop.visitor.call('loginAsGuest', {}, 'token user { id }');
    const place = { domain: '127.0.0.1', path: '/', secure: true, sameSite: 'None' };
    await browser.addCookies([{ name: 'waypost_token', value: token, ...place }]);
    return user;
  }
  const old = await giveOldCookie();
  expect((await ask('{ me { id } }')).me).toEqual(old);
  const { session } = await ask(LOGIN);
  expect((await ask('{ me { id } }')).me).toEqual(session.user);
  expect(await browser.cookies()).toHaveLength(1);

  await giveOldCookie();
  expect(await browser.cookies()).toHaveLength(2);
  await ask('mutation { logout }');
  expect(await browser.cookies()).toEqual([]);
});
