import { expect } from '../support/fixtures.ts';
import { card, choose, PHONE, sees, submit, test, tonight } from './steps.ts';

const TICKETED = 'id code tickets { code } contact { email }';

const party = (shop, trip, ...names) =>
  shop.book(
    trip,
    { adults: names.length },
    { fields: TICKETED, participants: names.map((name) => ({ type: 'ADULT', name })) },
  );

const arrivalsOf = async (shop, order) =>
  (await shop.read(order, 'participants { admittedAt }')).participants.map((it) =>
    Boolean(it.admittedAt),
  );

test('today follows the sales, and a departure is called off', async ({ shop, open }) => {
  const trip = await tonight(shop);
  const page = await open('ADMIN');
  await sees(card(page, 'Departures'), /21:00 Glacier walk 0\/10/);
  const order = await party(shop, trip, 'Ása', 'Bo');
  await sees(card(page, 'Departures'), /2\/10 €200.00/);

  await page.getByRole('link', { name: 'Glacier walk' }).click();
  await sees(card(page, 'Manifest'), /Ása.*Bo/);
  const dialog = await choose(page, 'Call off');
  await sees(dialog, /cancels 1 booking.*cannot be undone/);
  await dialog.getByLabel('Reason').fill('A storm is coming.');
  await submit(dialog, 'Call it off');
  await sees(page.getByRole('main'), /Called off/);
  const mails = await shop.mailsFor(order);
  expect(mails.filter(({ text }) => text.includes('A storm is coming.'))).toHaveLength(1);
});

test('a guide checks in by tap and by scanner, also with no connection', async ({ shop, open }) => {
  const trip = await tonight(shop);
  const departureId = trip.departures[0].id;
  const order = await party(shop, trip, 'Ása', 'Bo', 'Cleo', 'Dag');
  const page = await open('GUIDE', `/departures/${departureId}/check-in`, PHONE);
  const main = page.getByRole('main');
  async function scan(code) {
    await page.getByLabel('Name or code').fill(code);
    await page.keyboard.press('Enter');
  }
  await page.getByLabel('Ása').click();
  await sees(main, /Ása: checked in Owes €400.00/);
  await scan('NO-SUCH-CODE');
  await sees(main, /NO-SUCH-CODE: not checked in/);
  await scan(order.tickets[1].code);
  await sees(main, /2 of 4 checked in.*Bo: checked in/);

  // Every request fails, also that of the live updates.
  await page.route('**/graphql*', (route) => route.abort());
  await page.getByLabel('Cleo').click();
  await scan(order.tickets[3].code);
  await sees(main, /4 of 4 checked in.*No connection. 2 check-ins wait/);
  expect(await arrivalsOf(shop, order)).toEqual([true, true, false, false]);
  await shop.admin.call(
    'checkIn',
    { input: { departureId, code: order.tickets[3].code } },
    'outcome',
  );

  await page.unroute('**/graphql*');
  await sees(main, /Conflict: Dag/);
  expect(await arrivalsOf(shop, order)).toEqual([true, true, true, true]);
});
