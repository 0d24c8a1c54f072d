// The model: sales and changes. Each works on a copy of the world, which a refusal throws away.

import { DEPOSIT_PERCENT, PASSES, PROMOS, SALOON } from './catalogue.ts';
import { spendGift } from './money.ts';
import { freePlacesLeft, ordersOn, usesOf } from './places.ts';
import { addUp, adjust, isOpen, newLine, percentOf, settle, takers } from './prices.ts';
import { enforce, faultsOf, refuseIf } from './rules.ts';

const named = (items, id) => items.find((it) => it.id === id);

const seated = (people, labels = []) =>
  labels.map((label, at) => ({ label, person: takers(people)[at], price: SALOON[label] }));

/** `wish.items` have a `productId`, and may have `participantIndexes` and `seats`. */
export function sell(world, departure, wish) {
  const { promo, pass, byDeposit, sellingPrice, override } = wish;
  const people = wish.people.map((it, at) => ({ ...it, id: `new ${at}` }));
  const lines = wish.items.map(({ productId, participantIndexes, seats }) => {
    const own = participantIndexes?.map((at) => people[at]) ?? [...people];
    return newLine(departure, named(departure.trip.products, productId), own, seated(own, seats));
  });
  const benefit = PROMOS[promo] ?? PASSES[pass];
  const order = { departure, at: departure.at, people, lines, promo, pass, benefit, sellingPrice };
  Object.assign(order, { byDeposit, adjustments: [], payments: [], refunded: 0, fee: 0 });
  order.freePlaces = benefit?.freePlaces ? freePlacesLeft(world, order) : 0;
  refuseIf(benefit?.freePlaces && order.freePlaces <= 0, 'PASS_INVALID');
  if (promo) {
    refuseIf(benefit.trips?.includes(departure.trip.name) === false, 'PROMO_CODE_INVALID');
    refuseIf(usesOf(world, promo) >= benefit.maxUses, 'PROMO_CODE_USED_UP');
  }
  addUp(order);
  if (byDeposit) order.deposit = percentOf(order.total, DEPOSIT_PERCENT);
  order.status = wish.isConfirmed ? 'CONFIRMED' : 'PENDING';
  world.orders.push(order);
  const broken = enforce(world, order, { override });
  settle(order);
  if (wish.byGift && order.total > 0) spendGift(world, order);
  return broken;
}

function addTraveller(order, { bookingIds, ...details }) {
  const shared = order.lines.filter(({ people }) => people.length === order.people.length);
  const joined = bookingIds?.map((id) => named(order.lines, id)) ?? shared;
  refuseIf(joined.length === 0, 'INVALID_INPUT');
  const person = { ...details, id: 'new' };
  for (const { people } of [order, ...joined]) people.push(person);
}

function addLine(order, { productId, participantIds, seats = [] }) {
  const { departure, lines } = order;
  const people = participantIds?.map((id) => named(order.people, id)) ?? [...order.people];
  refuseIf(people.includes(undefined), 'NOT_FOUND');
  const own = lines.flatMap(({ picked }) => picked);
  refuseIf(
    own.some(({ label }) => seats.includes(label)),
    'SEAT_TAKEN',
  );
  refuseIf(seats.length > takers(people).length, 'INVALID_INPUT');
  const product = named(departure.trip.products, productId);
  lines.push(newLine(departure, product, people, seated(people, seats)));
}

/** A line goes with its last traveller, and a traveller with their last line. */
function remove(order, { removeParticipantIds = [], removeBookingIds = [], fee = 0 }) {
  const before = order.total;
  const lines = order.lines.filter(({ id }) => !removeBookingIds.includes(id));
  refuseIf(lines.length === 0, 'INVALID_INPUT');
  order.people = order.people.filter(
    (it) =>
      !removeParticipantIds.includes(it.id) && lines.some(({ people }) => people.includes(it)),
  );
  for (const line of lines) line.people = line.people.filter((it) => order.people.includes(it));
  order.lines = lines.filter(({ people }) => people.length > 0);
  tidy(order);
  refuseIf(Number(fee) > Math.max(before - order.total, 0), 'INVALID_INPUT');
  adjust(order, 'FEE', Number(fee));
}

