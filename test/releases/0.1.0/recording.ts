// What the two scripts here share. Each ran once, renamed to *.test.ts, in a checkout of release
// 0.1.0 and with that release's test support. Their files stand for users' data: never remake them.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { succeed } from '../../backup/steps.ts';
import { testWith } from '../../support/fixtures.ts';

export const PUBLIC_URL = 'https://booking.example';

export const test = testWith(() => ({ WAYPOST_PUBLIC_URL: PUBLIC_URL }));

export const on = (...times: string[]) => times.map((time) => ({ startsAt: `2099-${time}` }));

export const fare = (name: string, price: string, more = {}) => ({
  name,
  rates: [{ price }],
  ...more,
});

export const itemsOf = (...products) => products.map(({ id }) => ({ productId: id }));

export const at = (trip, index: number) => ({ departureId: trip.departures[index].id });

export const idsOf = (records) =>
  Object.fromEntries(Object.entries(records).map(([name, { id }]) => [name, id]));

export async function seatMap(shop, name: string, labels: string, selectionMode: string) {
  const seats = [...labels].map((label, index) => ({ label, row: 1, column: index + 1 }));
  return (await shop.create('SeatMap', { name, seats, selectionMode })).id;
}

export const pool = async (shop, name: string, capacity: number) =>
  (await shop.create('Pool', { name, capacity })).id;

export async function openShop(site) {
  site.setTime('2026-06-01T09:00:00Z');
  return site.shop({ slug: 'fjord', address: 'Harbour 1, Reykjavík', taxId: '123456' });
}

/** Writes NAME.backup with `waypost backup`, and NAME.json. */
export async function save(site, name: string, facts) {
  const path = (ending: string) => fileURLToPath(new URL(`${name}.${ending}`, import.meta.url));
  await site.settle();
  await succeed(['backup', path('backup')], site.env);
  writeFileSync(path('json'), `${JSON.stringify({ now: site.clock.now(), ...facts })}\n`);
}
