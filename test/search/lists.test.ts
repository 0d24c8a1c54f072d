import { getNamedType, isObjectType } from 'graphql';
import { schema } from '../../src/api/graphql/schema.ts';
import { buildWorld } from '../access/matrix/world.ts';
import { member } from '../access/people.ts';
import { all, rule } from '../automations/steps.ts';
import { expect, failure, testWith } from '../support/fixtures.ts';
import { statementsOf } from '../support/statements.ts';

const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));

const idsOf = (rows) => rows.map(({ id }) => id);
const listed = async (shop, filter) =>
  idsOf((await shop.admin.call('orders', { filter }, 'nodes { id }')).nodes).reverse();

test('orders are filtered by their days, trip and origin', async ({ site }) => {
  const shop = await site.shop({ timeZone: 'Pacific/Auckland' });
  const starts = ['2027-07-10T00:30', '2027-07-10T23:30', '2027-07-11T00:00'];
  const trip = await shop.trip({ departures: starts.map((startsAt) => ({ startsAt })) });
  const [orders, callers] = [[], [shop.visitor, shop.admin, await shop.key()]];
  // Midnight in Auckland lies between the first two.
  for (const [at, time] of ['10:59', '11:01', '12:00'].entries()) {
    site.setTime(`2027-01-20T${time}:00Z`);
    orders.push(
      (await shop.book(trip, { departureId: trip.departures[at].id }, { as: callers[at] })).id,
    );
  }
  const [first, second, third] = orders;
  const other = (
    await shop.book(await shop.trip({ departures: [{ startsAt: '2027-08-01T09:00' }] }))
  ).id;
  expect(await listed(shop, { createdTo: '2027-01-20' })).toEqual([first]);
  expect(await listed(shop, { createdFrom: '2027-01-21' })).toEqual([second, third, other]);
  expect(await listed(shop, { startingFrom: '2027-07-10', startingTo: '2027-07-10' })).toEqual([
    first,
    second,
  ]);
  expect(await listed(shop, { startingFrom: '2027-07-11', tripId: trip.id })).toEqual([third]);
  expect(await listed(shop, { origins: ['STAFF', 'WORKSPACE_API'] })).toEqual([second, third]);
  expect(await listed(shop, { statuses: [] })).toEqual([]);
  const backwards = listed(shop, { createdFrom: '2027-02-01', createdTo: '2027-01-01' });
  expect(await failure(backwards)).toMatchObject({ field: 'filter.createdTo' });
});

test('each payment status finds the orders that show it, and the last change those changed', async ({
  site,
}) => {
  const shop = await site.shop({ depositPercent: '20' });
  const trip = await shop.trip();
  async function paid(amount, more) {
    const order = await shop.book(trip, {}, more);
    if (amount) await shop.pay(order, amount);
    return order;
  }
  const orders = {
    UNPAID: await paid(),
    PARTIALLY_PAID: await paid('10'),
    DEPOSIT_PAID: await paid('20', { paymentIntention: 'PAY_DEPOSIT' }),
    PAID: await paid('100'),
    REFUND_DUE: await paid('100'),
    REFUNDED: await paid('100'),
  };
  const worker = await site.addServer({ WAYPOST_ROLE: 'all' });
  await site.settle();
  site.setTime('2027-01-16T08:00:00Z');
  await shop.cancel(orders.REFUND_DUE);
  await site.settle();
  await worker.stop();
  await shop.admin.call('refundOrder', { input: { orderId: orders.REFUNDED.id } });
  for (const [status, order] of Object.entries(orders)) {
    expect(await shop.read(order, 'paymentStatus')).toEqual({ paymentStatus: status });
    expect(await listed(shop, { paymentStatuses: [status] })).toEqual([order.id]);
  }
  const [all, moment] = [idsOf(Object.values(orders)), '2027-01-16T00:00:00Z'];
  expect(await listed(shop, { updatedSince: moment })).toEqual(all.slice(4));
  expect(await listed(shop, { updatedBefore: moment })).toEqual(all.slice(0, 4));
  expect((await shop.read(orders.REFUNDED, 'updatedAt')).updatedAt).toMatch(/^2027-01-16T08:0/);
  expect((await shop.read(orders.PAID, 'updatedAt')).updatedAt).toMatch(/^2027-01-15/);
});

/** Every row, a page of `first` at a time. */
async function walk(api, list, sort, first = 2, fields = 'id') {
  const rows = [];
  for (let after, more = true; more; ) {
    const page = await api.call(
      list,
      { sort, first, after },
      `nodes { ${fields} } pageInfo { endCursor hasNextPage }`,
    );
    rows.push(...page.nodes);
    [after, more] = [page.pageInfo.endCursor, page.pageInfo.hasNextPage];
  }
  return rows;
}

