import { download, readPdf, visit } from '../pages/reading.ts';
import { expect, failure, race, test } from '../support/fixtures.ts';

const setPrice = (shop, trip, price) =>
  shop.admin.call('setRates', {
    input: { variantId: trip.products[0].variants[0].id, rates: [{ price }] },
  });

test('renaming, repricing and archiving a product leaves its orders as they were', async ({
  shop,
}) => {
  const trip = await shop.trip();
  const { id } = await shop.book(trip);
  const { pdfUrl } = await shop.admin.call('issueInvoice', { input: { orderId: id } }, 'pdfUrl');
  async function read() {
    const fields = 'tripName total { amount } bookings { productName } tickets { code } voucherUrl';
    const order = await shop.read({ id }, fields);
    const invoice = await readPdf(await download(pdfUrl));
    return [order, invoice.text, (await visit(order.voucherUrl)).text];
  }
  const before = await read();
  await shop.admin.call('updateTrip', { id: trip.id, input: { name: 'New' } });
  await shop.admin.call('updateTripProduct', { id: trip.products[0].id, input: { name: 'New' } });
  await setPrice(shop, trip, '120');
  expect((await shop.book(trip)).total.amount).toBe('120.00');
  await shop.admin.call('archiveTripProduct', { id: trip.products[0].id });
  expect(await failure(shop.book(trip))).toMatchObject({ code: 'NOT_FOUND' });
  expect(await read()).toEqual(before);
});

test('an edit on one server is seen at once on another', async ({ shop, site }) => {
  const other = await site.addServer({ WAYPOST_ROLE: 'api' });
  const as = shop.visitor.at(other.url);
  const trip = await shop.trip();
  expect((await shop.book(trip, {}, { as })).total.amount).toBe('100.00');
  await setPrice(shop, trip, '7');
  expect((await shop.book(trip, {}, { as })).total.amount).toBe('7.00');
});

test('orders that meet a stream of edits all succeed', async ({ shop }) => {
  const trip = await shop.trip({ capacity: 100 });
  const tally = await race(40, (index) =>
    index % 4 ? shop.book(trip) : setPrice(shop, trip, index + 1),
  );
  expect(tally).toEqual({ OK: 40 });
  expect(await shop.remaining(trip)).toBe(70);
});

test('a capacity lowered while buyers race is never exceeded', async ({ shop }) => {
  const trip = await shop.trip({ capacity: 30 });
  const { id } = trip.departures[0];
  const lower = () => shop.admin.call('updateDeparture', { id, input: { capacity: 12 } });
  const tally = await race(21, (index) => (index === 3 ? lower() : shop.book(trip)));
  const { capacity } = await shop.visitor.call('departure', { id }, 'capacity');
  expect(tally).toEqual(capacity === 12 ? { OK: 13, SOLD_OUT: 8 } : { OK: 20, BELOW_SOLD: 1 });
});

test('no capacity goes below what is sold, even one that was unlimited', async ({ shop }) => {
  const trip = await shop.trip();
  await shop.book(trip, { adults: 3 });
  for (const [mutation, { id }] of [
    ['updateDeparture', trip.departures[0]],
    ['updateTripProduct', trip.products[0]],
  ]) {
    const resize = (capacity) => shop.admin.call(mutation, { id, input: { capacity } });
    expect(await failure(resize(2))).toMatchObject({
      code: 'BELOW_SOLD',
      field: 'capacity',
      sold: 3,
    });
    await resize(3);
    expect(await failure(shop.book(trip))).toMatchObject({ code: 'SOLD_OUT' });
    await resize(null);
    expect(await shop.remaining(trip)).toBeNull();
  }
});

