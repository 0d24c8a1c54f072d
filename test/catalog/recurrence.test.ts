import { expect, failure, test } from '../support/fixtures.ts';

const DAY = 86_400_000;
const JULY = { from: '2027-07-01', until: '2027-07-03' };

async function departuresOf(shop, { slug }, range = '', fields = 'localStartsAt') {
  return (await shop.visitor.call('trip', { slug }, `departures${range} { ${fields} }`)).departures;
}

const timesOf = async (...args) => (await departuresOf(...args)).map((it) => it.localStartsAt);
const setRules = (shop, { id }, rules) =>
  shop.admin.call('setRecurrenceRules', { tripId: id, rules });

test('daily at 09:00 and 13:00, May to September, except 17 June', async ({ shop }) => {
  const rules = [
    { times: ['09:00', '13:00'], months: [5, 6, 7, 8, 9], except: ['06-17'], capacity: 12 },
  ];
  const trip = await shop.trip({ rules });
  const season = await timesOf(shop, trip, '(to: "2027-12-31")');
  expect(trip.type).toBe('DYNAMIC');
  expect(season).toHaveLength(152 * 2);
  expect([season[0], season.at(-1)]).toEqual(['2027-05-01T09:00', '2027-09-30T13:00']);
  expect(await timesOf(shop, trip, '(from: "2028-06-17", to: "2028-06-18")')).toEqual([
    '2028-06-18T09:00',
    '2028-06-18T13:00',
  ]);
  expect(await shop.remaining(trip)).toBe(12);
});

test.for([
  [{ weekdays: ['MONDAY', 'SUNDAY'], until: '2027-07-12' }, ['07-04', '07-05', '07-11', '07-12']],
  [{ weekdays: ['FRIDAY'], everyWeeks: 2, until: '2027-07-31' }, ['07-02', '07-16', '07-30']],
  [{ monthDays: [31], until: '2027-10-31' }, ['07-31', '08-31', '10-31']],
  [{ except: ['2027-07-02'] }, ['07-01', '07-03']],
])('the rule %j', async ([rule, days], { shop }) => {
  const trip = await shop.trip({ rules: [{ times: ['09:00'], ...JULY, ...rule }] });
  expect(await timesOf(shop, trip)).toEqual(days.map((day) => `2027-${day}T09:00`));
});

test('a clock change moves the instant, and makes no duplicate', async ({ shop }) => {
  const instants = async (times, from, until = from) => {
    const trip = await shop.trip({ timeZone: 'Europe/Berlin', rules: [{ times, from, until }] });
    return trip.departures.map(
      (it) => `${it.localStartsAt.slice(11)} ${it.startsAt.slice(11, 16)}Z`,
    );
  };
  expect(await instants(['09:00'], '2027-03-27', '2027-03-29')).toEqual([
    '09:00 08:00Z',
    '09:00 07:00Z',
    '09:00 07:00Z',
  ]);
  expect(await instants(['02:30', '03:30'], '2027-03-28')).toEqual(['03:30 01:30Z']);
  expect(await instants(['02:30'], '2027-10-31')).toEqual(['02:30 00:30Z']);
});

test.for([
  ['America/Santiago', '2027-04-02', '2027-04-05'],
  ['America/Santiago', '2027-09-03', '2027-09-06'],
  ['America/Havana', '2027-11-05', '2027-11-08'],
  ['Australia/Lord_Howe', '2027-10-01', '2027-10-04'],
])(
  'around a clock change in %s from %s, a rule gives what staff would enter',
  async ([timeZone, from, until], { shop }) => {
    const ruled = await shop.trip({
      timeZone,
      rules: [{ times: ['00:30', '02:15', '23:30'], from, until }],
    });
    const departures = ruled.departures.map((it) => ({ startsAt: it.localStartsAt }));
    const entered = await shop.trip({ timeZone, departures });
    const startsOf = (trip) => trip.departures.map((it) => [it.localStartsAt, it.startsAt]);
    expect(departures).toHaveLength(12);
    expect(startsOf(ruled)).toEqual(startsOf(entered));
  },
);

