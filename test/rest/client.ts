import { randomUUID } from 'node:crypto';
import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { expect, testWith } from '../support/fixtures.ts';

export const SHOP_ORIGIN = 'https://shop.example';

/** The served document. Its objects are closed here, so that an undocumented field fails. */
async function loadContract(url: string) {
  const text = await (await fetch(`${url}/v1/openapi.json`)).text();
  const { paths, components } = JSON.parse(text, (key, value) => {
    if (key === '$ref') return value.replace('#/components/schemas/', '');
    return value?.properties ? { ...value, additionalProperties: false } : value;
  });
  const ajv = addFormats(new Ajv({ strict: true, allErrors: true }));
  for (const [name, schema] of Object.entries(components.schemas)) ajv.addSchema(schema, name);
  return { paths, ajv };
}

let contract: ReturnType<typeof loadContract>;

/** Fails unless the document allows this answer, and the body of a request that succeeded. */
async function checkContract(url, method, path, answer, sent?) {
  contract ??= loadContract(url);
  const { paths, ajv } = await contract;
  const check = (schema, value) =>
    expect(ajv.validate(schema, value) ? [] : ajv.errors).toEqual([]);
  const template = Object.keys(paths).find((it) =>
    new RegExp(`^${it.replace(/\{\w+\}/, '[^/]+')}$`).test(`/v1${path.split('?')[0]}`),
  );
  const operation = paths[template]?.[method.toLowerCase()];
  const type = answer.headers.get('content-type');
  if (!operation) {
    expect(type).toBe('application/problem+json');
    return check('Problem', answer.body);
  }
  const { description, content } = operation.responses[answer.status];
  check(content[type].schema, answer.body);
  if (answer.status >= 400) expect(description).toContain(answer.body.code);
  else if (sent) check(operation.requestBody.content['application/json'].schema, sent);
}

/** One caller of the REST API. Every answer is checked against the OpenAPI document. */
export class Rest {
  /** Takes the address and the headers of a GraphQL caller. */
  constructor({ url, headers }) {
    Object.assign(this, { url, headers });
  }

  with(headers: Record<string, string>) {
    return new Rest({ url: this.url, headers: { ...this.headers, ...headers } });
  }

  /** An object is sent as JSON; text and bytes go as they are. */
  async send(method: string, path: string, sent?) {
    const json = sent?.constructor === Object ? JSON.stringify(sent) : undefined;
    const response = await fetch(`${this.url}/v1${path}`, {
      method,
      headers: { 'content-type': 'application/json', ...this.headers },
      body: json ?? sent,
    });
    const { status, headers } = response;
    const answer = { status, headers, body: await response.json() };
    await checkContract(this.url, method, path, answer, json && JSON.parse(json));
    return answer;
  }

  async get(path: string) {
    return (await this.send('GET', path)).body;
  }

  async post(path: string, sent) {
    return (await this.send('POST', path, sent)).body;
  }

  quote(trip, wish = {}) {
    return this.post(`/trips/${trip.slug}/availability`, selection(trip, wish));
  }

  book(trip, wish = {}) {
    return this.post('/orders', orderFor(trip, wish));
  }
}

/** By default: one adult, on the trip's first product. */
function selection(trip, wish) {
  return { adults: 1, products: [{ productId: trip.products[0].id }], ...wish };
}

export function orderFor(trip, wish = {}) {
  const client = { firstName: 'Anna', lastName: 'Berg', email: `${randomUUID()}@example.com` };
  return { tripId: trip.id, client, ...selection(trip, wish) };
}

export const test = testWith(() => ({ WAYPOST_CORS_ORIGINS: SHOP_ORIGIN })).extend({
  rest: async ({ shop }, use) => use(new Rest(await shop.key())),
});

export const on = (...times: string[]) => times.map((startsAt) => ({ startsAt }));

/** A trip whose first product has three seats, of which 1A costs extra. */
export async function busTrip(shop, input = {}) {
  const rates = [{ price: '10.50' }, { paxType: 'CHILD', price: '4' }];
  const seats = [
    { row: 1, column: 1, label: '1A', characteristics: ['WINDOW'], rates },
    { row: 1, column: 3, label: '1B' },
    { row: 2, column: 1, label: '2A' },
  ];
  const { id: seatMapId } = await shop.create('SeatMap', { name: 'Bus', seats });
  const products = [
    { name: 'Seat', seatMapId, rates: [{ price: '100' }] },
    { name: 'Lunch', rates: [{ price: '20' }] },
  ];
  return shop.trip({ products, ...input });
}
