import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EnrollmentAdapter, EnrollmentDirector } from '../../src/index.ts';
import { exampleIn } from '../support/doc-examples.ts';
import { expect, failure, testWith } from '../support/fixtures.ts';
import { scratchFolder, startWaypost, waypost } from '../support/process.ts';
import { DAY, enroll, forgetEnrollments, HOUR, plan, read, totalsOf } from './steps.ts';

const test = testWith(() => ({ WAYPOST_ENROLLMENT_SCHEDULE: '0 0 * * *' }));

test.afterEach(forgetEnrollments);

test("the schedule goes by the workspace's zone, and a bad one stops the start", async ({
  site,
}) => {
  const shop = await site.shop({ timeZone: 'Asia/Tokyo' });
  site.setTime('2027-02-01T03:00:00Z');
  const made = await enroll(shop, await plan(shop, { billingInterval: 'DAY' }));
  const countAt = async (instant) => {
    await site.advanceTo(instant);
    return (await read(shop, made)).periods.length;
  };
  expect([await countAt('2027-02-02T14:59:00Z'), await countAt('2027-02-02T15:00:01Z')]).toEqual([
    1, 2,
  ]);
  await expect(site.addServer({ WAYPOST_ENROLLMENT_SCHEDULE: 'nightly' })).rejects.toThrow(
    'WAYPOST_ENROLLMENT_SCHEDULE',
  );
});

test("the manual's adapter works from a plugin file", async ({ shop, site }) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'minimum.js'), exampleIn('enrollments.md', 'js'));
  // A process of its own goes by the machine's clock.
  site.setTime(new Date(Date.now() - 1.5 * DAY).toISOString());
  const made = await enroll(
    shop,
    await plan(shop, { usageCalculationType: 'METERED', billingInterval: 'DAY', price: '2' }),
  );
  await shop.admin.call('reportUsage', {
    input: { enrollmentId: made.id, units: 3, idempotencyKey: 'a' },
  });
  expect(await waypost(['renew', '--plugin', 'minimum.js'], site.env, { cwd }).ended).toMatchObject(
    { status: 0 },
  );
  expect(totalsOf(await read(shop, made))).toEqual(['20.00', null]);

  const { url } = await startWaypost(
    { ...site.env, WAYPOST_ROLE: 'api' },
    { cwd, args: ['--plugin', 'minimum.js'] },
  );
  const hasAccess = async () =>
    (await read({ admin: shop.admin.at(url) }, made)).isValidForActivation;
  expect(await hasAccess()).toBe(true);
  await shop.cancel((await read(shop, made)).periods[0].order);
  expect(await hasAccess()).toBe(false);
});

test('an adapter decides what is overdue, and its faults lose no payment', async ({
  shop,
  site,
}) => {
  const state = { isOverdue: false, quantity: 1 };
  EnrollmentDirector.registerAdapter({
    ...EnrollmentAdapter,
    key: 'test.thirteen',
    isActivatedFor: (terms) => terms.billingIntervalCount === 13,
    actions: (context) => ({
      ...EnrollmentAdapter.actions(context),
      isOverdue: async () => state.isOverdue ?? Promise.reject(new Error('The ledger is down')),
      configurationForOrder: async () => ({
        orderPositionTemplates: [
          { quantity: state.quantity, productId: context.enrollment.productId },
        ],
      }),
    }),
  });
  const product = await plan(shop, { billingIntervalCount: 13 });
  const made = await enroll(shop, product);
  state.isOverdue = true;
  await site.advance(DAY + HOUR);
  expect((await read(shop, made)).pauseReason).toBe('OVERDUE');

  state.isOverdue = undefined;
  await shop.pay(made.periods[0].order, '10');
  state.isOverdue = false;
  await site.advance(DAY);
  expect((await read(shop, made)).status).toBe('ACTIVE');

  state.quantity = 1.5;
  expect((await failure(enroll(shop, product))).field).toBe(
    'configurationForOrder.orderPositionTemplates[0].quantity',
  );
  expect(() => EnrollmentDirector.registerAdapter({ key: 'empty' })).toThrow('isActivatedFor');
});
