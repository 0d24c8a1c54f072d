import { stringify } from 'csv-stringify/sync';
import { expect, failure, test } from '../support/fixtures.ts';
import { TRIP } from '../support/shop.ts';
import { example, load, problemsOf, save, savedRows, UNCHANGED } from './files.ts';

const tripNamed = (shop, slug) => shop.admin.call('trip', { slug }, TRIP);
const totalOf = async (shop, trip, wish) => (await shop.quote(trip, wish)).totalPrice.amount;

test('a minimal file makes trips that sell at the price of each row', async ({ shop }) => {
  expect((await load(shop, 'Trips', example('trips-minimal'))).records).toEqual(
    Object.entries({ Trip: 2, Departure: 3, Product: 2, Variant: 2, Rate: 3 }).map(
      ([kind, created]) => ({ kind, created, updated: 0 }),
    ),
  );
  const trip = await tripNamed(shop, 'cafe-tour');
  expect(trip.type).toBe('DYNAMIC');
  expect((await tripNamed(shop, 'thorsmork-hike')).type).toBe('STATIC');
  expect((await shop.book(trip, { adults: 2 })).total.amount).toBe('25.00');
  expect(await shop.remaining(trip)).toBe(10);
  expect(await totalOf(shop, trip, { departureId: trip.departures[1].id })).toBe('14.50');
});

test('a dry run and a repeat leave no trace, and an import one event', async ({ shop, site }) => {
  const version = () =>
    site.sql('SELECT "catalogVersion" FROM "Workspace" WHERE id = $1', [shop.id]);
  const dry = await load(shop, 'Trips', example('trips'), { dryRun: true });
  expect(await shop.count('Trip')).toBe(0);
  expect(await load(shop, 'Trips', example('trips'))).toEqual({ ...dry, dryRun: false });
  expect(await shop.count('Event', "name = 'TRIPS_IMPORTED'")).toBe(1);
  const before = [await shop.count('Event'), await version()];
  expect(await load(shop, 'Trips', example('trips'))).toMatchObject(UNCHANGED);
  expect([await shop.count('Event'), await version()]).toEqual(before);
  expect(await totalOf(shop, await tripNamed(shop, 'jeep'), { adults: 5 })).toBe('1250.00');
});

test('an export imports back unchanged, and fills an empty workspace', async ({ shop, site }) => {
  await shop.create('PaxType', { code: 'DOG', name: 'Dog', takesPlace: false });
  await shop.create('City', { code: 'OSL', name: 'Oslo', country: 'NO', timeZone: 'Europe/Oslo' });
  await shop.create('Tag', { kind: 'LABEL', slug: 'a_b', name: 'Family' });
  const tax = await shop.create('TaxRate', { name: 'VAT', percent: '8.875', included: false });
  const rates = [
    { price: '12.345', currency: 'KWD' },
    { price: '5', paxType: 'DOG', validFrom: '2027-06-01', validTo: '2027-06-30' },
    { price: '300', basis: 'PER_GROUP', minPax: 2, maxPax: 4, duration: 3 },
    { price: '7', basis: 'PER_BOOKING' },
  ];
  const trip = await shop.trip({
    name: '=1+1',
    code: '-',
    description: '\'@ "Two"\r\nlines; one, tab\t.',
    city: 'OSL',
    labels: ['a_b'],
    durations: [2, 3],
    depositPercent: '12.5',
    rules: [{ times: ['02:30'], from: '2027-03-27', until: '2027-03-29', capacity: 9 }],
    products: [
      { name: 'Twin', position: 2, taxRateId: tax.id, rates },
      { name: 'Twin', capacity: 3, variants: [{ name: 'A' }, { name: 'A', rates }] },
    ],
    groups: [{ name: 'Room', minChoices: 1, products: [{ name: 'Single' }] }],
  });
  await shop.trip({ departures: [], products: [] });
  const variantId = trip.products[0].variants[0].id;
  const input = { variantId, departureId: trip.departures[1].id, rates };
  await shop.admin.call('setRates', { input });

  const file = await save(shop, 'Trips');
  expect(file).toContain("'=1+1");
  expect(await load(shop, 'Trips', file)).toMatchObject({ ...UNCHANGED, notes: [] });
  const ruled = 'SELECT "fromRule", resized FROM "Departure" WHERE "tripId" = $1';
  expect(await site.sql(ruled, [trip.id])).toEqual(
    Array(3).fill({ fromRule: true, resized: false }),
  );

  const empty = await site.shop();
  expect((await load(empty, 'Trips', file)).records).toContainEqual({
    kind: 'Rate',
    created: 12,
    updated: 0,
  });
  expect(await save(empty, 'Trips')).toBe(file);
  const copy = await tripNamed(empty, trip.slug);
  expect(copy.name).toBe('=1+1');
  expect(copy.departures.map((it) => it.startsAt)).toEqual(
    trip.departures.map((it) => it.startsAt),
  );
});

