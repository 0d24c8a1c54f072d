import ICAL from 'ical.js';
import { member } from '../access/people.ts';
import { Octo } from '../octo/client.ts';
import { expect, failure, race, test } from '../support/fixtures.ts';
import { bookOn, GUIDED, hire, namesOn, tourAt } from './steps.ts';

const SOLD_OUT = { code: 'SOLD_OUT' };
const remaining = (shop, trip) =>
  Promise.all(trip.departures.map((_, at) => shop.remaining(trip, at)));
const update = (shop, { id }, input) => shop.admin.call('updateResource', { id, input });

test('a departure takes its guide with the first booking, and gives her back with the last', async ({
  shop,
}) => {
  const trip = await tourAt(shop, ['09:00', '11:00', '12:00']);
  expect(await remaining(shop, trip)).toEqual([0, 0, 0]);
  expect(await failure(shop.book(trip))).toMatchObject(SOLD_OUT);
  await hire(shop, 'Sigga');
  const orders = [await shop.book(trip), await shop.book(trip)];
  expect(await namesOn(shop, trip)).toEqual(['Sigga']);
  expect(await remaining(shop, trip)).toEqual([null, 0, null]);
  expect(await failure(bookOn(shop, trip, 1))).toMatchObject(SOLD_OUT);
  expect(await shop.quote(trip, { departureId: trip.departures[1].id })).toMatchObject({
    errorCode: 'SOLD_OUT',
  });
  const slots = await new Octo(await shop.key()).post('/availability', {
    productId: trip.id,
    optionId: trip.products[0].variants[0].id,
    localDate: '2027-07-10',
  });
  expect(slots.map((it) => it.available)).toEqual([true, false, true]);

  await shop.cancel(orders[0]);
  expect(await namesOn(shop, trip)).toEqual(['Sigga']);
  await shop.cancel(orders[1]);
  expect(await namesOn(shop, trip)).toEqual([]);
  await bookOn(shop, trip, 1);
  expect(await remaining(shop, trip)).toEqual([0, null, 0]);
});

test('drafts and sandbox orders take nothing, and a hold that runs out gives back', async ({
  shop,
  site,
}) => {
  await hire(shop, 'Sigga');
  const trip = await tourAt(shop, ['09:00']);
  await shop.book(trip, {}, { as: await shop.key({ environment: 'SANDBOX' }) });
  const draft = await shop.book(trip, {}, { as: shop.admin, status: 'DRAFT' });
  expect(await namesOn(shop, trip)).toEqual([]);
  await shop.useSandbox();
  await shop.admin.call('checkOutOrder', { id: draft.id });
  expect(await namesOn(shop, trip)).toEqual(['Sigga']);
  await site.advance(31 * 60_000);
  expect(await namesOn(shop, trip)).toEqual([]);
});

test('skills are matched, and the more skilled are left for who needs them', async ({ shop }) => {
  await hire(shop, 'Both', { skills: ['german', 'french'] });
  await hire(shop, 'Hiker', { skills: ['german', 'glacier'] });
  await hire(shop, 'Plain');
  const any = await tourAt(shop, ['09:00']);
  const two = await tourAt(
    shop,
    ['09:00'],
    ['GERMAN', 'FRENCH'].map((it) => ({ kind: 'guide', skills: [it] })),
  );
  await shop.book(any);
  await shop.book(two);
  expect([await namesOn(shop, any), await namesOn(shop, two)]).toEqual([
    ['Plain'],
    ['Both', 'Hiker'],
  ]);
});

test('seats bound the sale, and a party that outgrows its bus gets a larger one', async ({
  shop,
}) => {
  for (const seats of [16, 8, 12]) await hire(shop, `Bus ${seats}`, { kind: 'BUS', seats });
  const trip = await tourAt(shop, ['09:00', '10:00'], [{ kind: 'BUS' }]);
  expect(await remaining(shop, trip)).toEqual([16, 16]);
  const order = await shop.book(trip, { adults: 8, infants: 1 });
  expect(await namesOn(shop, trip)).toEqual(['Bus 8']);
  await shop.admin.call('addParticipant', { input: { orderId: order.id, type: 'ADULT' } });
  expect(await namesOn(shop, trip)).toEqual(['Bus 12']);
  await bookOn(shop, trip, 1, { adults: 13 });
  expect(await remaining(shop, trip)).toEqual([3, 3]);
  expect(await failure(shop.book(trip, { adults: 4 }))).toMatchObject(SOLD_OUT);

  const convoy = await tourAt(shop, ['2027-07-11T09:00'], [{ kind: 'BUS', count: 2 }]);
  expect(await shop.remaining(convoy)).toBe(28);
  await shop.book(convoy, { adults: 20 });
  expect(await namesOn(shop, convoy)).toEqual(['Bus 8', 'Bus 12']);
});

