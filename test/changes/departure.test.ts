import { member } from '../access/people.ts';
import { MINUTE, step } from '../orders/steps.ts';
import { listen, read, reseller, sell, statusesIn, tripWith } from '../partners/steps.ts';
import { test } from '../providers/till.ts';
import { expect, failure } from '../support/fixtures.ts';
import { join, statuses } from '../waiting-list/steps.ts';

const OUTCOME = `waitingListClosed orders { order { id status }
  refunded { amount } refundPending { amount } refundDue { amount } }`;

const reason = 'A storm is coming.';

const cancel = (as, trip) =>
  as.call('cancelDeparture', { id: trip.departures[0].id, input: { reason } }, OUTCOME);

function move(shop, trip, toDepartureId = trip.departures[1].id) {
  const input = { toDepartureId, reason };
  return shop.admin.call('moveDeparture', { id: trip.departures[0].id, input }, OUTCOME);
}

const rowsOf = ({ orders }) =>
  orders.map(({ order, ...sums }) =>
    [order.status, ...Object.values(sums).map((it) => it.amount)].join(' '),
  );

const twoStarts = (capacity, second) => [
  { startsAt: '2027-07-10T09:00', capacity },
  { startsAt: '2027-07-10T10:00', capacity: second },
];

const mailsAbout = async (shop, order, text) =>
  (await shop.mailsFor(order)).filter((mail) => mail.text.includes(text));

test('cancelling refunds each order the way that it was paid, and says so', async ({ open }) => {
  const till = await open('stripe');
  const { shop } = till;
  const trip = await shop.trip({ capacity: 3 });
  const orders = [await till.paidOrder({ trip }), await shop.book(trip), await shop.book(trip)];
  await shop.pay(orders[1], '100');
  await join(shop, trip);

  expect((await failure(cancel(await member(shop, ['AGENT']), trip))).code).toBe('NOT_AUTHORIZED');
  await step(shop, 'lockOrder', orders[1]);
  expect(await failure(cancel(shop.admin, trip))).toMatchObject({
    code: 'INVALID_STATUS',
    orderIds: [orders[1].id],
  });
  await step(shop, 'unlockOrder', orders[1]);

  const outcome = await cancel(shop.admin, trip);
  expect(rowsOf(outcome)).toEqual([
    'CANCELLED 100.00 0.00 0.00',
    'CANCELLED 0.00 0.00 100.00',
    'CANCELLED 0.00 0.00 0.00',
  ]);
  expect(outcome.waitingListClosed).toBe(1);
  expect(await statuses(shop)).toEqual(['CLOSED']);
  expect((await failure(shop.book(trip))).code).toBe('BOOKING_CLOSED');
  expect(await cancel(shop.admin, trip)).toEqual({ orders: [], waitingListClosed: 0 });
  expect(till.provider.refunds).toHaveLength(1);
  for (const order of orders) expect(await mailsAbout(shop, order, reason)).toHaveLength(1);
});

test('refunds that were committed but never sent are sent later, once', async ({ open, site }) => {
  const till = await open('stripe');
  const trip = await till.shop.trip();
  const orders = [await till.paidOrder({ trip }), await till.paidOrder({ trip })];
  // The database fails just after the commit, which leaves what a crash there would.
  await site.sql(`CREATE TRIGGER outage BEFORE UPDATE ON "Refund" FOR EACH ROW
    WHEN (OLD.unsent AND NOT NEW.unsent) EXECUTE FUNCTION refuse_change()`);
  await failure(cancel(till.shop.admin, trip));
  expect(till.provider.refunds).toEqual([]);
  await site.sql('DROP TRIGGER outage ON "Refund"');
  await site.advance(MINUTE);
  await site.advance(10 * MINUTE);
  for (const order of orders) expect(await till.standing(order)).toBe('CANCELLED 0.00');
  expect(till.provider.refunds).toHaveLength(2);
});

test('a move takes every order along, or changes nothing', async ({ shop }) => {
  const trip = await shop.trip({ departures: twoStarts(3, 2) });
  const orders = [await shop.book(trip), await shop.book(trip, { adults: 2 })];
  await join(shop, trip);
  const remaining = async () => [await shop.remaining(trip, 0), await shop.remaining(trip, 1)];
  expect(await failure(move(shop, trip))).toMatchObject({
    code: 'SOLD_OUT',
    orderIds: [orders[1].id],
  });
  for (const { departures } of [trip, await shop.trip()])
    expect((await failure(move(shop, trip, departures[0].id))).code).toBe('INVALID_INPUT');
  expect(await remaining()).toEqual([0, 2]);
  expect(await statuses(shop)).toEqual(['WAITING']);

  await shop.admin.call('updateDeparture', { id: trip.departures[1].id, input: { capacity: 3 } });
  expect(rowsOf(await move(shop, trip))).toEqual(Array(2).fill('CONFIRMED 0.00 0.00 0.00'));
  expect(await remaining()).toEqual([3, 0]);
  expect(await statuses(shop)).toEqual(['CLOSED']);
  expect((await failure(shop.book(trip))).code).toBe('BOOKING_CLOSED');
  for (const order of orders) expect(await mailsAbout(shop, order, reason)).toHaveLength(1);
});

test('a full pool does not stop a move to a time that overlaps', async ({ shop }) => {
  const { id: poolId } = await shop.create('Pool', { name: 'Jeep', capacity: 2 });
  const products = [{ name: 'Seat', poolId, rates: [{ price: '100' }] }];
  const trip = await shop.trip({ departures: twoStarts(), lengthInMinutes: 180, products });
  await Promise.all([shop.book(trip), shop.book(trip)]);
  expect((await move(shop, trip)).orders).toHaveLength(2);
  expect(await shop.remaining(trip, 1)).toBe(0);
});

test('a partner hears of a move and of a cancellation, and owes nothing', async ({
  shop,
  site,
}) => {
  const [trip, as] = [await tripWith(shop), await reseller(shop)];
  const received = await listen(as, site);
  const booking = await sell(as, trip);
  await site.settle();
  await move(shop, trip);
  await cancel(shop.admin, { departures: trip.departures.slice(1) });
  expect(statusesIn(await received())).toEqual(['PENDING', 'COMPLETED', 'COMPLETED', 'CANCELLED']);
  expect(await read(as, booking)).toMatchObject({
    inventoryId: trip.departures[1].id,
    cancellationFee: { amount: '0.00' },
  });
});
