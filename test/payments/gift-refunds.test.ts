import { buyer } from '../orders/steps.ts';
import { test } from '../providers/till.ts';
import { expect, race } from '../support/fixtures.ts';

test('a refund that fails gives a certificate back only what it took', async ({ open }) => {
  const till = await open('stripe');
  const { shop, provider } = till;
  const input = { amount: '100', client: buyer('giver@example.com') };
  const order = await shop.visitor.call('buyGiftCertificate', { input }, 'id paymentLink { url }');
  await shop.pay(order, '20');
  await till.deliver(provider.pay(order.paymentLink));
  const gift = async () =>
    (await shop.read(order, 'giftCertificate { code balance { amount } }')).giftCertificate;
  const trip = await shop.trip({ price: '50' });
  await shop.book(trip, {}, { giftCertificateCode: (await gift()).code });

  provider.refundsLater = true;
  await till.refund(order, '30');
  expect((await gift()).balance.amount).toBe('40.00');
  await till.deliver(provider.endRefund(false, provider.refunds[0]));
  expect((await gift()).balance.amount).toBe('50.00');
});

test('of staff who resolve a refund at once, one decides', async ({ open }) => {
  const till = await open('stripe');
  const order = await till.paidOrder();
  till.provider.refundsLater = true;
  const { id } = await till.refund(order);
  const resolve = (at) => till.shop.admin.call('resolveRefund', { id, succeeded: at % 2 === 0 });
  expect(await race(6, resolve)).toEqual({ OK: 1, INVALID_STATUS: 5 });
});
