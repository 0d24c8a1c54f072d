// An operation's error gets a `guestMessage`, in the language of its input or of its caller.
import SchemaBuilder, {
  BasePlugin,
  type PothosOutputFieldConfig,
  type SchemaTypes,
} from '@pothos/core';
import type { ServerContext } from '../../../domain/context/context.ts';
import { withGuestMessage } from '../../../platform/languages/guest-message.ts';
import type { Resolver } from './permissions.ts';

declare global {
  export namespace PothosSchemaTypes {
    export interface Plugins<Types extends SchemaTypes> {
      guestMessages: GuestMessagesPlugin<Types>;
    }
  }
}

export class GuestMessagesPlugin<Types extends SchemaTypes> extends BasePlugin<Types> {
  override wrapResolve(
    resolve: Resolver<Types>,
    { parentType }: PothosOutputFieldConfig<Types>,
  ): Resolver<Types> {
    if (parentType !== 'Query' && parentType !== 'Mutation') return resolve;
    return async (parent, args, ctx, info) => {
      try {
        return await resolve(parent, args, ctx, info);
      } catch (error) {
        const { input } = args as { input?: unknown };
        throw withGuestMessage(error, (ctx as ServerContext).languages, input);
      }
    };
  }
}

SchemaBuilder.registerPlugin('guestMessages', GuestMessagesPlugin);
