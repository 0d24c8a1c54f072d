import SchemaBuilder from '@pothos/core';
import type { Context } from '../../../domain/context/context.ts';
import '../limits/cost-limit.ts';
import './guest-messages.ts';
import './permissions.ts';

export interface RequestContext extends Context {
  /** Puts a session's token in the response's cookie. With none, it deletes the cookie. */
  setCookie(token?: string): void;
  isFromOwnMachine(): boolean;
}

export interface Types {
  Context: RequestContext;
  DefaultFieldNullability: false;
  Scalars: {
    ID: { Input: string; Output: string };
    Date: { Input: string; Output: string };
    DateTime: { Input: string; Output: Date };
    LocalDateTime: { Input: string; Output: string };
    Decimal: { Input: string; Output: string };
    JSON: { Input: unknown; Output: unknown };
    Value: { Input: string; Output: string };
  };
}

export type SchemaTypes = PothosSchemaTypes.ExtendDefaultTypes<Types>;

export const builder = new SchemaBuilder<Types>({
  plugins: ['guestMessages', 'cost', 'permissions'],
  defaultFieldNullability: false,
});

builder.queryType({ description: 'Everything that can be read.' });
builder.mutationType({ description: 'Everything that can be done.' });
builder.subscriptionType({ description: 'What the server pushes, over server-sent events.' });
