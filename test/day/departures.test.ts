import { watchStream } from '../inventory/watch.ts';
import { reseller, sell, tripWith } from '../partners/steps.ts';
import { Api } from '../support/api.ts';
import { expect, failure, testWith } from '../support/fixtures.ts';
import { statementsOf } from '../support/statements.ts';
import { join } from '../waiting-list/steps.ts';
import { admit, listed, mark, note, party, starting } from './steps.ts';

const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));

const COUNTS = 'booked held waiting checkedIn noShows owed { amount currency } calledOff';
const JULY = { from: '2027-07-01', to: '2027-07-31' };

test('departures of all trips come earliest first, by local day, a page at a time', async ({
  shop,
  site,
}) => {
  const west = await shop.trip({
    timeZone: 'Pacific/Honolulu',
    ...starting('2027-07-10T23:30', '2027-07-09T23:30'),
  });
  await shop.trip({ timeZone: 'Pacific/Auckland', ...starting('2027-07-10T00:10') });
  await shop.trip(starting('2027-07-10T09:00', '2027-07-11T00:00'));
  await shop.trip(starting('2027-07-10T09:00'));
  await (await site.shop()).trip();
  site.setTime('2028-01-01T00:00Z');

  const day = { from: '2027-07-10', to: '2027-07-10' };
  const times = (await listed(shop.admin, day)).map((it) => it.slice(11));
  expect(times).toEqual(['00:10', '09:00', '09:00', '23:30']);
  expect(await listed(shop.admin, { tripIds: [west.id] })).toHaveLength(2);

  const all = await listed(shop.admin, {}, 'id');
  for (const descending of [false, true]) {
    const ids = [];
    for (let after: string | undefined, more = true; more; ) {
      const args = { first: 1, after, sort: { by: 'STARTS_AT', descending } };
      const fields = 'totalCount nodes { id } pageInfo { endCursor hasNextPage }';
      const { nodes, pageInfo, totalCount } = await shop.admin.call('departures', args, fields);
      expect(totalCount).toBe(6);
      ids.push(nodes[0].id);
      ({ endCursor: after, hasNextPage: more } = pageInfo);
    }
    expect(ids).toEqual(descending ? all.toReversed() : all);
  }
  const backwards = listed(shop.admin, { from: '2027-07-11', to: '2027-07-10' });
  expect(await failure(backwards)).toMatchObject({ code: 'INVALID_INPUT', field: 'filter.to' });
});

test('what is under way on a day is found for that day', async ({ shop }) => {
  await shop.trip({ length: 3, ...starting('2027-07-10T08:00') });
  await shop.trip({ lengthInMinutes: 180, ...starting('2027-07-10T21:00', '2027-07-10T22:00') });
  const rental = await shop.trip({ durations: [2, 6], ...starting('2027-07-10T12:00') });
  const on = async (day) => {
    const days = { from: `2027-07-${day}`, to: `2027-07-${day}`, includeUnderWay: true };
    return (await listed(shop.admin, days)).map((it) => it.slice(11));
  };
  expect(await on(11)).toEqual(['08:00', '12:00', '22:00']);
  expect(await on(12)).toEqual(['08:00']);
  await shop.book(rental, { duration: 6 });
  expect([await on(15), await on(16)]).toEqual([['12:00'], []]);
  expect(await listed(shop.admin, { from: '2027-07-11' })).toEqual([]);
});

test('counts are of live orders, and money is what guests owe in each currency', async ({
  shop,
}) => {
  const rates = [{ price: '100' }, { currency: 'JPY', price: '16000' }];
  const trip = await tripWith(shop, {}, { rates, capacities: [8, 8] });
  const [came, missed, yen, gone] = [
    await party(shop, trip, ['A', 'B']),
    await party(shop, trip),
    await party(shop, trip, ['C'], { wish: { currency: 'JPY' } }),
    await party(shop, trip),
  ];
  await shop.pay(came, '50');
  await shop.pay(missed, '100');
  await shop.admin.call('adjustOrder', {
    input: { orderId: missed.id, amount: '-9', reason: 'x' },
  });
  for (const order of [came, yen, gone]) await admit(shop.admin, order);
  await mark(shop.admin, 'markNoShow', missed);
  await shop.cancel(gone);
  await sell(await reseller(shop), trip);
  await shop.book(trip, {}, { as: await shop.key({ environment: 'SANDBOX' }) });
  await shop.book(trip, {}, { as: shop.admin, status: 'DRAFT' });
  await shop.useSandbox();
  await shop.book(trip, { adults: 3 });
  await join(shop, trip, { adults: 4 });
  await shop.admin.call('cancelDeparture', { id: trip.departures[1].id, input: {} }, '__typename');

  const owed = [
    { amount: '150.00', currency: 'EUR' },
    { amount: '16000', currency: 'JPY' },
  ];
  const counts = { booked: 5, held: 3, checkedIn: 3, noShows: 1, owed };
  expect(await listed(await shop.key({ role: 'GUIDE' }), {}, COUNTS)).toEqual([
    { ...counts, waiting: 4, calledOff: false },
    { booked: 0, held: 0, waiting: 0, checkedIn: 0, noShows: 0, owed: [], calledOff: true },
  ]);
  const [{ id }, { id: off }] = trip.departures;
  const totals = 'totals { booked held checkedIn noShows owed { amount currency } }';
  expect(await shop.admin.call('manifest', { departureId: id }, totals)).toEqual({
    totals: counts,
  });
  for (const filter of [{ hasBookings: false }, { calledOff: true }, { closed: true }])
    expect(await listed(shop.admin, filter, 'id')).toEqual([off]);
  for (const field of 'booked held waiting checkedIn noShows owed{amount} notes{id}'.split(' ')) {
    const asking = shop.visitor.call('departure', { id }, field);
    expect((await failure(asking)).code).toBe('NOT_AUTHORIZED');
  }
});

