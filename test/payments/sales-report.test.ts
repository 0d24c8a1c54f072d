import { draft, refund } from '../orders/steps.ts';
import { expect, failure, test } from '../support/fixtures.ts';

const ROW = `periodStart tripName orders participants
  revenue { amount } paid { amount } outstanding { amount }`;

test('sales are summed by trip and by period, in local days', async ({ site }) => {
  const shop = await site.shop({ timeZone: 'Europe/Berlin' });
  const [boat, walk] = [await shop.trip({ name: 'Boat' }), await shop.trip({ name: 'Walk' })];
  const family = await shop.book(boat, { adults: 2, children: 1 });
  await shop.pay(family, '100');
  await refund(shop, family, { amount: '25' });
  await shop.pay(await shop.book(walk), '100');
  await shop.cancel(await shop.book(walk));
  await shop.book(walk, {}, { as: shop.admin, status: 'PENDING' });
  await shop.book(walk, {}, { as: await shop.key({ environment: 'SANDBOX' }) });
  await draft(shop, walk);
  site.setTime('2027-01-31T23:30:00Z');
  await shop.book(boat);

  async function report(input) {
    const rows = await shop.admin.call('salesReport', { input }, ROW);
    const cells = (row) => Object.values(row).flatMap((it) => it?.amount ?? it ?? []);
    return rows.map((row) => cells(row).join(' '));
  }
  expect(await report({})).toEqual(['Boat 2 4 350.00 75.00 275.00', 'Walk 1 1 100.00 100.00 0.00']);
  expect(await report({ period: 'MONTH', byTrip: false })).toEqual([
    '2027-01-01 2 4 350.00 175.00 175.00',
    '2027-02-01 1 1 100.00 0.00 100.00',
  ]);
  expect(await report({ to: '2027-01-31', tripId: boat.id })).toEqual([
    'Boat 1 3 250.00 75.00 175.00',
  ]);
  expect(await report({ period: 'WEEK', datedBy: 'DEPARTURE', byTrip: false })).toEqual([
    '2027-07-05 3 5 450.00 175.00 275.00',
  ]);
  expect((await failure(report({ from: '2027-02-01', to: '2027-01-01' }))).field).toBe('to');
  expect((await failure(shop.visitor.call('salesReport', {}, ROW))).code).toBe('NOT_AUTHORIZED');
});
