import { expect, failure, test } from '../support/fixtures.ts';

const MINUTE = 60_000;
const eventsOf = async (shop) =>
  (
    await shop.site.sql(
      `SELECT name FROM "Event" WHERE "workspaceId" = $1 AND name ~ '^DEPARTURE_(SHORT|GUAR)' ORDER BY id`,
      [shop.id],
    )
  ).map((it) => it.name);
const stateOf = (shop, { departures: [{ id }] }) =>
  shop.visitor.call('departure', { id }, 'isGuaranteed neededToRun');
const pageOf = async (order) => (await fetch(order.publicUrl)).text();

test('guests see a departure become guaranteed by paid places, and it stays so', async ({
  shop,
  site,
}) => {
  expect(await stateOf(shop, await shop.trip())).toEqual({ isGuaranteed: null, neededToRun: null });
  const trip = await shop.trip({ minimumToRun: 4 });
  const first = await shop.book(trip, { adults: 2, infants: 1 });
  await shop.useSandbox();
  const second = await shop.book(trip, { adults: 2 });
  expect(await stateOf(shop, trip)).toEqual({ isGuaranteed: false, neededToRun: 2 });
  expect(await pageOf(first)).toContain('2 more');
  await shop.payAt(second.paymentLink);
  expect(await stateOf(shop, trip)).toEqual({ isGuaranteed: true, neededToRun: 0 });
  await site.advance(MINUTE);
  await shop.cancel(second);
  await site.advance(MINUTE);
  expect(await pageOf(first)).toContain('is guaranteed');
  const rest = await fetch(`${site.url}/v1/trips/${trip.slug}/products`, {
    headers: shop.admin.headers,
  });
  expect((await rest.json()).departure).toMatchObject({ isGuaranteed: true });
  await shop.admin.call('guaranteeDeparture', { id: trip.departures[0].id, guaranteed: false });
  expect(await stateOf(shop, trip)).toEqual({ isGuaranteed: false, neededToRun: 2 });
  expect(await eventsOf(shop)).toEqual(['DEPARTURE_GUARANTEED', 'DEPARTURE_GUARANTEE_WITHDRAWN']);
});

test('at the deadline staff are told once of a booked departure that is short', async ({
  site,
}) => {
  const shop = await site.shop({ email: 'office@short.example' });
  const departures = ['09:00', '10:00'].map((time) => ({ startsAt: `2027-01-20T${time}` }));
  const trip = await shop.trip({ minimumToRun: 4, minimumDeadlineInMinutes: 2880, departures });
  const { id } = trip.departures[0];
  await shop.book(trip);
  await site.addServer();
  await site.advanceTo('2027-01-18T08:55:00Z');
  expect(await eventsOf(shop)).toEqual([]);
  site.setTime('2027-01-18T12:00:00Z');
  await site.sql("SELECT graphile_worker.add_job('routines') FROM generate_series(1, 4)");
  await site.advance(MINUTE);
  expect(await eventsOf(shop)).toEqual(['DEPARTURE_SHORT']);
  const [mail, ...more] = site.smtp.to('office@short.example');
  expect([mail.subject, more]).toEqual([expect.stringContaining('Glacier walk'), []]);
  expect(mail.text.replace(/\s+/g, ' ')).toContain('1 of the 4');
  const short = async () =>
    (await shop.admin.call('departures', { filter: { isShort: true } }, 'nodes { id }')).nodes;
  expect(await short()).toEqual([{ id }]);
  for (const _ of [1, 2]) await shop.admin.call('guaranteeDeparture', { id });
  expect([await short(), await eventsOf(shop)]).toEqual([
    [],
    ['DEPARTURE_SHORT', 'DEPARTURE_GUARANTEED'],
  ]);
  const plain = await shop.trip();
  expect(
    await failure(shop.admin.call('guaranteeDeparture', { id: plain.departures[0].id })),
  ).toMatchObject({ field: 'id' });
});
