import { reseller, tripWith, variantOf } from '../partners/steps.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { change, FETCHED, place, withPickups } from './steps.ts';

const totalOf = (order) => order.total.amount;

test('a pick-up is quoted and sold as a line with its own tax, and a free one adds none', async ({
  shop,
}) => {
  const tax = await shop.create('TaxRate', { name: 'VAT', percent: '25', included: false });
  const { trip, borg, harpa, book } = await withPickups(shop, {}, { taxRateId: tax.id });
  const wish = { adults: 2, infants: 1, pickupPlaceId: borg };
  const quote = await shop.quote(
    trip,
    wish,
    'totalPrice { amount } lineItems { total { amount } }',
  );
  expect([quote.totalPrice.amount, ...quote.lineItems.map(totalOf)]).toEqual([
    '225.00',
    '200.00',
    '25.00',
  ]);
  expect(await book(borg, wish)).toMatchObject({
    total: { amount: '225.00' },
    tax: { amount: '5.00' },
    pickup: { name: 'Borg', at: '2027-07-10T08:15:00.000Z' },
    bookings: [{}, { productName: 'Pick-up', variantName: 'Borg' }],
  });
  expect(await book(harpa)).toMatchObject({ total: { amount: '200.00' }, bookings: [{}] });
  const draft = await book(borg, {}, { as: shop.admin, status: 'DRAFT' });
  expect(await shop.admin.call('checkOutOrder', { id: draft.id }, FETCHED)).toMatchObject({
    pickup: draft.pickup,
    bookings: draft.bookings,
  });
});

test('a place that the trip lacks, or a currency that the place lacks, is named', async ({
  shop,
}) => {
  const rates = [{ price: '100' }, { price: '110', currency: 'USD' }];
  const { borg, book } = await withPickups(shop, { rates });
  const field = 'selection.pickupPlaceId';
  const other = await place(shop, 'Other', 5);
  expect(await failure(book(other.id))).toMatchObject({ code: 'NOT_FOUND', field });
  expect(await failure(book(borg, { currency: 'USD' }))).toMatchObject({
    field,
    message: expect.stringContaining('"Borg" has no price in USD'),
  });
  const input = { rates: [{ price: '30', currency: 'USD', basis: 'PER_BOOKING' }] };
  await shop.admin.call('updatePickupPlace', { id: borg, input });
  expect(totalOf(await book(borg, { currency: 'USD' }))).toBe('250.00');
  const pickups = [{ pickupPlaceId: (await place(await shop.site.shop(), 'Theirs', 5)).id }];
  expect(await failure(shop.trip({ pickups }))).toMatchObject({
    field: 'pickups[0].pickupPlaceId',
  });
});

test('the agreed rate follows the party, and staff change the place at any time', async ({
  shop,
  site,
}) => {
  const { borg, harpa, book } = await withPickups(shop);
  const order = await book(borg);
  await shop.admin.call('updatePickupPlace', { id: borg, input: { rates: [{ price: '40' }] } });
  const larger = await change(shop, order, {
    addParticipants: [{ type: 'ADULT' }],
    pickup: { pickupPlaceId: borg },
  });
  expect(totalOf(larger)).toBe('330.00');
  const removeParticipantIds = larger.participants.slice(1).map(({ id }) => id);
  expect(totalOf(await change(shop, order, { removeParticipantIds }))).toBe('110.00');

  site.setTime('2027-07-10T08:30Z');
  const input = { orderId: order.id, pickup: { pickupPlaceId: harpa } };
  expect(
    await shop.admin.call('previewOrderChange', { input }, 'difference { amount } isAllowed'),
  ).toEqual({ difference: { amount: '-10.00' }, isAllowed: true });
  expect((await change(shop, order, input)).pickup.name).toBe('Harpa');
  const { bookings, total } = await change(shop, order, { pickup: { pickupPlaceId: borg } });
  expect(total.amount).toBe('140.00');
  expect(await change(shop, order, { removeBookingIds: [bookings[1].id] })).toMatchObject({
    pickup: null,
    total: { amount: '100.00' },
  });
  expect(await failure(book(borg))).toMatchObject({
    code: 'BOOKING_CLOSED',
    rule: 'PICKUP_IN_TIME',
  });
});

