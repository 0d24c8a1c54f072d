import { change, giftCertificate, refund, step } from '../orders/steps.ts';
import { reseller, sell, tripWith } from '../partners/steps.ts';
import { expect, failure, testWith } from '../support/fixtures.ts';
import { waypost } from '../support/process.ts';
import { entriesOf, summaryOf } from './steps.ts';

// With no worker, nothing is posted until the journal is read.
const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));

const JANUARY = { from: '2027-01-01', to: '2027-01-31' };

/** 111.00, of which 11.00 is tax. It leaves on 20 January and on 20 March. */
async function taxedTrip(shop) {
  const { id: taxRateId } = await shop.create('TaxRate', { name: 'VAT', percent: '11' });
  return shop.trip({
    departures: [{ startsAt: '2027-01-20T09:00' }, { startsAt: '2027-03-20T09:00' }],
    products: [{ name: 'Ticket', taxRateId, rates: [{ price: '111' }] }],
  });
}

const csvOf = (shop, input) => shop.admin.call('exportJournal', { input }, '');

test('each thing is on its own day, however late it is posted', async ({ shop, site }) => {
  const trip = await taxedTrip(shop);
  const order = await shop.book(trip, { adults: 2 });
  site.setTime('2027-01-16T23:59:00Z');
  await shop.pay(order, '222');
  site.setTime('2027-01-17T00:01:00Z');
  await change(shop, 'adjustOrder', order, { amount: '-111', reason: 'Goodwill' });
  await step(shop, 'rescheduleOrder', order, { departureId: trip.departures[1].id });
  site.setTime('2027-02-02T12:00:00Z');
  await step(shop, 'cancelOrder', order, { fee: '22.20' });
  site.setTime('2027-02-03T12:00:00Z');
  await refund(shop, order);
  site.setTime('2027-04-01T12:00:00Z');

  expect(await entriesOf(shop)).toEqual([
    '2027-01-15 SALE CUSTOMERS TRIPS_NOT_RUN 200.00',
    '2027-01-15 SALE_TAX CUSTOMERS TAX 22.00',
    '2027-01-16 PAYMENT MONEY_BY_HAND CUSTOMERS 222.00',
    '2027-01-17 SALE TRIPS_NOT_RUN CUSTOMERS 100.00',
    '2027-01-17 SALE_TAX TAX CUSTOMERS 11.00',
    '2027-02-02 FEE CUSTOMERS FEES 20.00',
    '2027-02-02 FEE_TAX CUSTOMERS TAX 2.20',
    '2027-02-02 SALE TRIPS_NOT_RUN CUSTOMERS 100.00',
    '2027-02-02 SALE_TAX TAX CUSTOMERS 11.00',
    '2027-02-03 REFUND CUSTOMERS MONEY_BY_HAND 199.80',
  ]);
  expect(await summaryOf(shop, JANUARY)).toMatchObject({
    ...{ sold: 100, earned: 0, tax: 11, payments: 222, owedForTrips: 100 },
    taxes: [{ percent: '11', beforeTax: 100, tax: 11 }],
  });
  const february = await summaryOf(shop, { from: '2027-02-01', to: '2027-02-28' });
  expect(february).toMatchObject({
    sold: -100,
    fees: 20,
    tax: -8.8,
    refunds: 199.8,
    owedForTrips: 0,
  });
  expect(february.accounts).toContainEqual({
    ...{ account: 'CUSTOMERS', opening: -111, debit: 222, credit: 111, closing: 0 },
  });
});

test('a trip is earned on the day it starts, and not shown before', async ({ shop, site }) => {
  await shop.book(await taxedTrip(shop));
  expect(await summaryOf(shop, JANUARY)).toMatchObject({ earned: 0, owedForTrips: 100 });
  site.setTime('2027-01-20T00:01:00Z');
  expect(await summaryOf(shop, JANUARY)).toMatchObject({ earned: 100, owedForTrips: 0 });
  expect(await summaryOf(shop, { to: '2027-01-19' })).toMatchObject({ owedForTrips: 100 });
});

test('a past month stays as it is, whatever is done to its orders', async ({ shop, site }) => {
  const trip = await taxedTrip(shop);
  const orders = await Promise.all([1, 2, 3, 4].map(() => shop.book(trip)));
  const [cancelled, moved, adjusted, paidLate] = orders;
  await shop.pay(cancelled, '111', { method: 'Cash' });
  site.setTime('2027-02-01T02:00:00Z');
  const january = () => Promise.all([csvOf(shop, JANUARY), summaryOf(shop, JANUARY)]);
  const before = await january();
  expect(before[1]).toMatchObject({ earned: 400, payments: 111 });

  // There it is still January.
  await shop.admin.call('updateWorkspace', { input: { timeZone: 'Pacific/Honolulu' } });
  await shop.cancel(cancelled);
  await refund(shop, cancelled);
  await step(shop, 'rescheduleOrder', moved, { departureId: trip.departures[1].id });
  await change(shop, 'adjustOrder', adjusted, { amount: '11.10', reason: 'Towel' });
  await shop.pay(paidLate, '50', { paidAt: '2027-01-18T20:00:00Z' });
  await shop.admin.call('erasePersonalData', cancelled.contact, '__typename');

  expect(await january()).toEqual(before);
  expect(await summaryOf(shop, { from: '2027-02-01' })).toMatchObject({
    ...{ sold: -90, earned: -190, payments: 50, refunds: 111, owedForTrips: 100 },
  });
  expect(await csvOf(shop, { from: '2027-02-01' })).toMatch(/2027-02-01,.*,Manual,2027-01-18,/);
  for (const sql of ['UPDATE % SET amount = 1', `DELETE FROM % WHERE kind = 'TRIP_RUN'`])
    await expect(site.sql(sql.replace('%', '"JournalEntry"'))).rejects.toThrow('never changed');
});

