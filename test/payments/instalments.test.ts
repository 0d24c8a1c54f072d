import { adjust, amend } from '../changes/steps.ts';
import { diceFor } from '../faults/dice.ts';
import { visit } from '../pages/reading.ts';
import { expect, failure, test } from '../support/fixtures.ts';

const SHARE = 'kind dueOn amount { amount } unpaid { amount }';
const DAYS = ['2027-07-10', '2027-08-09'];

/** 1,000.00: a fifth now, 30% on 1 March, a quarter 90 days before, and the rest 30 days before. */
const trek = (shop, more = {}) =>
  shop.trip({
    price: '1000',
    departures: DAYS.map((day) => ({ startsAt: `${day}T09:00` })),
    depositPercent: '20',
    depositDayCount: 30,
    instalments: [
      { percent: '30', dueOn: '2027-03-01' },
      { percent: '25', daysBefore: 90 },
    ],
    ...more,
  });

const book = (shop, trip, wish = {}) => shop.book(trip, wish, { paymentIntention: 'PAY_DEPOSIT' });
const lines = (shares) => shares.map((it) => `${it.dueOn ?? it.kind} ${it.amount.amount}`);
const sharesOf = async (shop, order) =>
  (await shop.read(order, `paymentSchedule { ${SHARE} }`)).paymentSchedule;
const scheduleOf = async (shop, order) => lines(await sharesOf(shop, order));
const dueOf = async (shop, order) =>
  (await shop.read(order, 'amountDue { amount }')).amountDue.amount;
const moveTo = (shop, order, { id }) => amend(shop, order, { move: { departureId: id } });
const set = (shop, { id }, input) =>
  shop.admin.call('setPaymentSchedule', { input: { orderId: id, ...input } }, 'status');

const USUAL = ['DEPOSIT 200.00', '2027-03-01 300.00', '2027-04-11 250.00', '2027-06-10 250.00'];

test('a quote shows the schedule, and the page and its links ask for one share at a time', async ({
  shop,
}) => {
  await shop.useSandbox();
  const trip = await trek(shop);
  const { deposit } = await shop.quote(trip, {}, `deposit { balanceDueOn schedule { ${SHARE} } }`);
  expect([lines(deposit.schedule), deposit.balanceDueOn]).toEqual([USUAL, '2027-06-10']);

  const order = await book(shop, trip);
  await shop.payAt(order.paymentLink);
  expect(await scheduleOf(shop, order)).toEqual(USUAL);
  const page = await visit(`${order.publicUrl}/payments`);
  expect(page.buttons.slice(0, 2)).toEqual([
    'Pay the instalment, EUR 300.00',
    'Pay in full, EUR 800.00',
  ]);
  expect(page.text).toContain('Due 11 April 2027 EUR 250.00');
  const { location } = await visit(`${order.publicUrl}/payments`, { pay: 'due' });
  await shop.payAt({ url: location });
  expect(await dueOf(shop, order)).toBe('250.00');
  expect(await shop.read(order, 'status paymentStatus')).toEqual({
    status: 'CONFIRMED',
    paymentStatus: 'DEPOSIT_PAID',
  });
  const confirmation = (await shop.mailsFor(order)).find((it) => /confirmed/.test(it.subject));
  expect(confirmation.text).toContain('Due 1 March 2027: EUR 300.00');

  const copy = await shop.admin.call(
    'copyTrip',
    { id: trip.id, input: { name: 'Copy', slug: 'copy' } },
    'instalments { percent dueOn daysBefore }',
  );
  expect(copy.instalments).toEqual([
    { percent: '30', dueOn: '2027-03-01', daysBefore: null },
    { percent: '25', dueOn: null, daysBefore: 90 },
  ]);
});

test('who books late pays what has fallen due with the deposit', async ({ shop }) => {
  const order = await book(
    shop,
    await trek(shop, { departures: [{ startsAt: '2027-03-20T09:00' }] }),
  );
  expect(await scheduleOf(shop, order)).toEqual(['DEPOSIT 450.00', '2027-02-18 550.00']);

  const allDue = await trek(shop, { instalments: [{ percent: '80', dueOn: '2027-01-01' }] });
  expect(await failure(book(shop, allDue))).toMatchObject({ code: 'DEPOSIT_NOT_ALLOWED' });
  const dated = await trek(shop, { instalments: [{ percent: '80', dueOn: '2027-02-01' }] });
  expect((await shop.read(await book(shop, dated), 'balanceDueOn')).balanceDueOn).toBe(
    '2027-02-01',
  );
});

