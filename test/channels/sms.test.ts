import { describe } from 'vitest';
import { isFromTwilio } from '../../src/adapters/sms/read-callback.ts';
import { createServer, MessagingDirector } from '../../src/index.ts';
import { MINUTE } from '../../src/platform/clock.ts';
import { expect } from '../support/fixtures.ts';
import { ACCOUNTS, fire, newNumber, twilioSignature, withProviders } from './providers.ts';

const { twilio, bulkgate, budgetsms } = ACCOUNTS;
const { test, providers } = withProviders({
  TWILIO_ACCOUNT_SID: twilio.accountSid,
  TWILIO_AUTH_TOKEN: twilio.authToken,
  TWILIO_SMS_FROM: twilio.from,
  BULKGATE_APPLICATION_ID: bulkgate.applicationId,
  BULKGATE_APPLICATION_TOKEN: bulkgate.applicationToken,
  BUDGETSMS_USERNAME: budgetsms.username,
  BUDGETSMS_USERID: budgetsms.userId,
  BUDGETSMS_HANDLE: budgetsms.handle,
});

function twilioCallback(url, fields, token = twilio.authToken) {
  const headers = { 'x-twilio-signature': twilioSignature(token, url, fields) };
  return fetch(url, { method: 'POST', headers, body: new URLSearchParams(fields) });
}

/** How each provider words things. */
const WAYS = {
  twilio: {
    secret: 'authToken',
    badNumber: [400, { code: 21211, message: 'Invalid To' }],
    noCredit: [400, { code: 20005, message: 'Account not active' }],
    statuses: { sent: 'sent', delivered: 'delivered', failed: 'undelivered' },
    report: (url, id, status) => twilioCallback(url, { MessageSid: id, MessageStatus: status }),
  },
  bulkgate: {
    secret: 'applicationToken',
    badNumber: [400, { type: 'invalid_phone_number', code: 400, error: 'Invalid number' }],
    noCredit: [400, { type: 'low_credit', code: 400, error: 'Low credit' }],
    statuses: { sent: 2, delivered: 1, failed: 3 },
    report: (url, id, status) => fetch(`${url}?status=${status}&smsID=${id}&price=0.7`),
  },
  budgetsms: {
    secret: 'handle',
    badNumber: [400, 'ERR 2011'],
    noCredit: [200, 'ERR 1001'],
    statuses: { sent: 4, delivered: 1, failed: 3 },
    report: (url, id, status) => fetch(`${url}?id=${id}&status=${status}&date=1800000000`),
  },
};

const connect = (shop, provider, changes = {}) =>
  shop.create(
    'Dispatcher',
    { name: provider, [provider]: { ...ACCOUNTS[provider], ...changes } },
    'id reportUrl',
  );

/** Sends one SMS to a new number. `hook` answers for the provider. */
async function send(shop, { text = 'Hello', hook } = {}) {
  const to = newNumber();
  providers.hooks.set(to, hook);
  const deliveries = await fire(shop, { sms: { to: [to], text: '{{data.text}}' } }, { text });
  return { to, message: providers.to(to)[0], delivery: async () => (await deliveries())[0] };
}

