// The clients that storefronts use, set up as docs/graphql-clients.md says.
import { createHash } from 'node:crypto';
import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { PersistedQueryLink } from '@apollo/client/link/persisted-queries';
import { Client, fetchExchange } from '@urql/core';
import { persistedExchange } from '@urql/exchange-persisted';
import { draft, reseller } from '../partners/steps.ts';
import { expect, testWith } from '../support/fixtures.ts';
import { askingTrip, TWO_GUESTS } from './repeated-ids.ts';

const SHOP = 'https://shop.example';
const test = testWith(() => ({ WAYPOST_ROLE: 'api', WAYPOST_CORS_ORIGINS: SHOP }));

const sha256 = (text) => createHash('sha256').update(text).digest('hex');

/** A `fetch` that notes how each request was made. */
function watchedFetch(sent) {
  return (url, options) => {
    const params = options.body
      ? JSON.parse(options.body)
      : Object.fromEntries(new URL(url).searchParams);
    sent.push(`${options.method} ${params.query ? 'text' : 'hash'}`);
    return fetch(url, options);
  };
}

function apollo({ url, headers }, { before, fetch } = {}) {
  const http = new HttpLink({ uri: `${url}/graphql`, headers, fetch });
  return new ApolloClient({ link: before?.concat(http) ?? http, cache: new InMemoryCache() });
}

