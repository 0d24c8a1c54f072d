import { withPickups } from '../pickups/steps.ts';
import { example, load, problemsOf, UNCHANGED } from '../spreadsheets/files.ts';
import { workbook } from '../spreadsheets/workbook.ts';
import { expect, test } from '../support/fixtures.ts';
import { booking, found, HEADER, ordersOf } from './steps.ts';

const EXTRAS = {
  products: [{ name: 'Ticket', rates: [{ price: '100' }] }],
  groups: [
    {
      name: 'Extras',
      products: [
        { name: 'Lunch', rates: [{ price: '20' }] },
        { name: 'Bag', maxQuantity: 5, rates: [{ price: '5' }] },
      ],
    },
  ],
};

test('a cart of two tours becomes two orders at their prices, found by its code, with no message', async ({
  shop,
  site,
}) => {
  const trip = await shop.trip({ capacity: 10 });
  await shop.trip({ name: 'Puffins', code: '77' });
  const triggers = [
    'ORDER_CONFIRMED',
    'ORDER_CREATED_INTERNALLY',
    'CLIENT_CREATED',
    'PAYMENT_RECORDED',
    'CATALOG_CHANGED',
  ].map((event) => ({ event }));
  await site.settle();
  await shop.action({
    triggers,
    webhook: { url: site.receiver.url, secret: 'a-secret-of-some-length-0123456789' },
  });
  const file = [
    'Cart confirmation code,Product confirmation code,Creation date,Customer,Email,Phone number,Product ID,Product title,Rate title,Start date,End date,Status,Participants,Total passengers,Total price with discount',
    'FJO-4711,FJO-T1,03.12.2026 08:30,"Dal, Jon",jon@example.com,+47 555 01 234,5,Glacier walk,Standard,10.07.2027 09:00,10.07.2027 12:00,CONFIRMED,"Adults: 2, Children: 1",3,200.01',
    'FJO-4711,FJO-T2,03.12.2026 08:30,"Dal, Jon",jon@example.com,+47 555 01 234,77,Puffin express,Default rate,10.07.2027 09:00,10.07.2027 10:00,CANCELLED,Adults: 1,1,55',
  ];
  expect(await load(shop, 'Orders', file, { dryRun: true })).toMatchObject({ created: 2 });
  expect(await shop.count('Order')).toBe(0);
  const { created, notes } = await load(shop, 'Orders', file);
  expect(created).toBe(2);
  expect(notes).toContain(
    'Row 2: The file does not say what is paid, so all of the total is owed.',
  );
  expect(await ordersOf(shop, { search: 'FJO-4711' })).toMatchObject([
    {
      status: 'CONFIRMED',
      createdAt: '2026-12-03T08:30:00.000Z',
      total: 200.01,
      balance: 200.01,
      contact: { firstName: 'Jon', lastName: 'Dal', email: 'jon@example.com' },
      participants: [{ type: 'ADULT' }, { type: 'ADULT' }, { type: 'CHILD' }],
    },
    { status: 'CANCELLED', total: 55, balance: 0 },
  ]);
  expect(await shop.remaining(trip)).toBe(7);
  await site.advance(60_000);
  expect([await shop.count('Delivery'), await shop.count('Client')]).toEqual([0, 1]);

  expect(await load(shop, 'Orders', file)).toMatchObject(UNCHANGED);
  expect(await shop.count('Event', "name = 'ORDERS_IMPORTED'")).toBe(1);
  const later = await load(
    shop,
    'Orders',
    file.map((it) => it.replace('200.01', '210')),
  );
  expect(later.notes.join()).toMatch(/Row 2: Here already as .{9}, with another total/);
  expect(await shop.remaining(trip)).toBe(7);
});

test('a report with a title, American dates and what is paid is read as it is', async ({
  site,
}) => {
  const shop = await site.shop({ currency: 'USD', timeZone: 'America/New_York' });
  await shop.trip();
  await load(shop, 'Orders', [
    'Bookings,,,,,,,,,,,,',
    'Booking ID,Cancelled?,Created At,Item,Availability,Contact,Phone,Contact Language,# of Pax,Total,Total Paid,Amount Due,Booking Notes',
    '#1001,No,12/24/2026 3:15:42 PM,Glacier walk,7/10/27 @ 9:00am,Mary van Dyke,,Icelandic,3,"$1,050.00",$50.00,"$1,000.00",Wheelchair',
  ]);
  expect(await found(shop, '#1001')).toMatchObject({
    createdAt: '2026-12-24T20:15:42.000Z',
    language: 'is',
    contact: { firstName: 'Mary', lastName: 'van Dyke' },
    participants: { length: 3 },
    payments: [{ amount: 50, paidAt: '2026-12-24T20:15:42.000Z' }],
    balance: 1000,
    notes: [{ text: 'Wheelchair', forGuides: false }],
  });
});