test('500 trips with awkward descriptions survive two more imports', async ({ shop }) => {
  const Description = 'Say "hi", then\n"go"; now';
  const trips = Array.from({ length: 500 }, (_, i) => [`Trip ${i}`, '19.99', Description]);
  const later = trips.map(([name]) => [name, '', '', '2027-07-10 09:00']);
  const rows = [['Name', 'Price', 'Description', 'Departure'], ...trips, ...later];
  await load(shop, 'Trips', stringify(rows));
  const file = await save(shop, 'Trips');
  expect(await load(shop, 'Trips', file)).toMatchObject({ ...UNCHANGED, rows: 1000 });
  expect(await load(shop, 'Trips', file)).toMatchObject(UNCHANGED);
  expect(await shop.count('Trip')).toBe(500);
  expect((await savedRows(shop, 'Trips')).at(-2)).toMatchObject({ Price: '19.99', Description });
});

test('only what a cell says is changed, and a hyphen clears', async ({ shop }) => {
  const trip = await shop.trip({
    code: 'GW',
    description: 'Ice',
    meetingPoint: 'Hut',
    capacity: 5,
  });
  await load(shop, 'Trips', ['Slug,Labels', `${trip.slug},"Old, Kept"`]);
  const report = await load(shop, 'Trips', [
    'Name,Code,Description,Labels,Pax type,Price,Colour',
    'Glacier walk,-,,kept,adult,€120,red',
  ]);
  expect(report).toMatchObject({
    created: 0,
    updated: 2,
    notes: [expect.stringMatching(/Colour/)],
  });
  expect(await savedRows(shop, 'Trips')).toMatchObject([
    { Code: '', Description: 'Ice', 'Meeting point': 'Hut', Labels: 'kept', Price: '120.00' },
    { 'Pax type': 'CHILD', Price: '50.00' },
    { Capacity: '5' },
  ]);
  expect(await totalOf(shop, trip)).toBe('120.00');
});

test('nothing that is sold can be taken away, and the row is named', async ({ shop }) => {
  const trip = await shop.trip({ capacity: 5 });
  await shop.book(trip, { adults: 3 });
  const header = 'Slug,Departure,Places,Product capacity,Time zone';
  const resize = (places) => `${trip.slug},2027-07-10 09:00,${places}`;
  expect(
    await problemsOf(shop, 'Trips', [header, '', resize(2), `${trip.slug},,,1,Europe/Oslo`]),
  ).toEqual([
    '3 Places: cannot be below the 3 already sold.',
    '4 Product capacity: cannot be below the 3 already sold.',
    '4 Time zone: cannot change while upcoming departures have orders.',
  ]);
  expect(await shop.remaining(trip)).toBe(2);
  await load(shop, 'Trips', [header, resize(3)]);
  expect((await failure(shop.book(trip))).code).toBe('SOLD_OUT');
  await load(shop, 'Trips', [header, resize('unlimited')]);
  expect((await shop.book(trip, { adults: 9 })).status).toBe('CONFIRMED');
});

test('a capacity from a file outlasts a change of the rules', async ({ shop }) => {
  const rule = { times: ['09:00'], from: '2027-07-10', until: '2027-07-11', capacity: 9 };
  const trip = await shop.trip({ rules: [rule] });
  await load(shop, 'Trips', ['Slug,Date,Time,Capacity', `${trip.slug},10 July 2027,9 am,4`]);
  await shop.admin.call('setRecurrenceRules', {
    tripId: trip.id,
    rules: [{ ...rule, capacity: 7 }],
  });
  expect([await shop.remaining(trip, 0), await shop.remaining(trip, 1)]).toEqual([4, 7]);
});

test('every problem is told at once, and nothing is stored', async ({ shop }) => {
  const sound = Array.from({ length: 600 }, (_, i) => `Trip ${i},,,,1`);
  const problems = await problemsOf(shop, 'Trips', [
    'Summer programme',
    'Name,Departure,Capacity,Pax type,Price,Description,City',
    'A,,,,5,"two\nlines"',
    ...sound,
    'B,2027-02-30 09:00,many',
    'C,2027-07-10',
    'D,,,ADLUT,5',
    'A,,,,6',
    'E,,,,$5',
    'F,,,,0.001',
    ',,,,5',
    'G,,,,,,OSLO',
  ]);
  expect(problems).toEqual(
    [
      /^604 Departure: "2027-02-30 09:00" is not a real day/,
      /^604 Capacity: "many" is not a number/,
      /^605 Departure: needs a time/,
      /^606 Pax type: "ADLUT" is not one of ADULT, CHILD, INFANT/,
      /^607 Price: contradicts row 3/,
      /^608 Price: is marked "\$", but is in EUR/,
      /^609 Price: EUR has 2 decimals/,
      /^610 Name: every row needs/,
      /^611 City: there is no city "OSLO"/,
    ].map((it) => expect.stringMatching(it)),
  );
  expect(await problemsOf(shop, 'Trips', ['Name,A,B,C,Price', ...sound, 'Z,,,,x'])).toHaveLength(1);
  expect(await shop.count('Trip')).toBe(0);
});
