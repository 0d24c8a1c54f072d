// One day's run of the daily schedule over a shop's whole past, on a server that has just started.
import assert from 'node:assert/strict';
import { round, until } from './load.js';
import { callersAt } from './shop.js';

/** It fires for the cancelled orders, which lie evenly among the others. */
const ACTION = {
  name: 'Daily',
  code: 'daily',
  email: { subject: 'Order {{orderCode}}', text: 'We hope to see you another time.' },
  triggers: [
    { daily: true, conditions: [{ field: 'ORDER_STATUS', operator: 'EQUAL', value: 'CANCELLED' }] },
  ],
};

export async function dailySchedule(site, shop) {
  const { sql } = site;
  const one = async (...query) => (await sql(...query))[0];
  const server = await site.startServer();
  const { id } = await callersAt(server, shop).staff(
    'mutation ($input: ActionInput!) { createAction(input: $input) { id } }',
    { input: ACTION },
  );
  const { day, orders, due } = await one(`
    WITH run AS (
      SELECT "timeZone", (now() AT TIME ZONE "timeZone" - interval '2 hours')::date AS day
      FROM "Workspace")
    SELECT day::text, count(*)::int AS orders, count(*) FILTER (
      WHERE status = 'CANCELLED' AND "createdAt" <= (day + time '02:00') AT TIME ZONE run."timeZone"
    )::int AS due FROM "Order", run GROUP BY day`);
  const memoryAtStart = server.residentMegabytes();

  // As if the action had been on for days, and had last run yesterday.
  await until('the routines', async () => !(await one('SELECT FROM graphile_worker.jobs')));
  const began = performance.now();
  await sql(`
    UPDATE "Action" SET "activeSince" = now() - interval '2 days' WHERE id = '${id}';
    DELETE FROM "ScheduleCursor";
    INSERT INTO "ScheduleCursor" SELECT id, (date '${day}' - 1)::text FROM "Workspace";
    SELECT graphile_worker.add_job('routines')`);

  const memoryByQuarter = [];
  let made = 0;
  async function isDone() {
    const { doneThrough } = await one('SELECT "doneThrough" FROM "ScheduleCursor"');
    ({ made } = await one('SELECT count(*)::int AS made FROM "Delivery" WHERE "actionId" = $1', [
      id,
    ]));
    while (memoryByQuarter.length < Math.floor((4 * made) / due))
      memoryByQuarter.push(server.residentMegabytes());
    return doneThrough >= day;
  }
  await until('the daily schedule', isDone, 500);
  const seconds = round((performance.now() - began) / 1000);
  assert.equal(made, due);
  await server.stop();
  return { orders, messages: made, seconds, memoryAtStart, memoryByQuarter };
}
