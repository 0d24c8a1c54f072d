import fc from 'fast-check';
import iconv from 'iconv-lite';
import { readDate } from '../../src/platform/csv/dates.ts';
import { guardText, unguardText } from '../../src/platform/csv/formulas.ts';
import { readNumber } from '../../src/platform/csv/numbers.ts';
import { expect, test } from '../support/fixtures.ts';
import { load, problemsOf, savedRows, UNCHANGED } from './files.ts';

const CLEAN = 'Name,Code,Price\nCafé Tour,,"12,50"\n';

test('a file means the same however a spreadsheet saved it', async ({ shop }) => {
  await load(shop, 'Trips', CLEAN);
  expect(await savedRows(shop, 'Trips')).toMatchObject([{ Name: 'Café Tour', Price: '12.50' }]);
  const files = [
    ...['utf-8', 'utf-16le', 'utf-16be'].map((it) => iconv.encode(CLEAN, it, { addBOM: true })),
    ...['windows-1252', 'utf-16le'].map((it) => iconv.encode(CLEAN, it)),
    'Name,Product,Price\n---,---,---\nCAFE\u0301\u00a0TOUR,ticket.,12.5\n\x1a',
    'Name;Price\r\nCafé Tour;12,50\r\n',
    'Name\tCode\tPrice\r"Café Tour"\t\t12,50',
    'sep=;\nPrices, 2027;;\n;;\n NAME ; price_ ;\n\n Café Tour ; "12,50 €" ;\n;;\n',
  ];
  for (const file of files) {
    expect(await load(shop, 'Trips', file)).toMatchObject({ ...UNCHANGED, rows: 1 });
  }
});

test('a file that would be misread is refused', async ({ shop }) => {
  const mac = iconv.encode(CLEAN, 'macintosh');
  const refusals = [
    [mac, /^2 Name: .* --encoding/],
    [iconv.encode('Name\nМосква', 'windows-1251'), /^2 Name: .* --encoding/],
    ['Name,Price\nCafé Tour,12,50', /^2 null: has more cells/],
    ['Name,Price,Code\nCafé Tour,12,50,', /^2 null: has more cells/],
    ['Name,Description\nA,fine\nB,"open\nC,x', /^3 null: A quotation mark/],
    ['Name,Description\nA,"open\nB,"closed"\nC,x', /^2 null: A quotation mark/],
    ['Name,Price,price\nA,1,2', /^1 price: means the same/],
    ['', /no header row/],
    [Buffer.from('504b03041400', 'hex'), /workbook/],
  ];
  for (const [file, problem] of refusals) {
    expect(await problemsOf(shop, 'Trips', file)).toEqual([expect.stringMatching(problem)]);
  }
  await load(shop, 'Trips', mac, { encoding: 'macintosh' });
  expect(await savedRows(shop, 'Trips')).toMatchObject([{ Name: 'Café Tour' }]);
});

test('what can be read two ways is settled by a clue or an option', async ({ shop, site }) => {
  const file = ['Name;Departure;Price', 'A;03/04/2027 09:00;1.230'];
  expect(await problemsOf(shop, 'Trips', file)).toEqual([
    expect.stringMatching(/^2 Departure: .* 2027-04-03 or 2027-03-04.*--date-order/),
    expect.stringMatching(/^2 Price: .* 1.230 or 1230.*--decimal/),
  ]);
  const clues = ['B;13/04/2027 09:00;9,50', 'C;04/13/2027 09:00;9.50'];
  expect(await problemsOf(shop, 'Trips', [...file, ...clues])).toHaveLength(2);

  await load(shop, 'Trips', [...file, clues[0]]);
  expect(await savedRows(shop, 'Trips')).toContainEqual(
    expect.objectContaining({ Departure: '2027-04-03 09:00', Price: '1230.00' }),
  );
  const other = await site.shop();
  await load(other, 'Trips', file, { dateOrder: 'MDY', decimal: 'POINT' });
  expect(await savedRows(other, 'Trips')).toContainEqual(
    expect.objectContaining({ Departure: '2027-03-04 09:00', Price: '1.23' }),
  );
});

test('dates and numbers are read in their common spellings', () => {
  for (const date of [
    '2027-07-10T21:00:00',
    '2027/7/10 21:00',
    '10.07.2027 21.00',
    '10-Jul-27 9:00 PM',
    'Saturday, July 10th, 2027 at 9pm',
  ]) {
    expect(readDate(date)).toBe('2027-07-10T21:00');
  }
  expect(readDate('7/13/27 12:05 AM')).toBe('2027-07-13T00:05');
  for (const date of ['2027-07-10T09:00Z', '2027-07-10 24:00', '46578', '27-07-10']) {
    expect(() => readDate(date)).toThrow();
  }
  for (const number of ['1234.5', '1,234.5', '1.234,5', '1\u00a0234,5', "1'234.5"]) {
    expect(readNumber(number)).toBe('1234.5');
  }
  for (const number of ['-1', '1e3', '1,23,4', '1 2', '.']) {
    expect(() => readNumber(number)).toThrow('is not a number');
  }
});

test('any text is written so that it is no formula, and is read back as it was', () => {
  const texts = fc.string({ unit: fc.constantFrom(...'\'=+-@"a\t'), maxLength: 6 });
  const isSafe = (text) => !/^[=+\-@\t]/.test(guardText(text));
  fc.assert(
    fc.property(texts, (text) => isSafe(text) && unguardText(guardText(text)) === text),
    { seed: 1, numRuns: 2000 },
  );
});
