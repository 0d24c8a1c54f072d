// Ten minutes of browsing and buying on one server. A machine drifts in that time, so the server is
// then compared with one that has just started on a new shop.
import { byTurns } from './by-turns.js';
import { busyFor, outboxEmpty, round } from './load.js';
import { operationsAt } from './operations.js';

const MINUTES = 10;
const WARM_UP_SECONDS = 20;

async function open(site, shop) {
  const server = await site.startServer();
  const { detail, list, checkout, recount } = operationsAt(server, shop);
  const mix = [list, detail, detail, detail, checkout];
  const visit = (n) => mix[n % mix.length](Math.floor(n / mix.length));
  await busyFor(WARM_UP_SECONDS, visit);
  return { site, server, loads: { visit }, recount };
}

export async function steady(bench) {
  const { site, shop, withDatabase } = bench;
  const worn = await open(site, shop);
  const [perSecond, memoryMb, waitingEvents] = [[], [], []];
  while (perSecond.length < MINUTES) {
    perSecond.push(round((await busyFor(60, worn.loads.visit)).length / 60, 0));
    memoryMb.push(worn.server.residentMegabytes());
    const [{ count }] = await site.sql(
      'SELECT count(*)::int FROM "Event" WHERE "processedAt" IS NULL',
    );
    waitingEvents.push(count);
  }
  const compared = await withDatabase({ template: 'shop' }, async (other) =>
    byTurns({ fresh: await open(other, shop), worn }, 'visit', bench),
  );
  await outboxEmpty(site);
  await worn.recount(site);
  return { steady: { perSecond, memoryMb, waitingEvents, ...compared } };
}
