import { expect, failure, test } from '../support/fixtures.ts';

const once = { client: { email: 'anna@example.com' }, idempotencyKey: 'cart-1' };

test('repeats, in parallel or later, return the first order and hold its places once', async ({
  shop,
}) => {
  const trip = await shop.trip({ capacity: 5 });
  const more = { ...once, client: { email: 'repeat@example.com' } };
  const orders = await Promise.all(Array.from({ length: 10 }, () => shop.book(trip, {}, more)));
  orders.push(await shop.book(trip, {}, more));
  expect(new Set(orders.map(({ id }) => id)).size).toBe(1);
  expect(await shop.remaining(trip)).toBe(4);
  expect(await shop.mailsFor(orders[0])).toHaveLength(1);
});

test('a repeat succeeds after the last place has gone, and after booking has closed', async ({
  shop,
  site,
}) => {
  const trip = await shop.trip({ capacity: 1 });
  const first = await shop.book(trip, {}, once);
  expect(await shop.book(trip, {}, once)).toEqual(first);
  site.setTime('2027-08-01T00:00:00Z');
  expect(await shop.book(trip, {}, once)).toEqual(first);
});

test('the same key with other input is refused', async ({ shop }) => {
  const trip = await shop.trip();
  await shop.book(trip, {}, once);
  expect(await failure(shop.book(trip, { adults: 2 }, once))).toMatchObject({
    code: 'IDEMPOTENCY_CONFLICT',
    field: 'idempotencyKey',
  });
  expect(await shop.count('Order')).toBe(1);
});

test('a failed order does not use up its key', async ({ shop }) => {
  const trip = await shop.trip({ capacity: 1 });
  expect(await failure(shop.book(trip, { adults: 2 }, once))).toMatchObject({ code: 'SOLD_OUT' });
  expect((await shop.book(trip, {}, once)).status).toBe('CONFIRMED');
});

test("one caller's key never returns another's order", async ({ shop }) => {
  const trip = await shop.trip();
  const first = await shop.book(trip, {}, { ...once, as: await shop.key() });
  const second = await shop.book(trip, {}, { ...once, as: await shop.key() });
  expect(second.id).not.toBe(first.id);
});
