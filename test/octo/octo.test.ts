import { randomUUID } from 'node:crypto';
import { everyRow } from '../access/people.ts';
import { expect, race, test } from '../support/fixtures.ts';
import { GUEST, items, Octo, optionOf } from './client.ts';
import { amounts, bad, DAYS, partnerKey, refused, tour, UNPROCESSABLE } from './set-up.ts';

const MINUTE = 60_000;
const NO_TICKET = { ticket: { deliveryOptions: [] } };

test('a partner sees its own trips with net prices, and an ordinary key retail', async ({
  shop,
}) => {
  const vat = await shop.create('TaxRate', { name: 'VAT', percent: '25' });
  const terms = { refundTiers: [{ minutesBefore: 1440, refundPercent: '100' }] };
  const trip = await tour(shop, { terms, taxRateId: vat.id, timeZone: 'America/St_Johns' });
  const charter = await shop.trip({ rates: [{ basis: 'PER_GROUP', price: '900', maxPax: 6 }] });
  const key = await shop.key();
  const [site, partner] = [new Octo(key), new Octo(await partnerKey(shop, { tripIds: [trip.id] }))];
  expect(await partner.get('/supplier')).toMatchObject({
    name: 'Fjord Tours',
    endpoint: partner.url,
  });
  expect(await partner.get('/capabilities')).toMatchObject(
    ['pricing', 'content', 'extras', 'notifications', 'pickups', 'questions'].map((it) => ({
      id: `octo/${it}`,
    })),
  );

  const [product, ...others] = await partner.get('/products/');
  expect(others).toEqual([]);
  expect(product.options).toMatchObject([
    {
      default: true,
      availabilityLocalStartTimes: ['09:00', '14:30'],
      cancellationCutoff: '24 hours',
    },
  ]);
  expect(product.options[0].units.map((it) => [it.type, ...amounts(it.pricingFrom[0])])).toEqual([
    ['ADULT', 10000, 7000],
    ['CHILD', 5000, 4500],
    ['INFANT', 0, 0],
  ]);
  await refused(partner.get(`/products/${charter.id}`)).toMatchObject({
    error: 'INVALID_PRODUCT_ID',
  });
  await refused(partner.hold(charter)).toMatchObject({ error: 'INVALID_PRODUCT_ID' });
  expect(await site.get(`/products/${charter.id}`)).toMatchObject({
    pricingPer: 'BOOKING',
    options: [{ restrictions: { maxUnits: 6 }, pricingFrom: [{ retail: 90000, net: null }] }],
  });
  expect(JSON.stringify(await new Octo(key, '').get('/products'))).not.toMatch(/pricing/i);

  await site.hold(trip, { unitItems: items('ADULT', 'ADULT', 'ADULT', 'INFANT') });
  const units = [
    { id: 'ADULT', quantity: 2 },
    { id: 'CHILD', quantity: 1 },
  ];
  const includedTaxes = [{ name: 'VAT', retail: 5000, net: 3700 }];
  expect(await partner.post('/availability', { ...optionOf(trip), ...DAYS, units })).toMatchObject([
    { localDateTimeStart: '2027-07-10T09:00:00-02:30', status: 'SOLD_OUT', available: false },
    { status: 'AVAILABLE', vacancies: 5, pricing: { retail: 25000, net: 18500, includedTaxes } },
  ]);
  const calendar = await site.post('/availability/calendar', { ...optionOf(trip), ...DAYS });
  expect(calendar.map((it) => [it.status, it.vacancies])).toEqual([
    ['LIMITED', 2],
    ['AVAILABLE', 5],
    ['CLOSED', 0],
  ]);
  expect(calendar[0].unitPricingFrom[0]).toMatchObject({
    unitId: 'ADULT',
    retail: 10000,
    net: null,
  });
});