test('days off and set-up time keep a departure off sale', async ({ shop }) => {
  await hire(shop, 'Sigga', { daysOff: [{ from: '2027-07-12' }], weekdaysOff: ['THURSDAY'] });
  const days = ['10', '11', '12', '13', '14', '15'].map((day) => `2027-07-${day}T09:00`);
  expect(await remaining(shop, await tourAt(shop, days))).toEqual([null, null, 0, null, null, 0]);
  expect(await remaining(shop, await tourAt(shop, days, GUIDED, { length: 2 }))).toEqual([
    null,
    0,
    0,
    null,
    0,
    0,
  ]);
  const fetched = await tourAt(shop, ['09:00', '12:15', '12:30'], GUIDED, { setUpMinutes: 30 });
  await shop.book(fetched);
  expect(await remaining(shop, fetched)).toEqual([null, 0, null]);
});

test('a longer stay keeps the jeep for longer', async ({ shop }) => {
  await hire(shop, 'Sigga');
  const trip = await tourAt(shop, ['2027-07-10T09:00', '2027-07-12T09:00'], GUIDED, {
    durations: [2, 3],
  });
  await shop.book(trip, { duration: 2 });
  const long = await shop.book(trip, { duration: 3 });
  expect(await shop.remaining(trip, 1)).toBe(0);
  await shop.cancel(long);
  await bookOn(shop, trip, 1, { duration: 2 });
  expect(await failure(shop.book(trip, { duration: 3 }))).toMatchObject(SOLD_OUT);
});

test('the guide follows a move of the last order, of a whole departure, and of its time', async ({
  shop,
}) => {
  await hire(shop, 'Sigga');
  const trip = await tourAt(shop, ['09:00', '10:00', '11:00', '16:00']);
  const [first, second, third] = trip.departures.map(({ id }) => id);
  const order = await shop.book(trip);
  await shop.admin.call('rescheduleOrder', { id: order.id, departureId: second });
  expect([await namesOn(shop, trip, 0), await namesOn(shop, trip, 1)]).toEqual([[], ['Sigga']]);
  await bookOn(shop, trip, 1);
  const back = shop.admin.call('rescheduleOrder', { id: order.id, departureId: first });
  expect(await failure(back)).toMatchObject(SOLD_OUT);
  const move = { id: second, input: { toDepartureId: third } };
  expect(await shop.admin.call('previewDepartureChange', move, 'brokenRules { rule }')).toEqual([
    { brokenRules: [] },
    { brokenRules: [] },
  ]);
  await shop.admin.call('moveDeparture', move, 'waitingListClosed');
  expect(await namesOn(shop, trip, 2)).toEqual(['Sigga']);

  await bookOn(shop, trip, 3);
  const retime = (time) =>
    shop.admin.call(
      'rescheduleDeparture',
      { id: third, input: { startsAt: `2027-07-10T${time}` } },
      'waitingListClosed',
    );
  expect(await failure(retime('14:00'))).toMatchObject(SOLD_OUT);
  await retime('12:30');
  expect(await shop.remaining(trip, 0)).toBeNull();
});

test('a guide who falls ill is replaced, or else staff are told and sales stop', async ({
  shop,
  site,
}) => {
  const [sigga, jon] = [await hire(shop, 'Sigga'), await hire(shop, 'Jón')];
  const trip = await tourAt(shop, ['09:00']);
  const order = await shop.book(trip, { adults: 2 }, { fields: 'id participants { id }' });
  const ill = { daysOff: [{ from: '2027-07-09', to: '2027-07-11' }] };
  await update(shop, sigga, ill);
  expect(await namesOn(shop, trip)).toEqual(['Jón']);
  await shop.admin.call('archiveResource', { id: jon.id });
  await update(shop, sigga, { skills: ['GERMAN'] });
  const state = () =>
    shop.admin.call(
      'departure',
      { id: trip.departures[0].id },
      'remaining lacksResources missingResources { kind }',
    );
  expect(await state()).toEqual({ remaining: 0, lacksResources: true, missingResources: GUIDED });
  expect(await shop.count('Event', "name = 'DEPARTURE_LACKS_RESOURCES'")).toBe(1);
  await shop.admin.call('removeParticipant', { id: order.participants[1].id });
  await hire(shop, 'Ása');
  expect(await state()).toEqual({ remaining: null, lacksResources: false, missingResources: [] });

  await shop.admin.call('updateTrip', { id: trip.id, input: { lengthInMinutes: 300 } });
  const [{ hours }] = await site.sql(
    `SELECT extract(hour FROM "endsAt" - "startsAt")::int AS hours FROM "ResourceUse" WHERE "workspaceId" = $1`,
    [shop.id],
  );
  expect(hours).toBe(5);
  await shop.admin.call('updateTrip', { id: trip.id, input: { needs: [] } });
  expect(await namesOn(shop, trip)).toEqual([]);
  await shop.admin.call('updateTrip', { id: trip.id, input: { needs: GUIDED } });
  expect(await namesOn(shop, trip)).toEqual(['Ása']);
});

