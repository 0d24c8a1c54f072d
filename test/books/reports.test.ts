import { enroll, plan } from '../enrollments/steps.ts';
import { Octo } from '../octo/client.ts';
import { plain } from '../orders/model/agreement.ts';
import { boat, change, step } from '../orders/steps.ts';
import { draft, reseller, sell, tripWith } from '../partners/steps.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { amounts } from './steps.ts';

const SUMMER = { from: '2027-07-01', to: '2027-08-31' };

async function occupancy(shop, input = {}) {
  const fields = 'periodStart weekday tripName departures emptyDepartures booked capacity percent';
  const rows = await shop.admin.call('occupancyReport', { input: { ...SUMMER, ...input } }, fields);
  return rows.map((row) =>
    Object.values(row)
      .filter((it) => it !== null)
      .join(' '),
  );
}

test('occupancy by trip, weekday and month', async ({ shop }) => {
  const days = ['07-10', '07-12', '07-13', '07-14', '08-07'];
  const departures = days.map((day) => ({ startsAt: `2027-${day}T23:30`, capacity: 6 }));
  const walk = await shop.trip({ name: 'Walk', departures });
  const [, , closed, calledOff, august] = walk.departures;
  await shop.book(walk, { adults: 2, infants: 1 });
  await shop.book(walk, { adults: 6, departureId: august.id });
  await shop.cancel(await shop.book(walk));
  await shop.admin.call('updateDeparture', { id: closed.id, input: { closed: true } });
  await shop.admin.call('cancelDeparture', { id: calledOff.id, input: {} }, '__typename');
  await shop.book(await boat(shop, 'AUTOMATIC'));
  await shop.book(await shop.trip({ name: 'Open air' }), { adults: 3 });
  await shop.useSandbox();
  await shop.book(walk);

  expect(await occupancy(shop)).toEqual([
    'Glacier walk 1 0 1 4 25',
    'Open air 1 0 3',
    'Walk 3 1 8 18 44.4',
  ]);
  expect(await occupancy(shop, { byTrip: false, period: 'MONTH' })).toEqual([
    '2027-07-01 4 1 6 16 18.8',
    '2027-08-01 1 0 6 6 100',
  ]);
  expect(await occupancy(shop, { tripId: walk.id, byWeekday: true })).toEqual([
    'MONDAY Walk 1 1 0 6 0',
    'SATURDAY Walk 2 0 8 12 66.7',
  ]);
  expect(await failure(occupancy(shop, { to: '2040-01-01' }))).toMatchObject({ field: 'to' });
});

test('sales by channel', async ({ shop }) => {
  const trip = await tripWith(shop);
  const partner = await reseller(shop);
  for (const as of [
    shop.visitor,
    shop.admin,
    await shop.key(),
    await shop.key({ role: 'WEBSITE' }),
  ])
    await shop.book(trip, {}, { as });
  await sell(partner, trip);
  const octo = new Octo(partner);
  await octo.confirm(await octo.hold(trip));
  await shop.pay((await enroll(shop, await plan(shop))).periods[0].order, '10');

  const report = (input) => shop.admin.call('salesReport', { input }, 'channel orders');
  const rows = await report({ byTrip: false, byChannel: true });
  expect(Object.fromEntries(rows.map(Object.values))).toEqual({
    ...{ SITE: 2, DESK: 1, API: 1, PARTNER: 1, OCTO: 1, ENROLLMENT: 1 },
  });
  expect(await report({ byTrip: false })).toEqual([{ channel: null, orders: 7 }]);
});

test("a partner's statement has gross and commission, also as CSV", async ({ shop }) => {
  const trip = await tripWith(shop);
  const partner = await reseller(shop);
  const book = async () => ({ id: (await sell(partner, trip)).bookingId });
  const [plainOne, adjusted, cancelled] = [await book(), await book(), await book()];
  await draft(partner, trip);
  await shop.admin.call('updateOrder', { ...plainOne, input: { customerReference: '=A1' } });
  await change(shop, 'adjustOrder', adjusted, { amount: '-10', reason: 'Rain' });
  await step(shop, 'cancelOrder', cancelled, { fee: '15' });

  const sums = `{ ${amounts('gross commission charged')} }`;
  const args = { input: SUMMER };
  expect(
    plain(await partner.call('partnerStatement', args, `lines ${sums} totals ${sums}`)),
  ).toEqual({
    lines: [
      { gross: 100, commission: 30, charged: 70 },
      { gross: 90, commission: 30, charged: 60 },
      { gross: 15, commission: 0, charged: 15 },
    ],
    totals: [{ gross: 205, commission: 60, charged: 145 }],
  });
  const { code } = await shop.read(plainOne, 'code');
  expect(
    (await partner.call('exportPartnerStatement', args, '')).split('\r\n').slice(0, 2),
  ).toEqual([
    '\uFEFFDay of travel,Order,Partner reference,Trip,Status,Currency,Gross,Commission,Charged,Paid,Balance',
    `2027-07-10,${code},'=A1,Glacier walk,CONFIRMED,EUR,100.00,30.00,70.00,0.00,70.00`,
  ]);
});
