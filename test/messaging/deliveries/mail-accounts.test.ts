import { randomUUID } from 'node:crypto';
import { jwtVerify } from 'jose';
import { afterAll } from 'vitest';
import { mailerOptions } from '../../../src/adapters/email/mailer-options.ts';
import { readSettings } from '../../../src/platform/config/settings.ts';
import { DKIM, rsaPair, signatureOf } from '../../support/dkim.ts';
import { expect, failure, testWith } from '../../support/fixtures.ts';
import { MailServer } from '../../support/mail-server.ts';
import { Receiver } from '../../support/receiver.ts';
import { Site } from '../../support/site.ts';

const MAILBOX = 'hello@fjord.example';
const robot = { email: 'mail@fjord.iam.gserviceaccount.com', ...rsaPair() };
const LOGINS = {
  microsoft: {
    tenantId: 'fjord.onmicrosoft.com',
    clientId: 'app-id',
    clientSecret: 'puffin~secret',
  },
  google: { clientId: 'app-id', clientSecret: 'puffin~secret', refreshToken: '1//puffin' },
  googleServiceAccount: JSON.stringify({
    client_email: robot.email,
    private_key: robot.privateKey,
  }),
};

/** Microsoft's and Google's token endpoints, and a mail server that takes only their tokens. */
const issuer = await new Receiver().start();
const issued = new Set();

function serveTokens(path: string, isGood) {
  issuer.on(path, async (response, { raw }) => {
    const form = Object.fromEntries(new URLSearchParams(String(raw)));
    const access_token = (await isGood(form)) && randomUUID();
    if (access_token) issued.add(access_token);
    const refusal = { error: 'invalid_client', error_description: `Not ${form.client_secret}` };
    response.writeHead(access_token ? 200 : 401, { 'content-type': 'application/json' });
    response.end(
      JSON.stringify(
        access_token ? { access_token, token_type: 'Bearer', expires_in: 3599 } : refusal,
      ),
    );
  });
}

const isOurs = (form) => form.client_id === 'app-id' && form.client_secret === 'puffin~secret';

serveTokens(
  '/fjord.onmicrosoft.com/oauth2/v2.0/token',
  (form) =>
    isOurs(form) &&
    form.grant_type === 'client_credentials' &&
    form.scope === 'https://outlook.office365.com/.default',
);
serveTokens('/token', async (form) => {
  if (form.grant_type === 'refresh_token')
    return isOurs(form) && form.refresh_token === '1//puffin';
  const claims = { issuer: robot.email, subject: MAILBOX, audience: `${issuer.url}/token` };
  const { payload } = await jwtVerify(form.assertion, robot.publicKey, claims);
  return payload.scope === 'https://mail.google.com/';
});

const smtp = await new MailServer().start({
  authOptional: false,
  authMethods: ['XOAUTH2'],
  onAuth: ({ username, accessToken }, _, done) =>
    issued.has(accessToken) ? done(null, { user: username }) : done(new Error('Bad token')),
});
const narrow = await new MailServer().start();
afterAll(() => Promise.all([issuer.stop(), smtp.stop(), narrow.stop()]));

const ADDRESSES = { MICROSOFT_LOGIN_URL: issuer.url, GOOGLE_TOKEN_URL: `${issuer.url}/token` };
const test = testWith(() => ({
  ...ADDRESSES,
  WAYPOST_OUTBOUND_ALLOW: `127.0.0.1:${smtp.port},127.0.0.1:${narrow.port}`,
}));

const connect = (shop, more) =>
  shop.create(
    'Dispatcher',
    { name: 'Office', smtp: { host: '127.0.0.1', port: smtp.port, user: MAILBOX, ...more } },
    'id settings',
  );

async function confirmationAt(server, shop) {
  const order = await shop.book(await shop.trip({ name: 'Þórsmörk' }));
  await shop.site.settle();
  return server.to(order.contact.email)[0];
}

test.for(Object.keys(LOGINS))(
  '%s logs in with a token, and the mail is signed',
  async (oauth2, { shop, site }) => {
    const { settings } = await connect(shop, { [oauth2]: LOGINS[oauth2], dkim: DKIM });
    const dkim = { domain: 'fjord.example', selector: 'waypost' };
    expect(settings).toEqual({ host: '127.0.0.1', port: smtp.port, oauth2, dkim });
    const { user, headers, raw } = await confirmationAt(smtp, shop);
    expect([user, headers.get('auto-submitted'), headers.has('list')]).toEqual([
      MAILBOX,
      'auto-generated',
      false,
    ]);
    expect((await signatureOf(raw)).result).toBe('pass');
    expect((await signatureOf(String(raw).replace('Subject: ', 'Subject: Re '))).result).toBe(
      'fail',
    );
    for (const table of ['Dispatcher', 'Event', 'AuditEntry'])
      expect(
        await site.sql(`SELECT FROM "${table}" t WHERE t::text ~ 'puffin|PRIVATE KEY'`),
      ).toEqual([]);
  },
);

test.for(['microsoft', 'google'])(
  'a secret that %s refuses pauses, and is not shown',
  async (name, { shop }) => {
    await connect(shop, { [name]: { ...LOGINS[name], clientSecret: 'expired-secret' } });
    expect(await confirmationAt(smtp, shop)).toBeUndefined();
    expect(await shop.admin.call('dispatcherPauses', {}, 'reason')).toEqual([
      { reason: expect.stringMatching(/invalid_client:? Not \*\*\*$/) },
    ]);
  },
);

