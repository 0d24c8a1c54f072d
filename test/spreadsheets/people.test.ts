import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { member } from '../access/people.ts';
import { plan } from '../enrollments/steps.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { scratchFolder, waypost } from '../support/process.ts';
import { example, load, problemsOf, save, savedRows, UNCHANGED } from './files.ts';

const HEADER = 'Email,First name,Last name';

test('clients go out and come back unchanged, plus signs and all', async ({ shop, site }) => {
  expect(await load(shop, 'Clients', example('clients'))).toMatchObject({ created: 3, updated: 0 });
  const file = await save(shop, 'Clients');
  expect(file).toContain(",'+354 555 0101,");
  expect(await load(shop, 'Clients', file)).toMatchObject(UNCHANGED);
  expect(await shop.count('Event', "name = 'CLIENTS_IMPORTED'")).toBe(1);

  const empty = await site.shop();
  await load(empty, 'Clients', file);
  expect(await save(empty, 'Clients')).toBe(file);
  expect(await empty.count('Client', "phone = '+354 555 0101'")).toBe(1);

  const change = ['E-mail,Phone,Country', 'ANNA@example.com,-,no'];
  expect(await load(shop, 'Clients', change)).toMatchObject({ created: 0, updated: 1 });
  const [anna] = await savedRows(shop, 'Clients');
  expect(anna).toMatchObject({ 'First name': 'Anna', Phone: '', Country: 'NO' });
});

test('the counts are those of the stored rows, also with a client twice', async ({ shop }) => {
  const file = [HEADER, 'a@example.com,A,Berg', 'b@example.com,B,Berg'];
  expect(
    await problemsOf(shop, 'Clients', [...file, 'A@example.com,A,Dal', 'c@example.com,C']),
  ).toEqual([
    '4 Last name: contradicts row 2. Keep one of the two values.',
    '5 Last name: is required for a new client.',
  ]);
  expect(await shop.count('Client')).toBe(0);
  const twice = [...file, 'A@example.com,A,Berg'];
  const [one, other] = await Promise.all([1, 2].map(() => load(shop, 'Clients', twice)));
  expect([one.rows, one.created + other.created, await shop.count('Client')]).toEqual([3, 2, 2]);
});

test('a passenger list has those who travel, and no formula', async ({ shop, site }) => {
  const trip = await shop.trip();
  const participants = [
    { type: 'ADULT', name: '=1+1' },
    { type: 'CHILD', name: 'Óli' },
  ];
  const { code } = await shop.book(trip, { children: 1 }, { participants });
  await shop.cancel(await shop.book(trip));
  const args = { departureId: trip.departures[0].id };
  expect(await savedRows(shop, 'Passengers', args)).toMatchObject([
    { Order: code, Name: "'=1+1", Products: 'Ticket', 'Booked by': 'Anna Berg', Balance: '150.00' },
    { Order: code, Name: 'Óli', 'Pax type': 'CHILD', Balance: '' },
  ]);
  expect((await failure(save(await site.shop(), 'Passengers', args))).code).toBe('NOT_FOUND');
});

test('files are for staff only', async ({ shop }) => {
  const departureId = (await shop.trip()).departures[0].id;
  for (const admin of [shop.visitor, await shop.key()]) {
    const calls = [
      ...['Trips', 'Clients'].flatMap((it) => [save({ admin }, it), load({ admin }, it, HEADER)]),
      save({ admin }, 'Passengers', { departureId }),
    ];
    for (const { code } of await Promise.all(calls.map(failure))) {
      expect(code).toBe('NOT_AUTHORIZED');
    }
  }
});

test('the command imports and exports beside a running server', async ({ shop, site }) => {
  const cwd = scratchFolder();
  const run = (line) => waypost([...line.split(' '), '-w', shop.slug], site.env, { cwd }).ended;
  writeFileSync(join(cwd, 'in.csv'), 'Name,Departure,Price\nWalk,03/04/2099 09:00,5');

  const refused = await run('import trips in.csv --json');
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining('--date-order') });
  expect(JSON.parse(refused.stdout).problems).toMatchObject([{ row: 2, column: 'Departure' }]);
  expect(await run('import trips in.csv --date-order dmy')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Trip: 1 created'),
    stderr: expect.stringContaining('(100%)'),
  });

  const [list] = await Promise.all([
    run('export passengers --departure walk@2099-04-03T09:00'),
    run('export trips --output out.csv'),
  ]);
  expect(list).toMatchObject({ status: 0, stdout: expect.stringContaining('Order,Status,Name') });
  expect(readFileSync(join(cwd, 'out.csv'), 'utf8')).toBe(await save(shop, 'Trips'));
  expect(readdirSync(cwd).filter((it) => it.endsWith('.part'))).toEqual([]);
});

test('the command can change a meeting point in silence', async ({ shop, site }) => {
  const cwd = scratchFolder();
  const trip = await shop.trip();
  const order = await shop.book(trip);
  for (const [place, ...flags] of [['Hut'], ['Quay', '--no-notify']]) {
    writeFileSync(join(cwd, 'in.csv'), `Slug,Meeting point\n${trip.slug},${place}`);
    const args = ['import', 'trips', 'in.csv', '-w', shop.slug, ...flags];
    expect((await waypost(args, site.env, { cwd }).ended).status).toBe(0);
  }
  await site.settle();
  const { timeline } = await shop.read(order, 'timeline { name data }');
  const updates = timeline.filter(({ name }) => name === 'ORDER_UPDATED');
  const silent = updates.filter(({ data }) => data.silent);
  expect([updates.length, silent.length]).toEqual([2, 1]);
});

test('a client who has no last name comes back from an export', async ({ shop }) => {
  const enrollment = { productId: (await plan(shop)).id };
  await (await member(shop)).call('createEnrollment', { enrollment });
  expect(await savedRows(shop, 'Clients')).toMatchObject([{ 'Last name': '' }]);
  expect(await load(shop, 'Clients', await save(shop, 'Clients'))).toMatchObject(UNCHANGED);
});

test('a balance that is owed back is a number in the passenger list', async ({ shop }) => {
  const trip = await shop.trip();
  await shop.pay(await shop.book(trip), '120', { allowOverpayment: true });
  const rows = await savedRows(shop, 'Passengers', { departureId: trip.departures[0].id });
  expect(rows).toMatchObject([{ Balance: '-20.00' }]);
});
