import { describe } from 'vitest';
import { enroll, plan, read as readEnrollment } from '../enrollments/steps.ts';
import { visit } from '../pages/reading.ts';
import { expect, failure } from '../support/fixtures.ts';
import { DAY, MINUTE, test } from './till.ts';

async function waiting(open, name: string, wish = {}) {
  const till = await open(name);
  const trip = await till.shop.trip({ capacity: 1, ...wish });
  const order = await till.order({ trip });
  const begun = till.provider.payLater(order.paymentLink);
  await till.deliver(begun);
  return { till, trip, order, begun };
}

async function dues({ shop }, order) {
  const fields = 'status amountDue { amount } paymentUnderWay { amount }';
  const { status, amountDue, paymentUnderWay } = await shop.read(order, fields);
  return `${status} due ${amountDue.amount}, under way ${paymentUnderWay.amount}`;
}

const mailsOnPayment = async ({ shop }, order) =>
  (await shop.mailsFor(order)).filter(({ subject }) => subject.startsWith('Your payment'));

describe.for(['stripe', 'rapyd'])('%s', (name) => {
  test('places stay held and nothing is asked for, until it is paid', async ({ open, site }) => {
    const { till, trip, order, begun } = await waiting(open, name);
    await till.deliver(begun);
    await site.advance(5 * DAY);
    expect(await dues(till, order)).toBe('PENDING due 0.00, under way 100.00');
    expect(await till.links(order)).toMatchObject([{ status: 'UNDER_WAY' }]);
    expect(await till.shop.remaining(trip)).toBe(0);
    expect((await failure(till.newLink(order))).message).toBe('A payment is under way.');
    const { text } = await visit(`${order.publicUrl}/payments`);
    expect(text).toMatch(
      /Your payment of EUR.100.00 is under way.*hold this booking for it until/s,
    );
    expect(text).not.toMatch(/Pay in full|Pay by/);
    expect(await mailsOnPayment(till, order)).toMatchObject([
      { subject: expect.stringContaining('is under way') },
    ]);

    await till.deliver(till.provider.pay(order.paymentLink));
    await till.deliver(till.provider.sign(begun.body));
    expect(await dues(till, order)).toBe('CONFIRMED due 0.00, under way 0.00');
  });

  test('a failure asks for the money again, for a day', async ({ open, site }) => {
    const { till, trip, order, begun } = await waiting(open, name);
    await site.advance(5 * DAY);
    await till.deliver(till.provider.decline(order.paymentLink));
    expect(await till.deliver(till.provider.sign(begun.body))).toBe(200);
    expect(await dues(till, order)).toBe('PENDING due 100.00, under way 0.00');
    expect((await mailsOnPayment(till, order))[1].text).toContain(
      'Please pay EUR 100.00 some other way',
    );
    await site.advance(DAY + MINUTE);
    expect(await till.standing(order)).toBe('CANCELLED 0.00');
    expect(await till.shop.remaining(trip)).toBe(1);
  });

  test('with every callback lost, the checks find how it ended', async ({ open, site }) => {
    const till = await open(name);
    const [paid, failed] = [await till.order(), await till.order()];
    for (const { paymentLink } of [paid, failed]) till.provider.payLater(paymentLink);
    await site.advance(6 * MINUTE);
    await site.advance(9 * DAY);
    till.provider.pay(paid.paymentLink);
    till.provider.decline(failed.paymentLink);
    await site.advance(DAY);
    expect(await dues(till, paid)).toBe('CONFIRMED due 0.00, under way 0.00');
    expect(await dues(till, failed)).toBe('PENDING due 100.00, under way 0.00');
  });
});

test('the wait ends after 14 days, and money that comes later still counts', async ({
  open,
  site,
}) => {
  const { till, order } = await waiting(open, 'stripe');
  await site.advance(14 * DAY);
  expect(await dues(till, order)).toBe('PENDING due 0.00, under way 100.00');
  await site.advance(DAY);
  expect(await dues(till, order)).toBe('CANCELLED due 0.00, under way 0.00');
  till.provider.pay(order.paymentLink);
  await site.advance(DAY);
  expect(await till.standing(order)).toBe('CONFIRMED 100.00');
});

test('the hold does not outlast the departure', async ({ open, site }) => {
  const startsAt = new Date(site.clock.now().getTime() + 3 * DAY).toISOString().slice(0, 16);
  const { till, order } = await waiting(open, 'stripe', { departures: [{ startsAt }] });
  const hold = await till.shop.read(order, 'expiresAt startsAt');
  expect(hold.expiresAt).toBe(hold.startsAt);
});

test('an order that has just expired takes its places again', async ({ open, site }) => {
  const till = await open('rapyd', { holdMinutes: 5 });
  const order = await till.order();
  await site.advance(6 * MINUTE);
  expect(await till.standing(order)).toBe('CANCELLED 0.00');
  const before = (await till.shop.mailsFor(order)).length;
  await till.deliver(till.provider.payLater(order.paymentLink));
  expect(await dues(till, order)).toBe('PENDING due 0.00, under way 100.00');
  expect(await till.events('ORDER_PENDING')).toBe(2);
  expect((await till.shop.mailsFor(order)).slice(before)).toMatchObject([
    { subject: expect.stringContaining('is under way') },
  ]);
});

test("a card that waits for its holder's bank page is not under way", async ({ open }) => {
  const till = await open('rapyd');
  const order = await till.order();
  const card = { status: 'ACT', next_action: '3d_verification' };
  await till.deliver(till.provider.submit(order.paymentLink, 'PAYMENT_SUCCEEDED', card));
  expect(await dues(till, order)).toBe('PENDING due 100.00, under way 0.00');
});

test('nobody is reminded of a balance that is under way', async ({ open, site }) => {
  const till = await open('stripe');
  const { shop, provider } = till;
  const startsAt = new Date(site.clock.now().getTime() + 5 * DAY).toISOString().slice(0, 16);
  const trip = await shop.trip({ departures: [{ startsAt }] });
  const orders = [await till.order({ trip }), await till.order({ trip })];
  for (const { id } of orders) await shop.admin.call('confirmOrder', { id });
  await till.deliver(provider.payLater(orders[0].paymentLink));
  await site.advance(3 * DAY);
  const isReminded = async (order) =>
    (await shop.mailsFor(order)).some(({ subject }) => subject.startsWith('A reminder about'));
  expect(await Promise.all(orders.map(isReminded))).toEqual([false, true]);
});

test('a subscription is not paused while its bill is under way', async ({ open, site }) => {
  const till = await open('stripe');
  const { shop, provider } = till;
  const { id } = await enroll(shop, await plan(shop, { graceDays: 1 }));
  const read = () => readEnrollment(shop, { id });
  const newestLink = async () => till.newLink((await read()).periods.at(-1).order);
  await till.deliver(provider.pay(await newestLink()));
  await site.advance(Date.parse((await read()).periods[0].end) - site.clock.now() + MINUTE);
  const link = await newestLink();
  await till.deliver(provider.payLater(link));
  await site.advance(4 * DAY);
  expect(await read()).toMatchObject({ status: 'ACTIVE', isValidForActivation: true });
  await till.deliver(provider.decline(link));
  expect(await read()).toMatchObject({ status: 'PAUSED', isValidForActivation: false });
});
