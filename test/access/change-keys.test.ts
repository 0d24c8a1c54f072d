import { ACCOUNTS, newNumber, withProviders } from '../channels/providers.ts';
import { visit } from '../pages/reading.ts';
import { expect } from '../support/fixtures.ts';
import { tripWith } from '../tickets/ticketed.ts';
import { everyRow, member } from './people.ts';
import { upgradeData } from './upgrade.ts';

const { twilio } = ACCOUNTS;
const { test, providers } = withProviders({
  TWILIO_ACCOUNT_SID: twilio.accountSid,
  TWILIO_AUTH_TOKEN: twilio.authToken,
  TWILIO_SMS_FROM: twilio.from,
});

const STAND_IN = 'TOKEN-MADE-WHEN-SENT';
const ANY_KEY = /\d{13}\\*-(\\*[\w-]){24}/;
const TERMS = { refundTiers: [{ minutesBefore: 0, refundPercent: '100' }] };
const triggers = [{ event: 'CHANGE_LINK_REQUESTED' }];

const keyIn = ({ text }) => text.match(/\?key=(\S+)/)[1];

async function opens(order, key) {
  return (await visit(`${order.publicUrl}/changes?key=${key}`)).status === 200;
}

async function askForLink(shop, client = {}) {
  const order = await shop.book(await tripWith(shop, TERMS), {}, { client });
  await shop.pay(order, '100');
  await visit(`${order.publicUrl}/changes`, { change: 'link' });
  const mail = (await shop.mailsFor(order)).find((it) => it.subject.startsWith('Move or'));
  const fields = 'deliveries { id event action { code } message { text html } }';
  const { deliveries } = await shop.read(order, fields);
  return { order, mail, delivery: deliveries.find((it) => it.action.code === 'CHANGE_LINK') };
}

test('an agent who reads the mail with the change link cannot refund by it', async ({
  shop,
  site,
}) => {
  const agent = await member(shop, ['AGENT']);
  await shop.action({ webhook: { url: site.receiver.url, secret: 'x'.repeat(32) }, triggers });
  const { order, mail, delivery } = await askForLink(shop);
  const { message } = await agent.call('delivery', { id: delivery.id }, 'message { text }');
  expect(keyIn(message)).toBe(STAND_IN);
  const cancel = (key) =>
    visit(`${order.publicUrl}/changes`, { change: 'cancel', key, refund: '10000' });
  expect((await cancel(keyIn(message))).status).toBe(403);

  expect(mail.html).toContain(keyIn(mail));
  expect((await everyRow(site)).filter((it) => ANY_KEY.test(it))).toEqual([]);
  expect(await opens(order, keyIn(mail))).toBe(true);
});

test('previews, tests, exports and mail to others have no key', async ({ shop, site }) => {
  const content = { subject: 'Link', html: '{{linkToChanges}}' };
  const action = await shop.action({ email: { ...content, to: ['desk@example.com'] }, triggers });
  await shop.action({ email: { ...content, bcc: ['copy@example.com'] }, triggers });
  const { order } = await askForLink(shop);
  const input = { actionId: action.id, orderId: order.id };
  const seen = [
    await shop.admin.call('previewAction', { input }, 'message { text html }'),
    await shop.admin.call(
      'testAction',
      { input: { ...input, to: 'desk@example.com' } },
      'message { text }',
    ),
    await shop.admin.call('exportPersonalData', { email: order.contact.email }, ''),
  ];
  await site.settle();
  expect(site.smtp.to('desk@example.com').map(keyIn)).toEqual([STAND_IN, STAND_IN]);
  expect(site.smtp.to('copy@example.com')).toEqual([]);
  for (const text of seen.map((it) => JSON.stringify(it))) {
    expect(text).toContain(STAND_IN);
    expect(text).not.toMatch(ANY_KEY);
  }
});

test("an SMS has the key only where it goes to the buyer's number", async ({ shop }) => {
  const [phone, desk] = [newNumber(), newNumber()];
  const sms = { text: '{{linkToChanges}}', recipientType: 'ORDER_CLIENT', to: [desk] };
  await shop.action({ sms, triggers });
  const { order } = await askForLink(shop, { phone });
  expect(await opens(order, keyIn(providers.to(phone)[0]))).toBe(true);
  expect(keyIn(providers.to(desk)[0])).toBe(STAND_IN);
});

test('a retry goes without a key to an address that the order has left', async ({ shop }) => {
  const { order, delivery } = await askForLink(shop);
  const contact = { firstName: 'Anna', lastName: 'Berg', email: 'new@example.com' };
  await shop.admin.call('updateOrder', { id: order.id, input: { contact } });
  await shop.admin.call('retryDelivery', { id: delivery.id });
  const mails = (await shop.mailsFor(order)).filter((it) => it.subject.startsWith('Move or'));
  expect(keyIn(mails[1])).toBe(STAND_IN);
});

test('a bounce that quotes the link is stored without its key', async ({ shop, site }) => {
  const { mail, delivery } = await askForLink(shop);
  const detail = `550 Listed URL /changes?key=${keyIn(mail)}`;
  await fetch(`${site.url}/messages/reports`, {
    method: 'POST',
    headers: { ...shop.admin.headers, 'content-type': 'application/json' },
    body: JSON.stringify({ deliveryId: delivery.id, status: 'BOUNCED', detail }),
  });
  const { error } = await shop.admin.call('delivery', { id: delivery.id }, 'error');
  expect(error).toBe(`550 Listed URL /changes?key=${STAND_IN}`);
});

test('a message that the first release stored loses its key, and is sent with one', async ({
  shop,
  site,
}) => {
  const { order, mail, delivery } = await askForLink(shop);
  const key = keyIn(mail);
  const parts = [{ type: 'MARKDOWN', content: `key\\=${key.replace(/[-_]/g, '\\$&')}` }];
  await site.sql(
    `UPDATE "Delivery" SET error = $3, message = replace(message::text, $2, $3)::jsonb || $4
     WHERE id = $1`,
    [delivery.id, STAND_IN, key, { parts }],
  );
  await site.sql('UPDATE "DeliveryStep" SET detail = $2 WHERE "deliveryId" = $1', [
    delivery.id,
    key,
  ]);
  await upgradeData(site);
  expect((await everyRow(site)).filter((it) => ANY_KEY.test(it))).toEqual([]);
  const fields = 'message { text html parts { content } }';
  expect((await shop.admin.call('delivery', { id: delivery.id }, fields)).message).toEqual({
    ...delivery.message,
    parts: [{ content: 'key\\=TOKEN\\-MADE\\-WHEN\\-SENT' }],
  });

  await shop.admin.call('retryDelivery', { id: delivery.id });
  const again = keyIn((await shop.mailsFor(order)).at(-1));
  expect([again === key, await opens(order, again), await opens(order, key)]).toEqual([
    false,
    true,
    true,
  ]);
});
