import { expect, testWith } from '../support/fixtures.ts';
import { statementsOf } from '../support/statements.ts';

const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));

// Each is asked for by itself. Together they share a statement or not, by which is answered first.
const TRIPS = [
  'name labels { name } lowestPrice { amount } products { variants { rates { price { amount } } } }',
  'nextDeparture { remaining }',
  'departures { remaining offers { remaining variants { rates { price { amount } } } } }',
];

const ORDERS = `nodes { client { email } participants { type } bookings { total { amount } }
  deliveries { history { status } } }`;

test('nested lists take as many statements for twelve entries as for two', async ({ site }) => {
  async function cost(size) {
    const shop = await site.shop();
    const departures = Array.from({ length: size }, (_, day) => ({
      startsAt: `2027-07-${10 + day}T09:00`,
    }));
    const trips = await Promise.all(departures.map(() => shop.trip({ departures })));
    await Promise.all(trips.map((trip) => shop.book(trip)));
    const lists = [];
    for (const fields of TRIPS) {
      // An edit, so that nothing is cached.
      await shop.admin.call('updateWorkspace', { input: { name: `Renamed ${lists.length}` } });
      const read = () => statementsOf(() => shop.visitor.call('trips', {}, `nodes { ${fields} }`));
      lists.push({ fresh: (await read()).length, cached: (await read()).length });
    }
    return {
      lists,
      orders: (await statementsOf(() => shop.admin.call('orders', {}, ORDERS))).length,
    };
  }
  const small = await cost(2);
  expect(await cost(12)).toEqual(small);
  for (const { fresh, cached } of small.lists) expect(cached).toBeLessThan(fresh);
});

test('an order is two reads and one write', async ({ shop }) => {
  const [trip, as] = [await shop.trip({ capacity: 9 }), await shop.key()];
  await shop.book(trip, {}, { as });
  expect(
    await statementsOf(() =>
      shop.book(
        trip,
        { children: 2 },
        { as, idempotencyKey: 'a', fields: 'id code total { amount }' },
      ),
    ),
  ).toEqual([
    expect.stringMatching(/^\s*SELECT .* FROM "ApiKey"/s),
    expect.stringMatching(/^\s*SELECT .* FROM "Departure"/s),
    expect.stringMatching(/^\s*SELECT place_order/),
  ]);
});

