import { unsubscribeUrlOf } from '../../src/messaging/deliveries/report-urls.ts';
import { everyRow, member } from '../access/people.ts';
import { enroll, plan } from '../enrollments/steps.ts';
import { visit } from '../pages/reading.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { sellAtDesk, WALK_IN } from './steps.ts';

const CLIENT = `id email otherEmails phone companyName contacts { email invoices paymentReceipts }
  marketingConsent { agreed }`;
const person = (email, more = {}) => ({ ...WALK_IN, email, ...more });
const merge = (shop, kept, gone) =>
  shop.admin.call('mergeClients', { input: { clientId: kept.id, duplicateId: gone.id } }, CLIENT);
const clientOf = async (shop, trip, email) =>
  (await sellAtDesk(shop, trip, { client: person(email) })).client;
const consent = (shop, { id }, agreed) =>
  shop.admin.call('setMarketingConsent', { id, input: { agreed } });

test('the client that stays gets all that the duplicate had', async ({ shop, site }) => {
  const company = (email, wants, more) =>
    shop.create('Client', {
      ...person(email, more),
      companyName: 'Acme',
      contacts: [{ name: 'Books', email: 'books@example.com', ...wants }],
    });
  const kept = await company('a@example.com', { invoices: true });
  const gone = await company('b@example.com', { paymentReceipts: true }, { phone: '555 0101' });
  const trip = await shop.trip();
  await clientOf(shop, trip, 'b@example.com');
  const monthly = await plan(shop);
  await enroll(shop, monthly, { client: person('b@example.com') });
  await shop.create('Segment', { name: 'Both', addClientIds: [kept.id, gone.id] });
  await shop.create('Segment', { name: 'One', addClientIds: [gone.id] });
  await consent(shop, kept, true);
  await site.advance(60_000);
  await consent(shop, gone, false);
  await site.settle();

  expect(await merge(shop, kept, gone)).toEqual({
    id: kept.id,
    email: 'a@example.com',
    otherEmails: ['b@example.com'],
    phone: '555 0101',
    companyName: 'Acme',
    contacts: [{ email: 'books@example.com', invoices: true, paymentReceipts: true }],
    marketingConsent: { agreed: false },
  });
  const rows = (await everyRow(site)).filter((it) => !/^(Event|Audit)/.test(it));
  expect(rows.filter((it) => it.includes(gone.id)).map((it) => it.split(' ')[0])).toEqual([
    'ClientAlias',
  ]);
  expect(rows.filter((it) => /^SegmentMember/.test(it) && it.includes(kept.id))).toHaveLength(2);

  expect((await clientOf(shop, trip, 'B@example.com')).id).toBe(kept.id);
  await enroll(shop, await plan(shop, {}, { name: 'Other' }), { client: person('b@example.com') });
  expect(await shop.count('Client')).toBe(1);
  expect((await failure(merge(shop, kept, kept))).field).toBe('duplicateId');
  expect((await failure(merge(shop, kept, gone))).code).toBe('NOT_FOUND');
});

test('the address that was merged away stays with its client', async ({ shop, site }) => {
  const trip = await shop.trip();
  const [kept, gone] = [
    await clientOf(shop, trip, 'a@example.com'),
    await clientOf(shop, trip, 'b@example.com'),
  ];
  const before = await sellAtDesk(shop, trip, { client: person('b@example.com') });
  const owner = await member(shop, [], 'b@example.com');
  await consent(shop, gone, true);
  await merge(shop, kept, gone);
  expect(await owner.call('order', { id: before.id })).toEqual({ id: before.id });
  expect((await failure(shop.create('Client', person('b@example.com')))).code).toBe(
    'ALREADY_EXISTS',
  );
  const text = 'Email,First name,Last name\nb@example.com,A,B';
  expect(
    (await failure(shop.admin.call('importClients', { input: { text } }, 'created'))).message,
  ).toContain('merged into a@example.com');

  const services = { publicUrl: site.url, secret: site.env.WAYPOST_TOKEN_SECRET };
  await visit(unsubscribeUrlOf(services, gone.id), { 'List-Unsubscribe': 'One-Click' });
  const input = { email: 'b@example.com' };
  expect(await shop.admin.call('updateClient', { id: kept.id, input }, CLIENT)).toMatchObject({
    email: 'b@example.com',
    otherEmails: ['a@example.com'],
    marketingConsent: { agreed: false },
  });
});

test('sales at the moment of a merge all end with the client that stays', async ({ shop }) => {
  const trip = await shop.trip();
  const kept = await clientOf(shop, trip, 'a@example.com');
  const gone = await clientOf(shop, trip, 'b@example.com');
  const sales = () =>
    Array.from({ length: 8 }, () =>
      shop.book(trip, {}, { as: shop.admin, client: person('b@example.com') }),
    );
  await Promise.all([...sales(), merge(shop, kept, gone), ...sales()]);
  expect(await shop.count('Client')).toBe(1);
  expect(await shop.count('Order', `"clientId" = '${kept.id}'`)).toBe(18);
});

test('a walk-in who stays takes the address of the duplicate', async ({ shop }) => {
  const trip = await shop.trip();
  const order = await sellAtDesk(shop, trip, { walkIn: WALK_IN });
  const merged = await merge(shop, order.client, await clientOf(shop, trip, 'a@example.com'));
  expect(merged).toMatchObject({ email: 'a@example.com', otherEmails: [] });
  expect((await shop.read(order)).contact.email).toBe('a@example.com');
});

test.for(['stays', 'goes'])(
  'export and erasure by the address that %s',
  async (asked, { shop, site }) => {
    const trip = await shop.trip();
    const emails = ['stays', 'goes'].map((it) => `${it}-${shop.slug}@example.com`);
    const clients = [];
    for (const email of emails) {
      clients.push(await clientOf(shop, trip, email));
      await member(shop, [], email);
      await shop.visitor.call('requestQuotation', {
        input: { client: person(email), request: 'Hi' },
      });
    }
    await merge(shop, ...clients);
    await site.settle();
    const email = `${asked}-${shop.slug}@example.com`;
    const data = await shop.admin.call('exportPersonalData', { email }, '');
    expect([data.orders, data.quotations, data.otherAccounts].map((it) => it.length)).toEqual([
      2, 2, 1,
    ]);

    expect(await shop.admin.call('erasePersonalData', { email }, 'clients orders')).toEqual({
      clients: 1,
      orders: 2,
    });
    expect((await everyRow(site)).filter((row) => emails.some((it) => row.includes(it)))).toEqual(
      [],
    );
  },
);
