import { change, giftCertificate, refund, step } from '../orders/steps.ts';
import { visit } from '../pages/reading.ts';
import { FLEXIBLE, change as onBooking, reseller, sell, tripWith } from '../partners/steps.ts';
import { expect, failure, race, test } from '../support/fixtures.ts';
import {
  adjust,
  amend,
  boatAndLunch,
  book,
  books,
  cancel,
  eventData,
  MONEY,
  paidOrder,
  salesOf,
} from './steps.ts';

const INVOICE =
  'id total { amount } tax { amount } lines { description taxPercent total { amount } }';
const invoice = (shop, order) => change(shop, 'issueInvoice', order, {}, INVOICE);
const credit = (shop, { id: invoiceId }, more) =>
  shop.admin.call('issueCreditNote', { input: { invoiceId, ...more } }, INVOICE);

test("a discount is shared over the lines' rates, and everything agrees on it", async ({
  shop,
  site,
}) => {
  const { trip, items } = await boatAndLunch(shop);
  const webhook = { url: `${site.receiver.url}/adjusted`, secret: 'hush' };
  await shop.action({ webhook, triggers: [{ event: 'ORDER_UPDATED' }] });
  const order = await adjust(shop, await book(shop, trip, { items }), '-30', {
    reason: '<b>Regular</b>',
  });
  // 80.00 holds 7.93 at 11%, and 40.00 holds 7.74 at 24%.
  const sums = { total: { amount: '120.00' }, tax: { amount: '15.67' } };
  expect(order).toMatchObject({
    ...sums,
    adjustments: [{ kind: 'MANUAL', tax: { amount: '-3.92' } }],
  });
  const bill = await invoice(shop, order);
  expect(bill).toMatchObject(sums);
  expect(
    bill.lines.map((it) => `${it.description.split(': ')[1]} ${it.taxPercent} ${it.total.amount}`),
  ).toEqual([
    'Boat 11 100.00',
    'Lunch 24 50.00',
    '<b>Regular</b> 11 -20.00',
    '<b>Regular</b> 24 -10.00',
  ]);
  expect(await salesOf(shop)).toMatchObject({
    revenue: '120.00',
    tax: '15.67',
    adjustments: '-30.00',
  });
  expect((await visit(order.publicUrl)).text).toContain(
    '<b>Regular</b> EUR -30.00 Total EUR 120.00 Of which tax EUR 15.67',
  );
  await site.settle();
  expect(site.receiver.at('/adjusted')[0].json.context.order).toMatchObject({
    total: '120.00',
    tax: '15.67',
    adjustments: [{ amount: '-30.00', tax: '-3.92' }],
  });
});

test('it survives later changes, and can be taken back', async ({ shop }) => {
  const { trip, items } = await boatAndLunch(shop);
  const order = await adjust(shop, await book(shop, trip, { items }), '-30');
  expect((await change(shop, 'addParticipant', order, { type: 'ADULT' })).total.amount).toBe(
    '270.00',
  );
  await step(shop, 'removeBooking', order.bookings[1]);
  // All of it now bears the boat's 11%.
  expect(await shop.read(order, MONEY)).toMatchObject({
    total: { amount: '170.00' },
    tax: { amount: '16.85' },
  });
  const input = { adjustmentId: order.adjustments[0].id };
  await race(3, () => change(shop, 'reverseAdjustment', order, input));
  expect(await shop.read(order, MONEY)).toMatchObject({
    total: { amount: '200.00' },
    tax: { amount: '19.82' },
    adjustments: [{ reversedAt: expect.any(String) }],
  });
  const changes = (await eventData(shop, order, 'ORDER_UPDATED')).filter((it) => it.adjustmentId);
  expect(changes).toMatchObject([
    { change: 'adjustment.added', amount: '-30.00', actorId: shop.admin.id },
    { change: 'adjustment.reversed' },
  ]);
});

test('a bad adjustment names its cause, and changes nothing', async ({ shop }) => {
  const order = await adjust(shop, await book(shop, await shop.trip(), { adults: 2 }), '-150');
  for (const amount of ['0', '-0', '-50.01', '1.234', '--5', '+5'])
    expect(await failure(adjust(shop, order, amount))).toMatchObject({
      code: 'INVALID_INPUT',
      field: 'amount',
    });
  expect((await failure(adjust(shop, order, '5', { reason: ' ' }))).field).toBe('reason');
  expect((await failure(step(shop, 'removeParticipant', order.participants[0]))).rule).toBe(
    'TOTAL',
  );
  expect(
    (await failure(adjust(shop, (await giftCertificate(shop, '50')).order, '-5'))).message,
  ).toContain('gift certificate');
  await step(shop, 'lockOrder', order);
  expect((await failure(adjust(shop, order, '5'))).code).toBe('INVALID_STATUS');
  expect(await books(shop, order)).toBe('50.00 50.00');
});

