import { Octo } from '../octo/client.ts';
import { refund } from '../orders/steps.ts';
import { change, FLEXIBLE, reseller, sell, tripWith, variantOf } from '../partners/steps.ts';
import { expect, test } from '../support/fixtures.ts';

const HALF = { refundTiers: [{ minutesBefore: 0, refundPercent: '50' }] };
const TOTAL = 'id total { amount }';

test('a cancellation fee can be invoiced, and is not credited as a change', async ({ shop }) => {
  const [trip, as] = [await tripWith(shop, HALF), await reseller(shop)];
  const [early, late] = [await sell(as, trip), await sell(as, trip)];
  const bill = ({ bookingId: orderId }) =>
    shop.admin.call('issueInvoice', { input: { orderId } }, TOTAL);
  const { id: invoiceId } = await bill(early);
  for (const booking of [early, late]) await change(as, 'cancelPartnerBooking', booking);
  const input = { invoiceId, onlyChanges: true };
  expect((await shop.admin.call('issueCreditNote', { input }, TOTAL)).total.amount).toBe('-35.00');
  expect((await bill(late)).total.amount).toBe('35.00');
});

test("what staff refund of a customer's fee is not owed again", async ({ shop }) => {
  const order = await shop.book(await tripWith(shop, HALF));
  await shop.pay(order, '100');
  await shop.admin.call('cancelOrder', { id: order.id, byPolicy: true });
  await shop.admin.call(
    'refundOrder',
    { input: { orderId: order.id, amount: '80' } },
    '__typename',
  );
  expect(await shop.read(order, 'cancellationFee { amount } balance { amount }')).toEqual({
    cancellationFee: { amount: '20.00' },
    balance: { amount: '0.00' },
  });
});

test('a partner cannot move to a day with a higher net price', async ({ shop }) => {
  const [trip, as] = [await tripWith(shop, FLEXIBLE), await reseller(shop)];
  const { id } = trip.departures[1];
  const rates = [{ paxType: 'ADULT', price: '100', netPrice: '85' }];
  await shop.admin.call('setRates', {
    input: { variantId: variantOf(trip), departureId: id, rates },
  });
  expect(
    await change(as, 'reschedulePartnerBooking', await sell(as, trip), { inventoryId: id }),
  ).toMatchObject({ success: false, code: 'NOT_ALLOWED_BY_POLICY' });
});

test('a reseller with an ordinary key still owes its fee after a refund', async ({ shop }) => {
  const octo = new Octo(await shop.key());
  const booking = await octo.confirm(await octo.hold(await tripWith(shop, HALF)));
  await shop.pay(booking, '20');
  await octo.post(`/bookings/${booking.uuid}/cancel`, {});
  await refund(shop, booking, { amount: '20' });
  expect((await shop.read(booking)).balance.amount).toBe('50.00');
});
