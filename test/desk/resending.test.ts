import { DAY, enroll, HOUR, plan } from '../enrollments/steps.ts';
import { visit } from '../pages/reading.ts';
import { FLEXIBLE, tripWith } from '../partners/steps.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { sellAtDesk, WALK_IN } from './steps.ts';

const listed = async (shop, input) =>
  (await shop.admin.call('resendableMails', { input }, 'code')).map((it) => it.code);

/** The mail that arrives. */
async function resend(shop, code, about) {
  await shop.site.settle();
  const [{ recipient }] = await shop.admin.call(
    'resendMail',
    { input: { code, ...about } },
    'recipient',
  );
  await shop.site.settle();
  return shop.site.smtp.to(recipient).at(-1);
}

test("what can be resent follows an order's life", async ({ shop }) => {
  await shop.useSandbox();
  const order = await shop.book(await shop.trip());
  const about = { orderId: order.id };
  expect(await listed(shop, about)).toEqual([
    'ORDER_RECEIVED',
    'ORDER_OVERVIEW',
    'PAYMENT_REMINDER',
  ]);
  const first = await shop.pay(order, '40');
  expect((await resend(shop, 'ORDER_RECEIVED', about)).text).toMatch(/have paid\sEUR\s60\.00/);

  await shop.pay(order, '60');
  expect(await listed(shop, about)).toEqual([
    'ORDER_CONFIRMATION',
    'TICKETS_READY',
    'ORDER_OVERVIEW',
    'PAYMENT_RECEIPT',
    'PAYMENT_RECEIPT',
  ]);
  for (const code of ['ORDER_RECEIVED', 'PAYMENT_REMINDER'])
    expect((await failure(resend(shop, code, about))).code).toBe('INVALID_STATUS');
  const receipt = await resend(shop, 'PAYMENT_RECEIPT', { ...about, recordId: first.id });
  expect(receipt.text).toMatch(/received\sEUR\s40\.00/);

  await shop.cancel(order);
  expect((await resend(shop, 'REFUND_DUE', about)).text).toMatch(/owe you\sEUR\s100\.00/);
  await shop.admin.call('refundOrder', { input: about });
  expect(await listed(shop, about)).toEqual([
    'ORDER_OVERVIEW',
    'ORDER_CANCELLATION',
    'REFUND_NOTICE',
    'REFUND_NOTICE',
  ]);
  expect((await resend(shop, 'REFUND_NOTICE', about)).text).toMatch(/refunded\sEUR\s[46]0\.00/);
  expect((await resend(shop, 'ORDER_CANCELLATION', about)).subject).toContain('is cancelled');
});

test('a mail goes to the present address, and nowhere while there is none', async ({ shop }) => {
  const { id } = await sellAtDesk(shop, await shop.trip(), { walkIn: WALK_IN });
  expect(await listed(shop, { orderId: id })).toEqual([]);
  const contact = { ...WALK_IN, email: 'later@example.com' };
  await shop.admin.call('updateOrder', { id, input: { contact, notify: false } });
  await resend(shop, 'ORDER_CONFIRMATION', { orderId: id });
  expect(shop.site.smtp.to(contact.email).at(-1).subject).toContain('is confirmed');
  expect((await failure(resend(shop, 'ACCOUNT_ACTION', { orderId: id }))).code).toBe(
    'INVALID_INPUT',
  );
});

test("the workspace's own confirmation goes in place of the built-in one", async ({ shop }) => {
  const email = { subject: 'Ahoy', text: 'Welcome aboard' };
  await shop.action({ email, priorityGroup: 'order-confirmation', priority: 5 });
  const order = await shop.book(await shop.trip());
  expect((await resend(shop, 'ORDER_CONFIRMATION', { orderId: order.id })).subject).toBe('Ahoy');
});

test('mails about a quotation, an enrollment and a place in line', async ({ shop }) => {
  const client = { ...WALK_IN, email: 'others@example.com' };
  const quotation = await shop.admin.call(
    'requestQuotation',
    { input: { client, request: 'Hi' } },
    'id code',
  );
  const status = await resend(shop, 'QUOTATION_STATUS', { quotationId: quotation.id });
  expect(status.subject).toContain(quotation.code);

  const { id: enrollmentId } = await enroll(shop, await plan(shop), { client });
  expect((await resend(shop, 'ENROLLMENT_STATUS', { enrollmentId })).text).toContain('is active');

  const selection = shop.selection(await shop.trip({ capacity: 0 }));
  const { id: waitingEntryId } = await shop.admin.call('joinWaitingList', {
    input: { selection, client },
  });
  expect((await resend(shop, 'WAITING_LIST_ENTRY', { waitingEntryId })).subject).toContain(
    'waiting list',
  );
  expect((await failure(listed(shop, { enrollmentId, waitingEntryId }))).code).toBe(
    'INVALID_INPUT',
  );
});

test('a move, an invoice and a link to change, and none of the trip once it is over', async ({
  shop,
  site,
}) => {
  const trip = await tripWith(shop, FLEXIBLE);
  const order = await shop.book(trip);
  const about = { orderId: order.id };
  await shop.admin.call('rescheduleOrder', { id: order.id, departureId: trip.departures[1].id });
  await shop.admin.call('issueInvoice', { input: about });
  await visit(`${order.publicUrl}/changes`, { change: 'link' });
  expect((await resend(shop, 'ORDER_RESCHEDULE', about)).text).toContain('20 July 2027');
  expect((await resend(shop, 'INVOICE', about)).attachments).toHaveLength(1);
  expect((await resend(shop, 'CHANGE_LINK', about)).text).toMatch(/changes\?key=\d{13}-/);
  site.setTime(new Date('2027-07-21'));
  expect(await listed(shop, about)).toEqual(['ORDER_OVERVIEW', 'PAYMENT_REMINDER', 'INVOICE']);
});

test('an enrollment that is overdue tells what is owed', async ({ shop, site }) => {
  await shop.useSandbox();
  const trial = { trialInterval: 'DAYS', trialIntervalCount: 1, graceDays: 1 };
  const { id } = await enroll(shop, await plan(shop, trial));
  await site.advance(DAY + HOUR);
  await site.advance(DAY + HOUR);
  const { text } = await resend(shop, 'ENROLLMENT_STATUS', { enrollmentId: id });
  expect(text).toMatch(/paused, as EUR\s[\d.]+ is overdue/);
});
