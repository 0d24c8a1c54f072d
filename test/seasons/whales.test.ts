import { visit } from '../pages/reading.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { bookAndPay, closeMonth } from './steps.ts';

const FAMILY = [
  { paxType: 'ADULT', min: 2, max: 2 },
  { paxType: 'CHILD', min: 1, max: 2 },
];

test('whale watching and a charter, from the catalogue to the end of the month', async ({
  shop,
  site,
}) => {
  await shop.useSandbox();
  const boat = await shop.create('Pool', { name: 'Hafdís', capacity: 20 });
  const rates = [
    { price: '100' },
    { paxType: 'CHILD', price: '50' },
    { price: '240', party: FAMILY },
  ];
  const variants = [
    { name: 'Shared', rates },
    { name: 'Charter', terms: { isPrivate: true }, rates: [{ basis: 'PER_GROUP', price: '900' }] },
  ];
  const trip = await shop.trip({
    departures: ['16', '17', '18', '25'].map((day) => ({ startsAt: `2027-01-${day}T09:00` })),
    lengthInMinutes: 180,
    childrenNeedAdult: true,
    maxPartySize: 12,
    products: [{ name: 'Sailing', poolId: boat.id, variants }],
  });
  const [stormy, calm] = trip.departures.map(({ id }) => id);
  const items = [{ productId: trip.products[0].id, variantId: trip.products[0].variants[1].id }];
  const book = (...args) => bookAndPay(shop, trip, ...args);

  const family = await book(0, { adults: 2, children: 2 });
  const [couple, hasty, silent] = [await book(0, { adults: 2 }), await book(0), await book(0)];
  expect(family.total.amount).toBe('240.00');
  expect((await shop.quote(trip, { adults: 3, children: 1 })).totalPrice.amount).toBe('350.00');
  for (const party of [{ adults: 0, children: 2 }, { adults: 13 }])
    expect(await failure(book(0, party))).toMatchObject({ code: 'PARTY_NOT_ALLOWED' });
  expect(await failure(book(0, { items }))).toMatchObject({ code: 'SOLD_OUT' });
  await book(2, { adults: 6, items });
  expect(await failure(book(2))).toMatchObject({ code: 'SOLD_OUT' });

  // A storm: three parties choose on their page, and one never answers.
  const input = { reason: 'A storm.', chooseUntil: '2027-01-16T18:00:00Z' };
  await shop.admin.call('cancelDeparture', { id: stormy, input }, 'waitingListClosed');
  async function choose(order, form) {
    const [, key] = (await shop.mailsFor(order)).at(-1).text.match(/\?key=(\S+)/);
    expect((await visit(`${order.publicUrl}/changes`, { key, ...form })).status).toBe(303);
  }
  await choose(family, { choice: 'MOVE', departureId: calm });
  await choose(couple, { choice: 'CREDIT' });
  await choose(hasty, { choice: 'REFUND' });
  await site.advanceTo('2027-01-16T18:00Z');
  await site.advance(60_000);
  expect(await shop.read(silent, 'choice paymentStatus')).toEqual({
    choice: 'REFUND',
    paymentStatus: 'REFUNDED',
  });
  const { creditOrder } = await shop.read(couple, 'creditOrder { giftCertificate { code } }');
  const onCredit = await shop.book(
    trip,
    { departureId: calm },
    { giftCertificateCode: creditOrder.giftCertificate.code },
  );
  expect([onCredit.status, await shop.remaining(trip, 1)]).toEqual(['CONFIRMED', 15]);

  // No whales, so the family may come again. Grandmother joins, and one child is paid for.
  await site.advanceTo('2027-01-17T13:00Z');
  const gift = { orderId: family.id, validTo: '2027-12-31' };
  const [{ code: promoCode }] = await shop.admin.call('giveSecondTrip', { input: gift }, 'code');
  expect((await shop.mailsFor(family)).at(-1).text).toContain(promoCode);
  const again = await book(3, { adults: 3, children: 2, promoCode });
  expect(again.total.amount).toBe('50.00');
  expect(await failure(book(3, { promoCode }))).toMatchObject({ code: 'PROMO_CODE_USED_UP' });

  expect(await closeMonth(shop, '2027-01-01', '2027-01-31')).toMatchObject({
    earned: 1290,
    payments: 1590,
    refunds: 200,
    owedForTrips: 0,
    balances: { MONEY_AT_PROVIDERS: 1390, GIFT_CERTIFICATES: -100, SALES: -1290 },
  });
});
