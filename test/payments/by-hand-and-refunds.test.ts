import { change, eventsOf, giftCertificate, MINUTE, PARTS, refund, step } from '../orders/steps.ts';
import { expect, failure, race, test } from '../support/fixtures.ts';

async function books(shop, order) {
  const it = await shop.read(order, 'status paymentStatus balance { amount }');
  return `${it.status} ${it.paymentStatus} ${it.balance.amount}`;
}

test('payments by hand pass the deposit and then the total, once each', async ({ site }) => {
  const shop = await site.shop({ depositPercent: '30' });
  await shop.useSandbox();
  const order = await shop.book(await shop.trip(), {}, { paymentIntention: 'PAY_DEPOSIT' });
  await shop.pay(order, '10');
  await site.advance(60 * MINUTE);
  expect(await books(shop, order)).toBe('PENDING PARTIALLY_PAID 90.00');
  await shop.pay(order, '20');
  expect(await books(shop, order)).toBe('CONFIRMED DEPOSIT_PAID 70.00');
  expect(await race(5, () => shop.pay(order, '35'))).toEqual({ OK: 2, INVALID_INPUT: 3 });
  expect(await books(shop, order)).toBe('CONFIRMED PAID 0.00');
  expect((await eventsOf(shop, order)).slice(2).filter((it) => it !== 'PAYMENT_RECORDED')).toEqual([
    'PAYMENT_DEPOSIT_REACHED',
    'ORDER_CONFIRMED',
    'PAYMENT_FULLY_PAID',
  ]);
});

test('a payment with a key is recorded once, and a bad one never', async ({ shop }) => {
  const order = await shop.book(await shop.trip());
  const pay = (amount) => shop.pay(order, amount, { idempotencyKey: 'till-1' });
  expect(await race(4, () => pay('40'))).toEqual({ OK: 4 });
  expect((await failure(pay('41'))).code).toBe('IDEMPOTENCY_CONFLICT');
  for (const amount of ['0', '-1', '1.001', '60.01'])
    expect((await failure(shop.pay(order, amount))).field).toBe('amount');
  const card = { reference: 'Visa 4242 4242 4242 4242' };
  expect((await failure(shop.pay(order, '1', card))).field).toBe('reference');
  expect(await shop.count('Payment')).toBe(1);

  await shop.pay(order, '70', { allowOverpayment: true });
  expect(await books(shop, order)).toBe('CONFIRMED REFUND_DUE -10.00');
  expect(await refund(shop, order)).toMatchObject([{ amount: { amount: '10.00' } }]);
});

test('payments at the same moment never exceed the balance, nor repeat a key', async ({ shop }) => {
  const trip = await shop.trip();
  const [raced, repeated] = [await shop.book(trip), await shop.book(trip)];
  const tenTimes = (pay) => Promise.allSettled(Array.from({ length: 10 }, pay));
  const outcomes = await tenTimes(() => shop.pay(raced, '30'));
  expect(outcomes.flatMap(({ reason }) => reason?.code ?? [])).toEqual(
    Array(7).fill('INVALID_INPUT'),
  );
  expect((await shop.read(raced)).paid.amount).toBe('90.00');

  const repeats = await tenTimes(() => shop.pay(repeated, '30', { idempotencyKey: 'a' }));
  expect(new Set(repeats.map(({ value }) => value.id)).size).toBe(1);
  expect((await shop.read(repeated)).paid.amount).toBe('30.00');
});

test('money for an expired order takes its place again, or is owed back', async ({ shop }) => {
  await shop.useSandbox();
  const trip = await shop.trip({ capacity: 2 });
  const [first, second] = [await shop.book(trip), await shop.book(trip)];
  await shop.site.advance(31 * MINUTE);
  await shop.book(trip);
  await shop.pay(first, '100');
  await shop.pay(second, '100');
  expect(await books(shop, first)).toBe('CONFIRMED PAID 0.00');
  expect(await books(shop, second)).toBe('CANCELLED REFUND_DUE -100.00');
  expect(await shop.remaining(trip)).toBe(0);
});

