// Files as shops, address books and operators' own price lists have them.
import iconv from 'iconv-lite';
import { readDate } from '../../src/platform/csv/dates.ts';
import { LANGUAGES } from '../../src/platform/languages/catalogues.ts';
import { expect, test } from '../support/fixtures.ts';
import { load, problemsOf, savedRows, UNCHANGED } from './files.ts';

const AT = '2027-07-10 09:00';
const pricesIn = async (shop) => (await savedRows(shop, 'Trips')).flatMap((it) => it.Price || []);

/** How the first rows' cells of one column are understood. */
async function valuesOf(shop, file, column: string, options = {}) {
  const fields = 'reading { firstRows { cells { column value } } }';
  const dry = { dryRun: true, skipBadRows: true, ...options };
  const { reading } = await load(shop, 'Trips', file, dry, fields);
  return reading.firstRows.map(({ cells }) => cells.find((it) => it.column === column).value);
}

test('no other column or currency makes an amount a thousand times too low', async ({ shop }) => {
  await load(shop, 'Trips', [
    'Name;Price;Currency;Tax;Tax percent',
    'A;15.000;ISK;VAT;11.0',
    'B;99.50;EUR',
    'C;15,000 kr;isk',
    'D;1.250;KWD',
    'H;0.500;KWD',
  ]);
  expect(await pricesIn(shop)).toEqual(['15000', '99.50', '15000', '1.2500', '0.500']);
  const beside = ['Name;Price;Tax;Tax percent;Departure;Capacity', `E;1.200;VAT;11.0;${AT};1.000`];
  expect(await problemsOf(shop, 'Trips', beside)).toEqual([
    expect.stringMatching(/^2 Price: "1.200" may be 1.200 or 1200.*--decimal/),
    expect.stringMatching(/^2 Capacity: "1.000" may be/),
  ]);
  const padded = ['Name;Price;Currency', 'F;500.000;ISK', 'G;12900.000;ISK'];
  expect(await valuesOf(shop, padded, 'Price')).toEqual(['500.000', '12900.000']);
  const told = await load(shop, 'Trips', padded.slice(0, 2), { decimal: 'POINT' });
  expect(told.notes).toContainEqual(expect.stringMatching(/^"500.000" was not read as thousands/));
});

test('an amount may be written as on a price tag', async ({ shop }) => {
  const krona = ['12.900 kr', 'kr. 12.900', 'ISK 12,900', '12.900,- kr.'];
  const rows = krona.map((price, n) => `K${n};${price};ISK`);
  await load(shop, 'Trips', ['Name;Price;Currency', ...rows, 'A;89,-', 'B;€ 89.–', 'C;８９']);
  expect(await pricesIn(shop)).toEqual([...Array(4).fill('12900'), ...Array(3).fill('89.00')]);
});

test('a price list with a column for each pax type sells at those prices', async ({ shop }) => {
  const file = [
    'Tour name,Start date,Seats,Duration (hours),Adult price,Price (child)',
    `Whales,${AT},12,2.5 h,89,44.50`,
    'Total,,12,,€89',
  ];
  expect((await load(shop, 'Trips', file)).notes).toEqual([
    'Row 3 holds a total, and was skipped.',
  ]);
  expect(await savedRows(shop, 'Trips')).toMatchObject([
    { 'Length in minutes': '150' },
    { Capacity: '12', 'Pax type': 'ADULT', Price: '89.00' },
    { 'Pax type': 'CHILD', Price: '44.50' },
  ]);
  expect(await load(shop, 'Trips', file)).toMatchObject(UNCHANGED);
  expect(await problemsOf(shop, 'Trips', ['Name,Child price', 'Whales,$4'])).toEqual([
    '2 Child price: is marked "$", but is in EUR.',
  ]);
});

test('the report says what a heading may have changed about the sale', async ({ shop }) => {
  const notesOf = async (header, row, options = {}) =>
    (await load(shop, 'Trips', [`Name,${header}`, `Whales,${row}`], { dryRun: true, ...options }))
      .notes;
  const matching = (...patterns) => patterns.map((it) => expect.stringMatching(it));
  expect(await notesOf('Departure,Max pax,Price', `${AT},12,89`)).toEqual(
    matching(/^No limit on places.*"Whales"/, /"Max pax".*map it to "Capacity"/),
  );
  const mapping = [{ heading: 'Max pax', column: 'Capacity' }];
  expect(await notesOf('Departure,Max pax,Price', `${AT},12,89`, { mapping })).toEqual([]);
  expect(await notesOf('Departure,Capacity,Duration,Price', `${AT},12,3,89`)).toEqual(
    matching(/^Cannot be sold.*"Duration".*"Whales"/),
  );
  expect(await notesOf('Departure,Capacity,Length,Price', `${AT},12,3,89`)).toEqual(
    matching(/"Length" was read as "Length in days"/),
  );
  expect(await notesOf('Departure,Capacity,Fee', `${AT},12,89`)).toEqual(
    matching(/"Fee" is not known/, /^Cannot be sold.*no price: "Whales"/),
  );
  expect(await notesOf('Departure,Price', '2026-07-10 09:00,89')).toEqual(
    matching(/^Cannot be sold.*no departure to come/),
  );
});

