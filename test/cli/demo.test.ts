import { expect, onTestFinished, test } from 'vitest';
import { createServer } from '../../src/index.ts';
import { checkData } from '../../src/messaging/doctor/check-data.ts';
import { readSettings } from '../../src/platform/config/settings.ts';
import { openServices } from '../../src/server/open-services.ts';
import { Teardown } from '../../src/server/teardown.ts';
import { Api } from '../support/api.ts';
import { ADMIN, BASE_ENV } from '../support/constants.ts';
import { newDatabase } from '../support/database.ts';
import { runSql } from '../support/sql.ts';

const dayFrom = (now, days) =>
  new Date(Date.parse(now) + days * 86_400_000).toISOString().slice(0, 10);

test.each(['2027-01-15T12:00:00Z', '2027-07-09T08:58:00Z'])(
  'on %s the demo has a past month and a coming fortnight, and has told nobody',
  async (now) => {
    const DATABASE_URL = await newDatabase({ empty: true });
    const env = { ...BASE_ENV, WAYPOST_DEMO: 'on', DATABASE_URL };
    const clock = { now: () => new Date(now) };
    const server = await createServer({ env, clock });
    const teardown = new Teardown();
    onTestFinished(() => Promise.all([server.stop(), teardown.run()]));
    const api = new Api(server.url);
    const admin = api.with({ authorization: `Bearer ${await api.login(ADMIN)}` });
    const count = async (filter) =>
      (await admin.call('orders', { filter }, 'totalCount')).totalCount;

    const past = { startingFrom: dayFrom(now, -30), startingTo: dayFrom(now, -1) };
    expect(await count({ ...past, paymentStatuses: ['PAID'] })).toBeGreaterThan(30);
    expect(
      await count({ startingFrom: dayFrom(now, 1), startingTo: dayFrom(now, 14) }),
    ).toBeGreaterThan(20);
    expect(await count({ createdFrom: dayFrom(now, 1) })).toBe(0);
    for (const filter of [
      { statuses: ['CANCELLED'] },
      { origins: ['STAFF'] },
      { search: 'muller' },
    ])
      expect(await count(filter), JSON.stringify(filter)).toBeGreaterThan(0);
    const stories =
      'nodes { choice pickup { name } paymentSchedule { kind } departure { resources { name } } }';
    const told = JSON.stringify([
      await admin.call(
        'orders',
        { first: 100, sort: { by: 'STARTS_AT', descending: true } },
        stories,
      ),
      await admin.call('orders', { filter: { statuses: ['CANCELLED'] } }, stories),
    ]);
    for (const word of ['CREDIT', 'Bus stop 8', 'INSTALMENT', 'Einar'])
      expect(told).toContain(word);
    const filter = { from: past.startingFrom, to: past.startingTo, hasBookings: true };
    const { nodes } = await admin.call(
      'departures',
      { filter, first: 200 },
      'nodes { booked checkedIn noShows }',
    );
    expect(nodes.filter((it) => it.booked !== it.checkedIn + it.noShows)).toEqual([]);
    const { nodes: entries } = await admin.call('journalEntries', { first: 1000 }, 'nodes { day }');
    expect(new Set(entries.map(({ day }) => day)).size).toBeGreaterThan(35);

    const waiting = `SELECT FROM "Event" WHERE "processedAt" IS NULL UNION ALL SELECT FROM graphile_worker.jobs WHERE run_at <= now()`;
    await expect.poll(() => runSql(DATABASE_URL, waiting)).toEqual([]);
    expect(await runSql(DATABASE_URL, 'SELECT event FROM "Delivery"')).toEqual([]);
    const { services } = await openServices(readSettings(env), teardown, { clock });
    expect((await checkData(services)).filter((it) => it.count > 0)).toEqual([]);
  },
);
