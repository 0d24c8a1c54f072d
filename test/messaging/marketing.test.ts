import { MINUTE } from '../../src/platform/clock.ts';
import { address, explain, update } from '../automations/steps.ts';
import { ACCOUNTS, newNumber, withProviders } from '../channels/providers.ts';
import { DKIM, signatureOf } from '../support/dkim.ts';
import { expect, failure } from '../support/fixtures.ts';

const { test, providers } = withProviders({
  MAIL_DKIM_DOMAIN: DKIM.domain,
  MAIL_DKIM_SELECTOR: DKIM.selector,
  MAIL_DKIM_PRIVATE_KEY: DKIM.privateKey,
});

const OFFER = { subject: 'An offer', html: '<p>Ten percent off.</p>' };

const campaign = (shop, more = {}) => shop.action({ marketing: true, email: OFFER, ...more });

async function book(shop, marketingConsent, client = {}) {
  return shop.book(await shop.trip(), {}, { marketingConsent, client });
}

const clientOf = async (shop, order) =>
  (await shop.read(order, 'client { id marketingConsent { agreed at source } }')).client;

const consentOf = async (shop, order) => (await clientOf(shop, order)).marketingConsent;

async function setConsent(shop, order, agreed) {
  const { id } = await clientOf(shop, order);
  await shop.admin.call('setMarketingConsent', { id, input: { agreed } });
}

const offersFor = async (shop, order) =>
  (await shop.mailsFor(order)).filter(({ subject }) => subject === OFFER.subject);

const linkIn = ({ text }) => text.match(/http\S+\/unsubscribe\/\S+/)[0];

test('marketing goes only to those who have agreed, and other mail to all', async ({ shop }) => {
  const action = await campaign(shop);
  const orders = [await book(shop, true), await book(shop, false), await book(shop)];
  const counts = [];
  for (const order of orders) counts.push((await shop.mailsFor(order)).length);
  expect(counts).toEqual([2, 1, 1]);
  expect(await shop.deliveriesOf(action)).toHaveLength(1);
  expect(await consentOf(shop, orders[0])).toEqual({
    agreed: true,
    at: expect.stringMatching(/^2027-01-15/),
    source: 'ORDER',
  });
  expect(await consentOf(shop, orders[1])).toBeNull();
  expect((await explain(shop, action, { orderId: orders[2].id })).reason).toContain(
    'has not agreed',
  );
});

test('a known client can agree with a later order, and no order withdraws it', async ({
  shop,
  site,
}) => {
  const client = { email: address('guest') };
  const first = await book(shop, false, client);
  await book(shop, true, client);
  const given = await consentOf(shop, first);
  await site.advance(MINUTE);
  await book(shop, false, client);
  await book(shop, true, client);
  expect([given.agreed, await consentOf(shop, first)]).toEqual([true, given]);
  const { id } = await clientOf(shop, first);
  expect(
    await shop.count('Event', `name = 'CLIENT_CONSENT_CHANGED' AND data->>'clientId' = '${id}'`),
  ).toBe(1);
});

test('one click unsubscribes, by signed headers, and a GET changes nothing', async ({ shop }) => {
  await campaign(shop);
  const order = await book(shop, true);
  const [mail] = await offersFor(shop, order);
  const url = linkIn(mail);
  const head = String(mail.raw).replace(/\r\n\s+/g, ' ');
  expect(head).toContain(`\r\nList-Unsubscribe: <${url}>\r\n`);
  expect(head).toContain('\r\nList-Unsubscribe-Post: List-Unsubscribe=One-Click\r\n');
  expect(mail.html).toContain(`href="${url}"`);
  expect(await signatureOf(mail.raw)).toEqual({
    result: 'pass',
    covers: expect.arrayContaining(['list-unsubscribe', 'list-unsubscribe-post']),
  });

  expect(await (await fetch(url)).text()).toContain('<button>Unsubscribe</button>');
  expect((await fetch(`${url}x`, { method: 'POST' })).status).toBe(404);
  expect((await consentOf(shop, order)).agreed).toBe(true);

  const form = new FormData();
  form.set('List-Unsubscribe', 'One-Click');
  for (const body of [form, new URLSearchParams([...form])]) {
    const response = await fetch(url, { method: 'POST', body, redirect: 'manual' });
    expect([response.status, await response.text()]).toEqual([
      200,
      expect.stringContaining('You are unsubscribed'),
    ]);
  }
  expect(await consentOf(shop, order)).toMatchObject({ agreed: false, source: 'UNSUBSCRIBE' });
  await book(shop, undefined, { email: order.contact.email });
  expect(await offersFor(shop, order)).toHaveLength(1);
});

