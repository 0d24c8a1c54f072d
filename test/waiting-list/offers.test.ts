import { MINUTE, subjectsFor } from '../orders/steps.ts';
import { visit } from '../pages/reading.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { join, line, soldOut, statuses } from './steps.ts';

const answer = (order, choice) => visit(`${order.publicUrl}/offer`, { answer: choice });

const resize = (shop, trip, capacity) =>
  shop.admin.call('updateDeparture', { id: trip.departures[0].id, input: { capacity } });

test('an offer goes down the line until someone accepts', async ({ shop, site }) => {
  await shop.admin.call('updateWorkspace', { input: { offerMinutes: 60 } });
  const { trip, orders } = await soldOut(shop);
  const { token } = await join(shop, trip);
  for (let n = 0; n < 3; n++) await join(shop, trip);
  await shop.cancel(orders[0]);
  // No routine runs here: the cancellation itself sets it off.
  await expect.poll(() => shop.count('WaitingEntry', `status = 'OFFERED'`)).toBe(1);
  const [{ order: first }] = await line(shop);
  expect(first).toMatchObject({ status: 'PENDING', origin: 'STOREFRONT' });
  expect((await failure(shop.book(trip))).code).toBe('SOLD_OUT');
  expect((await failure(shop.visitor.call('leaveWaitingList', { token }))).code).toBe(
    'INVALID_STATUS',
  );
  expect(await subjectsFor(shop, first)).toEqual([
    'There is room for you: Glacier walk',
    'You are on the waiting list: Glacier walk',
  ]);

  await site.advance(59 * MINUTE);
  expect(await statuses(shop)).toEqual(['PENDING', 'WAITING', 'WAITING', 'WAITING']);
  await site.advance(2 * MINUTE);
  await answer(first, 'accept');
  expect((await visit(first.publicUrl)).text).toContain('This offer has run out.');
  expect((await shop.mailsFor(first)).at(-1).text).toContain('waiting list has run out');
  await answer((await line(shop))[1].order, 'decline');
  const { order: third } = (await line(shop))[2];
  expect((await visit(third.publicUrl)).buttons).toEqual(['Accept the offer', 'Decline the offer']);
  await answer(third, 'accept');
  await answer(third, 'decline');
  expect(await statuses(shop)).toEqual(['CANCELLED', 'CANCELLED', 'CONFIRMED', 'WAITING']);
});

test('with a provider, an offer is accepted only by paying', async ({ site }) => {
  const shop = await site.shop({ language: 'is' });
  await shop.useSandbox();
  const { trip, orders } = await soldOut(shop);
  await join(shop, trip);
  await answer(orders[0], 'decline');
  expect(await statuses(shop)).toEqual(['WAITING']);
  await site.advance(31 * MINUTE);
  const [{ order }] = await line(shop);
  expect(await subjectsFor(shop, order)).toEqual([
    'Pláss hefur losnað: Glacier walk',
    'Þú ert á biðlista: Glacier walk',
  ]);
  const { location } = await answer(order, 'accept');
  expect(await statuses(shop)).toEqual(['PENDING']);
  await shop.payAt({ url: (await visit(location, { pay: 'all' })).location });
  expect(await statuses(shop)).toEqual(['CONFIRMED']);
});

test('a party that is too large is passed over, and keeps its place', async ({ shop }) => {
  const trip = await shop.trip({ capacity: 2 });
  const order = await shop.book(trip, { adults: 2 }, { fields: 'id participants { id }' });
  for (const adults of [2, 1, 1]) await join(shop, trip, { adults });
  await shop.admin.call('removeParticipant', { id: order.participants[1].id });
  expect(await statuses(shop)).toEqual(['WAITING', 'PENDING', 'WAITING']);
  await resize(shop, trip, 4);
  expect(await statuses(shop)).toEqual(['PENDING', 'PENDING', 'WAITING']);
});

test('a freed pool goes to whoever joined first, on any trip', async ({ shop }) => {
  const { id: poolId } = await shop.create('Pool', { name: 'Jeep', capacity: 1 });
  const products = [{ name: 'Seat', poolId, rates: [{ price: '100' }] }];
  const [one, other] = [await shop.trip({ products }), await shop.trip({ products })];
  const order = await shop.book(one);
  await join(shop, other);
  await join(shop, one);
  await shop.cancel(order);
  expect(await statuses(shop)).toEqual(['PENDING', 'WAITING']);
});

test('a promo code that is used up meanwhile costs nobody their turn', async ({ shop }) => {
  await shop.create('PromoCode', { code: 'ONCE', percentOff: '50', maxUses: 1 });
  const { trip } = await soldOut(shop);
  await join(shop, trip, { promoCode: 'ONCE' });
  await join(shop, trip, { promoCode: 'ONCE' });
  await resize(shop, trip, 3);
  expect((await line(shop)).map(({ order }) => order.total.amount)).toEqual(['50.00', '100.00']);
});

test('two servers make one offer for each place, in order', async ({ shop, site }) => {
  const other = shop.admin.at((await site.addServer()).url);
  const { trip, orders } = await soldOut(shop, 6);
  for (let n = 0; n < 8; n++) await join(shop, trip);
  await Promise.all(
    orders.map(({ id }, n) => (n % 2 ? other : shop.admin).call('cancelOrder', { id })),
  );
  expect(await statuses(shop)).toEqual([...Array(6).fill('PENDING'), 'WAITING', 'WAITING']);
  expect(await shop.count('Order', `status = 'PENDING'`)).toBe(6);
  expect(await shop.count('Event', `name = 'WAITING_LIST_OFFERED'`)).toBe(6);
});