test.for([
  [[{ percent: '10' }], 'instalments[0].dueOn'],
  [[{ percent: '10', dueOn: '2027-03-01', daysBefore: 3 }], 'instalments[0].dueOn'],
  [[{ percent: '0', daysBefore: 3 }], 'instalments[0].percent'],
  [[60, 50].map((daysBefore) => ({ percent: '60', daysBefore })), 'instalments[1].percent'],
])('a trip refuses the instalments %j', async ([instalments, field], { shop }) => {
  expect(await failure(trek(shop, { instalments }))).toMatchObject({ field });
});

test('a new price or day spreads what is left, and never into the past', async ({ shop, site }) => {
  const trip = await trek(shop);
  const order = await book(shop, trip);
  await shop.pay(order, '200');
  site.setTime('2027-03-05T12:00Z');
  await adjust(shop, order, '100');
  await moveTo(shop, order, trip.departures[1]);
  expect(await scheduleOf(shop, order)).toEqual([
    'DEPOSIT 200.00',
    '2027-03-01 300.00',
    '2027-05-11 300.00',
    '2027-07-10 300.00',
  ]);
  site.setTime('2027-04-20T12:00Z');
  await moveTo(shop, order, trip.departures[0]);
  expect((await scheduleOf(shop, order)).slice(2)).toEqual([
    '2027-04-20 300.00',
    '2027-06-10 300.00',
  ]);
  expect(await dueOf(shop, order)).toBe('600.00');

  await shop.pay(order, '900');
  site.setTime('2027-07-01T12:00Z');
  const { adjustments } = await adjust(shop, order, '40');
  expect((await scheduleOf(shop, order)).slice(3)).toEqual([
    '2027-06-10 300.00',
    '2027-07-01 40.00',
  ]);
  await amend(shop, order, { reverseAdjustmentIds: [adjustments.at(-1).id] });
  expect((await shop.read(order, 'balanceDueOn')).balanceDueOn).toBe('2027-06-10');
});

test('a refund that lowers the price reopens no paid instalment', async ({ shop }) => {
  const order = await book(shop, await trek(shop));
  await shop.pay(order, '500');
  const input = { orderId: order.id, amount: '50', lowersPrice: true };
  await shop.admin.call('refundOrder', { input });
  expect((await sharesOf(shop, order)).map((it) => it.unpaid.amount)).toEqual([
    '0.00',
    '0.00',
    '250.00',
    '250.00',
  ]);
});

test('staff give one order its own schedule, or a new last day', async ({ shop }) => {
  await shop.useSandbox();
  const order = await shop.book(await shop.trip({ price: '1000' }));
  await shop.pay(order, '100');
  const first = { amount: '400', dueOn: '2027-02-01' };
  for (const [shares, field] of [
    [[first], 'shares'],
    [[{ dueOn: '2027-02-01' }, first], 'shares[0].amount'],
    [[first, { dueOn: '2027-02-01' }], 'shares[1].dueOn'],
    [[{ daysBefore: 400 }], 'shares[0].daysBefore'],
  ])
    expect(await failure(set(shop, order, { shares }))).toMatchObject({ field });

  const shares = [first, { amount: '200', daysBefore: 60 }, { daysBefore: 10 }];
  expect(await set(shop, order, { deposit: '100', shares })).toEqual({ status: 'CONFIRMED' });
  expect(await scheduleOf(shop, order)).toEqual([
    'DEPOSIT 100.00',
    '2027-02-01 400.00',
    '2027-05-11 200.00',
    '2027-06-30 300.00',
  ]);
  await shop.admin.call('updateOrder', { id: order.id, input: { balanceDueOn: '2027-04-01' } });
  expect((await scheduleOf(shop, order)).slice(1)).toEqual([
    '2027-02-01 400.00',
    '2027-04-01 500.00',
  ]);
});

