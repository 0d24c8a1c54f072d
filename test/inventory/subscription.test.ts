import { expect, test } from '../support/fixtures.ts';
import { startWaypost } from '../support/process.ts';
import { watch } from './watch.ts';

test('free places are pushed as they change, whichever process changes them', async ({
  shop,
  site,
}) => {
  const other = await startWaypost(site.env);
  const trip = await shop.trip({ departures: [{ startsAt: '2099-07-10T09:00', capacity: 5 }] });
  const [{ id }] = trip.departures;
  const seen = await watch(shop.visitor.at(other.url), id);
  await expect.poll(() => seen).toEqual([5]);
  const order = await shop.book(trip, { adults: 2 });
  await expect.poll(() => seen).toEqual([5, 3]);
  await shop.book(await shop.trip());
  await shop.cancel(order);
  await expect.poll(() => seen).toEqual([5, 3, 5]);
  await shop.admin.call('updateDeparture', { id, input: { capacity: 9 } });
  await expect.poll(() => seen).toEqual([5, 3, 5, 9]);

  other.child.kill('SIGTERM');
  expect((await other.ended).status).toBe(0);
});

test("another workspace's departure cannot be watched", async ({ shop, site }) => {
  const { departures } = await shop.trip();
  const seen = await watch((await site.shop()).visitor, departures[0].id);
  await expect.poll(() => seen).toEqual(['NOT_FOUND']);
});
