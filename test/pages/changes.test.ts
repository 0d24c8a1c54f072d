import { enroll, plan } from '../enrollments/steps.ts';
import { expect, test } from '../support/fixtures.ts';
import { tripWith } from '../tickets/ticketed.ts';
import { visit } from './reading.ts';

const DAY = 1440;
const TERMS = {
  refundTiers: [
    { minutesBefore: 7 * DAY, refundPercent: '100' },
    { minutesBefore: DAY, refundPercent: '25' },
  ],
  rescheduleMinutesBefore: DAY,
};

const changesOf = ({ publicUrl }) => `${publicUrl}/changes`;

async function mailedLink(shop, order) {
  await visit(changesOf(order), { change: 'link' });
  const mail = (await shop.mailsFor(order)).findLast((it) => it.subject.startsWith('Move or'));
  const [url, key] = mail.text.match(/http\S+\?key=(\S+)/);
  return { url, key };
}

test('a customer sees the refund, and cancels only for that one', async ({ site, shop }) => {
  await shop.useSandbox();
  const order = await shop.book(await tripWith(shop, TERMS));
  await shop.payAt(order.paymentLink);
  expect((await visit(order.publicUrl)).html).toContain(changesOf(order));
  site.setTime('2027-07-03T08:00Z');
  const { url, key } = await mailedLink(shop, order);
  expect((await visit(url)).buttons).toEqual(['Cancel, and get EUR 137.00 back']);

  site.setTime('2027-07-03T10:00Z');
  const late = await visit(changesOf(order), { change: 'cancel', key, refund: '13700' });
  expect([late.status, late.buttons]).toEqual([409, ['Cancel, and get EUR 34.25 back']]);
  expect((await visit(changesOf(order), { change: 'cancel', key })).status).toBe(409);
  expect((await visit(changesOf(order), late.hidden)).location).toBe(order.publicUrl);
  expect(await shop.read(order, 'status paid { amount }')).toEqual({
    status: 'CANCELLED',
    paid: { amount: '102.75' },
  });
  for (const path of ['', '/payments'])
    expect((await visit(order.publicUrl + path)).text).toContain('Cancellation fee EUR 102.75');
});

test("the page's address alone changes nothing", async ({ site, shop }) => {
  const trip = await tripWith(shop, TERMS);
  const [order, other] = [await shop.book(trip), await shop.book(trip)];
  const page = await visit(changesOf(order));
  expect([page.buttons, page.text.includes('You get back')]).toEqual([['Mail me the link'], true]);
  const [own, foreign] = [await mailedLink(shop, order), await mailedLink(shop, other)];
  const ask = async () => (await visit(changesOf(order), { change: 'link' })).status;
  expect([await ask(), await ask(), await ask()]).toEqual([303, 303, 429]);

  const send = (key, change = 'cancel') => visit(changesOf(order), { change, key, refund: '0' });
  for (const key of ['', foreign.key, `9${own.key}`]) expect((await send(key)).status).toBe(403);
  expect((await send('', 'move')).status).toBe(403);
  site.setTime('2027-01-17T00:00Z');
  expect((await send(own.key)).status).toBe(403);
  expect((await shop.read(order)).status).toBe('CONFIRMED');
});

test('a customer moves to a departure that is open, has room and costs no more', async ({
  shop,
}) => {
  const departures = [{}, { capacity: 2 }, { capacity: 1 }, {}, {}, {}].map((it, index) => ({
    startsAt: `2027-07-1${index}T09:00`,
    ...it,
  }));
  const rates = [
    { paxType: 'ADULT', price: '100' },
    { paxType: 'ADULT', price: '120', validFrom: '2027-07-15' },
  ];
  const trip = await shop.trip({ departures, products: [{ name: 'Walk', rates, terms: TERMS }] });
  const ids = trip.departures.map(({ id }) => id);
  await shop.admin.call('updateDeparture', { id: ids[3], input: { closed: true } });
  const order = await shop.book(trip, { adults: 2 });
  const { url, key } = await mailedLink(shop, order);
  const offered = ({ html }) => [...html.matchAll(/<option value="(.*?)"/g)].map(([, id]) => id);
  expect(offered(await visit(url))).toEqual([ids[1], ids[4]]);
  expect(offered(await visit(`${url}&from=2027-07-13`))).toEqual([ids[4]]);

  await shop.book(trip, { departureId: ids[1] });
  const move = (departureId) => visit(changesOf(order), { change: 'move', key, departureId });
  for (const id of [ids[1], ids[3], ids[5], '']) {
    const refused = await move(id);
    expect([refused.status, offered(refused)]).toEqual([409, [ids[4]]]);
  }
  const { text } = await visit((await move(ids[4])).location);
  expect(text).toMatch(/Your departure is now Wednesday,? 14 July 2027/);
});

test('a move does not overdraw a pass', async ({ shop }) => {
  const trip = await shop.trip({
    departures: [10, 11, 12].map((day) => ({ startsAt: `2027-07-${day}T09:00` })),
    products: [{ name: 'Ticket', rates: [{ price: '100' }], terms: TERMS }],
  });
  const [, used, free] = trip.departures;
  const club = await plan(shop, { pass: { tripIds: [], freePlaces: 1 } });
  const using = { as: shop.admin, passId: (await enroll(shop, club)).id };
  const order = await shop.book(trip, {}, using);
  await shop.book(trip, { departureId: used.id }, using);
  const { key } = await mailedLink(shop, order);
  const move = ({ id }) => visit(changesOf(order), { change: 'move', key, departureId: id });
  expect([(await move(used)).status, (await move(free)).status]).toEqual([409, 303]);
});
