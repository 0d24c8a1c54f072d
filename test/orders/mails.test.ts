import { address, DAY, managed, preset } from '../automations/steps.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { change, draft, MINUTE, step, subjectsFor } from './steps.ts';

const RECEIVED = 'We have received booking #: Glacier walk';
const CONFIRMED = 'Booking # is confirmed: Glacier walk';
const CANCELLED = 'Booking # is cancelled';
const RECEIPT = 'A receipt for booking #';
const PRESET = 'Your booking #: Glacier walk';

test.for([
  [false, false, [CONFIRMED]],
  [false, true, [PRESET]],
  [true, false, [RECEIVED, RECEIPT, CONFIRMED]],
  [true, true, [PRESET, RECEIPT, CONFIRMED]],
])('one mail for each status (provider: %s, presets: %s)', async (row, { shop }) => {
  const [hasProvider, hasPresets, subjects] = row;
  if (hasProvider) await shop.useSandbox();
  for (const name of hasPresets ? ['ORDER_CONFIRMATION', 'PAYMENT_CONFIRMATION'] : [])
    await preset(shop, name);
  const trip = await shop.trip();
  const { id } = await draft(shop, trip);
  const fields = 'id code contact { email } paymentLink { url }';
  const orders = [await shop.book(trip), await shop.admin.call('checkOutOrder', { id }, fields)];
  for (const order of orders) {
    if (hasProvider) await shop.payAt(order.paymentLink);
    await shop.cancel(order);
    expect(await subjectsFor(shop, order)).toEqual([...subjects, CANCELLED].sort());
  }
});

test('a customer hears why an order ended, and nothing of a draft', async ({ shop, site }) => {
  await shop.useSandbox();
  const trip = await shop.trip();
  const [rejected, lapsed] = [await shop.book(trip), await shop.book(trip)];
  const dropped = await shop.cancel(await draft(shop, trip));
  expect((await shop.mailsFor(lapsed))[0].text).toContain(`${lapsed.publicUrl}/payments`);
  await step(shop, 'rejectOrder', rejected, { reason: 'A storm is coming.' });
  await site.advance(31 * MINUTE);
  const last = async (order) => (await shop.mailsFor(order)).slice(1).map(({ text }) => text);
  expect(await last(rejected)).toEqual([expect.stringContaining('A storm is coming.')]);
  expect(await last(lapsed)).toEqual([expect.stringContaining('not paid in time')]);
  expect(await shop.mailsFor(dropped)).toEqual([]);
});

test('a delivery provider is forwarded each confirmed order', async ({ shop, site }) => {
  const { _id } = await shop.admin.run(`mutation {
    createDeliveryProvider(
      deliveryProvider: {
        type: SHIPPING
        adapterKey: "shop.unchained.delivery.send-message"
        configuration: [
          { key: "from", value: "shop@example.com" }
          { key: "to", value: "warehouse@example.com" }
          { key: "cc", value: "logistics@example.com" }
        ]
      }
    ) { _id }
  }`);
  const trip = await shop.trip();
  const order = await shop.book(trip);
  await shop.book(trip, {}, { as: shop.admin, status: 'PENDING' });
  await site.settle();
  await shop.admin.call('removeDeliveryProvider', { deliveryProviderId: _id });
  await shop.mailsFor(await shop.book(trip));
  expect(site.smtp.to('warehouse@example.com')).toMatchObject([
    {
      from: { value: [{ address: 'shop@example.com' }] },
      envelope: ['warehouse@example.com', 'logistics@example.com'],
      subject: `New order ${order.code}: Glacier walk`,
      text: expect.stringContaining('Anna Berg'),
    },
  ]);
});

