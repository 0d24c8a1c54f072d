import { visit } from '../pages/reading.ts';
import { Rest } from '../rest/client.ts';
import { expect, failure } from '../support/fixtures.ts';
import { MINUTE, PROVIDERS, test } from './till.ts';

const WITH_AN_API = ['stripe', 'rapyd', 'straumur'];

test.for([
  ['stripe', 'EUR', '15.50', 1550],
  ['stripe', 'ISK', '1500', 150_000],
  ['stripe', 'UGX', '5000', 500_000],
  ['stripe', 'JPY', '8000', 8000],
  ['stripe', 'KWD', '12.345', 12_345],
  ['stripe', 'MGA', '900.00', 900],
  ['rapyd', 'EUR', '15.50', 15.5],
  ['rapyd', 'ISK', '1500', 1500],
  ['rapyd', 'KWD', '12.345', 12.345],
  ['teya', 'EUR', '15.50', '15.50'],
  ['teya', 'ISK', '1500', '1500'],
  ['straumur', 'EUR', '15.50', 1550],
  ['straumur', 'ISK', '1500', 150_000],
])('%s is asked for %s %s as %j, and refunds as much', async (row, { open }) => {
  const [name, currency, price, onTheWire] = row;
  const till = await open(name, { currency });
  const order = await till.paidOrder({ price });
  expect(till.provider.pageOf(order.paymentLink).asked).toBe(onTheWire);
  expect(await till.standing(order)).toBe(`CONFIRMED ${price}`);
  const receipt = (await till.shop.mailsFor(order)).find((it) => /receipt/.test(it.subject));
  expect(receipt.text.replaceAll(',', '')).toMatch(new RegExp(`\\D${price}(?!\\.?\\d)`));
  await till.refund(order);
  expect(till.provider.refunds).toMatchObject([{ amount: onTheWire }]);
});

test.for([{ percentOff: 100 }, { amountOff: 50 }])(
  'an order that %j makes free is confirmed, and the provider is not asked',
  async (off, { open }) => {
    const { shop, provider } = await open('stripe');
    await shop.create('PromoCode', { code: 'FREE', ...off });
    const asked = provider.http.requests.length;
    const order = await shop.book(await shop.trip({ price: '40' }), { promoCode: 'FREE' });
    expect(order).toMatchObject({
      status: 'CONFIRMED',
      total: { amount: '0.00' },
      paymentLink: null,
    });
    expect((await shop.read(order, 'tickets { code }')).tickets).toHaveLength(1);
    expect(await shop.mailsFor(order)).toHaveLength(1);
    expect(provider.http.requests).toHaveLength(asked);
  },
);

test.for([
  ['stripe', { currency: 'IQD' }, 'Stripe cannot take IQD.'],
  ['stripe', { currency: 'MGA', price: '9.50' }, 'Stripe takes only whole MGA.'],
  ['straumur', { currency: 'JPY' }, 'Straumur cannot take JPY.'],
  ['teya', { config: { currency: 'ISK' } }, 'Teya cannot take EUR, only ISK.'],
  ['rapyd', { country: null }, "Rapyd needs the workspace's country"],
])('%s refuses %j, and says why', async ([name, { price, ...settings }, cause], { open }) => {
  const till = await open(name, settings);
  const order = await till.order({ price });
  const message = expect.stringContaining(cause);
  expect(order.conflicts).toEqual([{ code: 'PAYMENT_LINK_FAILED', message }]);
  expect(await failure(till.newLink(order))).toMatchObject({ code: 'INVALID_INPUT', message });
});

test.for(WITH_AN_API)('%s gives a link for a hold of any length', async (name, { open }) => {
  for (const holdMinutes of [1, 30, 43_200]) {
    const order = await (await open(name, { holdMinutes })).order();
    expect(order).toMatchObject({ conflicts: [], paymentLink: { url: expect.any(String) } });
  }
});

test('a Stripe session that outlasts its hold is closed with it', async ({ open, site }) => {
  const till = await open('stripe', { holdMinutes: 15 });
  const order = await till.order();
  const session = till.provider.pageOf(order.paymentLink);
  await site.advance(14 * MINUTE);
  expect(session.status).toBe('open');
  await site.advance(2 * MINUTE);
  expect(session.status).toBe('expired');
  await till.deliver(till.provider.event('checkout.session.expired', session));
  expect(await till.links(order)).toMatchObject([{ status: 'EXPIRED' }]);
});

