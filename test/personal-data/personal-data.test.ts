import { everyRow, holderOf, member } from '../access/people.ts';
import { enroll, plan, step } from '../enrollments/steps.ts';
import { expect, failure, test } from '../support/fixtures.ts';

const HOUR = 3_600_000;
const REPORT = 'accountClosed clients orders travels quotations messages invoicesKept';
const erase = (as, email) => as.call('erasePersonalData', { email }, REPORT);

/** Someone who has left traces wherever they can be left. `tag` is in each of their details. */
async function wellKnown(shop, tag, digits) {
  const { admin, site } = shop;
  const email = `${tag}_x@example.com`;
  const name = `Ylfa${tag} O'${tag}`;
  const phone = `+354555${digits}`;
  const client = {
    firstName: `Ylfa${tag}`,
    lastName: `O'${tag}`,
    email: email.toUpperCase(),
    phone,
    uniqueId: `id-${tag}`,
    address: `${tag} street 1`,
  };
  const traveller = { type: 'ADULT', name, phone, passportNumber: `P${digits}${tag}` };
  const user = await member(shop, [], email);
  await user.call('updateProfile', { input: { firstName: client.firstName } });
  await shop.visitor.call('forgotPassword', { email }, '');
  await shop.action({
    triggers: ['ORDER_CONFIRMED', 'QUOTATION_REQUESTED', 'CLIENT_CREATED', 'SIGNED_UP'].map(
      (event) => ({ event }),
    ),
    webhook: { url: `${site.receiver.url}/down`, secret: 'a-secret-of-some-length-0123456789' },
  });
  site.receiver.on('/down', (response) => response.writeHead(503).end('Not now'));

  const trip = await shop.trip();
  const contact = { contactName: name, contactEmail: email, contactPhone: phone };
  const group = await shop.create('Group', { name: `Friends of ${name}`, ...contact });
  const more = { as: admin, groupId: group.id, fields: 'id contact { email } participants { id }' };
  const order = await shop.book(trip, {}, { ...more, client, participants: [traveller] });
  const other = await shop.book(trip, {}, { ...more, participants: [{ ...traveller, email }] });
  await shop.book(trip, {}, more);
  const scan = { filename: `${tag}.txt`, content: btoa('scan') };
  for (const { id: orderId, participants } of [order, other]) {
    await admin.call('addOrderFile', {
      input: { orderId, participantId: participants[0].id, ...scan },
    });
  }
  await admin.call('createGroupMessage', {
    groupId: group.id,
    input: { subject: 'Meeting', body: `Ask\n${name}, on ${phone}.` },
  });
  await shop.pay(order, '100', { reference: `From ${name}` });
  await admin.call('issueInvoice', { input: { orderId: order.id } });
  await admin.call('refundOrder', {
    input: { orderId: order.id, amount: '10', reason: `${tag} was ill` },
  });
  await shop.cancel(await shop.book(trip, {}, { client }), `${tag} is ill`);
  const gift = { amount: '50', client, recipientName: `Aunt ${tag}`, message: `Love, ${tag}` };
  await shop.pay(await admin.call('buyGiftCertificate', { input: gift }), '50');
  await shop.visitor.call('requestQuotation', { input: { client, request: `I am ${tag}` } });
  const firm = { firstName: 'A', lastName: 'B', email: 'firm@example.com', companyName: 'Firm' };
  await shop.create('Client', { ...firm, contacts: [{ name, email }] });
  await admin.call('publishEvent', { input: { name: 'SignedUp', data: { who: { email, name } } } });
  const enrollment = await enroll(shop, await plan(shop), { client });
  await site.settle();
  return { email, name, user, enrollment, trip, order, other };
}

const tablesWith = async (site, pattern) => [
  ...new Set((await everyRow(site)).filter((it) => pattern.test(it)).map((it) => it.split(' ')[0])),
];

