import { enroll, step as onEnrollment, plan } from '../enrollments/steps.ts';
import { change, draft, MINUTE, step } from '../orders/steps.ts';
import { FLEXIBLE, change as onBooking, reseller, sell, tripWith } from '../partners/steps.ts';
import { expect, failure, test, testWith } from '../support/fixtures.ts';
import { join } from '../waiting-list/steps.ts';
import { amend, book, eventData, preview } from './steps.ts';

/** A boat for two, and a coffee from an optional group. */
async function boatWithCoffee(shop) {
  const { id: poolId } = await shop.create('Pool', { name: 'Boat', capacity: 2 });
  const trip = await shop.trip({
    products: [{ name: 'Boat', poolId, rates: [{ price: '100' }] }],
    groups: [{ name: 'Extras', products: [{ name: 'Coffee', rates: [{ price: '3' }] }] }],
  });
  const item = (name) => ({ productId: trip.products.find((it) => it.name === name).id });
  return { trip, boat: item('Boat'), coffee: item('Coffee') };
}

test('nobody boards a full boat with a coffee, by any way of selling or changing', async ({
  shop,
}) => {
  const { trip, boat, coffee } = await boatWithCoffee(shop);
  const order = await book(shop, trip, { adults: 2, items: [coffee, boat] });
  expect(await shop.remaining(trip)).toBe(0);
  const only = { adults: 4, items: [coffee] };
  const [coffeeLine, boatLine] = order.bookings;
  const client = { firstName: 'A', lastName: 'B', email: 'a@example.com' };
  const input = { client, selection: shop.selection(trip, only) };
  const partner = await reseller(shop);
  const variantId = trip.products.find(({ name }) => name === 'Coffee').variants[0].id;
  for (const attempt of [
    () => shop.book(trip, only),
    () => draft(shop, trip, only),
    () => shop.quote(trip, only),
    () => join(shop, trip, only),
    () => sell(partner, trip, { variantId }),
    () => shop.visitor.call('requestQuotation', { input }),
    () => change(shop, 'addParticipant', order, { type: 'ADULT', bookingIds: [coffeeLine.id] }),
    () => step(shop, 'removeBooking', boatLine),
  ])
    expect((await failure(attempt())).message).toContain('main products');
  const override = ['MAIN_PRODUCT'];
  expect((await failure(shop.book(trip, only, { as: shop.admin, override }))).field).toBe(
    'override[0]',
  );
});

test('an infant who becomes a child needs a place and a main product', async ({ shop }) => {
  const { trip, boat } = await boatWithCoffee(shop);
  const adults = { ...boat, pax: [{ type: 'ADULT', count: 2 }] };
  for (const [item, rule] of [
    [adults, 'MAIN_PRODUCT'],
    [boat, 'ROOM'],
  ]) {
    const order = await book(shop, trip, { adults: 2, infants: 1, items: [item] });
    const paxTypes = [{ participantId: order.participants[2].id, type: 'CHILD' }];
    expect((await failure(amend(shop, order, { paxTypes }))).rule).toBe(rule);
    await shop.cancel(order);
  }
});

test('archiving the boat does not make a ticket of the coffee', async ({ shop }) => {
  const { trip, boat, coffee } = await boatWithCoffee(shop);
  await shop.admin.call('archiveTripProduct', { id: boat.productId });
  expect((await failure(shop.book(trip, { items: [coffee] }))).code).toBe('INVALID_INPUT');
  expect(await shop.remaining(trip)).toBe(0);
});

/** Trips that share a pool of three and a map of two seats. Each is `[startsAt, minutes]`. */
async function onOneBoat(shop, selectionMode, ...times) {
  const seats = ['A', 'B'].map((label, at) => ({ row: 1, column: at + 1, label }));
  const { id: seatMapId } = await shop.create('SeatMap', { name: 'Map', selectionMode, seats });
  const { id: poolId } = await shop.create('Pool', { name: 'Boat', capacity: 3 });
  const products = [{ name: 'Seat', poolId, seatMapId, rates: [{ price: '10' }] }];
  const trips = times.map(([time, lengthInMinutes]) =>
    shop.trip({ products, lengthInMinutes, departures: [{ startsAt: `2027-07-10T${time}` }] }),
  );
  return Promise.all(trips);
}