test("a partner's hold is confirmed on account, and its ticket admits", async ({ shop, site }) => {
  await shop.useSandbox();
  const trip = await tour(shop);
  const key = await partnerKey(shop, { email: 'journey@wander.example' });
  const partner = new Octo(key);
  const uuid = randomUUID();
  const held = await partner.hold(trip, {
    unitItems: [{ unitId: 'ADULT' }, { unitId: 'CHILD', uuid }],
    notes: 'Vegan',
  });
  expect(held).toMatchObject({ status: 'ON_HOLD', unitItems: [NO_TICKET, NO_TICKET] });
  expect([held, ...held.unitItems].map((it) => amounts(it.pricing))).toEqual([
    [15000, 11500],
    [10000, 7000],
    [5000, 4500],
  ]);
  expect(await shop.remaining(trip)).toBe(3);
  await site.settle();
  expect(await shop.count('Delivery')).toBe(0);

  const booking = await partner.confirm(held, { resellerReference: 'W-1' });
  expect(booking).toMatchObject({
    status: 'CONFIRMED',
    utcExpiresAt: null,
    utcConfirmedAt: expect.stringMatching(/^2027-01-15/),
    notes: 'Vegan',
    contact: { ...GUEST, fullName: 'Gudrun Vestdal' },
    unitItems: [{ uuid: held.unitItems[0].uuid }, { uuid }],
  });
  expect(await partner.confirm(held)).toEqual(booking);
  expect(await shop.read(booking, 'status balance { amount }')).toEqual({
    status: 'CONFIRMED',
    balance: { amount: '115.00' },
  });
  expect(await shop.mailsFor({ contact: { email: 'journey@wander.example' } })).toHaveLength(1);
  expect(site.smtp.to(GUEST.emailAddress)).toEqual([]);

  const colleague = new Octo(await shop.key({ partnerId: key.partnerId }));
  for (const query of [
    'resellerReference=W-1',
    `supplierReference=${held.supplierReference}`,
    'localDate=2027-07-10',
  ])
    expect(await colleague.get(`/bookings?${query}`)).toEqual([booking]);
  expect(await colleague.get('/bookings?localDate=2027-07-11')).toEqual([]);

  const code = booking.unitItems[1].ticket.deliveryOptions[0].deliveryValue;
  await shop.admin.call(
    'checkIn',
    { input: { code, departureId: held.availabilityId } },
    'outcome',
  );
  expect(await partner.read(held)).toMatchObject({
    status: 'REDEEMED',
    unitItems: [{ status: 'CONFIRMED' }, { status: 'REDEEMED' }],
  });
});

test('tickets that come later leave a booking pending', async ({ shop, site }) => {
  const trip = await tour(shop, { terms: { instantConfirmation: false, ticketDelayMinutes: 10 } });
  const octo = new Octo(await shop.key());
  const held = await octo.hold(trip);
  await site.advance(15 * MINUTE);
  expect(await octo.confirm(held)).toMatchObject({
    status: 'PENDING',
    unitItems: [NO_TICKET],
  });
  await site.advance(11 * MINUTE);
  expect((await octo.read(held)).status).toBe('CONFIRMED');
  expect(await shop.count('Delivery', `recipient LIKE '%.invalid'`)).toBe(0);
});

test('a uuid makes one booking, even of the last place', async ({ shop }) => {
  const trip = await tour(shop, { capacity: 1 });
  const [octo, other] = [new Octo(await shop.key()), new Octo(await shop.key())];
  const uuid = randomUUID();
  const all = await Promise.all([1, 2, 3, 4].map(() => octo.hold(trip, { uuid })));
  expect(new Set(all.map(({ id }) => id)).size).toBe(1);
  await refused(octo.hold(trip, { uuid, availabilityId: trip.departures[1].id })).toMatchObject(
    UNPROCESSABLE,
  );
  await refused(other.hold(trip, { uuid })).toThrow(/too few places/);
  await refused(other.read({ uuid })).toMatchObject({ error: 'INVALID_BOOKING_UUID', uuid });
  expect(await other.get('/bookings?localDate=2027-07-10')).toEqual([]);
  expect(await shop.count('Order')).toBe(1);
});

test('a hold expires unless it is extended, and nobody is mailed', async ({ shop, site }) => {
  const trip = await tour(shop);
  const octo = new Octo(await partnerKey(shop));
  const [short, kept] = await Promise.all(
    [1, 2].map(() => octo.hold(trip, { expirationMinutes: 5 })),
  );
  await octo.post(`/bookings/${kept.uuid}/extend`, { expirationMinutes: 60 });
  site.setTime(new Date(Date.parse(short.utcExpiresAt) + 2000).toISOString());
  await refused(octo.confirm(short)).toThrow('This hold has expired. Reserve again.');
  await site.advance(MINUTE);
  expect(await octo.read(short)).toMatchObject({ status: 'EXPIRED', cancellable: false });
  await refused(octo.post(`/bookings/${short.uuid}/extend`)).toMatchObject(UNPROCESSABLE);
  expect(await shop.remaining(trip)).toBe(4);
  expect(await octo.post(`/bookings/${kept.uuid}/cancel`)).toMatchObject({
    status: 'CANCELLED',
    cancellation: { refund: 'FULL' },
  });
  await site.settle();
  expect([await shop.remaining(trip), await shop.count('Delivery')]).toEqual([5, 0]);
});

