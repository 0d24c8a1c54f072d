// The double bookings that release 0.1.0 let through, after all later migrations.
import { expect, test } from 'vitest';
import { notesOn, upgrade } from './upgrade.ts';

const { ids, orders } = notesOn('double-bookings');

const named = (name: string, more = {}) => ({
  orderId: orders[name].id,
  code: orders[name].code,
  ...more,
});

const travellers = (count: number) => ({ participantIds: Array(count).fill(expect.any(String)) });

const overbooked = (name: string, capacity: number, booked: number) => ({
  poolId: ids[`${name}Pool`],
  seatMapId: ids[`${name}Map`] ?? null,
  capacity,
  booked,
  newestOrders: [orders[`${name}Second`].code, orders[`${name}First`].code],
});

const OVERBOOKED = [
  overbooked('automatic', 2, 3),
  overbooked('manual', 2, 3),
  overbooked('minutes', 4, 8),
  overbooked('days', 4, 8),
];

const SEAT_HELD_TWICE = [named('seatSecond', { label: 'A' })];

test('the doctor names each, and finds nothing once its advice is followed', async () => {
  const { admin, doctor } = await upgrade('double-bookings');
  const found = await doctor();
  const expected = {
    'pool-oversold': { rows: OVERBOOKED },
    'seat-oversold': { rows: SEAT_HELD_TWICE },
    'no-seat': {
      rows: [named('automaticSecond', { unseated: 1 }), named('betweenSeats', { unseated: 1 })],
    },
    'no-main-product': {
      rows: [
        named('coffeeAdded', travellers(1)),
        named('coffeeOnly', travellers(4)),
        named('boatRemoved', travellers(2)),
      ],
    },
    'called-off': { rows: [named('rescheduled'), named('movedWithDeparture')] },
  };
  expect(Object.keys(found)).toEqual(Object.keys(expected));
  expect(found).toMatchObject(expected);

  const seats = [...'ABC'].map((label, at) => ({ label, row: 1, column: at + 1 }));
  const [added, , removed] = found['no-main-product'].rows;
  const boat = { orderId: removed.orderId, participantIds: removed.participantIds };
  for (const [mutation, args] of [
    ['updatePool', { id: ids.minutesPool, input: { capacity: 8 } }],
    ['cancelOrder', { id: orders.daysSecond.id }],
    ['updateSeatMap', { id: ids.manualMap, input: { seats } }],
    ['cancelOrder', { id: orders.automaticSecond.id }],
    ['cancelOrder', { id: orders.seatSecond.id }],
    ['updateSeatMap', { id: ids.shuttleMap, input: { seats } }],
    ['removeParticipant', { id: added.participantIds[0] }],
    ['cancelOrder', { id: orders.coffeeOnly.id }],
    ['addBooking', { input: { ...boat, productId: ids.boat } }],
    ['rescheduleOrder', { id: orders.rescheduled.id, departureId: ids.runningDeparture }],
    ['updateDeparture', { id: ids.calledOffDeparture, input: { closed: false } }],
  ])
    await admin.call(mutation, args);
  expect(await doctor()).toEqual({});
});

test("orders that missed their trip's new length are judged by it, and named", async () => {
  const { admin, sql, doctor } = await upgrade('double-bookings');
  const stale = ['minutesFirst', 'daysFirst', 'seatFirst'];
  await sql(
    `WITH seat AS (UPDATE "SeatHold" SET "endsAt" = "startsAt" + '1 hour' WHERE "orderId" = ANY($1))
     UPDATE "Order" SET "endsAt" = "startsAt" + '1 hour' WHERE id = ANY($1)`,
    [stale.map((name) => orders[name].id)],
  );
  // An outside Postgres may lack a zone, which must not stop the doctor.
  await sql(`UPDATE "Order" SET "timeZone" = 'Europe/Atlantis' WHERE id = $1`, [
    orders.daysSecond.id,
  ]);
  expect(await doctor()).toMatchObject({
    'pool-oversold': { rows: OVERBOOKED },
    'seat-oversold': { rows: SEAT_HELD_TWICE },
    'order-ends': { rows: stale.map((name) => named(name)) },
  });

  const { id } = orders.minutesFirst;
  const { tripId, departureId } = await admin.call('order', { id }, 'tripId departureId');
  const departures = [{ startsAt: '2099-08-01T09:00' }];
  const trip = await admin.call('addDepartures', { tripId, departures }, 'departures { id }');
  await admin.call('cancelOrder', { id: orders.minutesSecond.id });
  await admin.call('rescheduleOrder', { id, departureId: trip.departures.at(-1).id });
  await admin.call('rescheduleOrder', { id, departureId });
  expect((await doctor())['order-ends'].rows).toMatchObject([
    named('daysFirst'),
    named('seatFirst'),
  ]);
});
