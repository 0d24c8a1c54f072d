// Release 0.1.0 stored addresses as they were pasted. See 0.1.0/make-spellings.ts.
import { expect, test } from 'vitest';
import { Api, failure } from '../support/api.ts';
import { Shop } from '../support/shop.ts';
import { notesOn, upgrade } from './upgrade.ts';

const { trip, orders, password } = notesOn('spellings');

const SPELLINGS = {
  hidden: ['hidden@example.com', '\u200bhidden@example.com', '<Hidden@example.com>'],
  inner: ['inner@example.com', 'In\u00adner\u200e@example.com'],
  decomposed: ['ólafur@example.com', 'O\u0301lafur@example.com'],
  punycode: ['leser@bücher.example', 'leser@xn--bcher-kva.example'],
  unicode: ['þóra@xn--rsmrk-ztay3d.example', 'Þóra@þórsmörk.example'],
  apostrophe: ["o'brien@example.com", 'o’brien@example.com'],
};

async function upgraded() {
  const served = await upgrade('spellings');
  const shop = Object.assign(new Shop(), { admin: served.admin, visitor: served.admin });
  const clientOf = async (email) =>
    (await shop.book(trip, {}, { client: { email }, fields: 'client { id }' })).client.id;
  return { ...served, shop, clientOf };
}

test('its clients, orders, accounts and codes are found under every spelling', async () => {
  const { admin, shop, clientOf, sql } = await upgraded();
  for (const [name, spellings] of Object.entries(SPELLINGS)) {
    const { code, client } = orders[name];
    for (const email of spellings) {
      expect(await clientOf(email), email).toBe(client.id);
      expect(await admin.call('orderPublicUrl', { code, email }, ''), email).toContain('/orders/');
      const again = shop.create('Client', { firstName: 'A', lastName: 'B', email });
      expect((await failure(again)).code, email).toBe('ALREADY_EXISTS');
    }
  }

  const visitor = new Api(admin.url, { 'x-workspace': 'fjord' });
  for (const email of [...SPELLINGS.decomposed, ...SPELLINGS.punycode])
    expect(await visitor.login({ email, password }), email).toEqual(expect.any(String));

  const text = 'Email,Phone\nhidden@example.com,611 1234\nleser@bücher.example,611 1235';
  const report = await admin.call('importClients', { input: { text } }, 'created updated');
  expect(report).toEqual({ created: 0, updated: 2 });

  expect((await shop.quote(trip, { promoCode: 'summer10' })).totalPrice.amount).toBe('90.00');
  const countries = 'SELECT DISTINCT country FROM "Client" WHERE country IS NOT NULL';
  expect(await sql(countries)).toEqual([{ country: 'GB' }]);
});

test('two clients with one mailbox both stay, and can be exported, merged and erased', async () => {
  const { admin, shop, clientOf, sql } = await upgraded();
  const { twinOdd, twinPlain, pairOlder, pairNewer, companion } = orders;
  for (const order of [twinOdd, twinPlain, pairOlder, pairNewer])
    expect(await shop.read(order, 'id code client { id email }')).toEqual(order);
  expect(await clientOf(twinOdd.client.email)).toBe(twinPlain.client.id);
  expect(await clientOf(pairNewer.client.email)).toBe(pairOlder.client.id);

  const exported = await admin.call('exportPersonalData', { email: 'pair@example.com' }, '');
  for (const { code } of [pairOlder, pairNewer]) expect(JSON.stringify(exported)).toContain(code);

  const input = { clientId: twinOdd.client.id, duplicateId: twinPlain.client.id };
  await admin.call('mergeClients', { input });
  expect(await clientOf('twin@example.com')).toBe(twinOdd.client.id);

  const erased = ['hidden@example.com', 'pair@example.com', 'leser@bücher.example'];
  await sql(`UPDATE "Order" SET status = 'CANCELLED'`);
  for (const email of erased) await admin.call('erasePersonalData', { email }, '__typename');
  const left = await sql(`
    SELECT to_jsonb(c)::text AS row FROM "Client" c UNION ALL SELECT contact::text FROM "Order"
    UNION ALL SELECT email FROM "User" UNION ALL SELECT recipient FROM "Delivery"`);
  expect(JSON.stringify(left)).not.toMatch(/hidden|pair|leser/);
  expect((await shop.read(companion, 'participants { name email }')).participants).toEqual([
    { name: null, email: null },
  ]);
});
