import { summaryOf } from '../books/steps.ts';
import { boughtGift, visit } from '../pages/reading.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { waypost } from '../support/process.ts';
import { eventData, paidOrder } from './steps.ts';

const DEADLINE = '2027-01-25T12:00:00Z';

/** The second day costs twice as much, and the third has one place. */
const whales = (shop) =>
  shop.trip({
    departures: [
      { startsAt: '2027-01-16T09:00' },
      { startsAt: '2027-07-10T09:00' },
      { startsAt: '2027-07-11T09:00', capacity: 1 },
    ],
    rates: [{ price: '100' }, { price: '200', validFrom: '2027-07-01', validTo: '2027-07-31' }],
  });

const callOff = (shop, { departures: [{ id }] }, chooseUntil = DEADLINE) =>
  shop.admin.call(
    'cancelDeparture',
    { id, input: { reason: 'A storm.', chooseUntil } },
    'orders { order { id chooseUntil } refunded { amount } refundDue { amount } }',
  );

async function paidOnline(shop, trip, wish = {}) {
  await shop.useSandbox();
  const order = await shop.book(trip, wish);
  await shop.payAt(order.paymentLink);
  // Mails that wait together arrive in any order.
  await shop.site.settle();
  return order;
}

async function linkOf(shop, order) {
  const mail = (await shop.mailsFor(order)).findLast((it) => it.text.includes('?key='));
  const [url, key] = mail.text.match(/http\S+\?key=(\S+)/);
  const send = (form) => visit(`${order.publicUrl}/changes`, { key, ...form });
  return { url, mail, send };
}

const choose = (as, { id }, choice: string, departureId?: string) =>
  as.call('chooseForGuest', { input: { orderId: id, choice, departureId } }, 'status choice');

async function stateOf(shop, order) {
  const { status, choice, paid } = await shop.read(order, 'status choice paid { amount }');
  return `${status} ${choice} ${paid.amount}`;
}

async function unanswered({ admin }) {
  const { nodes } = await admin.call('orders', { filter: { awaitsChoice: true } }, 'nodes { id }');
  return nodes.map(({ id }) => id);
}

async function expectSoundData(site) {
  const doctor = await waypost(['doctor', '--only', 'data'], site.env).ended;
  expect(doctor.status, doctor.stdout).toBe(0);
}

test('a guest moves to a dearer day for nothing, days after the mail', async ({ shop, site }) => {
  const trip = await whales(shop);
  const order = await paidOnline(shop, trip, { adults: 2 });
  const [outcome] = (await callOff(shop, trip)).orders;
  expect([outcome.refunded.amount, outcome.refundDue.amount]).toEqual(['0.00', '0.00']);
  const { url, mail, send } = await linkOf(shop, order);
  expect(mail.subject).toContain('called off');
  expect(mail.text).toMatch(/A storm\..*25 January 2027/);

  await site.advanceTo('2027-01-24T12:00Z');
  expect(await unanswered(shop)).toEqual([order.id]);
  expect((await summaryOf(shop)).earned).toBe(0);
  await expectSoundData(site);
  expect((await visit(order.publicUrl)).text).toMatch(/call off your departure.*Make your choice/);
  expect((await visit(`${order.publicUrl}/changes`)).buttons).toEqual(['Mail me the link']);
  expect((await send({ choice: 'REFUND', key: '' })).status).toBe(403);

  const page = await visit(url);
  expect(page.buttons).toEqual([
    'Move the booking',
    'Take EUR 200.00 as credit',
    'Get EUR 200.00 back',
  ]);
  const [gone, dearer, small] = trip.departures.map(({ id }) => id);
  expect([gone, dearer, small].filter((it) => page.html.includes(it))).toEqual([dearer]);
  for (const departureId of [gone, small, ''])
    expect((await send({ choice: 'MOVE', departureId })).status).toBe(409);

  expect((await send({ choice: 'MOVE', departureId: dearer })).location).toBe(order.publicUrl);
  await send({ choice: 'REFUND' });
  await site.advanceTo('2027-01-26T12:00Z');
  expect(await stateOf(shop, order)).toBe('CONFIRMED MOVE 200.00');
  expect((await shop.read(order)).balance.amount).toBe('0.00');
  const last = (await shop.mailsFor(order)).slice(-2);
  expect(last.map((it) => it.subject)).toEqual([
    mail.subject,
    expect.stringContaining('is confirmed'),
  ]);
  expect(last[1].text).toContain('10 July 2027');
  await expectSoundData(site);
});