test('the link and its page speak Icelandic', async ({ site }) => {
  const shop = await site.shop({ language: 'is' });
  await campaign(shop);
  const [mail] = await offersFor(shop, await book(shop, true));
  expect(mail.text).toContain('Afskrá mig: http');
  expect(await (await fetch(linkIn(mail))).text()).toContain('<button>Afskrá mig</button>');
});

test('a mail that waits is dropped when staff withdraw the consent', async ({ shop, site }) => {
  const action = await campaign(shop);
  const email = address('guest');
  site.smtp.refusals.set(email, 451);
  const order = await book(shop, true, { email });
  await site.settle();
  await setConsent(shop, order, false);
  site.smtp.refusals.delete(email);
  await site.advance(MINUTE);
  expect(await shop.deliveriesOf(action, 'status error')).toEqual([
    { status: 'DROPPED', error: 'It is marketing, and the client has not agreed.' },
  ]);
  expect(await consentOf(shop, order)).toMatchObject({ agreed: false, source: 'STAFF' });
});

test('of fixed recipients, only clients who have agreed get it', async ({ shop }) => {
  const [agreed, silent] = [await book(shop), await book(shop)];
  await setConsent(shop, agreed, true);
  const to = [agreed.contact.email.toUpperCase(), silent.contact.email, address('stranger')];
  const action = await campaign(shop, { triggers: [{ event: 'NEWS' }], email: { ...OFFER, to } });
  await shop.admin.call('publishEvent', { input: { name: 'NEWS' } });
  expect((await shop.deliveriesOf(action)).map(({ status }) => status)).toEqual([
    'SUBMITTED',
    'DROPPED',
    'DROPPED',
  ]);
});

test("an SMS has the link too, and goes only to the client's own number", async ({
  shop,
  site,
}) => {
  await shop.create('Dispatcher', { name: 'Texts', twilio: ACCOUNTS.twilio });
  await shop.action({ marketing: true, sms: { text: 'Ten percent off.' } });
  const [own, other] = [newNumber(), newNumber()];
  const order = await book(shop, true, { phone: own });
  await book(shop, true, { phone: other, email: order.contact.email });
  await site.settle();
  expect(providers.to(other)).toEqual([]);
  await fetch(linkIn(providers.to(own)[0]), { method: 'POST' });
  expect((await consentOf(shop, order)).agreed).toBe(false);
});

test('marketing has no copies, and is no webhook', async ({ shop, site }) => {
  const webhook = { url: site.receiver.url, secret: 'hush' };
  expect((await failure(shop.action({ marketing: true, webhook }))).field).toBe('marketing');
  const action = await shop.action({ email: { ...OFFER, bcc: [address()] } });
  expect((await failure(update(shop, action, { marketing: true }))).field).toBe('email.bcc');
  expect(await shop.count('Action', 'marketing')).toBe(0);
});

test('consent is in the export, and goes with erasure', async ({ shop }) => {
  const order = await book(shop, true);
  const { email } = order.contact;
  expect((await shop.admin.call('exportPersonalData', { email }, '')).clients).toMatchObject([
    {
      marketingConsent: true,
      marketingConsentAt: expect.any(String),
      marketingConsentSource: 'ORDER',
    },
  ]);
  await shop.admin.call('erasePersonalData', { email }, '__typename');
  expect(await consentOf(shop, order)).toBeNull();
  expect(await shop.count('Event', `data ? 'agreed'`)).toBe(0);
});
