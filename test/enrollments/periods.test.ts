import fc from 'fast-check';
import { nextStartOf } from '../../src/domain/enrollments/periods.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { waypost } from '../support/process.ts';
import {
  DAY,
  enroll,
  forgetEnrollments,
  HOUR,
  plan,
  read,
  startsOf,
  step,
  totalsOf,
} from './steps.ts';

test.afterEach(forgetEnrollments);

function expectSeamless({ periods }) {
  expect(periods.slice(1).map(({ start }) => start)).toEqual(
    periods.slice(0, -1).map(({ end }) => end),
  );
}

test('a year from 31 January has twelve periods and twelve orders, at one local time', async ({
  site,
}) => {
  const shop = await site.shop({ timeZone: 'Europe/Berlin' });
  const made = await enroll(shop, await plan(shop), {
    quantity: 3,
    startsAt: '2027-01-31T09:00:00Z',
  });
  expect(made).toMatchObject({ status: 'INITIAL', periods: [], isValidForActivation: false });
  for (let month = 1; month <= 12; month++)
    await site.advanceTo(new Date(Date.UTC(2027, month, 1)).toISOString());

  const enrollment = await read(shop, made);
  const starts = `01-31T09 02-28T09 03-31T08 04-30T08 05-31T08 06-30T08
    07-31T08 08-31T08 09-30T08 10-31T09 11-30T09 12-31T09`;
  expect(startsOf(enrollment)).toEqual(starts.split(/\s+/).map((it) => `2027-${it}:00`));
  expectSeamless(enrollment);
  expect(totalsOf(enrollment)).toEqual(Array(12).fill('30.00'));
  expect(await shop.count('Order')).toBe(12);
  expect(enrollment.isValidForActivation).toBe(true);
});

test('a yearly plan from 29 February returns to it', async ({ shop, site }) => {
  const made = await enroll(shop, await plan(shop, { billingInterval: 'YEARS' }), {
    startsAt: '2028-02-29T12:00:00Z',
  });
  await site.advanceTo('2032-03-01T00:00:00Z');
  expect(startsOf(await read(shop, made)).map((it) => it.slice(0, 10))).toEqual([
    '2028-02-29',
    '2029-02-28',
    '2030-02-28',
    '2031-02-28',
    '2032-02-29',
  ]);
});

test('for any anchor, interval and zone, each boundary is where the calendar puts it', () => {
  const ZONES = [
    'UTC',
    'Europe/Berlin',
    'America/New_York',
    'Australia/Lord_Howe',
    'Asia/Kathmandu',
    'America/Santiago',
  ];
  const wallClock = (at, timeZone) =>
    Date.parse(`${at.toLocaleString('sv-SE', { timeZone }).replace(' ', 'T')}Z`);
  function byCalendar(wall, unit, count) {
    if (unit === 'DAY' || unit === 'WEEKS') return wall + count * (unit === 'DAY' ? DAY : 7 * DAY);
    const from = new Date(wall);
    const [year, month] = [
      from.getUTCFullYear(),
      from.getUTCMonth() + count * (unit === 'YEAR' ? 12 : 1),
    ];
    const lastDay = new Date(Date.UTC(year, month + 1, 0)).getUTCDate();
    return Date.UTC(year, month, Math.min(from.getUTCDate(), lastDay)) + (wall % DAY);
  }
  const property = fc.property(
    fc.integer({ min: 0, max: 4 * 365 * 48 }),
    fc.constantFrom('HOURS', 'DAY', 'WEEKS', 'MONTHS', 'YEAR'),
    fc.integer({ min: 1, max: 6 }),
    fc.constantFrom(...ZONES),
    fc.integer({ min: 0, max: 14 }),
    (halfHours, billingInterval, billingIntervalCount, timeZone, index) => {
      const anchorAt = new Date(Date.UTC(2027, 0) + (halfHours * HOUR) / 2);
      const elapsed = index * billingIntervalCount;
      const enrollment = {
        anchorAt,
        elapsed,
        timeZone,
        terms: { billingInterval, billingIntervalCount },
      };
      const start = nextStartOf(enrollment);
      expect(nextStartOf(enrollment, 1) > start).toBe(true);
      if (billingInterval === 'HOURS') return void expect(start - anchorAt).toBe(elapsed * HOUR);
      const wanted = byCalendar(wallClock(anchorAt, timeZone), billingInterval, elapsed);
      const shift = wallClock(start, timeZone) - wanted;
      // Only a time that a clock change skips may move, and then by the length of the gap.
      const before = new Date(start - 2 * HOUR);
      const gap = wallClock(start, timeZone) - wallClock(before, timeZone) - 2 * HOUR;
      expect(shift === 0 || (gap > 0 && shift === gap)).toBe(true);
    },
  );
  fc.assert(property, { seed: 7, numRuns: 600 });
});

