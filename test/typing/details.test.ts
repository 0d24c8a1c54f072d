// Names, phone numbers, countries and codes as people type or paste them.
import { ACCOUNTS, withProviders } from '../channels/providers.ts';
import { giftCertificate } from '../orders/steps.ts';
import { expect, failure } from '../support/fixtures.ts';

const { test } = withProviders();

let clients = 0;

async function stored(shop, field: string, value: string) {
  const input = {
    firstName: 'A',
    lastName: 'B',
    email: `${++clients}@example.com`,
    [field]: value,
  };
  return (await shop.create('Client', input, field))[field];
}

async function expectStored(shop, field: string, pairs: [string, string | null][]) {
  for (const [typed, kept] of pairs) expect(await stored(shop, field, typed), typed).toBe(kept);
}

test('a name loses what cannot be seen, but keeps what its script needs', async ({ shop }) => {
  const whole = [
    'علی\u200cرضا',
    'क्\u200dष',
    'അവന്\u200d',
    '👩\u200d🚀',
    '葛\u{e0100}城',
    '\ufa19田',
  ];
  await expectStored(shop, 'lastName', [
    ['\u202aMu\u0308l\u00adler\u202c\u200b', 'Müller'],
    ['\u200dde\u00a0la Cruz\u200c ', 'de la Cruz'],
    ['\u202eכהן', 'כהן'],
    ...whole.map((it) => [it, it]),
  ]);
  expect((await failure(stored(shop, 'lastName', '\u200b'))).message).toContain('not be empty');
});

test('a phone number is cleaned, and keeps its grouping', async ({ shop }) => {
  await expectStored(shop, 'phone', [
    ['\u202a+354\u00a0611\u20111234\u202c', '+354 611-1234'],
    ['(+354) 611 1234', '+354 611 1234'],
    ['tel:+33\u202f6\u202f39', '+33 6 39'],
    ['＋８１　９０ー１２３４', '+81 90-1234'],
    ['۰۹۱۲ ٣٤٥ ६७८', '0912 345 678'],
    ['(020)  7946/0000', '(020)  7946/0000'],
  ]);
  const client = { phone: '\u200e' };
  const order = await shop.book(await shop.trip(), {}, { client, fields: 'contact { phone }' });
  expect(order.contact.phone).toBeNull();
  expect((await failure(stored(shop, 'phone', '611 1234 or 5'))).field).toBe('phone');
});

test('a country is taken by its code, or its name in five languages', async ({ shop }) => {
  const names = {
    GB: ['UK', 'uk', 'U.K.', 'United Kingdom', 'Bretland', 'Royaume-Uni', 'Scotland'],
    IS: ['is', 'Iceland', 'Ísland', 'Island', 'Islande', 'ISLANDIA\u200b'],
    DE: ['Germany', 'Þýskaland', 'Deutschland'],
    US: ['USA', 'Etats Unis', 'EE. UU.'],
    NL: ['The Netherlands'],
    BA: ['Bosnia and Herzegovina'],
  };
  for (const [code, typed] of Object.entries(names))
    await expectStored(
      shop,
      'country',
      typed.map((it) => [it, code]),
    );
  for (const typed of ['Atlantis', 'ZZ', 'Unknown Region', '-'])
    expect((await failure(stored(shop, 'country', typed))).field, typed).toBe('country');
});

test("an SMS goes to the number in the client's country, or else the workspace's", async ({
  site,
}) => {
  const shop = await site.shop({ country: 'FR' });
  await shop.create('Dispatcher', { name: 'Texts', twilio: ACCOUNTS.twilio });
  const action = await shop.action({ sms: { text: 'See you.' } });
  const trip = await shop.trip();
  const clients = [
    ['NL', '06 39 98 12 34', '+31639981234'],
    [undefined, '06 39 98 12 35', '+33639981235'],
    ['IS', '06 39 98 12 36', '+33639981236'],
    ['NL', '+354 611 1234', '+3546111234'],
    ['US', '(202) 555-0143', '+12025550143'],
  ];
  for (const [country, phone] of clients) await shop.book(trip, {}, { client: { country, phone } });
  const recipients = (await shop.deliveriesOf(action)).map((it) => it.recipient);
  expect(recipients.sort()).toEqual(clients.map(([, , to]) => to).sort());

  // Without its zero, this would pass for a number in Wiesbaden.
  const icelandic = await site.shop({ country: 'IS' });
  await icelandic.create('Dispatcher', { name: 'Texts', twilio: ACCOUNTS.twilio });
  const local = await icelandic.action({ sms: { text: 'See you.' } });
  const client = { country: 'DE', phone: '611 1234' };
  await icelandic.book(await icelandic.trip(), {}, { client });
  expect(await icelandic.deliveriesOf(local, 'recipient')).toEqual([{ recipient: '+3546111234' }]);
});

test('a promo code is taken in any spelling that only one fits', async ({ shop }) => {
  const trip = await shop.trip();
  const price = async (promoCode: string) => {
    const { errorCode, totalPrice } = await shop.quote(trip, { promoCode });
    return errorCode ?? totalPrice.amount;
  };
  await shop.create('PromoCode', { code: 'SUMMER10', percentOff: '10' });
  await shop.create('PromoCode', { code: '\u200bÉTÉ\u201130', percentOff: '30' });
  for (const typed of ['summer-10', 'SUMMER 10', '\u200bSummer_10.', 'ＳＵＭＭＥＲ１０'])
    expect(await price(typed), typed).toBe('90.00');
  expect(await price('ete 30')).toBe('70.00');

  await shop.create('PromoCode', { code: 'SUMMER-10', percentOff: '20' });
  expect(await price('summer10')).toBe('90.00');
  expect(await price('summer\u201110')).toBe('80.00');
  for (const typed of ['summer 10', '-']) expect(await price(typed)).toBe('PROMO_CODE_INVALID');
});

test("so is a gift certificate's code, whatever its shape", async ({ shop, site }) => {
  const found = async (code: string) =>
    (await shop.admin.call('giftCertificate', { code }, 'code'))?.code;
  async function withCode(code: string) {
    const { order } = await giftCertificate(shop, '60');
    await site.sql('UPDATE "GiftCertificate" SET code = $2 WHERE "orderId" = $1', [order.id, code]);
    return order;
  }
  const { code } = await giftCertificate(shop, '60');
  expect(await found(` ${code.toLowerCase().replaceAll('-', '\u00a0')}`)).toBe(code);

  await withCode('Gjöf/2024 #17');
  expect(await found('gjof-2024-17')).toBe('Gjöf/2024 #17');
  const order = await shop.book(await shop.trip(), {}, { giftCertificateCode: 'GJÖF202417' });
  expect(order.paid.amount).toBe('60.00');

  await withCode('gv-1-23');
  const other = await withCode('GV-12-3');
  expect(await found('GV-1-23')).toBe('gv-1-23');
  expect(await found('GV123')).toBeUndefined();
  await shop.cancel(other);
  expect(await found('GV-12-3')).toBeUndefined();
});