test("a date may be a spreadsheet's count of days", async ({ shop }) => {
  const counts = ['46578.375', '46578,3958', '46579', '46578.40', '2027'];
  const file = ['Name;Departure;Time', ...counts.map((it) => `A;${it};0.375`)];
  expect(await valuesOf(shop, file, 'Departure')).toEqual([
    ...['2027-07-10T09:00', '2027-07-10T09:30', '2027-07-11'],
    ...[null, null],
  ]);
  expect((await valuesOf(shop, file, 'Time'))[0]).toBe('09:00');
});

test.for(LANGUAGES)('a date is read as it is written in %s', (language) => {
  const styles = [
    { dateStyle: 'full', timeStyle: 'short' },
    { dateStyle: 'medium', timeStyle: 'short' },
    {
      weekday: 'short',
      day: 'numeric',
      month: 'short',
      year: 'numeric',
      hour: 'numeric',
      minute: 'numeric',
    },
  ];
  for (const style of styles) {
    const format = new Intl.DateTimeFormat(language, { ...style, timeZone: 'UTC' });
    for (let month = 0; month < 12; month++) {
      const date = new Date(Date.UTC(2027, month, 2, 21));
      expect(readDate(format.format(date)), format.format(date)).toBe(date.toJSON().slice(0, 16));
    }
  }
});

test('another code page is asked about, and sound text is not', async ({ shop }) => {
  const file = (name, encoding) => iconv.encode(`Email,Name\na@example.com,${name}`, encoding);
  const foreign = {
    'windows-1250': ['Jiří Dvořák', 'Petr Černý', 'Ana Petrović', 'Jan Kamiński', 'Michał Nowak'],
    macintosh: ['Hans Müller', 'Jörg Berg', 'Jón Berg'],
    'windows-1254': ['Ali Yılmaz'],
  };
  for (const [encoding, names] of Object.entries(foreign)) {
    for (const name of names) {
      expect(await problemsOf(shop, 'Clients', file(name, encoding))).toEqual([
        expect.stringMatching(new RegExp(`^2 Name: .*"${name}" in ${encoding}.*--encoding`)),
      ]);
    }
  }
  const western = 'Søren Arnþór Sæunn Hélène Niccolò Muñoz Simões Müller O’Brien Miloš cioè 5 m³';
  expect((await load(shop, 'Clients', file(western, 'windows-1252'))).created).toBe(1);

  const named = { encoding: 'windows-1250' };
  expect((await load(shop, 'Clients', file('Jiří Dvořák', 'utf-8'), named)).notes).toEqual([
    'The file is sound UTF-8, so it was not read as windows-1250.',
  ]);
  const proper = file('Jiří Dvořák', 'windows-1250');
  expect(await load(shop, 'Clients', proper, named)).toMatchObject({ ...UNCHANGED, notes: [] });
});

test('one column of names is split, and the parts of an address are joined', async ({ shop }) => {
  const file = [
    'Customer,E-mail 1 - Value,Street,Address 2,Zip,City,Country / Region,Fax',
    'Anna María Berg,a@example.com,Road 1,Flat 2,101,Town,IS',
    '"Dal, Bo",b@example.com,"Road 2,\n102 Town",,102,Town',
    'Cees van der Berg,c@example.com,,,,Town',
    '"Dan Eng, Jr.",d@example.com',
  ];
  expect((await load(shop, 'Clients', file)).notes).toEqual([]);
  expect(await savedRows(shop, 'Clients')).toMatchObject([
    { 'First name': 'Anna María', Address: 'Road 1, Flat 2, 101 Town', Country: 'IS' },
    { 'First name': 'Bo', 'Last name': 'Dal', Address: 'Road 2, 102 Town' },
    { 'Last name': 'van der Berg', Address: '' },
    { 'First name': 'Dan', 'Last name': 'Eng, Jr.' },
  ]);
  expect(await problemsOf(shop, 'Clients', ['Email,Name', 'e@example.com,Eva'])).toEqual([
    '2 Name: needs a first and a last name, with a space between.',
  ]);
  await load(shop, 'Clients', ['Email,Prénom,Nom', 'a@example.com,Anna,María Berg']);
  expect(await load(shop, 'Clients', file)).toMatchObject(UNCHANGED);
  expect((await savedRows(shop, 'Clients'))[0]['Last name']).toBe('María Berg');
});

test('a phone number is taken from the best column that has one', async ({ shop }) => {
  const { notes } = await load(shop, 'Clients', [
    'Email,Name,Home Phone,Mobile Phone,Unique id',
    "a@example.com,Ann Berg,5550101,'0612345678,'0101302989",
    'b@example.com,Bo Berg,5550102',
  ]);
  expect(notes).toEqual(['The column "Home Phone" was read only where "Mobile Phone" is empty.']);
  expect(await savedRows(shop, 'Clients')).toMatchObject([
    { Phone: '0612345678', 'Unique id': '0101302989' },
    { Phone: '5550102' },
  ]);
  expect(
    await problemsOf(shop, 'Clients', ['Email,Unique id', 'a@example.com,1.98501E+11']),
  ).toEqual([expect.stringMatching(/^2 Unique id: .* a spreadsheet has shortened/)]);
});
