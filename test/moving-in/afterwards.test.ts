import { holderOf } from '../access/people.ts';
import { amounts, entriesOf, summaryOf } from '../books/steps.ts';
import { plain } from '../orders/model/agreement.ts';
import { tripWith } from '../partners/steps.ts';
import { change } from '../pickups/steps.ts';
import { load, UNCHANGED } from '../spreadsheets/files.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { booking, expectSound, found, HEADER, ordersOf } from './steps.ts';

const DAY = 86_400_000;

test('it is amended at its agreed fares, moved, paid, checked in, cancelled and refunded', async ({
  shop,
  site,
}) => {
  const trip = await tripWith(shop);
  await load(shop, 'Orders', [`${HEADER},Paid`, booking('A', { total: 160.2 }, 100)]);
  const order = await found(shop, 'A');
  const larger = await change(shop, order, { addParticipants: [{ type: 'CHILD' }] });
  expect(larger.total.amount).toBe('200.25');
  const smaller = await change(shop, order, { removeParticipantIds: [order.participants[1].id] });
  expect(smaller.total.amount).toBe('120.15');
  await shop.admin.call('rescheduleOrder', { id: order.id, departureId: trip.departures[1].id });
  expect([await shop.remaining(trip, 0), await shop.remaining(trip, 1)]).toEqual([10, 8]);
  await shop.pay(order, '20.15');
  const { importedAt, paymentStatus, tickets, timeline } = await shop.read(
    order,
    'importedAt paymentStatus tickets { code } timeline { name }',
  );
  expect([paymentStatus, tickets.length, timeline[0].name]).toEqual(['PAID', 2, 'ORDER_IMPORTED']);
  expect(importedAt).toMatch(/^2027-01-15T/);
  expect(await shop.mailsFor(order)).not.toEqual([]);

  await shop.cancel(order);
  await shop.admin.call('refundOrder', { input: { orderId: order.id } });
  expect(await found(shop, 'A')).toMatchObject({ paid: 0, refunded: 120.15 });
  expect(await shop.remaining(trip, 1)).toBe(10);
  await expectSound(site);
});

test('an unpaid one never lapses, and only reminders whose time is still to come are sent', async ({
  shop,
  site,
}) => {
  await shop.useSandbox();
  await shop.trip({ minimumToRun: 2, departures: [{ startsAt: '2027-01-18T09:00' }] });
  const email = { subject: 'News', text: 'News' };
  const timed = (days) =>
    shop.action({ triggers: [{ minutesBeforeDeparture: days * 1440 }], email });
  const actions = [await timed(5), await timed(1), await timed(-1)];
  await site.advanceTo('2027-01-16T12:00:00Z');
  const at = '2027-01-18 09:00';
  await load(shop, 'Orders', [
    `${HEADER},Booked at,Status`,
    booking('SOON', { at }, '2026-10-01'),
    booking('HELD', { at }, '2026-10-01', 'On hold'),
    booking('GONE', { at: '2027-01-15 11:00' }, '2026-10-01'),
  ]);
  await site.advance(60_000);
  expect([
    await shop.count('Delivery'),
    await shop.count('Event', "name = 'DEPARTURE_GUARANTEED'"),
  ]).toEqual([0, 0]);
  await site.advance(DAY);
  const sent = await Promise.all(actions.map((it) => shop.deliveriesOf(it, 'recipient')));
  expect(sent.map((all) => all.map((it) => it.recipient.toLowerCase()))).toEqual([
    [],
    ['soon@example.com'],
    [],
  ]);
  const held = await found(shop, 'HELD');
  expect(held.status).toBe('PENDING');
  await shop.pay(held, '160');
  expect((await found(shop, 'HELD')).status).toBe('CONFIRMED');
});

test("who has paid a part owes the rest on the trip's usual day", async ({ shop }) => {
  await shop.trip({ allowDeposit: true, depositPercent: '20', depositDayCount: 30 });
  await load(shop, 'Orders', [
    `${HEADER},Paid,Due date`,
    booking('A', {}, 32),
    booking('B', {}, 32, '2027-07-01'),
    booking('C', {}, 160),
  ]);
  expect((await ordersOf(shop)).map((it) => it.balanceDueOn)).toEqual([
    '2027-06-10',
    '2027-07-01',
    null,
  ]);
});

