import { createHmac } from 'node:crypto';
import { expect, testWith } from '../support/fixtures.ts';
import { Receiver } from '../support/receiver.ts';
import { visit } from './reading.ts';

const provider = new Receiver();

const test = testWith(async () => {
  await provider.start();
  return { STRIPE_API_URL: provider.url, TEYA_API_URL: provider.url };
});

const teya = { merchantId: '1', gatewayId: '2', secretKey: 'teya-secret', currency: 'EUR' };

test.afterAll(() => provider.stop());

function answerStripe(status: number, body: object) {
  provider.on('/v1/checkout/sessions', (response) => {
    response.writeHead(status, { 'content-type': 'application/json' });
    response.end(JSON.stringify(body));
  });
}

test('when the provider is down the page says so, and the same button retries', async ({
  shop,
}) => {
  const stripe = { secretKey: 'sk_test_pages', webhookSecret: 'whsec_pages' };
  await shop.admin.call('setPaymentProvider', { input: { stripe } }, 'type');
  answerStripe(503, { error: { type: 'api_error', message: 'Out of order' } });
  const order = await shop.book(await shop.trip());
  const pay = () => visit(`${order.publicUrl}/payments`, { pay: 'all' });

  const { status, text, buttons } = await pay();
  expect(status).toBe(503);
  expect(text).toContain('Nothing was charged, and your booking stands.');
  expect(text).not.toContain('Out of order');
  expect(buttons).toContain('Pay in full, EUR 100.00');

  const url = `${provider.url}/pay/cs_1`;
  answerStripe(200, { id: 'cs_1', url });
  expect(await pay()).toMatchObject({ status: 303, location: url });
});

test('a provider that must be posted to gets a form, which the policy allows', async ({ shop }) => {
  await shop.admin.call('setPaymentProvider', { input: { teya } }, 'type');
  const { publicUrl, paymentLink } = await shop.book(await shop.trip());

  const { html, hidden, buttons, headers } = await visit(`${publicUrl}/payments`, { pay: 'all' });
  expect(html).toContain(`<form method="post" action="${paymentLink.url}">`);
  expect(hidden).toEqual(paymentLink.formData);
  expect(buttons).toEqual(['Continue to payment']);
  expect(headers.get('content-security-policy').split('form-action')[1]).toContain(provider.url);
});

test('a payment that is in doubt is not called a failure', async ({ shop }) => {
  await shop.admin.call('setPaymentProvider', { input: { teya } }, 'type');
  const { publicUrl, paymentLink } = await shop.book(await shop.trip());
  const { orderid, amount, currency, returnurlsuccessserver } = paymentLink.formData;
  const signature = createHmac('sha256', teya.secretKey).update(`${orderid}|${amount}|${currency}`);
  const notice = { orderid, amount, currency, orderhash: signature.digest('hex') };
  for (const status of ['Error', 'OK']) await visit(returnurlsuccessserver, { ...notice, status });

  const { text } = await visit(`${publicUrl}/payments`);
  expect(text).toContain('Write to us before you pay again.');
  expect(text).not.toContain('did not go through');
});

test('the way back from a provider is a private page, also when it fails', async ({ shop }) => {
  await shop.admin.call('setPaymentProvider', { input: { teya } }, 'type');
  const { publicUrl, paymentLink } = await shop.book(await shop.trip());
  const back = paymentLink.formData.returnurlsuccess;

  const { location, headers } = await visit(back);
  expect([location, headers.get('cache-control')]).toEqual([`${publicUrl}/payments`, 'no-store']);
  const refused = await visit(back, { status: 'x'.repeat(2 ** 20) });
  expect([refused.status, refused.text]).toEqual([413, expect.stringContaining('Go back')]);
});
