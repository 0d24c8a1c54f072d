import { accessTokensOf } from '../../../domain/accounts/access-tokens.ts';
import { passkeysOf } from '../../../domain/accounts/passkeys.ts';
import { permission } from '../../../domain/accounts/roles.ts';
import { notAuthorized } from '../../../domain/context/actor.ts';
import type { Context } from '../../../domain/context/context.ts';
import { listOwnOrders } from '../../../domain/orders/find-orders.ts';
import type * as Row from '../../../platform/database/client.ts';
import { unique } from '../../../platform/lists.ts';
import { pageArgs } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { enumOf } from '../core/inputs.ts';
import { OrderConnection } from '../orders/operations.ts';

export const Permission = enumOf(permission);

export const AccessToken = builder
  .objectRef<Row.AccessToken & { token?: string }>('AccessToken')
  .implement({
    description: 'Lets a script act as its user.',
    fields: (t) =>
      columns(t, {
        id: ['ID!', "The token's id."],
        name: ['String!', 'What uses it.'],
        token: [
          'String',
          'Shown only when it is made. Send it as `Authorization: Bearer <token>`.',
        ],
        createdAt: ['DateTime!', 'When it was made.'],
        expiresAt: ['DateTime', 'When it stops working.'],
      }),
  });

export const Passkey = builder.objectRef<Row.Passkey>('Passkey').implement({
  description: 'A way to log in without a password.',
  fields: (t) =>
    columns(t, {
      id: ['ID!', "The passkey's id."],
      name: ['String!', 'By which its owner knows it.'],
      createdAt: ['DateTime!', 'When it was added.'],
      lastUsedAt: ['DateTime', 'When it was last used.'],
    }),
});

/** For the fields that only the user sees, and only in a request made as that user. */
export function asSelf(ctx: Context, { id }: Row.User): Context {
  if (ctx.actor.id !== id) throw notAuthorized();
  return ctx;
}

export const User = builder.objectRef<Row.User>('User').implement({
  description: 'Someone who can log in: a customer, a guest or staff.',
  fields: (t) => ({
    ...columns(t, {
      id: ['ID!', "The user's id."],
      email: ['String', 'The address with which they log in. A guest has none.'],
      firstName: ['String', 'The given name.'],
      lastName: ['String', 'The family name or patronymic.'],
      roles: ['[String!]!', 'Their staff roles. A customer has none.'],
      createdAt: ['DateTime!', 'When the account was made.'],
    }),
    isGuest: t.boolean({
      description: 'Whether they have only a session.',
      resolve: (it) => !it.email && !it.removedAt,
    }),
    isVerified: t.boolean({
      description: 'Whether they have proved their address.',
      resolve: (it) => it.verifiedAt !== null,
    }),
    permissions: t.field({
      type: [Permission],
      nullable: true,
      description: 'For the user: what they may do.',
      resolve: (user, _, ctx) =>
        unique(
          asSelf(ctx, user).actor.permissions.flatMap((it) => permission.safeParse(it).data ?? []),
        ),
    }),
    orders: t.field({
      type: OrderConnection,
      nullable: true,
      description:
        'For the user: those made while logged in and, once it is verified, with their address.',
      permission: 'viewOwnOrders',
      args: pageArgs(t),
      resolve: (user, page, ctx) => listOwnOrders(asSelf(ctx, user), page),
    }),
    accessTokens: t.field({
      type: [AccessToken],
      nullable: true,
      description: 'For the user: their access tokens.',
      resolve: (user, _, ctx) => accessTokensOf(asSelf(ctx, user), user.id),
    }),
    passkeys: t.field({
      type: [Passkey],
      nullable: true,
      description: 'For the user: their passkeys.',
      resolve: (user, _, ctx) => passkeysOf(asSelf(ctx, user), user.id),
    }),
  }),
});
