// Compares what is stored with what the customers were told and what the outside received. The
// database's agreement with itself is for `waypost doctor` to judge.
import { isDeepStrictEqual } from 'node:util';
import { groupBy } from '../../src/platform/lists.ts';
import { HOOKED } from './shop.ts';

/** Plain data, so that a control can spoil a copy of it. */
export async function evidenceOf(rig, { orders, enrollments }, { arrivals, stripe }) {
  const paidPages = [...stripe.pages.values()].filter((it) => it.payment_intent);
  return {
    told: { orders, enrollments },
    outside: {
      arrivals,
      payments: paidPages.map((it) => `${it.payment_intent} ${it.amount_total}`),
      refunds: stripe.refunds.map((it) => `${it.metadata.waypost_refund} ${it.amount}`),
    },
    stored: {
      orders: await rig.sql(`SELECT id, status, "departureId", paid::int, refunded::int,
          (SELECT count(*)::int FROM "Payment" WHERE "orderId" = o.id) AS payments,
          (SELECT count(*)::int FROM "Invoice" WHERE "orderId" = o.id) AS invoices
        FROM "Order" o WHERE "tripId" IS NOT NULL`),
      payments: await rig.sql(`SELECT concat_ws(' ', reference, amount) AS line FROM "Payment"
        WHERE provider IS NOT NULL`),
      refunds: await rig.sql(`SELECT concat_ws(' ', r.id, r.amount) AS line FROM "Refund" r
        JOIN "Payment" p ON p.id = "paymentId"
        WHERE provider IS NOT NULL AND status = 'SUCCEEDED'`),
      renewals: await rig.sql(`SELECT concat_ws(' ', e.id, count("orderId")) AS line
        FROM "Enrollment" e LEFT JOIN "Period" ON "enrollmentId" = e.id GROUP BY e.id`),
      deliveries: await rig.sql('SELECT id, "orderId", event, channel FROM "Delivery"'),
    },
  };
}

/** The lines that the two lists do not have equally often. */
function differences(wanted: string[], found: string[]) {
  const counts = new Map();
  for (const line of wanted) counts.set(line, (counts.get(line) ?? 0) + 1);
  for (const line of found) counts.set(line, (counts.get(line) ?? 0) - 1);
  return [...counts].flatMap(([line, n]) => (n ? `${n > 0 ? 'missing' : 'extra'} ${line}` : []));
}

const lines = (rows) => rows.map(({ line }) => line);

const standing = ({ id, status, departureId, payments, paid, refunded, invoices }) =>
  JSON.stringify({ id, status, departureId, payments, paid, refunded, invoices });

/** What is wrong, by the promise that it breaks. Empty where all hold. */
export function breachesIn({ told, outside, stored }) {
  const travelling = new Set(told.orders.map(({ id }) => id));
  const received = groupBy(outside.arrivals, ({ id }) => id);
  const breaches = {
    orders: differences(told.orders.map(standing), stored.orders.map(standing)),
    payments: differences(outside.payments, lines(stored.payments)),
    refunds: differences(outside.refunds, lines(stored.refunds)),
    renewals: differences(
      told.enrollments.map((id) => `${id} 2`),
      lines(stored.renewals),
    ),
    messagesMade: differences(
      told.orders.flatMap(({ id, told: events }) =>
        events.flatMap((event) => [`${id} ${event} EMAIL`, `${id} ${event} WEBHOOK`]),
      ),
      stored.deliveries
        .filter(({ orderId, event }) => travelling.has(orderId) && HOOKED.includes(event))
        .map(({ orderId, event, channel }) => `${orderId} ${event} ${channel}`),
    ),
    // A repeat under a new id would be an extra one.
    messagesArrived: differences(
      stored.deliveries.map(({ id }) => id),
      [...received.keys()],
    ),
    repeats: [...received]
      .filter(([, [first, ...rest]]) => rest.some((it) => !isDeepStrictEqual(it, first)))
      .map(([id]) => id),
  };
  return Object.fromEntries(Object.entries(breaches).filter(([, found]) => found.length > 0));
}

/** For the control: a way to break each promise, by the name of the breach that must be seen. */
export const SPOILERS = [
  ['orders', ({ stored }) => stored.orders.pop()],
  ['orders', ({ stored }) => stored.orders.push({ ...stored.orders[0], id: 'a second one' })],
  ['orders', ({ stored }) => stored.orders[0].payments++],
  ['payments', ({ stored }) => stored.payments.pop()],
  ['refunds', ({ outside }) => outside.refunds.push(outside.refunds[0])],
  ['renewals', ({ stored }) => stored.renewals.push(stored.renewals[0])],
  ['messagesMade', ({ told }) => told.orders[0].told.push('ORDER_CONFIRMED')],
  ['messagesArrived', ({ stored }) => stored.deliveries.push({ id: 'never sent' })],
  [
    'messagesArrived',
    ({ outside }) => outside.arrivals.push({ ...outside.arrivals[0], id: 'new' }),
  ],
  ['repeats', ({ outside }) => outside.arrivals.push({ ...outside.arrivals[0], content: '' })],
];
