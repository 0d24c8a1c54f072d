// What is on sale, in plain numbers. Amounts are whole krónur, and times are hours from midnight
// on 10 July 2027.

export const BOAT = 7;
export const BENCHES = ['1', '2', '3', '4', '5'];
/** Seats to pick, with what each costs more. */
export const SALOON = { A: 1501, B: 0, C: 0 };
export const DEPOSIT_PERCENT = 30;
export const GIFT = 15_000;
/** What a partner must sell an adult's place for. */
export const MINIMUM = 2500;
/** What every fare is higher by from 11 July. */
export const HIGH_SEASON = 777;

export const PROMOS = {
  SUMMER: { percent: 15, trips: ['Cruise'] },
  ONCE: { amount: 2001, maxUses: 1 },
};

export const PASSES = {
  club: { percent: 10, trips: ['Cruise', 'Walk'] },
  season: { freePlaces: 2, trips: ['Cruise', 'Fishing'] },
};

const product = (name, ADULT, CHILD, percent, more = {}) => ({
  name,
  fares: { ADULT, CHILD },
  tax: { percent, added: false },
  ...more,
});
const added = (percent) => ({ tax: { percent, added: true } });
const deck = { aboard: true, seats: 'benches' };
const saloon = { aboard: true, seats: 'saloon' };
const extra = { isExtra: true };

/** Everyone may have one extra. Where `oneMain`, the main products are a group to choose one of. */
export const TRIPS = {
  Cruise: {
    hours: 2,
    oneMain: true,
    products: [
      product('Deck', 9990, 4995, 11, deck),
      product('Saloon', 14_901, 7003, 24, saloon),
      product('Lunch', 3333, 1667, 24, { ...extra, ...added(24) }),
      product('Photos', 1999, 1999, 0, { ...extra, capacity: 2 }),
    ],
  },
  Fishing: {
    hours: 3,
    needsNames: true,
    products: [
      product('Deck', 12_007, 6001, 24, { ...deck, ...added(24) }),
      product('Saloon', 15_555, 8888, 11, { ...saloon, ...added(11) }),
      product('Lunch', 2950, 1475, 11, extra),
    ],
  },
  Walk: {
    hours: 1,
    noDeposit: true,
    products: [
      product('Guide', 4999, 2501, 11, added(11)),
      product('Lunch', 2222, 1111, 24, { ...extra, ...added(24) }),
    ],
  },
};

/** The day on which the tests' clock starts. */
const TODAY = -176 * 24;

export const DEPARTURES = [
  { trip: 'Cruise', at: 9 },
  { trip: 'Cruise', at: 12, capacity: 4 },
  { trip: 'Cruise', at: 33 },
  { trip: 'Fishing', at: 10 },
  { trip: 'Fishing', at: 34, capacity: 5 },
  { trip: 'Walk', at: 9, capacity: 6 },
  { trip: 'Walk', at: 33 },
  { trip: 'Walk', at: 14, closed: true },
  { trip: 'Walk', at: TODAY + 9, hasLeft: true },
  { trip: 'Walk', at: TODAY + 57, isPastCutOff: true },
];

export const localTime = (hours: number) =>
  new Date(Date.UTC(2027, 6, 10, hours)).toISOString().slice(0, 16);