test.for(['AUTOMATIC', 'MANUAL'])('%s seats are counted across a pool', async (mode, { shop }) => {
  const [first, second] = await onOneBoat(shop, mode, ['09:00', 120], ['10:00', 120]);
  const order = await book(shop, first, { adults: 2 });
  expect(await shop.remaining(second)).toBe(0);
  expect((await shop.quote(second)).errorCode).toBe('SOLD_OUT');
  expect((await failure(shop.book(second))).code).toBe('SOLD_OUT');
  await step(shop, 'removeParticipant', order.participants[0]);
  await shop.book(second);
  expect((await failure(change(shop, 'addParticipant', order, { type: 'ADULT' }))).code).toBe(
    'SOLD_OUT',
  );
});

test('a traveller is not sold a trip on which no one seat is free all the way', async ({
  shop,
}) => {
  const [early, late, across] = await onOneBoat(
    shop,
    'AUTOMATIC',
    ['09:00', 120],
    ['11:00', 120],
    ['10:00', 120],
  );
  await shop.book(early);
  const [gone] = [await shop.book(late), await shop.book(late)];
  await shop.cancel(gone);
  expect((await failure(shop.book(across))).code).toBe('SOLD_OUT');
});

test('no order comes onto a departure that is called off, until it is brought back', async ({
  shop,
}) => {
  const [trip, as] = [await tripWith(shop, FLEXIBLE), await reseller(shop)];
  const [{ id }, { id: off }] = trip.departures;
  const [order, booking] = [await shop.book(trip), await sell(as, trip)];
  const drafted = await draft(shop, trip, { departureId: off });
  await shop.admin.call('cancelDeparture', { id: off, input: {} }, '__typename');
  const override = ['ON_SALE', 'CUT_OFF'];
  for (const attempt of [
    () => step(shop, 'rescheduleOrder', order, { departureId: off }),
    () => amend(shop, order, { move: { departureId: off }, override }),
    () => shop.admin.call('moveDeparture', { id, input: { toDepartureId: off } }, '__typename'),
    () => shop.book(trip, { departureId: off }, { as: shop.admin, override }),
    () => step(shop, 'checkOutOrder', drafted, { override }),
  ])
    expect((await failure(attempt())).code).toBe('BOOKING_CLOSED');
  expect(
    (await onBooking(as, 'reschedulePartnerBooking', booking, { inventoryId: off })).code,
  ).toBe('BOOKING_CLOSED');

  await shop.admin.call('updateDeparture', { id: off, input: { closed: false } });
  await step(shop, 'rescheduleOrder', order, { departureId: off });
  expect(await shop.remaining(trip, 1)).toBe(9);
});

test('staff override a rule only by naming it, and it goes on record', async ({ shop, site }) => {
  const trip = await shop.trip({ bookingCutoffInMinutes: 60 });
  const agent = await shop.key({ role: 'AGENT' });
  site.setTime('2027-07-10T08:30Z');
  expect(await failure(shop.book(trip, {}, { as: agent }))).toMatchObject({
    code: 'BOOKING_CLOSED',
    rule: 'CUT_OFF',
  });
  expect((await failure(shop.book(trip, {}, { override: ['CUT_OFF'] }))).code).toBe(
    'NOT_AUTHORIZED',
  );
  const order = await book(shop, trip, {}, { as: agent, override: ['CUT_OFF', 'AGES'] });
  const record = { overridden: ['CUT_OFF'], actorId: agent.id };
  expect(await eventData(shop, order, 'ORDER_CREATED_INTERNALLY')).toMatchObject([record]);

  const addParticipants = [{ type: 'ADULT' }];
  expect((await failure(amend(shop, order, { addParticipants }))).rule).toBe('CUT_OFF');
  await amend(shop, order, { addParticipants, override: ['CUT_OFF'] });
  await change(shop, 'addParticipant', order, { type: 'ADULT' });
  await amend(shop, order, { removeParticipantIds: [order.participants[0].id] });
  const overridden = [['CUT_OFF'], ['CUT_OFF'], undefined];
  expect((await eventData(shop, order, 'ORDER_UPDATED')).map((it) => it.overridden)).toEqual(
    overridden,
  );

  await site.settle();
  const lines = await site.sql(
    `SELECT line FROM "AuditEntry" WHERE "workspaceId" = $1 AND line LIKE '%"overridden":["CUT_OFF"]%' ORDER BY seq`,
    [shop.id],
  );
  const actors = lines.map(({ line }) => JSON.parse(line).actor.user.uid);
  expect(actors).toEqual([agent.id, shop.admin.id, shop.admin.id]);
});

