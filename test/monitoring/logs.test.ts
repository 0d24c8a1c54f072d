import { loggable } from '../../src/platform/loggable.ts';
import { account, forgot, logIn, PASSWORD } from '../accounts/people.ts';
import { Stripe } from '../providers/stand-ins/stripe.ts';
import { expect, failure, testWith } from '../support/fixtures.ts';
import { startWaypost } from '../support/process.ts';

const test = testWith(() => ({ WAYPOST_ROLE: 'api' }));

const departures = [{ startsAt: '2099-07-10T09:00', capacity: 5 }];

/** A process of its own at the debug level, and the shop as it is reached there. */
async function observe({ shop, site }, env = {}) {
  const run = await startWaypost({ ...site.env, WAYPOST_LOG_LEVEL: 'debug', ...env });
  const callers = { visitor: shop.visitor.at(run.url), admin: shop.admin.at(run.url) };
  const lines = () => run.stderr.split('\n').slice(0, -1).map(JSON.parse);
  async function linesOf(id) {
    const own = () => lines().filter(({ requestId }) => requestId === id);
    await expect.poll(() => own().at(-1)?.msg).toBe('request');
    return own();
  }
  return { run, lines, linesOf, there: Object.assign(Object.create(shop), callers) };
}

/** Until the returned function is called, writing to the table fails with words that quote it. */
async function breakTable(site, table: string, column: string) {
  await site.sql(`ALTER TABLE "${table}" ADD CONSTRAINT broken
    CHECK ("${column}"::text::int > 0) NOT VALID`);
  return () => site.sql(`ALTER TABLE "${table}" DROP CONSTRAINT broken`);
}

test('each request has an id and one line, and a fault is found by it', async ({ shop, site }) => {
  const { run, linesOf, there } = await observe({ shop, site });
  const as = (id) => there.admin.with({ 'x-request-id': id });
  const get = (path, headers) => fetch(run.url + path, { headers });
  const idOf = async (...request) => (await get(...request)).headers.get('x-request-id');

  await as('edge-1').run(
    '{ mine: workspace { id } ...F } fragment F on Query { trips { totalCount } }',
  );
  expect(await linesOf('edge-1')).toEqual([
    {
      level: 'info',
      time: expect.any(Number),
      requestId: 'edge-1',
      method: 'POST',
      route: '/graphql',
      fields: ['workspace', 'trips'],
      status: 200,
      ms: expect.any(Number),
      msg: 'request',
    },
  ]);
  for (const given of ['a b', '"}', 'x'.repeat(129)])
    expect(await idOf('/graphql', { 'x-request-id': given })).toMatch(/^[\da-f-]{36}$/);
  const expected = {
    '/health/ready': { level: 'debug', route: '/health/ready', status: 200 },
    '/v1/trips/geysir': { route: '/v1/trips/:slug', status: 401, code: 'INVALID_CREDENTIALS' },
    '/v1/orders': { route: '/v1/orders', status: 405 },
    '/v1/nothing': { route: '/v1/*', status: 404 },
    '/nothing': { level: 'info', route: '/*', status: 404 },
  };
  for (const [path, line] of Object.entries(expected))
    expect(await linesOf(await idOf(path))).toMatchObject([line]);

  const trip = await shop.trip({ departures });
  const page = new URL((await shop.book(trip)).publicUrl).pathname;
  await site.sql('ALTER TABLE "Stock" RENAME TO "Hidden"; ALTER TABLE "Order" RENAME TO "Gone"');
  const error = await failure(there.book(trip, {}, { as: as('graphql') }));
  const rest = await get('/v1/orders/public-url?code=A&email=a@example.com', {
    ...as('rest').headers,
  });
  const shown = await get(page, { 'x-request-id': 'page' });
  await site.sql('ALTER TABLE "Hidden" RENAME TO "Stock"; ALTER TABLE "Gone" RENAME TO "Order"');

  const query = `subscription { departurePlaces(departureId: "${trip.departures[0].id}") {
    departure { trip { nextDeparture { id } } } } }`;
  await site.sql('ALTER TABLE "Departure" RENAME "archivedAt" TO hidden');
  const stream = await get(`/graphql?${new URLSearchParams({ query })}`, {
    ...as('stream').headers,
    accept: 'text/event-stream',
  });
  for await (const text of stream.body.pipeThrough(new TextDecoderStream()))
    if (text.includes('under stream.')) break;
  await site.sql('ALTER TABLE "Departure" RENAME hidden TO "archivedAt"');

  expect(error).toMatchObject({ code: 'INTERNAL_ERROR', requestId: 'graphql' });
  expect((await rest.json()).detail).toContain('under rest.');
  expect(await shown.text()).toContain('<code>page</code>');
  for (const id of ['graphql', 'rest', 'page', 'stream']) {
    expect(await linesOf(id)).toMatchObject([
      { msg: 'request failed', error: expect.stringMatching(/^Postgres 42\w+: .* does not exist/) },
      { msg: 'request', level: 'error', code: 'INTERNAL_ERROR' },
    ]);
  }
});