test('erasure leaves a person only on their invoices, and the books whole', async ({
  shop,
  site,
}) => {
  const { email, name, user, enrollment, trip, order, other } = await wellKnown(
    shop,
    'zqxjvkwq',
    '9173',
  );
  // Long enough that no random token or id has them by chance.
  const traces = /zqxjvkwq|5559173\b/i;
  expect((await tablesWith(site, traces)).sort().join(' ')).toBe(
    'Client ClientContact Delivery Enrollment Event File GiftCertificate Group GroupMessage ' +
      'Invoice Order Participant Payment Quotation Refund SearchText SingleUseToken TimelineEntry User',
  );
  expect(await failure(erase(shop.admin, email))).toMatchObject({ code: 'IN_USE' });
  await step(shop.admin, 'terminateEnrollment', enrollment);
  const books = () =>
    Promise.all([
      shop.admin.call('salesReport', {}, 'orders participants revenue { amount } paid { amount }'),
      shop.read(order, 'status payments { amount { amount } } refunds { id } invoices { number }'),
      shop.remaining(trip),
    ]);
  const before = await books();
  const { publicUrl } = await shop.read(order);

  expect(await erase(shop.admin, email.toUpperCase())).toMatchObject({
    accountClosed: true,
    clients: 1,
    orders: 4,
    travels: 1,
    quotations: 1,
    invoicesKept: 1,
  });
  site.receiver.requests.length = 0;
  await site.advance(HOUR);

  expect(await tablesWith(site, traces)).toEqual(['Invoice']);
  expect(await site.sql('SELECT buyer FROM "Invoice" WHERE "orderId" = $1', [order.id])).toEqual([
    { buyer: { name, address: 'zqxjvkwq street 1', taxId: 'id-zqxjvkwq' } },
  ]);
  expect(await books()).toEqual(before);
  const filter = { userId: user.id, classUids: [6003] };
  const audited = await shop.admin.call('auditEntries', { filter }, 'nodes { record }');
  expect(JSON.stringify(audited)).toContain('PERSONAL_DATA_ERASED');
  expect(site.receiver.requests.length).toBeGreaterThan(0);
  expect(site.receiver.requests.filter(({ raw }) => traces.test(raw))).toEqual([]);
  expect((await shop.read(other)).contact).toEqual(other.contact);
  expect((await fetch(publicUrl)).status).toBe(404);
  expect((await fetch((await shop.read(order)).publicUrl)).status).toBe(200);
  expect(await failure(user.call('me'))).toMatchObject({ code: 'INVALID_CREDENTIALS' });

  await shop.cancel(order);
  expect(await shop.mailsFor(await shop.read(order))).toEqual([]);
  expect(await erase(shop.admin, email)).toMatchObject({ clients: 0, orders: 0, messages: 0 });
});

test('erasure spares similar addresses, namesakes and other workspaces', async ({ shop, site }) => {
  const elsewhere = await site.shop();
  const book = async (at, email, more = {}) =>
    at.book(await at.trip(), {}, { client: { email, ...more } });
  await book(shop, 'an_a@example.com', { uniqueId: 'Glacier walk' });
  const spared = [
    await book(shop, 'anna@example.com'),
    await book(shop, 'joan_a@example.com'),
    await book(shop, 'an_a@example.com.au'),
    await book(elsewhere, 'an_a@example.com'),
  ];
  await site.settle();
  const theirs = async () =>
    (await everyRow(site)).filter((row) => spared.some(({ id }) => row.includes(id))).sort();
  const before = await theirs();
  expect(await erase(shop.admin, 'an_a@example.com')).toMatchObject({ orders: 1 });
  expect(await theirs()).toEqual(before);
});

test('erasing staff takes what removing them takes', async ({ shop }) => {
  const { email } = await member(shop, ['ADMIN']);
  const officer = await holderOf(shop, ['managePersonalData', 'manageUsers']);
  expect(await failure(erase(officer, email))).toMatchObject({ code: 'NOT_AUTHORIZED' });
  expect(await failure(erase(shop.admin, email))).toMatchObject({ code: 'LAST_ADMINISTRATOR' });
  expect(await erase(officer, 'root@example.com')).toMatchObject({ accountClosed: false });
  expect(await failure(erase(officer, ''))).toMatchObject({ field: 'email' });
});

test("an export holds all of a person's data, and nobody else's", async ({ shop, site }) => {
  const { email, name, user, other } = await wellKnown(shop, 'wvk', '8264');
  const data = await shop.admin.call('exportPersonalData', { email }, '');
  expect(data).toMatchObject({
    account: { email, firstName: 'Ylfawvk' },
    clients: [{ uniqueId: 'id-wvk' }],
    companyContacts: [{ name }],
    orders: [
      {
        total: '100.00',
        participants: [{ name }],
        payments: [{ amount: '100.00' }],
        refunds: [{ reason: 'wvk was ill' }],
        invoices: [{ number: 'INV-000001' }],
        files: [{ filename: 'wvk.txt' }],
      },
      { cancelReason: 'wvk is ill' },
      { total: '50.00' },
      { total: '10.00' },
    ],
    enrollments: [{ contact: { uniqueId: 'id-wvk' } }],
    travels: [{ orderId: other.id, name }],
    giftCertificates: [{ message: 'Love, wvk' }],
    quotations: [{ request: 'I am wvk' }],
    groups: [{ contactName: name }],
  });
  expect(data.messages.length).toBeGreaterThan(3);
  expect(JSON.stringify(data)).not.toMatch(/buyer-|firm@|hash\w*":|pbkdf2-/i);
  expect(await user.call('exportOwnData', {}, '')).toEqual({
    ...data,
    notes: undefined,
    exportedAt: expect.any(String),
  });
  const events = (await everyRow(site)).filter((it) => it.includes('PERSONAL_DATA_EXPORTED'));
  expect(events.filter((it) => it.startsWith('Event '))).toHaveLength(2);
  expect(events.join()).not.toContain('wvk');

  await site.sql('UPDATE "User" SET "verifiedAt" = NULL WHERE id = $1', [user.id]);
  expect(await failure(user.call('exportOwnData', {}, ''))).toMatchObject({
    code: 'NOT_AUTHORIZED',
  });
});
