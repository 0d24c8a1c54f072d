// `waypost import orders` with another system's whole history, twice, while a server sells.

import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { operationsAt } from './operations.js';

const ORDERS = Number(process.env.BENCH_ORDERS ?? 100_000);
const TRIPS_IN_PLAY = 50;
/** Days that the catalogue lacks, beside the 100 upcoming ones that it has. */
const PAST_DAYS = 150;
const DAY = 86_400_000;

const HEADER =
  'Booking ID,Created at,Customer,Email,Phone,Trip,Departure,Variant,Status,Adults,Total,Paid,Paid at,Notes';

/** Each has a client of its own, and one in twenty is cancelled. The rows are in no order of departure. */
function fileOf({ days }) {
  const ago = (count) => new Date(Date.now() - count * DAY).toISOString().slice(0, 10);
  const all = [...Array.from({ length: PAST_DAYS }, (_, n) => ago(n + 2)), ...days];
  const rows = Array.from({ length: ORDERS }, (_, n) => {
    const day = all[(Math.floor(n / TRIPS_IN_PLAY) * 7) % all.length];
    const booked = `${ago(PAST_DAYS + 10 + (n % 300))} 1${n % 10}:${10 + (n % 50)}:${10 + (n % 47)}`;
    const [adults, isCancelled] = [1 + (n % 3), n % 20 === 0];
    const total = (adults * (40.1 + (n % 60))).toFixed(2);
    return [
      `OLD-${n + 1_000_000}`,
      booked,
      `"Berg${n % 9973}, Anna"`,
      `guest${n}@example.com`,
      `+354 ${5_000_000 + n}`,
      `Trip ${n % TRIPS_IN_PLAY}`,
      `${day} 09:00`,
      'Standard',
      isCancelled ? 'Cancelled' : 'Confirmed',
      adults,
      total,
      isCancelled ? 0 : n % 5 === 1 ? 20 : total,
      booked,
      n % 10 === 3 ? 'Vegetarian lunch' : '',
    ].join();
  });
  return [HEADER, ...rows].join('\n');
}

/** Sells a place on one of the file's departures twice a second until `work` is done. */
async function sellingDuring(work, book) {
  let isDone = false;
  const waits = [];
  const done = work.finally(() => {
    isDone = true;
  });
  async function sell() {
    for (; !isDone; await sleep(500)) {
      const started = performance.now();
      await book(waits.length % TRIPS_IN_PLAY);
      waits.push(performance.now() - started);
    }
  }
  const [result] = await Promise.all([done, sell()]);
  return { ...result, sales: waits.length, longestSaleMs: Math.round(Math.max(...waits)) };
}

export async function imports({ site, shop }) {
  const file = join(site.folder, 'orders.csv');
  writeFileSync(file, fileOf(shop));
  const server = await site.startServer({ WAYPOST_ROLE: 'api' });
  const { book } = operationsAt(server, shop);
  async function load(created) {
    const before = site.postgresCpu();
    const command = site.command('import', 'orders', file, '--json');
    const { stdout, ...figures } = await sellingDuring(command, book);
    assert.equal(JSON.parse(stdout).created, created);
    return { ...figures, postgresCpuMs: site.postgresCpu() - before };
  }
  const [first, repeat] = [await load(ORDERS), await load(0)];
  const [counted] = await site.sql(`SELECT
    (SELECT count(*)::int FROM "Order" WHERE "importedAt" IS NOT NULL) AS orders,
    (SELECT sum(taken) FROM "Stock" WHERE kind = 'DEPARTURE') = (
      SELECT count(*) FROM "Participant" p JOIN "Order" o ON o.id = p."orderId"
      WHERE status <> 'CANCELLED') AS "placesAgree"`);
  assert.deepEqual(counted, { orders: ORDERS, placesAgree: true });
  const { stdout, ...exported } = await site.command('export', 'orders', '--output', file);
  return { import: { orders: ORDERS, first, repeat, exported } };
}
