import { place } from '../pickups/steps.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { amend, boatAndLunch, book, cancel } from './steps.ts';

const departures = ['07-10', '07-20', '09-01'].map((it) => ({ startsAt: `2027-${it}T09:00` }));

const give = (shop, input) =>
  shop.admin.call(
    'giveSecondTrip',
    { input: { validTo: '2027-08-31', ...input } },
    'code freePlaces orderId',
  );

/** A party of two that has been given its code. */
async function given(shop, trip) {
  const first = await shop.book(trip, { adults: 2 });
  const [{ code }] = await give(shop, { orderId: first.id, reason: 'No whales today.' });
  const again = (wish = {}) =>
    book(shop, trip, { adults: 2, departureId: trip.departures[1].id, promoCode: code, ...wish });
  return { first, code, again };
}

test('it frees so many fares, once, and neither extras nor further guests', async ({ shop }) => {
  const { trip, items } = await boatAndLunch(shop, { departures });
  const { first, code, again } = await given(shop, trip);
  const mail = (await shop.mailsFor(first)).find((it) => it.subject.startsWith('Come again'));
  expect(mail.text).toMatch(
    new RegExp(`No whales today.*${code}.*Free places: 2.*31 August 2027`, 's'),
  );

  const other = await shop.trip();
  for (const attempt of [
    () => again({ departureId: trip.departures[2].id }),
    () => shop.book(other, { promoCode: code }),
  ])
    expect(await failure(attempt())).toMatchObject({ code: 'PROMO_CODE_INVALID' });

  const order = await again({ adults: 3, items });
  const { bookings } = await shop.read(order, 'bookings { total { amount } }');
  expect(bookings.map((it) => it.total.amount)).toEqual(['100.00', '150.00']);
  expect(await failure(again())).toMatchObject({ code: 'PROMO_CODE_USED_UP' });
  expect(await shop.admin.call('promoCodes')).toEqual([]);
});

test('the free place stays on the fare when a paid pick-up comes to stand before it', async ({
  shop,
}) => {
  const { id: pickupPlaceId } = await place(shop, 'Borg', 30, { rates: [{ price: '10' }] });
  const products = ['Boat', 'Speedboat'].map((name) => ({ name, rates: [{ price: '100' }] }));
  const trip = await shop.trip({ departures, products, pickups: [{ pickupPlaceId }] });
  const order = await (await given(shop, trip)).again({ pickupPlaceId });
  const lines = async () => (await shop.read(order, 'bookings { id total { amount } }')).bookings;
  const removeBookingIds = [(await lines())[0].id];
  await amend(shop, order, { addBookings: [{ productId: trip.products[1].id }], removeBookingIds });
  expect((await lines()).map((it) => it.total.amount)).toEqual(['20.00', '0.00']);
});

test('no change stretches it', async ({ shop }) => {
  const { trip, items } = await boatAndLunch(shop, { departures });
  const order = await (await given(shop, trip)).again({ adults: 1 });
  const totalAfter = async (input) => (await amend(shop, order, input)).total.amount;
  expect(await totalAfter({ addBookings: [items[1]] })).toBe('50.00');
  expect(await totalAfter({ addParticipants: [{ type: 'ADULT' }, { type: 'ADULT' }] })).toBe(
    '250.00',
  );
  const removeParticipantIds = (await shop.read(order, 'participants { id }')).participants
    .slice(1)
    .map(({ id }) => id);
  expect(await totalAfter({ removeParticipantIds })).toBe('50.00');
  const move = { departureId: trip.departures[2].id };
  expect(await failure(amend(shop, order, { move }))).toMatchObject({ rule: 'PROMO_CODE' });
});

test('a cancellation gives it back, but not once it was used or its cause is gone', async ({
  shop,
  site,
}) => {
  const trip = await shop.trip({ departures });
  const [used, undone] = [await given(shop, trip), await given(shop, trip)];
  await cancel(shop, undone.first);
  expect(await failure(undone.again())).toMatchObject({ code: 'PROMO_CODE_INVALID' });

  await cancel(shop, await used.again());
  const order = await used.again();
  await site.sql('UPDATE "Participant" SET "admittedAt" = now() WHERE "orderId" = $1', [order.id]);
  await cancel(shop, order);
  expect(await failure(used.again())).toMatchObject({ code: 'PROMO_CODE_USED_UP' });
});

test('an order that ran out does not come back with a code that is spent', async ({
  shop,
  site,
}) => {
  const { again } = await given(shop, await shop.trip({ departures }));
  await shop.useSandbox();
  const lapsed = await again({ adults: 3 });
  await site.advance(24 * 3_600_000);
  await again();
  await shop.pay(lapsed, '100');
  expect((await shop.read(lapsed)).status).toBe('CANCELLED');
});

test('each party of a departure gets one code, and shares a group price', async ({ shop }) => {
  const trip = await shop.trip({ departures, rates: [{ basis: 'PER_GROUP', price: '300' }] });
  const departureId = trip.departures[0].id;
  await shop.book(trip, { adults: 1, children: 1, infants: 1 });
  await shop.book(trip);
  await cancel(shop, await shop.book(trip));
  const codes = await give(shop, { departureId });
  expect(codes.map((it) => it.freePlaces)).toEqual([2, 1]);
  expect(await give(shop, { departureId })).toEqual(codes);
  const { totalPrice } = await shop.quote(trip, { adults: 3, promoCode: codes[0].code });
  expect(totalPrice.amount).toBe('100.00');
  expect(await failure(give(shop, {}))).toMatchObject({ field: 'orderId' });
  expect(await failure(give(shop, { departureId, validTo: '2027-01-01' }))).toMatchObject({
    field: 'validTo',
  });
});