test('logins, orders, failures and bounces leave no secret or person in the log', async ({
  shop,
  site,
}) => {
  const stripe = new Stripe();
  await stripe.start();
  const env = { WAYPOST_ROLE: 'all', STRIPE_API_URL: stripe.http.url };
  const { run, lines, linesOf, there } = await observe({ shop, site }, env);
  const logged = (msg) => expect.poll(() => lines().map((it) => it.msg)).toContain(msg);
  const client = { firstName: 'Ragnheidur', lastName: 'Zoega', phone: '+3546901234' };
  const buyer = (name) => ({ client: { ...client, email: `${name}@private.example` } });
  const trip = await shop.trip({ departures });

  const user = await account(shop);
  await failure(logIn(there, user.email, 'a-wrong-password'));
  const session = await logIn(there, user.email);
  await forgot(there.visitor, user.email);
  await expect.poll(() => site.smtp.to(user.email)).toHaveLength(1);
  const [link, resetToken] = site.smtp.to(user.email)[0].text.match(/http\S+token=([\w-]+)/);
  const order = await there.book(trip, {}, buyer('first'));
  for (const url of [link, order.publicUrl, `${order.publicUrl}/x`, `${run.url}/Zoega?Zoega`])
    await fetch(url);
  await failure(there.visitor.run('query Zoega { Zoega }'));
  await there.visitor.run('query Zoega { Zoega: workspace { id } }');
  await failure(there.book(trip, {}, { client: { email: 'Zoega' } }));

  site.smtp.refusals.set('bounced@private.example', 550);
  await there.book(trip, {}, buyer('bounced'));
  await logged('delivery attempt failed');

  for (const [table, column, msg] of [
    ['Client', 'lastName', 'request failed'],
    ['Delivery', 'message', 'event set aside'],
    ['DeliveryStep', 'detail', expect.stringMatching(/^Failed task/)],
  ]) {
    await site.settle();
    const mend = await breakTable(site, table, column);
    site.smtp.refusals.set(`${table.toLowerCase()}@private.example`, 550);
    await there.book(trip, {}, buyer(table)).catch(() => {});
    await expect
      .poll(lines)
      .toContainEqual(expect.objectContaining({ msg, error: expect.stringContaining('22P02') }));
    await mend();
  }

  await shop.admin.call('setPaymentProvider', { input: { stripe: stripe.config } }, 'type');
  stripe.http.on('/v1/checkout/sessions', (response) => {
    const message = `Ragnheidur Zoega is blocked for ${stripe.config.secretKey}`;
    response.writeHead(400).end(JSON.stringify({ error: { message } }));
  });
  const as = there.visitor.with({ 'x-request-id': 'paying' });
  await there.book(trip, {}, { ...buyer('payer'), as });
  expect(await linesOf('paying')).toMatchObject([{ msg: 'payment provider failed' }, {}]);

  run.child.kill('SIGTERM');
  const { stdout, stderr } = await run.ended;
  await stripe.http.stop();
  const secrets = [
    ...[...Object.values(client), 'private.example', user.email, PASSWORD, 'a-wrong-password'],
    ...[resetToken, session.headers.authorization.slice(7), shop.admin.key],
    ...[order.publicUrl.split('/').at(-1), ...Object.values(stripe.config)],
    ...[site.env.WAYPOST_TOKEN_SECRET, new URL(site.databaseUrl).password],
  ];
  expect(secrets.filter((it) => (stdout + stderr).includes(it))).toEqual([]);
});

test.for([
  ['550 5.1.1 <anna@example.com>: no such user', '550 5.1.1 … no such user'],
  ['Bad number +354 690 1234 for +3546901234', 'Bad number … for …'],
  ['GET https://u:p@host/x?token=1 failed', 'GET … failed'],
  ['No session 0b6f2c1e-77aa-4c55-9d10-3e5f6a7b8c9d', 'No session …'],
  ['invalid input syntax for type uuid: "An"na\nBerg"', 'invalid input syntax for type uuid: …'],
  [`Unexpected token 'A', "Anna" is not valid JSON`, 'Unexpected token …'],
  [
    'Invalid `prisma.user.create()` invocation: { name: Anna }',
    'Invalid `prisma.user.create()` invocation: …',
  ],
  ['null value in column "name" of relation "Trip"'],
  ["Cannot read properties of undefined (reading 'id')"],
  ["This database's at connect ECONNREFUSED 127.0.0.1:5432"],
])('the log keeps what is safe of %j', ([message, kept = message]) => {
  expect(loggable(new Error(message))).toBe(kept);
});
