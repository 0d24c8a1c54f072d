import { schemaDiff } from '../../scripts/schema-diff.js';
import { migrate } from '../../src/platform/database/migrate.ts';
import { createLog } from '../../src/platform/log.ts';
import { newDatabase } from '../support/database.ts';
import { expect, test } from '../support/fixtures.ts';
import { runSql } from '../support/sql.ts';

const log = createLog('silent');

test('the migrations give exactly the Prisma schema, so the next one would be empty', async () => {
  const url = await newDatabase();
  expect(await schemaDiff(url)).toBe('');
  await runSql(url, 'ALTER TABLE "Trip" DROP COLUMN code');
  expect(await schemaDiff(url)).toContain('ADD COLUMN');
});

test('processes that migrate at once apply each migration once', async () => {
  const url = await newDatabase({ empty: true });
  const applied = await Promise.all([migrate(url, log), migrate(url, log), migrate(url, log)]);
  const recorded = await runSql(url, 'SELECT migration_name FROM _prisma_migrations ORDER BY 1');
  expect(recorded.length).toBeGreaterThan(0);
  expect(applied.flat()).toEqual(recorded.map((row) => row.migration_name));
});

test('a database from a newer release is refused', async () => {
  const url = await newDatabase();
  await runSql(
    url,
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at)
     VALUES ('x', 'x', '29990101000000_future', now())`,
  );
  await expect(migrate(url, log)).rejects.toThrow('from a newer Waypost');
});

test('instants are stored right though the database is not in UTC', async ({ shop, site }) => {
  expect(await site.sql('SHOW timezone')).toEqual([{ TimeZone: 'America/New_York' }]);
  const trip = await shop.trip();
  const order = await shop.book(trip);
  const [stored] = await site.sql(
    `SELECT extract(epoch FROM d."startsAt")::int AS departure, extract(epoch FROM o."startsAt")::int AS ordered
     FROM "Order" o JOIN "Departure" d ON d.id = o."departureId" WHERE o.id = $1`,
    [order.id],
  );
  const expected = Date.parse('2027-07-10T09:00:00Z') / 1000;
  expect(stored).toEqual({ departure: expected, ordered: expected });
});

test("a hold of 15 minutes ends 900 seconds after the database's own now()", async ({ site }) => {
  site.setTime(new Date().toISOString());
  const shop = await site.shop({ holdMinutes: 15 });
  await shop.useSandbox();
  const departures = [{ startsAt: `${new Date().getFullYear() + 2}-07-10T09:00` }];
  const { id } = await shop.book(await shop.trip({ departures }));
  const left =
    'SELECT extract(epoch FROM "expiresAt" - now())::int AS s FROM "Order" WHERE id = $1';
  const [{ s: seconds }] = await site.sql(left, [id]);
  expect(seconds).toBeGreaterThan(800);
  expect(seconds).toBeLessThanOrEqual(900);
});

test('the server outlives the loss of all its connections', async ({ shop, site }) => {
  const trip = await shop.trip();
  await runSql(
    site.databaseUrl,
    `SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity
     WHERE datname = current_database() AND application_name = 'waypost'`,
  );
  await expect.poll(async () => (await fetch(`${site.url}/health/ready`)).status).toBe(200);
  expect(await shop.mailsFor(await shop.book(trip))).toHaveLength(1);
});
