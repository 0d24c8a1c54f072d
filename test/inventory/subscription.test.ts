import { onTestFinished } from 'vitest';
import { expect, test } from '../support/fixtures.ts';
import { startWaypost } from '../support/process.ts';

/** Subscribes over server-sent events. The list that it returns grows as results come. */
async function watch(api, departureId) {
  const stop = new AbortController();
  onTestFinished(() => stop.abort());
  const query = `subscription { departurePlaces(departureId: "${departureId}") { remaining } }`;
  const response = await fetch(`${api.url}/graphql?${new URLSearchParams({ query })}`, {
    headers: { ...api.headers, accept: 'text/event-stream' },
    signal: stop.signal,
  });
  const results = [];
  const read = async () => {
    for await (const text of response.body.pipeThrough(new TextDecoderStream())) {
      for (const [, json] of text.matchAll(/^data: (.+)$/gm)) {
        const { data, errors } = JSON.parse(json);
        results.push(errors?.[0].extensions.code ?? data.departurePlaces.remaining);
      }
    }
  };
  read().catch(() => {});
  return results;
}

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
