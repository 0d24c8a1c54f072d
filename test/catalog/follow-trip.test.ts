import { download, readPdf, visit } from '../pages/reading.ts';
import { load, problemsOf } from '../spreadsheets/files.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { TICKETED, tripWith } from '../tickets/ticketed.ts';

const MINUTE = 60_000;

const update = (shop, { id }, input) => shop.admin.call('updateTrip', { id, input });

async function endOf(shop, order) {
  const [{ endsAt }] = await shop.site.sql('SELECT "endsAt" FROM "Order" WHERE id = $1', [
    order.id,
  ]);
  return [endsAt.toISOString(), (await shop.read(order, 'endingOn')).endingOn];
}

async function meetingPointOf({ site }, { id }) {
  return (await site.sql('SELECT "meetingPoint" FROM "Order" WHERE id = $1', [id]))[0].meetingPoint;
}

/** The payloads of an order's ORDER_UPDATED events. */
async function updatesOf(shop, order) {
  await shop.site.settle();
  const { timeline } = await shop.read(order, 'timeline { name data }');
  return timeline.filter(({ name }) => name === 'ORDER_UPDATED').map(({ data }) => data);
}

async function boat(shop, capacity = 4, product = {}) {
  const { id: poolId } = await shop.create('Pool', { name: 'Boat', capacity });
  return (time, lengthInMinutes = 60, day = '10') =>
    shop.trip({
      lengthInMinutes,
      departures: [{ startsAt: `2027-07-${day}T${time}` }],
      products: [{ name: 'Place', poolId, rates: [{ price: '10' }], ...product }],
    });
}

test('mail, page, voucher and webhooks name the new meeting point', async ({ shop, site }) => {
  const departures = [{ startsAt: '2027-01-16T09:00' }, { startsAt: '2027-07-10T09:00' }];
  const trip = await tripWith(shop, {}, { meetingPoint: 'Old pier', departures });
  const departureId = trip.departures[1].id;
  const travelled = await shop.book(trip, {}, { fields: TICKETED });
  const order = await shop.book(trip, { departureId }, { fields: TICKETED });
  const webhook = { url: `${site.receiver.url}/followed`, secret: 'secret' };
  await shop.action({ webhook, triggers: [{ event: 'ORDER_UPDATED' }] });
  await site.advanceTo('2027-01-17T09:00Z');

  await update(shop, trip, { meetingPoint: 'New harbour' });
  await shop.admin.call('sendTripEmail', { input: { departureId, message: 'Bring a hat' } });
  const mails = await shop.mailsFor(order);
  const pdf = `${order.voucherUrl}/tickets/${order.tickets[0].participantId}/pdf`;
  const hooks = site.receiver.at('/followed');
  for (const text of [
    mails.find((it) => it.text.includes('Bring a hat')).text,
    (await visit(order.publicUrl)).text,
    (await visit(order.voucherUrl)).text,
    (await readPdf(await download(pdf))).text,
    String(hooks[0].raw),
  ]) {
    expect(text).toContain('New harbour');
    expect(text).not.toContain('Old pier');
  }
  expect(hooks).toHaveLength(1);
  expect(await updatesOf(shop, order)).toMatchObject([
    { change: 'trip.updated', fields: ['meetingPoint'], concernsGuest: true },
  ]);
  expect((await visit(travelled.publicUrl)).text).toContain('Old pier');
  expect(await updatesOf(shop, travelled)).toEqual([]);
});

