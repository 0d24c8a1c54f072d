import { Webhook } from 'standardwebhooks';
import { expect, failure, race, test } from '../support/fixtures.ts';
import {
  capture,
  change,
  draft,
  FLEXIBLE,
  HOUR,
  listen,
  read,
  reseller,
  scan,
  sell,
  statusesIn,
  tripWith,
  variantOf,
} from './steps.ts';

const PICKUP = {
  id: 'pickup',
  name: 'Pick-up',
  dataType: 'LOCATION',
  level: 'PRIMARY_CUSTOMER',
  values: ['Harbour', 'Hotel'],
};
const WEIGHT = {
  id: 'weight',
  name: 'Weight',
  dataType: 'INTEGER',
  level: 'ALL_CUSTOMER',
  min: 10,
  max: 150,
};

test('a reseller goes from a city to a guest who is checked in', async ({ shop, site }) => {
  const city = await shop.create('City', {
    code: 'REK',
    name: 'Reykjavík',
    country: 'IS',
    timeZone: 'Atlantic/Reykjavik',
  });
  const category = await shop.create('Tag', { kind: 'CATEGORY', slug: 'ice', name: 'Ice' });
  const translations = [{ language: 'de', name: 'Gletscherwanderung' }];
  await tripWith(
    shop,
    { ...FLEXIBLE, inputFields: [PICKUP, WEIGHT] },
    { city: 'REK', category: 'ice', translations },
  );
  await tripWith(shop, {}, { city: 'REK' });
  const as = await reseller(shop);
  const received = await listen(as, site);

  expect(await as.call('partnerCities', {}, 'id code')).toEqual([{ ...city, code: 'REK' }]);
  expect(
    await as.call('partnerProducts', { filter: { cityCode: 'rek', limit: 1 } }, 'total nextOffset'),
  ).toEqual({ total: 2, nextOffset: 1 });
  const { items } = await as.call(
    'partnerProducts',
    { filter: { categoryId: category.id } },
    'items { id name(language: "de") fromPrice { amount } }',
  );
  expect(items).toMatchObject([{ name: 'Gletscherwanderung', fromPrice: { amount: '100.00' } }]);
  const terms =
    'terms { inputFields { id level } cancellationPolicy { cancellable cancellableUpToInMinutes } }';
  const [variant] = (
    await as.call('partnerProduct', { id: items[0].id }, `variants { id ${terms} }`)
  ).variants;
  expect(variant.terms).toMatchObject({
    inputFields: [{ id: 'pickup' }, { id: 'weight' }],
    cancellationPolicy: { cancellable: true, cancellableUpToInMinutes: 1440 },
  });

  const prices = 'prices { paxType netPrice { amount } minimumSellingPrice { amount } }';
  const range = { variantId: variant.id, from: '2027-07-01', to: '2027-07-15' };
  const [slot, ...others] = (
    await as.call(
      'partnerInventory',
      { input: range },
      `items { id startDateTime remaining ${prices} }`,
    )
  ).items;
  expect([others, slot.startDateTime, slot.remaining]).toEqual([[], '2027-07-10T09:00', 10]);
  expect(
    slot.prices.map((it) => [it.paxType, it.netPrice.amount, it.minimumSellingPrice?.amount]),
  ).toEqual([
    ['ADULT', '70.00', '90.00'],
    ['CHILD', '40.00', undefined],
    ['INFANT', '0.00', undefined],
  ]);

  const guests = [
    {
      type: 'ADULT',
      name: 'Anna Berg',
      email: 'anna@guest.example',
      inputFields: [
        { id: 'pickup', value: 'Hotel' },
        { id: 'weight', value: 70 },
      ],
    },
    { type: 'CHILD', inputFields: [{ id: 'weight', value: 25 }] },
  ];
  const trip = { departures: [slot], products: [{ variants: [variant] }] };
  const booking = await draft(as, trip, { guests, sellingPrice: '140' });
  expect([booking.status, booking.netPrice.amount, await shop.remaining(trip)]).toEqual([
    'UNCAPTURED',
    '110.00',
    10,
  ]);
  expect(await capture(as, booking)).toMatchObject({ status: 'PENDING', tickets: [] });

  const requests = await received();
  expect(statusesIn(requests)).toEqual(['PENDING', 'COMPLETED']);
  expect(
    new Webhook('hush', { format: 'raw' }).sign(
      requests[0].headers['webhook-id'],
      new Date(requests[0].headers['webhook-timestamp'] * 1000),
      requests[0].raw,
    ),
  ).toBe(requests[0].headers['webhook-signature']);
  expect(requests[0].json.bookingId).toBe(booking.bookingId);
  const { status, tickets } = await read(as, booking);
  expect([status, tickets.length, await shop.remaining(trip)]).toEqual(['COMPLETED', 2, 8]);
  expect(site.smtp.to('anna@guest.example')).toEqual([]);
  expect(await scan(shop.admin, tickets[0].code, slot)).toMatchObject({
    outcome: 'ADMITTED',
    name: 'Anna Berg',
  });
});

