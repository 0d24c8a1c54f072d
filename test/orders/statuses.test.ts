import { address } from '../automations/steps.ts';
import { expect, failure, race, test } from '../support/fixtures.ts';
import { boat, buyer, change, draft, eventsOf, MINUTE, PARTS, refund, step } from './steps.ts';

test('each status leaves its event on the timeline, once', async ({ shop }) => {
  await shop.useSandbox();
  const order = await draft(shop, await shop.trip());
  const seen = [];
  for (const name of ['checkOutOrder', 'confirmOrder', 'completeOrder', 'lockOrder']) {
    await step(shop, name, order);
    seen.push((await step(shop, name, order)).status);
  }
  seen.push((await step(shop, 'unlockOrder', order)).status, (await shop.cancel(order)).status);
  expect(seen).toEqual(['PENDING', 'CONFIRMED', 'COMPLETED', 'LOCKED', 'COMPLETED', 'CANCELLED']);

  const events = 'DRAFTED CREATED_INTERNALLY PENDING CONFIRMED COMPLETED LOCKED UNLOCKED CANCELLED'
    .split(' ')
    .map((name) => `ORDER_${name}`);
  expect(await eventsOf(shop, order)).toEqual(events);
  await shop.site.settle();
  expect(await eventsOf(shop, order)).toEqual(events);
});

test('only a pending order can be rejected, which frees its places', async ({ shop }) => {
  const trip = await shop.trip({ capacity: 3 });
  const confirmed = await shop.book(trip);
  const pending = await shop.book(trip, { adults: 2 }, { as: shop.admin, status: 'PENDING' });
  expect((await step(shop, 'rejectOrder', pending, { reason: 'Storm' })).status).toBe('REJECTED');
  expect(await shop.remaining(trip)).toBe(2);
  expect((await eventsOf(shop, pending)).at(-1)).toBe('ORDER_REJECTED');
  for (const [name, order] of [
    ['rejectOrder', confirmed],
    ['unlockOrder', confirmed],
    ['confirmOrder', pending],
    ['checkOutOrder', pending],
    ['confirmOrder', await draft(shop, trip)],
  ]) {
    expect((await failure(step(shop, name, order))).code).toBe('INVALID_STATUS');
  }
});

test('only staff of its own workspace decide on an order', async ({ shop, site }) => {
  const trip = await shop.trip();
  const refusal = await failure(shop.book(trip, {}, { status: 'CONFIRMED' }));
  expect(refusal.code).toBe('NOT_AUTHORIZED');
  const { id } = await shop.book(trip);
  expect((await failure((await shop.key()).call('lockOrder', { id }))).code).toBe('NOT_AUTHORIZED');
  expect((await failure(step(await site.shop(), 'lockOrder', { id }))).code).toBe('NOT_FOUND');
});

test('a locked order cannot change in any way', async ({ shop }) => {
  const trip = await shop.trip();
  const order = await shop.book(trip, { adults: 2 }, { fields: PARTS });
  const file = { filename: 'a.txt', content: 'YQ==' };
  const stored = await change(shop, 'addOrderFile', order, file, 'id');
  await shop.pay(order, '50');
  const locked = await step(shop, 'lockOrder', order);
  const [person] = order.participants;
  const attempts = [
    () => change(shop, 'addBooking', order, { productId: trip.products[0].id }),
    () => change(shop, 'addParticipant', order, { type: 'ADULT' }),
    () => change(shop, 'addOrderFile', order, file, 'id'),
    () => shop.admin.call('deleteOrderFile', stored),
    () => step(shop, 'removeBooking', order.bookings[0]),
    () => step(shop, 'removeParticipant', person),
    () => step(shop, 'updateParticipant', person, { input: { name: 'Jón' } }),
    () => step(shop, 'updateOrder', order, { input: { contact: buyer(address()) } }),
    () => step(shop, 'completeOrder', order),
    () => shop.cancel(order),
    () => shop.pay(order, '1'),
    () => refund(shop, order),
  ];
  expect(await race(attempts.length, (at) => attempts[at]())).toEqual({ INVALID_STATUS: 12 });
  expect(await shop.read(order, PARTS)).toEqual(locked);
  expect((await step(shop, 'unlockOrder', order)).status).toBe('CONFIRMED');
});

