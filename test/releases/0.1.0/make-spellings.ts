// Made spellings.backup and spellings.json, which are never remade: see recording.ts.
import { on, openShop, save, test } from './recording.ts';

const PASSWORD = 'a long walk on the glacier';

const ADDRESSES = {
  hidden: '\u200bhidden@example.com',
  inner: 'In\u00adner\u200e@example.com',
  decomposed: 'O\u0301lafur@example.com',
  punycode: 'leser@xn--bcher-kva.example',
  unicode: 'þóra@ÞÓRSMÖRK.example',
  apostrophe: 'o’brien@example.com',
  twinOdd: '\u200btwin@example.com',
  twinPlain: 'twin@example.com',
  pairOlder: 'pair\u2060@example.com',
  pairNewer: '\u200fpair@example.com',
};

test('addresses as they were pasted', { timeout: 300_000 }, async ({ site }) => {
  const shop = await openShop(site);
  const trip = await shop.trip({ departures: on('07-10T09:00') });
  const orders = {};
  for (const [name, email] of Object.entries(ADDRESSES)) {
    const client = { email, lastName: name, country: 'UK' };
    const { id } = await shop.book(trip, {}, { client });
    orders[name] = await shop.read({ id }, 'id code client { id email }');
  }
  const participants = [
    { type: 'ADULT', name: 'Hidden Traveller', email: 'hid\u200bden@example.com' },
  ];
  const { id } = await shop.book(trip, {}, { participants });
  orders.companion = { id };
  for (const email of [ADDRESSES.decomposed, ADDRESSES.punycode])
    await shop.visitor.call('createUser', { input: { email, password: PASSWORD } }, '');
  await shop.create('PromoCode', { code: 'SUMMER-10', percentOff: '10' });
  await save(site, 'spellings', { trip, orders, password: PASSWORD });
});
