import { holderOf, member } from '../access/people.ts';
import { plain } from '../orders/model/agreement.ts';
import { change, giftCertificate, refund } from '../orders/steps.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { amounts, summaryOf } from './steps.ts';

const ROW = `{ method actorId payments refunds ${amounts('received refunded balance')} }`;
const TAKINGS = `byMethodAndStaff ${ROW} byMethod ${ROW} byStaff ${ROW} totals ${ROW}`;
const on = (day: string) => ({ from: day, to: day });

async function listed(as, name: string, filter, more = {}) {
  const { nodes } = await as.call(name, { filter, ...more }, 'nodes { method amount { amount } }');
  return nodes.map(({ method, amount }) => `${method} ${amount.amount}`);
}

test('an agent counts the till, by method and member of staff', async ({ shop }) => {
  const agent = await member(shop, ['AGENT']);
  const trip = await shop.trip();
  const order = await shop.book(trip);
  const take = (amount, method) =>
    change({ admin: agent }, 'recordPayment', order, { amount, method }, 'id');
  const cash = await take('30', 'Reiðufé');
  await take('20', 'REIÐUFÉ');
  await take('5', 'Card');
  await shop.pay(order, '10', { method: 'reiðufé' });
  await refund(shop, order, { amount: '4', paymentId: cash.id });
  await shop.pay(
    await shop.book(trip, {}, { as: await shop.key({ environment: 'SANDBOX' }) }),
    '9',
  );

  const filter = on('2027-01-15');
  const counted = plain(await agent.call('takings', { filter }, TAKINGS));
  expect(counted.byMethod).toMatchObject([
    { method: 'Card', balance: 5 },
    { method: 'Reiðufé', payments: 3, refunds: 1, received: 60, refunded: 4, balance: 56 },
  ]);
  expect(counted.byMethodAndStaff).toHaveLength(3);
  expect(Object.fromEntries(counted.byStaff.map((it) => [it.actorId, it.balance]))).toEqual({
    [agent.id]: 55,
    [shop.admin.id]: 6,
  });
  expect(counted.totals).toMatchObject([{ method: null, actorId: null, balance: 61 }]);

  const own = { ...filter, method: 'reiðufé', actorId: agent.id };
  expect(plain(await agent.call('takings', { filter: own }, TAKINGS)).totals).toMatchObject([
    { balance: 50 },
  ]);
  expect(await listed(agent, 'payments', own)).toEqual(['REIÐUFÉ 20.00', 'Reiðufé 30.00']);
  expect(await listed(agent, 'refunds', { method: 'REIÐUFÉ' })).toEqual(['Reiðufé 4.00']);
  expect(await listed(agent, 'refunds', own)).toEqual([]);
  expect(await listed(agent, 'payments', { sandbox: true })).toEqual(['Manual 9.00']);
  const largest = { sort: { by: 'AMOUNT', descending: true }, first: 1 };
  expect(await listed(agent, 'payments', {}, largest)).toEqual(['Reiðufé 30.00']);
  expect(await agent.call('payment', cash, 'actorId orderId order { id }')).toEqual({
    actorId: agent.id,
    orderId: order.id,
    order: { id: order.id },
  });
});

test("a payment can be dated, and counts on that day of the workspace's", async ({ site }) => {
  const shop = await site.shop({ timeZone: 'Asia/Tokyo' });
  const order = await shop.book(await shop.trip());
  const paidAt = '2027-01-10T15:30:00.000Z';
  expect(
    await shop.admin.call('payment', await shop.pay(order, '40', { paidAt }), 'paidAt recordedAt'),
  ).toEqual({
    paidAt,
    recordedAt: expect.stringMatching(/^2027-01-15/),
  });
  expect(await listed(shop.admin, 'payments', on('2027-01-10'))).toEqual([]);
  expect(await listed(shop.admin, 'payments', on('2027-01-11'))).toEqual(['Manual 40.00']);
  expect(await failure(shop.pay(order, '1', { paidAt: '2027-01-16T00:00:00Z' }))).toMatchObject({
    field: 'paidAt',
    message: expect.stringContaining('future'),
  });
});

test('a card payment can go back in cash, and a certificate is no money', async ({
  shop,
  site,
}) => {
  const { code } = await giftCertificate(shop, '30');
  await shop.useSandbox();
  const order = await shop.book(await shop.trip(), {}, { giftCertificateCode: code });
  await shop.payAt(order.paymentLink);
  await refund(shop, order, { amount: '5' });
  await refund(shop, order, { amount: '7', byHand: true, method: 'Cash' });

  const { byMethod, totals } = plain(await shop.admin.call('takings', {}, TAKINGS));
  expect(byMethod.map(({ balance }) => balance)).toEqual([-7, 30, 30, 65]);
  expect(totals).toMatchObject([{ received: 100, refunded: 12 }]);
  const { nodes } = await shop.admin.call(
    'refunds',
    { filter: { method: 'cash' } },
    'nodes { id }',
  );
  expect(
    await shop.admin.call('refund', nodes[0], 'byHand order { id } payment { actorId }'),
  ).toEqual({
    byHand: true,
    order: { id: order.id },
    payment: { actorId: null },
  });

  await site.advance(1000);
  expect(await shop.count('UnpostedChange')).toBe(0);
  expect((await summaryOf(shop)).accounts.slice(0, 2)).toMatchObject([
    { account: 'MONEY_BY_HAND', closing: 23 },
    { account: 'MONEY_AT_PROVIDERS', closing: 65 },
  ]);
});

test('a guide sees neither the till nor who took a payment, and a report opens no order', async ({
  shop,
}) => {
  const [guide, reader] = await Promise.all([
    member(shop, ['GUIDE']),
    holderOf(shop, ['viewReports']),
  ]);
  const order = await shop.book(await shop.trip());
  await shop.pay(order, '10');
  await refund(shop, order);
  for (const [as, name, args, fields] of [
    [guide, 'takings', {}, TAKINGS],
    [guide, 'payments', {}, 'totalCount'],
    [guide, 'order', { id: order.id }, 'payments { actorId }'],
    [guide, 'order', { id: order.id }, 'refunds { actorId }'],
    ...['order', 'payment', 'refund'].map((it) => [
      reader,
      'journalEntries',
      {},
      `nodes { ${it} { id } }`,
    ]),
  ])
    expect(await failure(as.call(name, args, fields)), fields).toMatchObject({
      code: 'NOT_AUTHORIZED',
    });
});