test('credit is a certificate that pays, and moves no money in any book', async ({
  shop,
  site,
}) => {
  const trip = await whales(shop);
  const gift = await boughtGift(shop, { amount: '30' });
  await shop.useSandbox();
  const order = await shop.book(trip, { adults: 2 }, { giftCertificateCode: gift.code });
  await shop.pay(order, '50', { method: 'Cash' });
  await shop.payAt(await shop.admin.call('createPaymentLink', { orderId: order.id }, 'url'));
  const till = () =>
    shop.admin.call('takings', {}, 'totals { received { amount } refunded { amount } }');
  const before = await till();
  await callOff(shop, trip);
  const { send } = await linkOf(shop, order);
  const mailed = (await shop.mailsFor(order)).length;
  await Promise.all([send({ choice: 'CREDIT' }), send({ choice: 'CREDIT' })]);

  expect(await stateOf(shop, order)).toBe('CANCELLED CREDIT 0.00');
  const { creditOrder } = await shop.read(
    order,
    'creditOrder { giftCertificate { code amount { amount } } }',
  );
  const { code, amount } = creditOrder.giftCertificate;
  expect(amount.amount).toBe('170.00');
  const news = (await shop.mailsFor(order)).slice(mailed).map((it) => it.text);
  expect(news.sort()).toEqual([
    expect.stringContaining(code),
    expect.stringContaining('back on your gift certificate'),
  ]);
  expect((await visit(order.publicUrl)).html).not.toContain(code);

  expect(await till()).toEqual(before);
  const moves = 'accounts { account debit { amount } credit { amount } closing { amount } }';
  const [{ accounts }] = await shop.admin.call('journalSummary', { input: {} }, moves);
  const of = (name) => accounts.find(({ account }) => account === name);
  expect(of('GIFT_CERTIFICATES').closing.amount).toBe('-200.00');
  expect(of('CUSTOMERS').closing.amount).toBe('0.00');
  expect(of('MONEY_BY_HAND')).toMatchObject({
    debit: { amount: '80.00' },
    credit: { amount: '0.00' },
  });
  expect(of('MONEY_AT_PROVIDERS').closing.amount).toBe('120.00');
  expect(
    await shop.admin.call('salesReport', {}, 'revenue { amount } giftCertificatesSold { amount }'),
  ).toEqual([{ revenue: { amount: '0.00' }, giftCertificatesSold: { amount: '200.00' } }]);

  const next = await shop.book(
    trip,
    { departureId: trip.departures[1].id },
    { giftCertificateCode: code },
  );
  expect(next.balance.amount).toBe('30.00');
  await expectSoundData(site);
});

test('with no answer the money goes back once, also from two processes', async ({ shop, site }) => {
  const trip = await whales(shop);
  const byHand = await paidOrder(shop, trip);
  const [silent, racing] = [await paidOnline(shop, trip), await paidOnline(shop, trip)];
  await callOff(shop, trip);
  const [late, race] = [await linkOf(shop, silent), await linkOf(shop, racing)];
  await site.addServer();

  await site.advanceTo('2027-01-25T11:59:59.900Z');
  await Promise.all([race.send({ choice: 'CREDIT' }), site.advance(200), site.advance(0)]);
  await late.send({ choice: 'CREDIT' });
  await site.advance(60_000);
  expect(await stateOf(shop, silent)).toBe('CANCELLED REFUND 0.00');
  expect(await stateOf(shop, racing)).toMatch(/^CANCELLED (REFUND|CREDIT) 0.00$/);
  expect(await stateOf(shop, byHand)).toBe('CANCELLED REFUND 100.00');
  expect(await eventData(shop, byHand, 'PAYMENT_REFUND_DUE')).toHaveLength(1);
  for (const order of [silent, racing])
    expect(await eventData(shop, order, 'ORDER_CHOICE_MADE')).toHaveLength(1);
  expect(await shop.count('Refund')).toBe(2);
  expect(await unanswered(shop)).toEqual([]);
});

test('staff choose for a guest, also the same departure once it runs again', async ({ shop }) => {
  const trip = await whales(shop);
  const [{ id }] = trip.departures;
  const [unpaid, paid, dropped] = [
    await shop.book(trip),
    await paidOrder(shop, trip),
    await paidOrder(shop, trip),
  ];
  await shop.useSandbox();
  const held = await shop.book(trip);
  expect(await failure(callOff(shop, trip, '2027-01-01T00:00:00Z'))).toMatchObject({
    field: 'chooseUntil',
  });
  await callOff(shop, trip);
  expect(await unanswered(shop)).toEqual([dropped.id, paid.id, unpaid.id]);

  const agent = await shop.key({ role: 'AGENT' });
  await shop.cancel(dropped);
  for (const [attempt, code] of [
    [() => choose(shop.admin, held, 'REFUND'), 'INVALID_STATUS'],
    [() => choose(shop.admin, dropped, 'CREDIT'), 'INVALID_STATUS'],
    [() => choose(shop.admin, unpaid, 'CREDIT'), 'INVALID_INPUT'],
    [() => choose(agent, paid, 'CREDIT'), 'NOT_AUTHORIZED'],
    [() => choose(agent, paid, 'MOVE'), 'INVALID_INPUT'],
    [() => choose(agent, paid, 'MOVE', id), 'BOOKING_CLOSED'],
  ])
    expect(await failure(attempt())).toMatchObject({ code });

  await shop.admin.call('updateDeparture', { id, input: { closed: false } });
  for (const order of [paid, paid, unpaid])
    expect(await choose(agent, order, 'MOVE', id)).toEqual({ status: 'CONFIRMED', choice: 'MOVE' });
  expect((await shop.admin.call('departure', { id }, 'booked')).booked).toBe(2);
});

test('a key that may not refund cannot have the credit sent to itself', async ({ shop }) => {
  const trip = await whales(shop);
  const order = await paidOrder(shop, trip);
  const contact = { firstName: 'A', lastName: 'B', email: 'agent@example.com' };
  await (await shop.key({ role: 'AGENT' })).call('updateOrder', {
    id: order.id,
    input: { contact },
  });
  await callOff(shop, trip);
  const { send } = await linkOf(shop, { ...order, contact });
  expect((await send({ choice: 'CREDIT' })).status).toBe(409);
  expect(await stateOf(shop, order)).toBe('CANCELLED null 100.00');
});