test('each share has its reminders, and its row in the report', async ({ shop, site }) => {
  const trip = await trek(shop);
  const [prompt, late] = [await book(shop, trip), await book(shop, trip)];
  for (const order of [prompt, late]) await shop.pay(order, '200');
  const reminders = async (order) =>
    (await shop.mailsFor(order))
      .filter((it) => it.subject.startsWith('A reminder'))
      .map(({ text }) =>
        text
          .match(/due date is (.*?)\..*To pay next: EUR (\S+)/s)
          .slice(1)
          .join(' '),
      );

  await site.advanceTo('2027-02-22T12:00Z');
  await shop.pay(prompt, '300');
  await site.advanceTo('2027-03-01T12:00Z');
  await site.advanceTo('2027-04-11T12:00Z');
  expect(await reminders(prompt)).toEqual(['1 March 2027 300.00', '11 April 2027 250.00']);
  expect(await reminders(late)).toEqual([
    '1 March 2027 300.00',
    '1 March 2027 300.00',
    '11 April 2027 550.00',
  ]);
  const rows = await shop.admin.call(
    'duePayments',
    {},
    'dueOn isOverdue orderCount amount { amount } orders { id }',
  );
  expect(lines(rows)).toEqual(['2027-03-01 300.00', '2027-04-11 500.00', '2027-06-10 500.00']);
  expect(rows[0]).toMatchObject({ isOverdue: true, orders: [{ id: late.id }] });
  expect(rows[1]).toMatchObject({ isOverdue: false, orderCount: 2 });
});

test('whatever happens, the shares add up and nothing new falls due in the past', async ({
  shop,
  site,
}) => {
  const cents = ({ amount }) => Number(amount.replace('.', ''));
  const major = (minor: number) => (minor / 100).toFixed(2);
  const total = (shares, field = 'amount') => shares.reduce((sum, it) => sum + cents(it[field]), 0);
  const dayAt = (days: number) => new Date(Date.UTC(2027, 0, 15 + days)).toISOString().slice(0, 10);
  const FIELDS = `total { amount } balance { amount } amountDue { amount } paymentSchedule { ${SHARE} }`;

  for (let run = 0; run < 6; run++) {
    const { below, pick, chance } = diceFor('instalments', run);
    let elapsed = 0;
    site.setTime(`${dayAt(0)}T12:00Z`);
    const trip = await trek(shop, {
      price: major(10_000 + below(90_000)),
      instalments: Array.from({ length: below(5) }, () => ({
        percent: `${1 + below(18)}.${below(100)}`,
        ...(chance(50) ? { dueOn: dayAt(below(160)) } : { daysBefore: below(200) }),
      })),
    });
    const order = await book(shop, trip, { adults: 1 + below(3) });
    let before = await shop.read(order, FIELDS);
    for (let step = 0; step < 12; step++) {
      elapsed += below(28);
      const today = dayAt(Math.min(elapsed, 170));
      site.setTime(`${today}T12:00Z`);
      const owed = cents(before.balance);
      await pick([
        () => adjust(shop, order, major(1 + below(30_000))),
        () => adjust(shop, order, major(-1 - below(Math.floor(cents(before.total) / 2)))),
        () => amend(shop, order, { addParticipants: [{ type: 'CHILD' }] }),
        () => moveTo(shop, order, pick(trip.departures)),
        () => owed > 0 && shop.pay(order, major(1 + below(Math.ceil(owed / 2)))),
      ])();

      const after = await shop.read(order, FIELDS);
      const shares = after.paymentSchedule;
      const days = shares.flatMap((it) => it.dueOn ?? []);
      const past = (all) => all.filter(({ dueOn }) => dueOn && dueOn < today);
      const at = `run ${run}, step ${step}`;
      expect(total(shares), at).toBe(cents(after.total));
      expect(total(shares, 'unpaid'), at).toBe(Math.max(cents(after.balance), 0));
      expect(days, at).toEqual([...new Set(days)].sort());
      expect(total(past(shares)), at).toBeLessThanOrEqual(total(past(before.paymentSchedule)));
      expect(cents(after.amountDue) > 0, at).toBe(cents(after.balance) > 0);
      before = after;
    }
  }
});
