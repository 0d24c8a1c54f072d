// Webhooks to a receiver on loopback: how fast a backlog goes, and how soon a single one does.
import assert from 'node:assert/strict';
import { createHmac } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { copierOf, overhearOrders } from './floor.js';
import { median, outboxEmpty, round, until } from './load.js';
import { operationsAt } from './operations.js';

/** 20,000 in a run of the usual length. */
const ORDERS_A_SECOND = 2500;
const ORDERS_A_STATEMENT = 100;
const SAMPLES = 25;
const IDLE_MS = 150;
const SECRET = 'a secret for the benchmark';

/** Runs `use` with a receiver that checks each request, and notes when each order came. */
async function withReceiver(use) {
  const arrivals = new Map();
  const heard = new EventEmitter();
  function take({ headers }, body) {
    const signature = createHmac('sha256', SECRET).update(body).digest('hex');
    assert.equal(headers['x-waypost-signature'], `sha256=${signature}`);
    const { event, deliveryId, context } = JSON.parse(body);
    assert.equal(event, 'OrderConfirmed');
    assert.equal(deliveryId, headers['webhook-id']);
    assert.equal(context.order.bookings[0].total, context.order.total);
    assert(!arrivals.has(context.order.id), 'An order came twice.');
    arrivals.set(context.order.id, performance.now());
  }
  const server = createServer((request, response) => {
    const chunks = [];
    request.on('data', (chunk) => chunks.push(chunk));
    request.on('end', () => {
      try {
        take(request, Buffer.concat(chunks));
      } catch (error) {
        heard.emit('fault', error);
      }
      response.end();
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const host = `127.0.0.1:${server.address().port}`;
  const receiver = { host, arrivals, env: { WAYPOST_OUTBOUND_ALLOW: host } };
  const fault = once(heard, 'fault').then(([error]) => Promise.reject(error));
  return Promise.race([use(receiver), fault]).finally(() => server.close().closeAllConnections());
}

function addWebhook({ staff }, { host }) {
  return staff('mutation ($input: ActionInput!) { createAction(input: $input) { id } }', {
    input: {
      name: 'Bench',
      code: 'bench',
      triggers: [{ event: 'ORDER_CONFIRMED' }],
      webhook: { url: `http://${host}/orders`, secret: SECRET },
    },
  });
}

/** Real orders, with all their events waiting. */
async function placeBacklog({ site, shop }, receiver, count) {
  const api = await site.startServer({ ...receiver.env, WAYPOST_ROLE: 'api' });
  const operations = operationsAt(api, shop);
  await addWebhook(operations, receiver);
  const copiers = (await overhearOrders(site, operations)).map((doc) => copierOf(doc, shop));
  await api.stop();
  for (let n = copiers.length; n < count; ) {
    const length = Math.min(ORDERS_A_STATEMENT, count - n);
    const docs = Array.from({ length }, () => copiers[n % copiers.length](n++));
    await site.sql('SELECT place_order(doc) FROM jsonb_array_elements($1) doc', [`[${docs}]`]);
  }
  await site.sql('VACUUM ANALYZE');
}

/** Fails unless each order has come, and has its delivery, its step and its event. */
async function recount({ sql }, { arrivals }, count) {
  const [stored] = await sql(
    `SELECT
      (SELECT count(*)::int FROM "Order") AS orders,
      (SELECT count(*)::int FROM "Order" JOIN unnest($1::uuid[]) id USING (id)) AS arrived,
      (SELECT count(DISTINCT "orderId")::int FROM "Delivery"
       WHERE status = 'DELIVERED' AND attempts = 1) AS delivered,
      (SELECT count(*)::int FROM "DeliveryStep") AS steps,
      (SELECT count(*)::int FROM "Event" WHERE name = 'NOTIFICATION_DELIVERED') AS announced`,
    [[...arrivals.keys()]],
  );
  for (const [name, found] of Object.entries(stored)) assert.equal(found, count, name);
}

async function allRecorded(site) {
  const queued = `SELECT FROM "Delivery" WHERE status = 'QUEUED' LIMIT 1`;
  await until('the records', async () => (await site.sql(queued)).length === 0);
  await outboxEmpty(site);
}

/** The clock runs from the server's readiness until nothing is left for it to do. */
export function drain(bench) {
  const { site, seconds } = bench;
  const count = ORDERS_A_SECOND * seconds;
  return withReceiver(async (receiver) => {
    await placeBacklog(bench, receiver, count);
    const server = await site.startServer(receiver.env);
    const meters = () => [performance.now(), server.cpu(), site.postgresCpu()];
    const before = meters();
    await until('the webhooks', () => receiver.arrivals.size === count);
    await allRecorded(site);
    const [elapsed, serverCpu, postgresCpu] = meters().map((it, index) => it - before[index]);
    await recount(site, receiver, count);
    return {
      drain: {
        count,
        perSecond: round((count * 1000) / elapsed),
        serverCpuMs: round(serverCpu / count, 2),
        postgresCpuMs: round(postgresCpu / count, 2),
      },
    };
  });
}

/** The commit lies between an order's request and its answer. Counting from the first errs high. */
export function latency({ site, shop }) {
  return withReceiver(async (receiver) => {
    const operations = operationsAt(await site.startServer(receiver.env), shop);
    await addWebhook(operations, receiver);
    const [sinceRequest, sinceAnswer] = [[], []];
    while (sinceRequest.length < SAMPLES) {
      await sleep(IDLE_MS);
      const asked = performance.now();
      const { id } = await operations.book(0);
      const answered = performance.now();
      await until('a webhook', () => receiver.arrivals.has(id));
      sinceRequest.push(receiver.arrivals.get(id) - asked);
      sinceAnswer.push(receiver.arrivals.get(id) - answered);
    }
    await allRecorded(site);
    await recount(site, receiver, SAMPLES);
    return {
      latency: { p50Ms: round(median(sinceRequest)), afterAnswerMs: round(median(sinceAnswer)) },
    };
  });
}