test('it needs its own permission, by every way, and a key makes it safe to repeat', async ({
  shop,
}) => {
  const order = await paidOrder(shop, await shop.trip());
  await shop.create('Role', { name: 'CASHIER', permissions: ['manageOrders', 'refund'] }, 'name');
  const as = await shop.key({ role: 'CASHIER' });
  const wish = { amount: '-5', reason: 'Mine' };
  for (const [name, input] of [
    ['adjustOrder', wish],
    ['changeOrder', { adjust: wish }],
    ['refundOrder', { amount: '5', lowersPrice: true }],
  ])
    expect((await failure(as.call(name, { input: { orderId: order.id, ...input } }))).code).toBe(
      'NOT_AUTHORIZED',
    );
  expect(await race(5, () => adjust(shop, order, '10', { idempotencyKey: 'a' }))).toEqual({
    OK: 5,
  });
  expect((await failure(adjust(shop, order, '11', { idempotencyKey: 'a' }))).code).toBe(
    'IDEMPOTENCY_CONFLICT',
  );
  expect(await books(shop, order)).toBe('110.00 10.00');
});

test('a discount of everything confirms a pending order, and leaves no tax', async ({ shop }) => {
  await shop.useSandbox();
  const { trip, items } = await boatAndLunch(shop);
  const order = await book(shop, trip, { items });
  await adjust(shop, order, '-0.07');
  expect(await adjust(shop, order, '-149.93')).toMatchObject({
    status: 'CONFIRMED',
    tax: { amount: '0.00' },
  });
});

test("a partner's statement follows an adjustment, and a fee that is waived", async ({
  shop,
  site,
}) => {
  const [trip, as] = [await tripWith(shop, FLEXIBLE), await reseller(shop)];
  const booking = await sell(as, trip);
  const order = { id: booking.bookingId };
  const input = { from: '2027-07-01', to: '2027-07-31' };
  const charged = async () =>
    (await as.call('partnerStatement', { input }, 'totals { charged { amount } }')).totals[0]
      ?.charged.amount;
  await adjust(shop, order, '-10');
  expect(await charged()).toBe('60.00');
  site.setTime('2027-07-08T09:00Z');
  await onBooking(as, 'cancelPartnerBooking', booking);
  expect(await charged()).toBe('30.00');
  expect((await failure(adjust(shop, order, '-30.01'))).field).toBe('amount');
  await adjust(shop, order, '-20');
  expect(await charged()).toBe('10.00');
});

test('a fee that staff keep is revenue, and is not owed to the guest', async ({ shop }) => {
  const order = await paidOrder(shop, (await boatAndLunch(shop)).trip);
  for (const more of [{ fee: '100.01' }, { fee: '5', byPolicy: true }, { fee: '-5' }])
    expect((await failure(cancel(shop, order, more))).field).toBe('fee');
  await race(3, () => cancel(shop, order, { fee: '50' }));
  expect((await failure(cancel(shop, order, { fee: '60' }))).code).toBe('INVALID_STATUS');
  expect(await refund(shop, order)).toMatchObject([{ amount: { amount: '50.00' } }]);
  expect((await failure(refund(shop, order))).field).toBe('amount');
  expect(await books(shop, order)).toBe('100.00 0.00');
  expect(await salesOf(shop)).toMatchObject({
    revenue: '50.00',
    cancellationFees: '50.00',
    tax: '4.96',
  });
  expect(await invoice(shop, order)).toMatchObject({
    tax: { amount: '4.96' },
    lines: [{ description: 'Glacier walk, 10 July 2027: Cancellation fee' }],
  });
  expect((await visit(order.publicUrl)).text).not.toMatch(/Refund due|We owe/);
});

test('an order that was cancelled with no fee can be given one', async ({ shop }) => {
  const order = await paidOrder(shop, await shop.trip());
  await cancel(shop, order);
  await refund(shop, order, { amount: '50' });
  expect((await cancel(shop, order, { fee: '50' })).balance.amount).toBe('0.00');
});

test.for([
  ['2027-07-01T09:00Z', '0.00'],
  ['2027-07-08T09:00Z', '50.00'],
  ['2027-07-10T08:00Z', '100.00'],
])('byPolicy at %s keeps %s', async ([now, fee], { shop, site }) => {
  const order = await paidOrder(shop, await tripWith(shop, FLEXIBLE));
  site.setTime(now);
  const args = { id: order.id, byPolicy: true };
  const seen = await shop.admin.call(
    'previewCancellation',
    args,
    'cancellationFee { amount } refundDue { amount }',
  );
  expect([seen.cancellationFee.amount, Number(seen.refundDue.amount)]).toEqual([
    fee,
    100 - Number(fee),
  ]);
  expect((await cancel(shop, order, args)).cancellationFee.amount).toBe(fee);
});

