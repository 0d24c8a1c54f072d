import { expect, failure, race, test } from '../support/fixtures.ts';

const aboard = (poolId, name = 'Place') => ({ name, poolId, rates: [{ price: '10' }] });

function sailing(shop, pool, time, lengthInMinutes) {
  return shop.trip({
    lengthInMinutes,
    departures: [{ startsAt: `2027-07-10T${time}` }],
    products: [aboard(pool?.id)],
  });
}

test('products that share a pool offer its places once between them', async ({ shop }) => {
  const { id } = await shop.create('Pool', { name: 'Boat', capacity: 5 });
  const trip = await shop.trip({ products: [aboard(id, 'Deck'), aboard(id, 'Deck and lunch')] });
  expect(await shop.remaining(trip)).toBe(5);
  await shop.book(trip, { adults: 3 });
  const items = [{ productId: trip.products[1].id }];
  expect(await failure(shop.book(trip, { adults: 3, items }))).toMatchObject({ code: 'SOLD_OUT' });
  expect(await shop.remaining(trip)).toBe(2);
});

test('trips share a pool while they overlap in time, and only then', async ({ shop }) => {
  const pool = await shop.create('Pool', { name: 'Kayaks', capacity: 10 });
  const [morning, noon, allDay] = [
    await sailing(shop, pool, '09:00', 180),
    await sailing(shop, pool, '12:00', 60),
    await sailing(shop, pool, '10:00', 480),
  ];
  const first = await shop.book(morning, { adults: 6 });
  await shop.book(noon, { adults: 7 });
  expect(await shop.remaining(allDay)).toBe(3);
  expect(await failure(shop.book(allDay, { adults: 4 }))).toMatchObject({ code: 'SOLD_OUT' });
  await shop.book(allDay, { adults: 3 });
  expect([await shop.remaining(morning), await shop.remaining(noon)]).toEqual([1, 0]);
  await shop.cancel(first);
  expect(await shop.remaining(morning)).toBe(7);
});

test('buyers of two trips who race for one boat never overfill it', async ({ shop }) => {
  const pool = await shop.create('Pool', { name: 'Boat', capacity: 7 });
  const trips = [await sailing(shop, pool, '09:00', 120), await sailing(shop, pool, '10:00', 120)];
  expect(await race(30, (index) => shop.book(trips[index % 2]))).toEqual({ OK: 7, SOLD_OUT: 23 });
});

test('a pool cannot shrink below its busiest moment', async ({ shop }) => {
  const pool = await shop.create('Pool', { name: 'Boat', capacity: 9 });
  const trips = [
    await sailing(shop, pool, '09:00'),
    await sailing(shop, pool, '09:00'),
    await sailing(shop, pool, '13:00'),
  ];
  for (const trip of trips) await shop.book(trip, { adults: 2 });
  const resize = (capacity) => shop.admin.call('updatePool', { id: pool.id, input: { capacity } });
  expect(await failure(resize(3))).toMatchObject({ code: 'BELOW_SOLD', sold: 4 });
  await resize(4);
  expect([await shop.remaining(trips[0]), await shop.remaining(trips[2])]).toEqual([0, 2]);
});

test('a product that joins a pool brings what it has sold, and takes it away again', async ({
  shop,
}) => {
  const pool = await shop.create('Pool', { name: 'Boat', capacity: 5 });
  const [member, joiner] = [
    await sailing(shop, pool, '09:00'),
    await sailing(shop, undefined, '09:00'),
  ];
  const move = (poolId) =>
    shop.admin.call('updateTripProduct', { id: joiner.products[0].id, input: { poolId } });
  await shop.book(joiner, { adults: 3 });
  const blocking = await shop.book(member, { adults: 3 });
  expect(await failure(move(pool.id))).toMatchObject({ code: 'BELOW_SOLD', field: 'poolId' });
  await shop.cancel(blocking);
  await move(pool.id);
  expect(await shop.remaining(member)).toBe(2);
  await move(null);
  expect(await shop.remaining(member)).toBe(5);
});
