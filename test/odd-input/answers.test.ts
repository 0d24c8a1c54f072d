// The right answer to kinds of odd input, where "no internal error" says too little.
import { test } from '../providers/till.ts';
import { expect, failure } from '../support/fixtures.ts';

test('a list or an object in place of a scalar is refused by name', async ({ shop }) => {
  for (const percent of [['1'], { toString: 1 }]) {
    expect(await failure(shop.create('TaxRate', { name: 'VAT', percent }))).toMatchObject({
      code: 'INVALID_INPUT',
      field: 'percent',
    });
  }
  const literal = 'mutation { createTaxRate(input: { name: "VAT", percent: [1] }) { id } }';
  expect((await failure(shop.admin.run(literal))).message).toContain('no list and no object');
});

test("a filter's match mode must be text", async ({ shop }) => {
  for (const match_mode of [['Exact'], { toString: 1 }]) {
    const Rule = { input_key: 'data.a', match_mode, target_value: 1 };
    const triggers = [{ event: 'News', filter: { mode: 'And', items: [{ Rule }] } }];
    const email = { subject: 'Hi', text: 'Hi' };
    expect((await failure(shop.action({ triggers, email }))).field).toMatch(/Rule.match_mode$/);
  }
});

test('money and refunds count, whatever characters the provider sends along', async ({ open }) => {
  const till = await open('stripe');
  const { provider } = till;
  const order = await till.order();
  const { body } = provider.pay(order.paymentLink);
  expect(await till.deliver(provider.sign(body.replace('"pi_', '"\\u0000pi_')))).toBe(200);
  expect(await till.standing(order)).toBe('CONFIRMED 100.00');

  provider.refundsLater = true;
  await till.refund(order);
  provider.refunds[0].failure_reason = 'Lost\0 card \ud800';
  expect(await till.deliver(provider.endRefund(false))).toBe(200);
  expect((await till.shop.read(order, 'refunds { status error }')).refunds).toEqual([
    { status: 'FAILED', error: 'Lost card \ufffd' },
  ]);
});

test("Stripe's event with a field of the wrong type is refused by name", async ({ open }) => {
  const till = await open('stripe');
  const order = await till.order();
  const session = { ...till.provider.pageOf(order.paymentLink), payment_status: 'paid' };
  const odd = till.provider.event('checkout.session.completed', { ...session, currency: {} });
  expect(await till.deliver(odd)).toBe(400);
  expect(JSON.parse(till.reply).field).toBe('data.object.currency');
  expect(await till.deliver(till.provider.sign('null'))).toBe(200);
  expect(await till.standing(order)).toBe('PENDING 0.00');
});
