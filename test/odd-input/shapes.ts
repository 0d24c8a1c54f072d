// One way to describe an input, whatever describes it first. A shape has a `kind`, and may have
// `isRequired`. An Object has `fields` and may have a `title`, a List has an `item`, and an Enum
// has `values`.
import { getNullableType, isEnumType, isInputObjectType, isListType, isNonNullType } from 'graphql';

export const objectOf = (entries) => ({ kind: 'Object', fields: Object.fromEntries(entries) });

/** Of a GraphQL field's arguments, or an input type's fields. */
export function shapeOfArguments(args) {
  return objectOf(
    args.map(({ name, type }) => [name, { ...shapeOfType(type), isRequired: isNonNullType(type) }]),
  );
}

function shapeOfType(wrapped) {
  const type = getNullableType(wrapped);
  if (isListType(type)) return { kind: 'List', item: shapeOfType(type.ofType) };
  if (isInputObjectType(type))
    return { ...shapeOfArguments(Object.values(type.getFields())), title: type.name };
  if (isEnumType(type)) return { kind: 'Enum', values: type.getValues().map((it) => it.name) };
  return { kind: type.name };
}

const FORMATS = { uuid: 'ID', date: 'Date', 'date-time': 'DateTime' };
const TYPES = { string: 'String', integer: 'Int', number: 'Float', boolean: 'Boolean' };

export function shapeOfJsonSchema(schema) {
  const { anyOf, type, format, properties = {}, required = [], items } = schema;
  if (anyOf) return shapeOfJsonSchema(anyOf[0]);
  if (schema.enum) return { kind: 'Enum', values: schema.enum };
  if (type === 'array') return { kind: 'List', item: shapeOfJsonSchema(items) };
  if (type !== 'object') return { kind: FORMATS[format] ?? TYPES[type] ?? 'JSON' };
  const shape = objectOf(
    Object.entries(properties).map(([name, it]) => [
      name,
      { ...shapeOfJsonSchema(it), isRequired: required.includes(name) },
    ]),
  );
  return { ...shape, title: schema.title };
}

const LOOKS = {
  ID: /^[\da-f]{8}(-[\da-f]{4}){4}[\da-f]{8}$/,
  Date: /^\d{4}-\d\d-\d\d$/,
  Decimal: /^\d+(\.\d+)?$/,
};

/** For what has no schema: a form, a provider's callback, the inside of a JSON scalar. */
export function shapeOfValue(value) {
  if (Array.isArray(value)) return { kind: 'List', item: shapeOfValue(value[0]) };
  if (typeof value === 'number') return { kind: 'Float' };
  if (typeof value === 'boolean') return { kind: 'Boolean' };
  if (typeof value === 'object' && value !== null) {
    const given = Object.entries(value).filter(([, it]) => it !== undefined);
    return objectOf(given.map(([name, it]) => [name, shapeOfValue(it)]));
  }
  return { kind: Object.keys(LOOKS).find((kind) => LOOKS[kind].test(value)) ?? 'String' };
}
