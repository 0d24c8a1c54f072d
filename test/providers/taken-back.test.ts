// Refunds, disputes and reversals that begin at the provider.
import { describe } from 'vitest';
import { entriesOf } from '../books/steps.ts';
import { refund } from '../orders/steps.ts';
import { visit } from '../pages/reading.ts';
import { expect, failure } from '../support/fixtures.ts';
import { DAY, MINUTE, test } from './till.ts';

/** What is paid, the balance, and each refund: "70.00 30.00 PROVIDER_REFUND SUCCEEDED 30.00". */
async function books({ shop }, order) {
  const fields = 'paid { amount } balance { amount } refunds { kind status amount { amount } }';
  const { paid, balance, refunds } = await shop.read(order, fields);
  const rows = refunds.map(({ kind, status, amount }) => `${kind} ${status} ${amount.amount}`);
  return [paid.amount, balance.amount, ...rows].join(' ');
}

const guestHeardOfRefund = async ({ shop }, order) =>
  (await shop.mailsFor(order)).some(({ subject }) => subject.startsWith('A refund'));

const permutations = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((it, at) => permutations(items.toSpliced(at, 1)).map((rest) => [it, ...rest]));

describe.for(['stripe', 'rapyd', 'straumur'])('%s', (name) => {
  test('a refund made there is booked once, told, and not refunded again', async ({ open }) => {
    const till = await open(name);
    const order = await till.paidOrder();
    const callback = till.provider.refundThere(order.paymentLink, 30);
    expect(await Promise.all([1, 2, 3].map(() => till.deliver(callback)))).toEqual([200, 200, 200]);
    expect(await books(till, order)).toBe('70.00 30.00 PROVIDER_REFUND SUCCEEDED 30.00');
    expect(await till.alerts()).toEqual([
      expect.stringContaining('A refund of EUR 30.00 was made at the provider'),
    ]);
    expect(await guestHeardOfRefund(till, order)).toBe(true);
    expect((await failure(till.refund(order, '100'))).message).toContain('the 70.00 that can be');
  });

  test('a refund that is heard of before its payment books both', async ({ open }) => {
    const till = await open(name);
    const order = await till.order();
    const paid = till.provider.pay(order.paymentLink);
    await till.deliver(till.provider.refundThere(order.paymentLink, 30));
    await till.deliver(paid);
    expect(await books(till, order)).toBe('70.00 30.00 PROVIDER_REFUND SUCCEEDED 30.00');
  });

  test('one that staff have recorded by hand is not booked again', async ({ open }) => {
    const till = await open(name);
    const order = await till.paidOrder();
    await refund(till.shop, order, { amount: '30', byHand: true });
    await till.deliver(till.provider.refundThere(order.paymentLink, 30));
    expect(await books(till, order)).toBe('70.00 30.00 PROVIDER_REFUND SUCCEEDED 30.00');
    expect(await till.alerts()).toEqual([expect.stringContaining('recorded by hand')]);
    expect(await entriesOf(till.shop, { kinds: ['REFUND'] })).toEqual([
      '2027-01-15 REFUND CUSTOMERS MONEY_BY_HAND 30.00',
      '2027-01-15 REFUND CUSTOMERS MONEY_AT_PROVIDERS 30.00',
      '2027-01-15 REFUND MONEY_BY_HAND CUSTOMERS 30.00',
    ]);
  });

  test('staff hear once of a refund that is pending for a day', async ({ open, site }) => {
    const till = await open(name);
    const order = await till.paidOrder();
    till.provider.refundsLater = true;
    await till.refund(order);
    await site.advance(DAY / 2);
    expect(await till.alerts()).toEqual([]);
    for (const _ of [1, 2]) await site.advance(DAY);
    expect(await till.alerts()).toEqual([expect.stringContaining('pending for a day')]);
  });
});