test('so is an order with which its client agrees to marketing', async ({ shop }) => {
  const trip = await shop.trip();
  const more = { as: await shop.key(), marketingConsent: true, fields: 'id' };
  await shop.book(trip, {}, more);
  expect(await statementsOf(() => shop.book(trip, {}, more))).toEqual([
    expect.stringMatching(/^\s*SELECT .* FROM "ApiKey"/s),
    expect.stringMatching(/^\s*SELECT .* FROM "Departure"/s),
    expect.stringMatching(/^\s*SELECT record_consent\(place_order/),
  ]);
});

test('a payment is two reads and one write', async ({ shop }) => {
  const order = await shop.book(await shop.trip());
  expect(await statementsOf(() => shop.pay(order, '100'))).toEqual([
    expect.stringMatching(/^\s*SELECT .* FROM "ApiKey"/s),
    expect.stringMatching(/^\s*SELECT .* FROM "Order"/s),
    expect.stringMatching(/^\s*SELECT add_payment/),
  ]);
  expect((await shop.read(order)).paid.amount).toBe('100.00');
});

const DETAIL = `departures(from: "2027-07-10", to: "2027-07-10") {
  offers(pax: [{ type: "ADULT", count: 1 }]) { remaining variants { price { amount } } } }`;

test("a trip's prices and live places are three reads", async ({ shop }) => {
  const [{ slug }, as] = [await shop.trip({ capacity: 9 }), await shop.key()];
  await as.call('trip', { slug }, DETAIL);
  expect(await statementsOf(() => as.call('trip', { slug }, DETAIL))).toEqual([
    expect.stringContaining('FROM "ApiKey"'),
    expect.stringContaining('FROM "Departure"'),
    expect.stringContaining('FROM "Stock"'),
  ]);
});

test('a list of trips with prices and next departures reads only the key', async ({ shop }) => {
  const [, as] = [await shop.trip(), await shop.key()];
  const fields = 'nodes { labels { name } lowestPrice { amount } nextDeparture { startsAt } }';
  await as.call('trips', {}, fields);
  expect(await statementsOf(() => as.call('trips', {}, fields))).toEqual([
    expect.stringContaining('FROM "ApiKey"'),
  ]);
});

test('requests that share statements each get their own answer', async ({ site }) => {
  const shops = await Promise.all([site.shop(), site.shop()]);
  const offers = await Promise.all(
    Array.from({ length: 12 }, async (_, index) => {
      const shop = shops[index % 2];
      const trip = await shop.trip({ capacity: 10 + index });
      await shop.book(trip);
      return { trip, own: shop.admin, other: shops[(index + 1) % 2].admin };
    }),
  );
  const answers = await Promise.all(
    offers.map(async ({ trip: { slug, departures }, own, other }) => {
      const [detail, foreign] = await Promise.all([
        own.call('trip', { slug }, DETAIL),
        other.call('departure', { id: departures[0].id }, 'id'),
      ]);
      return [detail.departures.map(({ offers }) => offers[0].remaining), foreign];
    }),
  );
  expect(answers).toEqual(offers.map((_, index) => [[9 + index], null]));
});

test('a refused order leaves its connection open', async ({ site, shop }) => {
  const trip = await shop.trip({ capacity: 1 });
  await shop.book(trip);
  // Not every session: autovacuum's come and go.
  const own = `SELECT pid FROM pg_stat_activity
    WHERE datname = current_database() AND application_name = 'waypost'`;
  const connections = async () => (await site.sql(own)).map(({ pid }) => pid);
  const before = await connections();
  expect(before).not.toEqual([]);
  for (const _ of before) await expect(shop.book(trip)).rejects.toMatchObject({ code: 'SOLD_OUT' });
  expect(await connections()).toEqual(expect.arrayContaining(before));
});

test.for(['Workspace', 'Order'])(
  'prepared statements outlast a column that a newer server adds to %s',
  async (table, { site, shop }) => {
    const trip = await shop.trip();
    const bookAndCancel = async () => (await shop.cancel(await shop.book(trip))).status;
    await Promise.all(Array.from({ length: 12 }, bookAndCancel));
    await site.sql(`ALTER TABLE "${table}" ADD COLUMN newer text`);
    const statuses = await Promise.all(Array.from({ length: 12 }, bookAndCancel));
    expect(statuses).toEqual(Array(12).fill('CANCELLED'));
  },
);

test('plans that are made for an empty shop read no whole table', async ({ site, shop }) => {
  const trip = await shop.trip();
  await site.sql('VACUUM ANALYZE');
  const scans = async () => {
    // A session hands in its counts when it ends.
    await site.sql(`SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity
      WHERE datname = current_database() AND application_name = 'waypost'`);
    return site.sql(`SELECT relname, seq_scan FROM pg_stat_user_tables
      WHERE relname IN ('Client', 'Order', 'Payment', 'Stock') ORDER BY relname`);
  };
  const before = await scans();
  await expect.poll(() => shop.remaining(trip)).toBeNull();
  await shop.pay(await shop.book(trip), '100');
  expect(await scans()).toEqual(before);
});

test('orders follow their trip in as many statements for twelve as for two', async ({ site }) => {
  async function cost(size) {
    const shop = await site.shop();
    const departures = Array.from({ length: size }, (_, day) => ({
      startsAt: `2027-07-${10 + day}T09:00`,
    }));
    const trip = await shop.trip({ departures });
    await Promise.all(trip.departures.map(({ id }) => shop.book(trip, { departureId: id })));
    const input = { meetingPoint: 'Hut', lengthInMinutes: 90 };
    return (await statementsOf(() => shop.admin.call('updateTrip', { id: trip.id, input }))).length;
  }
  expect(await cost(12)).toBe(await cost(2));
});
