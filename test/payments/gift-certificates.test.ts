import { preset } from '../automations/steps.ts';
import { buyer, change, giftCertificate, MINUTE, refund, subjectsFor } from '../orders/steps.ts';
import { expect, failure, race, test } from '../support/fixtures.ts';

async function left(shop, { code }) {
  const found = await shop.visitor.call('giftCertificate', { code }, 'balance { amount }');
  return found?.balance.amount;
}

const redeem = (shop, { code }, order, amount?: string) =>
  change(shop, 'redeemGiftCertificate', order, { code, amount }, 'amount { amount }');

const bookWith = (shop, trip, { code }) => shop.book(trip, {}, { giftCertificateCode: code });

test('a certificate exists once it is paid in full, and is spent in parts', async ({ shop }) => {
  const input = { amount: '150', client: buyer('giver@example.com') };
  const purchase = await shop.visitor.call('buyGiftCertificate', { input });
  const issued = async () =>
    (await shop.read(purchase, 'giftCertificate { code }')).giftCertificate;
  await shop.pay(purchase, '100');
  expect(await issued()).toBeNull();
  await shop.pay(purchase, '50');
  const gift = { code: (await issued()).code.toLowerCase() };

  const trip = await shop.trip({ capacity: 5 });
  expect((await bookWith(shop, trip, gift)).balance.amount).toBe('0.00');
  expect(await left(shop, gift)).toBe('50.00');
  expect((await bookWith(shop, trip, gift)).balance.amount).toBe('50.00');
  for (const bad of [gift, { code: 'NO-SUCH' }]) {
    expect(await failure(bookWith(shop, trip, bad))).toMatchObject({
      code: 'GIFT_CERTIFICATE_INVALID',
      field: 'giftCertificateCode',
    });
  }
  expect(await shop.remaining(trip)).toBe(3);
});

test('a certificate is never overspent by orders at the same moment', async ({ shop }) => {
  const [gift, trip] = [await giftCertificate(shop, '100'), await shop.trip({ price: '25' })];
  const orders = await Promise.all([0, 1, 2, 3, 4].map(() => shop.book(trip)));
  const spend = (at) => (at < 5 ? redeem(shop, gift, orders[at]) : bookWith(shop, trip, gift));
  expect(await race(10, spend)).toEqual({ OK: 4, GIFT_CERTIFICATE_INVALID: 6 });
  expect(await left(shop, gift)).toBe('0.00');
  expect(await shop.count('Payment', '"giftCertificateId" IS NOT NULL')).toBe(4);
});

test('an order that a certificate covers is never asked to pay', async ({ shop }) => {
  await shop.useSandbox();
  const [gift, trip] = [await giftCertificate(shop, '200'), await shop.trip()];
  const order = await bookWith(shop, trip, gift);
  expect(order).toMatchObject({ status: 'CONFIRMED', paymentLink: null });
  expect(await subjectsFor(shop, order)).toEqual(['Booking # is confirmed: Glacier walk']);
  await preset(shop, 'ORDER_CONFIRMATION');
  expect(await shop.mailsFor(await bookWith(shop, trip, gift))).toHaveLength(1);
});

test('what it paid comes back when the order expires or is refunded', async ({ shop, site }) => {
  await shop.useSandbox();
  const [gift, trip] = [await giftCertificate(shop, '40'), await shop.trip()];
  expect((await bookWith(shop, trip, gift)).paymentLink.amount.amount).toBe('60.00');
  await site.advance(31 * MINUTE);
  expect(await left(shop, gift)).toBe('40.00');

  const order = await bookWith(shop, trip, gift);
  await shop.payAt(order.paymentLink);
  await shop.cancel(order);
  expect(await refund(shop, order, { byHand: true })).toMatchObject([
    { amount: { amount: '60.00' } },
  ]);
  expect(await left(shop, gift)).toBe('0.00');
  await refund(shop, order);
  expect(await left(shop, gift)).toBe('40.00');
});

test('a certificate is worth what stands paid for it, less what is spent', async ({ shop }) => {
  const gift = await giftCertificate(shop, '100');
  await redeem(shop, gift, await shop.book(await shop.trip()), '30');
  expect((await failure(refund(shop, gift.order, { amount: '71' }))).message).toMatch(/70\.00/);
  await refund(shop, gift.order, { amount: '20' });
  expect(await left(shop, gift)).toBe('50.00');
  await shop.pay(gift.order, '25', { allowOverpayment: true });
  expect(await left(shop, gift)).toBe('70.00');
  await refund(shop, gift.order);
  expect(await left(shop, gift)).toBe('70.00');
});

test('cancelling its purchase voids it, and what is unspent can be refunded', async ({ shop }) => {
  const [gift, order] = [await giftCertificate(shop, '100'), await shop.book(await shop.trip())];
  await redeem(shop, gift, order, '30');
  await shop.cancel(gift.order);
  expect((await failure(redeem(shop, gift, order))).code).toBe('GIFT_CERTIFICATE_INVALID');
  expect(await refund(shop, gift.order)).toMatchObject([{ amount: { amount: '70.00' } }]);
  expect((await shop.read(gift.order)).balance.amount).toBe('0.00');

  // What it paid for cannot go back onto it, and is refunded once.
  expect((await failure(refund(shop, order))).field).toBe('byHand');
  expect(await refund(shop, order, { byHand: true })).toMatchObject([
    { amount: { amount: '30.00' } },
  ]);
  expect((await failure(refund(shop, gift.order))).field).toBe('amount');
});

test('it pays neither in another workspace nor for another certificate', async ({ shop, site }) => {
  const [gift, other] = [await giftCertificate(shop, '100'), await site.shop()];
  const input = { amount: '10', client: buyer('giver@example.com') };
  const purchase = await shop.visitor.call('buyGiftCertificate', { input });
  expect((await failure(redeem(shop, gift, purchase))).message).toMatch(/cannot buy another/);
  expect((await failure(bookWith(other, await other.trip(), gift))).message).toMatch(/not exist/);
});

test('a certificate follows each payment after a refund of its purchase', async ({ shop }) => {
  const gift = await giftCertificate(shop, '100');
  await refund(shop, gift.order, { amount: '50' });
  await shop.pay(gift.order, '20');
  expect(await left(shop, gift)).toBe('70.00');
});
