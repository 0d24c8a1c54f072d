import { address, MAIL, on } from '../automations/steps.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { buyer, change, step } from './steps.ts';

test("a company's mail goes to the contacts who want its kind", async ({ shop, site }) => {
  const [email, books, till, desk] = [address(), address(), address(), address()];
  const contacts = [
    { name: 'Books', email: books, invoices: true },
    { name: 'Till', email: till, paymentReceipts: true },
    { name: 'Desk', email: desk, orderConfirmations: true },
  ];
  const record = { ...buyer(email), companyName: 'Acme ehf.', uniqueId: '5501', contacts };
  const client = await shop.create('Client', record, 'id type');
  expect(client.type).toBe('CORPORATE');
  await shop.useSandbox();
  await on(shop, { event: 'INVOICE_CREATED' });
  const order = await shop.book(await shop.trip(), {}, { client: { email } });
  await shop.payAt(order.paymentLink);
  expect(await change(shop, 'issueInvoice', order, {}, 'buyer { name taxId }')).toEqual({
    buyer: { name: 'Acme ehf.', taxId: '5501' },
  });

  await site.settle();
  const got = (to) => site.smtp.to(to).map(({ subject }) => subject.split(' ')[0]);
  expect([email, books, till].map(got)).toEqual([[], ['About'], ['A']]);
  expect(got(desk).sort()).toEqual(['Booking', 'We']);

  await shop.admin.call('updateClient', { id: client.id, input: { contacts: [contacts[0]] } });
  await shop.cancel(order);
  await site.settle();
  expect(got(email)).toEqual(['Booking']);
});

test('a client has an address of its own, and contacts only as a company', async ({ shop }) => {
  const record = buyer('anna@example.com');
  const contacts = [{ name: 'Books', email: address() }];
  expect((await failure(shop.create('Client', { ...record, contacts }))).field).toBe('contacts');
  expect(await shop.create('Client', record, 'type')).toEqual({ type: 'PERSONAL' });
  expect(await failure(shop.create('Client', buyer('ANNA@example.com')))).toMatchObject({
    code: 'ALREADY_EXISTS',
    field: 'email',
  });
});

test("a group message reaches each order's client, and the contact once", async ({ shop }) => {
  const trip = await shop.trip();
  const leader = address();
  const { id: groupId } = await shop.create('Group', { name: 'Choir', contactEmail: leader });
  const member = () => shop.book(trip, {}, { as: shop.admin, groupId });
  const trial = await shop.book(trip, {}, { as: await shop.key({ environment: 'SANDBOX' }) });
  const [first, gone, late] = [await member(), await member(), await shop.book(trip)];
  await shop.book(trip);
  await shop.cancel(gone);
  for (const order of [trial, late]) await step(shop, 'updateOrder', order, { input: { groupId } });

  const triggers = [{ event: 'GROUP_MESSAGE_CREATED' }, { event: 'GROUP_MESSAGE_UPDATED' }];
  const email = { subject: '{{group}}: {{groupMessageSubject}}', text: '{{groupMessage}}' };
  const toClients = await shop.action({ triggers: triggers.slice(0, 1), email });
  await shop.action({ triggers, email: { ...email, recipientType: 'GROUP_CONTACT' } });
  const input = { subject: 'Bus', body: 'At eight' };
  const { id } = await shop.admin.call('createGroupMessage', { groupId, input });
  await shop.admin.call('updateGroupMessage', { id, input: { body: 'At nine' } });

  const reached = (await shop.deliveriesOf(toClients)).map(({ recipient }) => recipient);
  expect(reached.sort()).toEqual([first.contact.email, late.contact.email].sort());
  const mails = shop.site.smtp.to(leader).map(({ subject, text }) => `${subject} ${text.trim()}`);
  expect(mails.sort()).toEqual(['Choir: Bus At eight', 'Choir: Bus At nine']);
});

test('with no group, the group contact is the client', async ({ shop }) => {
  const action = await shop.action({ email: { ...MAIL, recipientType: 'GROUP_CONTACT' } });
  const order = await shop.book(await shop.trip());
  expect(await shop.deliveriesOf(action)).toMatchObject([{ recipient: order.contact.email }]);
});