test.for([{ amount: '20' }, { onlyChanges: true }, undefined])(
  'what a refund has lowered is not asked for again, with the credit note %j',
  async (how, { shop }) => {
    const products = [
      { name: 'Boat', rates: [{ price: '100' }] },
      { name: 'Lunch', rates: [{ price: '10' }] },
    ];
    const trip = await shop.trip({ products });
    const order = await paidOrder(shop, trip);
    const first = await invoice(shop, order);
    await refund(shop, order, { amount: '20', lowersPrice: true, reason: 'A late boat' });
    expect(await books(shop, order)).toBe('80.00 0.00');
    if (how) expect((await credit(shop, first, how)).total.amount).toBe('-20.00');
    await change(shop, 'addBooking', order, { productId: trip.products[1].id });
    expect(await books(shop, order)).toBe('90.00 10.00');
    expect((await invoice(shop, order)).lines).toMatchObject([{ total: { amount: '10.00' } }]);
  },
);

test('a refund with no amount gives back what is due, once, and never a kept fee', async ({
  shop,
}) => {
  const trip = await tripWith(shop, FLEXIBLE);
  const order = await paidOrder(shop, trip, { adults: 3 });
  const [first, second] = order.participants;
  await step(shop, 'removeParticipant', first);
  expect(await race(2, () => refund(shop, order))).toEqual({ OK: 1, INVALID_INPUT: 1 });
  expect(await books(shop, order)).toBe('200.00 0.00');

  expect((await failure(step(shop, 'removeParticipant', second, { fee: '100.01' }))).field).toBe(
    'fee',
  );
  await step(shop, 'removeParticipant', second, { fee: '30' });
  expect(await refund(shop, order, { lowersPrice: true })).toMatchObject([
    { amount: { amount: '70.00' } },
  ]);
  expect(await books(shop, order)).toBe('130.00 0.00');
  expect(
    (await shop.read(order, 'cancellation { refund { amount } }')).cancellation.refund.amount,
  ).toBe('100.00');

  const other = await paidOrder(shop, trip, { adults: 2 });
  await step(shop, 'removeParticipant', other.participants[0], { fee: '100' });
  expect(await refund(shop, other)).toMatchObject([{ amount: { amount: '100.00' } }]);
});

test('a fee for a line that is removed bears the tax of that line', async ({ shop }) => {
  const { trip, items } = await boatAndLunch(shop);
  const order = await book(shop, trip, { items });
  const changed = await amend(shop, order, { removeBookingIds: [order.bookings[1].id], fee: '25' });
  expect(changed.adjustments).toMatchObject([{ kind: 'FEE', tax: { amount: '4.84' } }]);
  expect((await invoice(shop, order)).lines.map((it) => it.taxPercent)).toEqual(['11', '24']);
});

test('money for a called-off trip is shown as due where its certificate is void', async ({
  shop,
}) => {
  const [gift, trip] = [await giftCertificate(shop, '100'), await shop.trip()];
  await book(shop, trip, {}, { giftCertificateCode: gift.code });
  await shop.cancel(gift.order);
  const args = { id: trip.departures[0].id, input: {} };
  expect(
    await shop.admin.call(
      'cancelDeparture',
      args,
      'orders { refunded { amount } refundDue { amount } }',
    ),
  ).toEqual({
    orders: [{ refunded: { amount: '0.00' }, refundDue: { amount: '100.00' } }],
  });
  expect(await books(shop, gift.order)).toBe('100.00 0.00');
  expect((await salesOf(shop)).revenue).toBe('0.00');
});

test('a transfer that comes after a cancellation is recorded, and due back', async ({ shop }) => {
  const order = await shop.cancel(await shop.book(await shop.trip()));
  await shop.pay(order, '100');
  expect(await shop.read(order, 'status paymentStatus')).toEqual({
    status: 'CANCELLED',
    paymentStatus: 'REFUND_DUE',
  });
  expect(await eventData(shop, order, 'PAYMENT_REFUND_DUE')).toMatchObject([
    { refundDue: '100.00' },
  ]);
});

test('erasing a person clears the reasons that speak of them', async ({ shop }) => {
  const trip = await shop.trip();
  const [own, other] = [await book(shop, trip), await book(shop, trip)];
  const { email } = own.contact;
  await adjust(shop, own, '-5', { reason: 'She was ill' });
  await adjust(shop, other, '-5', { reason: `Sent by ${email}` });
  await adjust(shop, other, '-5');
  await shop.cancel(own);
  await shop.admin.call('erasePersonalData', { email }, '__typename');
  const reasonsOf = async (order) =>
    (await shop.read(order, MONEY)).adjustments.map((it) => it.reason);
  expect([await reasonsOf(own), await reasonsOf(other)]).toEqual([[null], [null, 'Goodwill']]);
});