test('the journal opens with what is owed, and counts no sale, tax or money twice', async ({
  shop,
  site,
}) => {
  const { id: taxRateId } = await shop.create('TaxRate', {
    name: 'VAT',
    percent: '25',
    included: true,
  });
  await shop.trip({ products: [{ name: 'Ticket', taxRateId, rates: [{ price: '100' }] }] });
  await summaryOf(shop);
  await load(shop, 'Orders', [
    `${HEADER},Booked at,Paid,Paid at,Payment method`,
    booking('AHEAD', { total: 200 }, '2026-11-02', 50, '2026-11-03', 'Cash'),
    booking(
      'OVER',
      { total: 100, at: '2026-12-01 09:00' },
      '2026-11-02',
      100,
      '2026-11-03',
      'Cash',
    ),
    booking('UNDATED', { total: 125 }, '', 125, '', 'Cash'),
  ]);
  expect(await summaryOf(shop)).toMatchObject({
    sold: 0,
    earned: 0,
    tax: 0,
    payments: 0,
    taxes: [],
    owedForTrips: 260,
  });
  expect(await entriesOf(shop, { to: '2027-01-14' })).toEqual([]);
  const { id: orderId } = await found(shop, 'AHEAD');
  expect(await entriesOf(shop, { orderId })).toEqual([
    '2027-01-15 SALE CUSTOMERS TRIPS_NOT_RUN 160.00',
    '2027-01-15 SALE_TAX CUSTOMERS OPENING_BALANCES 40.00',
    '2027-01-15 PAYMENT OPENING_BALANCES CUSTOMERS 50.00',
  ]);
  const till = async (day) =>
    plain(
      await shop.admin.call(
        'takings',
        { filter: { from: day, to: day } },
        `totals { ${amounts('received')} }`,
      ),
    ).totals;
  expect([await till('2026-11-03'), await till('2027-01-15')]).toEqual([[{ received: 150 }], []]);
  const input = { to: '2026-11-30', byChannel: true };
  expect(
    plain(await shop.admin.call('salesReport', { input }, `channel orders ${amounts('revenue')}`)),
  ).toEqual([{ channel: 'IMPORT', orders: 2, revenue: 300 }]);

  await site.advance(DAY);
  await shop.pay({ id: orderId }, '150');
  const undated = await found(shop, 'UNDATED');
  await shop.cancel(undated);
  await shop.admin.call('refundOrder', { input: { orderId: undated.id } });
  expect(await summaryOf(shop, { from: '2027-01-16' })).toMatchObject({
    sold: -100,
    tax: -25,
    payments: 150,
    refunds: 125,
    owedForTrips: 160,
  });
  await site.advanceTo('2027-07-10T12:00:00Z');
  expect(await summaryOf(shop)).toMatchObject({ earned: 160, owedForTrips: 0 });
  await expectSound(site);
});

test('what the old system sold gets an invoice only from staff', async ({ site }) => {
  const shop = await site.shop({ autoInvoice: true, address: 'Hafnarstræti 1', taxId: '123456' });
  await shop.trip();
  await load(shop, 'Orders', [HEADER, booking('A')]);
  const order = await found(shop, 'A');
  await change(shop, order, { addParticipants: [{ type: 'ADULT' }] });
  await site.settle();
  expect(await shop.count('Invoice')).toBe(0);
  const invoice = await shop.admin.call(
    'issueInvoice',
    { input: { orderId: order.id } },
    'total { amount }',
  );
  expect(invoice.total.amount).toBe('240.00');
});

test('a repeat does not bring back someone who was erased', async ({ shop }) => {
  await shop.trip();
  const file = [
    `${HEADER},Paid,Notes`,
    booking('gone', { at: '2026-06-01 09:00' }, 160, 'Nut allergy'),
  ];
  await load(shop, 'Orders', file);
  await shop.admin.call('erasePersonalData', { email: 'gone@example.com' }, '__typename');
  expect(await load(shop, 'Orders', file)).toMatchObject(UNCHANGED);
  expect(await ordersOf(shop)).toMatchObject([
    { contact: { firstName: 'Erased' }, externalReferences: [], notes: [] },
  ]);
});

test('it takes the rights to orders and to payments both', async ({ shop }) => {
  const input = { text: 'Code,Departure' };
  for (const permission of ['manageOrders', 'managePayments']) {
    const caller = await holderOf(shop, [permission]);
    for (const kind of ['Orders', 'GiftCertificates'])
      expect((await failure(caller.call(`import${kind}`, { input }, 'created'))).code).toBe(
        'NOT_AUTHORIZED',
      );
    expect((await failure(caller.call('exportOrders', {}, ''))).code).toBe('NOT_AUTHORIZED');
  }
});
