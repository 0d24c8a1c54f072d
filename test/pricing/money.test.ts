import { expect, failure, test } from '../support/fixtures.ts';

const DEPOSIT = `deposit { isAllowed disallowedReason amount { amount } balanceDue { amount }
  balanceDueOn daysUntilDeparture }`;

test.for([
  ['JPY', '8000', '8000', '8000', 'JPY 8,000'],
  ['KWD', '12.345', '12.345', '12345', 'KWD 12.345'],
  ['ISK', 12900, '12900', '12900', 'ISK 12,900'],
  ['EUR', 19.9, '19.90', '1990', 'EUR 19.90'],
  ['EUR', '9999999999999.99', '9999999999999.99', '999999999999999', 'EUR 9,999,999,999,999.99'],
])(
  '%s %s keeps its own decimals everywhere',
  async ([currency, price, amount, minor, written], { site }) => {
    const shop = await site.shop({ currency });
    const order = await shop.book(await shop.trip({ price }));
    expect(order.total).toEqual({ amount, currency });
    expect(await site.sql('SELECT total FROM "Order" WHERE id = $1', [order.id])).toEqual([
      { total: minor },
    ]);
    expect((await shop.mailsFor(order))[0].text).toContain(`Total: ${written}\n`);
  },
);

test.for([
  ['EUR', '10.005'],
  ['ISK', '100.5'],
  ['EUR', '-1'],
  ['EUR', '1e3'],
  ['EUR', '12,50'],
  ['EUR', '99999999999999999'],
])('%s %s is refused, not rounded', async ([currency, price], { site }) => {
  const shop = await site.shop({ currency });
  expect(await failure(shop.trip({ price }))).toMatchObject({
    code: 'INVALID_INPUT',
    field: 'products[0].rates[0].price',
  });
  expect(await shop.count('Trip')).toBe(0);
});

test('money is formatted for a locale', async ({ shop }) => {
  const trip = await shop.trip({ price: '1234.5' });
  const formatted = (locale) =>
    shop.quote(trip, {}, `totalPrice { formatted(locale: "${locale}") }`);
  expect((await formatted('de')).totalPrice.formatted).toBe('1.234,50\u00a0€');
  expect(await failure(formatted('no such'))).toMatchObject({
    code: 'INVALID_INPUT',
    field: 'locale',
  });
});

test('a deposit of 30% on 333.33 is 100.00, and the balance is due before departure', async ({
  site,
}) => {
  const shop = await site.shop({ depositPercent: '30', depositDayCount: 30 });
  const trip = await shop.trip({ price: '333.33' });
  expect((await shop.quote(trip, {}, DEPOSIT)).deposit).toEqual({
    isAllowed: true,
    disallowedReason: null,
    amount: { amount: '100.00' },
    balanceDue: { amount: '233.33' },
    balanceDueOn: '2027-06-10',
    daysUntilDeparture: 176,
  });
  const more = { paymentIntention: 'PAY_DEPOSIT', fields: 'depositAmount { amount } balanceDueOn' };
  expect(await shop.book(trip, {}, more)).toEqual({
    depositAmount: { amount: '100.00' },
    balanceDueOn: '2027-06-10',
  });
});

test("a deposit is on offer until the workspace's own midnight", async ({ site }) => {
  const shop = await site.shop({ timeZone: 'Asia/Tokyo', depositPercent: 10, depositDayCount: 30 });
  const trip = await shop.trip();
  site.setTime('2027-06-09T14:59:00Z');
  expect((await shop.quote(trip, {}, DEPOSIT)).deposit.isAllowed).toBe(true);
  site.setTime('2027-06-09T15:00:00Z');
  expect((await shop.quote(trip, {}, DEPOSIT)).deposit).toMatchObject({
    isAllowed: false,
    disallowedReason: expect.stringContaining('too soon'),
    amount: null,
  });
});

test('a trip may refuse a deposit, or ask an amount for each paying participant', async ({
  site,
}) => {
  const shop = await site.shop({ depositPercent: '30' });
  const deposit = async (terms, wish) =>
    (await shop.quote(await shop.trip(terms), wish, DEPOSIT)).deposit;
  expect(await deposit({ allowDeposit: false })).toMatchObject({ isAllowed: false });
  expect(
    await deposit({ depositAmount: '20', depositDayCount: 9 }, { children: 1, infants: 1 }),
  ).toMatchObject({
    amount: { amount: '40.00' },
    balanceDueOn: '2027-07-01',
  });
  expect(await deposit({ depositAmount: '500' })).toMatchObject({
    amount: { amount: '100.00' },
    balanceDue: { amount: '0.00' },
  });
});

test('the price per participant is the rounded average over all who travel', async ({ shop }) => {
  const quote = await shop.quote(
    await shop.trip(),
    { adults: 2, children: 1 },
    'totalPricePerParticipant { amount }',
  );
  expect(quote.totalPricePerParticipant.amount).toBe('83.33');
});

test('a free order is confirmed and counts as paid', async ({ shop }) => {
  const order = await shop.book(
    await shop.trip({ price: 0 }),
    {},
    { fields: 'status paymentStatus' },
  );
  expect(order).toEqual({ status: 'CONFIRMED', paymentStatus: 'PAID' });
});

test('a pax type with no rate is refused, not given away', async ({ shop }) => {
  const trip = await shop.trip({ rates: [{ paxType: 'ADULT', price: '10' }] });
  expect(await failure(shop.book(trip, { children: 1 }))).toMatchObject({
    field: 'selection.items[0]',
    message: expect.stringContaining('no price in EUR for CHILD'),
  });
});
