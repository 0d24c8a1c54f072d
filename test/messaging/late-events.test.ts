import { onTestFinished } from 'vitest';
import { condition, MAIL } from '../automations/steps.ts';
import { enroll, plan, step as stepOfEnrollment } from '../enrollments/steps.ts';
import { buyer, refund, step } from '../orders/steps.ts';
import { expect, testWith } from '../support/fixtures.ts';
import { Site } from '../support/site.ts';

/** Nothing is processed on this site until a test starts a worker. */
const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));

const client = buyer('anna@example.com');
const EVENTS = [
  ...['ORDER_PENDING', 'ORDER_CONFIRMED', 'ORDER_LOCKED', 'ORDER_UNLOCKED', 'ORDER_CANCELLED'],
  ...['PAYMENT_RECORDED', 'PAYMENT_FULLY_PAID', 'PAYMENT_REFUNDED', 'QUOTATION_PROPOSED'],
];

/** An order, a quotation and an enrollment go through their lives. It yields after each step. */
async function* story(shop) {
  await shop.useSandbox();
  const triggers = EVENTS.map((event) => ({ event }));
  const webhook = { url: `${shop.site.receiver.url}/crm`, secret: 'a-secret-for-the-crm' };
  await shop.action({ webhook, triggers });
  await shop.action({
    email: { ...MAIL, text: 'Left to pay: {{orderBalance}} {{paymentSummary}}' },
    triggers: [{ event: 'PAYMENT_RECORDED', conditions: [condition('BALANCE', 'LARGER_THAN', 0)] }],
  });
  const order = await shop.book(await shop.trip(), {}, { client });
  yield;
  yield await shop.pay(order, '30');
  yield await shop.pay(order, '70');
  for (const name of ['lockOrder', 'unlockOrder', 'cancelOrder'])
    yield await step(shop, name, order);
  yield await refund(shop, order, { amount: '80' });
  yield await refund(shop, order);

  const input = { client, request: 'A wedding' };
  const { id } = await shop.visitor.call('requestQuotation', { input });
  yield;
  for (const [price, day] of [
    ['250', 20],
    ['300', 21],
  ]) {
    const terms = { title: `Plan ${day}`, note: `For ${price}`, price };
    const expiresAt = `2027-01-${day}T12:00:00Z`;
    yield await shop.admin.call('proposeQuotation', { id, input: { ...terms, expiresAt } });
  }
  yield await shop.admin.call('rejectQuotation', { id, reason: 'We are full' });

  const enrollment = await enroll(shop, await plan(shop), { client });
  yield;
  yield await shop.pay(enrollment.periods[0].order, '10');
  yield await stepOfEnrollment(shop.admin, 'pauseEnrollment', enrollment);
  yield await stepOfEnrollment(shop.admin, 'terminateEnrollment', enrollment);
}

/** All that was sent, without the ids, links and times in which two sites differ anyway. */
async function sentBy(site) {
  await site.settle();
  const mails = site.smtp.mails.map(({ subject, text }) => `${subject}\n${text}`);
  const webhooks = site.receiver.requests.map(({ json }) => JSON.stringify(json.context, null, 1));
  const codes = await site.sql('SELECT code FROM "Order" UNION SELECT code FROM "Quotation"');
  const own = new RegExp(
    [
      ...codes.map(({ code }) => code),
      '[\\da-f]{8}-[\\da-f-]{27}',
      'http://\\S+',
      '(?<=T\\d\\d:)\\d\\d:[\\d.]+Z',
      '(?<=\\b12:)\\d\\d',
      '(?<="ticket\\w*": ).*',
    ].join('|'),
    'g',
  );
  return [...mails, ...webhooks].map((text) => text.replace(own, '#')).sort();
}

test('messages say the same, however late their events are processed', async ({ shop, site }) => {
  const prompt = await Site.start();
  onTestFinished(() => prompt.stop());
  for await (const _ of story(await prompt.shop())) await prompt.settle();

  for await (const _ of story(shop)) expect(site.smtp.mails).toEqual([]);
  await site.addServer({ WAYPOST_ROLE: 'worker' });
  const late = await sentBy(site);

  expect(late).toEqual(await sentBy(prompt));
  const saying = (words) => late.filter((text) => text.includes(words)).length;
  expect(
    ['as soon as you have paid EUR 100.00', 'Left to pay: EUR 70.00', 'We are full'].map(saying),
  ).toEqual([1, 1, 1]);
});
