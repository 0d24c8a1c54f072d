import { expect, test } from '../support/fixtures.ts';
import { all, condition, DAY, HOUR, MAIL, on, ordersOf, preset, rule, update } from './steps.ts';

// The clock starts anew for each test, so an earlier test's actions would run beside its own.
test.afterEach(({ site }) => site.sql('UPDATE "Action" SET "activeSince" = NULL'));

const leaving = (shop, startsAt) => shop.trip({ departures: [{ startsAt }] });
const startsIn = (days) => ({ daily: true, conditions: [condition('START_DATE', 'EQUAL', -days)] });

/** How many deliveries there are after moving to each instant in turn. */
async function countsAt(shop, action, instants) {
  const counts = [];
  for (const instant of instants) {
    await shop.site.advanceTo(instant);
    counts.push((await shop.deliveriesOf(action)).length);
  }
  return counts;
}

test.for([
  [
    'in Tokyo',
    'Asia/Tokyo',
    '01-15T12:00',
    ['01-15T16:59', '01-15T17:00', '01-16T16:59', '01-16T17:00'],
  ],
  [
    'when 02:00 is skipped',
    'Europe/Berlin',
    '03-27T12:00',
    ['03-28T00:59', '03-28T01:00', '03-28T23:59', '03-29T00:00'],
  ],
  [
    'when 02:00 comes twice',
    'Europe/Berlin',
    '10-30T12:00',
    ['10-30T23:59', '10-31T00:00', '10-31T01:30', '11-01T01:00'],
  ],
])('the daily run is once a day at 02:00 %s', async ([, timeZone, start, instants], { site }) => {
  const shop = await site.shop({ timeZone });
  site.setTime(`2027-${start}Z`);
  await shop.book(await leaving(shop, '2027-12-01T09:00'));
  const action = await on(shop, { daily: true });
  const counts = await countsAt(
    shop,
    action,
    instants.map((it) => `2027-${it}:01Z`),
  );
  expect(counts).toEqual([0, 1, 1, 2]);
});

test('a Start Date of -7 is the day a week before the trip', async ({ shop }) => {
  await shop.book(await leaving(shop, '2027-01-24T09:00'));
  const days = ['16', '17', '18'].map((day) => `2027-01-${day}T02:01Z`);
  expect(await countsAt(shop, await on(shop, startsIn(7)), days)).toEqual([0, 1, 1]);
});

test('after downtime a missed day goes once, unless the trip has left', async ({ shop, site }) => {
  const ahead = await shop.book(await leaving(shop, '2027-01-24T09:00'));
  const gone = await shop.book(await leaving(shop, '2027-01-18T09:00'));
  const [week, eve] = [await on(shop, startsIn(7)), await on(shop, startsIn(1))];
  const daily = await on(shop, { daily: true });
  await site.advance(5 * DAY);
  await site.advance(HOUR);

  expect(await ordersOf(shop, week)).toEqual([ahead.id]);
  expect(await ordersOf(shop, eve)).toEqual([]);
  expect((await ordersOf(shop, daily)).sort()).toEqual([ahead.id, gone.id].sort());
});

test('a timed trigger that is added later does not reach into the past', async ({ shop, site }) => {
  await shop.book(await leaving(shop, '2027-01-24T09:00'));
  await shop.book(await leaving(shop, '2027-01-18T09:00'));
  const action = await on(shop);
  await site.advance(5 * DAY);
  await update(shop, action, { triggers: [startsIn(7), { minutesBeforeDeparture: -60 }] });
  await site.advance(DAY);
  expect(await ordersOf(shop, action)).toEqual([]);
});

test('the Payment Reminder preset reminds only those who owe', async ({ shop, site }) => {
  const [action, trip] = [await preset(shop, 'PAYMENT_REMINDER'), await shop.trip()];
  const [owing, paid, cancelled, draft] = await Promise.all(
    [1, 2, 3, 4].map(() => shop.book(trip)),
  );
  await shop.cancel(cancelled);
  await site.sql('UPDATE "Order" SET paid = total WHERE id = $1', [paid.id]);
  await site.sql(`UPDATE "Order" SET status = 'DRAFT' WHERE id = $1`, [draft.id]);
  await site.advance(DAY);

  expect(await ordersOf(shop, action)).toEqual([owing.id]);
  expect((await shop.mailsFor(owing)).at(-1).text).toContain('Balance due: EUR 100.00');
});

