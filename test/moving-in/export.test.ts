import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { holderOf } from '../access/people.ts';
import { place } from '../pickups/steps.ts';
import { load, save, UNCHANGED } from '../spreadsheets/files.ts';
import { expect, test } from '../support/fixtures.ts';
import { scratchFolder, waypost } from '../support/process.ts';
import { booking, expectSound, HEADER, ordersOf } from './steps.ts';

async function catalogue(shop) {
  const { id: taxRateId } = await shop.create('TaxRate', {
    name: 'VAT',
    percent: '25',
    included: false,
  });
  const seats = ['A', 'B', 'C', 'D', 'E', 'F'].map((label, at) => ({
    label,
    row: 1,
    column: at + 1,
  }));
  const { id: seatMapId } = await shop.create('SeatMap', {
    name: 'Bus',
    selectionMode: 'MANUAL',
    seats,
  });
  const { id: pickupPlaceId } = await place(shop, 'Borg', 45, { rates: [{ price: '10' }] });
  const { id: partnerId } = await shop.create('Partner', {
    name: 'Viatour',
    email: 'ops@viatour.example',
    commissionPercent: '20',
  });
  const rates = [
    { paxType: 'ADULT', price: '100' },
    { paxType: 'CHILD', price: '50' },
  ];
  const trip = await shop.trip({
    slug: 'glacier',
    allowDeposit: true,
    depositPercent: '20',
    pickups: [{ pickupPlaceId }],
    products: [{ name: 'Ticket', taxRateId, seatMapId, rates }],
    groups: [
      { name: 'Extras', products: [{ name: 'Bag', maxQuantity: 5, rates: [{ price: '5' }] }] },
    ],
  });
  return { trip, pickupPlaceId, partnerId };
}

const SAME = `code status startsAt language balanceDueOn paymentStatus customerReference cancelReason
  total { amount } tax { amount } paid { amount } refunded { amount } depositAmount { amount }
  cancellationFee { amount } contact { firstName lastName email phone } pickup { name }
  partner { name } externalReferences { system reference } notes { text forGuides }
  participants { type name passportNumber } payments { amount { amount } method }
  bookings { productName variantName quantity seats }`;

test('orders of every kind come out of one workspace and into another as they were', async ({
  shop,
  site,
}) => {
  const { trip, pickupPlaceId, partnerId } = await catalogue(shop);
  const [ticket, bag] = ['Ticket', 'Bag'].map(
    (name) => trip.products.find((it) => it.name === name).id,
  );
  const family = await shop.book(
    trip,
    {
      adults: 1,
      children: 1,
      infants: 1,
      pickupPlaceId,
      items: [
        { productId: ticket, seats: ['C', 'A'] },
        { productId: bag, quantity: 3 },
      ],
    },
    {
      as: shop.admin,
      language: 'is',
      paymentIntention: 'PAY_DEPOSIT',
      client: { phone: '+354 555 0101' },
      customerReference: '=PO 7',
      externalReferences: [{ system: 'CRM', reference: 'c-1' }],
      participants: [
        { type: 'CHILD', name: 'Ari' },
        { type: 'ADULT', name: 'Anna', passportNumber: 'A-1234567' },
        { type: 'INFANT' },
      ],
    },
  );
  await shop.pay(family, '60', { method: 'Cash' });
  await shop.pay(family, '40', { method: 'Card' });
  await shop.admin.call('addNote', {
    input: { orderId: family.id, text: 'Two lines,\n"quoted"', forGuides: true },
  });
  const items = [{ productId: ticket }];
  const lowered = await shop.book(trip, { items });
  await shop.admin.call('adjustOrder', {
    input: { orderId: lowered.id, amount: '-25', reason: 'Friend' },
  });
  const cancelled = await shop.book(trip, { items });
  await shop.pay(cancelled, '125');
  await shop.admin.call('cancelOrder', { id: cancelled.id, fee: '25', reason: 'Ill' });
  await shop.admin.call('refundOrder', { input: { orderId: cancelled.id } });
  await shop.admin.call('createOrder', {
    input: {
      selection: shop.selection(trip, { items }),
      partnerId,
      participants: [{ type: 'ADULT', name: 'Guest' }],
    },
  });
  await load(shop, 'Orders', [
    `${HEADER},Paid,Status`,
    booking('OLD-1', { at: '2026-05-01 08:00', adults: 3, total: 100 }, 100, 'Completed'),
  ]);

  const other = await site.shop();
  await catalogue(other);
  const file = await save(shop, 'Orders');
  expect(await load(other, 'Orders', file)).toMatchObject({ created: 5 });
  const before = await ordersOf(shop, {}, SAME);
  expect(before).toHaveLength(5);
  expect(await ordersOf(other, {}, SAME)).toEqual(before);
  expect(await save(other, 'Orders')).toBe(file);
  expect(await load(shop, 'Orders', file)).toMatchObject(UNCHANGED);
  await expectSound(site);

  const clerk = await holderOf(shop, ['viewOrders', 'managePayments']);
  expect(file).toContain('A-1234567');
  expect(await clerk.call('exportOrders', {}, '')).toBe(file.replace('A-1234567', ''));
});

test('the command imports and exports both kinds', async ({ shop, site }) => {
  await shop.trip();
  const cwd = scratchFolder();
  const run = (...args) => waypost([...args, '-w', shop.slug], site.env, { cwd }).ended;
  const files = {
    orders: [HEADER, booking('OLD-1', { at: '2020-05-01 08:00' })],
    'gift-certificates': ['Code,Balance', 'OLD-1-GIFT,25'],
  };
  const both = Object.entries(files).map(async ([kind, lines]) => {
    writeFileSync(join(cwd, kind), lines.join('\n'));
    expect((await run('import', kind, kind)).stdout).toContain('1 created');
    expect((await run('export', kind)).stdout).toContain('OLD-1');
  });
  await Promise.all(both);
});
