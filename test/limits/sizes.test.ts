// Each limit is passed by far, on a server whose heap is capped.
import { getIntrospectionQuery } from 'graphql';
import { expect, failure, test } from '../support/fixtures.ts';
import { startWaypost } from '../support/process.ts';

const MEGABYTE = 1024 * 1024;
const times = (count, make, between = ' ') =>
  Array.from({ length: count }, (_, index) => make(index)).join(between);
const nested = (count, open, inner, close) => open.repeat(count) + inner + close.repeat(count);
const dayAfter = (days) => new Date(Date.UTC(2099, 0, 1 + days)).toISOString().slice(0, 10);

async function onSmallHeap({ site, shop }) {
  const env = { ...site.env, WAYPOST_ROLE: 'api', NODE_OPTIONS: '--max-old-space-size=256' };
  const { url } = await startWaypost(env);
  return { url, visitor: shop.visitor.at(url), admin: shop.admin.at(url) };
}

async function expectRefusals(cases) {
  for (const [name, [call, limit, words]] of Object.entries(cases)) {
    const { code, message, ...details } = await failure(call());
    expect([code, details.limit ?? details.field, message], name).toEqual([
      details.limit ? 'TOO_LARGE' : 'INVALID_INPUT',
      limit,
      expect.stringContaining(words),
    ]);
  }
}

test('a request past a limit is refused with its name', async ({ site, shop }) => {
  const { visitor, admin } = await onSmallHeap({ site, shop });
  const trip = await shop.trip({ departures: [{ startsAt: '2099-07-10T09:00' }] });
  const ask = (query, variables) => () => visitor.run(query, variables);
  const about = (fields, more = '') => ask(`{ trip(slug: "${trip.slug}") { ${fields} } } ${more}`);
  const doubling = times(60, (n) => `fragment F${n} on Trip { ...F${n + 1} ...F${n + 1} }`);
  const send = (as, value) => () => as.run('{ __typename }', { value });
  const book = (wish, more) => () => shop.book(trip, wish, { as: visitor, ...more });
  const create = (name, input) => () => admin.call(`create${name}`, { input });
  const action = (input) =>
    create('Action', { name: 'A', code: 'a', email: { subject: 'A', text: 'A' }, ...input });
  const halfHours = times(48, (n) => new Date(n * 1_800_000).toISOString().slice(11, 16));
  const quarters = halfHours.replaceAll(':00', ':15').replaceAll(':30', ':45');
  const rules = [halfHours, quarters].map((it) => ({ times: it.split(' ') }));
  const filter = JSON.parse(nested(12, '{"mode":"And","items":[', '', ']}'));

  await expectRefusals({
    "a visitor's body": [send(visitor, 'x'.repeat(2 * MEGABYTE)), 'body', '1 MB'],
    "staff's body": [send(admin, 'x'.repeat(31 * MEGABYTE)), 'body', '30 MB'],
    'many values': [send(admin, Array(3_000_000).fill([])), 'body', '200000 values'],
    'deep values': [
      send(visitor, [JSON.parse(nested(999, '[', '', ']')), 'x'.repeat(20_000)]),
      'body',
      '64 deep',
    ],
    depth: [about(nested(12, 'nextDeparture { trip {', 'id', '} }')), 'depth', '20 fields'],
    brackets: [about(`name(language: ${nested(7000, '[', '', ']')})`), 'depth', '20 fields'],
    'a circle': [about('...A', 'fragment A on Trip { ...A }'), 'depth', '20 fields'],
    aliases: [about(times(3000, (n) => `a${n}: id`)), 'aliases', '100 aliases'],
    introspection: [ask('{ __schema { a: types { name } } }'), 'aliases', 'Introspection'],
    tokens: [about('id '.repeat(300_000)), 'tokens', '15000 tokens'],
    fields: [about('...F0', `${doubling} fragment F60 on Trip { id }`), 'fields', '1000 fields'],
    repeats: [about(times(900, (n) => `name(language: "${n}")`)), 'repeats', '50 times'],
    fragments: [about(nested(20, '... {', 'id', '}').repeat(40)), 'fragments', '500 times'],
    operations: [ask(times(500, (n) => `query Q${n} { __typename }`)), 'definitions', '100'],
    page: [ask('{ trips(first: 1000000) { nodes { id } } }'), 'first', 'at most 100'],
    list: [book({ items: Array(5000).fill({ productId: trip.id }) }), 'selection.items', 'at most'],
    party: [book({ adults: 400, children: 400 }), 'selection.pax', '500 travellers'],
    participants: [
      book({}, { participants: Array(9000).fill({ type: 'ADULT' }) }),
      'participants',
      '500 entries',
    ],
    days: [
      () =>
        admin.call(
          'supplierReport',
          { input: { supplierId: trip.id, from: '1900-01-01', to: '2199-01-01' } },
          '__typename',
        ),
      'to',
      '92 days',
    ],
    recurrence: [create('Trip', { name: 'A', slug: 'a', rules }), 'rules', '30000 departures'],
    filter: [
      action({ triggers: [{ event: 'ORDER_CONFIRMED', filter }] }),
      expect.stringContaining('triggers[0].filter'),
      '10 deep',
    ],
    template: [
      action({ email: { subject: 'A', text: 'x'.repeat(5 * MEGABYTE) } }),
      'email.text',
      'at most',
    ],
  });
  expect((await visitor.run(getIntrospectionQuery())).types.length).toBeGreaterThan(100);
});