test('the horizon rolls on, also after downtime', async ({ shop, site }) => {
  const trip = await shop.trip({ rules: [{ times: ['09:00'], from: '2028-07-10' }] });
  expect((await timesOf(shop, trip)).at(-1)).toBe('2028-07-16T09:00');
  await site.advance(10 * DAY);
  const times = await timesOf(shop, trip);
  expect([times.length, times.at(-1)]).toEqual([17, '2028-07-26T09:00']);
});

test('changing a rule keeps the departure that has bookings, and drops the rest', async ({
  shop,
}) => {
  const trip = await shop.trip({ rules: [{ times: ['09:00'], ...JULY, capacity: 5 }] });
  await shop.book(trip, { departureId: trip.departures[1].id });
  await setRules(shop, trip, [{ times: ['10:00'], from: '2027-07-03', until: '2027-07-03' }]);
  expect(await timesOf(shop, trip)).toEqual(['2027-07-02T09:00', '2027-07-03T10:00']);
  expect(await shop.remaining(trip, 1)).toBe(4);
  expect(await failure(shop.book(trip))).toMatchObject({ code: 'BOOKING_CLOSED' });

  await setRules(shop, trip, [{ times: ['09:00'], ...JULY }]);
  expect(await departuresOf(shop, trip, '', 'id')).toEqual(
    trip.departures.map(({ id }) => ({ id })),
  );
});

test('what was closed, resized or archived by hand outlasts a change of rule', async ({ shop }) => {
  const rule = { times: ['09:00'], ...JULY, capacity: 5 };
  const trip = await shop.trip({ rules: [rule] });
  const [closed, resized, archived] = trip.departures.map(({ id }) => id);
  await shop.admin.call('updateDeparture', { id: closed, input: { closed: true } });
  await shop.admin.call('updateDeparture', { id: resized, input: { capacity: 2 } });
  await shop.admin.call('archiveDeparture', { id: archived });
  await setRules(shop, trip, [{ ...rule, capacity: 9 }]);
  expect(await departuresOf(shop, trip, '', 'isOpen capacity')).toEqual([
    { isOpen: false, capacity: 9 },
    { isOpen: true, capacity: 2 },
  ]);
  expect(await failure(shop.book(trip))).toMatchObject({ code: 'BOOKING_CLOSED' });
});

test('a rule cannot lower a capacity below what is sold', async ({ shop }) => {
  const rule = { times: ['09:00'], ...JULY, capacity: 5 };
  const trip = await shop.trip({ rules: [rule] });
  await shop.book(trip, { adults: 3 });
  expect(await failure(setRules(shop, trip, [{ ...rule, capacity: 2 }]))).toMatchObject({
    code: 'BELOW_SOLD',
    sold: 3,
  });
  expect(await shop.remaining(trip, 2)).toBe(5);
});

test('a departure is chosen by its day, and by its time where the day has several', async ({
  shop,
}) => {
  const trip = await shop.trip({ rules: [{ times: ['09:00', '13:00'], ...JULY }] });
  const wish = { departureId: null, departingOn: '2027-07-02' };
  expect(await failure(shop.book(trip, wish))).toMatchObject({
    field: 'selection.departingAt',
    message: expect.stringContaining('09:00, 13:00'),
  });
  const order = await shop.book(trip, { ...wish, departingAt: '13:00' }, { fields: 'startsAt' });
  expect(order.startsAt).toBe('2027-07-02T13:00:00.000Z');
});

test.for([
  ['rules[0].times[0]', { times: ['25:00'] }],
  ['rules[0].months[0]', { months: [13] }],
  ['rules[0].except[0]', { except: ['02-30'] }],
  ['rules[0].until', { from: '2027-07-02', until: '2027-07-01' }],
])('a fault in %s is named', async ([field, rule], { shop }) => {
  const trip = shop.trip({ rules: [{ times: ['09:00'], ...rule }] });
  expect(await failure(trip)).toMatchObject({ code: 'INVALID_INPUT', field });
});

test('rules that are set in the evening, west of UTC, leave no day out', async ({ shop, site }) => {
  const rules = [{ times: ['09:00'], from: '2028-07-15' }];
  const trip = await shop.trip({ rules, timeZone: 'America/Los_Angeles' });
  await site.advanceTo('2027-01-16T05:00:00Z');
  await setRules(shop, trip, rules);
  await site.advance(DAY);
  const days = (await timesOf(shop, trip)).map((it) => it.slice(8, 10));
  expect(days).toEqual(['15', '16', '17', '18']);
});
