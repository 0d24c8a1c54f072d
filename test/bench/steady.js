// Ten minutes of browsing and buying on one server.
import { busyFor, outboxEmpty, round } from './load.js';
import { operationsAt } from './operations.js';

const MINUTES = 10;

export async function steady({ site, shop }) {
  const server = await site.startServer();
  const { detail, list, checkout, recount } = operationsAt(server, shop);
  const mix = [list, detail, detail, detail, checkout];
  const visit = (n) => mix[n % mix.length](Math.floor(n / mix.length));
  const [perSecond, memoryMb, waitingEvents] = [[], [], []];
  await busyFor(5, visit);
  while (perSecond.length < MINUTES) {
    perSecond.push(round((await busyFor(60, visit)).length / 60, 0));
    memoryMb.push(server.residentMegabytes());
    const [{ count }] = await site.sql(
      'SELECT count(*)::int FROM "Event" WHERE "processedAt" IS NULL',
    );
    waitingEvents.push(count);
  }
  await outboxEmpty(site);
  await recount(site);
  return { steady: { perSecond, memoryMb, waitingEvents } };
}
