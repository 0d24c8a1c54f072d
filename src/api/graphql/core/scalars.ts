// These scalars pass their text on unchecked: the domain validates it, and can name the field.
import { GraphQLError, Kind, valueFromASTUntyped } from 'graphql';
import { builder } from './builder.ts';

function asText(value: unknown): string {
  if (typeof value === 'object') throw new GraphQLError('It must be no list and no object.');
  return String(value);
}

builder.scalarType('Date', {
  description: 'A calendar day: 2027-07-10.',
  serialize: (day) => day,
  parseValue: asText,
});

builder.scalarType('DateTime', {
  description: 'An instant in RFC 3339 form.',
  serialize: (instant) => instant.toISOString(),
  parseValue: asText,
});

builder.scalarType('LocalDateTime', {
  description: "A wall-clock time in the trip's zone: 2027-07-10T09:00.",
  serialize: (time) => time,
  parseValue: asText,
});

builder.scalarType('Decimal', {
  description:
    "An exact number, returned as a string. Money is in major units with the currency's own " +
    'decimals: "149.50", "8000". Input also accepts a JSON number.',
  serialize: (decimal) => decimal,
  parseValue: asText,
  // A number in the query keeps its digits, and never becomes a float.
  parseLiteral: (node) =>
    node.kind === Kind.INT || node.kind === Kind.FLOAT
      ? node.value
      : asText(valueFromASTUntyped(node)),
});

builder.scalarType('JSON', {
  description: 'Any JSON value.',
  serialize: (value) => value,
  parseValue: (value) => value,
});

builder.scalarType('Value', {
  description: 'Text, a number, true or false, returned as text.',
  serialize: (value) => value,
  parseValue: asText,
});
