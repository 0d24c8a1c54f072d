import pg from 'pg';
import { hire, namesOn, tourAt } from '../resources/steps.ts';
import { load, problemsOf } from '../spreadsheets/files.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { booking, expectSound, found, HEADER, ordersOf } from './steps.ts';

const rates = [{ price: '100' }];

test('one that does not fit is named, and on request the rest goes in', async ({ shop }) => {
  const trip = await shop.trip({ capacity: 6 });
  await shop.book(trip);
  const file = [
    `${HEADER},Status`,
    booking('A', { adults: 3 }),
    booking('B', { adults: 3 }),
    booking('C', { adults: 9 }, 'Cancelled'),
    booking('D'),
  ];
  expect(await problemsOf(shop, 'Orders', file)).toEqual([
    '3 null: B does not fit "Glacier walk" on 2027-07-10 at 09:00: it needs 3 places, and the departure has 2 left.',
  ]);
  expect(await shop.remaining(trip)).toBe(5);

  const report = await load(
    shop,
    'Orders',
    file,
    { skipBadRows: true },
    'created skipped skippedFile',
  );
  expect(report).toMatchObject({ created: 3, skipped: 1 });
  expect((await failure(shop.book(trip))).code).toBe('SOLD_OUT');
  await shop.admin.call('updateDeparture', { id: trip.departures[0].id, input: { capacity: 9 } });
  expect(await load(shop, 'Orders', report.skippedFile)).toMatchObject({ created: 1 });
  expect(await shop.remaining(trip)).toBe(0);
});

test('places are counted from one batch of rows to the next', async ({ shop }) => {
  await shop.trip({ capacity: 500 });
  const rows = Array.from({ length: 501 }, (_, n) => booking(`N${n}`, { adults: 1 }));
  expect(await problemsOf(shop, 'Orders', [HEADER, ...rows])).toEqual([
    expect.stringMatching(/^502 null: N500 does not fit/),
  ]);
});

test('a pool, seats and a private booking are shared with other trips', async ({ shop, site }) => {
  const { id: poolId } = await shop.create('Pool', { name: 'Boat', capacity: 4 });
  const seats = ['A', 'B', 'C', 'D'].map((label, at) => ({ label, row: 1, column: at + 1 }));
  const { id: seatMapId } = await shop.create('SeatMap', {
    name: 'Deck',
    selectionMode: 'AUTOMATIC',
    seats,
  });
  const sailing = (name, time, terms?) =>
    shop.trip({
      name,
      lengthInMinutes: 120,
      departures: [{ startsAt: `2027-07-10T${time}` }],
      products: [
        { name: 'Seat', poolId, seatMapId, variants: [{ name: 'Standard', rates, terms }] },
      ],
    });
  const [early] = [
    await sailing('Early', '09:00'),
    await sailing('Late', '10:00'),
    await sailing('Charter', '11:30', { isPrivate: true }),
  ];
  await shop.book(early);
  const on = (reference, trip, adults) => booking(reference, { trip, at: '2027-07-10', adults });
  expect(
    await problemsOf(shop, 'Orders', [
      HEADER,
      on('A', 'Early', 1),
      on('B', 'Late', 3),
      on('C', 'Late', 2),
      on('D', 'Charter', 1),
    ]),
  ).toEqual([
    expect.stringMatching(/^3 .* it needs 3 places, and the pool of "Seat" has 2 left/),
    expect.stringMatching(/^5 .* it needs 1 place with no other party/),
  ]);
  await load(shop, 'Orders', [HEADER, on('A', 'Early', 1), on('C', 'Late', 2)]);
  const taken = (await ordersOf(shop)).flatMap((it) => it.bookings[0].seats);
  expect(taken.sort()).toEqual(['A', 'B', 'C', 'D']);
  await expectSound(site);
});

