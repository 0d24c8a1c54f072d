// The same loads on a shop of 100,000 orders and on one of 1,000,000, by turns.

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { byTurns } from './by-turns.js';
import { dailySchedule } from './daily-schedule.js';
import { addSeasons, keepTemplates } from './history.js';
import { keepBusy, outboxEmpty, until } from './load.js';
import { countOrders, operationsAt } from './operations.js';
import { reportsFor } from './reports.js';
import { SEARCHES, searchesFor } from './search.js';
import { TRIPS } from './shop.js';

/** Orders in a season. For a quick trial, BENCH_SEASON may be as low as 5000. */
const SIZE = Number(process.env.BENCH_SEASON ?? 100_000);
const SEASONS = { small: 1, large: 10 };
/** The last adds orders, which the reports should not meet. */
const LOADS = ['detail', 'list', 'orders', 'deliveries', 'createOrder'];

/** Books each trip, and cancels on every tenth. Returns the ids of the webhooks that told of it. */
async function makeTemplates(site, shop) {
  const receiver = createServer((request, response) => request.resume() && response.end());
  await once(receiver.listen(0, '127.0.0.1').unref(), 'listening');
  const host = `127.0.0.1:${receiver.address().port}`;
  const server = await site.startServer({ WAYPOST_OUTBOUND_ALLOW: host });
  const { staff, book } = operationsAt(server, shop);
  const webhook = { url: `http://${host}`, secret: 'bench' };
  const actionIds = [];
  for (const event of ['ORDER_CONFIRMED', 'ORDER_CANCELLED']) {
    const { id } = await staff(
      'mutation ($input: ActionInput!) { createAction(input: $input) { id } }',
      { input: { name: event, code: event.toLowerCase(), webhook, triggers: [{ event }] } },
    );
    actionIds.push(id);
  }
  await keepBusy(book, (n) => n < TRIPS);
  const cancel = async (n) =>
    staff('mutation ($id: ID!) { cancelOrder(id: $id) { id } }', { id: (await book(n * 10)).id });
  await keepBusy(cancel, (n) => n < TRIPS / 10);
  await outboxEmpty(site);
  const queued = `SELECT FROM "Delivery" WHERE status <> 'DELIVERED' LIMIT 1`;
  await until('the webhooks', async () => (await site.sql(queued)).length === 0);
  for (const id of actionIds)
    await staff('mutation ($id: ID!) { updateAction(id: $id, input: { active: false }) { id } }', {
      id,
    });
  await server.stop();
  receiver.close();
  await keepTemplates(site);
  return actionIds;
}

async function open(site, shop, past) {
  const [{ orders }] = await site.sql('SELECT count(*)::int AS orders FROM "Order"');
  assert(orders >= past.seasons * SIZE, 'The shop is not full.');
  const earlier = await countOrders(site);
  const server = await site.startServer();
  const operations = operationsAt(server, shop);
  const loads = {
    ...operations,
    ...reportsFor(operations.staff, shop, past),
    ...(await searchesFor(operations.staff, site)),
  };
  return { site, server, orders, loads, recount: () => operations.recount(site, earlier) };
}

export async function growth(bench) {
  const { shop, withDatabase, wants } = bench;
  const began = performance.now();
  const actionIds = await withDatabase({ name: 'season', template: 'shop' }, async (site) => {
    const ids = await makeTemplates(site, shop);
    await addSeasons(site, { first: 0, last: 0, size: SIZE });
    return ids;
  });

  async function measure(sites) {
    await addSeasons(sites.large, { first: 1, last: SEASONS.large - 1, size: SIZE });
    await sites.large.sql('CHECKPOINT');
    const fillSeconds = Math.round((performance.now() - began) / 1000);
    const shops = {};
    for (const [size, seasons] of Object.entries(SEASONS))
      shops[size] = await open(sites[size], shop, { actionIds, seasons });

    const figures = {};
    if (wants('search')) {
      const loads = {};
      for (const name of SEARCHES) loads[name] = await byTurns(shops, name, bench);
      figures.search = {
        lowest: Math.min(...Object.values(loads).map((it) => it.ratio)),
        ...loads,
      };
    }
    if (wants('growth')) {
      const loads = {};
      for (const name of LOADS) loads[name] = await byTurns(shops, name, bench);
      const lowest = Math.min(...Object.values(loads).map(({ ratio }) => ratio));
      const sizes = { small: shops.small.orders, large: shops.large.orders };
      figures.growth = { lowest, sizes, fillSeconds, ...loads };
    }
    for (const { recount, server } of Object.values(shops)) {
      await recount();
      await server.stop();
    }
    if (wants('schedule')) figures.schedule = await dailySchedule(sites.large, shop);
    return figures;
  }
  return withDatabase({ template: 'season' }, (small) =>
    withDatabase({ template: 'season' }, (large) => measure({ small, large })),
  );
}
