// 10,000 monthly enrollments fall due at once.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { callersAt } from './shop.js';

const COUNT = 10_000;
const TIME_LIMIT = 600_000;

/** One enrollment is made through the API. Its copies, each with a client, started a month ago. */
async function fill({ admin, sql }) {
  const { id } = await admin(`mutation { createProduct(product: {
    type: PLAN_PRODUCT, plan: { billingInterval: MONTH, price: "10" }
  }) { id } }`);
  const enrollment = {
    productId: id,
    client: { firstName: 'Anna', lastName: 'Berg', email: 'anna@example.com' },
  };
  await admin(
    `mutation ($enrollment: CreateEnrollmentInput!) {
      createEnrollment(enrollment: $enrollment) { id }
    }`,
    { enrollment },
  );
  await sql(`
    WITH clients AS (
      INSERT INTO "Client" SELECT (jsonb_populate_record(c, jsonb_build_object(
        'id', gen_random_uuid(), 'email', n || '@example.com'))).*
      FROM "Client" c, generate_series(1, ${COUNT}) n RETURNING id
    ), enrollments AS (
      INSERT INTO "Enrollment" SELECT (jsonb_populate_record(e, jsonb_build_object(
        'id', c.id, 'clientId', c.id, 'reviewAt', NULL,
        'startsAt', now() - interval '32 days', 'anchorAt', now() - interval '32 days'))).*
      FROM "Enrollment" e, clients c RETURNING *
    )
    INSERT INTO "Period" (id, "enrollmentId", "productId", start, "end", "isTrial", "billsAtEnd", usage)
    SELECT id, id, "productId", "startsAt", "startsAt" + interval '1 month', true, false, 0
    FROM enrollments`);
  await sql('ANALYZE');
}

export async function renewals({ site, shop }) {
  const { sql } = site;
  const server = await site.startServer();
  await fill({ admin: callersAt(server, shop).staff, sql });
  const started = performance.now();
  await sql('UPDATE "Enrollment" SET "reviewAt" = now() WHERE "reviewAt" IS NULL');
  await sql("SELECT graphile_worker.add_job('routines')");

  const memoryByQuarter = [];
  for (let isDone = false; !isDone; await sleep(250)) {
    assert(performance.now() - started < TIME_LIMIT, 'The renewals did not finish.');
    const [{ due, waiting }] = await sql(`SELECT
      (SELECT count(*)::int FROM "Enrollment" WHERE "reviewAt" <= now()) AS due,
      (SELECT count(*)::int FROM "Event" WHERE "processedAt" IS NULL) AS waiting`);
    while (memoryByQuarter.length < Math.floor((4 * (COUNT - due)) / COUNT))
      memoryByQuarter.push(server.residentMegabytes());
    isDone = due + waiting === 0;
  }
  const seconds = Math.round((performance.now() - started) / 1000);

  const [made] = await sql(
    'SELECT count(*)::int AS orders, count(DISTINCT "clientId")::int AS clients FROM "Order"',
  );
  assert.deepEqual(made, { orders: COUNT + 1, clients: COUNT + 1 });
  return { renewals: { count: COUNT, seconds, memoryByQuarter } };
}