test('drafts, sandbox and expired orders follow too, and cancelled ones do not', async ({
  shop,
  site,
}) => {
  await shop.useSandbox();
  const trip = await shop.trip({ meetingPoint: 'Old pier' });
  const expired = await shop.book(trip);
  await site.advance(120 * MINUTE);
  const draft = await shop.book(trip, {}, { as: shop.admin, status: 'DRAFT' });
  const rehearsal = await shop.book(trip, {}, { as: await shop.key({ environment: 'SANDBOX' }) });
  const [pending, cancelled] = [await shop.book(trip), await shop.cancel(await shop.book(trip))];
  await update(shop, trip, { meetingPoint: null, lengthInMinutes: 90 });

  for (const order of [expired, draft, rehearsal, pending])
    expect(await meetingPointOf(shop, order)).toBeNull();
  expect(await meetingPointOf(shop, cancelled)).toBe('Old pier');
  for (const order of [expired, draft, cancelled]) expect(await updatesOf(shop, order)).toEqual([]);
  expect(await updatesOf(shop, pending)).toMatchObject([{ fields: ['meetingPoint', 'endsAt'] }]);
  await shop.payAt(expired.paymentLink);
  expect((await shop.read(expired)).status).toBe('CONFIRMED');
  expect(await endOf(shop, expired)).toEqual(['2027-07-10T10:30:00.000Z', '2027-07-10']);
});

test('an event says whether it concerns the guest, and whether staff chose silence', async ({
  shop,
  site,
}) => {
  const trip = await shop.trip();
  const order = await shop.book(trip);
  await update(shop, trip, { name: 'Renamed' });
  await update(shop, trip, { lengthInMinutes: 60 });
  await update(shop, trip, { lengthInMinutes: 60 });
  await update(shop, trip, { lengthInMinutes: 120, notify: false });
  await update(shop, trip, { lengthInMinutes: null });
  await update(shop, trip, { length: 2 });
  site.setTime('2027-07-10T12:00Z');
  await update(shop, trip, { meetingPoint: 'Hut' });
  const updates = await updatesOf(shop, order);
  expect(updates.map((it) => [it.fields, it.concernsGuest, it.silent])).toEqual([
    [['endsAt'], false, undefined],
    [['endsAt'], true, true],
    [['endsAt'], false, undefined],
    [['endsAt'], true, undefined],
    [['meetingPoint'], false, undefined],
  ]);
});

test('an order ends by the new length, unless it chose its own', async ({ shop }) => {
  const departures = [{ startsAt: '2027-03-27T09:00' }];
  const trip = await shop.trip({ timeZone: 'Europe/Berlin', departures });
  const plain = await shop.book(trip);
  await update(shop, trip, { durations: [5] });
  const own = await shop.book(trip, { duration: 5 });
  await update(shop, trip, { length: 3 });
  expect(await endOf(shop, plain)).toEqual(['2027-03-29T21:59:00.000Z', '2027-03-29']);
  expect(await endOf(shop, own)).toEqual(['2027-03-31T21:59:00.000Z', '2027-03-31']);
  expect(await updatesOf(shop, own)).toEqual([]);
  await update(shop, trip, { length: 1, lengthInMinutes: 900 });
  expect(await endOf(shop, plain)).toEqual(['2027-03-27T23:00:00.000Z', '2027-03-27']);
});

test('a longer trip keeps its boat for longer, and a shorter one frees it', async ({ shop }) => {
  const sailing = await boat(shop);
  const [early, late] = [await sailing('09:00'), await sailing('11:00')];
  await shop.book(early, { adults: 4 });
  await update(shop, early, { lengthInMinutes: 240 });
  expect(await failure(shop.book(late, { adults: 4 }))).toMatchObject({ code: 'SOLD_OUT' });
  await update(shop, early, { lengthInMinutes: 120 });
  await shop.book(late, { adults: 4 });
});

test.for([
  ['lengthInMinutes', { lengthInMinutes: 240 }],
  ['length', { length: 2, lengthInMinutes: null }],
])('a %s for which the boat is not free is refused', async ([field, input], { shop }) => {
  const sailing = await boat(shop);
  const [early, late] = [await sailing('09:00'), await sailing('11:00')];
  const order = await shop.book(early, { adults: 4 });
  await shop.book(late);
  const edit = update(shop, early, { ...input, meetingPoint: 'Hut' });
  expect(await failure(edit)).toMatchObject({ code: 'BELOW_SOLD', field });
  const stored = await shop.admin.call('trip', { slug: early.slug }, 'length lengthInMinutes');
  expect(stored).toEqual({ length: 1, lengthInMinutes: 60 });
  expect(await endOf(shop, order)).toEqual(['2027-07-10T10:00:00.000Z', '2027-07-10']);
  expect([await meetingPointOf(shop, order), await updatesOf(shop, order)]).toEqual([null, []]);
});

