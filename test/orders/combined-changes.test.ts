// Changes that are each sound, and went wrong together.

import { expect, test } from '../support/fixtures.ts';
import { change, eventsOf, refund } from './steps.ts';

const lower = (shop, order, amount) =>
  change(shop, 'adjustOrder', order, { amount, reason: 'Goodwill' }, 'adjustments { id }');

test('a reduction that is taken back after a move is billed once, for the new day', async ({
  site,
}) => {
  const shop = await site.shop({ autoInvoice: true, address: 'Hafnarstræti 1', taxId: '123456' });
  const departures = [{ startsAt: '2027-07-10T09:00' }, { startsAt: '2027-07-11T09:00' }];
  const trip = await shop.trip({ departures });
  const order = await shop.book(trip);
  await site.settle();
  const { adjustments } = await lower(shop, order, '-40');
  await site.settle();
  await change(shop, 'changeOrder', order, { move: { departureId: trip.departures[1].id } });
  await site.settle();
  await change(shop, 'reverseAdjustment', order, { adjustmentId: adjustments[0].id });
  await site.settle();

  const { invoices } = await shop.read(
    order,
    'invoices { total { amount } lines { description suppliedOn } }',
  );
  expect(invoices.map(({ total }) => Number(total.amount))).toEqual([100, -40, -60, 60, 40]);
  expect(invoices.at(-1).lines).toEqual([
    { description: 'Glacier walk, 11 July 2027: Goodwill', suppliedOn: '2027-07-11' },
  ]);
});

test('money that a refund gives back does not count towards the price that it lowers', async ({
  shop,
}) => {
  const order = await shop.book(await shop.trip(), {}, { as: shop.admin, status: 'PENDING' });
  await shop.pay(order, '60');
  await refund(shop, order, { amount: '50', lowersPrice: true });
  expect(await shop.read(order, 'status fullyPaidAt balance { amount }')).toEqual({
    status: 'PENDING',
    fullyPaidAt: null,
    balance: { amount: '40.00' },
  });
  expect(await eventsOf(shop, order)).not.toContain('PAYMENT_FULLY_PAID');
});

test('a deposit follows what a change comes to, and not its parts on the way', async ({ site }) => {
  const shop = await site.shop({ depositPercent: '30' });
  const terms = { paymentIntention: 'PAY_DEPOSIT', fields: 'id participants { id }' };
  const order = await shop.book(await shop.trip(), { adults: 2 }, terms);
  const { adjustments } = await lower(shop, order, '-120');
  const parts = {
    removeParticipantIds: [order.participants[1].id],
    reverseAdjustmentIds: [adjustments[0].id],
  };
  expect(
    await change(shop, 'changeOrder', order, parts, 'total { amount } depositAmount { amount }'),
  ).toEqual({
    total: { amount: '100.00' },
    depositAmount: { amount: '60.00' },
  });
});