describe.for(['stripe', 'rapyd'])('%s', (name) => {
  test('an open dispute cannot be refunded, and a lost one reopens the balance', async ({
    open,
  }) => {
    const till = await open(name);
    const order = await till.paidOrder();
    await till.deliver(till.provider.dispute(order.paymentLink));
    expect(await books(till, order)).toBe('100.00 0.00 DISPUTE PENDING 100.00');
    expect((await failure(till.refund(order, '1'))).field).toBe('amount');
    await till.deliver(till.provider.endDispute(false));
    expect(await books(till, order)).toBe('0.00 100.00 DISPUTE SUCCEEDED 100.00');
    expect((await visit(`${order.publicUrl}/payments`)).text).toMatch(
      /Pay in full.*Taken back by the bank/s,
    );
    await till.deliver(till.provider.endDispute(true));
    expect(await books(till, order)).toBe('100.00 0.00 DISPUTE FAILED 100.00');
    expect(await entriesOf(till.shop, { kinds: ['CHARGEBACK', 'REFUND'] })).toEqual([
      '2027-01-15 CHARGEBACK CUSTOMERS MONEY_AT_PROVIDERS 100.00',
      '2027-01-15 CHARGEBACK MONEY_AT_PROVIDERS CUSTOMERS 100.00',
    ]);
    expect(await till.alerts()).toEqual(
      ['disputes EUR 100.00', 'is lost', 'is won'].map((it) => expect.stringContaining(it)),
    );
    expect(await guestHeardOfRefund(till, order)).toBe(false);
  });

  test.for([
    [true, '100.00 0.00 DISPUTE FAILED 60.00'],
    [false, '40.00 60.00 DISPUTE SUCCEEDED 60.00'],
  ])(
    'a dispute ends the same in any order of arrival (won: %s)',
    async ([isWon, end], { open }) => {
      const till = await open(name);
      const [{ provider }, trip] = [till, await till.shop.trip()];
      for (const arrival of permutations([0, 1, 2])) {
        const { paymentLink: link, ...order } = await till.order({ trip });
        const callbacks = [
          provider.pay(link),
          provider.dispute(link, 60),
          provider.endDispute(isWon),
        ];
        for (const at of [...arrival, ...arrival])
          expect(await till.deliver(callbacks[at])).toBe(200);
        expect(await books(till, order), String(arrival)).toBe(end);
      }
    },
  );

  test('the daily reconciliation finds what no callback brought', async ({ open, site }) => {
    const till = await open(name);
    const { provider } = till;
    const [refunded, disputed] = [await till.paidOrder(), await till.paidOrder()];
    await site.advance(MINUTE);
    provider.refundThere(refunded.paymentLink, 30);
    provider.dispute(disputed.paymentLink);
    provider.fault = 'DOWN';
    await site.advance(DAY);
    provider.fault = undefined;
    await site.advance(61 * MINUTE);
    expect(await books(till, refunded)).toBe('70.00 30.00 PROVIDER_REFUND SUCCEEDED 30.00');
    expect(await books(till, disputed)).toBe('100.00 0.00 DISPUTE PENDING 100.00');
    await site.advance(40 * DAY);
    provider.endDispute(false);
    await site.advance(DAY);
    expect(await books(till, disputed)).toBe('0.00 100.00 DISPUTE SUCCEEDED 100.00');
    expect(await till.alerts()).toHaveLength(3);
  });
});

test('a reversal at Rapyd reopens the balance, whichever word comes first', async ({ open }) => {
  const till = await open('rapyd');
  for (const arrival of permutations([0, 1])) {
    const { paymentLink: link, ...order } = await till.order();
    const callbacks = [till.provider.pay(link), till.provider.reverse(link)];
    for (const at of [...arrival, ...arrival]) await till.deliver(callbacks[at]);
    expect(await books(till, order)).toBe('0.00 100.00 REVERSAL SUCCEEDED 100.00');
  }
  expect(await till.alerts()).toEqual(Array(2).fill(expect.stringContaining('has reversed')));
});

test('a dispute that is won leaves a refund in cash standing', async ({ open }) => {
  const till = await open('stripe');
  const order = await till.paidOrder();
  await refund(till.shop, order, { amount: '100', byHand: true });
  await till.deliver(till.provider.dispute(order.paymentLink));
  await till.deliver(till.provider.endDispute(true));
  expect(await books(till, order)).toBe('0.00 100.00 REFUND SUCCEEDED 100.00 DISPUTE FAILED 0.00');
});