test('names sort as people expect, and what has no value comes last both ways', async ({
  shop,
}) => {
  const names = ['adams', 'Ólafsson', 'Ólafsson', 'Pierce', 'Zhu'];
  const days = ['12', '10', '11', '10'];
  for (const at of [3, 1, 0, 2]) {
    const trip = await shop.trip({
      name: names[at],
      departures: [{ startsAt: `2027-07-${days[at]}T09:00` }],
    });
    await shop.book(trip, {}, { client: { lastName: names[at] } });
  }
  const client = { firstName: 'A', lastName: 'Zhu', email: 'zhu@example.com' };
  for (const amount of ['5', '500', '6'])
    await shop.admin.call('buyGiftCertificate', { input: { amount, client } });
  const column = async (list, by, field, descending) =>
    (await walk(shop.admin, list, { by, descending }, 2, field)).map(
      (it) => JSON.stringify(it).match(/:"?([^:"{}]+)"?}+$/)[1],
    );
  expect(await column('clients', 'NAME', 'lastName')).toEqual(names);
  expect(await column('trips', 'NAME', 'name', true)).toEqual(names.slice(0, 4).reverse());
  expect(await column('orders', 'NAME', 'contact { lastName }')).toEqual([...names, 'Zhu', 'Zhu']);
  const starts = days.toSorted().map((it) => `2027-07-${it}`);
  const none = ['null', 'null', 'null'];
  expect(await column('orders', 'STARTS_AT', 'startingOn')).toEqual([...starts, ...none]);
  expect(await column('orders', 'STARTS_AT', 'startingOn', true)).toEqual([
    ...starts.reverse(),
    ...none,
  ]);
  expect(await column('orders', 'BALANCE', 'balance { amount }', true)).toEqual(
    ['500', '100', '100', '100', '100', '6', '5'].map((it) => `${it}.00`),
  );
  const { pageInfo } = await shop.admin.call(
    'orders',
    { sort: { by: 'NAME' } },
    'pageInfo { endCursor }',
  );
  for (const sort of [{ by: 'TOTAL' }, undefined]) {
    const mixed = shop.admin.call('orders', { sort, after: pageInfo.endCursor }, 'totalCount');
    expect(await failure(mixed)).toMatchObject({ code: 'INVALID_INPUT', field: 'after' });
  }
});

const ROOTS = Object.values(schema.getQueryType().getFields());

test('every sort of every list gives each row once, on pages of any size', async ({ site }) => {
  const { shop } = await buildWorld(site);
  const client = { firstName: 'A', lastName: 'B', email: 'a@example.com' };
  for (const price of [null, '5', '5', null]) {
    const { id } = await shop.admin.call('requestQuotation', {
      input: { client, request: 'A price' },
    });
    const input = { title: 'Offer', price, expiresAt: '2027-03-01T00:00:00Z' };
    if (price) await shop.admin.call('proposeQuotation', { id, input });
  }
  const sorted = ROOTS.flatMap(({ name, args }) => {
    const sort = args.find((it) => it.name === 'sort');
    return sort
      ? getNamedType(getNamedType(sort.type).getFields().by.type)
          .getValues()
          .map((it) => [name, it.name])
      : [];
  });
  expect(sorted.length).toBeGreaterThan(25);
  for (const [list, by] of sorted) {
    const all = idsOf(await walk(shop.admin, list, undefined, 100));
    expect(all, list).not.toEqual([]);
    for (const descending of [false, true]) {
      const whole = await walk(shop.admin, list, { by, descending }, 100);
      expect(idsOf(whole).sort(), `${list} by ${by}`).toEqual(all.toSorted());
      const size = Math.ceil(all.length / 5);
      expect(await walk(shop.admin, list, { by, descending }, size), `${list} by ${by}`).toEqual(
        whole,
      );
    }
  }
});

