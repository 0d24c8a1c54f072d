import { getNamedType, isObjectType } from 'graphql';
import { schema } from '../../src/api/graphql/schema.ts';
import { ROLES } from '../../src/domain/context/permissions.ts';
import { expect, failure, test } from '../support/fixtures.ts';
import { ORDER } from '../support/shop.ts';
import { member } from './people.ts';

const PASSPORT = {
  dateOfBirth: '1984-03-29',
  passportNumber: 'A7654321',
  passportCountry: 'PL',
  passportExpiresOn: '2031-11-23',
};
const DENIED = { code: 'NOT_AUTHORIZED' };

test("a guide gets no passport, by any way, and no key to a customer's page", async ({ shop }) => {
  const [guide, agent, customer] = await Promise.all(
    [['GUIDE'], ['AGENT'], []].map((roles) => member(shop, roles)),
  );
  await shop.useSandbox();
  const participant = Object.fromEntries(Object.keys(PASSPORT).map((it) => [it, true]));
  const trip = await shop.trip({ requiredFields: { participant } });
  const participants = [{ type: 'ADULT', name: 'Ola', ...PASSPORT }];
  const order = await shop.book(trip, {}, { as: customer, participants });
  const { id } = order;
  await agent.call('issueInvoice', { input: { orderId: id } });

  const own = [
    ...Object.keys(PASSPORT).map((it) => `participants { ${it} }`),
    'publicUrl',
    'paymentLink { url }',
    'paymentLink { formData }',
  ];
  const staffs = [
    'invoices { pdfUrl }',
    'paymentLinks { url }',
    'deliveries { id }',
    'client { id }',
  ];
  for (const fields of [...own, ...staffs]) {
    expect(await failure(guide.call('order', { id }, fields)), fields).toMatchObject(DENIED);
  }
  await agent.call('order', { id }, [...own, ...staffs].join(' '));
  await customer.call('order', { id }, own.join(' '));
  for (const fields of [...staffs, 'timeline { name }', 'files { id }', 'group { id }']) {
    expect(await failure(customer.call('order', { id }, fields)), fields).toMatchObject(DENIED);
  }

  const [{ id: participantId }] = (await shop.read(order, 'participants { id }')).participants;
  const scan = { orderId: id, participantId, filename: 'passport.txt', content: btoa('scan') };
  const file = await agent.call('addOrderFile', { input: scan });
  expect(await failure(guide.call('orderFileContent', file, ''))).toMatchObject(DENIED);
  expect(await agent.call('orderFileContent', file, '')).toBe(scan.content);

  await shop.payAt(order.paymentLink);
  const list = (as) => as.call('exportPassengers', { departureId: trip.departures[0].id }, '');
  expect(await list(agent)).toContain(PASSPORT.passportNumber);
  const seen = [
    await list(guide),
    JSON.stringify(await guide.call('order', { id }, 'participants { name } timeline { data }')),
    // Anyone who knows the code and the address can look the page up.
    await (await fetch(`${order.publicUrl}/participants`)).text(),
  ];
  for (const text of seen) {
    expect(text).toContain('Ola');
    expect(text).not.toMatch(/A7654321|\b1984\b(?!-\w{4})|\b2031\b(?!-\w{4})|Poland|\bPL\b/);
  }
  const mine = await shop.book(trip, {}, { as: guide, participants });
  expect(mine.publicUrl).toContain('/orders/');
});

test("a gift certificate's code is for its buyer, and for those who take payments", async ({
  shop,
}) => {
  const [guide, agent] = await Promise.all(['GUIDE', 'AGENT'].map((role) => shop.key({ role })));
  const input = { amount: '50', client: { firstName: 'A', lastName: 'B', email: 'a@example.com' } };
  const fields = 'id giftCertificate { code }';
  const buyer = await shop.key();
  const bought = await buyer.call('buyGiftCertificate', { input });
  await shop.pay(bought, '50');
  const order = await buyer.call('order', bought, fields);
  expect(await failure(guide.call('order', { id: order.id }, fields))).toMatchObject(DENIED);
  expect(await agent.call('order', { id: order.id }, fields)).toEqual(order);
  const { code, contact } = await agent.call('order', { id: order.id }, 'code contact { email }');
  expect(await shop.visitor.call('orderPublicUrl', { code, ...contact }, '')).toBeNull();
});

