import { expect, failure, race, test } from '../support/fixtures.ts';

test('25% off 19.99 is 14.99, in any letter case', async ({ shop }) => {
  await shop.create('PromoCode', { code: 'Þorri', percentOff: 25 });
  const order = await shop.book(await shop.trip({ price: '19.99' }), { promoCode: ' þORRI ' });
  expect(order.total.amount).toBe('14.99');
});

test('an amount is shared out so that the lines add up', async ({ shop }) => {
  await shop.create('PromoCode', { code: 'TEN', amountOff: '10' });
  const trip = await shop.trip({ price: '20' });
  const items = Array(3).fill({ productId: trip.products[0].id });
  const { bookings } = await shop.book(
    trip,
    { items, promoCode: 'TEN' },
    { fields: 'bookings { discount { amount } }' },
  );
  expect(bookings.map(({ discount }) => discount.amount)).toEqual(['3.34', '3.33', '3.33']);
});

test.for([{ percentOff: 100 }, { amountOff: 50 }])(
  '%j makes 40.00 free, and no less',
  async (off, { shop }) => {
    await shop.create('PromoCode', { code: 'FREE', ...off });
    const order = await shop.book(await shop.trip({ price: '40' }), { promoCode: 'FREE' });
    expect(order).toMatchObject({ status: 'CONFIRMED', total: { amount: '0.00' } });
    expect(await shop.mailsFor(order)).toHaveLength(1);
  },
);

test('of ten buyers one gets the last use, the rest are told, and cancelling gives it back', async ({
  shop,
}) => {
  await shop.create('PromoCode', { code: 'ONCE', percentOff: 10, maxUses: 1 });
  const trip = await shop.trip({ capacity: 20 });
  expect(await race(10, () => shop.book(trip, { promoCode: 'ONCE' }))).toEqual({
    OK: 1,
    PROMO_CODE_USED_UP: 9,
  });
  expect(await shop.remaining(trip)).toBe(19);
  await shop.cancel((await shop.admin.call('orders', {}, 'nodes { id }')).nodes[0]);
  expect((await shop.book(trip, { promoCode: 'ONCE' })).total.amount).toBe('90.00');
  expect(await shop.admin.call('promoCodes', {}, 'uses')).toEqual([{ uses: 1 }]);
});

test('an order that is sold out uses no code', async ({ shop }) => {
  await shop.create('PromoCode', { code: 'ONCE', percentOff: 10, maxUses: 1 });
  await failure(shop.book(await shop.trip({ capacity: 0 }), { promoCode: 'ONCE' }));
  expect(await shop.admin.call('promoCodes', {}, 'uses')).toEqual([{ uses: 0 }]);
});

test("a code is valid between the workspace's own midnights", async ({ site }) => {
  const shop = await site.shop({ timeZone: 'America/New_York' });
  await shop.create('PromoCode', {
    code: 'JULY',
    percentOff: 10,
    validFrom: '2027-07-01',
    validTo: '2027-07-10',
  });
  const trip = await shop.trip({ departures: [{ startsAt: '2027-08-01T09:00' }] });
  const validAt = async (instant) => {
    site.setTime(instant);
    return (await shop.quote(trip, { promoCode: 'JULY' })).errorCode;
  };
  expect(await validAt('2027-07-01T03:30:00Z')).toBe('PROMO_CODE_INVALID');
  expect(await validAt('2027-07-11T03:30:00Z')).toBeNull();
  expect(await validAt('2027-07-11T04:00:00Z')).toBe('PROMO_CODE_INVALID');
});

test('a code that is unknown, archived, or for another trip or currency is refused', async ({
  shop,
}) => {
  const trip = await shop.trip();
  await shop.create('PromoCode', {
    code: 'OTHER',
    percentOff: 10,
    tripIds: [(await shop.trip()).id],
  });
  await shop.create('PromoCode', { code: 'YEN', amountOff: 10, currency: 'JPY' });
  await shop.admin.call(
    'archivePromoCode',
    await shop.create('PromoCode', { code: 'OLD', percentOff: 10 }),
  );
  for (const promoCode of ['NONE', 'OTHER', 'YEN', 'OLD']) {
    expect(await failure(shop.book(trip, { promoCode }))).toMatchObject({
      code: 'PROMO_CODE_INVALID',
      field: 'selection.promoCode',
    });
  }
  expect((await shop.book(trip, { promoCode: '' })).total.amount).toBe('100.00');
});

test('a code is taken once, has one kind of discount, and can be changed', async ({ shop }) => {
  const { id } = await shop.create('PromoCode', { code: 'SUMMER', percentOff: 10 });
  const refusal = (input) => failure(shop.create('PromoCode', { code: 'NEW', ...input }));
  expect(await refusal({ code: 'summer', percentOff: 5 })).toMatchObject({
    code: 'ALREADY_EXISTS',
    field: 'code',
  });
  expect(await refusal({})).toMatchObject({ field: 'percentOff' });
  expect(await refusal({ percentOff: 5, amountOff: 5 })).toMatchObject({ field: 'amountOff' });
  expect(
    await shop.admin.call(
      'updatePromoCode',
      { id, input: { amountOff: 5 } },
      'percentOff amountOff { amount }',
    ),
  ).toEqual({
    percentOff: null,
    amountOff: { amount: '5.00' },
  });
});