test('a hold changes wholly or not at all, and a booking by its policies', async ({ shop }) => {
  const terms = {
    refundTiers: [{ minutesBefore: 60, refundPercent: '50' }],
    rescheduleMinutesBefore: 60,
  };
  const trip = await tour(shop, { terms, capacity: 3 });
  const [first, second] = trip.departures.map(({ id }) => ({ availabilityId: id }));
  const remaining = () => Promise.all([0, 1].map((at) => shop.remaining(trip, at)));
  const octo = new Octo(await shop.key());
  const held = await octo.hold(trip, { contact: GUEST, notes: 'Vegan' });
  await refused(
    octo.update(held, { notes: 'Lost', unitItems: items('ADULT', 'ADULT', 'ADULT', 'CHILD') }),
  ).toMatchObject(UNPROCESSABLE);
  expect(await octo.read(held)).toEqual(held);
  expect(
    await octo.update(held, { ...second, unitItems: items('CHILD', 'CHILD', 'INFANT') }),
  ).toMatchObject({
    ...second,
    contact: GUEST,
    notes: 'Vegan',
    pricing: { retail: 10000, net: null },
  });
  expect(await remaining()).toEqual([3, 1]);

  await octo.confirm(held, { unitItems: items('INFANT', 'CHILD', 'CHILD') });
  const other = await tour(shop);
  await refused(
    octo.update(held, { ...optionOf(other), availabilityId: other.departures[0].id }),
  ).toMatchObject(UNPROCESSABLE);
  expect(await octo.update(held, { ...first, contact: { lastName: 'Dal' } })).toMatchObject({
    ...first,
    contact: { fullName: 'Gudrun Dal' },
  });
  expect(await remaining()).toEqual([1, 3]);
  expect(await octo.post(`/bookings/${held.uuid}/cancel`, { reason: 'Ill' })).toMatchObject({
    cancellation: { refund: 'PARTIAL', reason: 'Ill' },
    unitItems: [NO_TICKET, NO_TICKET, NO_TICKET],
  });
  await refused(octo.confirm(held)).toMatchObject(UNPROCESSABLE);
  expect(await remaining()).toEqual([3, 3]);
});

test('errors name their cause in the terms of the standard', async ({ shop }) => {
  const trip = await tour(shop, { requiredFields: { participant: { name: true } } });
  const octo = new Octo(await shop.key());
  for (const [wish, error] of [
    [{ productId: 'x' }, { status: 400, error: 'INVALID_PRODUCT_ID', productId: 'x' }],
    [{ optionId: 'x' }, { error: 'INVALID_OPTION_ID', optionId: 'x' }],
    [{ availabilityId: trip.id }, { error: 'INVALID_AVAILABILITY_ID', availabilityId: trip.id }],
    [{ unitItems: items('DOG') }, { error: 'INVALID_UNIT_ID', unitId: 'DOG' }],
    [{ unitItems: [] }, { ...UNPROCESSABLE, errorMessage: expect.stringMatching(/^unitItems: /) }],
    [{ uuid: 'x' }, bad(/^uuid: /)],
    [{ currency: 'USD' }, bad(/no price in USD/)],
  ])
    await refused(octo.hold(trip, wish)).toMatchObject(error);
  await refused(octo.post('/bookings', '{')).toMatchObject(bad(/not valid JSON/));
  await refused(octo.get('/bookings?')).toMatchObject(bad(/^localDate: /));
  await refused(octo.post('/availability', optionOf(trip))).toMatchObject(bad(/^localDateStart: /));
  await refused(new Octo({ url: shop.site.url, key: 'x' }).get('/products')).toMatchObject({
    status: 401,
    error: 'UNAUTHORIZED',
  });
  await refused(new Octo(await shop.key({ role: 'INTEGRATION' })).hold(trip)).toMatchObject({
    status: 403,
    error: 'FORBIDDEN',
  });
  expect(await shop.count('Order')).toBe(0);

  const held = await octo.hold(trip, { unitItems: items('ADULT', 'ADULT') });
  await refused(octo.confirm(held, { contact: {} })).toMatchObject(bad(/^contact.fullName: /));
  await refused(octo.confirm(held)).toMatchObject(bad(/^unitItems\[1\].contact.fullName: /));
  await octo.confirm(held, {
    unitItems: [{ unitId: 'ADULT' }, { unitId: 'ADULT', contact: { fullName: 'Jon' } }],
  });
  await refused(octo.post(`/bookings/${held.uuid}/cancel`, { force: true })).toMatchObject(
    UNPROCESSABLE,
  );
});

test('a sandbox key runs the flow, and touches nothing live', async ({ shop }) => {
  const trip = await tour(shop);
  const live = await partnerKey(shop, { email: 'sandbox@wander.example' });
  const octo = new Octo(await shop.key({ partnerId: live.partnerId, environment: 'SANDBOX' }));
  const held = await octo.hold(trip);
  await octo.update(held, { unitItems: items('ADULT', 'CHILD') });
  expect(await octo.confirm(held)).toMatchObject({ status: 'CONFIRMED', testMode: true });
  expect(await shop.remaining(trip)).toBe(5);
  expect(await shop.mailsFor({ contact: { email: 'sandbox@wander.example' } })).toEqual([]);
  await refused(new Octo(live).read(held)).toMatchObject({ error: 'INVALID_BOOKING_UUID' });
});

