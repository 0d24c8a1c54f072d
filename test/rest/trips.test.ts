import { expect } from '../support/fixtures.ts';
import { busTrip, on, test } from './client.ts';

const tag = (shop, kind, slug, more = {}) =>
  shop.create('Tag', { kind, slug, name: slug.toUpperCase(), ...more });

test('labels and categories are the active ones, in the language asked for', async ({
  shop,
  rest,
}) => {
  await tag(shop, 'LABEL', 'ice', { translations: [{ language: 'de', name: 'Eis' }] });
  await tag(shop, 'CATEGORY', 'day');
  await shop.admin.call('archiveTag', await tag(shop, 'LABEL', 'old'));
  expect(await rest.get('/labels')).toEqual([{ name: 'ICE', slug: 'ice' }]);
  expect(await rest.get('/trips/categories')).toEqual([{ name: 'DAY', slug: 'day' }]);
  const german = rest.with({ 'accept-language': 'fr, de-AT;q=0.8' });
  expect(await german.get('/labels')).toEqual([{ name: 'Eis', slug: 'ice' }]);
});

test('trips are filtered by day, label and category, and paged', async ({ shop, site, rest }) => {
  for (const slug of ['ice', 'sea']) await tag(shop, 'LABEL', slug);
  for (const slug of ['day', 'long']) await tag(shop, 'CATEGORY', slug);
  await shop.trip({ slug: 'a', labels: ['ice'], category: 'day' });
  const departures = on('2027-02-01T09:00', '2027-06-01T09:00', '2027-08-01T23:30');
  await shop.trip({ slug: 'b', labels: ['sea'], category: 'long', departures });
  await shop.trip({ slug: 'c', labels: ['ice', 'sea'], category: 'long' });
  await shop.trip({ slug: 'gone', departures: on('2027-02-01T09:00') });
  await shop.admin.call('archiveTrip', { id: (await shop.trip()).id });
  site.setTime('2027-03-01T00:00:00Z');

  const expected = {
    '': 'a b c',
    'labels=&page=': 'a b c',
    'labels=ice': 'a c',
    'labels=ice&labels=sea': 'a b c',
    'labels=ice,sea': '',
    'labels=ice&categories=long': 'c',
    'categories=day&categories=long': 'a b c',
    'departingFrom=2027-07-10&departingTo=2027-07-10': 'a c',
    'departingFrom=2027-08-01&departingTo=2027-08-01': 'b',
    'departingFrom=2027-01-01&departingTo=2027-05-31': '',
    'pageSize=2&page=2': 'c',
    'page=9': '',
  };
  for (const [query, slugs] of Object.entries(expected)) {
    const { items } = await rest.get(`/trips?${query}`);
    expect(items.map(({ slug }) => slug).join(' '), query).toBe(slugs);
  }
  expect(await rest.get('/trips')).toMatchObject({ page: 1, pageSize: 25, totalCount: 3 });
  expect(await rest.get('/trips?pageSize=2&page=2')).toMatchObject({ page: 2, totalCount: 3 });
});

test('a trip tells all that a booking page shows', async ({ shop, rest }) => {
  await tag(shop, 'LABEL', 'ice');
  await tag(shop, 'CATEGORY', 'day');
  await tag(shop, 'SERIES', 'summer');
  const cabin = { name: 'Cabin', capacity: 4, rates: [{ paxType: 'ADULT', price: '149.50' }] };
  const trip = await shop.trip({
    code: 'GW',
    description: 'On the ice.',
    translations: [{ language: 'de', description: 'Auf dem Eis.' }],
    labels: ['ice'],
    category: 'day',
    series: 'summer',
    length: 3,
    capacity: 10,
    depositAmount: '25.50',
    depositDayCount: 14,
    bookingCutoffInDays: 2,
    groups: [{ name: 'Beds', maxChoices: 1, products: [cabin] }],
  });
  const [summary] = (await rest.get('/trips')).items;
  expect(summary).toEqual({
    id: trip.id,
    name: 'Glacier walk',
    slug: trip.slug,
    code: 'GW',
    type: 'static',
    departingOn: '2027-07-10',
    length: 3,
    durations: [],
    labels: [{ name: 'ICE', slug: 'ice' }],
    categoryName: 'DAY',
    serieName: 'SUMMER',
    productCount: 2,
    allowDeposit: true,
  });
  const rates = [{ basis: 'PerPerson', paxType: 'adult', price: 149.5 }];
  expect(await rest.with({ 'accept-language': 'de' }).get(`/trips/${trip.slug}`)).toMatchObject({
    ...summary,
    description: 'Auf dem Eis.',
    overrideDepositAmount: 25.5,
    overrideDepositDayCount: 14,
    bookingCutoffInDays: 2,
    groups: [{ name: 'Beds', maxChoices: 1, products: [{ capacity: 4, remaining: 4, rates }] }],
    ungroupedProducts: [{ name: 'Ticket', remaining: 10, hasSeatMap: false }],
  });
});