describe.for(Object.entries(WAYS))('%s', ([provider, way]) => {
  const { statuses, report } = way;

  test('text arrives literally, and reports count once in any order', async ({ shop }) => {
    const { reportUrl } = await connect(shop, provider);
    const text = 'Þórsmörk: Sail & Dine "O\'Bay" <3 https://example.com/?a=1&b=2+3';
    const { message, delivery } = await send(shop, { text });
    expect(message).toMatchObject({ provider, text });
    for (const status of [statuses.delivered, statuses.sent, statuses.delivered])
      expect((await report(reportUrl, message.id, status)).status).toBe(200);
    expect(await delivery()).toMatchObject({
      status: 'DELIVERED',
      history: [{ status: 'SUBMITTED' }, { status: 'DELIVERED' }],
    });
  });

  test('a failure reported before the attempt has ended is kept', async ({ shop, site }) => {
    const { reportUrl } = await connect(shop, provider);
    const hook = async ({ id }) => void (await report(reportUrl, id, statuses.failed));
    const { delivery } = await send(shop, { hook });
    await site.advance(MINUTE);
    expect(await delivery()).toMatchObject({ status: 'BOUNCED', attempts: 1 });
  });

  test('a bad number is final, an error page is retried, and no credit pauses', async ({
    shop,
  }) => {
    await connect(shop, provider);
    const outcomes = [];
    for (const refusal of [way.badNumber, [502, '<html>'], [200, '<html>'], way.noCredit])
      outcomes.push(await (await send(shop, { hook: () => refusal })).delivery());
    expect(outcomes.map(({ status }) => status)).toEqual(['BOUNCED', 'QUEUED', 'QUEUED', 'QUEUED']);
    expect(outcomes.map(({ attempts }) => attempts > 0)).toEqual([true, true, true, false]);
    expect(await shop.admin.call('dispatcherPauses', {}, 'type')).toEqual([
      { type: provider.toUpperCase() },
    ]);
  });

  test('Retry-After is honoured', async ({ shop, site }) => {
    await connect(shop, provider);
    const { to, delivery } = await send(shop, { hook: () => [429, {}, { 'retry-after': '600' }] });
    providers.hooks.delete(to);
    await site.advance(9 * MINUTE);
    expect(providers.to(to)).toEqual([]);
    await site.advance(MINUTE);
    expect(await delivery()).toMatchObject({ status: 'SUBMITTED', attempts: 2 });
  });

  test('bad credentials are never shown, and the SMS waits for good ones', async ({
    shop,
    site,
  }) => {
    const { id } = await connect(shop, provider, { [way.secret]: 'wrong-secret' });
    const { to, delivery } = await send(shop);
    expect(await delivery()).toMatchObject({ status: 'QUEUED', attempts: 0 });
    expect(JSON.stringify(await delivery())).not.toMatch(/secret|AC5e|fjord-user/);
    await shop.admin.call('updateDispatcher', { id, input: { [provider]: ACCOUNTS[provider] } });
    await site.advance(MINUTE);
    expect(providers.to(to)).toHaveLength(1);
  });
});

test("Twilio's published signature is accepted, and no other", async () => {
  const callback = {
    url: 'https://mycompany.com/myapp.php?foo=1&bar=2',
    headers: new Headers({ 'x-twilio-signature': 'RSOYDt4T1cUTdK1PDd93/VVr8B8=' }),
    form:
      'CallSid=CA1234567890ABCDE&Caller=%2B14158675309&Digits=1234' +
      '&From=%2B14158675309&To=%2B18005551212',
  };
  expect(await isFromTwilio(callback, '12345')).toBe(true);
  expect(await isFromTwilio({ ...callback, form: `${callback.form}3` }, '12345')).toBe(false);
});

test('a report counts only at its own address, and from Twilio only signed', async ({
  shop,
  site,
}) => {
  const { message, delivery } = await send(shop);
  const url = message.form.StatusCallback;
  const fields = { MessageSid: message.id, MessageStatus: 'failed', ErrorCode: '30008' };
  const other = await connect(await site.shop(), 'twilio');
  expect((await twilioCallback(url, fields, 'another-token')).status).toBe(403);
  expect((await twilioCallback(`${url}x`, fields)).status).toBe(404);
  expect((await twilioCallback(url, { MessageSid: message.id })).status).toBe(400);
  await twilioCallback(other.reportUrl, fields);
  expect((await delivery()).status).toBe('SUBMITTED');
  await twilioCallback(url, fields);
  expect(await delivery()).toMatchObject({ status: 'ERROR', error: 'Twilio: failed, error 30008' });
});

test('a report is taken though it holds a NUL, also one that must wait', async ({ shop }) => {
  const { message, delivery } = await send(shop);
  for (const MessageSid of ['SMunknown', message.id]) {
    const fields = { MessageSid, MessageStatus: 'failed', ErrorCode: '300\u000008' };
    expect((await twilioCallback(message.form.StatusCallback, fields)).status).toBe(200);
  }
  expect(await delivery()).toMatchObject({ status: 'ERROR', error: 'Twilio: failed, error 30008' });
});