test('a draft checked out many times is one order, one hold and one attempt', async ({ shop }) => {
  await shop.useSandbox();
  const trip = await shop.trip({ capacity: 5 });
  const order = await draft(shop, trip, { adults: 2 });
  expect(await shop.remaining(trip)).toBe(5);
  const checkOut = () => shop.admin.call('checkOutOrder', { id: order.id }, 'paymentLink { url }');
  const answers = [...(await Promise.all([checkOut(), checkOut(), checkOut()])), await checkOut()];
  expect(answers).toEqual(Array(4).fill({ paymentLink: { url: answers[0].paymentLink.url } }));
  expect(await shop.remaining(trip)).toBe(3);
  expect([await shop.count('Order'), await shop.count('PaymentAttempt')]).toEqual([1, 1]);
});

test("a changed draft is checked out at today's price, if there is room", async ({ shop }) => {
  const trip = await shop.trip({ capacity: 2 });
  const order = await draft(shop, trip);
  await change(shop, 'addParticipant', order, { type: 'ADULT' });
  const variantId = trip.products[0].variants[0].id;
  await shop.admin.call('setRates', { input: { variantId, rates: [{ price: '120' }] } });
  const rival = await shop.book(trip);
  expect((await failure(step(shop, 'checkOutOrder', order))).code).toBe('SOLD_OUT');
  expect((await shop.read(order)).status).toBe('DRAFT');
  await shop.cancel(rival);
  expect(await step(shop, 'checkOutOrder', order)).toMatchObject({
    status: 'CONFIRMED',
    total: { amount: '240.00' },
    bookings: [{ id: order.bookings[0].id, places: 2 }],
  });
});

test("a draft neither takes a promo code's use nor frees another's", async ({ shop }) => {
  const trip = await shop.trip();
  await shop.create('PromoCode', { code: 'ONCE', percentOff: '10', maxUses: 1 });
  const wish = { promoCode: 'ONCE' };
  const [first, second] = [await draft(shop, trip, wish), await draft(shop, trip, wish)];
  await shop.book(trip, wish);
  await change(shop, 'addParticipant', first, { type: 'ADULT' });
  await shop.cancel(first);
  expect((await failure(step(shop, 'checkOutOrder', second))).code).toBe('PROMO_CODE_USED_UP');
});

test('an unpaid hold expires, and frees its places, seat and promo use', async ({ shop, site }) => {
  await shop.useSandbox();
  const trip = await boat(shop);
  await shop.create('PromoCode', { code: 'ONCE', percentOff: '10', maxUses: 1 });
  const book = (wish) => shop.book(trip, { promoCode: 'ONCE', ...wish }, { fields: PARTS });
  const order = await book({ seats: ['B'] });
  await site.advance(29 * MINUTE);
  expect(await shop.remaining(trip)).toBe(3);
  await site.advance(2 * MINUTE);
  expect(await shop.read(order, 'status expired')).toEqual({ status: 'CANCELLED', expired: true });
  expect(await shop.remaining(trip)).toBe(4);

  expect(await race(10, () => book())).toEqual({ OK: 1, PROMO_CODE_USED_UP: 9 });
  await site.advance(31 * MINUTE);
  expect(await book({ seats: ['B'] })).toMatchObject({
    total: { amount: '90.00' },
    bookings: [{ seats: ['B'] }],
  });
});

test('staff can lift the end of a hold, and make an expiry final', async ({ shop, site }) => {
  await shop.useSandbox();
  const trip = await shop.trip();
  const [kept, lapsed] = [await shop.book(trip), await shop.book(trip)];
  await step(shop, 'updateOrder', kept, { input: { expiresAt: null } });
  await site.advance(60 * MINUTE);
  expect((await shop.read(kept)).status).toBe('PENDING');

  await shop.cancel(lapsed);
  expect((await eventsOf(shop, lapsed)).slice(-2)).toEqual(['ORDER_CANCELLED', 'ORDER_UPDATED']);
  expect((await shop.read(lapsed, 'cancelReason')).cancelReason).toMatch(/not paid in time/);
  await shop.pay(lapsed, '100');
  expect(await shop.read(lapsed)).toMatchObject({
    status: 'CANCELLED',
    balance: { amount: '-100.00' },
  });
});
