import { expect, failure, race, test } from '../support/fixtures.ts';
import { boat, change, PARTS, step } from './steps.ts';

const book = (shop, trip, wish = {}) => shop.book(trip, wish, { fields: PARTS });
const join = (shop, order, type = 'ADULT') => change(shop, 'addParticipant', order, { type });

test('participants come and go at the booked rates, with their places', async ({ shop }) => {
  const trip = await shop.trip({ capacity: 4 });
  const order = await book(shop, trip);
  const variantId = trip.products[0].variants[0].id;
  await shop.admin.call('setRates', { input: { variantId, rates: [{ price: '999' }] } });
  const standing = async ({ total }) => [total.amount, await shop.remaining(trip)];

  expect(await standing(await join(shop, order, 'CHILD'))).toEqual(['150.00', 2]);
  expect(await standing(await join(shop, order, 'INFANT'))).toEqual(['150.00', 2]);
  const smaller = await step(shop, 'removeParticipant', order.participants[0]);
  expect(await standing(smaller)).toEqual(['50.00', 3]);
  const last = await failure(step(shop, 'removeParticipant', smaller.participants[0]));
  expect(last.message).toMatch(/Cancel it instead/);
});

test('changes and new orders that race for the last places sell each once', async ({ shop }) => {
  const trip = await shop.trip({ capacity: 4 });
  const orders = [await book(shop, trip), await book(shop, trip)];
  const outcomes = await race(9, (at) => (at % 3 ? join(shop, orders[at % 2]) : book(shop, trip)));
  expect(outcomes).toEqual({ OK: 2, SOLD_OUT: 7 });
  const { nodes } = await shop.admin.call('orders', {}, `nodes { ${PARTS} }`);
  expect(nodes.flatMap((it) => it.participants)).toHaveLength(4);
  for (const { total, participants } of nodes)
    expect(total.amount).toBe(`${participants.length}00.00`);
});

test("a booking takes its product's places, and gives them back", async ({ shop }) => {
  const products = [
    { name: 'Tour', rates: [{ price: '100' }] },
    { name: 'Kayak', capacity: 1, rates: [{ price: '30' }] },
  ];
  const trip = await shop.trip({ products });
  const order = await book(shop, trip, { adults: 2 });
  const kayak = (...people) =>
    change(shop, 'addBooking', order, {
      productId: trip.products[1].id,
      participantIds: people.map((at) => order.participants[at].id),
    });
  expect((await failure(kayak(0, 1))).code).toBe('SOLD_OUT');
  const { bookings, total } = await kayak(0);
  expect(total.amount).toBe('230.00');
  expect((await failure(kayak(1))).code).toBe('SOLD_OUT');
  await step(shop, 'removeBooking', bookings[1]);
  await kayak(1);
  expect(await step(shop, 'removeParticipant', order.participants[1])).toMatchObject({
    total: { amount: '100.00' },
    bookings: [{ productName: 'Tour', places: 1 }],
  });
  expect((await failure(step(shop, 'removeBooking', bookings[0]))).message).toMatch(/last booking/);
});

test('someone who leaves gives up their own seat and its surcharge', async ({ shop }) => {
  const trip = await boat(shop);
  const order = await book(shop, trip, { adults: 2, seats: ['A', 'B'] });
  expect(await step(shop, 'removeParticipant', order.participants[0])).toMatchObject({
    total: { amount: '100.00' },
    bookings: [{ seats: ['B'] }],
  });
  const other = await book(shop, trip, { seats: ['A'] });
  expect(other.bookings[0].seats).toEqual(['A']);
  const wish = { productId: trip.products[0].id, seats: ['B'] };
  expect((await failure(change(shop, 'addBooking', other, wish))).code).toBe('SEAT_TAKEN');
  expect(await shop.read(other, PARTS)).toEqual(other);
});

test('on an automatic seat map, someone who joins is given a free seat', async ({ shop }) => {
  const trip = await boat(shop, 'AUTOMATIC');
  const [order, other] = [await book(shop, trip), await book(shop, trip, { adults: 2 })];
  const { bookings } = await join(shop, order);
  expect([...bookings[0].seats, ...other.bookings[0].seats].sort()).toEqual(['A', 'B', 'C', 'D']);
  expect((await failure(join(shop, order))).code).toBe('SOLD_OUT');
});

test('a change keeps the discount of a code that is used up and archived', async ({ shop }) => {
  const trip = await shop.trip();
  const promo = await shop.create('PromoCode', { code: 'ONCE', percentOff: '10', maxUses: 1 });
  const order = await book(shop, trip, { promoCode: 'ONCE' });
  await shop.admin.call('archivePromoCode', promo);
  expect((await join(shop, order)).total.amount).toBe('180.00');
});

test('a bad change names its field, and changes nothing', async ({ shop }) => {
  const [trip, elsewhere] = [await shop.trip(), await shop.trip()];
  const order = await book(shop, trip);
  const productId = trip.products[0].id;
  for (const [name, input, field] of [
    ['addParticipant', { type: 'DOG' }, 'type'],
    ['addParticipant', { type: 'ADULT', bookingIds: [trip.id] }, 'bookingIds[0]'],
    ['addBooking', { productId: elsewhere.products[0].id }, 'productId'],
    ['addBooking', { productId, participantIds: [trip.id] }, 'participantIds[0]'],
  ]) {
    expect((await failure(change(shop, name, order, input))).field).toBe(field);
  }
  expect(await shop.read(order, PARTS)).toEqual(order);
});

test('an order that has moved is changed at the rates of the day it was for', async ({ shop }) => {
  const departures = [{ startsAt: '2027-07-10T09:00' }, { startsAt: '2027-08-10T09:00' }];
  const rates = [{ price: '100' }, { price: '60', validTo: '2027-07-31' }];
  const trip = await shop.trip({ departures, rates });
  const order = await book(shop, trip, { adults: 3 });
  await step(shop, 'rescheduleOrder', order, { departureId: trip.departures[1].id });
  expect((await step(shop, 'removeParticipant', order.participants[0])).total.amount).toBe(
    '120.00',
  );
  expect((await join(shop, order)).total.amount).toBe('180.00');
});

test('a party cannot shrink to a size that has no price', async ({ shop }) => {
  const trip = await shop.trip({ rates: [{ price: '100', minPax: 2 }] });
  const order = await book(shop, trip, { adults: 2 });
  expect(await failure(step(shop, 'removeParticipant', order.participants[0]))).toMatchObject({
    field: 'id',
    message: expect.stringContaining('in a party of 1'),
  });
});
