import { onTestFinished } from 'vitest';
import { transaction } from '../../src/domain/context/transaction.ts';
import { DATA_CHECKS, findFaults } from '../../src/messaging/doctor/check-data.ts';
import { readSettings } from '../../src/platform/config/settings.ts';
import { openServices } from '../../src/server/open-services.ts';
import { Teardown } from '../../src/server/teardown.ts';
import { ACCOUNTS, withProviders } from '../channels/providers.ts';
import { enroll, plan } from '../enrollments/steps.ts';
import { expect } from '../support/fixtures.ts';
import { waypost } from '../support/process.ts';

const { providers, test } = withProviders();

/** Something of every kind that is checked. */
async function trade(shop) {
  const seats = ['A', 'B', 'C'].map((label, at) => ({ label, row: 1, column: at + 1 }));
  const { id: seatMapId } = await shop.create('SeatMap', { name: 'Van', seats });
  const { id: poolId } = await shop.create('Pool', { name: 'Vans', capacity: 3 });
  await shop.create('PromoCode', { code: 'FEW', percentOff: '10' });
  await shop.useSandbox();
  const product = { name: 'Seat', seatMapId, poolId, capacity: 3, rates: [{ price: '100' }] };
  await shop.create('Resource', { name: 'Guide', kind: 'GUIDE' });
  const needs = [{ kind: 'GUIDE' }];
  const trip = await shop.trip({ capacity: 3, lengthInMinutes: 60, needs, products: [product] });
  for (const seat of ['A', 'B', 'C']) {
    const order = await shop.book(trip, { seats: [seat], infants: 1, promoCode: 'FEW' });
    await shop.payAt(order.paymentLink);
    await shop.admin.call('issueInvoice', { input: { orderId: order.id } });
    await shop.admin.call('refundOrder', { input: { orderId: order.id, amount: '5' } });
    if (seat === 'C') await shop.cancel(order);
  }
  const client = { firstName: 'Anna', lastName: 'Berg', email: 'giver@example.com' };
  const input = { amount: '50', client };
  const gift = await shop.admin.call('buyGiftCertificate', { input }, 'paymentLink { url }');
  await shop.payAt(gift.paymentLink);
  await enroll(shop, await plan(shop), { startsAt: '2026-12-01T00:00:00Z' });
  await shop.site.settle();
}

const DAMAGE = [
  ['oversold', 'UPDATE "Departure" SET capacity = 1'],
  ['oversold', 'UPDATE "Product" SET capacity = 1'],
  ['oversold', 'UPDATE "SeatMap" SET seats = seats - 0 - 0'],
  ['pool-oversold', 'UPDATE "Pool" SET capacity = 1'],
  [
    'seat-oversold',
    `UPDATE "SeatHold" SET label = 'A', "startsAt" = "startsAt" + '1 minute' WHERE label = 'B'`,
  ],
  [
    'no-seat',
    `WITH map AS (UPDATE "SeatMap" SET "selectionMode" = 'AUTOMATIC') UPDATE "Booking" SET places = 3`,
  ],
  ['no-main-product', `UPDATE "Booking" SET "participantIds" = '{}'`],
  ['called-off', 'UPDATE "Departure" SET "calledOff" = true'],
  ['order-ends', 'UPDATE "Trip" SET "lengthInMinutes" = 30'],
  ['order-ends', 'UPDATE "Trip" SET length = 2'],
  ['seats', `DELETE FROM "SeatHold" WHERE label = 'B'`],
  ['seats', `UPDATE "Booking" SET seats = '{}'`],
  ['holds', 'DELETE FROM "Hold"'],
  ['holds', `UPDATE "Order" SET status = 'CANCELLED'`],
  ['holds', 'UPDATE "Booking" SET places = places + 1'],
  ['counters', `UPDATE "Stock" SET taken = 1 WHERE kind = 'PRODUCT'`],
  ['resources-idle', 'UPDATE "Departure" SET "calledOff" = true'],
  ['resources-missing', 'DELETE FROM "ResourceUse"'],
  ['promo-uses', 'UPDATE "PromoCode" SET uses = 3'],
  ['order-totals', 'UPDATE "Order" SET total = total + 1'],
  ['order-books', 'UPDATE "Order" SET paid = paid + 1'],
  ['order-books', 'UPDATE "Order" SET refunded = 0'],
  ['payment-books', 'UPDATE "Payment" SET refunded = 0'],
  ['payment-links', `UPDATE "PaymentAttempt" SET status = 'PAID'`],
  ['payments-under-way', 'UPDATE "Order" SET "underWay" = 1'],
  ['refunds-in-doubt', `UPDATE "Refund" SET status = 'PENDING', error = '', "createdAt" = 'epoch'`],
  ['gift-certificates', 'UPDATE "GiftCertificate" SET balance = 1'],
  ['journal', 'WITH waiting AS (DELETE FROM "UnpostedChange") DELETE FROM "JournalEntry"'],
  ...[1, 2, 3].map((it) => ['invoice-numbers', `DELETE FROM "Invoice" WHERE sequence = ${it}`]),
  ['invoice-numbers', 'UPDATE "InvoiceCounter" SET last = 2'],
  ['periods', `UPDATE "Period" SET "end" = "end" + '1 day'`],
  ['periods', 'UPDATE "Period" SET "orderId" = NULL'],
  ['events-set-aside', 'UPDATE "Event" SET "processedAt" = NULL, failures = 1'],
  ['events-waiting', `UPDATE "Event" SET "processedAt" = NULL, "createdAt" = 'epoch'`],
  ['jobs-waiting', `SELECT graphile_worker.add_job('routines', run_at := 'epoch')`],
  ['deliveries-without-job', `UPDATE "Delivery" SET status = 'QUEUED'`],
  ['audit-chain', 'DELETE FROM "AuditEntry" WHERE seq = 2'],
];