test('a dispute that meets a pending refund is booked when that fails', async ({ open }) => {
  const till = await open('stripe');
  const { provider } = till;
  const order = await till.paidOrder();
  provider.refundsLater = true;
  await till.refund(order);
  provider.dispute(order.paymentLink);
  await till.deliver(provider.endDispute(false));
  expect(await books(till, order)).toBe('100.00 0.00 REFUND PENDING 100.00 DISPUTE SUCCEEDED 0.00');
  expect(await till.alerts()).toEqual([expect.stringContaining('more than was left')]);
  await till.deliver(provider.endRefund(false));
  expect(await books(till, order)).toBe(
    '0.00 100.00 REFUND FAILED 100.00 DISPUTE SUCCEEDED 100.00',
  );
});

test("Stripe's inquiry leaves the payment free to refund, and charge.refunded is heard", async ({
  open,
}) => {
  const till = await open('stripe');
  const { provider } = till;
  const order = await till.paidOrder();
  await till.deliver(provider.dispute(order.paymentLink, 100, 'warning_needs_response'));
  await till.refund(order, '10');
  provider.refundThere(order.paymentLink, 20);
  const { payment_intent } = provider.pageOf(order.paymentLink);
  await till.deliver(provider.event('charge.refunded', { object: 'charge', payment_intent }));
  expect(await books(till, order)).toBe(
    '70.00 30.00 REFUND SUCCEEDED 10.00 PROVIDER_REFUND SUCCEEDED 20.00',
  );
});

test('a lost dispute empties a gift certificate that is partly spent', async ({ open }) => {
  const till = await open('stripe');
  const { shop, provider } = till;
  const input = {
    amount: '150',
    client: { firstName: 'A', lastName: 'B', email: 'a@example.com' },
  };
  const bought = await shop.admin.call('buyGiftCertificate', { input }, 'id paymentLink { url }');
  await till.deliver(provider.pay(bought.paymentLink));
  const read = async () =>
    (await shop.read(bought, 'giftCertificate { code balance { amount } }')).giftCertificate;
  await shop.book(await shop.trip(), {}, { giftCertificateCode: (await read()).code });
  provider.dispute(bought.paymentLink, 150);
  await till.deliver(provider.endDispute(false));
  expect([await books(till, bought), (await read()).balance.amount]).toEqual([
    '0.00 150.00 DISPUTE SUCCEEDED 150.00',
    '0.00',
  ]);
  await till.deliver(provider.endDispute(true));
  expect((await read()).balance.amount).toBe('50.00');
});

test("Straumur's refund is known under the payment's reference too", async ({ open }) => {
  const till = await open('straumur');
  const { provider } = till;
  for (const [fault, amount] of [
    [undefined, '100.00'],
    ['LOST', '40.00'],
  ]) {
    const order = await till.paidOrder();
    provider.fault = fault;
    await till.refund(order, amount);
    provider.fault = undefined;
    const made = provider.refunds.at(-1);
    await till.deliver(provider.endRefund(true, { ...made, reference: made.page.reference }));
    expect(await books(till, order)).toBe(
      `${(100 - amount).toFixed(2)} ${amount} REFUND SUCCEEDED ${amount}`,
    );
  }
});

test("a full refund at Straumur is booked only with the webhook's key", async ({ open }) => {
  const till = await open('straumur', { config: { webhookApiKey: 'made-up-webhook-key' } });
  const order = await till.paidOrder();
  const { body } = till.provider.refundThere(order.paymentLink, 100);
  for (const authorization of ['', 'wrong'])
    await till.deliver({ body, headers: { authorization } });
  expect(await books(till, order)).toBe('100.00 0.00');
  expect(await till.alerts()).toEqual([expect.stringContaining('cannot be verified')]);
  await till.deliver({ body, headers: { authorization: 'made-up-webhook-key' } });
  expect(await books(till, order)).toBe('0.00 100.00 PROVIDER_REFUND SUCCEEDED 100.00');
});
