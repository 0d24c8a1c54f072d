import fc from 'fast-check';
import { factsOf } from '../../src/messaging/filters/facts.ts';
import { passes } from '../../src/messaging/filters/filter.ts';
import { narrowOrders } from '../../src/messaging/triggers/narrow-orders.ts';
import { expect, test } from '../support/fixtures.ts';
import { all, any, rule } from './steps.ts';

const DAYS = ['2027-07-09', '2027-07-10'];
const pick = (...values) => fc.constantFrom(...values);

const day = pick(null, '2027-07-07', '2027-07-09', '2027-07-10', '2027-07-11', '2027-07-13');
const instant = fc
  .tuple(pick('07', '08', '09', '10', '11'), pick('09:59', '10:00', '21:59', '22:00', '22:30'))
  .map(([date, time]) => new Date(`2027-07-${date}T${time}Z`));

const order = fc.record({
  status: pick('DRAFT', 'CONFIRMED', 'CANCELLED', 'REJECTED'),
  currency: pick('EUR', 'EUR', 'JPY'),
  total: pick(0n, 1n, 100n, 150n, 200n),
  paid: pick(0n, 50n, 100n),
  underWay: pick(0n, 50n),
  depositAmount: pick(null, 50n),
  cancellationFee: pick(0n, 100n),
  createdAt: instant,
  fullyPaidAt: fc.option(instant),
  startingOn: day,
  endingOn: day,
  balanceDueOn: day,
  instalments: pick([], [{ amount: '40', dueOn: '2027-07-09', isFixed: true }]),
});

const KEYS =
  'totalPrice totalPaid balance amountDue orderCreated fullyPaidDate startDate endDate balanceDueDate instalmentDueDate';

const single = fc
  .oneof(
    { weight: 1, arbitrary: fc.tuple(pick('status'), pick('Exact', 'NotExact'), pick('DRAFT', 1)) },
    {
      weight: 6,
      arbitrary: fc.tuple(
        pick(...KEYS.split(' ')),
        pick('Exact', 'NotExact', 'Gt', 'Gte', 'Lt', 'Lte'),
        pick(-3, -1, 0, 1, 2, 100, 0.01, 1e-21, '-0.5', '1', '1.50', '99999'),
      ),
    },
  )
  .map(([key, mode, target]) => rule(`order.${key}`, mode, target));

const filter = fc.oneof(
  single.map((it) => all(it)),
  fc.tuple(single, single, single).map(([a, b, c]) => any(a, all(b, c))),
);

test.for(['CET', 'Pacific/Kiritimati'])(
  'the daily run reads every order that a filter passes, in %s',
  async (timeZone, { site }) => {
    const workspace = { currency: 'EUR', language: 'en', timeZone };
    const orders = fc.sample(order, { seed: 4, numRuns: 60 });
    const rows = JSON.stringify(
      orders.map((it, index) => ({ ...it, code: String(index) })),
      (_, value) => (typeof value === 'bigint' ? Number(value) : value),
    );
    const facts = orders.map((it) =>
      DAYS.map((today) => {
        const order = { ...it, participants: [], bookings: [], pickup: {}, contact: { email: '' } };
        return factsOf({ order, workspace, today, cause: { name: 'SCHEDULE', data: {} } });
      }),
    );
    let skipped = 0;
    for (const tree of fc.sample(filter, { seed: 4, numRuns: 250 })) {
      const { text, values } = narrowOrders(tree, {
        workspace,
        firstDay: DAYS[0],
        lastDay: DAYS[1],
      });
      const found = await site.sql(
        `SELECT code::int FROM json_populate_recordset(NULL::"Order", $${values.length + 1})
         WHERE ${text}`,
        [...values, rows],
      );
      const left = facts.filter((_, index) => !found.some(({ code }) => code === index));
      expect(
        left.flat().filter((it) => passes(tree, it)),
        JSON.stringify(tree),
      ).toEqual([]);
      skipped += left.length;
    }
    expect(skipped).toBeGreaterThan(1000);
  },
);
