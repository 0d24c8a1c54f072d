// The model: what is refused. Each rule lists what is wrong, and a change may add nothing to that.

import { MINIMUM } from './catalogue.ts';
import { freePlacesLeft, whyNoRoom } from './places.ts';
import { faresOn, isOpen, sum, takers } from './prices.ts';

export class Refusal {
  /** `broken` has the rules that a preview lists. Without it, the preview fails too. */
  constructor(code, broken) {
    Object.assign(this, { code, broken });
  }
}

export function refuseIf(condition, code) {
  if (condition) throw new Refusal(code);
}

const productsOf = ({ lines }, person) => [
  ...new Set(lines.filter(({ people }) => people.includes(person)).map(({ product }) => product)),
];

/** Where a departure is not on sale, every further sale on it is a fault of its own. */
const closedIf = (isClosed) => (order) => {
  const { departure, people } = order;
  if (!isClosed(departure)) return [];
  const sales = takers(people).flatMap((person) =>
    productsOf(order, person).map(({ name }) => `${departure.id} ${person.id} ${name}`),
  );
  return [departure.id, ...sales];
};

const whoever = (people, isWrong) => people.filter(isWrong).map(({ id }) => id);

function wrongChoices(order) {
  const { trip } = order.departure;
  return takers(order.people).flatMap((person) => {
    const own = productsOf(order, person);
    const extras = own.filter((it) => it.isExtra).length;
    const main = own.length - extras;
    const faults = [extras > 1 && 'extras', trip.oneMain && main !== 1 && `${main} main`];
    return faults.filter(Boolean).map((it) => `${trip.name} ${person.id} ${it}`);
  });
}

const isNotFor = ({ benefit, departure }) => benefit.trips?.includes(departure.trip.name) === false;

const listPrice = ({ departure }, { product, people }) =>
  sum(takers(people), ({ type }) => faresOn(departure, product)[type]);

const adultsIn = ({ people }) => people.filter(({ type }) => type === 'ADULT').length;

const passFaults = (order, { world }) =>
  [
    order.pass && isNotFor(order) && 'trip',
    order.freePlaces > 0 && order.freePlaces > freePlacesLeft(world, order) && 'places',
  ].flatMap((it) => (it ? `${order.departure.id} ${it}` : []));

/** Each has its code, and gives a list of faults, or true for one that is always new. */
const RULES = {
  DEPARTURE_RUNS: ['BOOKING_CLOSED', closedIf((it) => it.calledOff)],
  ON_SALE: ['BOOKING_CLOSED', closedIf((it) => it.closed && !it.calledOff)],
  NOT_DEPARTED: ['BOOKING_CLOSED', closedIf((it) => it.hasLeft)],
  CUT_OFF: ['BOOKING_CLOSED', closedIf((it) => it.isPastCutOff)],
  PARTY_SIZE: ['INVALID_INPUT', ({ people }) => takers(people).length === 0],
  MAIN_PRODUCT: [
    'INVALID_INPUT',
    (order) => takers(order.people).some((it) => productsOf(order, it).every((it) => it.isExtra)),
  ],
  PRODUCT_CHOICES: ['INVALID_INPUT', wrongChoices],
  REQUIRED_DETAILS: [
    'INVALID_INPUT',
    ({ people, departure }) => whoever(people, ({ name }) => departure.trip.needsNames && !name),
  ],
  AGES: [
    'INVALID_INPUT',
    ({ people }) => whoever(people, ({ type, dateOfBirth }) => type === 'CHILD' && dateOfBirth),
  ],
  DEPOSIT: [
    'DEPOSIT_NOT_ALLOWED',
    ({ byDeposit, departure, total }, { before }) =>
      !before && byDeposit && (departure.trip.noDeposit || total === 0),
  ],
  PROMO_CODE: [
    'PROMO_CODE_INVALID',
    (order, { before }) =>
      before &&
      order.promo &&
      before.departure.trip.id !== order.departure.trip.id &&
      isNotFor(order),
  ],
  PASS: [(_, { before }) => (before ? 'NOT_ALLOWED_BY_POLICY' : 'PASS_INVALID'), passFaults],
  NOT_DEARER: [
    'NOT_ALLOWED_BY_POLICY',
    (order, { before, byBuyer }) =>
      byBuyer && order.lines.some((it) => listPrice(order, it) > listPrice(before, it)),
  ],
  MINIMUM_PRICE: [
    'BELOW_MINIMUM_PRICE',
    (order, { before }) => !before && order.sellingPrice < adultsIn(order) * MINIMUM,
  ],
  TOTAL: ['INVALID_INPUT', ({ total, fee }) => total < 0 || fee < 0 || fee > total],
  ROOM: [
    (order, { world }) => whyNoRoom(world, order),
    (order, { world }) => isOpen(order) && whyNoRoom(world, order) !== undefined,
  ],
};

export const RULE_NAMES = Object.keys(RULES);

/** What is wrong with an order as it stands, to judge a change of it by. */
export function faultsOf(world, order) {
  const facts = { world, before: order };
  const faults = Object.entries(RULES).map(([rule, [, check]]) => [rule, check(order, facts)]);
  return { departure: order.departure, faults: Object.fromEntries(faults) };
}

/** Returns the rules that are broken and overridden. `before` is from `faultsOf`. */
export function enforce(world, order, { before, override = [], byBuyer = false } = {}) {
  const facts = { world, before, byBuyer };
  const broken = Object.entries(RULES).flatMap(([rule, [code, check]]) => {
    const faults = check(order, facts);
    const isNew = Array.isArray(faults)
      ? faults.some((it) => !before?.faults[rule].includes(it))
      : faults;
    if (!isNew) return [];
    const isOverridden = override.includes(rule);
    return { rule, code: typeof code === 'string' ? code : code(order, facts), isOverridden };
  });
  const binding = broken.find((it) => !it.isOverridden);
  if (binding) throw new Refusal(binding.code, broken);
  return broken;
}