async function post({ url, headers }, body) {
  const response = await fetch(`${url}/graphql`, {
    method: 'POST',
    headers: { ...headers, 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });
  const { data, errors } = await response.json();
  return data ?? `${response.status} ${errors[0].extensions.code}`;
}

test("a partner books and reads back through Apollo's default cache", async ({ shop }) => {
  const trip = await askingTrip(shop);
  const client = apollo(await reseller(shop));
  const PRODUCT = gql`query ($id: ID!) { partnerProduct(id: $id) { id variants { id
    terms { inputFields { fieldId name } } nextSlot { inventoryId prices { price { amount } } } } } }`;
  await client.query({ query: PRODUCT, variables: { id: trip.id } });
  const { variants } = client.readQuery({
    query: PRODUCT,
    variables: { id: trip.id },
  }).partnerProduct;
  expect(variants.map((it) => it.nextSlot.prices[0].price.amount)).toEqual(['100.00', '150.00']);
  expect(variants.map((it) => it.terms.inputFields[0])).toMatchObject([
    { fieldId: 'size', name: 'Boot size' },
    { fieldId: 'size', name: 'Suit size' },
  ]);

  const input = {
    variantId: variants[0].id,
    inventoryId: variants[0].nextSlot.inventoryId,
    pax: [{ type: 'ADULT', count: 2 }],
    ...TWO_GUESTS,
  };
  const { data } = await client.mutate({
    mutation: gql`mutation ($input: PartnerBookingInput!) { createPartnerBooking(input: $input) { id } }`,
    variables: { input },
  });
  const variables = { id: data.createPartnerBooking.id };
  const query = gql`query ($id: ID!) { partnerBooking(bookingId: $id) { id status
    guests { id inputFields { fieldId value } } } }`;
  const read = async () => (await client.query({ query, variables })).data.partnerBooking;
  expect((await read()).status).toBe('UNCAPTURED');
  await client.mutate({
    mutation: gql`mutation ($id: ID!) { capturePartnerBooking(bookingId: $id) { id status } }`,
    variables,
  });
  const { status, guests } = await read();
  expect(status).toBe('PENDING');
  expect(guests.map((it) => it.inputFields[0].value)).toEqual(['38', '44']);
});

test("staff read an order's answers and its cancellation from that cache", async ({ shop }) => {
  const { bookingId: id } = await draft(await reseller(shop), await askingTrip(shop), TWO_GUESTS);
  const client = apollo(shop.admin);
  const query = gql`query ($id: ID!) { order(id: $id) { id status
    participants { id inputFields { fieldId value } } } }`;
  await client.query({ query, variables: { id } });
  const mutation = gql`mutation ($id: ID!) { cancelOrder(id: $id) { id status } }`;
  await client.mutate({ mutation, variables: { id } });
  const { status, participants } = client.readQuery({ query, variables: { id } }).order;
  expect([status, ...participants.map((it) => it.inputFields[0].value)]).toEqual([
    'CANCELLED',
    '38',
    '44',
  ]);
});

test.for(['POST', 'GET'])("Apollo's persisted queries work by %s", async (method, { shop }) => {
  const sent = [];
  const before = new PersistedQueryLink({ sha256, useGETForHashedQueries: method === 'GET' });
  const client = apollo(shop.visitor, { before, fetch: watchedFetch(sent) });
  const { slug, id } = await shop.trip();
  const query = gql`query By${method}($slug: String!) { trip(slug: $slug) { id } }`;
  for (const _ of [1, 2]) {
    const { data } = await client.query({ query, variables: { slug }, fetchPolicy: 'no-cache' });
    expect(data.trip.id).toBe(id);
  }
  expect(sent).toEqual([`${method} hash`, 'POST text', `${method} hash`]);
});

test("urql's persisted queries work, and so do its mutations and subscriptions", async ({
  shop,
  site,
}) => {
  const sent = [];
  const client = new Client({
    url: `${site.url}/graphql`,
    exchanges: [persistedExchange({ enableForMutation: true }), fetchExchange],
    fetchOptions: { headers: shop.visitor.headers },
    fetchSubscriptions: true,
    fetch: watchedFetch(sent),
  });
  const trip = await shop.trip({ capacity: 5 });
  for (const _ of [1, 2]) {
    const { data } = await client.query('{ trips { nodes { slug } } }', {});
    expect(data.trips.nodes).toEqual([{ slug: trip.slug }]);
  }
  const buyer = { firstName: 'Anna', lastName: 'Berg', email: 'anna@example.com' };
  const { data } = await client.mutation(
    'mutation ($input: CreateOrderInput!) { createOrder(input: $input) { status } }',
    { input: { selection: shop.selection(trip), client: buyer } },
  );
  expect(data.createOrder.status).toBe('CONFIRMED');
  expect(sent).toEqual(['GET hash', 'GET text', 'GET hash', 'POST hash', 'POST text']);

  const places = 'subscription ($id: ID!) { departurePlaces(departureId: $id) { remaining } }';
  const seen = [];
  const { unsubscribe } = client
    .subscription(places, { id: trip.departures[0].id })
    .subscribe((result) => seen.push(result.data?.departurePlaces.remaining));
  await expect.poll(() => seen).toEqual([4]);
  unsubscribe();
});

test('a hash names only its own text, and the store is bounded', async ({ shop, site }) => {
  const extensionsOf = (text) => ({ persistedQuery: { version: 1, sha256Hash: sha256(text) } });
  const store = (query) => post(shop.visitor, { query, extensions: extensionsOf(query) });
  const recall = (query) => post(shop.visitor, { extensions: extensionsOf(query) });
  const padded = (length, mark) => `{ __typename } # ${mark} `.padEnd(length, 'x');
  const [ANSWER, MISS] = [{ __typename: 'Query' }, '200 PERSISTED_QUERY_NOT_FOUND'];

  const extensions = extensionsOf('{ me { id } }');
  expect(await post(shop.visitor, { query: '{ __typename }', extensions })).toBe(
    '200 PERSISTED_QUERY_MISMATCH',
  );
  expect(await post(shop.visitor, { query: 7, extensions })).toMatch(/BAD_REQUEST/);
  expect(await recall('{ me { id } }')).toBe(MISS);
  expect([await store(padded(100_001, 0)), await recall(padded(100_001, 0))]).toEqual([
    ANSWER,
    MISS,
  ]);
  for (let n = 0; n < 41; n++) await store(padded(100_000, n));
  expect([await recall(padded(100_000, 0)), await recall(padded(100_000, 40))]).toEqual([
    MISS,
    ANSWER,
  ]);

  const mutation = 'mutation { loginAsGuest { token } }';
  await store(mutation);
  const address = new URLSearchParams({ extensions: JSON.stringify(extensionsOf(mutation)) });
  const { status } = await fetch(`${site.url}/graphql?${address}`, {
    headers: shop.visitor.headers,
  });
  expect(status).toBe(405);
});

test('the address may name the workspace, but the header comes first', async ({ shop, site }) => {
  const other = await site.shop();
  const { slug } = await shop.trip();
  async function tripsAt(workspace, headers) {
    const address = new URLSearchParams({ workspace, query: '{ trips { nodes { slug } } }' });
    const { data, errors } = await (
      await fetch(`${site.url}/graphql?${address}`, { headers })
    ).json();
    return errors?.[0].extensions.code ?? data.trips.nodes;
  }
  expect(await tripsAt(shop.slug)).toEqual([{ slug }]);
  expect(await tripsAt(shop.slug, other.visitor.headers)).toEqual([]);
  expect(await tripsAt(shop.slug, other.admin.headers)).toBe('NOT_AUTHORIZED');
});
