import { expect, failure, race, test } from '../support/fixtures.ts';
import { startWaypost } from '../support/process.ts';

/** Far enough ahead that a process on the real clock still sells it, and reminds nobody to pay. */
const departures = (capacity) => [{ startsAt: '2099-07-10T09:00', capacity }];

async function expectExactlyFifty(shop, trip, callers) {
  const before = shop.site.smtp.mails.length;
  const tally = await race(200, (index) =>
    shop.book(trip, {}, { as: callers[index % callers.length] }),
  );
  expect(tally).toEqual({ OK: 50, SOLD_OUT: 150 });
  await shop.site.settle();
  const orders = await shop.site.sql('SELECT contact FROM "Order" WHERE "workspaceId" = $1', [
    shop.id,
  ]);
  const recipients = shop.site.smtp.mails.slice(before).flatMap(({ envelope }) => envelope);
  expect(orders).toHaveLength(50);
  expect(recipients.sort()).toEqual(orders.map(({ contact }) => contact.email).sort());
  expect(await shop.count('Client')).toBe(50);
  expect(await shop.remaining(trip)).toBe(0);
}

test('200 buyers for 50 places give 50 orders, 150 refusals and 50 mails', async ({ shop }) => {
  await expectExactlyFifty(shop, await shop.trip({ departures: departures(50) }), [shop.visitor]);
});

test('the same holds across two server processes', async ({ shop, site }) => {
  const servers = await Promise.all([startWaypost(site.env), startWaypost(site.env)]);
  const trip = await shop.trip({ departures: departures(50) });
  await expectExactlyFifty(
    shop,
    trip,
    servers.map(({ url }) => shop.visitor.at(url)),
  );
});

test('control: without the counters, the same race does oversell', async ({ shop, site }) => {
  const trip = await shop.trip({ capacity: 1 });
  await site.sql('ALTER FUNCTION take_places RENAME TO real_take_places');
  await site.sql("CREATE FUNCTION take_places(uuid, uuid, jsonb) RETURNS void LANGUAGE sql AS ''");
  try {
    expect(await race(20, () => shop.book(trip))).toEqual({ OK: 20 });
  } finally {
    await site.sql(
      'DROP FUNCTION take_places; ALTER FUNCTION real_take_places RENAME TO take_places',
    );
  }
});

test('the last place goes to one of twenty', async ({ shop }) => {
  const trip = await shop.trip({ capacity: 3 });
  await shop.book(trip, { adults: 2 });
  expect(await race(20, () => shop.book(trip))).toEqual({ OK: 1, SOLD_OUT: 19 });
});

test('two lines of one cannot share the last place of a product', async ({ shop }) => {
  const trip = await shop.trip({
    products: [{ name: 'Kayak', capacity: 1, rates: [{ price: '10' }] }],
  });
  const line = { productId: trip.products[0].id, pax: [{ type: 'ADULT', count: 1 }] };
  const wish = { adults: 2, items: [line, line] };
  expect(await shop.quote(trip, wish)).toMatchObject({ isValid: false, errorCode: 'SOLD_OUT' });
  expect(await failure(shop.book(trip, wish))).toMatchObject({
    code: 'SOLD_OUT',
    field: 'selection.items[0]',
  });
  expect(await shop.remaining(trip)).toBe(1);
});

test('an infant takes no place', async ({ shop }) => {
  const trip = await shop.trip({ capacity: 1 });
  expect((await shop.book(trip, { infants: 2 })).status).toBe('CONFIRMED');
  expect(await shop.remaining(trip)).toBe(0);
});

test('products booked in opposite orders, while others cancel, never deadlock', async ({
  shop,
}) => {
  const products = ['A', 'B'].map((name) => ({ name, capacity: 100, rates: [{ price: '1' }] }));
  const trip = await shop.trip({ capacity: 100, products });
  const items = trip.products.map(({ id }) => ({ productId: id }));
  const tally = await race(50, async (index) => {
    const order = await shop.book(trip, { items: index % 2 ? items : items.toReversed() });
    if (index % 5 === 0) await shop.cancel(order);
  });
  expect(tally).toEqual({ OK: 50 });
  expect(await shop.remaining(trip)).toBe(60);
});

test('with a pool of two connections, thirty checkouts all end, and a failed one leaves nothing', async ({
  shop,
  site,
}) => {
  const { url, stop } = await site.addServer({ WAYPOST_POOL_SIZE: '2' });
  const as = shop.visitor.at(url);
  const trip = await shop.trip({ capacity: 100 });
  // Fails at the very last write, when the places have been taken.
  await site.sql('ALTER TABLE "Hold" ADD CONSTRAINT fails_late CHECK (places <> 7) NOT VALID');
  const doomed = { as, client: { email: 'doomed@example.com' } };
  const tally = await race(30, (i) =>
    i === 11 ? shop.book(trip, { adults: 7 }, doomed) : shop.book(trip, {}, { as }),
  );
  await site.sql('ALTER TABLE "Hold" DROP CONSTRAINT fails_late');
  expect(tally).toEqual({ OK: 29, INTERNAL_ERROR: 1 });
  expect((await shop.book(trip, {}, { as })).status).toBe('CONFIRMED');
  expect(await shop.remaining(trip)).toBe(70);
  expect(await shop.count('Client')).toBe(30);
  expect(await shop.mailsFor({ contact: doomed.client })).toEqual([]);
  await stop();
});

test('the database itself refuses a counter above its capacity', async ({ shop, site }) => {
  await shop.book(await shop.trip({ capacity: 1 }));
  const oversell = site.sql('UPDATE "Stock" SET taken = taken + 1 WHERE "workspaceId" = $1', [
    shop.id,
  ]);
  await expect(oversell).rejects.toThrow('Stock_within_capacity');
});