test('a query is stopped by what it costs as it runs', async ({ site, shop }) => {
  const { visitor, admin } = await onSmallHeap({ site, shop });
  const departures = Array.from({ length: 1000 }, (_, n) => ({ startsAt: `${dayAfter(n)}T09:00` }));
  const products = Array.from({ length: 20 }, (_, n) => ({ name: `P${n}`, rates: [{ price: 1 }] }));
  const { id, slug } = await shop.trip({ departures, products, description: 'x'.repeat(20_000) });
  const each = (fields) => () => visitor.call('trip', { slug }, `departures { ${fields} }`);
  const aliased = (count, field) => times(count, (n) => `a${n}: ${field}`);
  const offers = `offers { ${aliased(20, 'remaining')} }`;

  await expectRefusals({
    'lists in lists': [
      each('trip { departures { trip { departures { id } } } }'),
      'departures',
      '30000',
    ],
    'many fields': [each(offers), 'cost', '200000'],
    'fields that wait': [each(`offers { ${aliased(9, 'remaining')} }`), 'cost', '200000'],
    'long texts': [each(`trip { ${aliased(90, 'description')} }`), 'cost', '200000'],
    errors: [each(aliased(90, 'lowestPrice(currency: "no") { amount }')), 'cost', '200000'],
    'a mutation': [
      () => admin.call('updateTrip', { id, input: { name: 'New' } }, `departures { ${offers} }`),
      'cost',
      'The mutation has run',
    ],
  });
  const within = await each('offers { remaining }')();
  expect(within.departures.flatMap((it) => it.offers)).toHaveLength(20_000);
});

test('many long documents do not fill the memory', async ({ site, shop }) => {
  const { admin } = await onSmallHeap({ site, shop });
  const padding = 'x'.repeat(12 * MEGABYTE);
  for (let n = 0; n < 22; n++)
    expect((await failure(admin.run(`? ${n} ${padding}`))).message).toContain('Syntax Error');
});

test('the most that the limits allow fits into the memory', async ({ site, shop }) => {
  const { url, admin, visitor } = await onSmallHeap({ site, shop });
  const halfHours = times(48, (n) => new Date(n * 1_800_000).toISOString().slice(11, 16));
  const products = [{ name: 'Ticket', rates: [{ price: '10' }] }];
  const input = {
    name: 'Ferry',
    slug: 'ferry',
    products,
    rules: [{ times: halfHours.split(' ') }],
  };
  const { id } = await admin.call('createTrip', { input });
  const made = await site.sql('SELECT count(*)::int FROM "Departure" WHERE "tripId" = $1', [id]);
  expect(made[0].count).toBeGreaterThan(26_000);

  const report = await fetch(`${url}/messages/reports`, {
    method: 'POST',
    headers: { ...admin.headers, 'content-type': 'message/rfc822' },
    body: 'x\n'.repeat(15 * MEGABYTE),
  });
  expect(report.status).toBe(400);
  expect(await visitor.run('{ __typename }')).toBe('Query');
});
