import { expect, failure, test } from '../support/fixtures.ts';
import { load, problemsOf, savedRows } from './files.ts';

const READING = `notes reading {
  sheet sheets headerRow dateOrder decimal knownColumns
  columns { position heading column match example }
  firstRows { row cells { column text value problem } }
}`;

const FILE = [
  'Our programme',
  'Activity;When;Fare;Code;Guide;Spare',
  'Whales;13/07/2027 9am;1.289,50;internal;Óli;',
];
const mapping = [
  { heading: 'activity', column: 'name' },
  { heading: 'When', column: 'Departure' },
  { heading: '#3', column: 'Price' },
  { heading: 'Code' },
];

test('a dry run shows how each column and the first rows were understood', async ({ shop }) => {
  const { reading, notes } = await load(shop, 'Trips', FILE, { mapping, dryRun: true }, READING);
  expect(reading).toMatchObject({ sheet: null, headerRow: 2, dateOrder: 'DMY', decimal: 'COMMA' });
  expect(reading.columns.map(Object.values)).toEqual([
    [1, 'Activity', 'Name', 'MAPPED', 'Whales'],
    [2, 'When', 'Departure', 'MAPPED', '13/07/2027 9am'],
    [3, 'Fare', 'Price', 'MAPPED', '1.289,50'],
    [4, 'Code', null, 'IGNORED', 'internal'],
    [5, 'Guide', null, 'UNKNOWN', 'Óli'],
    [6, 'Spare', null, 'UNKNOWN', null],
  ]);
  expect(reading.firstRows).toEqual([
    {
      row: 3,
      cells: [
        { column: 'Name', text: 'Whales', value: 'Whales', problem: null },
        { column: 'Departure', text: '13/07/2027 9am', value: '2027-07-13T09:00', problem: null },
        { column: 'Price', text: '1.289,50', value: '1289.50', problem: null },
      ],
    },
  ]);
  expect(reading.knownColumns).toContain('Capacity');
  expect(notes.filter((it) => it.startsWith('The column'))).toEqual([
    'The column "Guide" is not known, and was skipped.',
  ]);

  await load(shop, 'Trips', FILE, { mapping });
  expect(await savedRows(shop, 'Trips')).toMatchObject([{ Code: '' }, { Price: '1289.50' }]);
});

test('a refusal also says how the file was understood', async ({ shop }) => {
  const unknown = await failure(load(shop, 'Trips', ['What,How much', 'Whales,89']));
  expect(unknown.message).toMatch(/no header row with a column "Slug" or "Name".*--map/);
  expect(unknown.reading.columns).toMatchObject([
    { heading: 'What', match: 'UNKNOWN', example: 'Whales' },
    { heading: 'How much', match: 'UNKNOWN', example: '89' },
  ]);
  const { reading } = await failure(load(shop, 'Trips', ['Name,Price', 'Whales,free']));
  expect(reading.firstRows[0].cells[1]).toMatchObject({
    value: null,
    problem: expect.stringContaining('is not a number'),
  });
});

test('a mapping that does not fit is refused', async ({ shop }) => {
  const file = ['Name,Cost,Fee', 'Whales,1,2'];
  const refusal = (...mapping) => failure(load(shop, 'Trips', file, { mapping }));
  expect(await refusal({ heading: 'Cost', column: 'Prize' })).toMatchObject({
    field: 'mapping[0].column',
    message: expect.stringContaining('"Prize" is not one of Slug, Name'),
  });
  expect((await refusal({ heading: 'Cost' }, { heading: 'cost' })).field).toBe(
    'mapping[1].heading',
  );
  expect((await refusal({ heading: 'Kost' })).message).toContain('no column "Kost"');
  const both = ['Cost', 'Fee'].map((heading) => ({ heading, column: 'Price' }));
  expect(await problemsOf(shop, 'Trips', file, { mapping: both })).toEqual([
    expect.stringMatching(/^1 Fee: means the same as the earlier column "Cost"/),
  ]);
});

test('a mapped column outranks one that has the usual heading', async ({ shop }) => {
  const options = { mapping: [{ heading: 'Gross', column: 'Price' }] };
  const { notes } = await load(shop, 'Trips', ['Name,Price,Gross', 'Whales,80,89'], options);
  expect(notes).toContain('The column "Price" was skipped, as "Price" is read from "Gross".');
  expect(await savedRows(shop, 'Trips')).toMatchObject([{ Price: '89.00' }]);
});