test('a dynamic trip shows its next departure, unless one is named', async ({ shop, rest }) => {
  const times = ['2027-06-01T09:00', '2027-06-02T09:00', '2027-06-02T13:00', '2027-06-03T09:00'];
  const trip = await shop.trip({ departures: on(...times).map((it) => ({ ...it, capacity: 1 })) });
  const [closed, next, later, last] = trip.departures.map(({ id }) => id);
  await shop.admin.call('updateDeparture', { id: closed, input: { closed: true } });
  await rest.book(trip, { departingOn: '2027-06-02', departingAt: '13:00' });

  expect(await rest.get(`/trips/${trip.slug}`)).toMatchObject({
    type: 'dynamic',
    departingOn: null,
    departure: { id: next },
    departures: [
      { id: next, departingOn: '2027-06-02', departingAt: '09:00', isBookable: true },
      { id: later, remaining: 0, isBookable: false },
      { id: last },
    ],
  });
  const products = (query) => rest.get(`/trips/${trip.slug}/products?${query}`);
  expect((await products(`departureId=${later}`)).ungroupedProducts[0].remaining).toBe(0);
  expect((await products('departingOn=2027-06-03')).departure.id).toBe(last);
  expect(await products('departingOn=2027-06-02')).toMatchObject({ field: 'departingAt' });
  expect(await rest.quote(trip)).toMatchObject({ status: 400, field: 'departureId' });
  expect(await rest.book(trip, { departingOn: '2027-06-01' })).toMatchObject({
    code: 'BOOKING_CLOSED',
    field: 'departingOn',
  });
});

test('a trip with no upcoming departure still answers', async ({ shop, site, rest }) => {
  const trip = await busTrip(shop);
  site.setTime('2027-08-01T00:00:00Z');
  const path = `/trips/${trip.slug}`;
  const ungroupedProducts = [{ name: 'Seat', remaining: 0, price: null }, { name: 'Lunch' }];
  const nothing = { departure: null, ungroupedProducts };
  expect(await rest.get(path)).toMatchObject({ ...nothing, departingOn: '2027-07-10' });
  expect(await rest.get(`${path}/products?adults=1`)).toMatchObject(nothing);
  expect(await rest.get(`${path}/seats?products=${trip.products[0].id}`)).toMatchObject([
    { departureId: null, totalSeats: 3, availableSeats: 0 },
  ]);
  expect(await rest.quote(trip)).toMatchObject({ isValid: false, errorCode: 'BOOKING_CLOSED' });
});

test('products are priced for a party, by variant, duration and currency', async ({
  shop,
  rest,
}) => {
  await shop.create('PaxType', { code: 'SENIOR', name: 'Senior' });
  const rates = [
    { price: '100', duration: 3 },
    { price: '150', duration: 5 },
    { price: '10.10', paxType: 'SENIOR', duration: 3 },
    { price: '15000', currency: 'ISK' },
  ];
  const variants = [
    { name: 'Shared', rates },
    { name: 'Private', rates: [{ basis: 'PER_GROUP', price: '900' }] },
  ];
  const { slug } = await shop.trip({ durations: [3, 5], products: [{ name: 'Hut', variants }] });
  const hut = async (query) =>
    (await rest.get(`/trips/${slug}/products?${query}`)).ungroupedProducts[0];
  expect(await hut('adults=2&children=1&infants=1')).toMatchObject({
    price: 300,
    durationPrices: [
      { duration: 3, price: 300 },
      { duration: 5, price: 450, rates: [{ price: 150 }] },
    ],
    variants: [{ price: 300 }, { name: 'Private', price: 900 }],
  });
  expect((await hut('adults=2&duration=5')).price).toBe(300);
  expect((await hut('adults=1&pax=senior:3')).price).toBe(130.3);
  expect((await hut('adults=2&currency=isk')).price).toBe(30000);
  expect((await hut('adults=0')).price).toBeNull();
});

