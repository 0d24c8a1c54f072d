// The model: who is where, counted anew from the orders each time.

import { BENCHES, BOAT, PASSES, SALOON } from './catalogue.ts';
import { isOpen, sum, takers } from './prices.ts';

const SEATS = { benches: BENCHES.length, saloon: Object.keys(SALOON).length };

const hoursOf = ({ at, departure }) =>
  Array.from({ length: departure.trip.hours }, (_, hour) => at + hour);

const openOrders = ({ orders }) => orders.filter(isOpen);

const placesIn = (orders, wanted) =>
  sum(
    orders.flatMap(({ lines }) => lines).filter(({ product }) => wanted(product)),
    ({ people }) => takers(people).length,
  );

/** The other orders that are under way at some time when this one is. */
function alongside(world, order) {
  const hours = hoursOf(order);
  return openOrders(world).filter(
    (it) => it !== order && hoursOf(it).some((hour) => hours.includes(hour)),
  );
}

export const ordersOn = (world, departure) =>
  openOrders(world).filter((it) => it.departure === departure);

/** Free places on a departure for one product. Below zero where there are too many people. */
export function roomFor(world, departure, product, at = departure.at) {
  const own = ordersOn(world, departure);
  const limits = [
    (departure.capacity ?? Infinity) - sum(own, ({ people }) => takers(people).length),
    (product.capacity ?? Infinity) - placesIn(own, (it) => it === product),
  ];
  for (const hour of product.aboard ? hoursOf({ at, departure }) : []) {
    const present = openOrders(world).filter((it) => hoursOf(it).includes(hour));
    limits.push(
      BOAT - placesIn(present, (it) => it.aboard),
      SEATS[product.seats] - placesIn(present, (it) => it.seats === product.seats),
    );
  }
  return Math.min(...limits);
}

export const seatsOf = ({ picked, given = [] }) => [...picked.map(({ label }) => label), ...given];

/** The labels of the seats that others hold while this order travels. */
export const seatsTaken = (world, order) =>
  new Set(alongside(world, order).flatMap(({ lines }) => lines.flatMap(seatsOf)));

/** The code for an order that does not fit. Everyone keeps one seat all the way. */
export function whyNoRoom(world, order) {
  const lines = order.lines.filter(({ people }) => takers(people).length > 0);
  if (lines.some(({ product }) => roomFor(world, order.departure, product, order.at) < 0))
    return 'SOLD_OUT';
  const taken = seatsTaken(world, order);
  let benches = BENCHES.length - [...taken].filter((it) => !(it in SALOON)).length;
  for (const { product, people, picked } of lines) {
    if (picked.some(({ label }) => taken.has(label))) return 'SEAT_TAKEN';
    if (product.seats === 'benches') benches -= takers(people).length;
    if (benches < 0) return 'SOLD_OUT';
  }
}

/** What other orders have left of a pass's free places on the order's departure. */
export function freePlacesLeft(world, order) {
  const others = ordersOn(world, order.departure).filter((it) => it !== order);
  return (PASSES[order.pass].freePlaces ?? 0) - sum(others, (it) => it.freePlaces);
}

export const usesOf = (world, code) => openOrders(world).filter((it) => it.promo === code).length;