test('a departure gets its guide, who is not on two at once', async ({ shop }) => {
  await hire(shop, 'Gunna');
  const trip = await tourAt(shop, ['09:00', '10:00', '14:00']);
  const at = (time) => booking(`G${time.slice(0, 2)}`, { at: `2027-07-10 ${time}` });
  expect(await problemsOf(shop, 'Orders', [HEADER, at('09:00'), at('10:00'), at('14:00')])).toEqual(
    [expect.stringMatching(/^3 .*with the guides and vehicles that are free, has 0 left/)],
  );
  await load(shop, 'Orders', [HEADER, at('09:00'), at('14:00')]);
  expect(await Promise.all([0, 1, 2].map((n) => namesOn(shop, trip, n)))).toEqual([
    ['Gunna'],
    [],
    ['Gunna'],
  ]);
});

test('a closed departure takes it, and one that is called off only if it is cancelled', async ({
  shop,
}) => {
  const trip = await shop.trip({
    minPartySize: 4,
    departures: ['10', '11'].map((day) => ({ startsAt: `2027-07-${day}T09:00` })),
  });
  await shop.admin.call('updateDeparture', { id: trip.departures[0].id, input: { closed: true } });
  await shop.admin.call('cancelDeparture', { id: trip.departures[1].id, input: {} }, '__typename');
  const at = '2027-07-11 09:00';
  expect(
    await problemsOf(shop, 'Orders', [
      `${HEADER},Status`,
      booking('A'),
      booking('B', { at }),
      booking('C', { at }, 'Cancelled'),
    ]),
  ).toEqual(['3 null: B cannot go, as "Glacier walk" on 2027-07-11 at 09:00 is called off.']);
});

test("a past departure that the catalogue lacks is added, and today's limits do not bind it", async ({
  shop,
  site,
}) => {
  const trip = await tourAt(shop, ['09:00'], undefined, {
    products: [{ name: 'Ticket', capacity: 1, rates }],
  });
  const at = '2026-08-01 09:00';
  const { notes } = await load(shop, 'Orders', [
    HEADER,
    booking('H1', { at }),
    booking('H2', { at }),
  ]);
  expect(notes.join()).toContain('Rows 2, 3: Its departure is past and was not in the catalogue');
  expect(await found(shop, 'H1')).toMatchObject({
    startsAt: '2026-08-01T09:00:00.000Z',
    createdAt: '2026-08-01T09:00:00.000Z',
  });
  const stored = await site.sql(
    'SELECT closed, places_taken(id) AS taken FROM "Departure" WHERE "tripId" = $1 ORDER BY "startsAt"',
    [trip.id],
  );
  expect(stored).toEqual([
    { closed: true, taken: 4 },
    { closed: false, taken: 0 },
  ]);
  await expectSound(site);
});

test('a sale goes through while a file is written, and the order that it displaces is named', async ({
  shop,
  site,
}) => {
  const trip = await shop.trip({ capacity: 2 });
  // An import writes to this table, and a sale does not.
  const blocker = new pg.Client(site.env.DATABASE_URL);
  await blocker.connect();
  await blocker.query('BEGIN; LOCK TABLE "Note" IN SHARE MODE');
  const importing = problemsOf(shop, 'Orders', [HEADER, booking('A')]);
  try {
    const waiting = `SELECT FROM pg_locks WHERE NOT granted AND relation = '"Note"'::regclass
      AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`;
    await expect.poll(() => site.sql(waiting)).toHaveLength(1);
    await shop.book(trip);
  } finally {
    await blocker.end();
  }
  expect(await importing).toEqual([expect.stringContaining('the departure has 1 left')]);
  expect([await shop.count('Order'), await shop.remaining(trip)]).toEqual([1, 1]);
});

test('the same file twice at once is imported once', async ({ shop }) => {
  const trip = await shop.trip({ capacity: 4 });
  const reports = await Promise.all([1, 2].map(() => load(shop, 'Orders', [HEADER, booking('A')])));
  expect([reports.map((it) => it.created).sort(), await shop.remaining(trip)]).toEqual([[0, 1], 2]);
});