test('staff swap guides, unless that would leave a departure without', async ({ shop }) => {
  const [sigga, jon, asa] = [
    await hire(shop, 'Sigga'),
    await hire(shop, 'Jón'),
    await hire(shop, 'Ása', { skills: ['GERMAN'] }),
  ];
  const trip = await tourAt(shop, ['09:00', '10:00']);
  const agent = await member(shop, ['AGENT']);
  const put = ({ id }) =>
    agent.call('assignResource', { input: { departureId: trip.departures[0].id, resourceId: id } });
  expect(await failure(put(jon))).toMatchObject({ field: 'departureId' });
  await shop.book(trip);
  await bookOn(shop, trip, 1);
  await put(jon);
  await put(jon);
  await shop.book(trip);
  expect([await namesOn(shop, trip, 0), await namesOn(shop, trip, 1)]).toEqual([
    ['Jón'],
    ['Sigga'],
  ]);

  const german = await tourAt(shop, ['09:00'], [{ kind: 'GUIDE', skills: ['GERMAN'] }]);
  await shop.book(german);
  expect(await failure(put(asa))).toMatchObject({
    code: 'IN_USE',
    departureId: german.departures[0].id,
  });
  expect(await failure(put(await hire(shop, 'Bus', { kind: 'BUS' })))).toMatchObject({
    field: 'resourceId',
  });
  await update(shop, sigga, { seats: 1 });
  expect(await failure(put(sigga))).toMatchObject({ code: 'BELOW_SOLD' });
  expect([await namesOn(shop, trip), await namesOn(shop, german)]).toEqual([['Jón'], ['Ása']]);
});

test('of many first bookings over two processes, as many departures sell as there are guides', async ({
  shop,
  site,
}) => {
  const other = shop.visitor.at((await site.addServer()).url);
  for (const name of ['One', 'Two', 'Three']) {
    await hire(shop, name);
    await hire(shop, `Bus ${name}`, { kind: 'BUS', seats: 3 });
  }
  const times = ['09:00', '09:10', '09:20', '09:30', '09:40', '09:50', '10:00'];
  const trip = await tourAt(shop, times, [...GUIDED, { kind: 'BUS' }]);
  const outcomes = await race(56, (n) =>
    bookOn(shop, trip, n % 7, {}, { as: n % 2 ? other : shop.visitor }),
  );
  expect(outcomes).toEqual({ OK: 9, SOLD_OUT: 47 });
  expect(await shop.count('ResourceUse')).toBe(6);
  const overlap = site.sql(
    `INSERT INTO "ResourceUse" SELECT gen_random_uuid(), "resourceId", "workspaceId", "endsAt" - interval '1 minute', "endsAt"
     FROM "ResourceUse" WHERE "workspaceId" = $1 LIMIT 1`,
    [shop.id],
  );
  expect(await failure(overlap)).toMatchObject({ constraint: 'ResourceUse_one_at_a_time' });
});

test('a guide has a calendar of her own, which ends with her job', async ({ shop }) => {
  const [guide, colleague] = [await member(shop, ['GUIDE']), await member(shop, ['GUIDE'])];
  const sigga = await hire(shop, 'Sigga', { userId: guide.id });
  await hire(shop, 'Bus; "Blue"', { kind: 'BUS' });
  const trip = await tourAt(shop, ['09:00', '14:00'], [...GUIDED, { kind: 'BUS' }], {
    meetingPoint: 'Pier 3',
    setUpMinutes: 30,
  });
  await shop.book(trip, { adults: 3 });
  const own = async (as) =>
    (await as.call('departures', { filter: { mine: true } }, 'nodes { id }')).nodes;
  expect([await own(guide), await own(colleague)]).toEqual([[{ id: trip.departures[0].id }], []]);
  const urlFor = async (as) => (await as.call('resource', sigga, 'calendarUrl')).calendarUrl;
  const url = await urlFor(guide);
  expect([await urlFor(colleague), await urlFor(shop.admin)]).toEqual([null, url]);
  const text = await (await fetch(url)).text();
  const events = new ICAL.Component(ICAL.parse(text))
    .getAllSubcomponents('vevent')
    .map((it) => new ICAL.Event(it));
  expect(
    events.map((it) => [
      it.summary,
      it.location,
      it.description,
      String(it.startDate),
      String(it.endDate),
    ]),
  ).toEqual([
    [
      '09:00 Glacier walk (3)',
      'Pier 3',
      'Bus; "Blue"',
      '2027-07-10T08:30:00Z',
      '2027-07-10T12:00:00Z',
    ],
  ]);
  expect(text).not.toContain('Berg');
  await shop.admin.call('renewResourceCalendarUrl', sigga);
  const renewed = await urlFor(guide);
  expect([(await fetch(url)).status, (await fetch(renewed)).status]).toEqual([404, 200]);
  await shop.admin.call('removeUser', { userId: guide.id });
  expect((await fetch(renewed)).status).toBe(404);
});
