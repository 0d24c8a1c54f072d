import { change, FLEXIBLE, reseller, scan, sell, tripWith, variantOf } from '../partners/steps.ts';
import { expect, failure, race, test } from '../support/fixtures.ts';

const TERMS = 'cancellation { obstacle fee { amount } refund { amount } } reschedule { obstacle }';

async function termsAt(shop, order, instant) {
  shop.site.setTime(instant);
  const { cancellation, reschedule } = await shop.read(order, TERMS);
  return [
    cancellation.obstacle ?? `${cancellation.refund.amount} back, ${cancellation.fee.amount} kept`,
    reschedule.obstacle,
  ];
}

const move = (shop, order, departure) =>
  shop.admin.call(
    'rescheduleOrder',
    { id: order.id, departureId: departure.id },
    'startingOn total { amount } bookings { seats } tickets { code }',
  );

test('the tiers hold to the minute, as they stood when the order was made', async ({ shop }) => {
  const trip = await tripWith(shop, FLEXIBLE);
  const [paid, partPaid] = [await shop.book(trip), await shop.book(trip)];
  await shop.pay(paid, '100');
  await shop.pay(partPaid, '20');
  await shop.admin.call('updateVariant', { id: variantOf(trip), input: { terms: {} } });
  expect(await termsAt(shop, await shop.book(trip), '2027-07-01T00:00:00Z')).toEqual([
    'POLICY',
    'POLICY',
  ]);
  expect(await termsAt(shop, paid, '2027-07-03T08:59:00Z')).toEqual([
    '100.00 back, 0.00 kept',
    null,
  ]);
  expect(await termsAt(shop, paid, '2027-07-03T09:01:00Z')).toEqual([
    '50.00 back, 50.00 kept',
    null,
  ]);
  expect(await termsAt(shop, partPaid, '2027-07-08T09:01:00Z')).toEqual([
    '0.00 back, 20.00 kept',
    'DEADLINE',
  ]);
  expect(await termsAt(shop, paid, '2027-07-09T09:01:00Z')).toEqual(['DEADLINE', 'DEADLINE']);
});

test('bad terms name their field', async ({ shop }) => {
  const field = { id: 'a', name: 'A', level: 'ALL_CUSTOMER' };
  const faults = await Promise.all(
    [
      { refundTiers: [{ minutesBefore: 0, refundPercent: '101' }] },
      { inputFields: [{ ...field, dataType: 'ENUM' }] },
    ].map((terms) => failure(tripWith(shop, terms))),
  );
  expect(faults.map((it) => it.field)).toEqual([
    'products[0].terms.refundTiers[0].refundPercent',
    'products[0].terms.inputFields[0]',
  ]);
});

test('a reschedule takes the new places and frees the old, or changes nothing', async ({
  shop,
}) => {
  const trip = await tripWith(shop, {}, { capacities: [4, 2] });
  const orders = await Promise.all([1, 2, 3, 4].map(() => shop.book(trip)));
  expect(await race(4, (i) => move(shop, orders[i], trip.departures[1]))).toEqual({
    OK: 2,
    SOLD_OUT: 2,
  });
  expect([await shop.remaining(trip, 0), await shop.remaining(trip, 1)]).toEqual([2, 0]);
  const mails = (await Promise.all(orders.map((it) => shop.mailsFor(it))))
    .flat()
    .filter(({ subject }) => subject.includes('has moved'));
  expect(mails.map(({ text }) => text.includes('20 July 2027'))).toEqual([true, true]);
  expect(await failure(move(shop, orders[0], (await shop.trip()).departures[0]))).toMatchObject({
    field: 'departureId',
  });
});

test('a picked seat that is taken stops a move, and a given one is given anew', async ({
  shop,
}) => {
  const seats = ['A', 'B'].map((label, at) => ({ row: 1, column: at + 1, label }));
  async function clash(selectionMode, wish) {
    const { id: seatMapId } = await shop.create('SeatMap', {
      name: selectionMode,
      selectionMode,
      seats,
    });
    const trip = await tripWith(shop, {}, { product: { seatMapId } });
    await shop.book(trip, { ...wish, departureId: trip.departures[1].id });
    return move(shop, await shop.book(trip, wish), trip.departures[1]);
  }
  expect(await failure(clash('MANUAL', { seats: ['A'] }))).toMatchObject({ code: 'SEAT_TAKEN' });
  expect((await clash('AUTOMATIC', {})).bookings).toEqual([{ seats: ['B'] }]);
});

test('a buyer wins neither a dearer day nor a refund by moving, and a used ticket ends both', async ({
  shop,
  site,
}) => {
  const trip = await tripWith(shop, FLEXIBLE, { capacities: [9, 9, 9] });
  const [, later, dear] = trip.departures;
  await shop.admin.call('setRates', {
    input: { variantId: variantOf(trip), departureId: dear.id, rates: [{ price: '120' }] },
  });
  const as = await reseller(shop);
  const [booking, used] = [await sell(as, trip), await sell(as, trip)];
  await site.advanceTo('2027-07-05T00:00:00Z');
  const moveTo = ({ id }) => change(as, 'reschedulePartnerBooking', booking, { inventoryId: id });
  expect(await moveTo(dear)).toMatchObject({ success: false, code: 'NOT_ALLOWED_BY_POLICY' });
  const { tickets } = (await moveTo(later)).booking;
  expect((await scan(shop.admin, tickets[0].code, trip.departures[0])).outcome).toBe(
    'WRONG_DEPARTURE',
  );
  expect((await change(as, 'cancelPartnerBooking', booking)).booking.cancellationFee.amount).toBe(
    '35.00',
  );

  const order = { id: used.bookingId };
  await scan(
    shop.admin,
    (await shop.read(order, 'tickets { code }')).tickets[0].code,
    trip.departures[0],
  );
  expect(await termsAt(shop, order, '2027-07-05T00:00:00Z')).toEqual(['USED', 'USED']);
});

test('a missed trip that is moved takes the zone that the trip has by then', async ({ shop }) => {
  const trip = await tripWith(shop);
  const order = await shop.book(trip);
  shop.site.setTime('2027-07-11T12:00:00Z');
  await shop.admin.call('updateTrip', { id: trip.id, input: { timeZone: 'Europe/Berlin' } });
  await move(shop, order, trip.departures[1]);
  expect(await shop.read(order, 'startsAt timeZone')).toEqual({
    startsAt: '2027-07-20T07:00:00.000Z',
    timeZone: 'Europe/Berlin',
  });
});
