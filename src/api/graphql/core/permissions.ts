// A Pothos plugin: any field may name a permission, and a root field must.
import SchemaBuilder, {
  BasePlugin,
  type FieldNullability,
  type InputFieldMap,
  type PothosOutputFieldConfig,
  type SchemaTypes,
  type TypeParam,
} from '@pothos/core';
import type { GraphQLFieldResolver } from 'graphql';
import { demand, type Permission } from '../../../domain/context/actor.ts';
import type { ServerContext } from '../../../domain/context/context.ts';
import { SERVER_PERMISSIONS } from '../../../domain/context/permissions.ts';
import { WaypostError } from '../../../platform/errors.ts';

declare global {
  export namespace PothosSchemaTypes {
    export interface Plugins<Types extends SchemaTypes> {
      permissions: PermissionsPlugin<Types>;
    }

    export interface FieldOptions<
      Types extends SchemaTypes = SchemaTypes,
      ParentShape = unknown,
      Type extends TypeParam<Types> = TypeParam<Types>,
      Nullable extends FieldNullability<Type> = FieldNullability<Type>,
      Args extends InputFieldMap = InputFieldMap,
      ResolveShape = unknown,
      ResolveReturnShape = unknown,
    > {
      permission?: Permission;
    }
  }
}

/** Resolvers are typed as having a workspace. This check is what makes that so. */
function admit(ctx: ServerContext, permission: Permission): void {
  demand(ctx, permission);
  if (ctx.workspace || SERVER_PERMISSIONS.some((it) => it === permission)) return;
  const message = 'Name a workspace by its slug in the x-workspace header.';
  throw new WaypostError('WORKSPACE_REQUIRED', message, { field: 'x-workspace' });
}

export type Resolver<Types extends SchemaTypes> = GraphQLFieldResolver<
  unknown,
  Types['Context'],
  object
>;

function guard<Types extends SchemaTypes>(
  resolve: Resolver<Types>,
  { pothosOptions: { permission } }: PothosOutputFieldConfig<Types>,
): Resolver<Types> {
  if (!permission) return resolve;
  return (parent, args, ctx, info) => {
    admit(ctx as ServerContext, permission);
    return resolve(parent, args, ctx, info);
  };
}

export class PermissionsPlugin<Types extends SchemaTypes> extends BasePlugin<Types> {
  override onOutputFieldConfig(
    field: PothosOutputFieldConfig<Types>,
  ): PothosOutputFieldConfig<Types> {
    const { permission } = field.pothosOptions;
    if (!permission && ['Query', 'Mutation', 'Subscription'].includes(field.parentType)) {
      throw new Error(`${field.parentType}.${field.name} declares no permission`);
    }
    return { ...field, extensions: { ...field.extensions, permission } };
  }

  override wrapResolve(
    resolve: Resolver<Types>,
    field: PothosOutputFieldConfig<Types>,
  ): Resolver<Types> {
    return guard(resolve, field);
  }

  override wrapSubscribe(
    subscribe: Resolver<Types> | undefined,
    field: PothosOutputFieldConfig<Types>,
  ): Resolver<Types> | undefined {
    return subscribe && guard(subscribe, field);
  }
}

SchemaBuilder.registerPlugin('permissions', PermissionsPlugin);