test('it is refunded on the terms of the main product', async ({ shop, site }) => {
  const { borg, book } = await withPickups(shop);
  const order = await book(borg);
  await shop.pay(order, '220');
  site.setTime('2027-07-07T09:00Z');
  const args = { id: order.id, byPolicy: true };
  expect(await shop.admin.call('previewCancellation', args, 'cancellationFee { amount }')).toEqual({
    cancellationFee: { amount: '110.00' },
  });
});

test('its time follows a move and a retimed departure, and it goes where it is not offered', async ({
  shop,
}) => {
  const { trip, borg, book } = await withPickups(shop);
  const order = await book(borg);
  const moveTo = ({ id }, more = {}) => change(shop, order, { move: { departureId: id, ...more } });
  expect((await moveTo(trip.departures[1])).pickup.at).toBe('2027-07-20T08:15:00.000Z');
  const retimed = { id: trip.departures[1].id, input: { startsAt: '2027-07-20T11:00' } };
  await shop.admin.call('rescheduleDeparture', retimed, 'waitingListClosed');
  expect((await shop.read(order, FETCHED)).pickup.at).toBe('2027-07-20T10:15:00.000Z');

  await shop.admin.call('updatePickupPlace', { id: borg, input: { rates: [{ price: '15' }] } });
  const early = await tripWith(shop, {}, { pickups: [{ pickupPlaceId: borg, minutesBefore: 90 }] });
  expect(await moveTo(early.departures[0])).toMatchObject({
    pickup: { at: '2027-07-10T07:30:00.000Z' },
    total: { amount: '220.00' },
  });
  expect(totalOf(await moveTo(early.departures[1], { reprice: true }))).toBe('230.00');
  expect(await moveTo((await tripWith(shop)).departures[0])).toMatchObject({
    pickup: null,
    total: { amount: '200.00' },
    bookings: [{}],
  });
});

test('guests hear of an edit of their own place, and not of the meeting point', async ({
  shop,
}) => {
  const { trip, borg, harpa, book } = await withPickups(shop);
  const [fetched, other] = [await book(borg), await book()];
  const notices = async (order) =>
    (await shop.mailsFor(order)).filter(({ subject }) => subject.includes('changed'));
  const edit = (input) => shop.admin.call('updatePickupPlace', { id: borg, input });
  const editTrip = (input) => shop.admin.call('updateTrip', { id: trip.id, input });
  await editTrip({ meetingPoint: 'The quay' });
  await edit({ rates: [] });
  await edit({ name: 'Hotel Borg', notify: false });
  expect([(await notices(fetched)).length, (await notices(other)).length]).toEqual([0, 1]);

  await editTrip({ pickups: [{ pickupPlaceId: borg, minutesBefore: 60 }] });
  expect((await notices(fetched))[0].text).toMatch(/Pick-up time: .*08:00/);
  await editTrip({ pickups: [{ pickupPlaceId: harpa }] });
  await edit({ address: 'Back door' });
  expect((await notices(fetched)).map(({ text }) => text.includes('Back door'))).toEqual([
    false,
    true,
  ]);
  expect(await shop.read(fetched, FETCHED)).toMatchObject({
    total: { amount: '220.00' },
    pickup: { name: 'Hotel Borg', at: '2027-07-10T08:00:00.000Z' },
  });
});

