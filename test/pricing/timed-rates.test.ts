import { Octo, optionOf } from '../octo/client.ts';
import { DAYS, partnerKey, refunding } from '../octo/set-up.ts';
import { expect, failure, test } from '../support/fixtures.ts';

const GENERAL = [{ price: '100' }, { paxType: 'CHILD', price: '50' }];
const EARLY = [{ price: '100' }, { minDaysAhead: 30, price: '80' }];
const at = (...times) => times.map((time) => ({ startsAt: `2027-07-${time}` }));
const importing = (shop, text) =>
  shop.admin.call('importTrips', { input: { text } }, 'created updated notes');

async function pricesOn(shop, trip) {
  const quotes = trip.departures.map(({ id }) => shop.quote(trip, { departureId: id }));
  return (await Promise.all(quotes)).map((it) => Number(it.totalPrice.amount));
}

test('season, weekday, time of day and earliness decide in that order', async ({ shop }) => {
  const trip = await shop.trip({
    // The 9th is a Friday.
    departures: at('09T01:00', '09T09:00', '09T22:00', '10T22:00', '17T09:00'),
    rates: [
      ...EARLY,
      { timeFrom: '22:00', timeTo: '02:00', price: '130' },
      { weekdays: ['SUNDAY', 'SATURDAY'], price: '120' },
      { validFrom: '2027-07-15', price: '150' },
    ],
  });
  expect(await pricesOn(shop, trip)).toEqual([130, 80, 130, 120, 150]);
});

test('an early rate ends with its day, also as a from price, and an order keeps it', async ({
  shop,
  site,
}) => {
  const trip = await shop.trip({ rates: EARLY });
  const from = async () =>
    (await shop.visitor.call('trip', { id: trip.id }, 'lowestPrice { amount }')).lowestPrice.amount;
  site.setTime('2027-06-10T23:59:00Z');
  expect(await from()).toBe('80.00');
  const order = await shop.book(trip);
  const octo = new Octo(await partnerKey(shop));
  const resold = await octo.confirm(await octo.hold(trip));

  site.setTime('2027-06-11T00:00:00Z');
  expect([await from(), ...(await pricesOn(shop, trip))]).toEqual(['100.00', 100]);
  const input = { orderId: order.id, type: 'ADULT' };
  expect(
    (await shop.admin.call('addParticipant', { input }, 'total { amount }')).total.amount,
  ).toBe('160.00');
  const larger = await octo.update(resold, {
    unitItems: [{ unitId: 'ADULT' }, { unitId: 'ADULT' }],
  });
  expect(larger.pricing).toMatchObject({ retail: 16000, net: 14400 });
});

test('a buyer cannot take an early price to a departure that is too near for it', async ({
  shop,
  site,
}) => {
  const products = [{ name: 'Ticket', rates: EARLY, terms: refunding() }];
  const trip = await shop.trip({ departures: at('01T09:00', '30T09:00'), products });
  site.setTime('2027-06-20T12:00:00Z');
  const octo = new Octo(await shop.key());
  const booking = await octo.confirm(
    await octo.hold(trip, { availabilityId: trip.departures[1].id }),
  );
  await expect(octo.update(booking, { availabilityId: trip.departures[0].id })).rejects.toThrow(
    /costs more/,
  );
});

test('rates that an order kept without the later conditions still price it', async ({
  shop,
  site,
}) => {
  const order = await shop.book(await shop.trip({ rates: GENERAL }));
  await site.sql(
    `UPDATE "Booking" SET rates = (SELECT jsonb_agg(r - '{weekdays,timeFrom,timeTo,minDaysAhead,party}'::text[])
      FROM jsonb_array_elements(rates) r) WHERE "orderId" = $1`,
    [order.id],
  );
  const input = { orderId: order.id, type: 'CHILD' };
  expect(
    (await shop.admin.call('addParticipant', { input }, 'total { amount }')).total.amount,
  ).toBe('150.00');
});