test("a trip's field requirements override the workspace's", async ({ shop, rest }) => {
  const requiredFields = { client: { phone: true }, participant: { name: true } };
  await shop.admin.call('updateWorkspace', { input: { requiredFields } });
  const trip = await shop.trip({
    requiredFields: { client: { phone: false }, participant: { passportNumber: true } },
  });
  expect(await rest.get(`/trips/${trip.slug}/fields`)).toMatchObject({
    client: { firstName: true, lastName: true, email: true, phone: false },
    participant: { name: true, passportNumber: true, nationality: false, dateOfBirth: false },
  });
  expect(await rest.book(trip, { participants: [{ type: 'adult', name: 'Anna' }] })).toMatchObject({
    status: 400,
    field: 'participants[0].passportNumber',
  });
});

test('seat maps show prices and what is taken, and a lost seat is a conflict', async ({
  shop,
  rest,
}) => {
  const trip = await busTrip(shop);
  const [productId, lunch] = trip.products.map(({ id }) => id);
  const wish = { products: [{ productId, seats: ['1a'] }] };
  expect(await rest.book(trip, wish)).toMatchObject({ price: 110.5, conflicts: [] });
  const rates = [
    { paxType: 'adult', price: 10.5 },
    { paxType: 'child', price: 4 },
  ];
  expect(await rest.get(`/trips/${trip.slug}/seats?products=${lunch},${productId}`)).toMatchObject([
    {
      productId,
      departureId: trip.departures[0].id,
      totalRows: 2,
      totalColumns: 3,
      seatSelectionMode: 'Manual',
      totalSeats: 3,
      availableSeats: 2,
      seats: [
        { row: 1, column: 1, label: '1A', rates, characteristics: ['WINDOW'], isAvailable: false },
        { label: '1B', isAvailable: true },
        { label: '2A', isAvailable: true },
      ],
    },
  ]);
  expect(await rest.quote(trip, wish)).toMatchObject({ isValid: false, errorCode: 'SEAT_TAKEN' });
  expect(await rest.book(trip, wish)).toMatchObject({
    price: 100,
    conflicts: [{ code: 'SEAT_TAKEN', productId, seat: '1A' }],
  });
});

test('a bad query names its parameter', async ({ shop, rest }) => {
  const path = `/trips/${(await shop.trip()).slug}`;
  const faults = {
    '/trips?page=0': 'page',
    '/trips?page=1.5': 'page',
    '/trips?page=1&page=2': 'page',
    '/trips?pageSize=101': 'pageSize',
    '/trips?departingFrom=2027-02-30': 'departingFrom',
    '/trips?labels=a%00b': 'labels[0]',
    [`${path}?duration=4`]: 'duration',
    [`${path}/products?adults=two`]: 'adults',
    [`${path}/products?infants=1`]: 'infants',
    [`${path}/products?pax=senior`]: 'pax[0]',
    [`${path}/products?pax=senior:1`]: 'pax[0].type',
    [`${path}/seats`]: 'products',
    [`${path}/seats?products=,`]: 'products',
    [`${path}/seats?products=7`]: 'products[0]',
    '/orders/public-url?code=ABC': 'email',
  };
  for (const [address, field] of Object.entries(faults)) {
    expect(await rest.get(address), address).toMatchObject({ code: 'INVALID_INPUT', field });
  }
  for (const slug of ['nowhere', '%00', '%E0%A4%A']) {
    expect(await rest.get(`/trips/${slug}`)).toMatchObject({ status: 404, field: 'slug' });
  }
});
