import { randomUUID } from 'node:crypto';
import { expect, test } from '../support/fixtures.ts';
import { dsn, partsOf, REPORT_TYPE } from './notifications.ts';
import { fire } from './providers.ts';

const COPY = 'office@fjord.example';

/** Sends a mail with a copy, and returns it as it arrived. */
async function sendMail(shop, more = {}) {
  const to = `${randomUUID()}@example.com`;
  const email = { to: [to], cc: [COPY], subject: 'News', html: '<p>Hello</p>', ...more };
  const deliveries = await fire(shop, { email });
  const [{ messageId, html }] = shop.site.smtp.to(to);
  return { to, messageId, html, delivery: async () => (await deliveries())[0] };
}

async function post({ url, headers }, body, type = 'application/json') {
  const response = await fetch(`${url}/messages/reports`, {
    method: 'POST',
    headers: { ...headers, 'content-type': type },
    body: typeof body === 'string' ? body : JSON.stringify(body),
  });
  const { results, ...problem } = await response.json();
  if (results) return results.map(({ outcome }) => outcome);
  expect(response.headers.get('content-type')).toBe('application/problem+json');
  return problem;
}

test('a delay changes nothing, and a bounce counts once and is announced', async ({ shop }) => {
  const key = await shop.key({ role: 'INTEGRATION' });
  const alert = await shop.action({
    email: { to: [COPY], subject: 'Bounced', text: 'It bounced.' },
    triggers: [{ event: 'NOTIFICATION_BOUNCED' }],
  });
  const mail = await sendMail(shop);
  const outcomes = [];
  for (const action of ['delayed', 'failed', 'failed', 'delivered'])
    outcomes.push(
      await post(key, dsn(mail, { [mail.to.toUpperCase()]: action }), 'message/rfc822'),
    );
  expect(outcomes.flat()).toEqual(['UNCHANGED', 'RECORDED', 'UNCHANGED', 'UNCHANGED']);
  expect(await mail.delivery()).toMatchObject({
    status: 'BOUNCED',
    error: 'failed 5.1.1 The other side said so',
  });
  expect(await shop.deliveriesOf(alert)).toHaveLength(1);
});

test("a bounce that blames the sender's quota is an error, to be sent again", async ({ shop }) => {
  const mail = await sendMail(shop);
  const report = dsn(mail, { [mail.to]: 'failed' }).replace('5.1.1', '5.4.5');
  await post(shop.admin, report, 'message/rfc822');
  expect(await mail.delivery()).toMatchObject({ status: 'ERROR' });
});

test('only the start of a long body is read', async ({ shop }) => {
  const mail = await sendMail(shop);
  const lines = 'x\n'.repeat(2_000_000);
  const send = (body) => post(shop.admin, body, 'message/rfc822');
  const bounce = dsn(mail, { [mail.to]: 'failed' });
  expect(await send(bounce.replace('This is', lines))).toMatchObject({ status: 400 });
  expect(await send(bounce.replace('--edge--', `${lines}--edge--`))).toEqual(['RECORDED']);
  const spaced = `${mail.to}${' '.repeat(400_000)}x`;
  expect(await send(dsn(mail, { [spaced]: 'failed' }))).toEqual(['OTHER_RECIPIENT']);
  const many = Array.from({ length: 1001 }, (_, n) => [`guest${n}@example.com`, 'failed']);
  expect((await send(dsn(mail, Object.fromEntries(many)))).detail).toContain('1000 recipients');
});

test("a copy's bounce is not the recipient's", async ({ shop }) => {
  const mail = await sendMail(shop);
  const parts = partsOf(mail, { [COPY]: 'failed', [mail.to]: 'delivered' }, 'text/rfc822-headers');
  expect(await post(shop.admin, parts, REPORT_TYPE)).toEqual(['OTHER_RECIPIENT', 'RECORDED']);
  const json = { messageId: mail.messageId, status: 'BOUNCED', recipient: COPY };
  expect(await post(shop.admin, json)).toEqual(['OTHER_RECIPIENT']);
  expect((await mail.delivery()).status).toBe('DELIVERED');
});

test('a forwarded mail bounces by its original recipient', async ({ shop }) => {
  const mail = await sendMail(shop);
  const report = dsn(mail, { 'home@example.net': 'failed' })
    .replace('Final-', `Original-Recipient: rfc822;${mail.to}\r\nFinal-`)
    .replaceAll('\r', '');
  expect(await post(shop.admin, report, 'text/plain')).toEqual(['RECORDED']);
});

test('a JSON list is checked whole, and answered one by one', async ({ shop }) => {
  const mail = await sendMail(shop);
  const good = { deliveryId: (await mail.delivery()).id, status: 'bounced', detail: 'Full' };
  expect(await post(shop.admin, [good, { ...good, status: 'lost' }])).toMatchObject({
    status: 400,
    field: 'reports[1].status',
  });
  const foreign = { messageId: '<1@elsewhere.example>', status: 'DELIVERED' };
  expect(await post(shop.admin, [foreign, good])).toEqual(['UNKNOWN', 'RECORDED']);
  expect(await mail.delivery()).toMatchObject({ status: 'BOUNCED', error: 'Full' });
});

test("only the workspace's own key with the permission may report", async ({ shop, site }) => {
  const mail = await sendMail(shop);
  const callers = [shop.visitor, shop.staff, await shop.key(), (await site.shop()).admin];
  const report = { messageId: mail.messageId, status: 'BOUNCED' };
  const answers = await Promise.all(callers.map((it) => post(it, report)));
  expect(answers.map(({ status }) => status)).toEqual([401, 401, 403, 404]);
  expect((await mail.delivery()).status).toBe('SUBMITTED');
});

test.for([
  ['{"status":', 'not valid JSON'],
  ['{"status":"BOUNCED"}', 'either deliveryId or messageId'],
  ['', 'no message/delivery-status part'],
  ['Subject: Out of office\r\n\r\nBack on Monday.', 'no message/delivery-status part'],
  [dsn({ messageId: '' }, { [COPY]: 'failed' }), 'Message-ID'],
  [dsn({ messageId: '<a@b>' }, {}), 'no recipient'],
])('bad report %# is refused with its cause', async ([body, cause], { shop }) => {
  const detail = expect.stringContaining(cause);
  expect(await post(shop.admin, body, 'text/plain')).toMatchObject({ status: 400, detail });
});

test('the pixel tells of the first opening', async ({ shop }) => {
  const mail = await sendMail(shop, { trackOpens: true });
  const [url] = /[^"]+\/messages\/opened\/[^"]+/.exec(mail.html);
  expect((await fetch(`${url}x`)).status).toBe(404);
  await fetch(url, { method: 'HEAD' });
  expect((await mail.delivery()).status).toBe('SUBMITTED');
  for (const response of await Promise.all([fetch(url), fetch(url)])) {
    expect(response.headers.get('cache-control')).toBe('no-store');
    expect(await response.text()).toMatch(/^GIF89a/);
  }
  const { history } = await mail.delivery();
  expect(history).toMatchObject([{ status: 'SUBMITTED' }, { status: 'OPENED' }]);
});
