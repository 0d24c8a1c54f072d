import { expect, test } from '../support/fixtures.ts';

test('a deposit confirms the order, and the balance follows its changes', async ({ site }) => {
  const shop = await site.shop({ depositPercent: '30', depositDayCount: 30 });
  await shop.useSandbox();
  const products = [
    { name: 'Tour', rates: [{ price: '333.33' }] },
    { name: 'Extra', rates: [{ price: '50' }] },
  ];
  const trip = await shop.trip({ products, capacity: 5 });
  const order = await shop.book(trip, {}, { paymentIntention: 'PAY_DEPOSIT' });
  expect(order).toMatchObject({ status: 'PENDING', paymentLink: { amount: { amount: '100.00' } } });

  await shop.payAt(order.paymentLink);
  const books = 'status paymentStatus balance { amount } depositAmount { amount } bookings { id }';
  const standing = (balance) => ({
    status: 'CONFIRMED',
    paymentStatus: 'DEPOSIT_PAID',
    balance: { amount: balance },
    depositAmount: { amount: '100.00' },
  });
  expect(await shop.read(order, books)).toMatchObject(standing('233.33'));
  const input = { orderId: order.id, productId: trip.products[1].id };
  const larger = await shop.admin.call('addBooking', { input }, books);
  expect(larger).toMatchObject(standing('283.33'));
  expect(await shop.admin.call('removeBooking', larger.bookings[1], books)).toMatchObject(
    standing('233.33'),
  );

  await shop.payAt(await shop.admin.call('createPaymentLink', { orderId: order.id }, 'url'));
  expect(await shop.read(order, 'paymentStatus refunds { id }')).toEqual({
    paymentStatus: 'PAID',
    refunds: [],
  });
  expect(await shop.remaining(trip)).toBe(4);
  expect(
    (await shop.mailsFor(order)).map(({ subject }) => subject.replace(order.code, '#')).sort(),
  ).toEqual([
    'A receipt for booking #',
    'A receipt for booking #',
    'Booking # has changed: Glacier walk',
    'Booking # has changed: Glacier walk',
    'Booking # is confirmed: Glacier walk',
    'We have received booking #: Glacier walk',
  ]);
});
