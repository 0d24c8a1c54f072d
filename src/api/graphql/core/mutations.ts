// The commonest shapes of mutation, each of which hands its arguments to one domain function.
import type { ObjectRef } from '@pothos/core';
import type { z } from 'zod';
import type { Permission } from '../../../domain/context/actor.ts';
import type { Context } from '../../../domain/context/context.ts';
import { idArg, inputArg } from './arguments.ts';
import { builder, type SchemaTypes } from './builder.ts';

interface Mutations<T> {
  /** `name(input: …)` */
  withInput<S extends z.ZodObject>(
    name: string,
    description: string,
    schema: S,
    run: (ctx: Context, input: z.input<S>) => Promise<T>,
  ): Mutations<T>;
  /** `name(id: …)`, where the id is that of a `noun`. */
  withId(
    name: string,
    description: string,
    noun: string,
    run: (ctx: Context, id: string) => Promise<T>,
  ): Mutations<T>;
  /** `name(id: …, input: …)` */
  withBoth<S extends z.ZodObject>(
    name: string,
    description: string,
    noun: string,
    schema: S,
    run: (ctx: Context, id: string, input: z.input<S>) => Promise<T>,
  ): Mutations<T>;
}

/** Declares mutations that share a result type and a permission. */
export function mutationsOf<T>(
  ref: ObjectRef<SchemaTypes, T>,
  permission: Permission,
): Mutations<T> {
  function add(
    name: string,
    description: string,
    { noun, schema }: { noun?: string; schema?: z.ZodObject },
    run: (ctx: Context, id: string, input: never) => Promise<T>,
  ): Mutations<T> {
    builder.mutationField(name, (t) =>
      t.field({
        type: ref as ObjectRef<SchemaTypes, unknown>,
        description,
        permission,
        args: {
          ...(noun && { id: idArg(t, `The ${noun}.`) }),
          ...(schema && { input: inputArg(t, schema) }),
        } as Record<never, never>,
        resolve: (_, args: Record<string, unknown>, ctx) =>
          run(ctx, args.id as string, args.input as never),
      }),
    );
    return mutations;
  }
  const mutations: Mutations<T> = {
    withInput: (name, description, schema, run) =>
      add(name, description, { schema }, (ctx, _, input) => run(ctx, input)),
    withId: (name, description, noun, run) =>
      add(name, description, { noun }, (ctx, id) => run(ctx, id)),
    withBoth: (name, description, noun, schema, run) =>
      add(name, description, { noun, schema }, run),
  };
  return mutations;
}