test('an order leads to its trip and departure, and those back to their orders', async ({
  shop,
}) => {
  const trip = await shop.trip({
    departures: ['10', '11', '12'].map((day) => ({ startsAt: `2027-07-${day}T09:00` })),
  });
  const agent = await member(shop, ['AGENT']);
  const book = (at, more) => shop.book(trip, { departureId: trip.departures[at].id }, more);
  const orders = [
    await book(0),
    await book(0, { client: { lastName: 'Müller' } }),
    await book(1, { as: agent }),
  ];
  await shop.pay(orders[2], '10');
  const links = `trip { id } departure { id } client { orders { nodes { id } } }
    bookings { product { name } variant { id } participants { type } } timeline { actor { kind name } }`;
  const { timeline, ...linked } = await agent.call('order', { id: orders[2].id }, links);
  expect(linked).toEqual({
    trip: { id: trip.id },
    departure: { id: trip.departures[1].id },
    client: { orders: { nodes: [{ id: orders[2].id }] } },
    bookings: [
      {
        product: { name: 'Ticket' },
        variant: { id: trip.products[0].variants[0].id },
        participants: [{ type: 'ADULT' }],
      },
    ],
  });
  expect([timeline[0].actor, timeline.at(-1).actor]).toEqual([
    { kind: 'STAFF', name: agent.email },
    { kind: 'API_KEY', name: 'Site' },
  ]);
  const byGuide = await (await member(shop, ['GUIDE'])).call(
    'order',
    { id: orders[2].id },
    'timeline { actor { name } }',
  );
  expect(byGuide.timeline[0].actor).toEqual({ name: null });

  const fields = `departures { orders(first: 1) { totalCount nodes { id ${links} } }
    named: orders(filter: { search: "mull" }) { nodes { id } } }`;
  const read = () => agent.call('trip', { id: trip.id }, fields);
  const { departures } = await read();
  expect(
    departures.map(({ orders: all, named }) => [
      all.totalCount,
      ...idsOf(all.nodes),
      idsOf(named.nodes),
    ]),
  ).toEqual([
    [2, orders[1].id, [orders[1].id]],
    [1, orders[2].id, []],
    [0, []],
  ]);
  const few = await statementsOf(read);
  await book(2);
  const departuresMore = ['13', '14', '15'].map((day) => ({ startsAt: `2027-07-${day}T09:00` }));
  await shop.admin.call('addDepartures', { tripId: trip.id, departures: departuresMore });
  await read();
  expect(await statementsOf(read)).toHaveLength(few.length);
  const denied = shop.visitor.call('trip', { id: trip.id }, 'departures { orders { totalCount } }');
  expect(await failure(denied)).toMatchObject({ code: 'NOT_AUTHORIZED' });
});

/** Ids that name no record of ours, or one that is beside them or closed to the reader. */
const NOT_FOLLOWED = [
  /\.(uniqueId|taxId|fieldId|activityId|severityId|recordId|partnerReferenceId)$/,
  /^Partner(Booking|Slot)\./,
  /^(ActionFile|InvoiceLine|OrderConflict)\./,
  /^(OrderFile|StatementLine)\.bookingId$/,
];

test('beside every id that staff would follow stands its object', () => {
  const lone = Object.values(schema.getTypeMap())
    .filter((type) => isObjectType(type) && type !== schema.getMutationType())
    .flatMap((type) =>
      Object.keys(type.getFields())
        .filter((name) => /Ids?$/.test(name) && !type.getFields()[name.replace(/Id(s?)$/, '$1')])
        .map((name) => `${type}.${name}`),
    );
  expect(lone.filter((it) => !NOT_FOLLOWED.some((pattern) => pattern.test(it)))).toEqual([]);
});

test('what was written can be read back as it was written', async ({ site }) => {
  const shop = await site.shop({ requiredFields: { client: { phone: true } } });
  const products = [{ name: 'Ticket', position: 7, rates: [{ price: '5' }] }];
  const { id } = await shop.trip({ products, requiredFields: { client: { address: true } } });
  const own =
    'ownAllowDeposit allowDeposit ownRequiredFields { client { phone address } } products { position }';
  expect(await shop.admin.call('trip', { id }, own)).toEqual({
    ownAllowDeposit: true,
    allowDeposit: false,
    ownRequiredFields: { client: { phone: false, address: true } },
    products: [{ position: 7 }],
  });
  expect(await failure(shop.admin.call('trip', {}))).toMatchObject({ field: 'slug' });

  const rapyd = { accessKey: 'unused-access', secretKey: 'unused-secret', testMode: true };
  await shop.admin.call('setPaymentProvider', { input: { type: 'SANDBOX', rapyd } }, 'type');
  const providers = await shop.admin.call('paymentProviders', {}, 'type settings');
  expect(providers.find(({ type }) => type === 'RAPYD').settings).toEqual({ testMode: true });

  const client = (lastName) =>
    shop.create('Client', { firstName: 'A', lastName, email: `${lastName}@example.com` });
  const [added] = [await client('Added'), await client('Ruled')];
  const filter = all(rule('client.lastName', 'Exact', 'Ruled'));
  const segment = await shop.create('Segment', { name: 'Both', filter, addClientIds: [added.id] });
  const members = 'clients { totalCount } added: clients(onlyAdded: true) { nodes { id } }';
  expect(await shop.admin.call('segment', segment, members)).toEqual({
    clients: { totalCount: 2 },
    added: { nodes: [added] },
  });
});
