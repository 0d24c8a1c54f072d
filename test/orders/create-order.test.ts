import { expect, failure, race, test } from '../support/fixtures.ts';

test('a visitor books a trip, at the price that the server works out', async ({ shop }) => {
  const trip = await shop.trip({ capacity: 10, price: '149.50' });
  const order = await shop.book(
    trip,
    { adults: 2, children: 1, infants: 1 },
    {
      fields: `status origin startsAt startingOn endingOn paymentStatus total { amount currency }
        paid { amount } balance { amount } participants { type }
        bookings { productName places charges { paxType quantity amount { amount } } }`,
    },
  );
  expect(order).toEqual({
    status: 'CONFIRMED',
    origin: 'STOREFRONT',
    startsAt: '2027-07-10T09:00:00.000Z',
    startingOn: '2027-07-10',
    endingOn: '2027-07-10',
    paymentStatus: 'UNPAID',
    total: { amount: '349.00', currency: 'EUR' },
    paid: { amount: '0.00' },
    balance: { amount: '349.00' },
    participants: [{ type: 'ADULT' }, { type: 'ADULT' }, { type: 'CHILD' }, { type: 'INFANT' }],
    bookings: [
      {
        productName: 'Ticket',
        places: 3,
        charges: [
          { paxType: 'ADULT', quantity: 2, amount: { amount: '299.00' } },
          { paxType: 'CHILD', quantity: 1, amount: { amount: '50.00' } },
          { paxType: 'INFANT', quantity: 1, amount: { amount: '0.00' } },
        ],
      },
    ],
  });
  expect(await shop.remaining(trip)).toBe(7);
});

test('a static trip needs no departure id, and a dynamic one does', async ({ shop }) => {
  expect((await shop.book(await shop.trip(), { departureId: null })).status).toBe('CONFIRMED');
  const departures = [{ startsAt: '2027-07-10T09:00' }, { startsAt: '2027-07-11T09:00' }];
  expect(
    await failure(shop.book(await shop.trip({ departures }), { departureId: null })),
  ).toMatchObject({
    code: 'INVALID_INPUT',
    field: 'selection.departureId',
  });
});

test('participants are stored in the order given', async ({ shop }) => {
  const participants = [
    { type: 'CHILD', name: 'Þóra', dateOfBirth: '2019-03-01' },
    { type: 'adult', name: 'Jón', phone: '' },
  ];
  const fields = 'participants { type name dateOfBirth phone }';
  const order = await shop.book(await shop.trip(), { children: 1 }, { participants, fields });
  expect(order.participants).toEqual([
    { type: 'CHILD', name: 'Þóra', dateOfBirth: '2019-03-01', phone: null },
    { type: 'ADULT', name: 'Jón', dateOfBirth: null, phone: null },
  ]);
});

test('a known address joins its client, whose record a stranger neither changes nor sees', async ({
  shop,
}) => {
  const trip = await shop.trip();
  await shop.book(trip, {}, { client: { email: 'anna@example.com', phone: '+354 555 1234' } });
  const client = { email: ' ANNA@Example.com ', firstName: 'Someone' };
  const second = await shop.book(trip, {}, { client, fields: 'contact { firstName phone }' });
  expect(second.contact).toEqual({ firstName: 'Someone', phone: null });
  expect(await shop.admin.call('clients', {}, 'nodes { firstName email }')).toEqual({
    nodes: [{ firstName: 'Anna', email: 'anna@example.com' }],
  });
  const peek = shop.book(trip, {}, { client, fields: 'client { phone }' });
  expect(await failure(peek)).toMatchObject({ code: 'NOT_AUTHORIZED' });
});

test('parallel first orders from one address make one client', async ({ shop }) => {
  const trip = await shop.trip();
  const client = { email: 'new@example.com' };
  expect(await race(10, () => shop.book(trip, {}, { client }))).toEqual({ OK: 10 });
  expect(await shop.count('Client')).toBe(1);
  expect(await shop.count('Event', "name = 'CLIENT_CREATED'")).toBe(1);
});

test('codes are short, unambiguous and unrelated', async ({ shop }) => {
  const trip = await shop.trip();
  const orders = await Promise.all(Array.from({ length: 30 }, () => shop.book(trip)));
  const codes = orders.map(({ code }) => code);
  for (const code of codes)
    expect(code).toMatch(/^[^\Wa-z01258BILOSUVZ]{4}-[^\Wa-z01258BILOSUVZ]{4}$/);
  for (const place of [0, 1, 2, 3, 5, 6, 7, 8]) {
    expect(new Set(codes.map((code) => code[place])).size).toBeGreaterThan(5);
  }
});

test('an order is found by its code and address, however they are typed', async ({ shop }) => {
  const order = await shop.book(await shop.trip(), {}, { client: { email: 'anna@example.com' } });
  const find = (code, email) => shop.visitor.call('orderPublicUrl', { code, email }, '');
  expect(await find(order.code.toLowerCase().replace('-', ' '), 'Anna@example.com')).toBe(
    order.publicUrl,
  );
  expect(await find(order.code, 'other@example.com')).toBeNull();
  expect(await find(order.code, '')).toBeNull();
  expect(await find('', 'anna@example.com')).toBeNull();
  expect(await (await fetch(order.publicUrl)).text()).toContain(order.code);
  expect((await fetch(`${order.publicUrl.slice(0, -4)}0000`)).status).toBe(404);
});