test('guests and their answers are checked, and a sale below the minimum is refused', async ({
  shop,
}) => {
  const optional = (id, dataType, more) => ({
    id,
    name: id,
    dataType,
    level: 'ALL_CUSTOMER',
    required: false,
    ...more,
  });
  const inputFields = [
    PICKUP,
    { ...WEIGHT, required: false },
    optional('swims', 'BOOLEAN'),
    optional('meal', 'ENUM', { values: ['Fish'] }),
    optional('note', 'STRING', { max: 3 }),
  ];
  const [trip, as] = [await tripWith(shop, { inputFields }), await reseller(shop)];
  const pickup = { id: 'pickup', value: 'Hotel' };
  const first = (...answers) => ({ type: 'ADULT', name: 'Anna', inputFields: answers });
  const answering = (id, value) => ({ guests: [first(pickup, { id, value })] });
  const wishes = [
    { guests: [first()] },
    { guests: [first({ id: 'pickup', value: 'Moon' })] },
    { guests: [first(pickup), first(pickup)] },
    ...[
      ['weight', 151],
      ['weight', '7.5'],
      ['swims', 'yes'],
      ['meal', 'Lamb'],
      ['note', 'long'],
    ].map((it) => answering(...it)),
    { guests: [first(pickup)], pax: [{ type: 'ADULT', count: 2 }] },
    { guests: [{ type: 'ADULT' }] },
    { guests: [first(pickup)], sellingPrice: '89.99' },
  ];
  const faults = await Promise.all(wishes.map((it) => failure(draft(as, trip, it))));
  expect(faults.map(({ field }) => field)).toEqual([
    'guests[0].inputFields',
    'guests[0].inputFields[0].value',
    'guests[1].inputFields[0].id',
    ...Array(5).fill('guests[0].inputFields[1].value'),
    'guests',
    'guests[0].name',
    'sellingPrice',
  ]);
  expect([faults.at(-1).code, await shop.count('Order')]).toEqual(['BELOW_MINIMUM_PRICE', 0]);

  const good = { ...answering('swims', true), sellingPrice: '90', idempotencyKey: 'k' };
  const booking = await draft(as, trip, good);
  expect((await draft(as, trip, good)).bookingId).toBe(booking.bookingId);
  expect(await failure(draft(as, trip, { ...good, sellingPrice: '91' }))).toMatchObject({
    code: 'IDEMPOTENCY_CONFLICT',
  });
  expect(
    (await read(as, booking, 'guests { inputFields { value } }')).guests[0].inputFields[1],
  ).toEqual({ value: 'true' });
});

