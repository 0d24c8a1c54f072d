// GraphQL input types and enums, made from the schemas with which the domain validates its input.
// A schema's `title` is the type's name, and a field's description is its documentation.
import type { EnumRef, InputObjectRef, InputType } from '@pothos/core';
import { z } from 'zod';
import { unwrap } from '../../../platform/input.ts';
import { builder, type SchemaTypes } from './builder.ts';

type AnyInput = InputType<SchemaTypes>;

const made = new Map<string, unknown>();

function once<T>(schema: z.ZodType, make: (name: string) => T): T {
  const name = schema.meta()?.title;
  if (!name) throw new Error('A schema that becomes a GraphQL type needs a title');
  if (!made.has(name)) made.set(name, make(name));
  return made.get(name) as T;
}

export function enumOf<S extends z.ZodEnum>(schema: S): EnumRef<SchemaTypes, z.output<S>> {
  return once(schema, (name) => {
    const values = schema.options.map(String);
    return builder.enumType(name, { values, description: schema.description }) as unknown;
  }) as EnumRef<SchemaTypes, z.output<S>>;
}

export function inputOf<S extends z.ZodObject>(schema: S): InputObjectRef<SchemaTypes, z.input<S>> {
  return once(schema, (name) => {
    const shape: [string, z.ZodType][] = Object.entries(schema.shape);
    const fields = shape.map(([key, field]) => ({
      key,
      type: typeOf(field),
      required: !field.safeParse(undefined).success,
      description: descriptionOf(field),
    }));
    return builder.inputType(name, {
      description: schema.meta()?.about as string | undefined,
      fields: (t) => Object.fromEntries(fields.map(({ key, ...it }) => [key, t.field(it)])),
    }) as unknown;
  }) as InputObjectRef<SchemaTypes, z.input<S>>;
}

/** `partial()` wraps a field once more, and the wrapper has no description of its own. */
function descriptionOf(field: z.ZodType): string | undefined {
  const inner = field instanceof z.ZodOptional ? (field.unwrap() as z.ZodType) : undefined;
  return field.description ?? (inner && descriptionOf(inner));
}

function typeOf(field: z.ZodType): AnyInput | [AnyInput] {
  const schema = unwrap(field);
  const scalar = schema.meta()?.scalar;
  if (scalar) return scalar as AnyInput;
  if (schema instanceof z.ZodArray) return [typeOf(schema.element as z.ZodType) as AnyInput];
  if (schema instanceof z.ZodObject) return inputOf(schema);
  if (schema instanceof z.ZodEnum) return enumOf(schema);
  if (schema instanceof z.ZodBoolean) return 'Boolean';
  if (schema instanceof z.ZodNumber) return schema.format === 'safeint' ? 'Int' : 'Float';
  if (schema.type === 'string') return 'String';
  throw new Error(`No GraphQL type stands for a schema of type ${schema.type}`);
}