test('each invariant that is broken on purpose is found', async ({ shop, site }) => {
  await trade(shop);
  const teardown = new Teardown();
  onTestFinished(() => teardown.run());
  const { services } = await openServices(readSettings(site.env), teardown, { clock: site.clock });

  /** The damage is undone again. */
  const checksFailing = (damage) =>
    transaction(services, async (tx) => {
      await tx.db.$executeRaw`SET LOCAL session_replication_role = replica`;
      await tx.db.$executeRawUnsafe(damage);
      throw await findFaults(tx);
    }).catch((found) => (Array.isArray(found) ? found.map(({ check }) => check) : [found]));

  expect(await checksFailing('SELECT')).toEqual([]);
  for (const [check, damage] of DAMAGE)
    expect(await checksFailing(damage), damage).toContain(check);
  expect(DAMAGE.map(([check]) => check)).toEqual(expect.arrayContaining(Object.keys(DATA_CHECKS)));
});

async function doctor(env, ...flags) {
  const { status, stdout } = await waypost(['doctor', ...flags], env).ended;
  return { status, stdout, ...(flags.includes('--json') && JSON.parse(stdout)) };
}

test('a delivery with no job is named, and the advice mends it', async ({ shop, site }) => {
  const order = await shop.book(await shop.trip());
  await site.settle();
  const [{ id }] = await site.sql(
    `UPDATE "Delivery" SET status = 'QUEUED', "nextAttemptAt" = "createdAt"
     WHERE "orderId" = $1 RETURNING id`,
    [order.id],
  );
  const { status, stdout } = await doctor(site.env, '--only', 'data');
  expect(status).toBe(1);
  expect(stdout).toMatch(new RegExp(`deliveryId="${id}".*\n.*retryDelivery`));
  await shop.admin.call('retryDelivery', { id });
  expect(await shop.mailsFor(order)).toHaveLength(2);
  expect(await doctor(site.env, '--only', 'data', '--json')).toMatchObject({
    status: 0,
    healthy: true,
    findings: [],
  });
});

test('dispatchers are logged in to, and nothing is sent', async ({ shop, site }) => {
  const smtp = { host: '127.0.0.1', port: site.smtp.port, user: 'fjord', pass: 'right' };
  const wrong = {
    smtp: { pass: 'wrong' },
    telegram: { token: '4711:wrong-secret' },
    twilio: { authToken: 'wrong-secret' },
    bulkgate: { applicationToken: 'wrong-secret' },
    budgetsms: { handle: 'wrong-secret' },
  };
  for (const [type, config] of Object.entries({ smtp, ...ACCOUNTS })) {
    await shop.create('Dispatcher', { name: `good ${type}`, [type]: config });
    await shop.create('Dispatcher', { name: `bad ${type}`, [type]: { ...config, ...wrong[type] } });
  }
  const mails = site.smtp.mails.length;
  const { findings, stdout } = await doctor(site.env, '--only', 'dispatchers', '--json');
  expect(findings.map(({ check }) => check)).toEqual(['dispatchers']);
  expect(findings[0].rows.map(({ dispatcher }) => dispatcher).sort()).toEqual(
    Object.keys(wrong)
      .map((type) => `bad ${type}`)
      .sort(),
  );
  for (const cause of ['unknown_identity', "account's login"]) expect(stdout).toContain(cause);
  expect(stdout).not.toMatch(new RegExp(`-secret|${ACCOUNTS.twilio.accountSid}`));
  expect([providers.sent, site.smtp.mails.length]).toEqual([[], mails]);
});

test('weak settings, and credentials under another secret, are findings', async ({
  shop,
  site,
}) => {
  await shop.create('Dispatcher', { name: 'Chat', telegram: ACCOUNTS.telegram });
  const { code } = await shop.action({
    webhook: { url: site.receiver.url, secret: 'a-secret-of-some-length-0123456789' },
  });
  const stripe = { secretKey: 'sk_test_made_up_key', webhookSecret: 'whsec_example' };
  await shop.admin.call('setPaymentProvider', { input: { stripe } }, 'type');
  const env = { ...site.env, WAYPOST_TOKEN_SECRET: 'a'.repeat(32), MAIL_URL: '' };
  const { findings } = await doctor(env, '--only', 'settings', 'dispatchers', '--json');
  const rows = Object.fromEntries(findings.map((it) => [it.check, it.rows]));
  expect(new Set(rows.settings.map(({ setting }) => setting.split(' ')[0]))).toEqual(
    new Set(['NODE_ENV', 'WAYPOST_TOKEN_SECRET', 'WAYPOST_PUBLIC_URL', 'MAIL_URL']),
  );
  expect(rows.durability).toEqual([{ name: 'fsync' }]);
  expect(rows.credentials.filter(({ workspace }) => workspace === shop.slug)).toMatchObject([
    { dispatcher: 'Chat' },
    { webhook: code },
    { paymentProvider: 'STRIPE' },
  ]);
});