test('an archived trip is off sale and hidden, until it is brought back', async ({ shop }) => {
  const trip = await shop.trip();
  await shop.admin.call('archiveTrip', { id: trip.id });
  expect(await shop.visitor.call('trip', { slug: trip.slug })).toBeNull();
  expect(await shop.visitor.call('trips', {}, 'totalCount')).toEqual({ totalCount: 0 });
  expect(
    await shop.admin.call('trips', { filter: { includeUnlisted: true } }, 'totalCount'),
  ).toEqual({ totalCount: 1 });
  expect(await failure(shop.book(trip))).toMatchObject({ code: 'BOOKING_CLOSED' });
  await shop.admin.call('archiveTrip', { id: trip.id, archived: false });
  expect((await shop.book(trip)).status).toBe('CONFIRMED');
});

test('departures, groups, products and variants are added to a trip later', async ({ shop }) => {
  const { id: tripId, slug } = await shop.trip();
  await shop.admin.call('addDepartures', {
    tripId,
    departures: [{ startsAt: '2027-07-11T09:00' }],
  });
  const group = await shop.admin.call('createProductGroup', { tripId, input: { name: 'Meals' } });
  const product = await shop.admin.call('createTripProduct', {
    tripId,
    input: { name: 'Soup', groupId: group.id },
  });
  const variant = await shop.admin.call('createVariant', {
    productId: product.id,
    input: { name: 'Fish' },
  });
  await shop.admin.call('updateVariant', { id: variant.id, input: { name: 'Lamb' } });
  await shop.admin.call('updateProductGroup', { id: group.id, input: { maxChoices: 1 } });
  const fields = 'type groups { maxChoices products { name variants { name } } }';
  expect(await shop.visitor.call('trip', { slug }, fields)).toEqual({
    type: 'DYNAMIC',
    groups: [
      {
        maxChoices: 1,
        products: [{ name: 'Soup', variants: [{ name: 'Standard' }, { name: 'Lamb' }] }],
      },
    ],
  });
  await shop.admin.call('archiveProductGroup', { id: group.id });
  expect(await shop.visitor.call('trip', { slug }, 'products { name }')).toEqual({
    products: [{ name: 'Ticket' }],
  });
});

test("a booked departure cannot be archived, nor its trip's zone changed", async ({ shop }) => {
  const trip = await shop.trip();
  const order = await shop.book(trip);
  const rezone = () =>
    shop.admin.call(
      'updateTrip',
      { id: trip.id, input: { timeZone: 'Europe/Oslo' } },
      'departures { startsAt }',
    );
  expect(
    await failure(shop.admin.call('archiveDeparture', { id: trip.departures[0].id })),
  ).toMatchObject({ code: 'IN_USE' });
  expect(await failure(rezone())).toMatchObject({ code: 'IN_USE' });
  await shop.cancel(order);
  expect(await rezone()).toEqual({ departures: [{ startsAt: '2027-07-10T07:00:00.000Z' }] });
});

test('in a change, null clears a field and absence keeps it', async ({ shop }) => {
  const { id } = await shop.trip({ description: 'Cold', code: 'GW' });
  const input = { description: null, name: null };
  expect(await shop.admin.call('updateTrip', { id, input }, 'name code description')).toEqual({
    name: 'Glacier walk',
    code: 'GW',
    description: null,
  });
});

test("another workspace's records can be neither edited nor linked", async ({ shop, site }) => {
  const rival = await site.shop();
  const trip = await shop.trip();
  const pool = await shop.create('Pool', { name: 'Boat', capacity: 1 });
  const attempts = [
    () => rival.admin.call('updateTrip', { id: trip.id, input: {} }),
    () => rival.admin.call('archivePool', { id: pool.id }),
    () => rival.admin.call('updateDeparture', { id: trip.departures[0].id, input: {} }),
    () =>
      rival.admin.call('createVariant', { productId: trip.products[0].id, input: { name: 'X' } }),
    () => rival.create('PromoCode', { code: 'X', percentOff: 1, tripIds: [trip.id] }),
    () => rival.trip({ products: [{ name: 'X', poolId: pool.id }] }),
    () => setPrice(rival, trip, '1'),
  ];
  for (const attempt of attempts)
    expect(await failure(attempt())).toMatchObject({ code: 'NOT_FOUND' });
});
