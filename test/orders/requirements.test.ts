import { expect, failure, test } from '../support/fixtures.ts';

test("the workspace's required fields are enforced, and a trip overrides them one by one", async ({
  site,
}) => {
  const shop = await site.shop({
    requiredFields: { client: { phone: true }, participant: { name: true } },
  });
  const plain = await shop.trip();
  const abroad = await shop.trip({
    requiredFields: { client: { phone: false }, participant: { passportNumber: true } },
  });
  const fields =
    'requiredFields { client { email phone } participant { name passportNumber gender } }';
  expect((await shop.visitor.call('trip', { slug: abroad.slug }, fields)).requiredFields).toEqual({
    client: { email: true, phone: false },
    participant: { name: true, passportNumber: true, gender: false },
  });

  const lacking = async (trip, more) => (await failure(shop.book(trip, {}, more))).field;
  const named = { type: 'ADULT', name: 'Jón' };
  expect(await lacking(plain, { client: { phone: ' ' } })).toBe('client.phone');
  expect(await lacking(plain, { client: { phone: '555 1234' } })).toBe('participants[0].name');
  expect(await lacking(abroad, { participants: [named] })).toBe('participants[0].passportNumber');
  const order = await shop.book(abroad, {}, { participants: [{ ...named, passportNumber: 'A1' }] });
  expect(order.status).toBe('CONFIRMED');
});

test("a date of birth must fit the pax type's ages on the day of departure", async ({ shop }) => {
  await shop.create('PaxType', { code: 'YOUTH', name: 'Youth', minAge: 12, maxAge: 17 });
  const trip = await shop.trip({ rates: [{ paxType: 'YOUTH', price: '30' }] });
  const book = (dateOfBirth) =>
    shop.book(
      trip,
      { pax: [{ type: 'YOUTH', count: 1 }] },
      { participants: [{ type: 'YOUTH', dateOfBirth }] },
    );
  for (const born of ['2009-07-11', '2015-07-10'])
    expect((await book(born)).total.amount).toBe('30.00');
  for (const born of ['2009-07-10', '2015-07-11']) {
    expect(await failure(book(born))).toMatchObject({ field: 'participants[0].dateOfBirth' });
  }
});

test('each traveller must have as many products of a group as it asks for', async ({ shop }) => {
  const rooms = ['Twin', 'Single'].map((name) => ({ name, rates: [{ price: '10' }] }));
  const trip = await shop.trip({
    groups: [{ name: 'Room', minChoices: 1, maxChoices: 1, products: rooms }],
  });
  const [twin, single, ticket] = trip.products.map(({ id }) => ({ productId: id }));
  const adults = (count) => ({ pax: [{ type: 'ADULT', count }] });
  const book = (items) => shop.book(trip, { adults: 3, items });
  expect((await failure(book([ticket]))).message).toContain('at least 1 of "Room"');
  expect((await failure(book([twin, single]))).message).toContain('at most 1 of "Room"');
  expect(
    (
      await book([
        { ...twin, ...adults(2) },
        { ...single, ...adults(1) },
      ])
    ).total.amount,
  ).toBe('30.00');
});

test('booking closes a number of minutes before departure', async ({ shop, site }) => {
  const trip = await shop.trip({ bookingCutoffInMinutes: 90 });
  site.setTime('2027-07-10T07:29:00Z');
  expect((await shop.quote(trip)).isValid).toBe(true);
  site.setTime('2027-07-10T07:30:00Z');
  expect(await shop.quote(trip)).toMatchObject({ errorCode: 'BOOKING_CLOSED' });
});
