import { expect, failure } from '../support/fixtures.ts';
import { MINUTE, PROVIDERS, test } from './till.ts';

const relabelled = ({ body }, eventType: string) => ({
  body: JSON.stringify({ ...JSON.parse(body), additionalData: { eventType } }),
});

test.for(['stripe', 'rapyd', 'straumur'])(
  'a refund at %s counts once it is done',
  async (name, { open }) => {
    const till = await open(name);
    const order = await till.paidOrder();
    till.provider.refundsLater = true;
    expect((await till.refund(order, '30')).status).toBe('PENDING');
    expect((await till.refund(order, '30')).status).toBe('PENDING');
    expect((await failure(till.refund(order, '40.01'))).code).toBe('INVALID_INPUT');
    expect(await till.standing(order)).toBe('CONFIRMED 100.00');

    const [first, second] = till.provider.refunds;
    const news = [till.provider.endRefund(false, second), till.provider.endRefund(true, first)];
    for (const callback of [...news, ...news]) expect(await till.deliver(callback)).toBe(200);
    expect((await till.shop.read(order, 'refunds { status }')).refunds).toEqual([
      { status: 'SUCCEEDED' },
      { status: 'FAILED' },
    ]);
    expect(await till.standing(order)).toBe('CONFIRMED 70.00');
    expect(await till.events('PAYMENT_REFUND_FAILED')).toBe(1);
  },
);

test.for(PROVIDERS)('a refund that %s refuses can be made again', async (name, { open }) => {
  const till = await open(name);
  const order = await till.paidOrder();
  till.provider.refusesRefunds = true;
  expect(await till.refund(order)).toMatchObject({
    status: 'FAILED',
    error: expect.stringContaining('Not allowed'),
  });
  expect(await till.standing(order)).toBe('CONFIRMED 100.00');
  till.provider.refusesRefunds = false;
  await till.refund(order, '100');
  expect(till.provider.refunds).toHaveLength(1);
});

test.for([
  ['stripe', 'LOST', 'SUCCEEDED', 1],
  ['stripe', 'DOWN', 'SUCCEEDED', 1],
  ['rapyd', 'LOST', 'SUCCEEDED', 1],
  ['rapyd', 'DOWN', 'PENDING', 0],
  ['teya', 'LOST', 'PENDING', 1],
  ['straumur', 'LOST', 'PENDING', 1],
])('a refund at %s, %s, ends as %s and is never made twice', async (row, { open, site }) => {
  const [name, fault, status, made] = row;
  const till = await open(name);
  const order = await till.paidOrder();
  till.provider.fault = fault;
  expect((await till.refund(order)).status).toBe('PENDING');
  till.provider.fault = undefined;
  await site.advance(6 * MINUTE);
  await site.advance(25 * 60 * MINUTE);
  expect(await till.refundStatus(order)).toBe(status);
  expect(till.provider.refunds).toHaveLength(made);
  expect((await failure(till.refund(order))).code).toBe('INVALID_INPUT');
});

test.for(['stripe', 'rapyd'])(
  'the job learns how a refund at %s ended',
  async (name, { open, site }) => {
    const till = await open(name);
    const order = await till.paidOrder();
    till.provider.refundsLater = true;
    await till.refund(order);
    till.provider.endRefund(false);
    await site.advance(6 * MINUTE);
    expect(await till.refundStatus(order)).toBe('FAILED');
  },
);

test('a refund that fails after it succeeded is taken out of the books', async ({ open }) => {
  const till = await open('stripe');
  const order = await till.paidOrder();
  await till.refund(order, '25');
  const success = till.provider.endRefund(true);
  expect(await till.standing(order)).toBe('CONFIRMED 75.00');
  await till.deliver(till.provider.endRefund(false));
  await till.deliver(success);
  expect(await till.standing(order)).toBe('CONFIRMED 100.00');
});

test.for([
  [false, 'FAILED', []],
  [true, 'SUCCEEDED', [{ amount: '25.00' }]],
])('part of a Teya payment, with partialRefunds %s', async (row, { open }) => {
  const [partialRefunds, status, made] = row;
  const till = await open('teya', { config: { partialRefunds } });
  expect((await till.refund(await till.paidOrder(), '25')).status).toBe(status);
  expect(till.provider.refunds).toEqual(made);
});

test('a refund that Teya turns away unread has failed, and frees its amount', async ({ open }) => {
  const till = await open('teya');
  const order = await till.paidOrder();
  till.provider.admit = () => [403, '<h1>Forbidden</h1>'];
  const refused = await till.refund(order);
  till.provider.admit = undefined;
  expect(refused).toMatchObject({ status: 'FAILED', error: expect.stringContaining('HTTP 403') });
  expect((await till.refund(order)).status).toBe('SUCCEEDED');
});

