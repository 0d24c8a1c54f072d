import { randomUUID } from 'node:crypto';
import { buyer } from '../orders/steps.ts';

export const ENTRY = 'id status position places token publicUrl contact { email }';

export function join(shop, trip, wish = {}, { as = shop.visitor, email, ...more } = {}) {
  const client = buyer(email ?? `${randomUUID()}@example.com`);
  const input = { selection: shop.selection(trip, wish), client, ...more };
  return as.call('joinWaitingList', { input }, ENTRY);
}

/** A trip whose places are all taken, by one order each. */
export async function soldOut(shop, capacity = 1, more = {}) {
  const trip = await shop.trip({ capacity, ...more });
  const orders = await Promise.all(Array.from({ length: capacity }, () => shop.book(trip)));
  return { trip, orders };
}

/** Every entry in the order of joining, once all offers that are due have been made. */
export async function line(shop, filter = {}) {
  await shop.site.advance(0);
  const order = 'id code status origin publicUrl expiresAt contact { email } total { amount }';
  const fields = `nodes { status position order { ${order} } }`;
  return (await shop.admin.call('waitingList', { filter }, fields)).nodes;
}

/** Of an entry that has had its offer, the status of that. */
export const statuses = async (shop, filter) =>
  (await line(shop, filter)).map(({ status, order }) => order?.status ?? status);
