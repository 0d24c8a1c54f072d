import { expect, failure, race, test } from '../support/fixtures.ts';

test('a cancelled order frees its places, and owes nothing', async ({ shop }) => {
  const trip = await shop.trip({ capacity: 2 });
  const order = await shop.book(trip, { adults: 2 });
  expect(await shop.cancel(order, 'Ill')).toMatchObject({
    status: 'CANCELLED',
    total: { amount: '200.00' },
    balance: { amount: '0.00' },
  });
  expect(await shop.remaining(trip)).toBe(2);
  expect((await shop.book(trip, { adults: 2 })).status).toBe('CONFIRMED');
});

test('cancelling many times at once frees the places once', async ({ shop }) => {
  const trip = await shop.trip({ capacity: 5 });
  const [order] = [await shop.book(trip, { adults: 2 }), await shop.book(trip, { adults: 3 })];
  expect(await race(10, () => shop.cancel(order))).toEqual({ OK: 10 });
  expect(await shop.remaining(trip)).toBe(2);
  expect(await shop.count('Event', "name = 'ORDER_CANCELLED'")).toBe(1);
});

test('an id that is missing or malformed cancels nothing', async ({ shop }) => {
  const trip = await shop.trip();
  await shop.book(trip);
  expect(await failure(shop.cancel({ id: '' }))).toMatchObject({
    code: 'INVALID_INPUT',
    field: 'id',
  });
  expect(await failure(shop.cancel({}))).toMatchObject({ code: 'INVALID_INPUT', field: 'id' });
  expect(await failure(shop.cancel({ id: trip.id }))).toMatchObject({ code: 'NOT_FOUND' });
  expect(await shop.admin.call('order', { id: '' })).toBeNull();
  expect(await shop.count('Order', "status = 'CONFIRMED'")).toBe(1);
});

test('a look-up or a bulk cancellation with no id finds and changes nothing', async ({ shop }) => {
  const { code, contact } = await shop.book(await shop.trip());
  const calls = [
    shop.admin.call('order'),
    shop.visitor.call('orderPublicUrl', { code }, ''),
    shop.visitor.call('orderPublicUrl', { email: contact.email }, ''),
    shop.admin.call('cancelDeparture', { input: {} }, '__typename'),
    shop.admin.call('cancelDeparture', { id: '', input: {} }, '__typename'),
  ];
  for (const refusal of await Promise.all(calls.map(failure)))
    expect(refusal.code).toMatch(/^(INVALID_INPUT|GRAPHQL_VALIDATION_FAILED)$/);
  for (const query of ['', `code=${code}`, `email=${contact.email}`]) {
    const response = await fetch(`${shop.site.url}/v1/orders/public-url?${query}`, shop.admin);
    expect(await response.json()).toMatchObject({ status: 400, code: 'INVALID_INPUT' });
  }
  expect(await shop.count('Order', "status = 'CONFIRMED'")).toBe(1);
});