test('a reminder follows a move, and is dropped on cancellation', async ({ shop }) => {
  const action = await shop.action({
    triggers: [{ minutesBeforeDeparture: 24 * 60 }],
    email: { ...MAIL, text: '{{orderDeparture}}' },
  });
  const [friday, sunday] = [{ startsAt: '2027-01-22T09:00' }, { startsAt: '2027-01-24T10:00' }];
  const trip = await shop.trip({ departures: [friday, sunday] });
  const [cancelled, moved] = [await shop.book(trip), await shop.book(trip)];
  await shop.cancel(cancelled);
  await shop.admin.call('rescheduleOrder', { id: moved.id, departureId: trip.departures[1].id });

  const instants = ['21T09:01', '23T09:59', '23T10:01', '23T12:00'].map((it) => `2027-01-${it}Z`);
  expect(await countsAt(shop, action, instants)).toEqual([0, 0, 1, 1]);
  expect(await ordersOf(shop, action)).toEqual([moved.id]);
  expect((await shop.mailsFor(moved)).at(-1).text).toMatch(/Sunday,? 24 January 2027 at 10:00/);
});

test('a reminder that waits for the mail server is dropped on cancellation', async ({
  shop,
  site,
}) => {
  const action = await on(shop, { minutesBeforeDeparture: 24 * 60 });
  const order = await shop.book(await leaving(shop, '2027-01-17T09:00'));
  await site.settle();
  site.smtp.refusals.set(order.contact.email, 451);
  await site.advance(DAY);
  await shop.cancel(order);
  site.smtp.refusals.clear();
  await site.advance(HOUR);
  expect(await shop.deliveriesOf(action, 'status')).toEqual([{ status: 'DROPPED' }]);
});

test('an overdue reminder goes before departure, and never after', async ({ shop, site }) => {
  const before = await on(shop, { minutesBeforeDeparture: 24 * 60 });
  const after = await on(shop, { minutesBeforeDeparture: -60 });
  const gone = await shop.book(await leaving(shop, '2027-01-17T09:00'));
  const ahead = await shop.book(await leaving(shop, '2027-01-17T15:00'));
  await site.advanceTo('2027-01-17T12:00Z');
  const late = await shop.book(await leaving(shop, '2027-01-18T09:00'));
  await site.advance(HOUR);

  expect(await ordersOf(shop, before)).toEqual([ahead.id, late.id]);
  expect(await ordersOf(shop, after)).toEqual([gone.id]);
});

test('two schedulers give one message each, across pages of orders', async ({ shop, site }) => {
  const order = await shop.book(await leaving(shop, '2027-01-17T09:00'));
  await site.sql(
    `INSERT INTO "Order" SELECT (jsonb_populate_record(o, jsonb_build_object(
       'id', 'ffffffff-0000-4000-8000-' || lpad(n::text, 12, '0'), 'code', n::text,
       'publicToken', n::text, 'promoCode', CASE WHEN n % 200 IN (0, 1, 198, 199) THEN 'A' END))).*
     FROM "Order" o, generate_series(1, 401) n WHERE id = $1`,
    [order.id],
  );
  // All are read, since SQL does not narrow by this key. Those at the pages' edges pass.
  const filter = all(rule('order.promoCode', 'Exists', true));
  await shop.action({
    webhook: { url: site.receiver.url, secret: 'secret' },
    triggers: [
      { daily: true, filter },
      { minutesBeforeDeparture: 24 * 60, filter },
    ],
  });
  const second = await site.addServer();
  site.setTime('2027-01-16T10:00Z');
  await site.sql("SELECT graphile_worker.add_job('routines') FROM generate_series(1, 4)");
  await site.settle();
  await second.stop();

  const sent = await site.sql(
    `SELECT event, count(*)::int AS messages, count(DISTINCT "orderId")::int AS orders
     FROM "Delivery" WHERE "workspaceId" = $1 AND channel = 'WEBHOOK' GROUP BY 1 ORDER BY 1`,
    [shop.id],
  );
  expect(sent).toEqual([
    { event: 'DEPARTURE', messages: 9, orders: 9 },
    { event: 'SCHEDULE', messages: 9, orders: 9 },
  ]);
});

test('the daily run goes on past thousands of orders that do not match', async ({ shop, site }) => {
  const order = await shop.book(await leaving(shop, '2027-03-01T09:00'));
  // With the first order, the copy 4999 is the last of the 5000 that a page is picked from.
  const due = [4999, 5000, 10_001];
  await site.sql(
    `INSERT INTO "Order" SELECT copy.* FROM "Order" o, generate_series(1, 10001) n,
       jsonb_populate_record(o, jsonb_build_object(
         'id', 'eeeeeeee-0000-4000-8000-' || lpad(n::text, 12, '0'), 'code', n::text,
         'publicToken', 'span' || n,
         'startingOn', CASE WHEN n = ANY($2) THEN '2027-01-23' ELSE o."startingOn" END)) copy
     WHERE o.id = $1`,
    [order.id, due],
  );
  const action = await on(shop, startsIn(7));
  await site.advanceTo('2027-01-16T02:01Z');
  const sent = await shop.deliveriesOf(action, 'orderId');
  expect(sent.map(({ orderId }) => Number(orderId.slice(-12))).sort((a, b) => a - b)).toEqual(due);
});
