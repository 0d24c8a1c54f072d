import { Octo } from '../octo/client.ts';
import { change, draft, step } from '../orders/steps.ts';
import { visit } from '../pages/reading.ts';
import { FLEXIBLE, reseller, tripWith } from '../partners/steps.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { join } from '../waiting-list/steps.ts';
import { amend, book, books, MONEY, PREVIEW, paidOrder, preview } from './steps.ts';

const POLICIES = 'cancellation { isAllowed refund { amount } } reschedule { isAllowed }';
const onto = (trip, more = {}) => ({ move: { departureId: trip.departures[0].id, ...more } });

async function dearerTrip(shop, more = {}) {
  const { id: taxRateId } = await shop.create('TaxRate', { name: 'VAT', percent: '25' });
  const products = [{ name: 'Cruise', taxRateId, rates: [{ price: '300' }] }];
  return shop.trip({ name: 'Whales', meetingPoint: 'Pier 3', capacity: 5, products, ...more });
}

test("an order keeps its price on another trip, with that trip's tax and places", async ({
  shop,
}) => {
  const [trip, whales] = [await shop.trip({ capacity: 5 }), await dearerTrip(shop)];
  const order = await paidOrder(shop, trip, { adults: 2 });
  expect(await amend(shop, order, onto(whales))).toMatchObject({
    total: { amount: '200.00' },
    tax: { amount: '40.00' },
    bookings: [{ productName: 'Cruise' }],
    participants: order.participants,
    adjustments: [],
  });
  expect(await shop.read(order, 'tripName meetingPoint')).toEqual({
    tripName: 'Whales',
    meetingPoint: 'Pier 3',
  });
  expect([await shop.remaining(trip), await shop.remaining(whales)]).toEqual([5, 3]);
  expect((await step(shop, 'removeParticipant', order.participants[0])).total.amount).toBe(
    '100.00',
  );
});

test('a price with added tax is kept to the cent', async ({ shop }) => {
  const { id: taxRateId } = await shop.create('TaxRate', {
    name: 'Added',
    percent: '11',
    included: false,
  });
  const trip = await shop.trip({
    products: [{ name: 'Walk', taxRateId, rates: [{ price: '33.33' }] }],
  });
  const order = await book(shop, trip, { adults: 3 });
  expect(order.total.amount).toBe('110.99');
  expect(await amend(shop, order, onto(await dearerTrip(shop)))).toMatchObject({
    total: order.total,
    tax: { amount: '22.20' },
    adjustments: [{ kind: 'KEPT_PRICE', amount: { amount: '-0.01' } }],
  });
});

test('a repriced move comes to what its preview said, or does not happen', async ({ shop }) => {
  const [trip, whales] = [await shop.trip(), await dearerTrip(shop)];
  const order = await paidOrder(shop, trip, { adults: 2 });
  const input = onto(whales, { reprice: true });
  expect(await preview(shop, order, input)).toMatchObject({
    isAllowed: true,
    total: { amount: '600.00' },
    difference: { amount: '400.00' },
    balance: { amount: '400.00' },
  });
  expect(await books(shop, order)).toBe('200.00 0.00');
  expect((await failure(amend(shop, order, { ...input, expectedTotal: '500' }))).code).toBe(
    'PRICE_CHANGED',
  );
  await amend(shop, order, { ...input, expectedTotal: '600' });
  expect(await books(shop, order)).toBe('600.00 400.00');
  expect((await preview(shop, order, onto(trip, { reprice: true }))).refundDue.amount).toBe('0.00');
  expect(
    (
      await preview(shop, order, {
        ...onto(trip, { reprice: true }),
        removeParticipantIds: [order.participants[0].id],
      })
    ).refundDue.amount,
  ).toBe('100.00');
});