test('an archived trip keeps what it ran, with every field', async ({ shop, site }) => {
  const trip = await shop.trip(starting('2027-07-10T09:00', '2027-08-10T09:00'));
  await party(shop, trip);
  site.setTime('2027-08-01T00:00Z');
  await shop.admin.call('archiveTrip', { id: trip.id });
  const guide = await shop.key({ role: 'GUIDE' });
  const fields = `booked isOpen remaining bookingClosesAt archivedAt trip { name }
    offers { remaining variants { rates { price { amount } } } }`;
  expect(await listed(guide, {}, fields)).toMatchObject([{ booked: 1, isOpen: false }]);
  expect(await listed(guide, { includeArchived: true }, fields)).toHaveLength(2);
  const { id } = trip.departures[0];
  expect(await guide.call('departure', { id })).toEqual({ id });
  expect(await shop.visitor.call('departure', { id })).toBeNull();
});

test('a month of 50 trips takes as many statements as one of two, on an index', async ({
  site,
}) => {
  const days = Array.from({ length: 31 }, (_, at) => `2027-07-${String(at + 1).padStart(2, '0')}`);
  const month = starting(...days.flatMap((day) => [`${day}T09:00`, `${day}T14:00`]));
  async function cost(size) {
    const shop = await site.shop();
    for (let made = 0; made < size; made++) await shop.book(await shop.trip(month));
    await shop.admin.call('updateWorkspace', { input: { name: 'Nothing is cached' } });
    const fields = `id startsAt capacity remaining trip { name } notes { text } ${COUNTS}`;
    const read = async () => expect(await listed(shop.admin, JULY, fields)).toHaveLength(62 * size);
    return { shop, statements: await statementsOf(read) };
  }
  const [few, many] = [await cost(2), await cost(50)];
  expect(many.statements.length).toBe(few.statements.length);

  await site.sql('ANALYZE');
  const list = many.statements.find((it) => it.includes('FROM "Trip" t, LATERAL'));
  // The same statement, for one day.
  const values = [...Array(4).fill(JULY.from), true, 26, many.shop.id, 26];
  const plan = (await site.sql(`EXPLAIN ${list}`, values)).map((it) => it['QUERY PLAN']).join('\n');
  expect(plan).toMatch(/Departure_tripId_startsAt_idx.*\n.*Index Cond: .*"tripId".*"startsAt" >/);
}, 60_000);

test('staff are told which departures change, by any server', async ({ shop, site }) => {
  const other = await site.addServer();
  const trip = await shop.trip(starting('2027-07-10T09:00', '2027-07-11T09:00'));
  const [first, second] = trip.departures.map(({ id }) => id);
  const query = (to) =>
    `subscription { departuresChanged(input: { from: "2027-07-10", to: "${to}" }) }`;
  const seen = await watchStream(new Api(other.url, shop.admin.headers), query('2027-07-11'));
  const expected = [];
  async function told(ids) {
    expected.push(ids);
    await expect.poll(() => seen).toEqual(expected);
  }
  await told([first, second]);
  const order = await party(shop, trip);
  await told([first]);
  await shop.pay(order, '10');
  await told([first]);
  await admit(shop.admin, order);
  await told([first]);
  await note(shop.admin, { departureId: second }, 'Small boat');
  await told([second]);
  await shop.book(trip, {}, { as: await shop.key({ environment: 'SANDBOX' }) });
  await shop.book(await shop.trip(starting('2027-07-12T09:00')));
  await shop.admin.call('archiveDeparture', { id: second });
  await told([second]);

  const refusals = [
    await watchStream(shop.visitor, query('2027-07-11')),
    await watchStream(shop.admin, query('2028-07-11')),
  ];
  await expect.poll(() => refusals).toEqual([['NOT_AUTHORIZED'], ['INVALID_INPUT']]);
});
