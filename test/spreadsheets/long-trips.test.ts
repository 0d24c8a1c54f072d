// A trip with more rows than are held in memory at once.
import { expect, failure, testWith } from '../support/fixtures.ts';
import { load, problemsOf, save, savedRows, UNCHANGED } from './files.ts';

const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));

const COUNT = 2100;
const HEADER = 'Slug,Departure,Price,Capacity,Name,Time zone,Product';
const dayAfter = (days) => new Date(Date.UTC(2027, 6, 1 + days)).toISOString().slice(0, 10);
const ROWS = Array.from({ length: COUNT }, (_, n) => `ferry,${dayAfter(n)} 09:00,${100 + n}`);

test('its last rows count for its first, and it exports whole among others', async ({ shop }) => {
  const late = ['ferry,2027-07-01 09:00,,7', 'ferry,,,,Ferry,Asia/Tokyo,Deck'];
  const others = ['walk,2027-07-01 10:00,5,,Walk', 'bare,,,,Bare'];
  const { records } = await load(shop, 'Trips', [HEADER, others[1], ...ROWS, ...late, others[0]]);
  expect(records).toEqual(
    Object.entries({ Trip: 3, Departure: COUNT + 1, Product: 2, Variant: 2, Rate: COUNT + 1 }).map(
      ([kind, created]) => ({ kind, created, updated: 0 }),
    ),
  );
  const fields = 'products { name } nextDeparture { startsAt remaining lowestPrice { amount } }';
  expect(await shop.admin.call('trip', { slug: 'ferry' }, fields)).toEqual({
    products: [{ name: 'Deck' }],
    nextDeparture: {
      startsAt: '2027-07-01T00:00:00.000Z',
      remaining: 7,
      lowestPrice: { amount: '100.00' },
    },
  });

  const rows = await savedRows(shop, 'Trips');
  expect(rows.map((it) => it.Slug)).toEqual([
    'bare',
    ...Array(COUNT + 1).fill('ferry'),
    'walk',
    'walk',
  ]);
  expect(rows.slice(2, -2).map((it) => `ferry,${it.Departure},${Number(it.Price)}`)).toEqual(ROWS);
  expect(await load(shop, 'Trips', await save(shop, 'Trips'))).toMatchObject(UNCHANGED);
});

test('rows that lie far apart may not contradict each other, and a bad cell is named once', async ({
  shop,
}) => {
  const late = ['ferry,2027-07-01 09:00,99,,Ferry', 'ferry,2027-07-02 09:00,,many'];
  expect(await problemsOf(shop, 'Trips', [HEADER, ...ROWS, ...late])).toEqual([
    `${COUNT + 2} Price: contradicts row 2. Keep one of the two values.`,
    expect.stringContaining(`${COUNT + 3} Capacity: "many"`),
  ]);
});

test('a request may not bring more lines than a server can hold', async ({ shop }) => {
  expect(await failure(load(shop, 'Trips', `Name${'\nx'.repeat(500_001)}`))).toMatchObject({
    code: 'TOO_LARGE',
    field: 'text',
  });
});
