import pg from 'pg';
import { onTestFinished } from 'vitest';
import { expect, race, test } from '../support/fixtures.ts';
import { startWaypost, waypost } from '../support/process.ts';
import { Site } from '../support/site.ts';
import { change } from './steps.ts';

const PLACES = 14;
const ORDER = 'id departureId participants { id }';

/** A session of its own, inside a transaction. */
async function begin({ databaseUrl }) {
  const client = new pg.Client(databaseUrl).on('error', () => {});
  await client.connect();
  onTestFinished(() => client.end());
  await client.query('BEGIN');
  return client;
}

async function benches(shop, name) {
  const seats = Array.from({ length: PLACES }, (_, at) => ({
    label: `${at}`,
    row: 1,
    column: at + 1,
  }));
  return (await shop.create('SeatMap', { name, selectionMode: 'AUTOMATIC', seats })).id;
}

/**
 * Two trips that each use a bus and a boat, in opposite order. Gives a wish for each of their
 * departures, which are far enough ahead for a process on the real clock.
 */
async function fleet(shop, name, hasSeats) {
  const products = [];
  for (const vehicle of [`${name} bus`, `${name} boat`]) {
    const { id: poolId } = await shop.create('Pool', { name: vehicle, capacity: PLACES });
    const seatMapId = hasSeats ? await benches(shop, vehicle) : undefined;
    products.push({ name: vehicle, poolId, seatMapId, rates: [{ price: '10' }] });
  }
  const departures = ['09:00', '15:00'].map((time) => ({
    startsAt: `2099-07-10T${time}`,
    capacity: 9,
  }));
  const outings = [];
  for (const listed of [products, products.toReversed()]) {
    const trip = await shop.trip({ lengthInMinutes: 120, departures, products: listed });
    const items = trip.products.map(({ id }) => ({ productId: id }));
    outings.push(...trip.departures.map(({ id }) => ({ trip, departureId: id, items })));
  }
  return outings;
}

/** A session hands in its count as it ends, so this waits for the servers' to be gone. */
async function deadlocksIn(site) {
  const sessions = `SELECT pid FROM pg_stat_activity
    WHERE datname = current_database() AND application_name = 'waypost'`;
  await expect.poll(() => site.sql(sessions)).toEqual([]);
  const counted = 'SELECT deadlocks::int FROM pg_stat_database WHERE datname = current_database()';
  return (await site.sql(counted))[0].deadlocks;
}

async function causeDeadlock(site) {
  const clients = [await begin(site), await begin(site)];
  const lock = (offset) =>
    race(2, (at) => clients[at].query('SELECT pg_advisory_xact_lock($1)', [(at + offset) % 2]));
  await lock(0);
  await lock(1);
  await Promise.all(clients.map((it) => it.end()));
}

test('crossing moves, amendments, sales and cancellations in two processes neither deadlock nor oversell', async () => {
  const site = await Site.start();
  onTestFinished(() => site.stop());
  const shop = await site.shop();
  await shop.create('PromoCode', { code: 'ALL', percentOff: '10' });
  // Seats make their buyers take turns, which would hide a wrong order among the counters.
  const fleets = [await fleet(shop, 'Seated', true), await fleet(shop, 'Open', false)];
  const sell = ({ trip, ...wish }, as, adults = 1) =>
    shop.book(trip, { ...wish, adults, promoCode: 'ALL' }, { as, fields: ORDER });
  const parties = [];
  for (const outings of fleets) {
    for (let at = 0; at < 12; at++)
      parties.push({ outings, at: at % 4, order: await sell(outings[at % 4], shop.admin) });
  }
  await site.server.stop();
  const servers = await Promise.all([startWaypost(site.env), startWaypost(site.env)]);

  const outcomes = new Set();
  const attempt = (name, call) =>
    call.then(
      (result) => outcomes.add(name) && result,
      (error) => void outcomes.add(error.code ?? error.message),
    );
  async function travel(party, index) {
    const admin = shop.admin.at(servers[index % 2].url);
    const amend = async (name, input) => {
      const changed = await attempt(
        name,
        change({ admin }, 'changeOrder', party.order, input, ORDER),
      );
      party.order = changed ?? party.order;
    };
    // Each pairs the departures off: within a trip, then between trips at two times and at one.
    for (const partner of [1, 3, 2, 1, 3]) {
      party.at ^= partner;
      const outing = party.outings[party.at];
      await amend('move', { move: { departureId: outing.departureId } });
      if (index % 3 === 1) {
        const [, joined] = party.order.participants;
        if (joined) await amend('remove', { removeParticipantIds: [joined.id] });
        else await amend('add', { addParticipants: [{ type: 'ADULT' }] });
      } else if (index % 3 === 2) {
        const order = await attempt('sale', sell(outing, admin, 4));
        if (order && partner !== 3)
          await attempt('cancel', admin.call('cancelOrder', { id: order.id }));
      }
    }
  }
  await Promise.all(parties.map(travel));
  expect(outcomes).toEqual(new Set(['move', 'add', 'remove', 'sale', 'cancel', 'SOLD_OUT']));

  for (const { child } of servers) child.kill('SIGTERM');
  await Promise.all(servers.map(({ ended }) => ended));
  expect(await deadlocksIn(site)).toBe(0);

  const [{ most }] = await site.sql(`
    SELECT max(aboard)::int AS most FROM (
      SELECT sum(cardinality(b."participantIds")) AS aboard
      FROM "Booking" b JOIN "Order" o ON o.id = b."orderId"
      WHERE o.status <> 'CANCELLED' GROUP BY b."productName", o."startsAt") vehicles`);
  expect(most).toBeLessThanOrEqual(PLACES);
  const doctor = await waypost(['doctor', '--only', 'data'], site.env).ended;
  expect(doctor.status, doctor.stdout).toBe(0);

  // A control: one that does happen is counted.
  await causeDeadlock(site);
  await expect.poll(() => deadlocksIn(site)).toBe(1);
}, 180_000);

test("a move that is stuck half way holds up none of the workspace's other sales", async ({
  shop,
  site,
}) => {
  const rates = [{ price: '10' }];
  const trip = await shop.trip({
    departures: [10, 11, 12].map((day) => ({ startsAt: `2027-07-${day}T09:00`, capacity: 9 })),
    products: [
      { name: 'Bench', seatMapId: await benches(shop, 'Bus'), rates },
      { name: 'Standing', rates },
    ],
  });
  const [from, to, other] = trip.departures.map(({ id }) => ({ departureId: id }));
  const order = await shop.book(trip, from);
  await shop.book(trip, to);

  const holder = await begin(site);
  await holder.query('SELECT FROM "Stock" WHERE "departureId" = $1 FOR UPDATE', [to.departureId]);
  const stuck = () =>
    site.sql('SELECT pid FROM pg_stat_activity WHERE $1 = ANY(pg_blocking_pids(pid))', [
      holder.processID,
    ]);
  const moving = change(shop, 'changeOrder', order, { move: to }, ORDER);
  await expect.poll(stuck).toHaveLength(1);
  const waiting = await stuck();

  const seated = await shop.book(trip, other);
  const standing = await shop.book(trip, { ...other, items: [{ productId: trip.products[1].id }] });
  await change(shop, 'addParticipant', seated, { type: 'ADULT' });
  await shop.cancel(standing);
  expect(await shop.remaining(trip, 2)).toBe(7);
  expect(await stuck()).toEqual(waiting);

  await holder.query('COMMIT');
  expect(await moving).toMatchObject(to);
  expect([await shop.remaining(trip, 0), await shop.remaining(trip, 1)]).toEqual([9, 7]);
});