test('capture checks places and price again, and a failure holds nothing', async ({
  shop,
  site,
}) => {
  const [trip, as] = [await tripWith(shop, {}, { capacities: [2] }), await reseller(shop)];
  const received = await listen(as, site);
  const drafts = await Promise.all([1, 2, 3, 4, 5, 6].map(() => draft(as, trip)));
  const reprice = (rate) =>
    shop.admin.call('setRates', {
      input: { variantId: variantOf(trip), rates: [{ price: '100', ...rate }] },
    });
  await reprice({ netPrice: '71' });
  expect(await capture(as, drafts[0])).toMatchObject({
    status: 'FAILED',
    failureCode: 'PRICE_CHANGED',
  });
  await reprice({ netPrice: '70', minimumSellingPrice: '101' });
  expect(await capture(as, drafts[1])).toMatchObject({
    status: 'FAILED',
    failureCode: 'BELOW_MINIMUM_PRICE',
  });

  await reprice({ netPrice: '65' });
  expect(await race(8, (i) => capture(as, drafts[2 + (i % 4)]))).toEqual({ OK: 8 });
  const told = statusesIn(await received()).sort();
  expect(told).toEqual([
    'COMPLETED',
    'COMPLETED',
    ...Array(4).fill('FAILED'),
    'PENDING',
    'PENDING',
  ]);
  const listed = async (status) =>
    (
      await as.call(
        'partnerBookings',
        { filter: { status } },
        'items { failureCode netPrice { amount } }',
      )
    ).items;
  expect(await listed('COMPLETED')).toEqual(
    Array(2).fill({ failureCode: null, netPrice: { amount: '65.00' } }),
  );
  expect([
    (await listed('FAILED')).length,
    await listed('CANCELLED'),
    await shop.remaining(trip),
  ]).toEqual([4, [], 0]);
});

test('a partner sees only its own trips, prices, bookings and messages', async ({ shop, site }) => {
  const [open, closed] = [await tripWith(shop, FLEXIBLE), await tripWith(shop)];
  const one = await reseller(shop, { tripIds: [open.id] });
  const other = await reseller(shop, {
    email: 'ops@other.example',
    commissionPercent: '12.5',
    usesNetPrices: false,
  });
  const received = await listen(one, site);
  const booking = await sell(other, open);
  await shop.book(open);
  expect([booking.netPrice.amount, await received()]).toEqual(['87.50', []]);

  expect(await one.call('partnerProducts', {}, 'items { id }')).toEqual({
    items: [{ id: open.id }],
  });
  expect([await one.call('partnerProduct', { id: closed.id }), await read(one, booking)]).toEqual([
    null,
    null,
  ]);
  const refusals = [
    draft(one, closed),
    one.call(
      'partnerInventory',
      { input: { variantId: variantOf(closed), from: '2027-07-10' } },
      'total',
    ),
    change(one, 'cancelPartnerBooking', booking),
    one.call(
      'partnerStatement',
      { input: { partnerId: other.partnerId, from: '2027-07-01', to: '2027-07-31' } },
      '__typename',
    ),
    shop.book(closed, {}, { as: one }),
    shop.visitor.call(
      'trip',
      { slug: open.slug },
      'products { variants { rates { netPrice { amount } } } }',
    ),
  ];
  expect((await Promise.all(refusals.map(failure))).map(({ code }) => code)).toEqual([
    ...Array(3).fill('NOT_FOUND'),
    ...Array(3).fill('NOT_AUTHORIZED'),
  ]);

  // A guest knows the code from the ticket, and the order's page would show the net price.
  const { code } = await read(other, booking, 'code');
  expect(
    await shop.visitor.call('orderPublicUrl', { code, email: 'ops@other.example' }, ''),
  ).toBeNull();
  await shop.admin.call('archivePartner', { id: other.partnerId });
  expect(await failure(read(other, booking))).toMatchObject({ code: 'INVALID_CREDENTIALS' });
});

