import { address } from '../automations/steps.ts';
import { expect, test } from '../support/fixtures.ts';
import { change } from './steps.ts';

test('every variable and block tells of a real order, payment and invoice', async ({ site }) => {
  const shop = await site.shop({ currency: 'USD', depositPercent: '25' });
  await shop.useSandbox();
  const tax = await shop.create('TaxRate', { name: 'VAT', percent: '25', included: true });
  const products = [{ name: 'Ticket', taxRateId: tax.id, rates: [{ price: '2000' }] }];
  const { id: groupId } = await shop.create('Group', { name: 'Choir' });
  const client = { email: address(), phone: '+354 555 1234', address: 'Laugavegur 1' };
  const terms = { as: shop.admin, groupId, client, paymentIntention: 'PAY_DEPOSIT' };
  const order = await shop.book(await shop.trip({ products }), {}, terms);
  await shop.payAt(order.paymentLink);
  const invoice = await change(shop, 'issueInvoice', order, { customerReference: 'PO-7' }, 'id');
  const [payment] = (await shop.read(order, 'payments { id maskedCard }')).payments;
  expect(payment.maskedCard).toMatch(/^\*{4} \d{4}$/);

  const day = '15 January 2027';
  const variables = {
    orderCode: order.code,
    orderTotal: 'USD 2,000.00',
    orderBalance: 'USD 1,500.00',
    orderPaid: 'USD 500.00',
    orderDepartureDate: '10 July 2027',
    orderBookingDate: day,
    tripName: 'Glacier walk',
    group: 'Choir',
    clientName: 'Anna Berg',
    clientFirstName: 'Anna',
    clientLastName: 'Berg',
    clientEmail: client.email,
    clientPhone: client.phone,
    workspace: 'Fjord Tours',
    workspaceEmail: 'hello@fjord.example',
    senderName: 'Fjord Tours',
    senderEmail: 'hello@fjord.example',
    invoiceNumber: 'INV-000001',
    invoiceDate: day,
    invoiceAmount: 'USD 2,000.00',
    invoiceTax: 'USD 400.00',
    invoiceFiscalSequence: '000001',
    invoiceCustomerReference: 'PO-7',
    paymentAmount: 'USD 500.00',
    paymentMethod: 'Sandbox',
    paymentDate: day,
    paymentMaskedCard: payment.maskedCard,
    paymentReference: payment.maskedCard,
  };
  const blocks = {
    orderCodeBlock: [order.code],
    clientInformation: ['Anna Berg', ...Object.values(client)],
    orderInformation: ['Glacier walk', 'Ticket', day, '10 July 2027', '2,000.00', '1,500.00'],
    tripInformation: ['Glacier walk', '10 July 2027'],
    invoiceSummary: ['INV-000001', day, 'USD 2,000.00'],
    paymentSummary: ['Sandbox', 'USD 500.00'],
    balanceDue: ['USD 1,500.00'],
    linkToOverview: [order.publicUrl],
    linkToPayments: [`${order.publicUrl}/payments`],
    linkToParticipants: [`${order.publicUrl}/participants`],
    customMessage: ['See you'],
  };
  const names = Object.keys({ ...variables, ...blocks });
  const body = `~${names.map((name) => `{{${name}}}`).join('~')}~`;
  const subject = '{{orderBalance}} {{invoiceTax}} {{paymentAmount}}';
  const to = address();
  const { id: actionId } = await shop.action({
    triggers: [{ manual: 'INVOICE_LIST_MENU' }],
    email: { to: [to], subject, text: body, html: body },
  });
  const run = { actionId, invoiceId: invoice.id, paymentId: payment.id, customMessage: 'See you' };
  await change(shop, 'runAction', order, run, 'id');
  await site.settle();

  const [mail] = site.smtp.to(to);
  expect(mail.subject).toBe('1500.00 400.00 500.00');
  for (const form of [mail.text, mail.html]) {
    const parts = form.split('~').slice(1);
    const printed = Object.fromEntries(names.map((name, at) => [name, parts[at]]));
    expect(printed).toMatchObject(variables);
    for (const [name, facts] of Object.entries(blocks))
      for (const fact of facts) expect(printed[name], name).toContain(fact);
  }
});