/** Who needs no seat any longer gives it up. */
function tidy(order) {
  for (const line of order.lines)
    line.picked = line.picked.filter(({ person }) => takers(line.people).includes(person));
  addUp(order);
}

/** At its old price, a line has the new product's tax within what it came to. */
function keepPrice(line, { tax }) {
  const isGross = line.tax.added && line.tax.percent !== tax.percent;
  const gross = (fare) => fare + (isGross ? percentOf(fare, line.tax.percent) : 0);
  return {
    fares: { ADULT: gross(line.fares.ADULT), CHILD: gross(line.fares.CHILD) },
    tax: { percent: tax.percent, added: line.tax.added && !isGross },
  };
}

function move(world, order, { departureId, products = [], reprice, mayDecline = false }) {
  const { total } = order;
  const departure = named(world.departures, departureId);
  const isOwnTrip = departure.trip === order.departure.trip;
  for (const line of order.lines) {
    const chosen = products.find(({ bookingId }) => bookingId === line.id);
    const product = departure.trip.products.find((it) =>
      chosen ? it.id === chosen.productId : it.name === line.product.name,
    );
    refuseIf(!product, 'INVALID_INPUT');
    const picked = product.seats === line.product.seats ? line.picked : [];
    if (reprice) Object.assign(line, newLine(departure, product, line.people, picked));
    else if (!isOwnTrip) Object.assign(line, keepPrice(line, product), { product, picked });
  }
  if (departure !== order.departure || departure.at !== order.at) order.mayDecline = mayDecline;
  Object.assign(order, { departure, at: departure.at });
  addUp(order);
  if (!reprice) adjust(order, 'KEPT_PRICE', total - order.total);
}

/** Takes the input of `changeOrder`, and applies its parts in turn. */
export function change(world, order, input, { byBuyer } = {}) {
  const { adjust: adjustment, override, ...parts } = input;
  const isOfFee = !isOpen(order) && !order.hasExpired && Object.keys(parts).length === 0;
  refuseIf(!isOpen(order) && !isOfFee, 'INVALID_STATUS');
  const before = faultsOf(world, order);
  const { total } = order;
  const each = (wishes, apply) => {
    for (const wish of wishes ?? []) {
      apply(wish);
      tidy(order);
    }
  };
  const addLines = () => each(parts.addBookings, (it) => addLine(order, it));

  each(parts.paxTypes, ({ participantId, type }) => {
    named(order.people, participantId).type = type;
  });
  each(parts.addParticipants, (it) => addTraveller(order, it));
  if (!parts.move) addLines();
  if (parts.removeParticipantIds || parts.removeBookingIds) remove(order, parts);
  if (parts.move) {
    move(world, order, parts.move);
    addLines();
  }
  each(parts.reverseAdjustmentIds, (id) => {
    named(order.adjustments, id).isReversed = true;
  });
  if (isOfFee) {
    order.fee += Number(adjustment.amount);
    order.firstFee ??= order.fee;
  } else if (adjustment) adjust(order, 'MANUAL', Number(adjustment.amount));

  const broken = enforce(world, order, { before, override, byBuyer });
  if (order.total !== total) settle(order);
  return broken;
}

export const MOVE_OVERRIDES = ['ON_SALE', 'CUT_OFF', 'AGES', 'PASS'];

/** Oldest first, and all or none. */
export function moveAll(world, from, to) {
  refuseIf(to.calledOff || to.hasLeft, 'BOOKING_CLOSED');
  for (const order of ordersOn(world, from)) {
    const input = { move: { departureId: to.id, mayDecline: true }, override: MOVE_OVERRIDES };
    change(world, order, input);
    // Which benches it gets is the server's choice. Until that is read, only their number counts.
    for (const line of order.lines) line.given = line.given?.map((_, at) => `${line.id} ${at}`);
  }
}

export function retime(world, departure, at) {
  const siblings = world.departures.filter(({ trip }) => trip === departure.trip);
  refuseIf(
    siblings.some((it) => it.at === at),
    'ALREADY_EXISTS',
  );
  Object.assign(departure, { at, hasLeft: false, isPastCutOff: false });
  moveAll(world, departure, departure);
  for (const order of world.orders)
    if (order.departure === departure && order.hasExpired) order.at = at;
}