test('generators side by side, after a week of downtime, make one order for each period', async ({
  shop,
  site,
}) => {
  const product = await plan(shop, { billingInterval: 'DAYS', graceDays: 3 });
  const made = await Promise.all([1, 2, 3, 4].map(() => enroll(shop, product)));
  for (const { periods } of made) await shop.pay(periods[0].order, '10');
  const second = await site.addServer();
  await site.settle();
  site.setTime(new Date(site.clock.now().getTime() + 7 * DAY + HOUR).toISOString());
  await site.sql("SELECT graphile_worker.add_job('renewals') FROM generate_series(1, 4)");
  await site.settle();
  await second.stop();

  for (const enrollment of await Promise.all(made.map((it) => read(shop, it)))) {
    expect(totalsOf(enrollment)).toEqual(Array(8).fill('10.00'));
    expectSeamless(enrollment);
  }
  expect(await shop.count('Order')).toBe(32);
  const copy = `INSERT INTO "Period" SELECT gen_random_uuid(), "enrollmentId", "productId", start,
    "end", false, false, 0 FROM "Period" LIMIT 1`;
  await expect(site.sql(copy)).rejects.toThrow('duplicate key');
});

test('a renewal that fails half way leaves nothing, holds up no other, and is made once later', async ({
  shop,
  site,
}) => {
  const product = await plan(shop);
  const [unlucky, other] = [await enroll(shop, product), await enroll(shop, product)];
  await site.sql(
    `ALTER TABLE "Period" ADD CONSTRAINT broken CHECK ("enrollmentId" <> '${unlucky.id}') NOT VALID`,
  );
  await site.advance(31 * DAY + HOUR);
  await site.advance(2 * HOUR);
  expect(totalsOf(await read(shop, other))).toHaveLength(2);
  expect(await shop.count('Order')).toBe(3);
  expect(await shop.count('Event', "name = 'ENROLLMENT_BILLING_FAILED'")).toBe(1);

  await site.sql('ALTER TABLE "Period" DROP CONSTRAINT broken');
  await site.advance(2 * HOUR);
  expect(totalsOf(await read(shop, unlucky))).toEqual(['10.00', '10.00']);
  expect(await shop.admin.call('enrollment', { enrollmentId: unlucky.id }, 'billingError')).toEqual(
    { billingError: null },
  );
});

test('a renewal that is due is not made once the enrollment has ended', async ({ shop, site }) => {
  const made = await enroll(shop, await plan(shop));
  await site.settle();
  site.setTime(new Date(Date.parse(made.periods[0].end) + HOUR).toISOString());
  expect(await step(shop.admin, 'terminateEnrollment', made)).toMatchObject({
    status: 'TERMINATED',
    isValidForActivation: false,
  });
  await site.advance(40 * DAY);
  expect(await shop.count('Order')).toBe(1);
  expect(await failure(step(shop.admin, 'resumeEnrollment', made))).toMatchObject({
    code: 'INVALID_STATUS',
  });
});

test('a start far in the past is refused, and a near one is billed', async ({ shop, site }) => {
  const product = await plan(shop, { billingInterval: 'HOUR' });
  const ago = (hours) => ({ startsAt: new Date(site.clock.now() - hours * HOUR).toISOString() });
  expect(await failure(enroll(shop, product, ago(60)))).toMatchObject({
    field: 'enrollment.startsAt',
  });
  expect(totalsOf(await enroll(shop, product, ago(2.5)))).toHaveLength(3);
});

test('`waypost renew` makes what is due, once', async ({ shop, site }) => {
  // The command goes by the machine's clock.
  site.setTime(new Date(Date.now() - 2.5 * DAY).toISOString());
  await enroll(shop, await plan(shop, { billingInterval: 'DAY' }));
  const env = { ...site.env, WAYPOST_ENROLLMENT_SCHEDULE: '0 0 1 1 *' };
  const renew = () => waypost(['renew', '--json', '-w', shop.slug], env).ended;
  const tallies = (await Promise.all([renew(), renew()])).map(({ stdout }) => JSON.parse(stdout));
  expect(tallies[0].orders + tallies[1].orders).toBe(2);
  expect(await shop.count('Order')).toBe(3);
});
