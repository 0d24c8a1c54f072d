import { expect } from '../support/fixtures.ts';
import { Rest, SHOP_ORIGIN, test } from './client.ts';

test('the OpenAPI document needs no key, and describes the parameters', async ({ site }) => {
  const { openapi, servers, paths, components } = await (
    await fetch(`${site.url}/v1/openapi.json`)
  ).json();
  expect([openapi, servers]).toEqual(['3.1.0', [{ url: site.url }]]);
  expect(Object.keys(paths)).toHaveLength(11);
  const parameter = (path, name) => paths[path].get.parameters.find((it) => it.name === name);
  expect(parameter('/v1/trips', 'labels')).toMatchObject({ required: false, explode: true });
  expect(parameter('/v1/trips', 'pageSize').schema).toMatchObject({ default: 25, maximum: 100 });
  expect(parameter('/v1/trips/{slug}/seats', 'products')).toMatchObject({
    required: true,
    explode: false,
  });
  const { required, properties } = components.schemas.OrderRequest;
  expect(required).toEqual(['tripId', 'products', 'client']);
  expect(properties.paymentIntention.enum).toEqual(['PayInFull', 'PayDeposit']);
});

test('an unknown route and a wrong method get problem documents', async ({ rest }) => {
  for (const path of ['', '/', '/clients', '/trips/a/b']) {
    expect(await rest.get(path)).toMatchObject({
      type: 'about:blank',
      title: 'Not Found',
      status: 404,
      code: 'NOT_FOUND',
    });
  }
  const { body, headers } = await rest.send('GET', '/orders');
  expect(body).toMatchObject({ status: 405, code: 'METHOD_NOT_ALLOWED' });
  expect(headers.get('allow')).toBe('POST');
});

test('a body that cannot be read is refused with the cause', async ({ rest }) => {
  const faults = [
    ['{"adults":', 400, 'not valid JSON'],
    ['', 400, 'not valid JSON'],
    ['[]', 400, 'must be a JSON object'],
    ['null', 400, 'must be a JSON object'],
    [Buffer.from('{"name":"Jón"}', 'latin1'), 400, 'UTF-8'],
    [' '.repeat(1024 * 1024 + 1), 413, 'at most 1 MB'],
  ];
  for (const [sent, status, cause] of faults) {
    const detail = expect.stringContaining(cause);
    expect(await rest.post('/orders', sent)).toMatchObject({ status, detail });
  }
});

test('only the listed origins may call from a browser, and no cache keeps answers', async ({
  site,
  rest,
}) => {
  const preflight = await fetch(`${site.url}/v1/orders`, {
    method: 'OPTIONS',
    headers: { origin: SHOP_ORIGIN, 'access-control-request-headers': 'x-api-key,idempotency-key' },
  });
  expect(preflight.status).toBe(204);
  expect(preflight.headers.get('access-control-allow-headers')).toBe('x-api-key,idempotency-key');
  const headersFor = async (caller, origin) =>
    Object.fromEntries((await caller.with({ origin }).send('GET', '/labels')).headers);
  for (const caller of [rest, new Rest({ url: site.url })]) {
    expect(await headersFor(caller, SHOP_ORIGIN)).toMatchObject({
      'access-control-allow-origin': SHOP_ORIGIN,
      'access-control-expose-headers': 'Retry-After,X-Request-Id',
      'cache-control': 'no-store',
    });
  }
  const stranger = await headersFor(rest, 'https://other.example');
  expect(stranger).not.toHaveProperty('access-control-allow-origin');
});