test('a move to another trip says what each line becomes, and passes every rule', async ({
  shop,
}) => {
  const products = ['Walk', 'Lunch'].map((name) => ({ name, rates: [{ price: '10' }] }));
  const [trip, whales] = [await shop.trip({ products }), await dearerTrip(shop, { capacity: 1 })];
  await shop.create('PromoCode', { code: 'WALK', percentOff: '10', tripIds: [trip.id] });
  const items = trip.products.map(({ id }) => ({ productId: id }));
  const order = await book(shop, trip, { adults: 2, items, promoCode: 'WALK' });
  expect((await failure(amend(shop, order, onto(whales)))).message).toContain(
    'what "Lunch" becomes',
  );
  const input = { ...onto(whales), removeBookingIds: [order.bookings[1].id] };
  expect(await preview(shop, order, input)).toMatchObject({
    isAllowed: false,
    brokenRules: [
      { rule: 'PROMO_CODE', mayOverride: true },
      { rule: 'ROOM', mayOverride: false },
    ],
  });
  expect((await failure(amend(shop, order, { ...input, override: ['PROMO_CODE'] }))).code).toBe(
    'SOLD_OUT',
  );
  expect(await shop.read(order, MONEY)).toEqual(order);
});

test("a partner's retail price follows its party", async ({ shop }) => {
  const octo = new Octo(await reseller(shop));
  const booking = await octo.confirm(await octo.hold(await tripWith(shop)));
  await change(shop, 'addParticipant', booking, { type: 'CHILD' });
  const { pricing } = await octo.get(`/bookings/${booking.uuid}`);
  expect(pricing).toMatchObject({ retail: 15000, net: 11000 });
});

test("staff's move wins back no refund", async ({ shop, site }) => {
  const trip = await tripWith(shop, FLEXIBLE);
  const order = await paidOrder(shop, trip);
  site.setTime('2027-07-10T07:00Z');
  await step(shop, 'rescheduleOrder', order, { departureId: trip.departures[1].id });
  expect((await shop.read(order, POLICIES)).cancellation).toEqual({
    isAllowed: false,
    refund: { amount: '0.00' },
  });
});

test("after the operator's move the guest may decline, until they have chosen", async ({
  shop,
  site,
}) => {
  const departures = ['15:00', '19:00', '21:00'].map((it) => ({ startsAt: `2027-07-10T${it}` }));
  const trip = await tripWith(shop, FLEXIBLE, { departures });
  const [declining, choosing] = [await paidOrder(shop, trip), await paidOrder(shop, trip)];
  site.setTime('2027-07-10T10:00Z');
  const [{ id }, { id: toDepartureId }, { id: departureId }] = trip.departures;
  await shop.admin.call('moveDeparture', { id, input: { toDepartureId } }, '__typename');
  expect(await shop.read(declining, POLICIES)).toEqual({
    cancellation: { isAllowed: true, refund: { amount: '100.00' } },
    reschedule: { isAllowed: true },
  });
  expect((await visit(`${declining.publicUrl}/changes`)).text).toContain(
    'cancel for a full refund',
  );
  expect((await shop.mailsFor(declining)).at(-1).text).toContain('cancel for a full refund');

  await step(shop, 'rescheduleOrder', choosing, { departureId });
  expect((await shop.read(choosing, POLICIES)).cancellation.isAllowed).toBe(false);
  site.setTime('2027-07-10T19:01Z');
  expect((await shop.read(declining, POLICIES)).cancellation.isAllowed).toBe(false);
});

test('a balance that a move makes overdue is due today, and is asked for', async ({ site }) => {
  const shop = await site.shop({ depositPercent: '20', depositDayCount: 60 });
  const departures = ['2027-02-04T09:00', '2027-05-15T09:00'].map((startsAt) => ({ startsAt }));
  const trip = await shop.trip({ departures });
  const [soon, late] = trip.departures;
  const order = await book(
    shop,
    trip,
    { departureId: late.id },
    { paymentIntention: 'PAY_DEPOSIT' },
  );
  await shop.pay(order, '20');
  const moveTo = async ({ id }) =>
    (await shop.admin.call('rescheduleOrder', { id: order.id, departureId: id }, 'balanceDueOn'))
      .balanceDueOn;
  expect(await moveTo(soon)).toBe('2027-01-15');
  expect((await shop.mailsFor(order)).at(-1).text).toContain(
    'Your balance of EUR 80.00 is now due.',
  );
  await site.advanceTo('2027-01-18T03:00Z');
  expect((await shop.mailsFor(order)).at(-1).subject).toContain('A reminder');
  expect(await moveTo(late)).toBe('2027-03-16');
});

