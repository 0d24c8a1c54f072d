import { expect, failure, testWith } from '../support/fixtures.ts';

const test = testWith(() => ({ WAYPOST_CORS_ORIGINS: 'https://shop.example, https://b.example' }));

const post = (site, body, options = {}) =>
  fetch(`${site.url}/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body,
    ...options,
  });

test('a body that is not JSON gets a typed error', async ({ site }) => {
  const response = await post(site, '{"query": ');
  expect(response.status).toBe(400);
  expect((await response.json()).errors[0].message).toContain('JSON');
});

test('a body over the limit is refused, also when it does not tell its length', async ({
  site,
}) => {
  const megabyte = new Uint8Array(1024 * 1024).fill(32);
  const body = ReadableStream.from(Array(31).fill(megabyte));
  const response = await post(site, body, { duplex: 'half' });
  expect(response.status).toBe(413);
  expect((await response.json()).errors[0].extensions.code).toBe('TOO_LARGE');
});

test('a variable of the wrong type is named', async ({ shop }) => {
  expect(await failure(shop.quote(await shop.trip(), { adults: 1.5 }))).toMatchObject({
    code: 'INVALID_INPUT',
    field: 'selection.pax[0].count',
  });
});

test('an unexpected failure tells the caller nothing of its cause', async ({ shop, site }) => {
  await site.sql('ALTER TABLE "Client" RENAME TO "Hidden"');
  const error = await failure(shop.admin.call('clients', {}, 'totalCount'));
  await site.sql('ALTER TABLE "Hidden" RENAME TO "Client"');
  expect(error.code).toBe('INTERNAL_ERROR');
  expect(JSON.stringify(error)).not.toMatch(/Client|prisma/i);
});

test('only the listed origins may call from a browser', async ({ site }) => {
  const allowed = async (origin) => {
    const response = await fetch(`${site.url}/graphql`, { method: 'OPTIONS', headers: { origin } });
    return response.headers.get('access-control-allow-origin') === origin;
  };
  expect([await allowed('https://shop.example'), await allowed('https://other.example')]).toEqual([
    true,
    false,
  ]);
});