test('Twilio sends through a service, and with no callback if it refuses ours', async ({
  shop,
}) => {
  const from = `MG${'0a'.repeat(16)}`;
  await connect(shop, 'twilio', { from });
  const hook = ({ form }) => form.StatusCallback && [400, { code: 21609, message: 'Not a URL' }];
  const { to, message } = await send(shop, { hook });
  expect(message.form).toEqual({ To: to, Body: 'Hello', MessagingServiceSid: from });
});

test("Twilio's report of a suspended account is no bounce", async ({ shop }) => {
  const { message, delivery } = await send(shop);
  const fields = { MessageSid: message.id, MessageStatus: 'undelivered', ErrorCode: '30002' };
  await twilioCallback(message.form.StatusCallback, fields);
  expect(await delivery()).toMatchObject({ status: 'ERROR' });
});

test('a landline bounces at Twilio', async ({ shop }) => {
  const hook = () => [400, { code: 21635, message: "'To' number cannot be a landline" }];
  expect(await (await send(shop, { hook })).delivery()).toMatchObject({ status: 'BOUNCED' });
});

test('BulkGate uses Unicode only where needed, and no text is cut', async ({ shop }) => {
  await connect(shop, 'bulkgate');
  const gsm = await send(shop, { text: 'Café Ærø: 5 € [ok]' });
  expect(gsm.message.json).toMatchObject({ unicode: false, sender_id_value: 'Fjord' });
  expect((await send(shop, { text: '`' })).message.text).toBe('`');
  const long = await send(shop, { text: 'þ'.repeat(269) });
  expect(long.message).toBeUndefined();
  expect(await long.delivery()).toMatchObject({
    status: 'ERROR',
    error: expect.stringContaining('takes 268'),
  });
});

test("BulkGate's bulk report may also hold what is not ours", async ({ shop }) => {
  const { reportUrl } = await connect(shop, 'bulkgate');
  const [first, second] = [await send(shop), await send(shop)];
  const body = JSON.stringify([
    { status: 10, from: '3546111234', message: 'STOP' },
    { status: 1, smsID: 'sms-of-another-program' },
    { status: '1', smsID: first.message.id },
    { status: 3, smsID: `${second.message.id}_1` },
    { status: 1, smsID: second.message.id },
  ]);
  expect((await fetch(reportUrl, { method: 'POST', body })).status).toBe(200);
  expect((await first.delivery()).status).toBe('DELIVERED');
  expect((await second.delivery()).status).toBe('BOUNCED');
});

test.for([
  ['DE', { status: 'SUBMITTED', recipient: '+491712345678' }],
  ['IS', { status: 'ERROR' }],
  [undefined, { status: 'ERROR' }],
])('a number with no country code, in %s, never goes abroad', async ([country, end], { site }) => {
  const shop = await site.shop({ country });
  const action = await shop.action({ sms: { text: 'Booked: {{tripName}}' } });
  const name = `Sail & Dine "O'Bay" <3 ${country}`;
  await shop.book(await shop.trip({ name }), {}, { client: { phone: '0171 2345678' } });
  expect(await shop.deliveriesOf(action)).toMatchObject([end]);
  const sent = providers.sent.filter(({ text }) => text === `Booked: ${name}`);
  expect(sent.map(({ to }) => to)).toEqual(end.recipient ? [end.recipient] : []);
});

test("a registered template sends through each of the server's accounts", async ({
  shop,
  site,
}) => {
  const to = newNumber();
  const types = ['BUDGETSMS', 'BULKGATE', 'TWILIO'];
  MessagingDirector.registerTemplate('ALL_WAYS', () =>
    types.map((type) => ({ type, input: { to, text: type } })),
  );
  const work = { type: 'MESSAGE', workspace: shop.slug, input: { template: 'ALL_WAYS' } };
  await site.server.modules.worker.addWork(work);
  await site.settle();
  const sent = providers.to(to).map(({ provider, text }) => [provider, text]);
  expect(sent.sort()).toEqual(types.map((type) => [type.toLowerCase(), type]));
});

test('half an account stops the start, with the name that is missing', async ({ site }) => {
  const env = { ...site.env, TWILIO_SMS_FROM: '', BUDGETSMS_HANDLE: undefined };
  await expect(createServer({ env })).rejects.toThrow(
    /^TWILIO_SMS_FROM must be set, .*\nBUDGETSMS_HANDLE must be set, since BUDGETSMS_USERNAME is.$/,
  );
});
