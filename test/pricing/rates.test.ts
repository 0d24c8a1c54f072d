import { expect, failure, test } from '../support/fixtures.ts';

const total = async (shop, trip, wish) => (await shop.quote(trip, wish)).totalPrice.amount;
const on = (...days) => days.map((day) => ({ startsAt: `2027-${day}T09:00` }));

test('the narrowest rate wins: a departure, then a short season, then a long one', async ({
  shop,
}) => {
  const trip = await shop.trip({
    departures: on('05-31', '06-01', '07-10', '07-11'),
    rates: [
      { price: '100' },
      { price: '150', validFrom: '2027-07-01', validTo: '2027-07-31' },
      { price: '120', validFrom: '2027-06-01', validTo: '2027-08-31' },
    ],
  });
  const input = { variantId: trip.products[0].variants[0].id, departureId: trip.departures[3].id };
  const totals = () =>
    Promise.all(trip.departures.map(({ id }) => total(shop, trip, { departureId: id })));
  await shop.admin.call('setRates', { input: { ...input, rates: [{ price: '80' }] } });
  expect(await totals()).toEqual(['100.00', '120.00', '150.00', '80.00']);
  await shop.admin.call('setRates', { input: { ...input, rates: [] } });
  expect((await totals())[3]).toBe('150.00');
});

test('a rate with no pax type is for all who take a place and have none of their own', async ({
  shop,
}) => {
  const trip = await shop.trip({ rates: [{ price: '10' }, { paxType: 'CHILD', price: '4' }] });
  expect(await total(shop, trip, { children: 1, infants: 1 })).toBe('14.00');
});

test('rates by group size, by party size and per booking', async ({ shop }) => {
  const jeep = await shop.trip({
    rates: [
      { basis: 'PER_GROUP', maxPax: 3, price: '300' },
      { basis: 'PER_GROUP', minPax: 4, maxPax: 6, price: '400' },
      { basis: 'PER_BOOKING', price: '5' },
    ],
  });
  expect(await total(shop, jeep, { adults: 3, infants: 1 })).toBe('305.00');
  expect(await total(shop, jeep, { adults: 2, children: 2 })).toBe('405.00');
  expect((await failure(shop.quote(jeep, { adults: 7 }))).message).toContain('party of 7');

  const tiers = await shop.trip({ rates: [{ price: '10' }, { minPax: 5, price: '8' }] });
  expect([
    await total(shop, tiers, { adults: 4 }),
    await total(shop, tiers, { adults: 5 }),
  ]).toEqual(['40.00', '40.00']);
  expect(
    await total(shop, await shop.trip({ rates: [{ basis: 'PER_BOOKING', price: '9' }] }), {
      adults: 4,
    }),
  ).toBe('9.00');
});

test('each duration has its own price and last day', async ({ shop }) => {
  const rates = [
    { duration: 3, price: '300' },
    { duration: 5, price: '450' },
  ];
  const trip = await shop.trip({ durations: [5, 3], rates });
  const fields = 'total { amount } endingOn';
  expect(await shop.book(trip, { duration: 5 }, { fields })).toEqual({
    total: { amount: '450.00' },
    endingOn: '2027-07-14',
  });
  for (const duration of [undefined, 4]) {
    expect((await failure(shop.book(trip, { duration }))).message).toBe(
      'selection.duration: must be one of 3, 5.',
    );
  }
});

test('a variant has its own price', async ({ shop }) => {
  const variants = [
    { name: 'Deck', rates: [{ price: '10' }] },
    { name: 'Lounge', rates: [{ price: '25' }] },
  ];
  const trip = await shop.trip({ products: [{ name: 'Ferry', variants }] });
  const [{ id: productId, variants: made }] = trip.products;
  expect(await total(shop, trip)).toBe('10.00');
  expect(await total(shop, trip, { items: [{ productId, variantId: made[1].id }] })).toBe('25.00');
});