test('a completed booking is moved and cancelled by its policy, and the statement follows', async ({
  shop,
  site,
}) => {
  const [trip, as] = [await tripWith(shop, FLEXIBLE), await reseller(shop)];
  const received = await listen(as, site);
  const [moved, late, kept] = [await sell(as, trip), await sell(as, trip), await sell(as, trip)];
  await draft(as, trip);
  await site.settle();
  expect(
    await change(as, 'reschedulePartnerBooking', moved, { inventoryId: trip.departures[1].id }),
  ).toMatchObject({ success: true, booking: { status: 'COMPLETED' } });
  await site.advanceTo('2027-07-08T12:00:00Z');
  expect(await change(as, 'cancelPartnerBooking', late)).toMatchObject({
    success: true,
    booking: { status: 'CANCELLED', tickets: [], cancellationFee: { amount: '35.00' } },
  });
  await site.advance(24 * HOUR);
  expect(await change(as, 'cancelPartnerBooking', kept)).toMatchObject({
    success: false,
    code: 'NOT_ALLOWED_BY_POLICY',
  });
  expect(statusesIn(await received()).slice(-2)).toEqual(['COMPLETED', 'CANCELLED']);

  await shop.pay({ id: late.bookingId }, '35');
  const input = { from: '2027-07-01', to: '2027-07-15' };
  const fields =
    'lines { bookingId } totals { charged { amount } paid { amount } balance { amount } }';
  const statement = await as.call('partnerStatement', { input }, fields);
  expect(statement).toEqual({
    lines: [late, kept].map(({ bookingId }) => ({ bookingId })),
    totals: [
      { charged: { amount: '105.00' }, paid: { amount: '35.00' }, balance: { amount: '70.00' } },
    ],
  });
  expect(
    await shop.admin.call(
      'partnerStatement',
      { input: { ...input, partnerId: as.partnerId } },
      fields,
    ),
  ).toEqual(statement);
});

test('a sandbox key runs the whole flow, and touches nothing live', async ({ shop, site }) => {
  const [chosen, other] = [
    await tripWith(shop, { ...FLEXIBLE, completesInSandbox: true }),
    await tripWith(shop),
  ];
  const as = await reseller(shop, { email: 'ops@rehearsal.example' }, { environment: 'SANDBOX' });
  const live = await shop.key({ partnerId: as.partnerId });
  const [received, receivedLive] = [await listen(as, site), await listen(live, site)];
  const [done, waiting] = [await sell(as, chosen), await sell(as, other)];
  await site.advance(HOUR);
  const { status, tickets } = await read(as, done);
  expect([status, (await read(as, waiting)).status, await read(live, done)]).toEqual([
    'COMPLETED',
    'PENDING',
    null,
  ]);
  expect((await scan(shop.admin, tickets[0].code, chosen.departures[0])).outcome).toBe('SANDBOX');
  await change(as, 'cancelPartnerBooking', done);

  expect(statusesIn(await received()).sort()).toEqual([
    'CANCELLED',
    'COMPLETED',
    'PENDING',
    'PENDING',
  ]);
  expect([
    await receivedLive(),
    site.smtp.to('ops@rehearsal.example'),
    await shop.remaining(other),
  ]).toEqual([[], [], 10]);
  expect(
    await live.call(
      'partnerStatement',
      { input: { from: '2027-07-01', to: '2027-07-31' } },
      'lines { code }',
    ),
  ).toEqual({ lines: [] });
});

test("an error names the field of the partner's own input", async ({ shop }) => {
  const products = ['ADULT', 'CHILD'].map((paxType) => ({
    name: paxType,
    rates: [{ paxType, price: '10' }],
    terms: FLEXIBLE,
  }));
  const [trip, as] = [await shop.trip({ products }), await reseller(shop)];
  const extraVariantIds = [trip.products[1].variants[0].id];
  expect((await failure(draft(as, trip, { extraVariantIds }))).field).toBe('extraVariantIds[0]');
  const move = change(as, 'reschedulePartnerBooking', await sell(as, trip), {
    inventoryId: trip.id,
  });
  expect((await failure(move)).message).toMatch(/^inventoryId: /);
});

test('a sandbox booking cannot move to a full slot, as a live one could not', async ({ shop }) => {
  const trip = await tripWith(shop, FLEXIBLE, { capacities: [5, 0] });
  const as = await reseller(shop, {}, { environment: 'SANDBOX' });
  const full = { inventoryId: trip.departures[1].id };
  expect(await change(as, 'reschedulePartnerBooking', await sell(as, trip), full)).toMatchObject({
    success: false,
    code: 'SOLD_OUT',
  });
});
