import { load } from '../spreadsheets/files.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { join, statuses } from '../waiting-list/steps.ts';

const rulesAt = (times, more = {}) =>
  times.length > 0
    ? [{ times, from: '2027-07-01', until: '2027-07-02', capacity: 10, ...more }]
    : [];

/** A trip on two days, with the steps that staff take on the first. */
async function daily(shop, times, rule = {}, more = {}) {
  const trip = await shop.trip({ rules: rulesAt(times, rule), ...more });
  const first = rule.from ?? '2027-07-01';
  async function read(day) {
    const fields = `departures(from: "${day}", to: "${day}") {
      id localStartsAt closed calledOff capacity }`;
    return (await shop.admin.call('trip', { slug: trip.slug }, fields)).departures;
  }
  const idAt = async (time) => (await read(first)).find((it) => it.localStartsAt.endsWith(time)).id;
  const act = async (name, time, input, fields = 'id') =>
    shop.admin.call(name, { id: await idAt(time), input }, fields);
  return {
    trip,
    idAt,
    callOff: (time) => act('cancelDeparture', time, {}, 'waitingListClosed'),
    move: async (time, to) =>
      act('moveDeparture', time, { toDepartureId: await idAt(to) }, 'waitingListClosed'),
    update: (time, input) => act('updateDeparture', time, input),
    archive: async (time) => shop.admin.call('archiveDeparture', { id: await idAt(time) }),
    /** Returns the times that are left over. */
    async setTimes(next, changes = {}) {
      const args = { tripId: trip.id, rules: rulesAt(next, { ...rule, ...changes }) };
      const fields = 'leftOverDepartures { localStartsAt }';
      const { leftOverDepartures } = await shop.admin.call('setRecurrenceRules', args, fields);
      return leftOverDepartures.map((it) => it.localStartsAt);
    },
    /** Each time of a day with its state, or with its capacity while it is on sale. */
    async day(day = first) {
      const stateOf = (it) => (it.calledOff ? 'off' : it.closed ? 'closed' : it.capacity);
      return (await read(day)).map((it) => `${it.localStartsAt.slice(11)} ${stateOf(it)}`);
    },
  };
}

async function leftOver(shop, { slug }, as = shop.admin) {
  return (await as.call('trip', { slug }, 'leftOverDepartures { id }')).leftOverDepartures;
}

test('a day that was called off stays off when the time changes, and changes back', async ({
  shop,
}) => {
  const it = await daily(shop, ['09:00']);
  await it.callOff('09:00');
  await it.setTimes(['09:30']);
  expect([await it.day(), await it.day('2027-07-02')]).toEqual([['09:30 off'], ['09:30 10']]);
  const booking = shop.book(it.trip, { departureId: await it.idAt('09:30') });
  expect(await failure(booking)).toMatchObject({ code: 'BOOKING_CLOSED' });
  await it.setTimes(['09:00']);
  expect(await it.day()).toEqual(['09:00 off']);
});

test('a time that comes back takes over what was done while it was away', async ({ shop }) => {
  const it = await daily(shop, ['09:00', '13:00']);
  await it.setTimes(['09:30', '13:30']);
  await it.callOff('09:30');
  await it.update('13:30', { capacity: 3 });
  await it.setTimes(['09:00', '13:00']);
  expect(await it.day()).toEqual(['09:00 off', '13:00 3']);
});

test('each change by hand passes to the nearest new time, edit after edit', async ({ shop }) => {
  const it = await daily(shop, ['08:00', '09:00', '10:00', '11:00', '12:00']);
  await it.callOff('08:00');
  await it.update('09:00', { closed: true });
  await it.update('10:00', { capacity: null });
  await it.archive('11:00');
  await it.setTimes(['08:30', '09:30', '10:30', '11:30', '12:30']);
  expect(await it.day()).toEqual(['08:30 off', '09:30 closed', '10:30 null', '12:30 10']);
  await it.setTimes(['06:00', '08:15', '09:15', '10:15', '11:15', '12:15'], { capacity: 7 });
  expect(await it.day()).toEqual(['06:00 7', '08:15 off', '09:15 closed', '10:15 null', '12:15 7']);
});

test('a time that is only dropped, or only added, takes nothing along', async ({ shop }) => {
  const it = await daily(shop, ['09:00', '13:00']);
  await it.callOff('09:00');
  await it.setTimes(['09:00', '09:30', '13:00']);
  expect(await it.day()).toEqual(['09:00 off', '09:30 10', '13:00 10']);
  await it.setTimes(['13:30']);
  expect(await it.day()).toEqual(['13:30 10']);
  await it.setTimes(['09:00']);
  expect(await it.day()).toEqual(['09:00 off']);
});

