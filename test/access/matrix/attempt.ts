// Makes one call of the matrix, and says what came of it.
import { getNamedType, isLeafType } from 'graphql';
import { schema } from '../../../src/api/graphql/schema.ts';

const ROOTS = {
  query: schema.getQueryType(),
  mutation: schema.getMutationType(),
  subscription: schema.getSubscriptionType(),
};

export const FIELDS = new Map(
  Object.entries(ROOTS).flatMap(([kind, root]) =>
    Object.values(root.getFields()).map((field) => [field.name, { kind, ...field }]),
  ),
);

/** Every plain field, also of a page's nodes. */
function selectionOf(wrapped) {
  const type = getNamedType(wrapped);
  if (isLeafType(type)) return '';
  const fields = Object.values(type.getFields())
    .filter((it) => it.name === 'nodes' || isLeafType(getNamedType(it.type)))
    .map((it) => `${it.name} ${selectionOf(it.type)}`);
  return `{ __typename ${fields.join(' ')} }`;
}

export async function firstEventOf(response) {
  let text = '';
  for await (const piece of response.body.pipeThrough(new TextDecoderStream())) {
    text += piece;
    const event = text.match(/^data: (.+)\n/m);
    if (event) return event[1];
  }
  return text;
}

const WORDS = {
  NOT_AUTHORIZED: 'denied',
  NOT_FOUND: 'hidden',
  401: 'denied',
  403: 'denied',
  404: 'hidden',
};

async function operation(caller, { kind, name, type, args: declared }, variables) {
  const given = declared.filter((it) => it.name in variables);
  const list = (write) => (given.length > 0 ? `(${given.map(write)})` : '');
  const query = `${kind} ${list((it) => `$${it.name}: ${it.type}`)} {
    ${name} ${list((it) => `${it.name}: $${it.name}`)} ${selectionOf(type)} }`;
  const isStream = kind === 'subscription';
  const accept = isStream ? 'text/event-stream' : 'application/json';
  const response = await fetch(`${caller.url}/graphql`, {
    method: 'POST',
    headers: { ...caller.headers, accept, 'content-type': 'application/json' },
    body: JSON.stringify({ query, variables }),
  });
  const text = await (isStream ? firstEventOf(response) : response.text());
  const { data, errors = [] } = JSON.parse(text);
  // A refused field further down is a field rule's doing.
  const error = errors.find(({ path = [] }) => path.length < 2);
  if (error) return { text, outcome: WORDS[error.extensions.code] ?? error.extensions.code };
  const value = data?.[name]?.nodes ?? data?.[name];
  return { text, outcome: value === null || value === 0 || value?.length === 0 ? 'hidden' : 'ok' };
}

async function route(caller, name, { query, json, form = {}, ...parameters }) {
  const [method, pattern] = name.split(' ');
  const path = pattern.replace(/:(\w+)/g, (_, key) => parameters[key]);
  const body = json ? JSON.stringify(json) : new URLSearchParams(form);
  const response = await fetch(`${caller.url}${path}?${new URLSearchParams(query)}`, {
    method,
    headers: { ...caller.headers, ...(json && { 'content-type': 'application/json' }) },
    body: method === 'GET' ? undefined : body,
    redirect: 'manual',
  });
  const { status, headers } = response;
  const text = `${headers.get('location') ?? ''} ${await response.text()}`;
  // OCTO answers an unknown id with 400.
  if (/"error":"INVALID_\w+ID"/.test(text)) return { text, outcome: 'hidden' };
  return { text, outcome: status < 400 ? 'ok' : (WORDS[status] ?? String(status)) };
}

export const isRoute = (name: string) => name.includes(' /');

/** A row may go on after its operation's name, to tell one use of it from another. */
export const operationOf = (name: string) => (isRoute(name) ? name : name.split(' ')[0]);

export function attempt(caller, name: string, args) {
  return isRoute(name)
    ? route(caller, name, args)
    : operation(caller, FIELDS.get(operationOf(name)), args);
}