test('a required pick-up is due at booking, or by the cut-off', async ({ shop, site }) => {
  const { trip, harpa, book } = await withPickups(shop, { pickupRequirement: 'AT_BOOKING' });
  const refusal = { rule: 'PICKUP_CHOSEN', field: 'selection.pickupPlaceId' };
  expect(await failure(book())).toMatchObject(refusal);
  expect((await shop.quote(trip)).isValid).toBe(true);
  const byStaff = await book(undefined, {}, { as: shop.admin, override: ['PICKUP_CHOSEN'] });
  expect((await change(shop, byStaff, { addParticipants: [{ type: 'ADULT' }] })).lacksPickup).toBe(
    true,
  );

  const require = (pickupRequirement) =>
    shop.admin.call('updateTrip', { id: trip.id, input: { pickupRequirement } });
  await require('BY_CUTOFF');
  const later = await book();
  expect(later.lacksPickup).toBe(true);
  site.setTime('2027-07-09T21:01Z');
  expect(await failure(book())).toMatchObject(refusal);
  expect((await book(harpa)).lacksPickup).toBe(false);
  await require('OPTIONAL');
  expect((await shop.read(later, FETCHED)).lacksPickup).toBe(false);
});

test('a copy of a trip has its pick-ups, less those that are archived', async ({ shop }) => {
  const { trip, harpa } = await withPickups(shop);
  const copy = (slug) =>
    shop.admin.call(
      'copyTrip',
      { id: trip.id, input: { name: slug, slug } },
      'pickups { name minutesBefore }',
    );
  expect((await copy('one')).pickups).toEqual([
    { name: 'Borg', minutesBefore: 45 },
    { name: 'Harpa', minutesBefore: 15 },
  ]);
  await shop.admin.call('archivePickupPlace', { id: harpa });
  expect((await copy('two')).pickups).toHaveLength(1);
});

test('an offer from the waiting list has the pick-up that was wished', async ({ shop }) => {
  const { trip, borg, book } = await withPickups(shop, { capacities: [2] });
  const first = await book();
  const client = { firstName: 'Wanda', lastName: 'Waits', email: 'wanda@example.com' };
  const input = { selection: shop.selection(trip, { pickupPlaceId: borg }), client };
  await shop.visitor.call('joinWaitingList', { input });
  await shop.cancel(first);
  await shop.site.settle();
  const { nodes } = await shop.admin.call(
    'orders',
    { filter: { statuses: ['PENDING'] } },
    `nodes { ${FETCHED} }`,
  );
  expect(nodes).toMatchObject([{ total: { amount: '110.00' }, pickup: { name: 'Borg' } }]);
});

test('a partner pays the net price, and changes the place until the cut-off', async ({
  shop,
  site,
}) => {
  const { trip, borg, harpa } = await withPickups(shop);
  const as = await reseller(shop);
  const wish = {
    variantId: variantOf(trip),
    inventoryId: trip.departures[0].id,
    pax: [{ type: 'ADULT', count: 1 }],
    pickupPlaceId: borg,
  };
  expect(
    await as.call('partnerQuote', { input: wish }, 'price { amount } netPrice { amount }'),
  ).toEqual({ price: { amount: '110.00' }, netPrice: { amount: '76.00' } });
  const input = { ...wish, guests: [{ type: 'ADULT', name: 'Cy' }], sellingPrice: '110' };
  const { bookingId } = await as.call('createPartnerBooking', { input }, 'bookingId');
  const fields = 'netPrice { amount } pickup { name }';
  expect(await as.call('capturePartnerBooking', { bookingId }, fields)).toEqual({
    netPrice: { amount: '76.00' },
    pickup: { name: 'Borg' },
  });
  const choose = (pickupPlaceId) =>
    as.call('setPartnerBookingPickup', { bookingId, pickupPlaceId }, `code booking { ${fields} }`);
  const booking = { netPrice: { amount: '70.00' }, pickup: { name: 'Harpa' } };
  expect(await choose(harpa)).toEqual({ code: null, booking });
  site.setTime('2027-07-09T21:01Z');
  expect(await choose(borg)).toEqual({ code: 'NOT_ALLOWED_BY_POLICY', booking });
});