test.for(['ungrouped', 'grouped'])(
  "an %s extra with no terms follows the main product's",
  async (kind, { shop, site }) => {
    const lunch = { name: 'Lunch', rates: [{ price: '20' }] };
    const boat = { name: 'Boat', rates: [{ price: '100' }], terms: FLEXIBLE };
    const trip = await shop.trip(
      kind === 'grouped'
        ? { products: [boat], groups: [{ name: 'Food', products: [lunch] }] }
        : { products: [boat, lunch] },
    );
    const items = ['Lunch', 'Boat'].map((name) => ({
      productId: trip.products.find((it) => it.name === name).id,
    }));
    const sold = await paidOrder(shop, trip, { items });
    const added = await book(shop, trip, { items: items.slice(1) });
    await change(shop, 'addBooking', added, items[0]);
    await shop.pay(added, '120');
    site.setTime('2027-07-05T09:00Z');
    for (const order of [sold, added])
      expect(await shop.read(order, POLICIES)).toEqual({
        cancellation: { isAllowed: true, refund: { amount: '60.00' } },
        reschedule: { isAllowed: true },
      });
  },
);

const retime = (shop, { id }, startsAt: string, more = {}) =>
  shop.admin.call(
    'rescheduleDeparture',
    { id, input: { startsAt, ...more } },
    'orders { order { startsAt } }',
  );

test("a departure's time changes with its orders, drafts and waiting list", async ({ shop }) => {
  const rules = [{ times: ['09:00'], from: '2027-07-10', until: '2027-07-11', capacity: 1 }];
  const trip = await shop.trip({ rules });
  const [order, drafted, entry] = [
    await shop.book(trip),
    await draft(shop, trip),
    await join(shop, trip),
  ];
  const [departure] = trip.departures;
  expect((await failure(retime(shop, departure, '2027-07-11T09:00'))).code).toBe('ALREADY_EXISTS');
  expect((await failure(retime(shop, departure, '2027-01-01T09:00'))).code).toBe('BOOKING_CLOSED');

  const startsAt = '2027-07-10T10:30:00.000Z';
  expect(await retime(shop, departure, '2027-07-10T10:30', { reason: 'The tide.' })).toEqual({
    orders: [{ order: { startsAt } }],
  });
  expect(await retime(shop, departure, '2027-07-10T10:30')).toEqual({ orders: [] });
  expect(await shop.read(drafted, 'startsAt')).toEqual({ startsAt });
  for (const told of [order, entry])
    expect((await shop.mailsFor(told)).at(-1).text).toMatch(/10:30.*The tide/s);

  const times = async () => {
    const edited = await shop.admin.call(
      'setRecurrenceRules',
      { tripId: trip.id, rules },
      'departures { localStartsAt remaining }',
    );
    return edited.departures.map((it) => `${it.localStartsAt} ${it.remaining}`);
  };
  expect(await times()).toEqual(['2027-07-10T10:30 0', '2027-07-11T09:00 1']);
  await retime(shop, departure, '2027-07-10T09:00');
  expect(await times()).toEqual(['2027-07-10T09:00 0', '2027-07-11T09:00 1']);
});

test('a new time needs room in the pool, as its preview shows', async ({ shop }) => {
  const { id: poolId } = await shop.create('Pool', { name: 'Boat', capacity: 3 });
  const products = [{ name: 'Boat', poolId, rates: [{ price: '10' }] }];
  const departures = ['09:00', '12:00'].map((it) => ({ startsAt: `2027-07-10T${it}` }));
  const trip = await shop.trip({ products, departures, lengthInMinutes: 120 });
  const [early, noon] = trip.departures;
  const orders = [await paidOrder(shop, trip), await shop.book(trip, { adults: 2 })];
  await shop.book(trip, { departureId: noon.id });
  const previewed = (input) =>
    shop.admin.call('previewDepartureChange', { id: early.id, input }, PREVIEW);
  for (const input of [{ startsAt: '2027-07-10T11:00' }, { toDepartureId: noon.id }])
    expect((await previewed(input)).map((it) => it.isAllowed)).toEqual([true, false]);
  expect((await previewed({})).map((it) => it.refundDue.amount)).toEqual(['10.00', '0.00']);

  expect(await failure(retime(shop, early, '2027-07-10T11:00'))).toMatchObject({
    code: 'SOLD_OUT',
    orderIds: [orders[1].id],
  });
  expect((await retime(shop, early, '2027-07-10T09:30')).orders).toHaveLength(2);
  expect([await shop.remaining(trip), await shop.remaining(trip, 1)]).toEqual([0, 2]);
});
