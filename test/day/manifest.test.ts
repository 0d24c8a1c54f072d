import { parse } from 'csv-parse/sync';
import { GUEST, items, Octo, optionOf } from '../octo/client.ts';
import { boat } from '../orders/steps.ts';
import { readPdf } from '../pages/reading.ts';
import { reseller, sell, tripWith } from '../partners/steps.ts';
import { expect, testWith } from '../support/fixtures.ts';
import { statementsOf } from '../support/statements.ts';
import { admit, mark, note, party } from './steps.ts';

const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));

const MANIFEST = `notes { text } totals { parties booked owed { amount } paxTypes { name count } }
  parties { name phone reseller status balanceDue { amount } notes { text } guests {
    name paxType products seats remarks admittedAt noShowAt answers { question value } } }`;

const csvOf = (as, args) => as.call('manifestCsv', args, '');
const pdfOf = async (as, args) =>
  readPdf(Buffer.from(await as.call('manifestPdf', args, ''), 'base64'));

/** A buyer of two, a partner's guest, an OCTO guest and a held order. */
async function fullDay(shop) {
  const diet = { id: 'diet', name: 'Diet', dataType: 'STRING', level: 'ALL_CUSTOMER' };
  const terms = { inputFields: [{ ...diet, required: false }] };
  const trip = await tripWith(shop, terms, { meetingPoint: 'Old harbour' });
  const departureId = trip.departures[0].id;
  const passport = { passportNumber: 'A7654321', dateOfBirth: '1984-03-29' };
  const participants = [
    { type: 'ADULT', name: 'Örn Berg', email: 'orn@example.com', ...passport },
    { type: 'CHILD', name: '=Bo Berg' },
  ];
  const client = { firstName: 'Örn', phone: '+354 555 0101' };
  const order = await party(shop, trip, ['Örn'], { wish: { children: 1 }, participants, client });
  await shop.pay(order, '25');
  await admit(shop.admin, order, { code: order.tickets[0].code });
  await mark(shop.admin, 'markNoShow', order);

  const partner = await reseller(shop);
  const inputFields = [{ id: 'diet', value: 'Vegan, see cy@example.com' }];
  const guests = [{ type: 'ADULT', name: 'Cy Dunn', phone: '555 0102', inputFields }];
  const { bookingId } = await sell(partner, trip, { guests });
  const octo = new Octo(partner);
  const wish = { availabilityId: departureId, unitItems: items('ADULT'), notes: 'Hotel Borg' };
  const { uuid } = await octo.post('/bookings', { ...optionOf(trip), ...wish });
  await octo.post(`/bookings/${uuid}/confirm`, { contact: GUEST });
  await shop.book(trip, {}, { as: await shop.key({ environment: 'SANDBOX' }) });
  await shop.cancel(await shop.book(trip));
  await shop.useSandbox();
  await shop.book(trip);

  const resold = await shop.read({ id: bookingId }, 'client { id }');
  await note(shop.admin, { clientId: resold.client.id }, 'Net terms end in May', true);
  await note(shop.admin, { clientId: order.client.id }, 'Hard of hearing', true);
  await note(shop.admin, { orderId: order.id }, 'Haggles');
  await note(shop.admin, { departureId }, 'Small boat, ask pier@example.com', true);
  return { departureId };
}

