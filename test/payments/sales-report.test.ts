import { change, draft, giftCertificate, refund } from '../orders/steps.ts';
import { reseller, sell, change as tell, tripWith } from '../partners/steps.ts';
import { expect, failure, test } from '../support/fixtures.ts';

const ROW = `periodStart tripName orders participants
  revenue { amount } paid { amount } outstanding { amount }`;

test('sales are summed by trip and by period, in local days', async ({ site }) => {
  const shop = await site.shop({ timeZone: 'Europe/Berlin' });
  const [boat, walk] = [await shop.trip({ name: 'Boat' }), await shop.trip({ name: 'Walk' })];
  const family = await shop.book(boat, { adults: 2, children: 1 });
  await shop.pay(family, '100');
  await refund(shop, family, { amount: '25' });
  await shop.pay(await shop.book(walk), '100');
  await shop.cancel(await shop.book(walk));
  await shop.book(walk, {}, { as: shop.admin, status: 'PENDING' });
  await shop.book(walk, {}, { as: await shop.key({ environment: 'SANDBOX' }) });
  await draft(shop, walk);
  site.setTime('2027-01-31T23:30:00Z');
  await shop.book(boat);

  async function report(input) {
    const rows = await shop.admin.call('salesReport', { input }, ROW);
    const cells = (row) => Object.values(row).flatMap((it) => it?.amount ?? it ?? []);
    return rows.map((row) => cells(row).join(' '));
  }
  expect(await report({})).toEqual(['Boat 2 4 350.00 75.00 275.00', 'Walk 1 1 100.00 100.00 0.00']);
  expect(await report({ period: 'MONTH', byTrip: false })).toEqual([
    '2027-01-01 2 4 350.00 175.00 175.00',
    '2027-02-01 1 1 100.00 0.00 100.00',
  ]);
  expect(await report({ to: '2027-01-31', tripId: boat.id })).toEqual([
    'Boat 1 3 250.00 75.00 175.00',
  ]);
  expect(await report({ period: 'WEEK', datedBy: 'DEPARTURE', byTrip: false })).toEqual([
    '2027-07-05 3 5 450.00 175.00 275.00',
  ]);
  expect((await failure(report({ from: '2027-02-01', to: '2027-01-01' }))).field).toBe('to');
  expect((await failure(shop.visitor.call('salesReport', {}, ROW))).code).toBe('NOT_AUTHORIZED');
});

const BOOKS = [
  'revenue',
  'cancellationFees',
  'tax',
  'paid',
  'paidByGiftCertificate',
  'outstanding',
  'giftCertificatesSold',
];

/** All sales together, without the figures that are zero. */
async function booksOf(shop, input = {}) {
  const fields = `orders participants ${BOOKS.map((name) => `${name} { amount }`)}`;
  const [row] = await shop.admin.call(
    'salesReport',
    { input: { byTrip: false, ...input } },
    fields,
  );
  const figures = Object.entries(row).map(([name, it]) => [name, Number(it.amount ?? it)]);
  return Object.fromEntries(figures.filter(([, figure]) => figure !== 0));
}

test('a gift certificate is revenue once, when it is spent', async ({ shop }) => {
  const gift = await giftCertificate(shop, '80');
  expect(await booksOf(shop)).toEqual({ giftCertificatesSold: 80 });

  const order = await shop.book(await shop.trip(), {}, { giftCertificateCode: gift.code });
  await refund(shop, order, { amount: '30' });
  await shop.pay(order, '50');
  const sold = { orders: 1, participants: 1, revenue: 100, paid: 100, paidByGiftCertificate: 50 };
  expect(await booksOf(shop)).toEqual({ ...sold, giftCertificatesSold: 80 });

  await shop.cancel(gift.order);
  await refund(shop, gift.order);
  expect(await booksOf(shop, { datedBy: 'DEPARTURE' })).toEqual({
    ...sold,
    giftCertificatesSold: 50,
  });
});

test('a cancellation fee is revenue, with the tax of its invoice', async ({ shop }) => {
  const { id: taxRateId } = await shop.create('TaxRate', { name: 'VAT', percent: '19' });
  const terms = { refundTiers: [{ minutesBefore: 0, refundPercent: '66.6' }] };
  const products = ['A', 'B', 'C'].map((name) => ({
    name,
    taxRateId,
    terms,
    rates: [{ price: '10' }],
  }));
  const trip = await tripWith(shop, {}, { products });
  const as = await reseller(shop, { commissionPercent: '0' });
  const extraVariantIds = trip.products.slice(1).map((it) => it.variants[0].id);
  const booking = await sell(as, trip, { extraVariantIds });
  const order = { id: booking.bookingId };
  await tell(as, 'cancelPartnerBooking', booking);
  const fee = { revenue: 10.02, cancellationFees: 10.02, tax: 1.59 };
  expect((await change(shop, 'issueInvoice', order, {}, 'tax { amount }')).tax.amount).toBe('1.59');
  expect(await booksOf(shop)).toEqual({ ...fee, outstanding: 10.02 });

  await shop.pay(order, '30', { allowOverpayment: true });
  expect(await booksOf(shop)).toEqual({ ...fee, paid: 10.02 });
});

test('the tax in any fee is rounded as on its invoice', async ({ shop }) => {
  const products = [];
  for (const [percent, price] of Object.entries({ 7: '10', 19: '10', 100: '3.33', 24: '0' })) {
    const { id: taxRateId } = await shop.create('TaxRate', { name: percent, percent });
    products.push({ name: percent, taxRateId, rates: [{ price }] });
  }
  const trip = await shop.trip({ products });
  const items = trip.products.map(({ id }) => ({ productId: id }));
  let invoiced = 0;
  for (const fee of ['0.04', '0.08', '0.15', '1.01', '7.77', '11.66', '23.32']) {
    const order = await shop.book(trip, { items });
    await shop.admin.call('cancelOrder', { id: order.id, fee });
    const { tax } = await change(shop, 'issueInvoice', order, {}, 'tax { amount }');
    invoiced += Number(tax.amount);
    expect((await booksOf(shop)).tax ?? 0).toBeCloseTo(invoiced, 2);
  }
});
