import { expect, failure, test } from '../support/fixtures.ts';

const at = (...times) => times.map((startsAt) => ({ startsAt }));
const slugsOf = async (shop, filter) =>
  (await shop.visitor.call('trips', { filter }, 'nodes { slug }')).nodes.map(({ slug }) => slug);

test('a new trip is on sale at once, with a variant made for its product', async ({ shop }) => {
  expect(await shop.visitor.call('trip', { slug: 'walk' })).toBeNull();
  await shop.trip({ slug: 'walk', capacity: 8, timeZone: 'Europe/Berlin' });
  const fields =
    'type departures { startsAt localStartsAt remaining } products { variants { name } }';
  expect(await shop.visitor.call('trip', { slug: 'walk' }, fields)).toEqual({
    type: 'STATIC',
    departures: [
      { startsAt: '2027-07-10T07:00:00.000Z', localStartsAt: '2027-07-10T09:00', remaining: 8 },
    ],
    products: [{ variants: [{ name: 'Standard' }] }],
  });
});

test('departures come earliest first, and past ones only when asked for', async ({ shop }) => {
  const departures = at('2027-03-01T09:00', '2026-12-01T09:00', '2027-02-01T09:00');
  const { slug, type } = await shop.trip({ departures });
  const days = async (range) => {
    const trip = await shop.visitor.call('trip', { slug }, `departures${range} { localStartsAt }`);
    return trip.departures.map(({ localStartsAt }) => localStartsAt.slice(0, 10));
  };
  expect(type).toBe('DYNAMIC');
  expect(await days('')).toEqual(['2027-02-01', '2027-03-01']);
  expect(await days('(from: "2026-01-01", to: "2027-02-01")')).toEqual([
    '2026-12-01',
    '2027-02-01',
  ]);
  expect(await failure(days('(from: "2027-02-30")'))).toMatchObject({
    code: 'INVALID_INPUT',
    field: 'from',
  });
});

test('trips are listed by their local day, and only while a departure is ahead', async ({
  shop,
}) => {
  await shop.trip({ slug: 'night', timeZone: 'Europe/Berlin', departures: at('2027-07-11T00:30') });
  await shop.trip({ slug: 'day' });
  await shop.trip({ slug: 'past', departures: at('2026-07-10T09:00') });
  expect(await slugsOf(shop, {})).toEqual(['night', 'day']);
  expect(await slugsOf(shop, { departingFrom: '2027-07-11' })).toEqual(['night']);
  expect(await slugsOf(shop, { departingFrom: '2026-01-01', departingTo: '2027-07-10' })).toEqual([
    'day',
  ]);
});

test('sixty trips on one date, in pages of 25, come once each', async ({ shop }) => {
  const trips = await Promise.all(Array.from({ length: 60 }, () => shop.trip({ products: [] })));
  const seen = [];
  for (let page = { pageInfo: { hasNextPage: true } }; page.pageInfo.hasNextPage; ) {
    const fields = 'nodes { id } pageInfo { hasNextPage endCursor }';
    page = await shop.visitor.call('trips', { after: page.pageInfo.endCursor }, fields);
    seen.push(page.nodes.map(({ id }) => id));
  }
  expect(seen.map((ids) => ids.length)).toEqual([25, 25, 10]);
  expect(seen.flat().sort()).toEqual(trips.map(({ id }) => id).sort());
});

test.for([
  ['name', { name: '' }],
  ['slug', { slug: 'Not a slug' }],
  ['timeZone', { timeZone: 'Mars/Olympus' }],
  ['timeZone', { timeZone: '+02:00' }],
  ['bookingCutoffInDays', { bookingCutoffInDays: -1 }],
  ['departures[0].capacity', { capacity: -5 }],
  ['departures[0].startsAt', { departures: at('2027-02-30T09:00') }],
  ['departures[0].startsAt', { departures: at('2027-07-10T09:00Z') }],
  ['departures[1].startsAt', { departures: at('2027-07-10T09:00', '2027-07-10T09:00:00') }],
  ['products[0].rates[0].paxType', { rates: [{ paxType: 'DOG', price: 1 }] }],
  ['products[0].rates[1]', { rates: [{ price: 1 }, { price: 2 }] }],
])(
  'a fault in %s is named, and no part of the trip is stored',
  async ([field, input], { shop }) => {
    expect(await failure(shop.trip(input))).toMatchObject({ code: 'INVALID_INPUT', field });
    expect([await shop.count('Trip'), await shop.count('Product')]).toEqual([0, 0]);
  },
);

test('a slug is unique in its workspace only', async ({ shop, site }) => {
  await shop.trip({ slug: 'walk' });
  expect(await failure(shop.trip({ slug: 'walk' }))).toMatchObject({
    code: 'ALREADY_EXISTS',
    field: 'slug',
  });
  expect((await (await site.shop()).trip({ slug: 'walk' })).slug).toBe('walk');
});