test('what the operator pays, and to whom, is closed to those who browse', async ({ shop }) => {
  const { slug } = await shop.trip();
  for (const field of ['supplierId', 'pool { id }']) {
    const read = (as) => as.call('trip', { slug }, `products { ${field} }`);
    expect(await failure(read(shop.visitor))).toMatchObject(DENIED);
    await read(shop.admin);
  }
  const open = fieldsNamed(/^(net|cost|margin)/).filter(([, it]) => !it.extensions.permission);
  expect(open.map(([name]) => name)).toEqual([]);
});

function fieldsNamed(pattern: RegExp) {
  const roots = [schema.getQueryType(), schema.getMutationType()];
  return Object.values(schema.getTypeMap())
    .filter((type) => isObjectType(type) && !roots.includes(type))
    .flatMap((type) => Object.values(type.getFields()).map((it) => [`${type}.${it.name}`, it]))
    .filter(([, it]) => pattern.test(it.name) && getNamedType(it.type).name !== 'Boolean');
}

test('a secret is shown once, when it is made, or never', async ({ shop, site }) => {
  const names = fieldsNamed(/(secret|password|hash|sealed|token)$|^key$/i).map(([name]) => name);
  const labels = ['ConfigurationEntry.key', 'RuleResult.key'];
  expect(names.filter((it) => !labels.includes(it)).sort()).toEqual([
    'AccessToken.token',
    'CreatedApiKey.key',
    'Session.token',
    'WaitingListEntry.token',
  ]);
  const user = await member(shop, ['ADMIN']);
  expect(await user.call('me', {}, 'accessTokens { token }')).toEqual({
    accessTokens: [{ token: null }],
  });
  const others = shop.admin.call('users', {}, 'nodes { accessTokens { id } }');
  expect(await failure(others)).toMatchObject(DENIED);

  const secret = 'hush-0123456789-0123456789-01234';
  const smtp = { host: '127.0.0.1', port: site.smtp.port, user: 'fjord', pass: secret };
  const dispatcher = await shop.create('Dispatcher', { name: 'Mail', smtp }, 'settings');
  const webhook = { url: site.receiver.url, secret, headers: [{ name: 'X-Key', value: secret }] };
  const action = await shop.action({ webhook }, 'webhook { url headerNames headerPrefix }');
  expect(dispatcher.settings).toMatchObject({ host: smtp.host });
  expect(JSON.stringify([dispatcher, action])).not.toContain('hush');
});

test("no way leads to another customer's order, not even to its id", async ({ shop }) => {
  const [owner, other] = [await member(shop), await member(shop)];
  const { id } = await shop.book(
    await shop.trip(),
    {},
    { as: owner, client: { email: owner.email } },
  );
  for (const fields of ['id', ORDER]) {
    expect(await owner.call('order', { id }, fields)).toMatchObject({ id });
    expect(await other.call('order', { id }, fields)).toBeNull();
    expect((await failure(shop.visitor.call('order', { id }, fields))).code).toBe('NOT_AUTHORIZED');
  }
  expect(Object.keys(schema.getQueryType().getFields())).not.toContain('node');
  const reached = new Set([schema.getType('Departure')]);
  for (const type of reached) {
    const fields = isObjectType(type) ? Object.values(type.getFields()) : [];
    const open = fields.filter(
      ({ extensions: { permission } }) => !permission || ROLES.USER.includes(permission),
    );
    for (const field of open) reached.add(getNamedType(field.type));
  }
  const names = [...reached].map(String);
  expect(names).toContain('Variant');
  expect(names.filter((it) => /^(Order|Booking|Participant|Client|Ticket)$/.test(it))).toEqual([]);
});
