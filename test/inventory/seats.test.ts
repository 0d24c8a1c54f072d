import { expect, failure, race, test } from '../support/fixtures.ts';

const SEATED = 'id total { amount } bookings { seats } conflicts { code seat }';

/** Three rows of A B, an aisle, C D. Seat 3A costs 15.00, or 5.00 for a child. */
async function coach(shop, selectionMode = 'MANUAL', product = {}) {
  const surcharge = [{ price: '15' }, { paxType: 'CHILD', price: '5' }];
  const seats = [1, 2, 3].flatMap((row) =>
    Object.entries({ A: 1, B: 2, C: 4, D: 5 }).map(([letter, column]) => ({
      row,
      column,
      label: row + letter,
      characteristics: column === 1 ? ['WINDOW'] : [],
      rates: row + letter === '3A' ? surcharge : [],
    })),
  );
  const { id } = await shop.create('SeatMap', { name: 'Coach', selectionMode, seats });
  const products = [{ name: 'Seat', seatMapId: id, rates: [{ price: '100' }], ...product }];
  return {
    ...(await shop.trip({ products, lengthInMinutes: 120 })),
    seatMapId: id,
    input: { products },
  };
}

async function takenSeats(shop, trip) {
  const fields = 'offers { seats { label isAvailable } }';
  const { offers } = await shop.visitor.call('departure', { id: trip.departures[0].id }, fields);
  return offers[0].seats.filter((seat) => !seat.isAvailable).map(({ label }) => label);
}

test("a picked seat is held at its pax type's surcharge, until the order is cancelled", async ({
  shop,
}) => {
  const trip = await coach(shop);
  const order = await shop.book(
    trip,
    { children: 1, infants: 1, seats: ['3b', '3A'] },
    { fields: SEATED },
  );
  expect(order).toMatchObject({
    total: { amount: '205.00' },
    bookings: [{ seats: ['3B', '3A'] }],
    conflicts: [],
  });
  expect(await takenSeats(shop, trip)).toEqual(['3A', '3B']);
  expect(await shop.quote(trip, { seats: ['3A'] })).toMatchObject({
    isValid: false,
    errorCode: 'SEAT_TAKEN',
  });
  await shop.cancel(order);
  expect(await takenSeats(shop, trip)).toEqual([]);
});

test('of ten who want 3A one gets it; the others travel, are told, and pay no surcharge', async ({
  shop,
}) => {
  const trip = await coach(shop);
  const orders = await Promise.all(
    Array.from({ length: 10 }, () => shop.book(trip, { seats: ['3A'] }, { fields: SEATED })),
  );
  const outcomes = orders
    .map(({ id, ...rest }) => rest)
    .sort((a, b) => a.conflicts.length - b.conflicts.length);
  expect(outcomes).toEqual([
    { total: { amount: '115.00' }, bookings: [{ seats: ['3A'] }], conflicts: [] },
    ...Array(9).fill({
      total: { amount: '100.00' },
      bookings: [{ seats: [] }],
      conflicts: [{ code: 'SEAT_TAKEN', seat: '3A' }],
    }),
  ]);
  expect(await shop.remaining(trip)).toBe(2);
});

test('a caller may ask for SEAT_TAKEN instead', async ({ shop }) => {
  const trip = await coach(shop);
  const tally = await race(20, () => shop.book(trip, { seats: ['3A'] }, { failOnSeatTaken: true }));
  expect(tally).toEqual({ OK: 1, SEAT_TAKEN: 19 });
  expect(await shop.remaining(trip)).toBe(11);
});

test('the database itself allows a seat one holder', async ({ shop, site }) => {
  const { id } = await shop.book(await coach(shop), { seats: ['3A'] });
  const again = site.sql('INSERT INTO "SeatHold" SELECT * FROM "SeatHold" WHERE "orderId" = $1', [
    id,
  ]);
  await expect(again).rejects.toThrow('SEAT_TAKEN');
});

test('a party is seated together where it can be, at no surcharge', async ({ shop }) => {
  const trip = await coach(shop, 'AUTOMATIC');
  const seated = [];
  for (const adults of [1, 2, 4, 3, 2]) {
    const order = await shop.book(trip, { adults }, { fields: SEATED });
    expect(order.total.amount).toBe(`${adults}00.00`);
    seated.push(order.bookings[0].seats.join(' '));
  }
  expect(seated).toEqual(['1A', '1C 1D', '2A 2B 2C 2D', '3B 3C 3D', '1B 3A']);
  expect(await failure(shop.book(trip))).toMatchObject({ code: 'SOLD_OUT' });
});

test('buyers who race for automatic seats each get their own', async ({ shop }) => {
  const trip = await coach(shop, 'AUTOMATIC');
  expect(await race(20, () => shop.book(trip))).toEqual({ OK: 12, SOLD_OUT: 8 });
  expect(await takenSeats(shop, trip)).toHaveLength(12);
});

test('trips on the same boat at the same time share its seats', async ({ shop }) => {
  const pool = await shop.create('Pool', { name: 'Boat', capacity: 12 });
  const first = await coach(shop, 'MANUAL', { poolId: pool.id });
  const at = (time) =>
    shop.trip({ ...first.input, departures: [{ startsAt: `2027-07-10T${time}` }] });
  await shop.book(first, { seats: ['1A'] });
  expect(await takenSeats(shop, await at('10:00'))).toEqual(['1A']);
  expect(await takenSeats(shop, await at('11:00'))).toEqual([]);
});

test.for([
  ['selection.items[0].seats[0]', { seats: ['9Z'] }],
  ['selection.items[0].seats[1]', { adults: 2, seats: ['1A', '1a'] }],
  ['selection.items[0].seats', { infants: 1, seats: ['1A', '1B'] }],
])('a fault in %s is named', async ([field, wish], { shop }) => {
  expect(await failure(shop.book(await coach(shop), wish))).toMatchObject({
    code: 'INVALID_INPUT',
    field,
  });
});

test('a seat that is held cannot be taken out of its map, nor the map off its product', async ({
  shop,
}) => {
  const trip = await coach(shop);
  await shop.book(trip, { seats: ['3A'] });
  const input = { seats: [{ row: 1, column: 1, label: '1A' }] };
  expect(
    await failure(shop.admin.call('updateSeatMap', { id: trip.seatMapId, input })),
  ).toMatchObject({ code: 'IN_USE' });
  const unmap = shop.admin.call('updateTripProduct', {
    id: trip.products[0].id,
    input: { seatMapId: null },
  });
  expect(await failure(unmap)).toMatchObject({ code: 'IN_USE' });
});

test('a seat has one holder, though only one of its products is in a pool', async ({ shop }) => {
  const { seatMapId, input } = await coach(shop);
  const { id: poolId } = await shop.create('Pool', { name: 'Wetsuits', capacity: 9 });
  const dive = { name: 'Dive', seatMapId, poolId, rates: [{ price: '150' }] };
  const trip = await shop.trip({ products: [...input.products, dive] });
  function pick(product, label) {
    const items = [{ productId: trip.products[product % 2].id, seats: [label] }];
    return shop.book(trip, { items }, { failOnSeatTaken: true });
  }
  expect(await race(6, (at) => pick(at, '1A'))).toEqual({ OK: 1, SEAT_TAKEN: 5 });
  await pick(1, '1B');
  expect(await takenSeats(shop, trip)).toEqual(['1A', '1B']);
});