test('a seat is held for the new length, and never by two', async ({ shop }) => {
  const seats = ['A', 'B'].map((label, index) => ({ row: 1, column: index + 1, label }));
  const map = await shop.create('SeatMap', { name: 'Deck', selectionMode: 'MANUAL', seats });
  const sailing = await boat(shop, 4, { seatMapId: map.id });
  const [early, late] = [await sailing('09:00'), await sailing('11:00')];
  await shop.book(early, { seats: ['A'] });
  const rival = await shop.book(late, { seats: ['A'] });
  const lengthen = () => update(shop, early, { lengthInMinutes: 240 });
  expect(await failure(lengthen())).toMatchObject({ code: 'BELOW_SOLD', field: 'lengthInMinutes' });
  await shop.cancel(rival);
  await lengthen();
  const again = shop.book(late, { seats: ['A'] }, { failOnSeatTaken: true });
  expect(await failure(again)).toMatchObject({ code: 'SEAT_TAKEN' });
});

test('an edit and a sale that race never overfill the boat', async ({ shop }) => {
  const sailing = await boat(shop);
  const [early, late] = [await sailing('09:00'), await sailing('11:00')];
  await shop.book(early, { adults: 4 });
  const results = await Promise.allSettled([
    update(shop, early, { lengthInMinutes: 240 }),
    shop.book(late, { adults: 4 }),
  ]);
  expect(results.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
});

test('orders follow an import, and not a dry run', async ({ shop }) => {
  const trip = await shop.trip({ meetingPoint: 'Old pier', lengthInMinutes: 60 });
  const order = await shop.book(trip);
  const file = (place) => ['Slug,Meeting point,Length in days', `${trip.slug},${place},2`];
  await load(shop, 'Trips', file('Hut'), { dryRun: true });
  expect(await meetingPointOf(shop, order)).toBe('Old pier');
  await load(shop, 'Trips', file('Hut'));
  await load(shop, 'Trips', file('Hut'));
  await load(shop, 'Trips', file('Quay'), { notify: false });
  expect(await meetingPointOf(shop, order)).toBe('Quay');
  expect(await endOf(shop, order)).toEqual(['2027-07-11T23:59:00.000Z', '2027-07-11']);
  expect((await updatesOf(shop, order)).map((it) => [it.fields, it.silent])).toEqual([
    [['meetingPoint', 'endsAt'], undefined],
    [['meetingPoint'], true],
  ]);
});

test.for([true, false])(
  'an import names each row with no room (dry run: %s)',
  async (dryRun, { shop }) => {
    const sailing = await boat(shop);
    const trips = [
      await sailing('09:00'),
      await sailing('11:00'),
      await sailing('09:00', 60, '11'),
    ];
    const orders = await Promise.all(trips.map((trip) => shop.book(trip, { adults: 4 })));
    const file = [
      'Slug,Length in minutes,Length in days',
      `${trips[0].slug},240,`,
      `${trips[1].slug},,2`,
      `${trips[2].slug},90,`,
    ];
    expect(await problemsOf(shop, 'Trips', file, { dryRun })).toEqual([
      '2 Length in minutes: has no room for what is sold.',
      '3 Length in days: has no room for what is sold.',
    ]);
    expect(await endOf(shop, orders[2])).toEqual(['2027-07-11T10:00:00.000Z', '2027-07-11']);
  },
);

test('one trip of an import may make room for another', async ({ shop }) => {
  const sailing = await boat(shop);
  const trips = [await sailing('09:00'), await sailing('08:00', 300), await sailing('11:00')];
  for (const trip of trips) await shop.book(trip, { adults: 2 });
  const file = ['Slug,Length in minutes', `${trips[0].slug},240`, `${trips[1].slug},120`];
  expect(await load(shop, 'Trips', file)).toMatchObject({ updated: 2 });
  expect(await shop.remaining(trips[2])).toBe(0);
});