test("the server's own mail takes OAuth2 and DKIM too", async ({ onTestFinished }) => {
  const site = await Site.start({
    ...ADDRESSES,
    MAIL_URL: `smtp://${encodeURIComponent(MAILBOX)}@127.0.0.1:${smtp.port}`,
    MAIL_MICROSOFT_TENANT_ID: LOGINS.microsoft.tenantId,
    MAIL_MICROSOFT_CLIENT_ID: LOGINS.microsoft.clientId,
    MAIL_MICROSOFT_CLIENT_SECRET: LOGINS.microsoft.clientSecret,
    MAIL_DKIM_DOMAIN: DKIM.domain,
    MAIL_DKIM_SELECTOR: DKIM.selector,
    MAIL_DKIM_PRIVATE_KEY: DKIM.privateKey,
  });
  onTestFinished(() => site.stop());
  const { user, raw } = await confirmationAt(smtp, await site.shop());
  expect([user, (await signatureOf(raw)).result]).toEqual([MAILBOX, 'pass']);
});

test('no more connections are opened than the limit', async ({ shop, site }) => {
  const sessions = new Set();
  narrow.objection = (_, { id }) => void sessions.add(id);
  await connect(shop, { port: narrow.port, pass: 'puffin', maxConnections: 3 });
  const to = Array.from({ length: 12 }, (_, at) => `reader-${at}@example.com`);
  await shop.action({ triggers: [{ event: 'NEWS' }], email: { subject: 'News', text: 'Hi', to } });
  await shop.admin.call('publishEvent', { input: { name: 'NEWS' } });
  await site.settle();
  expect(narrow.mails).toHaveLength(12);
  expect(sessions.size).toBeLessThanOrEqual(3);
});

test('Microsoft 365 gets three connections unless told otherwise', () => {
  const limitOf = (config) => mailerOptions(config, readSettings({})).maxConnections;
  const configs = [
    { url: 'smtp://a:b@smtp.office365.com:587' },
    { host: 'mail.example', user: MAILBOX, microsoft: LOGINS.microsoft },
    { host: 'smtp.office365.com', maxConnections: 1 },
    { host: 'mail.example' },
  ];
  expect(configs.map(limitOf)).toEqual([3, 3, 1, 8]);
});

test.for([
  ['smtp://a:b@mail.example:587', true],
  ['smtp://a:b@10.0.0.5?requireTLS=false', true],
  ['smtp://a:b@relay:2525', true],
  ['smtp://a:b@relay:25', false],
  ['smtp://a:b@localhost', false],
  ['smtp://a:b@[::1]:25', false],
  ['smtp://mail.example', false],
])('%s needs TLS: %s', ([url, needs]) => {
  const options = mailerOptions({ url }, readSettings({ WAYPOST_OUTBOUND_ALLOW: 'relay:25' }));
  expect(new URL(options.url).searchParams.get('requireTLS') === 'true').toBe(needs);
});

test('where TLS is needed and not offered, no password goes', async ({ onTestFinished }) => {
  const logins = [];
  const plain = await new MailServer().start({
    onAuth: (login, _, done) => done(null, { user: logins.push(login) }),
  });
  const site = await Site.start({
    MAIL_URL: `smtp://a:puffin@127.0.0.1:${plain.port}?requireTLS=true`,
  });
  onTestFinished(() => Promise.all([site.stop(), plain.stop()]));
  const shop = await site.shop();
  expect([await confirmationAt(plain, shop), logins]).toEqual([undefined, []]);
  expect(await shop.admin.call('dispatcherPauses', {}, 'reason')).toEqual([
    { reason: expect.stringMatching(/offers no TLS.*WAYPOST_OUTBOUND_ALLOW/) },
  ]);
});

test.for([
  ['smtp.microsoft', { pass: 'puffin', microsoft: LOGINS.microsoft }],
  ['smtp.user', { user: null, google: LOGINS.google }],
  ['smtp.microsoft.tenantId', { microsoft: { ...LOGINS.microsoft, tenantId: '../other' } }],
  ['smtp.googleServiceAccount', { googleServiceAccount: '{}' }],
  ['smtp.dkim.privateKey', { dkim: { ...DKIM, privateKey: 'not a key' } }],
  ['smtp.dkim.privateKey', { dkim: { ...DKIM, privateKey: rsaPair(512).privateKey } }],
  ['smtp.maxConnections', { maxConnections: 0 }],
])('a fault in %s is named', async ([field, more], { shop }) => {
  expect(await failure(connect(shop, more))).toMatchObject({ field });
});

test.for([
  ['MAIL_DKIM_SELECTOR must be set', { MAIL_DKIM_DOMAIN: 'fjord.example' }],
  ['MAIL_DKIM_PRIVATE_KEY must be an RSA key', { MAIL_DKIM_PRIVATE_KEY: 'no-such-file.pem' }],
  ['MAIL_MAX_CONNECTIONS must be a whole number', { MAIL_MAX_CONNECTIONS: 'three' }],
  ['MAIL_URL must name the mailbox', { MAIL_GOOGLE_SERVICE_ACCOUNT: LOGINS.googleServiceAccount }],
])('the start stops with "%s"', ([problem, env]) => {
  expect(() => readSettings(env)).toThrow(problem);
});