test('an order that breaks a newer rule can be mended, but not made worse', async ({ shop }) => {
  const trip = await shop.trip();
  const order = await book(shop, trip, { adults: 2 });
  const requiredFields = { participant: { name: true } };
  await shop.admin.call('updateTrip', { id: trip.id, input: { requiredFields } });
  expect(await failure(amend(shop, order, { addParticipants: [{ type: 'ADULT' }] }))).toMatchObject(
    {
      rule: 'REQUIRED_DETAILS',
      field: 'addParticipants[0].name',
    },
  );
  const { participants } = await amend(shop, order, {
    addParticipants: [{ type: 'ADULT', name: 'Bo' }],
    removeParticipantIds: [order.participants[0].id],
  });
  expect(participants.map(({ name }) => name)).toEqual([null, 'Bo']);
});

test("a child's age is judged on the day that the order moves to", async ({ shop }) => {
  const { id } = (await shop.admin.call('paxTypes', {}, 'id code')).find(
    (it) => it.code === 'CHILD',
  );
  await shop.admin.call('updatePaxType', { id, input: { maxAge: 11 } });
  const [trip, as] = [await tripWith(shop, FLEXIBLE), await reseller(shop)];
  const child = { type: 'CHILD', name: 'Bo', dateOfBirth: '2015-07-15' };
  const order = await book(shop, trip, { adults: 0, children: 1 }, { participants: [child] });
  const booking = await sell(as, trip, { guests: [child] });
  const { id: departureId } = trip.departures[1];
  expect(
    (await onBooking(as, 'reschedulePartnerBooking', booking, { inventoryId: departureId }))
      .success,
  ).toBe(false);
  expect((await preview(shop, order, { move: { departureId } })).brokenRules).toEqual([
    { rule: 'AGES', code: 'INVALID_INPUT', mayOverride: true, isOverridden: false },
  ]);
  const paxTypes = [{ participantId: order.participants[0].id, type: 'ADULT' }];
  expect((await amend(shop, order, { paxTypes, move: { departureId } })).total.amount).toBe(
    '100.00',
  );
});

async function passHolder(shop) {
  const as = await shop.key();
  const pass = await enroll(shop, await plan(shop, { pass: { tripIds: [], freePlaces: 1 } }), {
    as,
  });
  await shop.pay(pass.periods[0].order, '10');
  return { pass, using: { as, passId: pass.id } };
}

test('a pass that is set to end is good for no trip after that', async ({ shop }) => {
  const departures = ['2027-01-20T09:00', '2027-10-10T09:00'].map((startsAt) => ({ startsAt }));
  const trip = await shop.trip({ departures });
  const { pass, using } = await passHolder(shop);
  await onEnrollment(using.as, 'terminateEnrollment', pass, { atPeriodEnd: true });
  const { id: departureId } = trip.departures[1];
  expect((await failure(shop.book(trip, { departureId }, using))).code).toBe('PASS_INVALID');
  const order = await book(shop, trip, {}, using);
  expect(order.total.amount).toBe('0.00');
  expect((await failure(amend(shop, order, { move: { departureId } }))).rule).toBe('PASS');
});

test("a pass's free place pays one fare, whoever leaves", async ({ shop }) => {
  const { using } = await passHolder(shop);
  const order = await book(shop, await shop.trip(), { children: 2 }, using);
  expect(order.total.amount).toBe('100.00');
  expect((await step(shop, 'removeParticipant', order.participants[0])).total.amount).toBe('50.00');
});

