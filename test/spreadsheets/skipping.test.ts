import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, failure, test } from '../support/fixtures.ts';
import { scratchFolder, waypost } from '../support/process.ts';
import { load, savedRows } from './files.ts';

const FIELDS = 'rows created skipped skippedFile notes problems { row column cause }';

const skipping = (shop, kind, file, options = {}) =>
  load(shop, kind, file, { skipBadRows: true, ...options }, FIELDS);

test('bad rows come back as a file that imports once it is mended', async ({ shop }) => {
  const file = [
    'Email;First name;Last name;Phone;Remark',
    'a@example.com;Ann;Berg',
    'b@example.com;=1+1;;+354 555 0101;"@x;y"',
    'nobody;Carl;Dal;-',
  ];
  expect((await failure(load(shop, 'Clients', file))).problems).toHaveLength(2);
  const dry = await skipping(shop, 'Clients', file, { dryRun: true });
  expect(await shop.count('Client')).toBe(0);
  const report = await skipping(shop, 'Clients', file);
  expect(report).toEqual(dry);
  expect(report).toMatchObject({ rows: 3, created: 1, skipped: 2 });
  expect(report.problems).toMatchObject([
    { row: 3, column: 'Last name' },
    { row: 4, column: 'Email' },
  ]);
  expect(report.skippedFile.split('\r\n')).toEqual([
    '\uFEFFEmail;First name;Last name;Phone;Remark;Import problem',
    `b@example.com;'=1+1;;'+354 555 0101;"'@x;y";Row 3: Last name: is required for a new client.`,
    'nobody;Carl;Dal;-;;"Row 4: Email: ""nobody"" is not an email address."',
    '',
  ]);

  const second = await skipping(shop, 'Clients', report.skippedFile.replace('1+1;', '1+1;Eng'));
  expect(second).toMatchObject({
    created: 1,
    skipped: 1,
    notes: [expect.stringMatching(/Remark/)],
  });
  expect(second.skippedFile.match(/Import problem|Row \d/g)).toEqual(['Import problem', 'Row 3']);
  expect((await savedRows(shop, 'Clients'))[1]).toMatchObject({ 'First name': "'=1+1" });
  const last = await skipping(shop, 'Clients', second.skippedFile.replace('nobody', 'c@x.is'));
  expect(last).toMatchObject({ created: 1, skipped: 0, skippedFile: null, problems: [] });
});

test('a trip is skipped whole, and so is one that depends on it', async ({ shop }) => {
  const sold = await shop.trip({ capacity: 5 });
  await shop.book(sold, { adults: 3 });
  const { skippedFile } = await skipping(shop, 'Trips', [
    'Name,Departure,Capacity,Price,Tax,Tax percent',
    'Whales,2027-07-10 09:00,12,89,VAT,11',
    'Puffins,2027-07-10 09:00,12,59,VAT',
    'Caves,2027-07-10 09:00,12,40',
    'Whales,2027-07-11 09:00,many,89',
    `${sold.name},2027-07-10 09:00,2`,
    ',2027-07-10 09:00,2',
  ]);
  const causes = parse(skippedFile, { bom: true, columns: true }).map((it) => it['Import problem']);
  expect(causes).toEqual(
    [
      /belongs with row 5/,
      /^Row 3: Tax: there is no tax rate/,
      /^Row 5: Capacity/,
      /^Row 6: Capacity: cannot be below the 3/,
      /^Row 7: Name/,
    ].map((it) => expect.stringMatching(it)),
  );
  expect([await shop.count('Trip'), await shop.count('TaxRate')]).toEqual([2, 0]);
  expect(await shop.remaining(sold)).toBe(2);
  expect(await shop.count('Event', "name = 'TRIPS_IMPORTED'")).toBe(1);
});

test('a skipped row means the same without the rows that explained it', async ({ shop }) => {
  const { skippedFile } = await skipping(shop, 'Trips', [
    'Name;Departure;Capacity;Price',
    'Whales;07/13/2027 09:00;12;9,50',
    'Puffins;07/10/2027 09:00;many;1.200 €',
  ]);
  expect(skippedFile).toContain('Puffins;2027-07-10 09:00;many;1200 €;');
});

test('any number of rows can be skipped, but not a fault of the whole file', async ({ shop }) => {
  const bad = Array.from({ length: 150 }, (_, n) => `${n}@example.com,Ann`);
  const report = await skipping(shop, 'Clients', ['Email,First name', ...bad]);
  expect([report.skipped, report.problems.length, report.created]).toEqual([150, 100, 0]);
  const garbled = Buffer.from('Name\nWalk\n\xcc\xee\xf1\xea\xe2\xe0', 'latin1');
  expect((await failure(skipping(shop, 'Trips', garbled))).message).toContain('--encoding');
  expect(await shop.count('Trip')).toBe(0);
});

test('the command maps, shows and skips', async ({ shop, site }) => {
  const cwd = scratchFolder();
  const line = 'import trips in.csv --map What=Name --map Cost=Price --ignore Code --skip-bad-rows';
  const run = (rest) =>
    waypost([...`${line} ${rest}`.split(' '), '-w', shop.slug], site.env, { cwd }).ended;
  writeFileSync(join(cwd, 'in.csv'), 'What,Cost,Code\nWalk,"5,50",x\nRide,free,y');

  const [dry, ...refused] = await Promise.all(
    ['dry.csv --dry-run', 'in.csv', 'no/such/folder.csv'].map(run),
  );
  expect(dry.stdout).toContain('#2 "Cost" -> Price\n  #3 "Code" -> (ignored)');
  expect(dry.stdout).toContain('Row 2: Name "Walk", Price "5.50"');
  expect(refused).toMatchObject([
    { status: 1, stderr: expect.stringContaining('would overwrite') },
    { status: 1, stderr: expect.stringContaining('Cannot write') },
  ]);
  expect(await shop.count('Trip')).toBe(0);

  expect(await run('bad.csv')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Skipped 1 row: see bad.csv.'),
  });
  expect(readFileSync(join(cwd, 'bad.csv'), 'utf8')).toContain('Ride,free,y,"Row 3: Cost:');
  expect(await shop.count('Trip')).toBe(1);
});