test('a rate that makes children pay the adult price is saved, with a warning', async ({
  shop,
}) => {
  const trip = await shop.trip({ rates: GENERAL });
  const variantId = trip.products[0].variants[0].id;
  const save = async (...more) =>
    (
      await shop.admin.call(
        'setRates',
        { input: { variantId, rates: [...GENERAL, ...more] } },
        'rateWarnings',
      )
    ).rateWarnings;
  const summer = { validFrom: '2027-06-01', validTo: '2027-08-31', price: '120' };
  expect(await save(summer)).toEqual([
    'The rate of 120.00 EUR from 2027-06-01 until 2027-08-31 names no pax type, so CHILD pays it in place of 50.00 EUR. Add a CHILD rate with the same conditions.',
  ]);
  const [slot] = await new Octo(await shop.key()).post('/availability', {
    ...optionOf(trip),
    ...DAYS,
  });
  expect(slot.unitPricing.map((it) => it.retail)).toEqual([12000, 12000, 0]);

  expect(await save({ weekdays: ['SATURDAY'], price: '120' })).toHaveLength(1);
  expect(await save(summer, { ...summer, paxType: 'CHILD', price: '60' })).toEqual([]);
  expect(await save({ ...summer, paxType: 'ADULT' })).toEqual([]);
  expect(await save({ validTo: '2026-12-31', price: '120' })).toEqual([]);

  const prices = [
    { variantId, rates: [{ price: '110' }, { minDaysAhead: 30, paxType: 'ADULT', price: '90' }] },
  ];
  const input = { tripIds: [trip.id], from: '2027-07-01', to: '2027-07-31', prices };
  const [departure] = await shop.admin.call('updateDepartures', { input }, 'rateWarnings');
  expect(departure.rateWarnings).toEqual([
    expect.stringMatching(/^Ticket: The rate of 110.00 EUR/),
  ]);
  expect(await pricesOn(shop, trip)).toEqual([90]);
});

test('the trips file carries all conditions and limits, and its notes warn', async ({
  shop,
  site,
}) => {
  const party = [
    { paxType: 'ADULT', min: 2, max: 2 },
    { paxType: 'CHILD', min: 1, max: 2 },
  ];
  await shop.trip({
    maxPartySize: 6,
    childrenNeedAdult: true,
    waiver: 'I can swim.\n\nReally.',
    rates: [
      ...EARLY,
      { weekdays: ['SATURDAY', 'SUNDAY'], price: '120' },
      { timeFrom: '18:00', price: '70' },
      { party, price: '240' },
    ],
    groups: [
      { name: 'Extras', products: [{ name: 'Bag', maxQuantity: 4, rates: [{ price: '5' }] }] },
    ],
  });
  const text = await shop.admin.call('exportTrips', {}, '');
  expect(text).toContain('"saturday, sunday"');
  expect(text).toContain('"2 ADULT, 1-2 CHILD"');
  expect(await importing(shop, text)).toEqual({ created: 0, updated: 0, notes: [] });
  const other = await site.shop();
  await importing(other, text);
  expect(await other.admin.call('exportTrips', {}, '')).toBe(text);

  const file = (cell) =>
    `Name,Departure,Pax type,Price,Rate weekdays\nWalk,,,100,\nWalk,,CHILD,50,\nWalk,,,120,${cell}\nWalk,2027-07-10 09:00,,130,`;
  expect((await importing(shop, file('Sat|sun'))).notes).toEqual([
    expect.stringMatching(/^Row 4: The rate of 120.00 EUR on SATURDAY, SUNDAY names no pax type/),
    expect.stringMatching(/^Row 5: The rate of 130.00 EUR/),
    expect.stringMatching(/^No limit on places.*"Walk"/),
  ]);
  expect((await failure(importing(shop, file('Caturday')))).message).toMatch(
    /Row 4, column "Rate weekdays".*must be days of the week/,
  );
  expect(
    (await failure(importing(shop, 'Name,Price,Rate party\nWalk,9,3-2 ADULT'))).message,
  ).toMatch(/Row 2, column "Rate party".*below min/);
});
