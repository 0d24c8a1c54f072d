import { expect, test } from '../support/fixtures.ts';
import { Site } from '../support/site.ts';
import { HOUR, scan, tripWith } from './steps.ts';

const ticketsOf = async (shop, order) =>
  (await shop.read(order, 'tickets { code type url }')).tickets;

test('two scanners admit a ticket once, and the others learn when', async ({ shop }) => {
  const trip = await tripWith(shop);
  const [first, second] = await ticketsOf(shop, await shop.book(trip, { adults: 2 }));
  const guide = await shop.key({ role: 'GUIDE' });
  const typed = first.code.toLowerCase().replaceAll('-', ' ');
  const scans = await Promise.all(
    [first.code, typed, first.code, typed].map((code) => scan(guide, code, trip.departures[0])),
  );
  expect(scans.map(({ outcome }) => outcome).sort()).toEqual([
    'ADMITTED',
    ...Array(3).fill('ALREADY_USED'),
  ]);
  expect(new Set(scans.map(({ admittedAt }) => admittedAt)).size).toBe(1);
  expect((await scan(guide, second.code, trip.departures[0])).outcome).toBe('ADMITTED');
});

test('a ticket that is void, guessed or for another departure is refused with the reason', async ({
  shop,
  site,
}) => {
  const trip = await tripWith(shop);
  const order = await shop.book(trip);
  const [{ code }] = await ticketsOf(shop, order);
  const outcomeOf = async (typed, at = 0) =>
    (await scan(shop.admin, typed, trip.departures[at])).outcome;
  expect([
    await outcomeOf(code, 1),
    await outcomeOf(order.code),
    await outcomeOf(`${order.code}-AAAA-AAAA`),
    await outcomeOf(''),
  ]).toEqual(['WRONG_DEPARTURE', 'UNKNOWN', 'UNKNOWN', 'UNKNOWN']);
  const rival = await site.shop();
  expect((await scan(rival.admin, code, (await rival.trip()).departures[0])).outcome).toBe(
    'UNKNOWN',
  );
  await shop.cancel(order);
  expect([await outcomeOf(code), await ticketsOf(shop, order)]).toEqual(['CANCELLED', []]);
});

test('tickets come with the payment, or later by the job or by staff', async ({ shop, site }) => {
  const delayed = await tripWith(shop, {
    instantConfirmation: false,
    ticketDelayMinutes: 30,
    ticketType: 'PDF_URL',
  });
  const manual = await tripWith(shop, {
    instantConfirmation: false,
    ticketType: 'APPLE_WALLET_URL',
  });
  const [byJob, byStaff] = [await shop.book(delayed), await shop.book(manual)];
  await shop.useSandbox();
  const unpaid = await shop.book(await tripWith(shop));
  const counts = () =>
    Promise.all([byJob, byStaff, unpaid].map(async (it) => (await ticketsOf(shop, it)).length));
  expect(await counts()).toEqual([0, 0, 0]);
  await shop.payAt(unpaid.paymentLink);
  await site.advance(HOUR);
  expect(await counts()).toEqual([1, 0, 1]);
  expect(await ticketsOf(shop, byJob)).toMatchObject([
    { type: 'PDF_URL', url: expect.stringMatching(/\/pdf$/) },
  ]);

  for (const _ of [1, 2]) await shop.admin.call('issueTickets', { id: byStaff.id });
  // No wallet is set up here.
  expect(await ticketsOf(shop, byStaff)).toMatchObject([{ type: 'QRCODE', url: null }]);
  expect(
    (await shop.mailsFor(byStaff)).filter(({ subject }) => subject.startsWith('Your tickets')),
  ).toHaveLength(1);
});

test('a preview of the confirmation shows the link to the tickets', async ({ shop }) => {
  const { id: actionId } = (await shop.admin.call('actions', {}, 'id code')).find(
    ({ code }) => code === 'ORDER_CONFIRMATION',
  );
  const preview = await shop.admin.call(
    'previewAction',
    { input: { actionId } },
    'message { text }',
  );
  expect(JSON.stringify(preview)).toContain('/vouchers/');
});

test('a refunded ticket is refused at once, with no worker running', async ({ onTestFinished }) => {
  const site = await Site.start({ WAYPOST_ROLE: 'api' });
  onTestFinished(() => site.stop());
  const shop = await site.shop();
  const trip = await tripWith(shop);
  const order = await shop.book(trip);
  await shop.pay(order, '100');
  const [{ code }] = await ticketsOf(shop, order);
  await shop.cancel(order);
  await shop.admin.call('refundOrder', { input: { orderId: order.id } });
  expect(await scan(shop.admin, code, trip.departures[0])).toMatchObject({
    outcome: 'CANCELLED',
    admittedAt: null,
  });
});