test('booking closes at the cut-off, and when the departure has left', async ({ shop, site }) => {
  const [early, plain] = [await shop.trip({ bookingCutoffInDays: 2 }), await shop.trip()];
  site.setTime('2027-07-08T08:59:00Z');
  expect((await shop.book(early)).status).toBe('CONFIRMED');
  site.setTime('2027-07-08T09:00:00Z');
  expect(await failure(shop.book(early))).toMatchObject({ code: 'BOOKING_CLOSED' });
  expect(await shop.quote(early)).toMatchObject({ isValid: false, errorCode: 'BOOKING_CLOSED' });
  site.setTime('2027-07-10T09:00:00Z');
  expect(await failure(shop.book(plain))).toMatchObject({ code: 'BOOKING_CLOSED' });
});

const NOBODY = '01890a5d-ac96-774b-bcce-b302099a8057';

test.for([
  ['selection.pax[0].count', { adults: -1 }],
  ['selection.pax[0].count', { adults: 100_000 }],
  ['selection.pax', { adults: 0 }],
  ['selection.pax', { adults: 0, infants: 1 }],
  ['selection.pax[0].type', { pax: [{ type: 'DOG', count: 1 }] }],
  ['selection.items', { items: [] }],
  ['selection.tripId', { tripId: 'nonsense' }],
  ['selection.duration', { duration: 3 }],
  ['selection.items[0].seats', { seats: ['3A'] }],
  ['client.email', {}, { client: { email: 'anna' } }],
  ['client.email', {}, { client: { email: 'a@example.com, b@example.com' } }],
  ['client.firstName', {}, { client: { firstName: '  ' } }],
  ['client.firstName', {}, { client: { firstName: 'A\r\nBcc: x@example.com' } }],
  ['client.lastName', {}, { client: { lastName: 'a\u0000b' } }],
  ['client.lastName', {}, { client: { lastName: '\ud800' } }],
  ['client.lastName', {}, { client: { lastName: undefined } }],
  ['participants', { adults: 2 }, { participants: [{ type: 'ADULT' }] }],
  ['participants[0].type', {}, { participants: [{ type: 'CHILD' }] }],
  [
    'participants[0].dateOfBirth',
    {},
    { participants: [{ type: 'ADULT', dateOfBirth: '1990-02-30' }] },
  ],
  ['selection.tripId', { tripId: NOBODY }, {}, 'NOT_FOUND'],
  ['selection.departureId', { departureId: NOBODY }, {}, 'NOT_FOUND'],
  ['selection.items[0].productId', { items: [{ productId: NOBODY }] }, {}, 'NOT_FOUND'],
  ['paymentIntention', {}, { paymentIntention: 'PAY_DEPOSIT' }, 'DEPOSIT_NOT_ALLOWED'],
  ['selection.pax', { adults: 6 }, {}, 'SOLD_OUT'],
])(
  'a fault in %s is named, and leaves nothing behind',
  async ([field, wish, more, code], { shop }) => {
    const trip = await shop.trip({ capacity: 5 });
    expect(await failure(shop.book(trip, wish, more))).toMatchObject({
      code: code ?? 'INVALID_INPUT',
      field,
    });
    expect(await shop.remaining(trip)).toBe(5);
    for (const table of ['Order', 'Client', 'Stock']) expect(await shop.count(table)).toBe(0);
    expect(await shop.count('Event', '"orderId" IS NOT NULL')).toBe(0);
  },
);

test("another trip's departure or product cannot be borrowed", async ({ shop }) => {
  const [dear, cheap] = [await shop.trip(), await shop.trip({ price: '1' })];
  const items = [{ productId: cheap.products[0].id }];
  expect(await failure(shop.book(dear, { items }))).toMatchObject({ code: 'NOT_FOUND' });
  const departureId = dear.departures[0].id;
  expect(await failure(shop.book(cheap, { departureId }))).toMatchObject({ code: 'NOT_FOUND' });
});

test('nobody travels without a product', async ({ shop }) => {
  const trip = await shop.trip();
  const items = [{ productId: trip.products[0].id, participantIndexes: [0] }];
  expect(await failure(shop.book(trip, { adults: 2, items }))).toMatchObject({
    field: 'selection.items',
    message: expect.stringContaining('traveller 1'),
  });
});

test('orders are listed newest first, each on exactly one page', async ({ shop }) => {
  const trip = await shop.trip();
  const ids = [];
  for (let count = 0; count < 5; count++) ids.unshift((await shop.book(trip)).id);
  const fields = 'nodes { id } totalCount pageInfo { hasNextPage endCursor }';
  const first = await shop.admin.call('orders', { first: 3 }, fields);
  const second = await shop.admin.call(
    'orders',
    { first: 3, after: first.pageInfo.endCursor },
    fields,
  );
  expect([...first.nodes, ...second.nodes].map(({ id }) => id)).toEqual(ids);
  expect([first, second]).toMatchObject([
    { totalCount: 5, pageInfo: { hasNextPage: true } },
    { totalCount: 5, pageInfo: { hasNextPage: false } },
  ]);
  expect(await failure(shop.admin.call('orders', { after: 'x' }, fields))).toMatchObject({
    field: 'after',
  });
});
