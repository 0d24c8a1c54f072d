// GraphQL's targets: each root field, and each field further down that takes arguments.
import { getNamedType, isLeafType, isNonNullType, isObjectType } from 'graphql';
import { schema } from '../../src/api/graphql/schema.ts';
import { FIELDS, firstEventOf, operationOf } from '../access/matrix/attempt.ts';
import { asJson } from './odd-values.ts';
import { plausible } from './plausible.ts';
import { headersOf } from './routes.ts';
import { shapeOfArguments } from './shapes.ts';

const openFieldsOf = (type) =>
  Object.values(type.getFields()).filter(({ args }) => !args.some((it) => isNonNullType(it.type)));

/** Its plain fields and those of its children, since a stored value may fail only when read. */
function selectionOf(wrapped, depth = 2) {
  const type = getNamedType(wrapped);
  if (isLeafType(type)) return '';
  const fields = openFieldsOf(type)
    .filter((it) => depth > 1 || isLeafType(getNamedType(it.type)))
    .map(({ name, type }) => `${name} ${selectionOf(type, name === 'nodes' ? depth : depth - 1)}`);
  return `{ __typename ${fields.join(' ')} }`;
}

const inBrackets = (items) => (items.length > 0 ? `(${items})` : '');
const declared = ({ args }, prefix = '') => args.map((it) => `$${prefix}${it.name}: ${it.type}`);

const callOf = ({ name, args }, prefix = '') =>
  name + inBrackets(args.map((it) => `${it.name}: $${prefix}${it.name}`));

async function post(caller, query, variables, headers = {}) {
  const isStream = query.startsWith('subscription');
  const response = await fetch(`${caller.url}/graphql`, {
    method: 'POST',
    headers: headersOf({
      accept: isStream ? 'text/event-stream' : 'application/json',
      'content-type': 'application/json',
      ...caller.headers,
      ...headers,
    }),
    body: asJson({ query, variables }),
  });
  const text = await (isStream ? firstEventOf(response) : response.text());
  return { status: response.status, text, isServed: /"data":\{"\w+":(?!null)/.test(text) };
}

export function operationTarget(name: string, caller, valid) {
  const field = FIELDS.get(operationOf(name));
  const query = `${field.kind} ${inBrackets(declared(field))}
    { ${callOf(field)} ${selectionOf(field.type)} }`;
  return {
    name,
    valid,
    shape: shapeOfArguments(field.args),
    send: (variables, headers) => post(caller, query, variables, headers),
  };
}

/** The names of the fields that lead from one type to another by the shortest way. */
function wayBetween(from, to) {
  const ways = new Map([[from, []]]);
  for (const [type, way] of ways) {
    for (const field of isObjectType(type) ? openFieldsOf(type) : []) {
      const next = getNamedType(field.type);
      if (!ways.has(next)) ways.set(next, [...way, field.name]);
    }
  }
  return ways.get(to);
}

export const NESTED_FIELDS = Object.values(schema.getTypeMap())
  .filter((it) => isObjectType(it) && !/^(__|(Query|Mutation|Subscription)$)/.test(it.name))
  .flatMap((owner) => Object.values(owner.getFields()).map((field) => ({ owner, ...field })))
  .filter(({ args }) => args.length > 0);

/** Reaches the field through the nearest of these `[name, caller, variables]` that has a value. */
export async function nestedTarget(field, queries, world) {
  const name = `${field.owner}.${field.name}`;
  const shape = shapeOfArguments(field.args);
  const valid = plausible(field.name, shape, world);
  const starts = queries
    .map(([name, caller, variables]) => {
      const root = FIELDS.get(operationOf(name));
      return { root, caller, variables, way: wayBetween(getNamedType(root.type), field.owner) };
    })
    .filter(({ way }) => way)
    .sort((a, b) => a.way.length - b.way.length);
  for (const { root, caller, variables, way } of starts) {
    const end = `{ reached: ${callOf(field)} ${selectionOf(field.type, 1)} }`;
    const query = `query ${inBrackets([...declared(root, 'root_'), ...declared(field)])}
      { ${callOf(root, 'root_')} ${way.reduceRight((inner, step) => `{ ${step} ${inner} }`, end)} }`;
    const fixed = Object.entries(variables).map(([key, value]) => [`root_${key}`, value]);
    const send = (args) => post(caller, query, { ...Object.fromEntries(fixed), ...args });
    if ((await send(valid)).text.includes('"reached":')) return { name, shape, valid, send };
  }
  throw new Error(`No query of the access matrix leads to ${name}`);
}