test('several rows make one order: travellers, extras and payments', async ({ shop }) => {
  await shop.trip(EXTRAS);
  await load(shop, 'Orders', [
    'Order number,Trip,Date,Email,Ticket type,Quantity,Participant name,Product,Line total,Payment amount,Paid at,Payment method',
    'R1,Glacier walk,2027-07-10,r1@example.com,Adult,,Anna Berg,,90,50,2026-11-01T10:00:00+02:00,Card',
    'R2,Glacier walk,2027-07-10,r2@example.com,Adults,2,,,150,,,',
    'R1,,,,Child (6-12),,Ari Berg,,45,70,2027-01-02,Cash',
    ',,,,,3,,Bag,12,,,',
  ]);
  expect(await found(shop, 'R1')).toMatchObject({
    contact: { firstName: 'Anna', lastName: 'Berg' },
    participants: [
      { type: 'ADULT', name: 'Anna Berg' },
      { type: 'CHILD', name: 'Ari Berg' },
    ],
    bookings: [
      { productName: 'Ticket', total: 135 },
      { productName: 'Bag', quantity: 3, total: 12 },
    ],
    payments: [
      { amount: 50, method: 'Card', paidAt: '2026-11-01T08:00:00.000Z' },
      { amount: 70, method: 'Cash', paidAt: '2027-01-02T12:00:00.000Z' },
    ],
    balance: 27,
  });
  expect(await found(shop, 'R2')).toMatchObject({ total: 150, participants: { length: 2 } });

  await load(shop, 'Orders', [
    `${HEADER},Extras`,
    booking('R3', { total: 230 }, '1 x Lunch; Bag x 2'),
  ]);
  expect((await found(shop, 'R3')).bookings).toMatchObject([
    { total: 200 },
    { productName: 'Lunch', total: 20 },
    { quantity: 2, total: 10 },
  ]);
});

test('rows with no reference are each an order, and are known again', async ({ shop }) => {
  await shop.trip();
  const row = 'Glacier walk,10.7.2027,Anna,2,1,180,yes';
  const file = ['Product,Date,Name,Adults,Kids,Price,Payment status', row, row];
  expect(await load(shop, 'Orders', file)).toMatchObject({ created: 2 });
  expect(await load(shop, 'Orders', [...file, row])).toMatchObject({ created: 1 });
  expect(await ordersOf(shop)).toMatchObject(Array(3).fill({ total: 180, paymentStatus: 'PAID' }));
});

test('pick-ups and partners are those of the catalogue, and others are kept in notes', async ({
  shop,
}) => {
  await withPickups(shop);
  await shop.create('Partner', { name: 'Viatour', email: 'ops@viatour.example' });
  await load(shop, 'Orders', [
    `${HEADER},Pick-up,Agent,Commission`,
    booking('P1', {}, 'borg', 'Viatour', 40),
    booking('P2', {}, 'Hotel Saga', 'Tripwise', 40),
  ]);
  expect(await found(shop, 'P1')).toMatchObject({
    pickup: { name: 'Borg' },
    partner: { name: 'Viatour' },
    total: 120,
    participants: [{ name: 'Anna Berg' }, {}],
  });
  const other = await found(shop, 'P2');
  expect(other).toMatchObject({ pickup: null, partner: null, total: 160 });
  expect(other.notes).toEqual(
    expect.arrayContaining([
      { text: 'Agent: Tripwise', forGuides: false },
      { text: 'Pick-up: Hotel Saga', forGuides: true },
    ]),
  );
});

test('refunds and fees leave what is really owed', async ({ shop }) => {
  await shop.trip();
  const { notes } = await load(shop, 'Orders', [
    `${HEADER},Status,Paid,Refunded,Cancellation fee`,
    booking('F1', {}, 'Cancelled', 160, 120, 40),
    booking('F2', {}, 'Refunded', 160, '', ''),
    booking('F3', {}, 'Confirmed', 160, 10, ''),
    booking('F4', {}, 'Cancelled', 160, '', ''),
  ]);
  expect(await ordersOf(shop)).toMatchObject([
    { paid: 40, refunded: 120, cancellationFee: 40, balance: 0 },
    { paymentStatus: 'REFUNDED', balance: 0 },
    { total: 150, paymentStatus: 'PAID' },
    { paymentStatus: 'REFUND_DUE' },
  ]);
  expect(notes.join()).toContain('Row 5: More is paid than it costs');
});

