// The limits on JSON hold however a GraphQL request is sent.
import { expect, test } from '../support/fixtures.ts';

const query = '{__typename}';
const nested = (depth) => `{"a":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}`;

const WAYS = {
  'a small JSON body': (url, name, json) =>
    fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: `{"query":"${query}","${name}":${json}}`,
    }),
  'a form': (url, name, json, headers) =>
    fetch(url, { method: 'POST', headers, body: new URLSearchParams({ query, [name]: json }) }),
  'an address': (url, name, json) =>
    fetch(`${url}?${new URLSearchParams({ query, [name]: json })}`),
};

async function outcomeOf(sent) {
  const response = await sent;
  const { data, errors } = await response.json();
  return [response.status, errors?.[0].message ?? data.__typename];
}

test.for(Object.keys(WAYS))('JSON in %s may be 64 deep in all', async (way, { site }) => {
  for (const name of ['variables', 'extensions']) {
    const send = (depth) => outcomeOf(WAYS[way](`${site.url}/graphql`, name, nested(depth)));
    expect(await send(63)).toEqual([200, 'Query']);
    for (const depth of [64, 2000])
      expect(await send(depth)).toEqual([413, 'JSON may be nested at most 64 deep.']);
  }
});

test.for(['a form', 'an address'])('broken JSON in %s is bad input', async (way, { site }) => {
  for (const name of ['variables', 'extensions']) {
    const sent = WAYS[way](`${site.url}/graphql`, name, '{"a":');
    expect(await outcomeOf(sent)).toEqual([400, `${name}: must be JSON.`]);
  }
});

test("a form's values are counted, and staff have no more room in one", async ({ site, shop }) => {
  const send = (json) =>
    outcomeOf(WAYS['a form'](`${site.url}/graphql`, 'variables', json, shop.admin.headers));
  expect(await send(JSON.stringify({ a: Array(210_000).fill(0) }))).toEqual([
    413,
    'JSON may have at most 200000 values.',
  ]);
  expect(await send(JSON.stringify({ a: 'x'.repeat(2_000_000) }))).toEqual([
    413,
    "The request's body may be at most 1 MB.",
  ]);
});