test('a price list in another currency is used as it is, and never converted', async ({ shop }) => {
  const trip = await shop.trip({ rates: [{ price: '100' }, { currency: 'jpy', price: '16000' }] });
  expect((await shop.book(trip, { currency: 'JPY' })).total).toEqual({
    amount: '16000',
    currency: 'JPY',
  });
  expect((await failure(shop.book(trip, { currency: 'USD' }))).message).toContain(
    'no price in USD',
  );
});

test('tax is rounded on each line, whether it is included or added', async ({ shop }) => {
  async function threeTickets(tax) {
    const { id } = await shop.create('TaxRate', { percent: '19', ...tax });
    const trip = await shop.trip({
      products: [{ name: 'Ticket', taxRateId: id, rates: [{ price: '10' }] }],
    });
    const items = [0, 1, 2].map((index) => ({
      productId: trip.products[0].id,
      participantIndexes: [index],
    }));
    const order = await shop.book(
      trip,
      { adults: 3, items },
      { fields: 'tax { amount } total { amount }' },
    );
    return [order.tax.amount, order.total.amount];
  }
  expect(await threeTickets({ name: 'Included' })).toEqual(['4.80', '30.00']);
  expect(await threeTickets({ name: 'Added', included: false })).toEqual(['5.70', '35.70']);
});

test("a departure's offers give the rates in force, and the price for a party", async ({
  shop,
}) => {
  const season = { paxType: 'ADULT', price: '150', validFrom: '2027-07-01' };
  const trip = await shop.trip({
    capacity: 9,
    rates: [{ paxType: 'ADULT', price: '100' }, season],
  });
  const fields = `offers(pax: [{ type: "ADULT", count: 2 }]) {
    remaining variants { price { amount } rates { price { amount } } } }`;
  expect(
    (await shop.visitor.call('departure', { id: trip.departures[0].id }, fields)).offers,
  ).toEqual([
    {
      remaining: 9,
      variants: [{ price: { amount: '300.00' }, rates: [{ price: { amount: '150.00' } }] }],
    },
  ]);
});

test("a month's calendar has each day's free places and lowest price", async ({ shop }) => {
  const trip = await shop.trip({
    rules: [{ times: ['09:00', '13:00'], from: '2027-02-26', until: '2027-03-01', capacity: 2 }],
    rates: [
      { price: '100' },
      { paxType: 'CHILD', price: '1' },
      { price: '70', validFrom: '2027-02-28' },
    ],
  });
  const ids = trip.departures.map(({ id }) => id);
  for (const departureId of ids.slice(0, 3)) await shop.book(trip, { adults: 2, departureId });
  await shop.admin.call('updateDeparture', { id: ids[4], input: { closed: true } });
  const read = (month) =>
    shop.visitor.call(
      'trip',
      { slug: trip.slug },
      `calendar(month: "${month}") { date remaining lowestPrice { amount } }`,
    );
  const { calendar } = await read('2027-02');
  expect(calendar).toHaveLength(28);
  expect(calendar.slice(24)).toEqual([
    { date: '2027-02-25', remaining: 0, lowestPrice: null },
    { date: '2027-02-26', remaining: 0, lowestPrice: null },
    { date: '2027-02-27', remaining: 2, lowestPrice: { amount: '100.00' } },
    { date: '2027-02-28', remaining: 2, lowestPrice: { amount: '70.00' } },
  ]);
  expect(await failure(read('2027-13'))).toMatchObject({ field: 'month' });
});

test("among many rates, a departure's own still wins, and only there", async ({ shop }) => {
  const rates = Array.from({ length: 60 }, (_, n) => ({ price: 100 - n, minPax: n + 1 }));
  const departures = [{ startsAt: '2027-07-10T09:00' }, { startsAt: '2027-07-11T09:00' }];
  const trip = await shop.trip({ rates, departures });
  const [{ id: variantId }] = trip.products[0].variants;
  const input = { variantId, departureId: trip.departures[1].id, rates: [{ price: 7 }] };
  await shop.admin.call('setRates', { input });
  const quotes = trip.departures.map(({ id }) => shop.quote(trip, { adults: 2, departureId: id }));
  expect((await Promise.all(quotes)).map((it) => it.totalPrice.amount)).toEqual([
    '198.00',
    '14.00',
  ]);
});