test("a provider's refusal is named, but not what it says of a key", async ({ open }) => {
  const small = await (await open('stripe')).order({ price: '0.30' });
  expect(small.conflicts[0].message).toMatch(/^The payment provider refused: .*at least €0.50/);
  const page = await visit(`${small.publicUrl}/payments`, { pay: 'all' });
  expect(page.text).toContain('cannot be paid online');
  const locked = await open('straumur', { config: { apiKey: 'another-made-up-key' } });
  const order = await locked.order();
  expect(order.conflicts[0].message).toBe(
    "The payment provider refused the seller's credentials. The order stands.",
  );
  expect((await locked.links(order))[0].error).toBe(
    'STRAUMUR refused: HTTP 401: 1001: Not allowed',
  );
});

test.for(WITH_AN_API)('an order stands while %s is down', async (name, { open }) => {
  const till = await open(name);
  till.provider.fault = 'DOWN';
  const order = await till.order();
  expect(order).toMatchObject({
    status: 'PENDING',
    paymentLink: null,
    conflicts: [{ code: 'PAYMENT_LINK_FAILED' }],
  });
  expect((await failure(till.newLink(order))).code).toBe('PROVIDER_UNAVAILABLE');
  till.provider.fault = undefined;
  await till.deliver(till.provider.pay(await till.newLink(order)));
  expect(await till.standing(order)).toBe('CONFIRMED 100.00');
});

test.for(WITH_AN_API)('no transaction is open while %s is called', async (name, { open, site }) => {
  const till = await open(name);
  const trip = await till.shop.trip();
  const seen = [];
  // Whoever had changed or locked an order in an open transaction would hold one of these.
  till.provider.onRequest = async () => {
    await site.settle();
    seen.push(
      await site.sql(`SELECT mode FROM pg_locks WHERE mode <> 'AccessShareLock'
        AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
        AND relation IN ('"Order"'::regclass, '"PaymentAttempt"'::regclass, '"Refund"'::regclass)
        AND pid IN (SELECT pid FROM pg_stat_activity WHERE state = 'idle in transaction')`),
    );
  };
  await till.refund(await till.paidOrder({ trip }));
  expect(seen.length).toBeGreaterThan(1);
  expect(seen.flat()).toEqual([]);
});

test.for([{ percentOff: '100' }, { amountOff: '50', currency: 'EUR' }])(
  'an order made free by %j is confirmed without the provider',
  async (discount, { open }) => {
    const { shop, provider } = await open('stripe');
    await shop.create('PromoCode', { code: 'FREE', ...discount });
    const calls = provider.http.requests.length;
    const order = await shop.book(await shop.trip({ price: '40' }), { promoCode: 'FREE' });
    expect(order).toMatchObject({
      status: 'CONFIRMED',
      total: { amount: '0.00' },
      paymentLink: null,
    });
    expect((await shop.mailsFor(order)).map((it) => it.subject).join()).toContain('is confirmed');
    expect(provider.http.requests).toHaveLength(calls);
  },
);

test.for([
  ['stripe', 'Stripe', null],
  ['teya', 'Teya', expect.objectContaining({ amount: '100.00' })],
])('REST tells how to pay at %s', async ([name, paymentProvider, paymentFormData], { open }) => {
  const till = await open(name);
  const order = await new Rest(await till.shop.key()).book(await till.shop.trip());
  expect(order).toMatchObject({ status: 'Pending', paymentProvider, paymentFormData });
  await till.deliver(till.provider.pay({ url: order.paymentUrl, formData: order.paymentFormData }));
  expect(await till.shop.count('Order', "status = 'CONFIRMED'")).toBe(1);
});

test.for(PROVIDERS)(
  'neither secrets nor card numbers of %s are kept',
  async (name, { open, site }) => {
    const till = await open(name);
    const order = await till.paidOrder();
    const rows = ['PaymentProvider', 'PaymentAttempt', 'Payment', 'Event'].map((table) =>
      site.sql(`SELECT it::text FROM "${table}" it`),
    );
    const fields = 'type isActive isConfigured callbackUrl';
    const shown = await till.shop.admin.call('paymentProviders', {}, fields);
    const all = JSON.stringify([await Promise.all(rows), shown, order]);
    const { merchantId, gatewayId, ...secrets } = till.provider.config;
    for (const secret of [...Object.values(secrets), '4111111111111111']) {
      expect(all).not.toContain(secret);
    }
    expect((await till.shop.read(order, 'payments { maskedCard }')).payments).toEqual([
      { maskedCard: name === 'stripe' ? null : '**** 1111' },
    ]);
  },
);

