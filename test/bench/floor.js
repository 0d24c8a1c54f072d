// Postgres alone: the very statement that createOrder sends, with no server running.
import assert from 'node:assert/strict';
import pg from 'pg';
import { v7 as newId } from 'uuid';
import { CONNECTIONS, keepBusy, rateOf } from './load.js';
import { countOrders } from './operations.js';
import { TRIPS } from './shop.js';

/** The documents that the server hands to `place_order` for one order on each trip. */
export async function overhearOrders({ sql }, { createOrder }) {
  await sql(`CREATE TABLE overheard (doc jsonb);
    ALTER FUNCTION place_order RENAME TO really_place_order;
    CREATE FUNCTION place_order(doc jsonb) RETURNS uuid LANGUAGE sql AS $$
      INSERT INTO overheard VALUES (doc);
      SELECT really_place_order(doc);
    $$`);
  await keepBusy(createOrder, (n) => n < TRIPS);
  await sql('DROP FUNCTION place_order; ALTER FUNCTION really_place_order RENAME TO place_order');
  return (await sql('SELECT doc FROM overheard')).map(({ doc }) => doc);
}

/** Returns a function that writes the document anew, for another buyer on another departure. */
export function copierOf(doc, { trips }) {
  const { order, client, participants, bookings } = doc;
  const { departures } = trips.find(({ id }) => id === order.tripId);
  const ids = [order, client, ...participants, ...bookings].map(({ id }) => id);
  const own = [...ids, order.code, order.publicToken, client.email, order.departureId];
  const parts = JSON.stringify(doc).split(new RegExp(`(${own.join('|')})`));
  const slots = parts.map((part) => own.indexOf(part));
  return (n) => {
    const { id: departureId } = departures[Math.floor(n / TRIPS) % departures.length];
    const fresh = [...ids.map(() => newId()), `F${n}`, `floor${n}`, `floor${n}@example.com`];
    fresh.push(departureId);
    return parts.map((part, index) => fresh[slots[index]] ?? part).join('');
  };
}

export async function floor({ site, shop, seconds }, docs) {
  const copiers = docs.map((doc) => copierOf(doc, shop));
  const pool = new pg.Pool({
    connectionString: site.databaseUrl,
    max: CONNECTIONS,
    options: '-c enable_seqscan=off',
  });
  const before = await countOrders(site);
  let count = 0;
  function write() {
    const doc = copiers[count % copiers.length](count++);
    return pool.query({ name: 'order', text: 'SELECT place_order($1)', values: [doc] });
  }
  const rate = await rateOf({ site, seconds }, write).finally(() => pool.end());
  assert.equal((await countOrders(site)).orders, before.orders + count);
  return rate;
}
