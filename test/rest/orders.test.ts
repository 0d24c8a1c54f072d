import { randomUUID } from 'node:crypto';
import { expect } from '../support/fixtures.ts';
import { busTrip, orderFor, test } from './client.ts';

test('a quote has the price, the deposit and the lines, and holds nothing', async ({
  shop,
  rest,
}) => {
  await shop.create('PromoCode', { code: 'TEN', percentOff: '10' });
  const terms = { depositPercent: '20', depositDayCount: 30 };
  const trip = await shop.trip({ price: '149.50', capacity: 3, ...terms });
  const charges = [
    { kind: 'Person', paxType: 'adult', quantity: 2, unitPrice: 149.5, amount: 299 },
    { paxType: 'child', amount: 50 },
  ];
  expect(await rest.quote(trip, { adults: 2, children: 1, promoCode: 'ten' })).toMatchObject({
    isValid: true,
    errorMessage: null,
    totalPrice: 314.1,
    totalPricePerParticipant: 104.7,
    deposit: {
      isAllowed: true,
      disallowedReason: null,
      amount: 62.82,
      balanceDue: 251.28,
      balanceDueOn: '2027-06-10',
      fullPaymentDueDayCount: 30,
      daysUntilDeparture: 176,
    },
    lineItems: [{ productName: 'Ticket', charges, subtotal: 349, discount: 34.9, total: 314.1 }],
  });
  expect(await shop.remaining(trip)).toBe(3);
  expect(await rest.quote(trip, { adults: 4 })).toMatchObject({
    isValid: false,
    errorMessage: expect.stringContaining('too few places'),
    totalPrice: 598,
  });
  expect(await rest.quote(trip, { promoCode: 'nope' })).toMatchObject({
    errorCode: 'PROMO_CODE_INVALID',
    totalPrice: null,
  });
});

test('an order is stored, confirmed by mail, followed and found', async ({ shop, site, rest }) => {
  const trip = await shop.trip({ capacity: 5, length: 3, depositAmount: '20' });
  const participants = [
    { type: 'adult', name: 'Anna', passportNumber: 'A1', dateOfBirth: '1990-02-03' },
    { type: 'Child', name: 'Jón' },
  ];
  const sent = orderFor(trip, { children: 1, participants, paymentIntention: 'PayDeposit' });
  const { status, body } = await rest.send('POST', '/orders', sent);
  const { paymentProvider, paymentUrl, paymentFormData, conflicts, ...order } = body;
  expect([status, paymentProvider, paymentUrl, paymentFormData]).toEqual([201, null, null, null]);
  expect(conflicts).toEqual([]);
  expect(order).toMatchObject({
    price: 150,
    depositAmount: 40,
    status: 'Confirmed',
    paymentStatus: 'Unpaid',
    createdOn: expect.stringMatching(/^2027-01-15T/),
    startingOn: '2027-07-10',
    endingOn: '2027-07-12',
    fullyPaidOn: null,
  });
  expect(await rest.get(`/orders/${order.orderId}`)).toEqual(order);
  expect(await shop.remaining(trip)).toBe(3);
  await site.settle();
  expect(site.smtp.to(sent.client.email)).toHaveLength(1);

  const id = order.orderId;
  const stored = await shop.admin.call('order', { id }, 'publicUrl participants { type name }');
  expect(stored.participants[1]).toEqual({ type: 'CHILD', name: 'Jón' });
  const find = (email) => rest.get(`/orders/public-url?code=${order.orderCode}&email=${email}`);
  expect(await find(sent.client.email.toUpperCase())).toEqual({ url: stored.publicUrl });
  expect(await find('other@example.com')).toMatchObject({ status: 404 });
  await shop.cancel({ id });
  expect(await rest.get(`/orders/${id}`)).toMatchObject({ status: 'Cancelled' });
  expect(await rest.get('/orders/7')).toMatchObject({ status: 404, field: 'orderId' });
});

test('a known address joins its client, and a free order is paid', async ({ shop, rest }) => {
  const trip = await shop.trip({ price: '0' });
  const { client } = orderFor(trip);
  await rest.book(trip, { client });
  const again = await rest.book(trip, { client: { ...client, email: client.email.toUpperCase() } });
  expect(again).toMatchObject({ paymentStatus: 'Paid', fullyPaidOn: '2027-01-15' });
  expect(await shop.count('Client')).toBe(1);
});

test('a product is for everyone, or for those counted or listed', async ({ shop, rest }) => {
  const trip = await busTrip(shop);
  const [seat, lunch] = trip.products.map(({ id }) => ({ productId: id }));
  const eaters = async (choice) => {
    const products = [seat, { ...lunch, ...choice }];
    const { lineItems } = await rest.quote(trip, { adults: 2, children: 1, products });
    return lineItems[1].participantIndexes;
  };
  expect(await eaters({})).toEqual([0, 1, 2]);
  expect(await eaters({ children: 1, participantIndexes: [] })).toEqual([2]);
  expect(await eaters({ adults: 0, children: 0, participantIndexes: [1] })).toEqual([1]);
});