test('a key that the provider repeats in its error is not passed on', async ({ open }) => {
  const till = await open('stripe', { config: { secretKey: 'sk_test_mistyped' } });
  const order = await till.order();
  const told = JSON.stringify([await failure(till.newLink(order)), await till.links(order)]);
  expect(told).toContain('Invalid API Key');
  expect(told).not.toContain('sk_test_mistyped');
});

test('in production the sandbox pays sandbox orders, and no live one', async ({ site, shop }) => {
  await shop.useSandbox();
  const trip = await shop.trip();
  const live = await shop.book(trip);
  const { url } = await site.addServer({ NODE_ENV: 'production', WAYPOST_ROLE: 'api' });
  const admin = shop.admin.at(url);

  const pageInProduction = { url: live.paymentLink.url.replace(site.url, url) };
  await expect(shop.payAt(pageInProduction)).rejects.toThrow('404');
  expect(await shop.read(live)).toMatchObject({ status: 'PENDING', paid: { amount: '0.00' } });
  expect(await shop.book(trip, {}, { as: shop.visitor.at(url) })).toMatchObject({
    status: 'PENDING',
    paymentLink: null,
  });
  const link = admin.call('createPaymentLink', { orderId: live.id }, 'url');
  expect((await failure(link)).code).toBe('INVALID_INPUT');
  const choice = admin.call('setPaymentProvider', { input: { type: 'SANDBOX' } }, 'type');
  expect((await failure(choice)).message).toContain('cannot be SANDBOX in production');

  const as = (await shop.key({ environment: 'SANDBOX' })).at(url);
  const rehearsal = await shop.book(trip, {}, { as });
  await shop.payAt(rehearsal.paymentLink);
  expect((await as.call('order', { id: rehearsal.id }, 'status')).status).toBe('CONFIRMED');
});

test("a sandbox order never reaches the workspace's provider", async ({ open }) => {
  const { shop, site } = await open('stripe');
  const as = await shop.key({ environment: 'SANDBOX' });
  const { paymentLink } = await shop.book(await shop.trip(), {}, { as });
  expect(paymentLink.url).toContain(`${site.url}/payments/sandbox/`);
});

test('Rapyd sends the customer back to a public address', async ({ open, site }) => {
  const { shop, provider } = await open('rapyd');
  const env = { WAYPOST_PUBLIC_URL: 'https://shop.example', WAYPOST_ROLE: 'api' };
  const as = shop.visitor.at((await site.addServer(env)).url);
  const { wish } = provider.pageOf((await shop.book(await shop.trip(), {}, { as })).paymentLink);
  expect(wish.complete_checkout_url).toBe(
    `https://shop.example/payments/return/${wish.merchant_reference_id}`,
  );
});

test('a link whose maker died is made anew by whoever waits for it', async ({ open, site }) => {
  const till = await open('stripe');
  const order = await till.order();
  await site.sql('UPDATE "PaymentAttempt" SET url = NULL, "createdAt" = $2 WHERE "orderId" = $1', [
    order.id,
    new Date(site.clock.now() - 19_000),
  ]);
  await till.deliver(till.provider.pay(await till.newLink(order)));
  expect(await till.standing(order)).toBe('CONFIRMED 100.00');
});

test.for([
  ['anna@example.com', 'anna@example.com'],
  ['þóra@example.is', undefined],
  ['anna..berg@example.com', undefined],
])('a buyer at %s can pay at Stripe', async ([email, sent], { open }) => {
  const { shop, provider } = await open('stripe');
  const { paymentLink } = await shop.book(await shop.trip(), {}, { client: { email } });
  expect(provider.pageOf(paymentLink).customer_email).toBe(sent);
});

test('a link that asks for more than the order has come to cost is closed', async ({ open }) => {
  const till = await open('stripe');
  const order = await till.order();
  const input = { orderId: order.id, amount: '-50', reason: 'Half price' };
  await till.shop.admin.call('adjustOrder', { input });
  expect(till.provider.pageOf(order.paymentLink).status).toBe('expired');
  expect(await till.links(order)).toMatchObject([{ status: 'EXPIRED' }]);
  await till.deliver(till.provider.pay(await till.newLink(order)));
  expect(await till.standing(order)).toBe('CONFIRMED 50.00');
});

test("the sandbox's link is closed too", async ({ shop }) => {
  await shop.useSandbox();
  const order = await shop.book(
    await shop.trip(),
    { adults: 2 },
    { fields: 'id paymentLink { url } participants { id }' },
  );
  await shop.admin.call('removeParticipant', order.participants[0]);
  await shop.payAt(order.paymentLink);
  expect((await shop.read(order)).paid.amount).toBe('0.00');
});
