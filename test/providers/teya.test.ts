import { expect } from '../support/fixtures.ts';
import { test } from './till.ts';

const inBrowser = ({ body }) => ({ body: body.replace('step=Payment', 'step=Confirmation') });

test("the browser's word confirms nothing, and the server's then does", async ({ open }) => {
  const till = await open('teya');
  const order = await till.order();
  const { returnUrl } = till.provider.pageOf(order.paymentLink);
  const paid = till.provider.pay(order.paymentLink);
  expect(await till.deliver(paid, returnUrl)).toBe(303);
  await till.deliver(inBrowser(paid));
  expect(await till.standing(order)).toBe('PENDING 0.00');
  expect(await till.alerts()).toEqual([expect.stringContaining("that Teya's server has not")]);
  await till.deliver(paid);
  expect(await till.standing(order)).toBe('CONFIRMED 100.00');
});

test('a second success on one form is told to staff, once', async ({ open }) => {
  const till = await open('teya');
  const order = await till.order();
  const [first, second] = [1, 2].map(() => till.provider.pay(order.paymentLink));
  for (const callback of [first, inBrowser(first), first]) await till.deliver(callback);
  expect(await till.alerts()).toEqual([]);
  for (const callback of [second, second]) await till.deliver(callback);
  expect(await till.alerts()).toEqual([expect.stringContaining('another payment on a link')]);
  expect(await till.standing(order)).toBe('CONFIRMED 100.00');
});

test('with tickets, only the address that Teya alone knows confirms', async ({ open }) => {
  const till = await open('teya', { config: { useTickets: true } });
  const [order, other] = [await till.order(), await till.order()];
  expect(order.paymentLink.formData).toBeNull();
  const addressOf = ({ paymentLink }) => till.provider.pageOf(paymentLink).returnurlsuccessserver;
  const paid = till.provider.pay(order.paymentLink);
  for (const url of [till.callbackUrl, addressOf(other)]) await till.deliver(paid, url);
  expect(await till.standing(order)).toBe('PENDING 0.00');
  await till.deliver(paid, addressOf(order));
  expect(await till.standing(order)).toBe('CONFIRMED 100.00');
  expect((await till.refund(order)).status).toBe('SUCCEEDED');
});

test('a ticket that is refused says why', async ({ open }) => {
  const till = await open('teya', { config: { useTickets: true, merchantId: '1' } });
  expect((await till.order()).conflicts[0].message).toContain('refused: No such merchant.');
});
