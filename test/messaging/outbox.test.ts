import { once } from 'node:events';
import { createServer } from 'node:net';
import pg from 'pg';
import { onTestFinished } from 'vitest';
import { expect, failure, test } from '../support/fixtures.ts';
import { startWaypost } from '../support/process.ts';
import { Site } from '../support/site.ts';

const MINUTE = 60_000;

async function deliveryOf(shop, { id }) {
  const fields = 'deliveries { id status attempts error history { status } }';
  return (await shop.admin.call('order', { id }, fields)).deliveries[0];
}

/** A site that takes orders, and has nothing running that would send their mail. */
async function siteWithoutWorkers() {
  const site = await Site.start({ WAYPOST_ROLE: 'api' });
  onTestFinished(() => site.stop());
  return site;
}

test('a failed order sends nothing', async ({ shop }) => {
  const client = { email: 'late@example.com' };
  await failure(shop.book(await shop.trip({ capacity: 0 }), {}, { client }));
  expect(await shop.mailsFor({ contact: client })).toEqual([]);
  expect(await shop.count('Delivery')).toBe(0);
});

test('with SMTP down the order succeeds, and the mail goes when it is back', async ({
  shop,
  site,
}) => {
  await site.smtp.stop();
  const order = await shop.book(await shop.trip());
  await site.advance(MINUTE);
  expect(await deliveryOf(shop, order)).toMatchObject({
    status: 'QUEUED',
    error: expect.any(String),
  });

  await site.smtp.start();
  await site.advance(MINUTE);
  const delivery = await deliveryOf(shop, order);
  expect(delivery).toMatchObject({ status: 'SUBMITTED', error: null });
  expect(delivery.history).toHaveLength(delivery.attempts);
  expect((await shop.mailsFor(order)).map((mail) => mail.messageId)).toEqual([
    `<${delivery.id}@fjord.example>`,
  ]);
});

test('while SMTP hangs the order succeeds, and the mail is tried again', async ({ shop, site }) => {
  const held = [];
  await site.smtp.stop();
  await site.smtp.start({ onMailFrom: (_, __, answer) => held.push(answer) });
  const trip = await shop.trip();
  const first = await shop.book(trip);
  await expect.poll(() => held.length).toBe(1);
  const second = await shop.book(trip);
  await expect.poll(() => held.length).toBe(2);

  await site.smtp.stop();
  await site.smtp.start();
  await site.advance(MINUTE);
  for (const order of [first, second]) {
    expect(await shop.mailsFor(order)).toHaveLength(1);
    expect(await deliveryOf(shop, order)).toMatchObject({ status: 'SUBMITTED', attempts: 2 });
  }
});

test('a recipient refused for now is tried again, and one refused for good is not', async ({
  shop,
  site,
}) => {
  const trip = await shop.trip();
  site.smtp.refusals.set('full@example.com', 452).set('gone@example.com', 550);
  const full = await shop.book(trip, {}, { client: { email: 'full@example.com' } });
  const gone = await shop.book(trip, {}, { client: { email: 'gone@example.com' } });
  await site.settle();
  site.smtp.refusals.clear();
  await site.advance(MINUTE);
  expect(await deliveryOf(shop, full)).toMatchObject({ status: 'SUBMITTED' });
  expect(await deliveryOf(shop, gone)).toMatchObject({
    status: 'BOUNCED',
    attempts: 1,
    error: expect.stringContaining('550'),
  });
});

test('an event that commits after a later one is not passed over', async ({ shop, site }) => {
  const trip = await shop.trip();
  const order = await shop.book(trip);
  const slow = new pg.Client(site.databaseUrl);
  await slow.connect();
  await slow.query('BEGIN');
  await slow.query(
    `INSERT INTO "Event" ("workspaceId", name, "orderId", data, "createdAt")
     VALUES ($1, 'ORDER_CONFIRMED', $2, '{}', now())`,
    [shop.id, order.id],
  );
  expect(await shop.mailsFor(await shop.book(trip))).toHaveLength(1);
  await slow.query('COMMIT');
  await slow.end();
  expect(await shop.mailsFor(order)).toHaveLength(2);
});

test('an event that cannot be processed holds up no other, and is tried again', async ({
  shop,
  site,
}) => {
  const trip = await shop.trip();
  await site.sql(
    `ALTER TABLE "Delivery" ADD CONSTRAINT poison CHECK (recipient <> 'bad@example.com')`,
  );
  const [bad, good] = await Promise.all([
    shop.book(trip, {}, { client: { email: 'bad@example.com' } }),
    shop.book(trip),
  ]);
  expect(await shop.mailsFor(good)).toHaveLength(1);
  expect(await shop.count('Event', `"processedAt" IS NULL AND error LIKE '%poison%'`)).toBe(1);
  await site.sql('ALTER TABLE "Delivery" DROP CONSTRAINT poison');
  await site.advance(MINUTE);
  await expect.poll(() => site.smtp.to(bad.contact.email)).toHaveLength(1);
});

test('what was committed while no worker ran is sent once one starts', async () => {
  const site = await siteWithoutWorkers();
  const shop = await site.shop();
  const order = await shop.book(await shop.trip());
  expect(await shop.count('Delivery')).toBe(0);
  await site.addServer({ WAYPOST_ROLE: 'all' });
  expect(await shop.mailsFor(order)).toHaveLength(1);
});

test('a mail that was being sent when its process was killed is sent by another', async () => {
  const site = await siteWithoutWorkers();
  const silent = createServer((socket) => socket.on('error', () => {})).listen(0, '127.0.0.1');
  await once(silent, 'listening');
  onTestFinished(() => void silent.close());
  const MAIL_URL = `smtp://127.0.0.1:${silent.address().port}`;
  const doomed = await startWaypost({ ...site.env, WAYPOST_ROLE: 'all', MAIL_URL });

  const shop = await site.shop();
  const sending = once(silent, 'connection');
  // Far ahead, so that no payment reminder is due by the real clock.
  const trip = await shop.trip({ departures: [{ startsAt: '2099-07-10T09:00' }] });
  const order = await shop.book(trip);
  await sending;
  doomed.child.kill('SIGKILL');
  await doomed.ended;
  // The dead process has now been silent for a minute.
  await site.sql(`UPDATE "Heartbeat" SET "seenAt" = "seenAt" - interval '1 minute';
    UPDATE graphile_worker._private_jobs SET locked_at = locked_at - interval '1 minute'`);
  await site.addServer({ WAYPOST_ROLE: 'all' });
  expect(await shop.mailsFor(order)).toHaveLength(1);
});
