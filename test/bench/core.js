// One server's life: its start, each kind of load in turn, and its size afterwards.
import assert from 'node:assert/strict';
import { floor, overhearOrders } from './floor.js';
import { keepBusy, median, rateOf, round } from './load.js';
import { operationsAt } from './operations.js';

const STARTS = 3;
const RACE = { buyers: 200, places: 50 };

async function startupMs(site, shop) {
  const times = [];
  while (times.length < STARTS) {
    const began = performance.now();
    const server = await site.startServer();
    await operationsAt(server, shop).detail(0);
    times.push(performance.now() - began);
    await server.stop();
  }
  return round(median(times), 0);
}

/** More buyers than places, on the last departure of the last trip. */
async function race({ trips }, { book, staff }) {
  const { departures } = trips.at(-1);
  const { id } = departures.at(-1);
  const resize = (capacity) =>
    staff(
      `mutation ($id: ID!, $capacity: Int) {
        updateDeparture(id: $id, input: { capacity: $capacity }) { remaining }
      }`,
      { id, capacity },
    );
  await resize(RACE.places);
  let sold = 0;
  const buy = () =>
    book(trips.length * departures.length - 1).then(
      () => sold++,
      (error) => assert.equal(error.code, 'SOLD_OUT'),
    );
  await keepBusy(buy, (n) => n < RACE.buyers);
  assert.equal(sold, RACE.places);
  await resize(null);
  return { ...RACE, sold };
}

export async function core(bench) {
  const { site, shop, wants } = bench;
  const figures = {};
  if (wants('startup')) figures.startupMs = await startupMs(site, shop);

  const server = await site.startServer();
  const operations = operationsAt(server, shop);
  if (wants('hot')) figures.race = await race(shop, operations);
  const loads = {
    detail: wants('detail', 'list', 'memory'),
    list: wants('list'),
    hot: wants('hot'),
    createOrder: wants('floor', 'hot', 'drain'),
    checkout: wants('checkout', 'memory'),
  };
  for (const name of Object.keys(loads).filter((it) => loads[it]))
    figures[name] = await rateOf({ ...bench, server }, operations[name]);
  figures.memoryMb = server.residentMegabytes();
  const docs = wants('floor') && (await overhearOrders(site, operations));
  await operations.recount(site);
  await server.stop();
  if (docs) figures.postgresAlone = await floor(bench, docs);
  return figures;
}
