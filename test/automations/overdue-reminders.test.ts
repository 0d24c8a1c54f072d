import { expect, test } from '../support/fixtures.ts';
import { address, condition, MAIL, on } from './steps.ts';

// The clock starts anew for each test, so an earlier test's actions would run beside its own.
test.afterEach(({ site }) => site.sql('UPDATE "Action" SET "activeSince" = NULL'));

const [MONTH, WEEK, DAY, HOUR] = [30 * 1440, 7 * 1440, 1440, 60];
const START = '2027-07-10T09:00';
const THREE_HOURS_BEFORE = '2027-07-10T06:00Z';

const before = (minutesBeforeDeparture, more = {}) => ({ minutesBeforeDeparture, ...more });
const reminders = (shop, ...moments) => Promise.all(moments.map((it) => on(shop, before(it))));
const mailAt = (shop, moment, to) =>
  shop.action({ triggers: [before(moment)], email: { ...MAIL, ...to } });

/** How many deliveries each action has, after the next look at the orders. */
async function counts(shop, actions) {
  await shop.site.advance(60_000);
  return Promise.all(actions.map(async (it) => (await shop.deliveriesOf(it)).length));
}

async function bookLate(shop, more = {}) {
  const trip = await shop.trip();
  shop.site.setTime(THREE_HOURS_BEFORE);
  return shop.book(trip, {}, more);
}

test('whoever books three hours ahead gets only the last reminder that is due', async ({
  shop,
  site,
}) => {
  const actions = await reminders(shop, MONTH, WEEK, DAY, HOUR);
  const allInOne = await shop.action({
    triggers: [before(DAY), before(MONTH), before(WEEK)],
    email: { ...MAIL, to: [address()] },
  });
  await bookLate(shop);
  expect(await counts(shop, [...actions, allInOne])).toEqual([0, 0, 1, 0, 1]);
  site.setTime('2027-07-10T08:00Z');
  expect(await counts(shop, actions)).toEqual([0, 0, 1, 1]);
});

test('the same holds after a move', async ({ shop, site }) => {
  const actions = await reminders(shop, MONTH, WEEK, DAY);
  const trip = await shop.trip({
    departures: [{ startsAt: START }, { startsAt: '2027-12-01T09:00' }],
  });
  const order = await shop.book(trip, { departureId: trip.departures[1].id });
  site.setTime('2027-07-07T09:00Z');
  await shop.admin.call('rescheduleOrder', { id: order.id, departureId: trip.departures[0].id });
  expect(await counts(shop, actions)).toEqual([0, 1, 0]);
});

test('the same holds after downtime, but not at or after departure', async ({ shop, site }) => {
  const actions = await reminders(shop, MONTH, WEEK, DAY, 0, -HOUR, -DAY);
  await shop.book(await shop.trip());
  site.setTime(THREE_HOURS_BEFORE);
  expect(await counts(shop, actions)).toEqual([0, 0, 1, 0, 0, 0]);
  site.setTime('2027-07-12T09:00Z');
  expect(await counts(shop, actions)).toEqual([0, 0, 1, 1, 1, 1]);
});

test('a later reminder that does not fire for the order replaces nothing', async ({ shop }) => {
  const actions = await reminders(shop, MONTH, WEEK);
  const conditions = [condition('START_DATE', 'EQUAL', -100)];
  actions.push(await on(shop, before(DAY, { conditions })));
  await bookLate(shop);
  expect(await counts(shop, actions)).toEqual([0, 1, 0]);
});

test('a reminder to someone else, on another channel or by webhook still goes', async ({
  shop,
  site,
}) => {
  const webhook = { url: site.receiver.url, secret: 'secret' };
  const [guide, driver] = [address('guide'), address('driver')];
  const kept = [
    await mailAt(shop, DAY, { recipientType: 'ORDER_CLIENT', to: [guide] }),
    await mailAt(shop, WEEK, { recipientType: 'WORKSPACE_ADMIN' }),
    await mailAt(shop, WEEK, { to: [driver] }),
    await shop.action({ triggers: [before(WEEK)], sms: { text: 'Soon' } }),
    await shop.action({ triggers: [before(WEEK), before(DAY)], webhook }),
  ];
  const dropped = [await mailAt(shop, WEEK), await mailAt(shop, WEEK, { to: [guide] })];
  await bookLate(shop, { client: { phone: '+3546111234' } });
  expect(await counts(shop, [...kept, ...dropped])).toEqual([2, 1, 1, 1, 2, 0, 0]);
});
