// Documents that know their own types, from the schema.
import { initGraphQLTada } from 'gql.tada';
import type { introspection } from '../generated/schema.d.ts';

export type { ResultOf, TadaDocumentNode as Document, VariablesOf } from 'gql.tada';

export const graphql = initGraphQLTada<{
  introspection: introspection;
  disableMasking: true;
  scalars: {
    ID: string;
    Date: string;
    DateTime: string;
    LocalDateTime: string;
    Decimal: string;
    JSON: unknown;
    Value: string | number | boolean;
  };
}>();

type InputName = Parameters<typeof graphql.scalar>[0];

/** An input object or an enum of the schema. */
export type Input<Name extends InputName> = ReturnType<typeof graphql.scalar<Name>>;

export type Permission = Input<'Permission'>;
