import { items, Octo, optionOf } from '../octo/client.ts';
import { DAYS, partnerKey, UNPROCESSABLE } from '../octo/set-up.ts';
import { Rest } from '../rest/client.ts';
import { expect, failure, test } from '../support/fixtures.ts';

const FAMILY = [
  { paxType: 'ADULT', min: 2, max: 2 },
  { paxType: 'CHILD', min: 0, max: 2 },
];
const RATES = [
  { paxType: 'ADULT', price: '100' },
  { paxType: 'CHILD', price: '50' },
  { paxType: 'INFANT', price: '5' },
  { party: FAMILY, price: '240' },
];
const FIELDS = 'id total { amount } participants { id type }';

const change = (shop, { id }, input) =>
  shop.admin.call('changeOrder', { input: { orderId: id, ...input } }, FIELDS);

test('a family rate is for its party alone, and only where it is less', async ({ shop }) => {
  const trip = await shop.trip({ rates: RATES });
  const parties = [
    [2, 0],
    [2, 1],
    [2, 2],
    [2, 3],
    [3, 1],
    [1, 3],
    [2, 2, 1],
  ];
  const quotes = parties.map(([adults, children, infants]) =>
    shop.quote(trip, { adults, children, infants }),
  );
  expect((await Promise.all(quotes)).map((it) => Number(it.totalPrice.amount))).toEqual([
    200, 240, 240, 350, 350, 250, 245,
  ]);
});

test('it comes and goes as the party changes, at the price that was kept', async ({ shop }) => {
  const trip = await shop.trip({ rates: RATES });
  const order = await shop.book(trip, { adults: 2 }, { fields: FIELDS });
  const variantId = trip.products[0].variants[0].id;
  await shop.admin.call('setRates', { input: { variantId, rates: [{ price: '999' }] } });
  const totals = [];
  for (const _ of [1, 2, 3])
    totals.push((await change(shop, order, { addParticipants: [{ type: 'CHILD' }] })).total.amount);
  expect(totals).toEqual(['240.00', '240.00', '350.00']);
  const { participants } = await shop.read(order, FIELDS);
  const smaller = await change(shop, order, { removeParticipantIds: [participants[4].id] });
  expect(smaller.total.amount).toBe('240.00');
});

test('it stands apart from the prices that shops and resellers list', async ({ shop }) => {
  const trip = await shop.trip({ rates: RATES });
  const shown = await shop.visitor.call(
    'trip',
    { id: trip.id },
    'lowestPrice { amount } departures { offers { variants { rates { paxType } partyRates { party { paxType min max } } } } }',
  );
  expect(shown.lowestPrice.amount).toBe('100.00');
  expect(shown.departures[0].offers[0].variants[0]).toMatchObject({
    rates: { length: 3 },
    partyRates: [{ party: FAMILY }],
  });

  const { body } = await new Rest(await shop.key()).send('GET', `/trips/${trip.slug}`);
  expect(body.ungroupedProducts[0]).toMatchObject({
    rates: { length: 3 },
    partyRates: [{ price: 240 }],
  });

  const key = await partnerKey(shop);
  const input = { variantId: optionOf(trip).optionId, from: '2027-07-10' };
  const slots = await key.call(
    'partnerInventory',
    { input },
    'items { prices { basis } partyPrices { netPrice { amount } } }',
  );
  expect(slots.items[0]).toMatchObject({
    prices: { length: 3 },
    partyPrices: [{ netPrice: { amount: '216.00' } }],
  });

  const octo = new Octo(key);
  const product = await octo.get(`/products/${trip.id}`);
  expect(product.pricingPer).toBe('UNIT');
  expect(product.options[0].units.map((it) => it.pricingFrom[0].retail)).toEqual([
    10000, 5000, 500,
  ]);
  const held = await octo.hold(trip, {
    unitItems: items('ADULT', 'ADULT', 'CHILD', 'CHILD', 'INFANT'),
  });
  expect(held.pricing).toMatchObject({ retail: 24500, net: 22050 });
  expect(held.unitItems.map((it) => it.pricing.retail)).toEqual(Array(5).fill(4900));
});

test('a ticket with only a family rate is sold to nobody else', async ({ shop }) => {
  const trip = await shop.trip({ rates: [RATES[3]] });
  expect((await shop.book(trip, { adults: 2, children: 1 })).total.amount).toBe('240.00');
  expect((await failure(shop.book(trip))).message).toMatch(/no price in EUR for ADULT/);
  const [option] = (await new Octo(await shop.key()).get(`/products/${trip.id}`)).options;
  expect(option.restrictions).toEqual({ minUnits: 2, maxUnits: 4 });
});

test('a wrong party or limit is refused when it is saved', async ({ shop }) => {
  const fieldOf = async (input) => (await failure(shop.trip(input))).field;
  expect(await fieldOf({ rates: [{ ...RATES[3], basis: 'PER_PERSON' }] })).toBe(
    'products[0].rates[0].party',
  );
  expect(
    await fieldOf({ rates: [{ price: '1', party: [{ paxType: 'DOG', min: 1, max: 1 }] }] }),
  ).toBe('products[0].rates[0].party');
  expect(await fieldOf({ rates: [RATES[3], { price: '1', party: FAMILY.toReversed() }] })).toBe(
    'products[0].rates[1]',
  );
  expect(await fieldOf({ minPartySize: 3, maxPartySize: 2 })).toBe('maxPartySize');
});

test('party limits bind sales and changes, and staff may override them', async ({ shop }) => {
  const trip = await shop.trip({ minPartySize: 2, maxPartySize: 3, childrenNeedAdult: true });
  expect(await shop.quote(trip, { infants: 1 })).toMatchObject({
    isValid: false,
    errorCode: 'PARTY_NOT_ALLOWED',
  });
  const ruleOf = async (call) => (await failure(call)).rule;
  expect(await ruleOf(shop.book(trip, { adults: 4 }))).toBe('PARTY_LIMITS');
  expect(await ruleOf(shop.book(trip, { adults: 0, children: 2 }))).toBe('ACCOMPANIED');

  const family = await shop.book(trip, { children: 2 }, { fields: FIELDS });
  expect(
    await ruleOf(change(shop, family, { removeParticipantIds: [family.participants[0].id] })),
  ).toBe('ACCOMPANIED');

  const large = await shop.book(
    trip,
    { adults: 5 },
    { as: shop.admin, override: ['PARTY_LIMITS'], fields: FIELDS },
  );
  await change(shop, large, { removeParticipantIds: [large.participants[0].id] });
  expect(await ruleOf(change(shop, large, { addParticipants: [{ type: 'ADULT' }] }))).toBe(
    'PARTY_LIMITS',
  );

  const octo = new Octo(await shop.key());
  const [option] = (await octo.get(`/products/${trip.id}`)).options;
  expect(option.restrictions).toEqual({ minUnits: 2, maxUnits: 3 });
  expect(option.units.map((it) => it.restrictions.accompaniedBy)).toEqual([
    [],
    ['ADULT'],
    ['ADULT'],
  ]);
  const [slot] = await octo.post('/availability', {
    ...optionOf(trip),
    ...DAYS,
    units: [{ id: 'CHILD', quantity: 2 }],
  });
  expect(slot.available).toBe(false);
  await expect(octo.hold(trip)).rejects.toMatchObject(UNPROCESSABLE);
});
