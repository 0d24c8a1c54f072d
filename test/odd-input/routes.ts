// The targets outside GraphQL. An input has the path's parameters, and `query`, `json` or `form`.
import { z } from 'zod';
import { ENDPOINTS } from '../../src/api/rest/endpoints.ts';
import { reservationQuery } from '../../src/domain/octo/reservation.ts';
import { reservationInput } from '../../src/domain/octo/reserve.ts';
import { slotQuery } from '../../src/domain/octo/slots.ts';
import { subscriptionInput } from '../../src/messaging/resellers/subscriptions.ts';
import { asForm, asJson, asUrlPart } from './odd-values.ts';
import { objectOf, shapeOfJsonSchema, shapeOfValue } from './shapes.ts';

/** The schema of a route's query or body. A route with none is spoilt by its valid call alone. */
const SCHEMAS = [
  ...ENDPOINTS.map(({ method, path, request }) => [
    new RegExp(`^${method} /v1${path.replace(/\{(\w+)\}/g, ':$1')}$`),
    request,
  ]),
  [/^POST \/octo\/availability(\/calendar)?$/, slotQuery],
  [/^GET \/octo\/bookings$/, reservationQuery],
  [/^POST \/octo\/bookings\/:id\/cancel$/, z.object({ reason: z.string().optional() })],
  [/^(POST|PATCH) \/octo\/bookings(?!\/$)/, reservationInput.partial()],
  [/^(POST|PATCH) \/octo\/notifications\/subscriptions(?!\/$)/, subscriptionInput.partial()],
];

export const headersOf = (headers) =>
  Object.entries(headers).flatMap(([name, it]) => (typeof it === 'string' ? [[name, it]] : []));

export async function answerTo(url: string, request) {
  const response = await fetch(url, { redirect: 'manual', ...request });
  return { status: response.status, text: await response.text(), isServed: response.status < 400 };
}

export function routeTarget(name: string, caller, given) {
  const [method, pattern] = name.split(' ');
  const valid = JSON.parse(JSON.stringify(given));
  const shape = shapeOfValue(valid);
  const schema = SCHEMAS.find(([route]) => route.test(name))?.[1];
  if (schema) {
    const described = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
    shape.fields[method === 'GET' ? 'query' : 'json'] = shapeOfJsonSchema(described);
  }
  function send({ query, json, form, ...parameters }, headers = {}) {
    const path = pattern.replace(/:(\w+)/g, (_, key) => asUrlPart(parameters[key]));
    const type = shape.fields.json ? 'application/json' : 'application/x-www-form-urlencoded';
    const body = shape.fields.json ? asJson(json) : asForm(form);
    return answerTo(`${caller.url}${path}?${asForm(query)}`, {
      method,
      headers: headersOf({ 'content-type': type, ...caller.headers, ...headers }),
      body: method === 'GET' ? undefined : body,
    });
  }
  return { name, shape, valid, send };
}

const HEADERS = {
  'x-api-key': 'key',
  authorization: 'Bearer token',
  cookie: 'waypost_token=token',
  'x-workspace': 'shop',
  'accept-language': 'is',
  'idempotency-key': 'one',
  'octo-capabilities': 'octo/pricing',
  'content-type': 'application/json; charset=utf-8',
  'x-forwarded-for': '127.0.0.1',
  origin: 'null',
  accept: 'application/json',
};

/** The same call, with one odd header at a time. */
export function headersTarget({ name, valid, send }) {
  return {
    name: `The headers of ${name}`,
    shape: objectOf(Object.keys(HEADERS).map((it) => [it, { kind: 'Header' }])),
    valid: HEADERS,
    send(headers) {
      const odd = Object.entries(headers).filter(([key, value]) => value !== HEADERS[key]);
      return send(valid, Object.fromEntries(odd));
    },
  };
}
