import { loginWithPassword } from '../../../domain/accounts/login.ts';
import type { Session as OpenSession } from '../../../domain/accounts/sessions.ts';
import { currentUser } from '../../../domain/accounts/users.ts';
import type { User as UserRow } from '../../../platform/database/client.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';

const User = builder.objectRef<UserRow>('User').implement({
  description: 'Someone who can log in.',
  fields: (t) =>
    columns(t, {
      id: ['ID!', "The user's id."],
      email: ['String!', 'The address with which they log in.'],
      role: ['String!', 'What they may do.'],
    }),
});

const Session = builder.objectRef<OpenSession>('Session').implement({
  description: 'A login.',
  fields: (t) => ({
    ...columns(t, {
      token: ['String!', 'Send it as `Authorization: Bearer <token>`.'],
      expiresAt: ['DateTime!', 'When the token stops working.'],
    }),
    user: t.expose('user', { type: User, description: 'Who logged in.' }),
  }),
});

builder.queryFields((t) => ({
  me: t.field({
    type: User,
    nullable: true,
    description: 'The user who is logged in. Null for a visitor or an API key.',
    permission: 'public',
    resolve: (_, __, ctx) => currentUser(ctx),
  }),
}));

builder.mutationFields((t) => ({
  loginWithPassword: t.field({
    type: Session,
    description: 'Starts a session of seven days.',
    permission: 'public',
    args: {
      email: t.arg.string({ required: true, description: 'In any letter case.' }),
      password: t.arg.string({ required: true, description: "The user's password." }),
    },
    resolve: (_, credentials, ctx) => loginWithPassword(ctx, credentials),
  }),
}));
