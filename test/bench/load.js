import { setTimeout as sleep } from 'node:timers/promises';
import { Pool } from 'undici';

export const CONNECTIONS = 16;
const PATIENCE = 600_000;

export const round = (value, digits = 1) => Number(value.toFixed(digits));
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Returns a function that runs a document, and gives its first root field or throws. */
export function callerAt({ url }, credentials = {}) {
  const pool = new Pool(url, { connections: CONNECTIONS });
  const headers = { 'content-type': 'application/json', ...credentials };
  return async (query, variables) => {
    const body = JSON.stringify({ query, variables });
    const response = await pool.request({ path: '/graphql', method: 'POST', headers, body });
    const { data, errors } = await response.body.json();
    if (errors) throw Object.assign(new Error(errors[0].message), errors[0].extensions);
    return Object.values(data)[0];
  };
}

/** Keeps every connection busy with `operation(n)` while `goesOn(n)`. Any failure ends the run. */
export async function keepBusy(operation, goesOn) {
  const latencies = [];
  let next = 0;
  async function connection() {
    while (goesOn(next)) {
      const began = performance.now();
      await operation(next++);
      latencies.push(performance.now() - began);
    }
  }
  await Promise.all(Array.from({ length: CONNECTIONS }, connection));
  return latencies.sort((a, b) => a - b);
}

export function busyFor(seconds, operation) {
  const end = performance.now() + seconds * 1000;
  return keepBusy(operation, () => performance.now() < end);
}

export async function until(what, isDone, interval = 20) {
  for (const end = performance.now() + PATIENCE; !(await isDone()); await sleep(interval))
    if (performance.now() > end) throw new Error(`Gave up waiting for ${what}.`);
}

export function outboxEmpty({ sql }) {
  const waiting = 'SELECT FROM "Event" WHERE "processedAt" IS NULL LIMIT 1';
  return until('the outbox', async () => (await sql(waiting)).length === 0);
}

/**
 * The rate of an operation after a warm-up. With a server, the clock runs until its poller has
 * caught up, so that work put off is paid for too.
 */
export async function rateOf({ site, server, seconds, warmUp = Math.min(3, seconds) }, operation) {
  const settle = () => server && outboxEmpty(site);
  const meters = () => [performance.now(), server?.cpu() ?? 0, site.postgresCpu()];
  await busyFor(warmUp, operation);
  await settle();
  const before = meters();
  const latencies = await busyFor(seconds, operation);
  await settle();
  const [elapsed, serverCpu, postgresCpu] = meters().map((it, index) => it - before[index]);
  const count = latencies.length;
  return {
    perSecond: round((count * 1000) / elapsed),
    p50Ms: round(latencies[count >> 1]),
    p99Ms: round(latencies[Math.ceil(count * 0.99) - 1]),
    serverCpuMs: round(serverCpu / count, 2),
    postgresCpuMs: round(postgresCpu / count, 2),
  };
}
