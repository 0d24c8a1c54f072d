// Made double-bookings.backup and double-bookings.json, which are never remade: see recording.ts.
import { change, PARTS, step } from '../../orders/steps.ts';
import { at, fare, itemsOf, on, openShop, pool, save, seatMap, test } from './recording.ts';

const lengthen = (shop, { id }, input) => shop.admin.call('updateTrip', { id, input });

/** A boat for two is full, and more come aboard with only a coffee. */
async function onlyExtras({ shop, orders, ids }) {
  ids.boatPool = await pool(shop, 'Boat', 2);
  const trip = await shop.trip({
    departures: on('07-10T09:00', '07-11T09:00'),
    products: [fare('Boat', '90', { poolId: ids.boatPool })],
    groups: [{ name: 'Extras', minChoices: 0, products: [fare('Coffee', '4')] }],
  });
  const [boat, coffee] = ['Boat', 'Coffee'].map((name) =>
    trip.products.find((it) => it.name === name),
  );
  const book = (adults: number, products, more = {}) =>
    shop.book(trip, { adults, items: itemsOf(...products), ...more }, { fields: PARTS });
  const lineOf = (order, name: string) => order.bookings.find((it) => it.productName === name);
  ids.boat = boat.id;

  orders.coffeeAdded = await book(2, [boat, coffee]);
  const bookingIds = [lineOf(orders.coffeeAdded, 'Coffee').id];
  await change(shop, 'addParticipant', orders.coffeeAdded, { type: 'ADULT', bookingIds });
  orders.coffeeOnly = await book(4, [coffee], { infants: 1 });
  orders.boatRemoved = await book(2, [boat, coffee], at(trip, 1));
  await step(shop, 'removeBooking', lineOf(orders.boatRemoved, 'Boat'));
  orders.coffeeCancelled = await shop.cancel(await book(1, [coffee]));
}

async function lengthenedPools({ shop, orders, ids }) {
  for (const [name, before, after, times] of [
    ['minutes', { lengthInMinutes: 60 }, { lengthInMinutes: 240 }, ['07-10T09:00', '07-10T11:00']],
    ['days', { length: 2 }, { length: 4 }, ['07-10T09:00', '07-12T09:00']],
  ]) {
    const poolId = await pool(shop, name, 4);
    const products = [fare('Place', '50', { poolId })];
    const trip = await shop.trip({ ...before, departures: on(...times), products });
    orders[`${name}First`] = await shop.book(trip, { adults: 4 });
    await lengthen(shop, trip, after);
    orders[`${name}Second`] = await shop.book(trip, { adults: 4, ...at(trip, 1) });
    ids[`${name}Pool`] = poolId;
  }
}

async function van(shop, name: string, mode: string, more) {
  const links = {
    poolId: await pool(shop, name, 3),
    seatMapId: await seatMap(shop, name, 'AB', mode),
  };
  return { ...(await shop.trip({ products: [fare('Seat', '70', links)], ...more })), links };
}

async function seatHeldTwice({ shop, orders }) {
  const departures = on('07-10T09:00', '07-10T11:00');
  const trip = await van(shop, 'Jeep', 'MANUAL', { lengthInMinutes: 60, departures });
  orders.seatFirst = await shop.book(trip, { seats: ['A'] });
  await lengthen(shop, trip, { lengthInMinutes: 240 });
  orders.seatSecond = await shop.book(trip, { seats: ['A'], ...at(trip, 1) });
}

/** Two trips overlap in a pool of three, with a map of two seats. */
async function tooFewSeats({ shop, orders, ids }) {
  for (const name of ['automatic', 'manual']) {
    const hours = { lengthInMinutes: 120, departures: on('07-10T09:00') };
    const first = await van(shop, name, name.toUpperCase(), hours);
    const products = [fare('Seat', '70', first.links)];
    const second = await shop.trip({ ...hours, departures: on('07-10T10:00'), products });
    orders[`${name}First`] = await shop.book(first, { adults: 2 });
    orders[`${name}Second`] = await shop.book(second);
    ids[`${name}Pool`] = first.links.poolId;
    ids[`${name}Map`] = first.links.seatMapId;
  }
}

/** Never more than two travel at once, but neither seat is free for all of the middle trip. */
async function noSeatThroughout({ shop, orders, ids }) {
  const departures = on('07-10T09:00', '07-10T10:00', '07-10T11:00');
  const trip = await van(shop, 'Shuttle', 'AUTOMATIC', { lengthInMinutes: 90, departures });
  await shop.book(trip);
  const leaving = await shop.book(trip, at(trip, 2));
  await shop.book(trip, at(trip, 2));
  await shop.cancel(leaving);
  orders.betweenSeats = await shop.book(trip, at(trip, 1));
  ids.shuttleMap = trip.links.seatMapId;
}

async function movedOntoCalledOff({ shop, orders, ids }) {
  const trip = await shop.trip({ departures: on('07-10T09:00', '07-11T09:00', '07-12T09:00') });
  const [running, off, moving] = trip.departures.map(({ id }) => id);
  await shop.admin.call('cancelDeparture', { id: off, input: {} }, '__typename');
  orders.rescheduled = await shop.book(trip);
  await step(shop, 'rescheduleOrder', orders.rescheduled, { departureId: off });
  orders.movedWithDeparture = await shop.book(trip, at(trip, 2));
  const move = { id: moving, input: { toDepartureId: off } };
  await shop.admin.call('moveDeparture', move, '__typename');
  Object.assign(ids, { runningDeparture: running, calledOffDeparture: off });
}

/** The same faults on trips that are over, where nothing is left to mend. */
async function past({ shop, orders }) {
  const trip = await shop.trip({
    departures: [{ startsAt: '2026-06-10T09:00' }, { startsAt: '2026-06-11T09:00' }],
    groups: [{ name: 'Extras', minChoices: 0, products: [fare('Coffee', '4')] }],
  });
  const { id } = trip.departures[1];
  await shop.admin.call('cancelDeparture', { id, input: {} }, '__typename');
  const items = itemsOf(trip.products.find(({ name }) => name === 'Coffee'));
  orders.past = await shop.book(trip, { items });
  await step(shop, 'rescheduleOrder', orders.past, { departureId: id });
}

test('double bookings of every kind', { timeout: 300_000 }, async ({ site }) => {
  const world = { shop: await openShop(site), orders: {}, ids: {} };
  const parts = [onlyExtras, lengthenedPools, seatHeldTwice, tooFewSeats, noSeatThroughout];
  for (const part of [...parts, movedOntoCalledOff, past]) await part(world);
  await site.advanceTo('2026-06-20T09:00:00Z');
  const orders = Object.entries(world.orders).map(([name, { id, code }]) => [name, { id, code }]);
  await save(site, 'double-bookings', { ids: world.ids, orders: Object.fromEntries(orders) });
});