test('what can be read two ways, or not at all, is asked about, and nothing is stored', async ({
  shop,
}) => {
  const departures = ['09:00', '14:00'].map((time) => ({ startsAt: `2027-07-10T${time}` }));
  await shop.trip({ departures });
  const problems = await problemsOf(shop, 'Orders', [
    `${HEADER},Price,Status,Paid,Balance,Seniors,Total passengers`,
    booking('A0'),
    booking('A1', { at: '2027-07-10' }),
    booking('A2', { at: '2027-07-10 10:00' }),
    booking('A3', { trip: 'Volcano' }),
    booking('A4', { total: '' }),
    booking('A5', { total: '' }, 100),
    booking('A6', {}, '', 'Waitlisted'),
    booking('A7', {}, '', 'Deposit'),
    booking('A8', {}, '', '', 50, 50),
    booking('A9', {}, '', '', '', '', 1),
    booking('B1', {}, '', '', '', '', '', 5),
    booking('B2', { total: '$160' }),
    booking('B3'),
    booking('B3', { total: 80 }),
    booking('B4'),
    booking('B4', { at: '2027-07-10 14:00' }),
    booking('B5', { adults: '' }),
  ]);
  expect(problems).toEqual(
    [
      /^3 Departure: needs a time, as that day has departures at 09:00, 14:00/,
      /^4 Departure: "Glacier walk" has no departure on 2027-07-10 at 10:00. That day/,
      /^5 Trip: "Volcano" is no trip's name/,
      /^6 Total: is required/,
      /^7 Price: may be for one traveller or for all 2/,
      /^8 Status: "Waitlisted" is not known/,
      /^9 Paid: is required/,
      /^10 Balance: is not the 110.00/,
      /^11 Seniors: "Seniors" is none of the pax types/,
      /^12 Total passengers: is 5, but the other columns count 2/,
      /^13 Total: is marked "\$", but is in EUR/,
      /^15 Total: contradicts row 14/,
      /^17 Total: may be for this departure, or for all/,
      /^18 null: says nothing of who travels/,
    ].map((it) => expect.stringMatching(it)),
  );
  expect([await shop.count('Order'), await shop.count('Client')]).toEqual([0, 0]);
});

test('a heading can be mapped, and an amount is in the currency of its row', async ({ shop }) => {
  await shop.trip();
  const mapping = [{ heading: 'Verð', column: 'Price per person' }];
  await load(
    shop,
    'Orders',
    ['Ref,Trip,Departure,Adults,Verð,Currency', 'K1,Glacier walk,2027-07-10,2,15.000,ISK'],
    { mapping },
  );
  expect(await ordersOf(shop, {}, 'total { amount currency }')).toEqual([{ total: 30000 }]);
});

test("the manual's files import", async ({ shop }) => {
  await load(shop, 'Trips', example('trips'));
  expect(await load(shop, 'Orders', example('orders'))).toMatchObject({ created: 3 });
  expect(await load(shop, 'GiftCertificates', example('gift-certificates'))).toMatchObject({
    created: 2,
  });
});

test('a column that is the same in every row is not taken for one booking', async ({ shop }) => {
  await shop.trip();
  expect(await problemsOf(shop, 'Orders', [HEADER, ...Array(2001).fill(booking('WEB'))])).toEqual([
    expect.stringMatching(/^2 null: begins a record of over 2000 rows/),
  ]);
});

test("a workbook's own numbers and dates are read, for orders and for certificates", async ({
  shop,
}) => {
  await shop.trip();
  const [booked, leaves] = [46_328 + 36_753 / 86_400, 46_578.375].map((it) => [it, 22]);
  const Bookings = [
    ['Booking ID', 'Created at', 'Trip', 'Start date', 'Participants', 'Total', 'Paid'],
    [1001, booked, 'Glacier walk', leaves, 2, 160.20000000000002, 50],
  ];
  await load(shop, 'Orders', workbook({ Bookings }));
  expect(await found(shop, '1001')).toMatchObject({
    createdAt: '2026-11-02T10:12:33.000Z',
    startsAt: '2027-07-10T09:00:00.000Z',
    total: 160.2,
    paid: 50,
  });
  const Cards = [
    ['Code', 'Balance', 'Expires'],
    [77_001_234, 25.5, [46_578, 14]],
  ];
  await load(shop, 'GiftCertificates', workbook({ Cards }));
  expect(
    await shop.visitor.call(
      'giftCertificate',
      { code: '7700 1234' },
      'expiresOn balance { amount }',
    ),
  ).toEqual({ expiresOn: '2027-07-10', balance: { amount: '25.50' } });
});