test("Straumur's other events, relabelled, settle no refund", async ({ open }) => {
  const till = await open('straumur');
  const order = await till.order();
  const { provider } = till;
  const declined = provider.decline(order.paymentLink);
  const paid = provider.pay(order.paymentLink);
  const captured = provider.event('Capture', provider.pageOf(order.paymentLink));
  await till.deliver(paid);
  await till.refund(order);
  for (const callback of [paid, declined, captured]) {
    expect(await till.deliver(relabelled(callback, 'Refund'))).toBe(200);
  }
  await till.deliver(provider.endRefund(true, { ...provider.refunds[0], amount: 100 }));
  expect(await till.refundStatus(order)).toBe('PENDING');
});

test("Straumur's refund, relabelled, is no payment", async ({ open }) => {
  const till = await open('straumur');
  const order = await till.order();
  till.provider.pay(order.paymentLink);
  const refund = till.provider.event('Refund', till.provider.pageOf(order.paymentLink));
  expect(await till.deliver(relabelled(refund, 'Authorization'))).toBe(200);
  expect(await till.standing(order)).toBe('PENDING 0.00');
});

test('a provider that was replaced still settles and refunds its payments', async ({ open }) => {
  const till = await open('stripe');
  const order = await till.order();
  await till.shop.useSandbox();
  await till.deliver(till.provider.pay(order.paymentLink));
  expect((await till.refund(order)).status).toBe('SUCCEEDED');
  expect(till.provider.refunds).toHaveLength(1);
});

/** Fails the statement that would store this change, which leaves what a crash there would. */
async function crashAt(site, change: string, call) {
  await site.sql(`CREATE TRIGGER crash BEFORE UPDATE ON "Refund" FOR EACH ROW
    WHEN (${change}) EXECUTE FUNCTION refuse_change()`);
  await failure(call());
  await site.sql('DROP TRIGGER crash ON "Refund"');
}

test.for(PROVIDERS)(
  'a refund that a crash left unsent goes to %s',
  async (name, { open, site }) => {
    const till = await open(name);
    const order = await till.paidOrder();
    await crashAt(site, 'OLD.unsent AND NOT NEW.unsent', () => till.refund(order));
    expect(till.provider.refunds).toEqual([]);
    await site.advance(MINUTE / 3);
    await site.advance(60 * MINUTE);
    expect(till.provider.refunds).toHaveLength(1);
    expect(await till.events('PAYMENT_REFUND_IN_DOUBT')).toBe(0);
  },
);

test.for([
  ['stripe', 'SUCCEEDED', 1, 0],
  ['rapyd', 'PENDING', 0, 1],
  ['teya', 'PENDING', 0, 1],
  ['straumur', 'PENDING', 0, 1],
])(
  'a refund at %s that was claimed and never left is not forgotten',
  async (row, { open, site }) => {
    const [name, status, made, alerts] = row;
    const email = `${name}@fjord.example`;
    const till = await open(name, { email });
    const order = await till.paidOrder();
    till.provider.fault = 'DOWN';
    await crashAt(site, 'NOT OLD.unsent', () => till.refund(order));
    till.provider.fault = undefined;
    await site.advance(MINUTE / 3);
    expect(await till.refundStatus(order)).toBe(status);
    await site.advance(20 * MINUTE);
    await site.advance(60 * MINUTE);
    expect(till.provider.refunds).toHaveLength(made);
    const told = site.smtp.to(email).filter(({ text }) => text.includes('has had no answer'));
    expect(told).toHaveLength(alerts);
  },
);

test('a refund waits for credentials that cannot be read, and then goes', async ({
  open,
  site,
}) => {
  const till = await open('teya');
  const order = await till.paidOrder();
  const reverse = 'UPDATE "PaymentProvider" SET sealed = reverse(sealed) WHERE "workspaceId" = $1';
  await site.sql(reverse, [till.shop.id]);
  expect((await till.refund(order)).error).toContain('cannot be read');
  await site.sql(reverse, [till.shop.id]);
  await site.advance(6 * MINUTE);
  expect(await till.refundStatus(order)).toBe('SUCCEEDED');
});

test('staff are told when a refund that they resolved as failed goes through', async ({ open }) => {
  const till = await open('stripe');
  const order = await till.paidOrder();
  till.provider.refundsLater = true;
  const { id } = await till.refund(order, '40');
  await till.shop.admin.call('resolveRefund', { id, succeeded: false });
  const success = till.provider.endRefund(true);
  expect([await till.deliver(success), await till.deliver(success)]).toEqual([200, 200]);
  expect(await till.shop.read(order, 'paid { amount } refunds { status error }')).toEqual({
    paid: { amount: '100.00' },
    refunds: [{ status: 'FAILED', error: expect.stringContaining('went through') }],
  });
  expect(await till.events('PAYMENT_MISMATCH')).toBe(1);
});

test('a refund that fails takes back the lower price that came with it', async ({ open }) => {
  const till = await open('stripe');
  const order = await till.paidOrder();
  const input = { orderId: order.id, amount: '20', lowersPrice: true };
  const total = async () => (await till.shop.read(order)).total.amount;
  till.provider.refundsLater = true;
  await till.shop.admin.call('refundOrder', { input });
  expect(await total()).toBe('80.00');
  await till.deliver(till.provider.endRefund(false));
  expect([await total(), await till.standing(order)]).toEqual(['100.00', 'CONFIRMED 100.00']);
});