test('a code counts an order that is paid late, also past its limit', async ({ shop, site }) => {
  await shop.useSandbox();
  const trip = await shop.trip();
  await shop.create('PromoCode', { code: 'ONCE', percentOff: '10', maxUses: 1 });
  const uses = async () => (await shop.admin.call('promoCodes', {}, 'uses'))[0].uses;
  const first = await shop.book(trip, { promoCode: 'ONCE' });
  await site.advance(31 * MINUTE);
  await shop.book(trip, { promoCode: 'ONCE' });
  await shop.payAt(first.paymentLink);
  expect([(await shop.read(first)).status, await uses()]).toEqual(['CONFIRMED', 2]);
  await shop.cancel(first);
  expect(await uses()).toBe(1);
  expect((await failure(shop.book(trip, { promoCode: 'ONCE' }))).code).toBe('PROMO_CODE_USED_UP');
});

/** Nothing makes offers here, so the moment before an offer lasts. */
const beforeOffers = testWith(() => ({ WAYPOST_ROLE: 'api' }));

beforeOffers(
  'a freed place goes to who waits, and only what is left to a passer-by',
  async ({ shop }) => {
    const trip = await tripWith(shop, {}, { capacities: [2, 9] });
    const [{ id }, other] = trip.departures;
    const [leaving, staying] = [await shop.book(trip), await shop.book(trip)];
    const elsewhere = await shop.book(trip, { departureId: other.id });
    await join(shop, trip, { adults: 5 });
    await join(shop, trip);
    await shop.cancel(leaving);
    expect((await shop.quote(trip)).errorCode).toBe('SOLD_OUT');
    for (const attempt of [
      () => shop.book(trip),
      () => change(shop, 'addParticipant', staying, { type: 'ADULT' }),
      () => step(shop, 'rescheduleOrder', elsewhere, { departureId: id }),
    ])
      expect(await failure(attempt())).toMatchObject({ code: 'SOLD_OUT', rule: 'WAITING_LIST' });
    expect((await join(shop, trip)).position).toBe(3);

    await shop.admin.call('updateDeparture', { id, input: { capacity: 4 } });
    await shop.book(trip);
    expect((await failure(shop.book(trip))).code).toBe('SOLD_OUT');
    await shop.book(trip, {}, { as: shop.admin, override: ['WAITING_LIST'] });
    expect(await shop.remaining(trip)).toBe(1);
  },
);

beforeOffers('so it does where another trip shares the pool', async ({ shop }) => {
  const [first, second, later] = await onOneBoat(
    shop,
    'MANUAL',
    ['09:00', 120],
    ['10:00', 120],
    ['15:00', 60],
  );
  const order = await shop.book(first, { adults: 2 });
  await join(shop, first, { adults: 2 });
  await shop.cancel(order);
  expect((await failure(shop.book(second))).rule).toBe('WAITING_LIST');
  expect((await shop.book(later)).status).toBe('CONFIRMED');
});

test('a sale is previewed with every rule that it breaks, and nothing is written', async ({
  shop,
}) => {
  const { trip, coffee } = await boatWithCoffee(shop);
  const client = { firstName: 'A', lastName: 'B', email: 'a@example.com' };
  const previewOf = (wish) =>
    shop.admin.call(
      'previewOrder',
      { input: { client, selection: shop.selection(trip, wish) } },
      'isAllowed total { amount } brokenRules { rule mayOverride }',
    );
  const { brokenRules, ...refused } = await previewOf({ adults: 2, items: [coffee] });
  expect(refused).toEqual({ isAllowed: false, total: { amount: '6.00' } });
  expect(brokenRules).toEqual([{ rule: 'MAIN_PRODUCT', mayOverride: false }]);
  expect(await shop.admin.call('orderRules', {}, 'rule mayOverride')).toContainEqual(
    brokenRules[0],
  );
  expect(await shop.remaining(trip)).toBe(2);
});
