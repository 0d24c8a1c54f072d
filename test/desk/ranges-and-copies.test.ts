import { variantOf } from '../partners/steps.ts';
import { expect, failure, testWith } from '../support/fixtures.ts';
import { statementsOf } from '../support/statements.ts';

const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));

/** 1 February 2027 is a Monday. */
const WEEK = { from: '2027-02-01', to: '2027-02-07' };
const RULE = { times: ['09:00', '13:00'], from: WEEK.from, until: '2027-03-31', capacity: 10 };
const change = (shop, trips, input, fields = 'localStartsAt closed capacity remaining') =>
  shop.admin.call(
    'updateDepartures',
    { input: { tripIds: trips.map((it) => it.id), ...WEEK, ...input } },
    fields,
  );
const priceOn = async (shop, trip, at) =>
  (await shop.quote(trip, { departureId: trip.departures[at].id })).totalPrice.amount;

test('a range closes and reopens, but brings back nothing that was called off', async ({
  shop,
}) => {
  const trip = await shop.trip({ rules: [RULE] });
  const mornings = { weekdays: ['MONDAY', 'SUNDAY'], times: ['09:00'] };
  expect(await change(shop, [trip], { ...mornings, closed: true }, 'localStartsAt closed')).toEqual(
    [
      { localStartsAt: '2027-02-01T09:00', closed: true },
      { localStartsAt: '2027-02-07T09:00', closed: true },
    ],
  );
  expect((await shop.quote(trip)).errorCode).toBe('BOOKING_CLOSED');
  await shop.admin.call('cancelDeparture', { id: trip.departures[1].id, input: {} }, '__typename');
  const reopened = await change(shop, [trip], { closed: false });
  expect(reopened.filter((it) => it.closed).map((it) => it.localStartsAt)).toEqual([
    '2027-02-01T13:00',
  ]);
});

test('one departure that is too full stops the whole change, and is named', async ({ shop }) => {
  const trip = await shop.trip({ rules: [RULE] });
  const departureId = trip.departures[3].id;
  await shop.book(trip, { departureId, adults: 4 });
  expect(await failure(change(shop, [trip], { capacity: 3, closed: true }))).toMatchObject({
    code: 'BELOW_SOLD',
    departureId,
    message:
      'capacity: cannot be below the 4 already sold for "Glacier walk" on 2027-02-02 at 13:00.',
  });
  const resized = await change(shop, [trip], { capacity: 4 });
  expect(resized[3]).toMatchObject({ closed: false, capacity: 4, remaining: 0 });
  expect((await change(shop, [trip], { capacity: null }))[3].remaining).toBe(null);
});

test('a range is repriced, and goes back to the general rates', async ({ shop }) => {
  const [trip, other] = [await shop.trip({ rules: [RULE] }), await shop.trip()];
  const prices = (rates, of = trip) => ({
    times: ['13:00'],
    prices: [{ variantId: variantOf(of), rates }],
  });
  await change(shop, [trip], prices([{ price: '130' }]));
  expect(await Promise.all([0, 1, 15].map((at) => priceOn(shop, trip, at)))).toEqual([
    '100.00',
    '130.00',
    '100.00',
  ]);
  await change(shop, [trip], prices([]));
  expect(await priceOn(shop, trip, 1)).toBe('100.00');
  expect((await failure(change(shop, [trip], prices([], other)))).field).toBe(
    'prices[0].variantId',
  );
  expect((await failure(change(shop, [trip], {}))).code).toBe('INVALID_INPUT');
});

test('days for which rules have made nothing yet are refused', async ({ shop }) => {
  const [endless, ending] = [
    await shop.trip({ rules: [{ times: ['09:00'], monthDays: [1] }] }),
    await shop.trip({ rules: [RULE] }),
  ];
  const far = { to: '2028-12-31', closed: true };
  expect((await failure(change(shop, [endless], far))).message).toContain('only until 2028-07-16');
  expect(await change(shop, [ending], far, 'id')).toHaveLength(118);
});

test('more trips and days take no more statements', async ({ shop }) => {
  const trips = await Promise.all([1, 2, 3].map(() => shop.trip({ rules: [RULE] })));
  const count = async (some, to) => {
    const prices = some.map((it) => ({ variantId: variantOf(it), rates: [{ price: '9' }] }));
    const input = { to, closed: true, capacity: 5, prices };
    return (await statementsOf(() => change(shop, some, input, 'id'))).length;
  };
  expect(await count(trips, RULE.until)).toBe(await count(trips.slice(0, 1), WEEK.from));
});

test('a copy is a draft with the same set-up, and shares no record that it owns', async ({
  shop,
}) => {
  await shop.create('Tag', { kind: 'LABEL', name: 'Ice', slug: 'ice' });
  const pool = await shop.create('Pool', { name: 'Boat', capacity: 30 });
  const trip = await shop.trip({
    code: 'GW',
    labels: ['ice'],
    depositAmount: '20',
    rules: [RULE],
    departures: [{ startsAt: '2027-01-20T10:00', capacity: 3 }],
    products: [{ name: 'Ticket', poolId: pool.id, rates: [{ price: '100', netPrice: '70' }] }],
    groups: [
      {
        name: 'Meals',
        products: ['Soup', 'Fish'].map((name) => ({ name, rates: [{ price: '5' }] })),
      },
    ],
  });
  const ticket = trip.products.find((it) => it.name === 'Ticket');
  const prices = [{ variantId: ticket.variants[0].id, rates: [{ price: '130' }] }];
  await change(shop, [trip], { capacity: 7, prices });
  await shop.book(trip, { items: [{ productId: ticket.id }] });

  const setUp = `type labels { slug } depositAmount { amount } rules { times until capacity }
    groups { name products { name } } products { name pool { id } variants { name } }
    departures { localStartsAt capacity closed lowestPrice { amount } }`;
  const input = { name: 'Night walk', slug: 'night' };
  const copy = await shop.admin.call(
    'copyTrip',
    { id: trip.id, input },
    'visibility code products { id } nextDeparture { remaining }',
  );
  expect(copy).toMatchObject({ visibility: 'DRAFT', code: null, nextDeparture: { remaining: 3 } });
  expect(copy.products.map((it) => it.id)).not.toContain(ticket.id);
  expect(await shop.admin.call('trip', { slug: 'night' }, setUp)).toEqual(
    await shop.admin.call('trip', { slug: trip.slug }, setUp),
  );
  expect((await failure(shop.admin.call('copyTrip', { id: trip.id, input }))).code).toBe(
    'ALREADY_EXISTS',
  );
});