test('an order that grew while its link was open stands once that is paid', async ({
  shop,
  site,
}) => {
  await shop.useSandbox();
  const order = await shop.book(await shop.trip());
  await change(shop, 'addParticipant', order, { type: 'CHILD' });
  expect((await shop.read(order)).paymentLink).toBeNull();
  await shop.payAt(order.paymentLink);
  await site.advance(31 * MINUTE);
  expect(await books(shop, order)).toBe('CONFIRMED PARTIALLY_PAID 50.00');
});

test('an order that expired part paid tells both sides', async ({ site }) => {
  const shop = await site.shop({ email: 'owner@fjord.example' });
  await shop.useSandbox();
  const { code: giftCertificateCode } = await giftCertificate(shop, '50');
  const order = await shop.book(await shop.trip(), { children: 1 }, { giftCertificateCode });
  // The certificate gets its part back at the first expiry, so the link pays only the rest.
  await site.advance(31 * MINUTE);
  await shop.payAt(order.paymentLink);
  await site.advance(31 * MINUTE);
  expect(await books(shop, order)).toBe('CANCELLED REFUND_DUE -100.00');
  const owed = (await shop.mailsFor(order)).filter(({ subject }) => subject.includes('We owe'));
  expect(owed).toMatchObject([{ text: expect.stringMatching(/only a part.*EUR 100\.00/) }]);
  expect(site.smtp.to('owner@fjord.example')).toHaveLength(1);
});

test('the refund for a removed ticket is what was paid for it', async ({ shop }) => {
  const products = ['120', '80'].map((price) => ({ name: `At ${price}`, rates: [{ price }] }));
  const trip = await shop.trip({ products });
  await shop.create('PromoCode', { code: 'TEN', percentOff: '10' });
  const items = trip.products.map(({ id }) => ({ productId: id }));
  const order = await shop.book(trip, { items, promoCode: 'TEN' }, { fields: PARTS });
  await shop.pay(order, '180');
  const smaller = await step(shop, 'removeBooking', order.bookings[1]);
  expect(smaller.bookings).toMatchObject([{ total: { amount: '108.00' } }]);
  expect(await refund(shop, order)).toMatchObject([{ amount: { amount: '72.00' } }]);
  expect((await failure(refund(shop, order, { amount: '108.01' }))).message).toMatch(/108\.00/);
  expect(await books(shop, order)).toBe('CONFIRMED PAID 0.00');
});

test('refunds at the same moment never exceed what was paid', async ({ shop }) => {
  await shop.useSandbox();
  const order = await shop.book(await shop.trip());
  await shop.payAt(order.paymentLink);
  await shop.cancel(order);
  const outcomes = await race(8, () => refund(shop, order, { amount: '30' }));
  expect(outcomes).toEqual({ OK: 3, INVALID_INPUT: 5 });
  expect(await race(4, () => refund(shop, order))).toEqual({ OK: 1, INVALID_INPUT: 3 });
  expect(await books(shop, order)).toBe('CANCELLED REFUNDED 0.00');
  expect((await shop.read(order, 'refunded { amount }')).refunded.amount).toBe('100.00');
});

test('a refund draws on the newest payment first, and once for its key', async ({ shop }) => {
  const order = await shop.book(await shop.trip());
  const [older, newer] = [await shop.pay(order, '30'), await shop.pay(order, '70')];
  const again = () => refund(shop, order, { amount: '80', idempotencyKey: 'r-1' });
  const parts = [
    { status: 'SUCCEEDED', paymentId: newer.id, amount: { amount: '70.00' } },
    { status: 'SUCCEEDED', paymentId: older.id, amount: { amount: '10.00' } },
  ];
  expect(await Promise.all([again(), again()])).toEqual([parts, parts]);
  expect((await failure(refund(shop, order, { paymentId: newer.id }))).field).toBe('amount');
  expect((await shop.read(order)).paid.amount).toBe('20.00');
});
