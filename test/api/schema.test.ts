import { readFileSync } from 'node:fs';
import SchemaBuilder from '@pothos/core';
import { expect, test } from 'vitest';
import { printedSchema, schema } from '../../src/api/graphql/schema.ts';

const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');

test('schema.graphql is up to date (if not, run `npm run schema`)', () => {
  expect(read('../../schema.graphql')).toBe(printedSchema());
});

test('every field and argument has a description', () => {
  const types = Object.values(schema.getTypeMap()).filter(({ name }) => !name.startsWith('__'));
  const parts = types.flatMap((type) =>
    Object.values(type.getFields?.() ?? {}).flatMap((field) =>
      [field, ...(field.args ?? [])].map((part) => [
        `${type.name}.${field.name} ${part.name}`,
        part.description,
      ]),
    ),
  );
  expect(parts.length).toBeGreaterThan(100);
  expect(parts.filter(([, description]) => !description)).toEqual([]);
});

test('a schema does not build while a root field has no permission', () => {
  const builder = new SchemaBuilder({ plugins: ['permissions'] });
  builder.queryType({ fields: (t) => ({ secret: t.string({ resolve: () => 'open' }) }) });
  expect(() => builder.toSchema()).toThrow('Query.secret declares no permission');
});
