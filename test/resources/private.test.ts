import { Octo } from '../octo/client.ts';
import { expect, failure, race, test } from '../support/fixtures.ts';

const SOLD_OUT = { code: 'SOLD_OUT' };

/** Sailings of three hours on one boat of 20, each shared or chartered, with suits from a pool. */
async function harbour(shop, times = ['09:00', '11:00', '12:00']) {
  const [boat, suits] = [
    await shop.create('Pool', { name: 'Boat', capacity: 20 }),
    await shop.create('Pool', { name: 'Suits', capacity: 50 }),
  ];
  const variants = [
    { name: 'Shared', rates: [{ price: '100' }] },
    { name: 'Charter', terms: { isPrivate: true }, rates: [{ basis: 'PER_GROUP', price: '900' }] },
  ];
  const suit = { name: 'Suit', poolId: suits.id, rates: [{ price: '5' }] };
  const trip = await shop.trip({
    lengthInMinutes: 180,
    departures: times.map((time) => ({ startsAt: `2027-07-10T${time}` })),
    products: [{ name: 'Sailing', poolId: boat.id, variants }],
    groups: [{ name: 'Extras', products: [{ ...suit, position: 1 }] }],
  });
  const [sailing, extra] = trip.products;
  const book = (variant, at, { as, ...wish } = {}) =>
    shop.book(
      trip,
      {
        departureId: trip.departures[at].id,
        items: [
          { productId: sailing.id, variantId: sailing.variants[variant].id },
          { productId: extra.id },
        ],
        ...wish,
      },
      { as, fields: 'id isPrivate total { amount } bookings { id } participants { id }' },
    );
  const offers = async () => {
    const { departures } = await shop.visitor.call(
      'trip',
      { id: trip.id },
      'departures { offers { variants { remaining } } }',
    );
    return departures.map((it) => it.offers[0].variants.map(({ remaining }) => remaining));
  };
  return {
    trip,
    suit,
    sailing,
    offers,
    shared: (...args) => book(0, ...args),
    charter: (...args) => book(1, ...args),
  };
}

test('a charter takes its departure and its boat, and no other pool', async ({ shop }) => {
  const { trip, suit, offers, shared, charter } = await harbour(shop);
  expect(await failure(charter(0, { adults: 21 }))).toMatchObject(SOLD_OUT);
  const order = await charter(0, { adults: 4 });
  expect(order).toMatchObject({ isPrivate: true, total: { amount: '920.00' } });
  expect(await offers()).toEqual([
    [0, 0],
    [0, 0],
    [20, 20],
  ]);
  expect(await shop.remaining(trip)).toBe(0);
  for (const book of [() => shared(0), () => shared(1), () => charter(0), () => charter(1)])
    expect(await failure(book())).toMatchObject(SOLD_OUT);
  const snorkel = await shop.trip({ lengthInMinutes: 60, products: [suit] });
  await shop.book(snorkel);

  await shop.admin.call('addParticipant', { input: { orderId: order.id, type: 'ADULT' } });
  await shop.admin.call('rescheduleOrder', { id: order.id, departureId: trip.departures[1].id });
  expect(await offers()).toEqual([
    [0, 0],
    [0, 0],
    [0, 0],
  ]);
  await shop.cancel(order);
  expect(await offers()).toEqual([
    [20, 20],
    [20, 20],
    [20, 20],
  ]);
});

test('it is on offer only while nobody else has booked, in every way in', async ({
  shop,
  site,
}) => {
  const { trip, sailing, offers, shared, charter } = await harbour(shop);
  await shared(0, { adults: 2 });
  expect(await offers()).toEqual([
    [18, 0],
    [18, 0],
    [20, 20],
  ]);
  for (const at of [0, 1]) expect(await failure(charter(at))).toMatchObject(SOLD_OUT);
  const key = await shop.key();
  const query = { productId: trip.id, optionId: sailing.variants[1].id, localDate: '2027-07-10' };
  expect((await new Octo(key).post('/availability', query)).map((it) => it.available)).toEqual([
    false,
    false,
    true,
  ]);
  const rest = await fetch(`${site.url}/v1/trips/${trip.slug}/products`, { headers: key.headers });
  expect((await rest.json()).ungroupedProducts[0].variants).toMatchObject([
    { isPrivate: false, remaining: 18 },
    { isPrivate: true, remaining: 0 },
  ]);

  const late = await charter(2);
  const move = shop.admin.call('rescheduleOrder', {
    id: late.id,
    departureId: trip.departures[1].id,
  });
  expect(await failure(move)).toMatchObject(SOLD_OUT);
  const longer = shop.admin.call('updateTrip', { id: trip.id, input: { lengthInMinutes: 200 } });
  expect(await failure(longer)).toMatchObject({ code: 'BELOW_SOLD' });
});

test('a party that is alone on board can make its booking private', async ({ shop }) => {
  const { sailing, offers, shared } = await harbour(shop, ['09:00']);
  const [order, other] = [await shared(0), await shared(0)];
  const input = {
    orderId: order.id,
    addBookings: [{ productId: sailing.id, variantId: sailing.variants[1].id }],
    removeBookingIds: [order.bookings[0].id],
  };
  expect(await failure(shop.admin.call('changeOrder', { input }))).toMatchObject(SOLD_OUT);
  await shop.cancel(other);
  expect(await shop.admin.call('changeOrder', { input }, 'isPrivate')).toEqual({ isPrivate: true });
  expect(await offers()).toEqual([[0, 0]]);
});

test('in a rush over two processes, a charter never has company', async ({ shop, site }) => {
  const other = shop.visitor.at((await site.addServer()).url);
  const { shared, charter } = await harbour(shop, [
    '01:00',
    '02:00',
    '07:00',
    '08:00',
    '13:00',
    '14:00',
  ]);
  for (const round of [0, 1, 2]) {
    const sold = [];
    const outcomes = await race(12, async (n) => {
      const book = (n + round) % 3 === 0 ? charter : shared;
      sold.push(
        (await book(2 * round + (n % 2), { as: n % 4 < 2 ? other : shop.visitor })).isPrivate,
      );
    });
    expect([[true], Array(8).fill(false)]).toContainEqual(sold);
    expect(outcomes).toEqual({ OK: sold.length, SOLD_OUT: 12 - sold.length });
  }
});
