import { expect, test } from '../support/fixtures.ts';
import { boughtGift, MARKUP, visit } from './reading.ts';

const payments = (order, form?) => visit(`${order.publicUrl}/payments`, form);
const redeem = (order, code) => visit(`${order.publicUrl}/payments/gift-certificate`, { code });

test('the deposit is paid, and then the balance', async ({ site }) => {
  const shop = await site.shop({ depositPercent: '30', depositDayCount: 30 });
  await shop.useSandbox();
  const order = await shop.book(await shop.trip(), {}, { paymentIntention: 'PAY_DEPOSIT' });
  expect((await payments(order)).buttons).toEqual([
    'Pay the deposit, EUR 30.00',
    'Pay in full, EUR 100.00',
    'Redeem',
  ]);
  const inFull = await visit((await payments(order, { pay: 'all' })).location);
  expect(inFull.buttons[0]).toBe('Pay EUR 100.00');
  expect(inFull.text).toContain('no real money moves');

  const pay = async (choice, outcome?) =>
    shop.payAt({ url: (await payments(order, { pay: choice })).location }, outcome);
  await pay('due');
  expect((await payments(order)).buttons[0]).toBe('Pay the balance, EUR 70.00');
  await pay('all', 'decline');
  expect((await payments(order)).text).toContain('The last payment did not go through');
  await pay('all');
  const { text, buttons } = await payments(order);
  expect(text).toMatch(/paid in full.*EUR 30.00.*EUR 70.00.*Paid EUR 100.00/);
  expect(buttons).toEqual([]);
  expect((await payments(order, { pay: 'all' })).location).toBe(`${order.publicUrl}/payments`);
});

test('a gift certificate pays what it can, and a refusal says why', async ({ shop }) => {
  await shop.useSandbox();
  const { code } = await boughtGift(shop);
  const dollars = await boughtGift(shop, { currency: 'USD' });
  const order = await shop.book(await shop.trip());

  const { location } = await redeem(order, ` ${code.toLowerCase()} `);
  expect((await visit(location)).text).toMatch(/has been redeemed.*Balance due EUR 40.00/);
  for (const [typed, why] of [
    [code, 'has been used up'],
    [dollars.code, 'only for bookings in USD'],
    [MARKUP, 'No gift certificate has this code'],
    ['\0', 'No gift certificate has this code'],
    ['', 'No gift certificate has this code'],
  ]) {
    const { status, html } = await redeem(order, typed);
    expect(status).toBe(422);
    expect(html).toMatch(new RegExp(`id="code-error">[^<]*${why}`));
    expect(html).not.toContain('<img');
  }
  expect((await redeem(order, code)).html).toContain(`value="${code}"`);
  expect((await shop.read(order)).paid.amount).toBe('60.00');
});

test('an order that cannot be paid says why, and takes nothing', async ({ site, shop }) => {
  await shop.useSandbox();
  const trip = await shop.trip();
  const [expired, cancelled, locked] = await Promise.all([1, 2, 3].map(() => shop.book(trip)));
  await shop.pay(cancelled, '100');
  await shop.cancel(cancelled);
  await shop.admin.call('confirmOrder', { id: locked.id });
  await shop.admin.call('lockOrder', { id: locked.id });
  await site.advance(31 * 60_000);

  for (const [order, words] of [
    [expired, /expired, as it was not paid in time/],
    [cancelled, /has been cancelled.*We owe you a refund of EUR 100.00/],
    [locked, /This booking is closed/],
  ]) {
    const { text, buttons } = await payments(order);
    expect(text).toMatch(words);
    expect(buttons).toEqual([]);
    expect((await payments(order, { pay: 'all' })).location).toBe(`${order.publicUrl}/payments`);
  }
  expect(await shop.count('PaymentAttempt')).toBe(3);
});

test('with no provider, the customer is asked to write', async ({ shop }) => {
  const order = await shop.book(await shop.trip());
  expect((await payments(order)).buttons).toEqual(['Redeem']);
  const { status, text } = await payments(order, { pay: 'all' });
  expect(status).toBe(422);
  expect(text).toContain('cannot be paid online');
});
