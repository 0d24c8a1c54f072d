import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, failure, test } from '../support/fixtures.ts';
import { scratchFolder, waypost } from '../support/process.ts';
import { load, problemsOf, savedRows, UNCHANGED } from './files.ts';
import { misstated, workbook, zipOf } from './workbook.ts';

const JULY_10 = 46578;
const WALK = [
  ['Name', 'Price'],
  ['Walk', 5],
];

test("a workbook's own dates and numbers need no option", async ({ shop }) => {
  const rows = (day) => [
    ['Summer'],
    [],
    ['Name', 'Date', 'Time', 'Capacity', 'Price', 'Tax', 'Tax percent', 'Closed'],
    [
      'Whales',
      [day + 0.375, 22],
      null,
      1000,
      [1234.5, '#,##0.00\\ [$€-407]'],
      'VAT',
      [0.08875, 10],
    ],
    ['Whales', [day + 1, 'd/m/yy'], [0.39583333333333331, 20], 12, [89, 44], null, null, 1],
    ['Whales', day + 2, 0.75, '8', { xml: '<f>178*0.9</f><v>160.20000000000002</v>' }],
    [
      'Whales',
      [day + 2.99999999999, 22],
      null,
      null,
      7,
      null,
      null,
      { type: 'b', xml: '<v>1</v>' },
    ],
    ['Whales', { type: 'd', xml: '<v>2027-07-14T00:00:00Z</v>' }, '9am', null, '9,50'],
    ['Total', null, null, 1020, 1500.2],
  ];
  const { notes } = await load(shop, 'Trips', workbook({ Trips: rows(JULY_10) }));
  expect(notes).toEqual(['Row 9 holds a total, and was skipped.']);
  const [first, ...departures] = await savedRows(shop, 'Trips');
  expect(first['Tax percent']).toBe('8.8750');
  expect(departures.map((it) => [it.Departure, it.Capacity, it.Price, it.Closed])).toEqual([
    ['2027-07-10 09:00', '1000', '1234.50', 'no'],
    ['2027-07-11 09:30', '12', '89.00', 'yes'],
    ['2027-07-12 18:00', '8', '160.20', 'no'],
    ['2027-07-13 00:00', '', '7.00', 'yes'],
    ['2027-07-14 09:00', '', '9.50', 'no'],
  ]);
  const macintosh = workbook({ Trips: rows(JULY_10 - 1462) }, { is1904: true });
  expect(await load(shop, 'Trips', macintosh)).toMatchObject({ ...UNCHANGED, rows: 5 });
});

test('text is read in all the ways in which it is stored', async ({ shop }) => {
  const rich = '<r><t>山</t></r><r><rPr><b/></rPr><t>田&#x20BB7;</t></r><rPh><t>ヤマダ</t></rPh>';
  const file = workbook({
    Clients: [
      ['Email', 'First name', 'Last name', 'Phone', 'Kennitala', 'Address'],
      ['a@example.com', 'A & <B>', { type: 'inlineStr', xml: `<is>${rich}</is>` }, 6110101],
      [
        'b@example.com',
        { type: 'str', xml: '<f>PROPER("bo")</f><v>Bo</v>' },
        'Berg',
        [3546110102, '"+"0'],
        [101302989, '000000-0000'],
        'Road 1_x000D_\n101 Town',
      ],
    ],
  });
  expect((await load(shop, 'Clients', file)).notes).toEqual([
    expect.stringMatching(/"Phone" holds numbers, so a zero or plus sign/),
  ]);
  expect(await savedRows(shop, 'Clients')).toMatchObject([
    { 'First name': 'A & <B>', 'Last name': '山田𠮷', Phone: '6110101' },
    {
      'First name': 'Bo',
      Phone: "'+3546110102",
      'Unique id': '010130-2989',
      Address: 'Road 1, 101 Town',
    },
  ]);
});

test('a cell that has no sound value is named, and comes back as CSV', async ({ shop }) => {
  const file = workbook({
    Trips: [
      ['Name', 'Price', 'Code', 'Departure'],
      ['A', { type: 'e', xml: '<f>1/0</f><v>#DIV/0!</v>' }],
      ['B', { xml: '<f>1+1</f>' }],
      ['C', [5, '"$"0.00']],
      ['D', [JULY_10, 14]],
      ['E', 1.234, null, [JULY_10 + 0.375, 22]],
      ['F', 5, 19850112345678900],
      ['G', 5, [198501000000, 11]],
    ],
  });
  expect(await problemsOf(shop, 'Trips', file)).toEqual(
    [
      /^2 Price: "#DIV\/0!" is the error of a formula/,
      /^3 Price: .* formula with no result/,
      /^4 Price: is marked "\$", but is in EUR/,
      /^5 Price: "2027-07-10" is not a number/,
      /^6 Price: EUR has 2 decimals/,
      /^7 Code: .* digits are lost/,
      /^8 Code: "1.98501E\+11" .* digits are lost/,
    ].map((it) => expect.stringMatching(it)),
  );
  const { skippedFile } = await load(shop, 'Trips', file, { skipBadRows: true }, 'skippedFile');
  expect(skippedFile).toContain('\r\nE,1.2340,,2027-07-10 09:00,');
  expect(await problemsOf(shop, 'Trips', skippedFile)).toHaveLength(7);
});