test('own pax types, durations and other currencies can be booked', async ({ shop, rest }) => {
  await shop.create('PaxType', { code: 'SENIOR', name: 'Senior' });
  const rates = [{ paxType: 'SENIOR', price: '1.125', currency: 'KWD', duration: 5 }];
  const trip = await shop.trip({ rates, durations: [3, 5] });
  const pax = [{ type: 'senior', count: 3 }];
  expect(await rest.book(trip, { adults: 0, pax, currency: 'kwd', duration: 5 })).toMatchObject({
    currency: 'KWD',
    price: 3.375,
    endingOn: '2027-07-14',
  });
});

test('enums are read in any letter case, and null is a field left out', async ({ shop, rest }) => {
  const trip = await shop.trip({ depositPercent: '10' });
  const deposits = { paydeposit: 10, PAY_DEPOSIT: 10, PAYINFULL: null };
  for (const [paymentIntention, depositAmount] of [...Object.entries(deposits), [null, null]]) {
    const sent = orderFor(trip, { paymentIntention, children: null, promoCode: null });
    expect(await rest.post('/orders', JSON.stringify(sent))).toMatchObject({ depositAmount });
  }
});

test("a refusal names the caller's own field, and stores nothing", async ({ shop, rest }) => {
  const trip = await shop.trip({ capacity: 2, allowDeposit: false });
  const one = (choice) => ({ products: [{ productId: trip.products[0].id, ...choice }] });
  const dog = [{ type: 'dog', count: 1 }];
  const faults = [
    [{ tripId: randomUUID() }, 404, 'tripId'],
    [{ departingOn: '2027-07-11' }, 404, 'departingOn'],
    [{ adults: -1 }, 400, 'adults'],
    [{ adults: '2' }, 400, 'adults'],
    [{ adults: 0 }, 400, 'adults'],
    [{ adults: 3 }, 409, 'adults'],
    [{ pax: dog }, 400, 'pax[0].type'],
    [{ duration: 9 }, 400, 'duration'],
    [{ products: [] }, 400, 'products'],
    [{ adults: 2, ...one({ adults: 1 }) }, 400, 'products'],
    [one({ productId: randomUUID() }), 404, 'products[0].productId'],
    [one({ variantId: randomUUID() }), 404, 'products[0].variantId'],
    [one({ adults: 0 }), 400, 'products[0]'],
    [one({ children: 1 }), 400, 'products[0].children'],
    [one({ pax: dog }), 400, 'products[0].pax[0].count'],
    [one({ adults: 1, participantIndexes: [0] }), 400, 'products[0].adults'],
    [one({ participantIndexes: [4] }), 400, 'products[0].participantIndexes[0]'],
    [one({ seats: ['1A'] }), 400, 'products[0].seats'],
    [{ client: { firstName: 'A', lastName: 'B', email: 'no' } }, 400, 'client.email'],
    [{ participants: [{ type: 'child' }] }, 400, 'participants[0].type'],
    [{ promoCode: 'nope' }, 422, 'promoCode'],
    [{ paymentIntention: 'Later' }, 400, 'paymentIntention'],
    [{ paymentIntention: 'PayDeposit' }, 422, 'paymentIntention'],
  ];
  for (const [wish, status, field] of faults) {
    const problem = await rest.book(trip, wish);
    expect(problem, JSON.stringify(wish)).toMatchObject({ status, field });
    expect(problem.detail).not.toMatch(/selection|items|PAY_/);
  }
  expect([await shop.count('Order'), await shop.count('Client')]).toEqual([0, 0]);
});

test('repeats with one Idempotency-Key make one order', async ({ shop, rest }) => {
  const sent = orderFor(await shop.trip({ capacity: 1 }));
  const keyed = rest.with({ 'idempotency-key': 'cart-1' });
  const [first, ...repeats] = await Promise.all([1, 2, 3].map(() => keyed.post('/orders', sent)));
  expect(first.status).toBe('Confirmed');
  expect(repeats).toEqual([first, first]);
  expect(await shop.count('Order')).toBe(1);
  const field = 'Idempotency-Key';
  expect(await keyed.post('/orders', { ...sent, children: 1 })).toMatchObject({
    code: 'IDEMPOTENCY_CONFLICT',
    field,
  });
  const long = rest.with({ [field]: 'k'.repeat(256) });
  expect(await long.post('/orders', sent)).toMatchObject({ status: 400, field });
});
