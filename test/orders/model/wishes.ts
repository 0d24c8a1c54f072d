// What a buyer or staff might ask for, given the world. `dice` makes every choice.

import { PASSES, PROMOS, SALOON } from './catalogue.ts';
import { isOpen, standing, takers } from './prices.ts';

/** Turns the numbers that fast-check has drawn into choices. */
export function diceOf(numbers) {
  let turn = 0;
  const below = (limit) => numbers[turn++ % numbers.length] % limit;
  const of = (items) => items[below(items.length)];
  const oneIn = (times) => below(times) === 0;
  /** Seldom one that is not `usual`, unless there is no other. */
  const mostly = (items, usual) => (oneIn(8) ? undefined : of(items.filter(usual))) ?? of(items);
  return { of, oneIn, mostly };
}

const TYPES = ['ADULT', 'CHILD', 'INFANT'];

export const OVERRIDES = [
  'ON_SALE',
  'NOT_DEPARTED',
  'CUT_OFF',
  'PRODUCT_CHOICES',
  'REQUIRED_DETAILS',
  'AGES',
  'PROMO_CODE',
  'PASS',
];

export const isOnSale = (it) => !(it.closed || it.calledOff || it.hasLeft || it.isPastCutOff);

/** Mostly one on the boat, where room is short. */
export const someDeparture = (dice, departures) =>
  dice.oneIn(4)
    ? dice.of(departures)
    : dice.mostly(departures, (it) => isOnSale(it) && it.trip.name !== 'Walk');

export const someOrder = (dice, { orders }, usual = isOpen) => dice.mostly(orders, usual);

/** Who has a date of birth is too old for a child. */
const somePerson = (dice, type) => ({
  type,
  name: dice.oneIn(7) ? undefined : 'Anna Berg',
  dateOfBirth: dice.oneIn(type === 'ADULT' ? 2 : 8) ? '1990-05-01' : undefined,
});

const someSeat = (dice, product, people) =>
  product.seats === 'saloon' && takers(people).length > 0 && !dice.oneIn(4)
    ? [dice.of(['A', ...Object.keys(SALOON)])]
    : undefined;

export function someSale(dice, { trip }) {
  const others = dice.of([
    [],
    ['ADULT'],
    ['CHILD'],
    ['INFANT'],
    ['CHILD', 'INFANT'],
    ['ADULT', 'CHILD'],
  ]);
  const people = ['ADULT', ...others].map((type) => somePerson(dice, type));
  const main = dice.mostly(trip.products, (it) => !it.isExtra);
  const items = [{ productId: main.id, seats: someSeat(dice, main, people) }];
  if (dice.oneIn(2)) {
    const { id } = dice.of(trip.products.filter((it) => it.isExtra));
    items.push({ productId: id, participantIndexes: dice.of([undefined, [0]]) });
  }
  const benefit = dice.of([
    {},
    { promo: dice.of(Object.keys(PROMOS)) },
    { promo: dice.mostly(Object.keys(PROMOS), (it) => PROMOS[it].trips?.includes(trip.name)) },
    { pass: dice.of(Object.keys(PASSES)) },
  ]);
  return { people, items, ...benefit, byDeposit: dice.oneIn(3), byGift: dice.oneIn(7) };
}

const someFee = (dice) => dice.of([undefined, '701', '1499', '9001']);

function moveTo(dice, order, { id: departureId, trip }, reprice) {
  const products = order.lines.flatMap(({ id: bookingId, product }) => {
    if (trip.products.some(({ name }) => name === product.name)) return [];
    const alike = trip.products.filter(({ isExtra }) => isExtra === product.isExtra);
    return { bookingId, productId: dice.of(alike).id };
  });
  return { move: { departureId, reprice, products: products.length > 0 ? products : undefined } };
}

export const siblingsOf = ({ departures }, departure) =>
  departures.filter((it) => it.trip === departure.trip && it !== departure);

const elsewhere = (dice, { departures }, { departure }) =>
  someDeparture(
    dice,
    departures.filter(({ trip }) => trip !== departure.trip),
  );

/** The parts of `changeOrder`'s input. `trip` is that which the order will be on. */
export const PARTS = {
  paxType(dice, order) {
    const { id, type } = dice.of(order.people);
    return { paxTypes: [{ participantId: id, type: dice.of(TYPES.filter((it) => it !== type)) }] };
  },
  addTraveller(dice, order) {
    const bookingIds = dice.oneIn(3) ? [dice.of(order.lines).id] : undefined;
    return { addParticipants: [{ ...somePerson(dice, dice.of(TYPES)), bookingIds }] };
  },
  addLine(dice, order, _, trip = order.departure.trip) {
    const product = dice.of(trip.products);
    const person = dice.of(order.people);
    if (product.isExtra && dice.oneIn(3)) return { addBookings: [{ productId: product.id }] };
    const seats = someSeat(dice, product, [person]);
    return { addBookings: [{ productId: product.id, participantIds: [person.id], seats }] };
  },
  removeTraveller: (dice, { people }) => ({
    removeParticipantIds: [dice.of(people).id],
    fee: someFee(dice),
  }),
  removeLine: (dice, { lines }) => ({
    removeBookingIds: [dice.mostly(lines, ({ product }) => product.isExtra).id],
    fee: someFee(dice),
  }),
  moveWithinTrip: (dice, order, world) =>
    moveTo(dice, order, dice.of(siblingsOf(world, order.departure))),
  moveToTrip: (dice, order, world) => moveTo(dice, order, elsewhere(dice, world, order)),
  moveRepriced: (dice, order, world) =>
    moveTo(dice, order, someDeparture(dice, world.departures), true),
  adjust(dice, { total }) {
    const amounts = [1234, -567, -Math.ceil(total / 2), -total, -total - 1];
    return { adjust: { amount: String(dice.of(amounts) || 1), reason: 'Goodwill' } };
  },
  reverse: (dice, order) => ({ reverseAdjustmentIds: [dice.of(standing(order)).id] }),
};

/** Which orders a part is usually asked of. */
export const SUITS = {
  moveToTrip: ({ benefit }) => benefit?.trips,
  removeTraveller: ({ people }) => people.length > 1,
  removeLine: ({ lines }) => lines.length > 1,
};

/** Several parts at once. */
export function someMix(dice, order, world) {
  const move = dice.oneIn(2)
    ? PARTS[dice.of(['moveToTrip', 'moveRepriced'])](dice, order, world)
    : {};
  const { trip } = world.departures.find(({ id }) => id === move.move?.departureId) ?? {};
  const names = [
    dice.of(['paxType', 'addTraveller']),
    dice.of(['addLine', 'removeTraveller']),
    standing(order).length > 0 ? 'reverse' : 'adjust',
  ];
  const input = Object.assign(move, ...names.map((it) => PARTS[it](dice, order, world, trip)));
  // A line may go with the traveller who is removed, and could then not be named.
  if (input.move?.products) input.removeParticipantIds = input.fee = undefined;
  return input;
}
