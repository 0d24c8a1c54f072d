// One mailbox is one client, however it is written and whichever way it comes in.
import { domainToASCII } from 'node:url';
import fc from 'fast-check';
import { Octo } from '../octo/client.ts';
import { visit } from '../pages/reading.ts';
import { Rest } from '../rest/client.ts';
import { expect, failure, race, test } from '../support/fixtures.ts';

const SPELLINGS = [
  '\u200bólafur@bücher.example',
  'ÓLAFUR@BÜCHER.EXAMPLE',
  'o\u0301lafur@bu\u0308cher.example',
  'ólafur@xn--bcher-kva.example',
  '\u202aóla\u00adfur@bücher.example\u202c\u00a0',
  'mailto:%C3%B3lafur@bücher.example?subject=Hello',
  '<ólafur@bücher.example>',
  '"Jónsson, Ólafur" <mailto:ólafur@bücher.example>',
  'ólafur＠bücher.example',
];

const named = (email: string) => ({ firstName: 'Ólafur', lastName: 'Jónsson', email });

test('orders that come at once, by GraphQL and REST, make one client', async ({ shop }) => {
  const [trip, rest] = [await shop.trip(), new Rest(await shop.key())];
  const book = (index: number) => shop.book(trip, {}, { client: named(SPELLINGS[index]) });
  expect(await race(SPELLINGS.length, book)).toEqual({ OK: SPELLINGS.length });
  const { orderCode } = await rest.book(trip, { client: named(SPELLINGS[0]) });

  const { nodes } = await shop.admin.call('clients', {}, 'nodes { email }');
  expect(nodes).toEqual([{ email: 'ólafur@bücher.example' }]);
  for (const email of SPELLINGS) {
    const url = await shop.visitor.call('orderPublicUrl', { code: orderCode, email }, '');
    expect(url, email).toContain('/orders/');
    expect((await failure(shop.create('Client', named(email)))).code).toBe('ALREADY_EXISTS');
  }
  await shop.book(trip, {}, { client: named('olafur@bücher.example') });
  expect(await shop.count('Client')).toBe(2);
});

test('mail goes to the address without what was pasted with it', async ({ shop, site }) => {
  const client = { email: '\u200bmailto:O’Neill@example.com' };
  const order = await shop.book(await shop.trip(), {}, { client });
  expect(order.contact.email).toBe("O'Neill@example.com");
  await site.settle();
  expect(site.smtp.to("O'Neill@example.com")).toHaveLength(1);
});

test('a file, a form and a reseller are cleaned alike', async ({ shop }) => {
  const rows = SPELLINGS.map((it) => `"${it.replaceAll('"', '""')}",Ólafur,Jónsson`);
  const text = ['Email,First name,Last name', ...rows].join('\n');
  await shop.admin.call('importClients', { input: { text } }, 'created');
  const { nodes } = await shop.admin.call('clients', {}, 'nodes { email }');
  expect(nodes).toEqual([{ email: 'ólafur@bücher.example' }]);

  const trip = await shop.trip();
  const order = await shop.book(trip);
  const octo = new Octo(await shop.key());
  const contact = {
    fullName: '\u202aO\u0301lafur\u202c',
    emailAddress: '\u200b<olafur@example.com>',
    phoneNumber: '(+354) 611\u00a01234',
    country: 'Iceland',
  };
  expect((await octo.confirm(await octo.hold(trip), { contact })).contact).toMatchObject({
    fullName: 'Ólafur',
    emailAddress: 'olafur@example.com',
    phoneNumber: '+354 611 1234',
    country: 'IS',
  });

  const input = { requiredFields: { participant: { email: true, phone: true } } };
  await shop.admin.call('updateTrip', { id: trip.id, input });
  const [{ id }] = (await shop.read(order, 'participants { id }')).participants;
  await visit(`${order.publicUrl}/participants`, {
    [`${id}.name`]: contact.fullName,
    [`${id}.email`]: contact.emailAddress,
    [`${id}.phone`]: contact.phoneNumber,
  });
  expect((await shop.read(order, 'participants { name email phone }')).participants).toEqual([
    { name: 'Ólafur', email: 'olafur@example.com', phone: '+354 611 1234' },
  ]);
});

test('two addresses in one field are refused', async ({ shop }) => {
  for (const email of [
    'a@example.com <b@example.com>',
    '<a@example.com>, <b@example.com>',
    'mailto:a@example.com%2Cb@example.com',
    'mailto:a@example.com%0D%0ABcc:b',
    '\u200b@example.com',
  ])
    expect(await failure(shop.create('Client', named(email))), email).toMatchObject({
      code: 'INVALID_INPUT',
      field: 'email',
    });
});

test('an account opens under every spelling, and is made once', async ({ shop }) => {
  const password = 'a long walk on the glacier';
  await shop.visitor.call('createUser', { input: { email: SPELLINGS[3], password } }, '');
  await shop.visitor.call('createUser', { input: { email: SPELLINGS[0], password } }, '');
  expect(await shop.count('User')).toBe(1);
  for (const email of SPELLINGS.slice(0, 4))
    expect(await shop.visitor.login({ email, password })).toEqual(expect.any(String));
});

test('Postgres reads any punycode domain as Node does', async ({ site }) => {
  const letters = fc.constantFrom(...'abz09äöüßþéñяжαω日本語한글ไทย');
  const labels = fc.sample(fc.string({ unit: letters, minLength: 1, maxLength: 12 }), {
    seed: 1,
    numRuns: 300,
  });
  const plain = labels.map((it) => `a@${it}.example`);
  const coded = labels.map((it) => `A@${domainToASCII(`${it}.example`)}`);
  const read = async (addresses: string[]) =>
    (await site.sql('SELECT mailbox(unnest($1::text[])) AS it', [addresses])).map(({ it }) => it);
  expect(await read(coded)).toEqual(plain);
  const broken = ['a@xn--.example', 'a@xn--99999999999999a.example', 'a@xn--abc-9.example'];
  expect(await read(broken)).toEqual(broken);
});