test("a manifest has every party, and a reseller's guest owes nothing", async ({ shop }) => {
  const args = await fullDay(shop);
  const { parties, totals } = await shop.admin.call('manifest', args, MANIFEST);
  const resold = { reseller: 'Far Away', balanceDue: null, notes: [] };
  const answers = [{ question: 'Diet', value: 'Vegan, see cy@example.com' }];
  expect(parties).toMatchObject([
    { name: 'Cy Dunn', phone: '555 0102', ...resold, guests: [{ answers }] },
    { name: 'Gudrun Vestdal', ...resold, guests: [{ answers: [], remarks: ['Hotel Borg'] }] },
    {
      name: 'Örn Berg',
      phone: '+354 555 0101',
      balanceDue: { amount: '125.00' },
      notes: [{ text: 'Hard of hearing' }, { text: 'Haggles' }],
      guests: [
        { paxType: 'ADULT', products: ['Ticket'], admittedAt: expect.any(String) },
        { paxType: 'CHILD', noShowAt: expect.any(String) },
      ],
    },
    { name: 'Anna Berg', status: 'PENDING' },
  ]);
  const paxTypes = [
    { name: 'ADULT', count: 3 },
    { name: 'CHILD', count: 1 },
  ];
  expect(totals).toEqual({ parties: 3, booked: 4, owed: [{ amount: '125.00' }], paxTypes });

  const rows = parse(await csvOf(shop.admin, args), { columns: true, bom: true });
  expect(rows.filter((it) => it.Order).map((it) => [it.Name, it['Balance due']])).toEqual([
    ['Cy Dunn', ''],
    ['Gudrun Vestdal', ''],
    ['Örn Berg', '125.00'],
    ["'=Bo Berg", ''],
    ['', '100.00'],
  ]);
  expect(rows.find((it) => it.Status === 'Total owed')['Balance due']).toBe('125.00');
  const { text } = await pdfOf(shop.admin, args);
  for (const part of ['Owes EUR 125.00', 'Office note: Haggles', 'Sold by Far Away', '3 × Adult'])
    expect(text).toContain(part);
  expect(await shop.count('Event', `data->>'what' = 'manifest'`)).toBe(2);
});

test('a guide gets what the work needs, in every form', async ({ shop }) => {
  const args = await fullDay(shop);
  const guide = await shop.key({ role: 'GUIDE' });
  const handedOn = { ...args, forGuide: true };
  for (const text of [
    JSON.stringify(await guide.call('manifest', args, MANIFEST)),
    await csvOf(guide, args),
    await csvOf(shop.admin, handedOn),
    (await pdfOf(guide, args)).text,
    (await pdfOf(shop.admin, handedOn)).text,
  ]) {
    for (const part of ['Hard of hearing', 'Small boat', 'Vegan', '555 0101', '125.00'])
      expect(text).toContain(part);
    expect(text).not.toMatch(/@|A7654321|1984|Haggles|Net terms|\b(70|150)\.00/);
  }
});

test('each guest has their own seat', async ({ shop }) => {
  const order = await party(shop, await boat(shop), ['Anna', 'Bo'], {
    wish: { seats: ['C', 'B'] },
  });
  const args = { departureId: order.departureId };
  const { parties } = await shop.admin.call('manifest', args, MANIFEST);
  expect(parties[0].guests.map(({ seats }) => seats)).toEqual([['C'], ['B']]);
  expect((await pdfOf(shop.admin, args)).text).toMatch(/Anna Adult Seat Seat C/);
});

test('sixty parties with long texts lose nothing in print, and take no more statements', async ({
  shop,
}) => {
  const long =
    'Hrafnhildur Aðalbjörg Wolfeschlegelsteinhausen-Bergerdorff de la Santísima Trinidad';
  const trip = await shop.trip({ name: `Whales, puffins and northern lights with ${long}` });
  const args = { departureId: trip.departures[0].id };
  const cost = async () => {
    await shop.admin.call('manifest', args, MANIFEST);
    return (await statementsOf(() => shop.admin.call('manifest', args, MANIFEST))).length;
  };
  const orders = [await party(shop, trip, Array(45).fill(long))];
  const ofOne = await cost();
  while (orders.length < 60) {
    const client = { lastName: orders.length % 7 ? 'Berg' : long, phone: '+49 (0)30 1234 5678 90' };
    orders.push(await shop.book(trip, { adults: 1 + (orders.length % 3) }, { client }));
  }
  await note(shop.admin, { orderId: orders[1].id }, `${'Needs a ramp. '.repeat(350)}The end.`);
  await note(shop.admin, args, `${'Mind the swell. '.repeat(40)}\nhttp://${'x'.repeat(200)}`);
  expect(await cost()).toBe(ofOne);
  const { text, pages } = await pdfOf(shop.admin, args);
  for (const part of [...orders.map(({ code }) => code), 'The end.', '(continued)'])
    expect(text).toContain(part);
  expect(pages.at(-1)).toContain(`${pages.length}/${pages.length}`);
}, 60_000);
