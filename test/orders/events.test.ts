import { address, MAIL } from '../automations/steps.ts';
import { expect, test } from '../support/fixtures.ts';
import { change, giftCertificate, step } from './steps.ts';

test('each of the 17 events fires from its real operation', async ({ site }) => {
  const shop = await site.shop({ depositPercent: '30' });
  await shop.useSandbox();
  const trip = await shop.trip();
  const { id: groupId } = await shop.create('Group', { name: 'Choir' });
  let [order, staffOrder, message] = [];

  async function mail(to: string, more = {}) {
    const triggers = [{ manual: 'ORDER_TOP_MENU' }];
    const { id } = await shop.action({ triggers, email: { ...MAIL, to: [to], ...more } });
    const [delivery] = await change(shop, 'runAction', order, { actionId: id }, 'id');
    await site.settle();
    return { deliveryId: delivery.id, html: site.smtp.to(to)[0]?.html };
  }
  async function report(status: string) {
    const { deliveryId } = await mail(address());
    await fetch(`${site.url}/messages/reports`, {
      method: 'POST',
      headers: { ...shop.admin.headers, 'content-type': 'application/json' },
      body: JSON.stringify({ deliveryId, status }),
    });
  }
  const payRest = async () =>
    shop.payAt(await shop.admin.call('createPaymentLink', { orderId: order.id }, 'url'));

  const operations = {
    OrderCreatedInternally: async () => {
      staffOrder = await shop.book(trip, {}, { as: shop.admin });
    },
    OrderCreatedExternally: async () => {
      order = await shop.book(trip, {}, { paymentIntention: 'PAY_DEPOSIT' });
    },
    OrderConfirmed: () => step(shop, 'confirmOrder', staffOrder),
    PaymentDepositReached: () => shop.pay(order, '30'),
    PaymentValidatedFromExternalService: payRest,
    PaymentFullyPaid: () => shop.pay(staffOrder, '100'),
    InvoiceCreated: () => change(shop, 'issueInvoice', order, {}, 'id'),
    OrderCompleted: () => step(shop, 'completeOrder', order),
    OrderLocked: () => step(shop, 'lockOrder', order),
    OrderCancelled: () => shop.cancel(staffOrder),
    GroupMessageCreated: async () => {
      const input = { subject: 'Bus', body: 'At eight' };
      message = await shop.admin.call('createGroupMessage', { groupId, input });
    },
    GroupMessageUpdated: () =>
      shop.admin.call('updateGroupMessage', { ...message, input: { body: 'At nine' } }),
    GiftCertificateCreated: () => giftCertificate(shop, '50'),
    NotificationDelivered: () => report('DELIVERED'),
    NotificationBounced: () => report('BOUNCED'),
    NotificationFailed: () => mail(address(), { to: [], recipient: { relative: 'data.nobody' } }),
    NotificationOpened: async () => {
      const { html } = await mail(address(), { html: '<p>Hello</p>', trackOpens: true });
      await fetch(/[^"]+\/messages\/opened\/[^"]+/.exec(html)[0]);
    },
  };
  expect(Object.keys(operations)).toHaveLength(17);

  const webhook = { url: `${site.receiver.url}/events`, secret: 'a long random text' };
  const { id } = await shop.action({ webhook, triggers: [] });
  for (const [event, operate] of Object.entries(operations)) {
    await shop.admin.call('updateAction', { id, input: { triggers: [{ event }] } });
    await operate();
    await site.settle();
  }
  const bodies = site.receiver.at('/events').map(({ json }) => json);
  expect(bodies.map(({ event }) => event)).toEqual(Object.keys(operations));

  const { payment } = bodies[4].context;
  expect(payment).toMatchObject({ amount: '70.00', provider: 'SANDBOX' });
  const { invoice, order: snapshot } = bodies[6].context;
  expect(invoice).toMatchObject({ number: 'INV-000001', total: '100.00' });
  expect(snapshot).toMatchObject({ payments: [{ amount: '30.00' }, payment], invoices: [invoice] });
});
