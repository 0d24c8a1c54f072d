import { onTestFinished } from 'vitest';
import { systemContext } from '../../src/domain/context/context.ts';
import { dueDeliveries } from '../../src/messaging/deliveries/due-deliveries.ts';
import { recordAttempts } from '../../src/messaging/deliveries/record-step.ts';
import { processBatch } from '../../src/messaging/outbox/poller.ts';
import { readSettings } from '../../src/platform/config/settings.ts';
import { openServices } from '../../src/server/open-services.ts';
import { Teardown } from '../../src/server/teardown.ts';
import { expect, testWith } from '../support/fixtures.ts';
import { statementsOf } from '../support/statements.ts';

const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));

/** A shop with no active action, whose pipeline moves only when the test moves it. */
async function quietShop(site) {
  const teardown = new Teardown();
  onTestFinished(() => teardown.run());
  const { services } = await openServices(readSettings(site.env), teardown, { clock: site.clock });
  const shop = await site.shop();
  const trip = await shop.trip({ capacity: 99 });
  await processBatch(services, 1000);
  await site.sql('UPDATE "Action" SET "activeSince" = NULL');

  /** The statements in which the events of this many orders are processed. */
  async function poll(orders) {
    await processBatch(services, 1000);
    await Promise.all(Array.from({ length: orders }, () => shop.book(trip)));
    const statements = await statementsOf(() => processBatch(services, 1000));
    expect(await shop.count('Event', '"processedAt" IS NULL')).toBe(0);
    return statements;
  }
  const addWebhook = () => shop.action({ webhook: { url: site.receiver.url, secret: 'hush' } });
  return { services, shop, poll, addWebhook };
}

test('events that no action waits for are five statements in one transaction', async ({ site }) => {
  const { poll } = await quietShop(site);
  expect(await poll(12)).toEqual([
    'BEGIN',
    expect.stringMatching(/UPDATE "Event".*INSERT INTO "TimelineEntry"/s),
    expect.stringContaining('FROM "Workspace"'),
    expect.stringContaining('pg_advisory_xact_lock'),
    expect.stringContaining('FROM "AuditEntry"'),
    expect.stringContaining('INSERT INTO "AuditEntry"'),
    'COMMIT',
  ]);
});

test('twelve webhooks are made in as many statements as two', async ({ site }) => {
  const { shop, poll, addWebhook } = await quietShop(site);
  await addWebhook();
  const { length } = await poll(2);
  expect(await poll(12)).toHaveLength(length);
  expect(length).toBeLessThanOrEqual(21);
  expect(await shop.count('Delivery')).toBe(14);
});

test('a batch of attempts is three reads and three writes, and counts once', async ({ site }) => {
  const { services, shop, poll, addWebhook } = await quietShop(site);
  await addWebhook();
  await poll(12);
  const jobs = await site.sql(
    'SELECT id AS "deliveryId", attempts FROM "Delivery" WHERE "workspaceId" = $1',
    [shop.id],
  );
  expect(await statementsOf(() => dueDeliveries(services, jobs))).toHaveLength(3);

  const attempts = (await dueDeliveries(services, jobs)).map((delivery, index) => ({
    ctx: systemContext(services, delivery.workspace),
    delivery,
    outcome:
      index < 4
        ? { status: 'QUEUED', detail: 'HTTP 500', delay: 60_000 }
        : { status: 'DELIVERED', detail: 'HTTP 200' },
  }));
  expect(await statementsOf(() => recordAttempts(services, [...attempts, ...attempts]))).toEqual([
    'BEGIN',
    expect.stringMatching(/UPDATE "Delivery".*INSERT INTO "DeliveryStep"/s),
    expect.stringContaining('add_jobs'),
    expect.stringContaining('add_events'),
    'COMMIT',
  ]);
  expect(await recordAttempts(services, attempts)).not.toContain(true);
  expect(await shop.count('Event', "name = 'NOTIFICATION_DELIVERED'")).toBe(8);
  expect(await site.sql('SELECT FROM "DeliveryStep"')).toHaveLength(12);
  expect(await site.sql('SELECT FROM graphile_worker.jobs WHERE run_at > now()')).toHaveLength(4);
});
