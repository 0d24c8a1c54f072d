import { once } from 'node:events';
import { connect } from 'node:net';
import { publicOnly } from '../../../src/adapters/outbound.ts';
import { openWeb } from '../../../src/adapters/web.ts';
import { isPublicAddress, urlProblem } from '../../../src/platform/network/address-rules.ts';
import { withinTime } from '../../../src/platform/within-time.ts';
import { expect, failure, testWith } from '../../support/fixtures.ts';

// The first server sends nothing, so that a test can add a sender with a shorter allow list.
const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));

test('only public addresses are public', () => {
  const closed = `0.0.0.0 10.1.2.3 100.64.0.1 127.0.0.1 127.9.9.9 169.254.1.1 172.16.0.1
    172.31.255.255 192.0.0.1 192.0.2.1 192.168.1.1 198.18.0.1 224.0.0.1 240.0.0.1 255.255.255.255
    :: ::1 ::10.0.0.1 ::ffff:127.0.0.1 ::ffff:a00:1 64:ff9b::a00:1 2002:a00:1:: 2001::1
    2001:db8::1 fc00::1 fd12::1 fe80::1 fe80::1%eth0 fec0::1 ff02::1 nonsense`;
  expect(closed.split(/\s+/).filter(isPublicAddress)).toEqual([]);
  const open = ['11.0.0.1', '172.32.0.1', '100.128.0.1', '2a00::1', '::ffff:11.0.0.1'];
  expect(open.filter(isPublicAddress)).toEqual(open);
});

test('a URL must be HTTPS and public, however it is spelt', () => {
  const hosts = `localhost LOCALHOST. a.localhost db db.internal nas.local 127.1 2130706433
    0x7f000001 0177.0.0.1 [::1] [::ffff:10.0.0.1] a:b@example.com example.com@10.0.0.1`;
  const urls = hosts.split(/\s+/).map((host) => `https://${host}/`);
  const others = ['http://example.com', 'ftp://example.com', 'file:///a', 'example.com', ''];
  expect([...urls, ...others].filter((url) => !urlProblem(url, []))).toEqual([]);
  expect(urlProblem('https://example.com:8443/a?b', [])).toBeUndefined();
});

test('the allow list opens one host and port', () => {
  const allowed = ['CRM:8080', '[::1]:80'];
  const urls = ['http://crm:8080/a', 'http://[::1]/', 'http://crm:8081', 'https://[::1]/'];
  expect(urls.filter((url) => !urlProblem(url, allowed))).toEqual(urls.slice(0, 2));
});

const resolving = (...addresses) =>
  publicOnly((_, { all }, done) => {
    const found = addresses.map((address) => ({ address, family: 4 }));
    done(null, all ? found : addresses[0], 4);
  });

test('a name passes only if all of its addresses are public', () => {
  const errors = [];
  for (const lookup of [resolving('11.0.0.1'), resolving('11.0.0.1', '10.0.0.1')]) {
    lookup('crm.example', { all: true }, (error) => errors.push(error?.message));
  }
  expect(errors).toEqual([undefined, 'crm.example leads to an address that is not public.']);
});

test.for([true, false])('a name that leads to loopback is refused (%s)', async (both, { site }) => {
  const { port } = site.smtp;
  const lookup = resolving('127.0.0.1');
  const socket = connect({ host: 'crm.example', port, lookup, autoSelectFamily: both });
  const [error] = await once(socket, 'error');
  expect(error.options).toEqual({ final: 'ERROR' });
});

test('a request that gets no answer ends at its time limit, and hangs up', async ({ site }) => {
  const closed = new Promise((resolve) =>
    site.receiver.on('/mute', (it) => it.on('close', resolve)),
  );
  const web = openWeb([site.receiver.host]);
  const request = { url: `${site.receiver.url}/mute`, method: 'GET', maxBytes: 1 };
  const attempt = withinTime(1000, new AbortController().signal, (signal) =>
    web.request({ ...request, signal }),
  );
  await expect(attempt).rejects.toThrow('No answer within 1 s.');
  await closed;
  web.close();
});

test('what is no longer allow-listed is refused, on saving and on sending', async ({
  shop,
  site,
}) => {
  const url = `${site.receiver.url}/closed`;
  const webhook = { url, secret: 'hush' };
  const email = { subject: 'Map', text: 'Here', files: [{ filename: 'map.pdf', href: url }] };
  const dispatcher = {
    name: 'Own',
    events: ['MANUAL'],
    smtp: { host: '127.0.0.1', port: site.smtp.port },
  };
  const { id: dispatcherId } = await shop.create('Dispatcher', dispatcher);
  const actions = [
    await shop.action({ webhook }),
    await shop.action({ email }),
    await shop.action({ dispatcherId, email: { subject: 'Own', text: 'Hello' } }),
  ];
  const strict = await site.addServer({ WAYPOST_ROLE: 'all', WAYPOST_OUTBOUND_ALLOW: '' });
  const order = await shop.book(await shop.trip());
  for (const [index, status] of ['ERROR', 'ERROR', 'QUEUED'].entries()) {
    expect(await shop.deliveriesOf(actions[index], 'status error')).toEqual([
      { status, error: expect.stringContaining('WAYPOST_OUTBOUND_ALLOW') },
    ]);
  }
  expect(site.receiver.at('/closed')).toEqual([]);
  // MAIL_URL is the server's own choice, so the confirmation goes.
  expect(await shop.mailsFor(order)).toHaveLength(1);

  const refused = async (name, input) =>
    (await failure(shop.admin.at(strict.url).call(name, { input }))).field;
  const names = { name: 'New', code: 'new' };
  expect(await refused('createAction', { ...names, webhook })).toBe('webhook.url');
  expect(await refused('createAction', { ...names, email })).toBe('email.files[0].href');
  expect(await refused('createDispatcher', { ...dispatcher, name: 'New' })).toBe('smtp.host');
});
