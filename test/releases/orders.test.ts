// Orders of every kind, stored by release 0.1.0, after all later migrations.
import { expect, test } from 'vitest';
import { answersOf } from './0.1.0/answers.ts';
import { notesOn, upgrade } from './upgrade.ts';

const { ids, answers: released } = notesOn('orders');

const nameIn = (named, id: string) => Object.keys(named).find((name) => named[name] === id);

/** The release's answers, with each correction that is meant. */
function corrected() {
  const answers = structuredClone(released);
  const { orders, places, promoUses, roles } = answers;
  // Of 80.00, 30.00 was spent, and is not owed back. It is revenue only in the order that it paid.
  Object.assign(orders.spentCertificateCancelled, { cancellationFee: '30.00', balance: '-50.00' });
  // Its coffee has no terms, and follows the main product's.
  Object.assign(orders.extraWithNoTerms.cancellation, { isAllowed: true, refund: '188.00' });
  orders.extraWithNoTerms.reschedule.isAllowed = true;
  // The trek grew from two days to three, and so reaches into the next one.
  orders.lengthened.endingOn = '2099-07-12';
  places.nextTrek.remaining = 4;
  places.nextTrek.offers[0].remaining = 4;
  // The order that was paid late counts too.
  promoUses.ONCE = 2;
  // A role that could do everything still can.
  roles.OWNER.push('adjustPrices');
  // One that could read orders still sees the addresses on them.
  for (const [name, permissions] of Object.entries(roles))
    if (permissions.includes('viewOrders')) roles[name] = [...permissions, 'viewEmails'].sort();
  return answers;
}

test('they answer as they did, but for the corrections, and the doctor finds nothing', async () => {
  const { admin, doctor } = await upgrade('orders');
  expect.soft(await doctor()).toEqual({});
  const { orders, sales, ...rest } = await answersOf(admin, ids);
  const { orders: expectedOrders, sales: expectedSales, ...expected } = corrected();
  expect.soft(sales, 'the sales report').toEqual(expectedSales);
  expect.soft(orders).toEqual(expectedOrders);
  expect.soft(rest).toEqual(expected);
});

test('what later releases store is filled in', async () => {
  const { admin, sql } = await upgrade('orders');
  const off = await sql('SELECT id FROM "Departure" WHERE "calledOff" ORDER BY "startsAt"');
  expect.soft(off.map(({ id }) => nameIn(ids.departures, id))).toEqual(['calledOff', 'moved']);

  const extras = await sql('SELECT "productName", "orderId" FROM "Booking" WHERE "isExtra"');
  const extrasOf = (name: string) =>
    extras.filter((it) => it.orderId === ids.orders[name]).map((it) => it.productName);
  expect.soft(extrasOf('extraWithNoTerms')).toEqual(['Coffee']);
  expect.soft(extrasOf('onlyOptionalProducts')).toEqual([]);

  const meetingPointOf = async (name: string) =>
    (await sql('SELECT "meetingPoint" AS at FROM "Order" WHERE id = $1', [ids.orders[name]]))[0].at;
  expect.soft(await meetingPointOf('onClosed')).toBe('The new pier');
  expect.soft(await meetingPointOf('past')).toBe('The old pier');

  const minor = (amount: string) => String(Number(amount.replace('.', '')));
  const [invoice] = released.orders.feeInvoiced.invoices;
  const [{ adjustments }] = await sql('SELECT adjustments FROM "Order" WHERE id = $1', [
    ids.orders.feeInvoiced,
  ]);
  const shares = invoice.lines.map(({ bookingId, total, tax }) => ({
    bookingId,
    total: minor(total),
    tax: minor(tax),
  }));
  expect
    .soft(adjustments)
    .toMatchObject([{ kind: 'CANCELLATION', amount: minor(invoice.total), shares }]);

  const fields = 'total { amount } tax { amount }';
  const bill = (name: string) =>
    admin.call('issueInvoice', { input: { orderId: ids.orders[name] } }, fields);
  expect(await bill('feeNotInvoiced')).toEqual({
    total: { amount: invoice.total },
    tax: { amount: invoice.tax },
  });
  for (const name of ['feeInvoiced', 'feeCredited'])
    await expect(bill(name), name).rejects.toMatchObject({ code: 'INVALID_STATUS' });
});

test('cancelling them all gives back every place, seat and use of a code', async () => {
  const { admin, sql, doctor } = await upgrade('orders');
  await admin.call('unlockOrder', { id: ids.orders.locked });
  const holders = await sql('SELECT DISTINCT "orderId" AS id FROM "Hold"');
  expect(holders.length).toBeGreaterThan(30);
  for (const { id } of holders) await admin.call('cancelOrder', { id });
  const left = `SELECT key FROM "Stock" WHERE taken <> 0
    UNION ALL SELECT label FROM "SeatHold" UNION ALL SELECT code FROM "PromoCode" WHERE uses <> 0`;
  expect(await sql(left)).toEqual([]);
  expect(await doctor()).toEqual({});
});

test('mails that a later release brings start switched off, but not in a new workspace', async () => {
  const { admin } = await upgrade('orders');
  const switchedOff = async (api) =>
    (await api.call('actions', {}, 'code active')).filter((it) => !it.active).map((it) => it.code);
  const later = [
    'DEPARTURE_ALERT',
    'DETAILS_REMINDER',
    'DISPATCHER_ALERT',
    'ORDER_CHANGE_NOTICE',
    'PAYMENT_UNDER_WAY_NOTICE',
    'REFUND_NOTICE',
    'SECOND_TRIP',
    'WAITING_LIST_NOTICE',
  ];
  expect(await switchedOff(admin)).toEqual(expect.arrayContaining(later));
  const input = {
    slug: 'new',
    name: 'New',
    currency: 'EUR',
    timeZone: 'UTC',
    email: 'a@example.com',
  };
  await admin.call('createWorkspace', { input });
  expect(await switchedOff(admin.with({ 'x-workspace': 'new' }))).toEqual([]);
});

test('the built-in payment mails have the triggers that a new workspace gets', async () => {
  const { admin } = await upgrade('orders');
  const input = {
    slug: 'new',
    name: 'New',
    currency: 'EUR',
    timeZone: 'UTC',
    email: 'a@example.com',
  };
  await admin.call('createWorkspace', { input });
  async function triggersIn(api) {
    const actions = await api.call('actions', {}, 'code triggers { event filter }');
    const triggersOf = (code) => actions.find((it) => it.code === code).triggers;
    const rules = triggersOf('PAYMENT_REMINDER').flatMap((it) => it.filter?.items ?? []);
    return [new Set(triggersOf('PAYMENT_ALERT')), new Set(rules)];
  }
  expect(await triggersIn(admin)).toEqual(await triggersIn(admin.with({ 'x-workspace': 'new' })));
});