test('the sheet is the one that fits, or the one that is named', async ({ shop }) => {
  const sheets = { Notes: [['Read me']], Empty: [], Old: [['Name'], ['Ride']], Now: WALK };
  const after = '<mergeCells><mergeCell ref="A1:B1"/><mergeCell ref="B2:B3"/></mergeCells>';
  const file = workbook(sheets, { hidden: ['Old'], after });
  const fields = 'notes reading { sheet sheets }';
  expect(await load(shop, 'Trips', file, {}, fields)).toEqual({
    notes: expect.arrayContaining([
      'Only the sheet "Now" was read.',
      'Merged cells, such as B2:B3, count for their first row only.',
    ]),
    reading: { sheet: 'Now', sheets: ['Notes', 'Empty', 'Now'] },
  });
  expect(await problemsOf(shop, 'Trips', workbook(sheets))).toEqual([
    expect.stringMatching(/"Now", "Old" could each be meant.*--sheet/),
  ]);
  await load(shop, 'Trips', file, { sheet: 'old' });
  expect(await savedRows(shop, 'Trips')).toMatchObject([{ Name: 'Walk' }, { Name: 'Ride' }]);
  expect(await failure(load(shop, 'Trips', file, { sheet: 'Next' }))).toMatchObject({
    field: 'sheet',
    message: expect.stringContaining('is not one of "Notes", "Empty", "Now"'),
  });
  // A workbook's skipped rows are CSV, and import with the same options.
  expect((await load(shop, 'Trips', 'Name\nA', { sheet: 'Now' })).created).toBe(1);
});

test('a file that is no sound workbook is refused, with what it is', async ({ shop }) => {
  const sound = workbook({ Trips: WALK });
  const withSheet = (xml) =>
    workbook({ Trips: [] }, { parts: { 'xl/worksheets/sheet0.xml': xml } });
  const compound = Buffer.from('d0cf11e0a1b11ae1', 'hex');
  const refusals = [
    [compound, /old format \(\.xls\)/],
    [Buffer.concat([compound, Buffer.from('EncryptedPackage', 'utf16le')]), /has a password/],
    [zipOf({ mimetype: 'application/vnd.oasis.opendocument', 'content.xml': '' }), /\.ods/],
    [zipOf({ 'trips.csv': 'Name' }), /zip archive, and no workbook/],
    [Buffer.from('<html><table><tr><td>Name'), /web page/],
    [workbook({ Trips: [] }), /is empty/],
    [sound.subarray(0, -30), /damaged/],
    [misstated(sound, 'checksum', 1), /damaged/],
    [misstated(sound, 'size', 10), /damaged/],
    [withSheet('<worksheet><sheetData><row r="1">'), /damaged/],
    [withSheet('<a><row r="2"/><row r="1"/></a>'), /damaged/],
    [withSheet('<a><row><c t="s"><v>7</v></c></row></a>'), /damaged/],
    [withSheet('<a>'.repeat(200) + '</a>'.repeat(200)), /damaged/],
    [withSheet(`<a b="${'c'.repeat(2 ** 21)}"/>`), /damaged/],
  ];
  for (const [file, problem] of refusals) {
    expect(await problemsOf(shop, 'Trips', file)).toEqual([expect.stringMatching(problem)]);
  }
  expect(await shop.count('Trip')).toBe(0);
});

test('a workbook may not unpack to more than a server can hold', async ({ shop }) => {
  const repeated = { type: 's', xml: '<v>1</v>' };
  const rows = [['Name'], ['x'.repeat(32_000)], ...Array(100).fill(Array(21).fill(repeated))];
  const wide = '<a><row><c r="XFD1"><v>1</v></c></row></a>';
  const refusals = [
    [misstated(workbook({ Trips: WALK }), 'size', 250_000_001), 'unpacks to over 250 MB'],
    [workbook({ Trips: rows }), 'over 64 MB of text'],
    [workbook({ Trips: [] }, { parts: { 'xl/worksheets/sheet0.xml': wide } }), '500 columns'],
  ];
  for (const [file, rule] of refusals) {
    expect(await failure(load(shop, 'Trips', file))).toMatchObject({
      code: 'TOO_LARGE',
      message: expect.stringContaining(rule),
    });
  }
});

test('the command reads a workbook', async ({ shop, site }) => {
  const cwd = scratchFolder();
  const long = Array.from({ length: 60 }, (_, n) => [`Trip ${n}`, `${n} `.repeat(6000).trim()]);
  writeFileSync(join(cwd, 'in.xlsx'), workbook({ A: WALK, B: [['Name', 'Description'], ...long] }));
  const args = ['import', 'trips', 'in.xlsx', '--sheet', 'B', '-w', shop.slug];
  expect((await waypost(args, site.env, { cwd }).ended).stdout).toContain('Trip: 60 created');
  expect((await savedRows(shop, 'Trips')).map((it) => [it.Name, it.Description])).toEqual(long);
});