test('on a day that is all off, every new time is off, until staff open one', async ({ shop }) => {
  const it = await daily(shop, ['09:00', '11:00']);
  await it.archive('11:00');
  await it.callOff('09:00');
  await it.setTimes(['09:00', '11:00', '15:00']);
  expect(await it.day()).toEqual(['09:00 off', '15:00 off']);
  await it.update('15:00', { closed: false });
  await it.setTimes(['09:00', '11:00', '15:30', '18:00']);
  expect(await it.day()).toEqual(['09:00 off', '15:30 10', '18:00 10']);
});

test('rules that are cleared in one edit and set in another lose nothing', async ({ shop }) => {
  const [off, mixed] = [await daily(shop, ['08:00']), await daily(shop, ['09:00', '13:00'])];
  await off.setTimes(['09:00']);
  await off.callOff('09:00');
  await mixed.update('13:00', { closed: true });
  for (const it of [off, mixed]) {
    await it.setTimes([]);
    await it.setTimes([]);
    await it.setTimes(['08:00', '14:00']);
  }
  expect(await off.day()).toEqual(['08:00 off', '14:00 off']);
  expect(await off.day('2027-07-02')).toEqual(['08:00 10', '14:00 10']);
  expect(await mixed.day()).toEqual(['08:00 10', '14:00 closed']);
});

test('a departure that was called off earlier today still counts', async ({ shop, site }) => {
  const it = await daily(shop, ['09:00', '13:00']);
  await it.callOff('09:00');
  site.setTime('2027-07-01T09:10Z');
  await it.setTimes(['09:30', '13:00'], { from: '2027-07-01' });
  expect(await it.day()).toEqual(['09:00 off', '09:30 off', '13:00 10']);
});

test('a time that a clock change skips is followed too', async ({ shop }) => {
  const rule = { from: '2027-03-28', until: '2027-03-28' };
  const it = await daily(shop, ['02:30', '09:00'], rule, { timeZone: 'Europe/Berlin' });
  await shop.book(it.trip);
  await it.update('03:30', { capacity: 4 });
  expect(await it.setTimes(['02:30', '09:00'])).toEqual([]);
  expect(await it.setTimes(['02:45', '09:00'])).toEqual(['2027-03-28T03:30']);
  expect(await it.day()).toEqual(['03:30 4', '03:45 4', '09:00 10']);
});

test('a departure with orders is never called off by a change of rule', async ({ shop }) => {
  const it = await daily(shop, ['09:00']);
  await shop.book(it.trip);
  await it.setTimes(['09:30']);
  await it.callOff('09:30');
  expect(await it.setTimes(['09:00'])).toEqual([]);
  expect(await it.day()).toEqual(['09:00 10']);
});

test('the edit names the departure that is left over, until it is dealt with', async ({ shop }) => {
  const it = await daily(shop, ['09:00']);
  await shop.book(it.trip, { adults: 6 });
  const departures = [{ startsAt: '2027-07-01T20:00' }];
  await shop.admin.call('addDepartures', { tripId: it.trip.id, departures });
  await shop.book(it.trip, { departureId: await it.idAt('20:00') });
  expect(await leftOver(shop, it.trip)).toEqual([]);

  expect(await it.setTimes(['09:30'])).toEqual(['2027-07-01T09:00']);
  for (const as of [shop.visitor, await shop.key({ role: 'GUIDE' })])
    expect(await failure(leftOver(shop, it.trip, as))).toMatchObject({ code: 'NOT_AUTHORIZED' });
  await it.move('09:00', '09:30');
  expect(await leftOver(shop, it.trip)).toEqual([]);
  await it.setTimes(['09:30']);
  expect(await it.day()).toEqual(['09:30 10', '20:00 null']);
});

test('one that has emptied since is named while it is still on sale', async ({ shop }) => {
  const it = await daily(shop, ['09:00'], { capacity: undefined });
  const order = await shop.book(it.trip);
  await it.setTimes(['09:30']);
  await shop.admin.call('rescheduleOrder', { id: order.id, departureId: await it.idAt('09:30') });
  expect(await leftOver(shop, it.trip)).toEqual([{ id: it.trip.departures[0].id }]);
  expect(await it.setTimes(['09:30'])).toEqual([]);
});

test('a departure that someone waits for is kept, and named', async ({ shop }) => {
  const it = await daily(shop, ['09:00'], { capacity: 0 });
  await join(shop, it.trip);
  expect(await it.setTimes(['09:30'])).toEqual(['2027-07-01T09:00']);
  expect(await it.day()).toEqual(['09:00 0', '09:30 0']);
  expect(await statuses(shop)).toEqual(['WAITING']);
});

test('an import that opens a called-off departure puts it back on sale', async ({ shop }) => {
  const it = await daily(shop, ['09:00']);
  await it.callOff('09:00');
  await load(shop, 'Trips', ['Slug,Departure,Closed', `${it.trip.slug},2027-07-01 09:00,no`]);
  expect(await it.day()).toEqual(['09:00 10']);
});