test('Trip Email reaches each traveller once, about their own order', async ({ shop, site }) => {
  const trip = await shop.trip();
  const friend = address();
  const participants = [{ type: 'ADULT', email: friend }, { type: 'ADULT' }];
  const [pair, single] = [
    await shop.book(trip, { adults: 2 }, { participants }),
    await shop.book(trip),
  ];
  await shop.cancel(await shop.book(trip));
  const input = { departureId: trip.departures[0].id, message: 'Bring <boots>' };
  const sent = await shop.admin.call('sendTripEmail', { input }, 'recipient orderId');
  expect(Object.fromEntries(sent.map((it) => [it.recipient, it.orderId]))).toEqual({
    [friend]: pair.id,
    [pair.contact.email]: pair.id,
    [single.contact.email]: single.id,
  });
  await site.settle();
  expect(site.smtp.to(friend)).toMatchObject([{ html: expect.stringContaining('&lt;boots&gt;') }]);
});

test("a supplier gets tomorrow's bookings each evening, and on request", async ({ shop, site }) => {
  const email = address();
  const { id: supplierId } = await shop.create('Supplier', {
    name: 'Ice',
    email,
    dailyReport: true,
  });
  const products = [{ name: 'Crampons', supplierId, rates: [{ price: '10' }] }];
  const trip = await shop.trip({ products, departures: [{ startsAt: '2027-01-16T09:00' }] });
  await shop.book(trip, { adults: 2 });
  await shop.book(trip);
  await shop.cancel(await shop.book(trip));
  await site.advanceTo('2027-01-15T17:58:00Z');
  expect(site.smtp.to(email)).toEqual([]);
  await site.advance(3 * MINUTE);
  await site.advance(3 * MINUTE);
  expect(site.smtp.to(email)).toMatchObject([
    { text: expect.stringMatching(/Crampons.*16 January 2027 09:00.*Participants: 3/) },
  ]);

  const input = { supplierId, from: '2027-01-01', to: '2027-01-31' };
  expect(await shop.admin.call('sendSupplierReport', { input }, 'rows { orders }')).toEqual({
    rows: [{ orders: 2 }],
  });
  await site.settle();
  expect(site.smtp.to(email)).toHaveLength(2);

  const quiet = { supplierId, from: '2027-02-01', to: '2027-02-02' };
  await shop.admin.call('sendSupplierReport', { input: quiet }, 'from');
  await site.settle();
  expect(site.smtp.to(email)[2].text).toMatch(/^Nothing is booked\.$/m);
});

test('Payment Reminder goes to those with a balance, around its due day', async ({ site }) => {
  const shop = await site.shop({ depositPercent: '30', depositDayCount: 10 });
  const trip = await shop.trip({ departures: [{ startsAt: '2027-02-03T09:00' }] });
  const book = () => shop.book(trip, {}, { paymentIntention: 'PAY_DEPOSIT' });
  const [owing, settled] = [await book(), await book()];
  await shop.pay(owing, '30');
  await shop.pay(settled, '100');
  const reminder = await managed(shop, 'PAYMENT_REMINDER');
  await site.advance(DAY);
  expect(await shop.deliveriesOf(reminder)).toEqual([]);
  await site.advance(DAY);
  expect(await shop.deliveriesOf(reminder, 'orderId')).toEqual([{ orderId: owing.id }]);
  expect((await shop.mailsFor(owing)).at(-1).text).toMatch(/24 January 2027[\s\S]*EUR 70\.00/);

  const run = (order) => change(shop, 'runAction', order, { actionId: reminder.id }, 'id');
  expect(await run(owing)).toHaveLength(1);
  expect((await failure(run(settled))).code).toBe('INVALID_STATUS');
});

test("a trip's mail comes from its brand", async ({ shop }) => {
  await shop.create('Brand', { code: 'ICE', name: 'Ice Walks', email: 'ice@fjord.example' });
  const [mail] = await shop.mailsFor(await shop.book(await shop.trip({ brand: 'ICE' })));
  expect(mail.from.value).toEqual([{ name: 'Ice Walks', address: 'ice@fjord.example' }]);
});