test('a change keeps the day of the zone in which it was made', async ({ shop, site }) => {
  await shop.book(await shop.trip());
  await shop.admin.call('updateWorkspace', { input: { timeZone: 'Pacific/Kiritimati' } });
  site.setTime('2027-01-15T23:00:00Z');
  await shop.book(await shop.trip());
  expect((await entriesOf(shop)).map((it) => it.slice(0, 10))).toEqual([
    '2027-01-15',
    '2027-01-16',
  ]);
});

test('a gift certificate is owed until it is spent, or void', async ({ shop }) => {
  const gift = await giftCertificate(shop, '150');
  const order = await shop.book(await shop.trip(), {}, { giftCertificateCode: gift.code });
  await refund(shop, order, { amount: '10' });
  const money = { sold: 100, payments: 150, refunds: 0 };
  expect(await summaryOf(shop)).toMatchObject({ ...money, owedForGiftCertificates: 60 });
  await refund(shop, gift.order, { amount: '20' });
  expect(await summaryOf(shop)).toMatchObject({ refunds: 20, owedForGiftCertificates: 40 });
  await shop.cancel(gift.order);
  await refund(shop, order, { amount: '5', byHand: true });
  expect(await summaryOf(shop)).toMatchObject({ refunds: 25, owedForGiftCertificates: 0 });
});

test('partners owe net prices, and sandbox and pending orders are no sales', async ({ shop }) => {
  const trip = await tripWith(shop);
  await sell(await reseller(shop), trip);
  await shop.book(trip, {}, { as: await shop.key({ environment: 'SANDBOX' }) });
  await shop.useSandbox();
  await shop.pay(await shop.book(trip), '30');
  expect(await entriesOf(shop)).toEqual([
    '2027-01-15 SALE RESELLERS TRIPS_NOT_RUN 70.00',
    '2027-01-15 PAYMENT MONEY_BY_HAND CUSTOMERS 30.00',
  ]);
  expect(await entriesOf(shop, { account: 'RESELLERS' })).toHaveLength(1);
  expect(await entriesOf(shop, { kinds: ['PAYMENT', 'FEE'] })).toHaveLength(1);
});

test('readers and sales at once post everything exactly once', async ({ shop }) => {
  const trip = await shop.trip();
  const sellOne = async () => {
    await shop.pay(await shop.book(trip), '100');
    await summaryOf(shop);
  };
  await Promise.all(Array.from({ length: 12 }, sellOne));
  expect(await summaryOf(shop)).toMatchObject({ sold: 1200, payments: 1200 });
  expect(await entriesOf(shop)).toHaveLength(24);
});

test('entries come in pages and as CSV of any length, where text stays text', async ({
  shop,
  site,
}) => {
  const order = await shop.book(await shop.trip());
  const payment = await shop.pay(order, '1', { method: '=1+1' });
  await site.sql(
    `WITH copy AS (
       SELECT *, gen_random_uuid() AS new_id FROM "UnpostedChange", generate_series(1, 600)
       WHERE "orderId" = $1)
     INSERT INTO "UnpostedChange" ("workspaceId", "orderId", at, "timeZone", books)
     SELECT "workspaceId", new_id, at, "timeZone", books - 'payments' FROM copy`,
    [order.id],
  );
  const csv = await csvOf(shop, {});
  expect(csv.trim().split('\r\n')).toHaveLength(1203);
  expect(csv).toContain(
    `2027-01-15,${order.code},PAYMENT,no,MONEY_BY_HAND,CUSTOMERS,1.00,EUR,,'=1+1,2027-01-15,${payment.id},`,
  );
  const args = ['export', 'journal', '--to', '2027-01-15', '-w', shop.slug];
  expect((await waypost(args, site.env).ended).stdout.trim()).toBe(csv.trim());

  const fields = 'nodes { id } totalCount pageInfo { endCursor }';
  const first = await shop.admin.call('journalEntries', { first: 1 }, fields);
  const next = { first: 1, after: first.pageInfo.endCursor };
  const { nodes, totalCount } = await shop.admin.call('journalEntries', next, fields);
  expect(totalCount).toBe(1202);
  expect(await shop.admin.call('journalEntry', nodes[0], 'order { id } payment { id }')).toEqual({
    order: { id: order.id },
    payment,
  });
});

test('the journal is for those who read reports, and needs a real range', async ({ shop }) => {
  const admin = await shop.key({ role: 'AGENT' });
  expect(await failure(summaryOf({ admin }))).toMatchObject({ code: 'NOT_AUTHORIZED' });
  const backwards = { from: '2027-02-01', to: '2027-01-01' };
  expect(await failure(summaryOf(shop, backwards))).toMatchObject({ field: 'to' });
});
