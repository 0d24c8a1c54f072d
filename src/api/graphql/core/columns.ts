// A short way to declare the fields that only hand on a property of the same name.
import type { FieldRef, ObjectFieldBuilder } from '@pothos/core';
import type { Money as Amount } from '../../../platform/money.ts';
import type { SchemaTypes } from './builder.ts';
import { Money, moneyOrNull } from './money.ts';

/** The GraphQL types that a property of this TypeScript type can have. */
type Named<V> = V extends string
  ? 'String' | 'ID' | 'Date' | 'LocalDateTime' | 'Decimal'
  : V extends number
    ? 'Int' | 'Float'
    : V extends boolean
      ? 'Boolean'
      : V extends Date
        ? 'DateTime'
        : V extends bigint | Amount
          ? 'Money'
          : V extends readonly (infer Item)[]
            ? `[${Named<Item>}!]`
            : never;

/** As in the schema: a type ends in `!` exactly when the property is never null. */
type Written<V> = [Extract<V, null | undefined>] extends [never]
  ? `${Named<V>}!`
  : Named<NonNullable<V>>;

type Columns<Parent> = { [K in keyof Parent]?: [type: Written<Parent[K]>, description: string] };

/** `name: ['String!', 'The name.']`. A bigint is `Money`, in the currency that its parent has. */
export function columns<Parent>(
  t: ObjectFieldBuilder<SchemaTypes, Parent>,
  declared: Columns<NoInfer<Parent>>,
): Record<string, FieldRef<SchemaTypes>> {
  const entries = Object.entries(declared) as [string, [string, string]][];
  const fields = entries.map(([key, [written, description]]) => {
    const name = written.replace(/[[\]!]/g, '');
    const type = (name === 'Money' ? Money : name) as 'JSON';
    const field = t.field({
      type: (written.startsWith('[') ? [type] : type) as 'JSON',
      nullable: !written.endsWith('!'),
      description,
      resolve(parent) {
        const { [key]: value, currency } = parent as Record<string, unknown>;
        return typeof value === 'bigint' ? moneyOrNull(value, String(currency)) : value;
      },
    });
    return [key, field];
  });
  return Object.fromEntries(fields);
}