test('erasure reaches all that a reseller told of a guest', async ({ shop, site }) => {
  const octo = new Octo(await partnerKey(shop));
  const contact = {
    firstName: 'Secretia',
    lastName: 'Secretson',
    emailAddress: 'secretia@example.com',
    postalCode: 'Secret1',
    notes: 'Secret2',
  };
  const held = await octo.hold(await tour(shop), { notes: 'Secret3' });
  await octo.confirm(held, { contact });
  await site.settle();
  const mentions = async () => (await everyRow(site)).filter((it) => /secret(ia|son|\d)/i.test(it));
  expect(await mentions()).not.toEqual([]);
  await shop.admin.call('erasePersonalData', { email: contact.emailAddress }, '__typename');
  expect(await mentions()).toEqual([]);
  expect(await octo.read(held)).toMatchObject({ status: 'CONFIRMED', contact: { fullName: null } });
});

test('direct, partner and OCTO buyers racing for the last places never oversell', async ({
  shop,
}) => {
  const trip = await tour(shop, { capacity: 7 });
  const key = await partnerKey(shop);
  const input = {
    variantId: optionOf(trip).optionId,
    inventoryId: trip.departures[0].id,
    pax: [{ type: 'ADULT', count: 1 }],
    guests: [{ type: 'ADULT', name: 'Jon' }],
    sellingPrice: '100',
  };
  const drafts = await Promise.all(
    Array.from({ length: 6 }, () => key.call('createPartnerBooking', { input }, 'bookingId')),
  );
  const octo = new Octo(key);
  const buyers = [
    async (at) => {
      const { status } = await key.call('capturePartnerBooking', drafts[at], 'status');
      if (status === 'FAILED') throw new Error(status);
    },
    async () => octo.confirm(await octo.hold(trip)),
    () => shop.book(trip),
  ];
  const { OK, ...lost } = await race(18, (at) => buyers[at % 3](Math.floor(at / 3)));
  expect(OK).toBe(7);
  expect(['FAILED', 'SOLD_OUT', 'UNPROCESSABLE_ENTITY']).toEqual(
    expect.arrayContaining(Object.keys(lost)),
  );
  expect([await shop.remaining(trip), await shop.count('Order', `status = 'CONFIRMED'`)]).toEqual([
    0, 7,
  ]);
});

test('a "from" price is one that can still be booked', async ({ shop }) => {
  const rates = [
    { paxType: 'ADULT', price: '100' },
    { paxType: 'ADULT', price: '60', validTo: '2026-12-31', maxPax: 2 },
    { paxType: 'ADULT', price: '70', duration: 3 },
    { paxType: 'ADULT', price: '90', validFrom: '2027-07-11' },
  ];
  const trip = await tour(shop, { durations: [2, 3], products: [{ name: 'Ticket', rates }] });
  const { options } = await new Octo(await shop.key()).get(`/products/${trip.id}`);
  expect(options[0].units[0].pricingFrom).toMatchObject([{ retail: 9000 }]);
});

test('a list of bookings that is too long is refused, with the limit', async ({ shop, site }) => {
  const reseller = new Octo(await shop.key());
  const { id } = await reseller.hold(await tour(shop));
  const list = () => reseller.get('/bookings?localDate=2027-07-10');
  expect(await list()).toHaveLength(1);
  await site.sql(
    `INSERT INTO "Order" SELECT (jsonb_populate_record(o, jsonb_build_object(
        'id', gen_random_uuid(), 'code', o.code || n, 'publicToken', o."publicToken" || n,
        'idempotencyKey', o."idempotencyKey" || n, 'expiresAt', NULL))).*
      FROM "Order" o, generate_series(1, 5000) n WHERE id = $1`,
    [id],
  );
  await refused(list()).toMatchObject({
    error: 'BAD_REQUEST',
    errorMessage: expect.stringContaining('at most 5000'),
  });
});

test('a hold that moves keeps what staff have added of its guests', async ({ shop }) => {
  const [trip, octo] = [await tour(shop), new Octo(await shop.key())];
  const hold = await octo.hold(trip);
  const guests = async () =>
    (await shop.read(hold, 'participants { id passportNumber }')).participants;
  const [{ id }] = await guests();
  await shop.admin.call('updateParticipant', { id, input: { passportNumber: 'A123' } });
  await octo.update(hold, { availabilityId: trip.departures[1].id });
  expect(await guests()).toEqual([{ id, passportNumber: 'A123' }]);
});
