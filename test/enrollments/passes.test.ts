import { expect, failure, race, test } from '../support/fixtures.ts';
import { DAY, enroll, plan, step } from './steps.ts';

async function holder(shop, pass, quantity = 1) {
  const as = await shop.key();
  const enrollment = await enroll(shop, await plan(shop, { pass }), { as, quantity });
  const pay = () => shop.pay(enrollment.periods[0].order, String(10 * quantity));
  return { enrollment, pay, using: { as, passId: enrollment.id } };
}

test('a pass gives its discount to its holder, on its trips, while it is paid for', async ({
  shop,
}) => {
  const [trip, other] = [await shop.trip(), await shop.trip()];
  const { enrollment, pay, using } = await holder(shop, { tripIds: [trip.id], percentOff: '15' });
  const refusal = async (...args) => (await failure(shop.book(...args))).message;
  expect(await refusal(trip, {}, using)).toBe('This pass is not valid now.');
  await pay();

  const selection = shop.selection(trip, { adults: 2 });
  const quote = await using.as.call(
    'checkAvailability',
    { selection, passId: enrollment.id },
    'totalPrice { amount }',
  );
  const order = await shop.book(trip, { adults: 2 }, using);
  expect([quote.totalPrice.amount, order.total.amount]).toEqual(['170.00', '170.00']);
  expect((await shop.mailsFor(order))[0].text).toContain('Discount (pass)');

  expect(await refusal(other, {}, using)).toBe('This pass is not for this trip.');
  expect(await refusal(trip, { promoCode: 'ANY' }, using)).toContain('promo code');
  for (const as of [shop.visitor, await shop.key()])
    expect(await failure(shop.book(trip, {}, { ...using, as }))).toMatchObject({
      code: 'NOT_FOUND',
      field: 'passId',
    });
  await step(using.as, 'terminateEnrollment', enrollment);
  expect(await refusal(trip, {}, using)).toBe('This pass is not valid now.');
});

test('free places are the dearest fares, are never overdrawn, and return on cancellation', async ({
  shop,
}) => {
  const trip = await shop.trip({ capacity: 20 });
  const { pay, using } = await holder(shop, { tripIds: [], freePlaces: 1 }, 2);
  await pay();
  const family = await shop.book(trip, { adults: 1, children: 2 }, using);
  expect([family.total.amount, await shop.remaining(trip)]).toEqual(['50.00', 17]);
  expect(await failure(shop.book(trip, {}, using))).toMatchObject({ code: 'PASS_INVALID' });

  await shop.cancel(family);
  expect(await race(6, () => shop.book(trip, {}, using))).toEqual({ OK: 2, PASS_INVALID: 4 });
  expect((await shop.book(await shop.trip(), {}, using)).total.amount).toBe('0.00');
});

test('a family rate does not take a free place away', async ({ shop }) => {
  const party = [{ paxType: 'ADULT', min: 2, max: 2 }];
  const trip = await shop.trip({ rates: [{ price: '100' }, { party, price: '180' }] });
  const { pay, using } = await holder(shop, { tripIds: [], freePlaces: 1 });
  await pay();
  expect((await shop.book(trip, { adults: 2 }, using)).total.amount).toBe('100.00');
});

test('late money does not revive an order whose free place was used again', async ({
  shop,
  site,
}) => {
  await shop.useSandbox();
  const trip = await shop.trip();
  const { pay, using } = await holder(shop, { tripIds: [], freePlaces: 1 });
  await pay();
  const lapsed = await shop.book(trip, { adults: 2 }, using);
  await site.advance(DAY);
  const next = await shop.book(trip, {}, using);
  await shop.pay(lapsed, '50');
  expect((await shop.read(lapsed)).status).toBe('CANCELLED');
  await shop.cancel(next);
  await shop.pay(lapsed, '50');
  expect((await shop.read(lapsed)).status).toBe('CONFIRMED');
});

test("a customer's trial gives no free places", async ({ shop }) => {
  const as = await shop.key();
  const product = await plan(shop, { trialIntervalCount: 1, pass: { tripIds: [], freePlaces: 1 } });
  const { id: passId } = await enroll(shop, product, { as, quantity: 50 });
  const refusal = await failure(shop.book(await shop.trip(), {}, { as, passId }));
  expect(refusal.message).toBe('This pass gives its free places only while it is paid for.');
});
