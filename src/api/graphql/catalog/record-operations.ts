// The list, create, update and archive operations, which are alike for most of the catalogue.
import type { ObjectRef } from '@pothos/core';
import type { z } from 'zod';
import {
  listRecords,
  type RecordKind,
  type RecordOf,
  setArchived,
} from '../../../domain/catalog/records.ts';
import type { Permission } from '../../../domain/context/actor.ts';
import type { Context } from '../../../domain/context/context.ts';
import { archivedArgs, idArg, inputArg } from '../core/arguments.ts';
import { builder, type SchemaTypes } from '../core/builder.ts';

export const RECORD_COLUMNS: { id: ['ID!', string]; archivedAt: ['DateTime', string] } = {
  id: ['ID!', 'Its id.'],
  archivedAt: ['DateTime', 'When it was archived. Null while it is in use.'],
};

type Write<S extends z.ZodObject, Row> = (ctx: Context, input: z.input<S>) => Promise<Row>;
type WriteTo<S extends z.ZodObject, Row> = (
  ctx: Context,
  id: string,
  input: z.input<S>,
) => Promise<Row>;

export interface RecordOperations {
  /** `only` holds the columns that a listed row must have. */
  list(name: string, description: string, permission?: Permission, only?: object): RecordOperations;
  create<S extends z.ZodObject>(
    schema: S,
    write: Write<S, object>,
    description?: string,
  ): RecordOperations;
  /** For what belongs to a trip or a product, whose id is the argument `parent`. */
  createIn<S extends z.ZodObject>(
    parent: string,
    schema: S,
    write: WriteTo<S, object>,
  ): RecordOperations;
  /** `effect` says what becomes of orders. */
  update<S extends z.ZodObject>(
    schema: S,
    write: WriteTo<S, object>,
    effect?: string,
  ): RecordOperations;
  /** `effect` says what archiving does. */
  archive(
    effect: string,
    write?: (ctx: Context, id: string, archived: boolean) => Promise<object>,
  ): RecordOperations;
}

/** `view` reads what the GraphQL type shows of a row. Mutations are named after `name`. */
export function recordOperations<K extends RecordKind, View>(
  kind: K,
  ref: ObjectRef<SchemaTypes, View>,
  view: (ctx: Context, row: RecordOf<K>) => View | Promise<View>,
  name = ref.name,
): RecordOperations {
  const type = ref as ObjectRef<SchemaTypes, unknown>;
  const noun = ref.name.replace(/\B[A-Z]/g, ' $&').toLowerCase();
  const change = { type, permission: 'manageCatalog' } as const;
  const shown = async (ctx: Context, row: Promise<object>): Promise<unknown> =>
    view(ctx, (await row) as RecordOf<K>);

  const operations: RecordOperations = {
    list(field, description, permission = 'browse', only = {}) {
      builder.queryField(field, (t) =>
        t.field({
          type: [type],
          description,
          permission,
          args: archivedArgs(t),
          resolve: async (_, args, ctx) =>
            (await listRecords(ctx, kind, { ...args, ...only })).map((row) => view(ctx, row)),
        }),
      );
      return operations;
    },
    create(schema, write, description = `Makes a ${noun}.`) {
      builder.mutationField(`create${name}`, (t) =>
        t.field({
          ...change,
          description,
          args: { input: inputArg<z.ZodObject>(t, schema) },
          resolve: (_, { input }, ctx) => shown(ctx, write(ctx, input as never)),
        }),
      );
      return operations;
    },
    createIn(parent, schema, write) {
      const owner = parent.replace(/Id$/, '');
      builder.mutationField(`create${name}`, (t) =>
        t.field({
          ...change,
          description: `Adds a ${noun} to a ${owner}.`,
          args: { [parent]: idArg(t, `The ${owner}.`), input: inputArg<z.ZodObject>(t, schema) },
          resolve: (_, args: Record<string, unknown>, ctx) =>
            shown(ctx, write(ctx, String(args[parent]), args.input as never)),
        }),
      );
      return operations;
    },
    update(schema, write, effect = 'Orders that were already made stay as they are.') {
      builder.mutationField(`update${name}`, (t) =>
        t.field({
          ...change,
          description: `Changes a ${noun}. ${effect}`,
          args: { id: idArg(t, `The ${noun}.`), input: inputArg<z.ZodObject>(t, schema) },
          resolve: (_, { id, input }, ctx) => shown(ctx, write(ctx, id, input as never)),
        }),
      );
      return operations;
    },
    archive(effect, write = (ctx, id, archived) => setArchived(ctx, kind, id, archived)) {
      builder.mutationField(`archive${name}`, (t) =>
        t.field({
          ...change,
          description: `Archives a ${noun}. ${effect}`,
          args: {
            id: idArg(t, `The ${noun}.`),
            archived: t.arg.boolean({ description: 'False brings it back.' }),
          },
          resolve: (_, { id, archived }, ctx) => shown(ctx, write(ctx, id, archived ?? true)),
        }),
      );
      return operations;
    },
  };
  return operations;
}

/** For a type that shows its row as it is. */
export function asStored<Row>(_: Context, row: Row): Row {
  return row;
}
