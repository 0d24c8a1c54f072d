import { currentUser } from '../../../domain/accounts/find-users.ts';
import { loginAsGuest, loginWithPassword } from '../../../domain/accounts/login.ts';
import { loginWithPasskey, passkeyRequestOptions } from '../../../domain/accounts/passkeys.ts';
import { changePassword, resetPassword } from '../../../domain/accounts/passwords.ts';
import { logout, type Session as OpenSession } from '../../../domain/accounts/sessions.ts';
import { builder, type RequestContext } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { User } from './user.ts';

const Session = builder.objectRef<OpenSession>('Session').implement({
  description: 'A login, good for seven days. It is also set as a cookie.',
  fields: (t) => ({
    ...columns(t, {
      token: ['String!', 'Send it as `Authorization: Bearer <token>`.'],
      expiresAt: ['DateTime!', 'When the token stops working.'],
    }),
    user: t.expose('user', { type: User, description: 'Who logged in.' }),
  }),
});

async function withCookie(
  ctx: RequestContext,
  opening: Promise<OpenSession>,
): Promise<OpenSession> {
  const session = await opening;
  ctx.setCookie(session.token);
  return session;
}

builder.queryField('me', (t) =>
  t.field({
    type: User,
    nullable: true,
    description: 'The user who is logged in. Null for a visitor or an API key.',
    permission: 'public',
    resolve: (_, __, ctx) => currentUser(ctx),
  }),
);

builder.mutationFields((t) => ({
  loginWithPassword: t.field({
    type: Session,
    description: "Logs in a user of the request's workspace, or a server administrator.",
    permission: 'public',
    args: {
      email: t.arg.string({ required: true, description: 'In any letter case.' }),
      password: t.arg.string({ required: true, description: "The user's password." }),
    },
    resolve: (_, credentials, ctx) => withCookie(ctx, loginWithPassword(ctx, credentials)),
  }),
  loginAsGuest: t.field({
    type: Session,
    description:
      'Starts a session with no account, in which a visitor can read the orders that they make.',
    permission: 'createOrder',
    resolve: (_, __, ctx) => withCookie(ctx, loginAsGuest(ctx)),
  }),
  createPasskeyRequestOptions: t.field({
    type: 'JSON',
    description:
      'The first step of a login by passkey: the options for `navigator.credentials.get`.',
    permission: 'public',
    resolve: (_, __, ctx) => passkeyRequestOptions(ctx),
  }),
  loginWithPasskey: t.field({
    type: Session,
    description: 'The second step of a login by passkey.',
    permission: 'public',
    args: {
      credential: t.arg({
        type: 'JSON',
        required: true,
        description: "The browser's answer, from `toJSON()`.",
      }),
    },
    resolve: (_, { credential }, ctx) => withCookie(ctx, loginWithPasskey(ctx, credential)),
  }),
  resetPassword: t.field({
    type: Session,
    description:
      'Sets a password with the token of a reset or an invitation. It ends all sessions, access tokens and passkeys.',
    permission: 'public',
    args: {
      token: t.arg.string({ required: true, description: "From the mail's link." }),
      newPassword: t.arg.string({
        required: true,
        description: 'Eight characters or more, and nothing obvious.',
      }),
    },
    resolve: (_, { token, newPassword }, ctx) =>
      withCookie(ctx, resetPassword(ctx, token, newPassword)),
  }),
  changePassword: t.field({
    type: Session,
    description:
      "Changes the caller's password. It ends all their sessions, and returns a new one.",
    permission: 'account',
    args: {
      oldPassword: t.arg.string({ required: true, description: 'The present one.' }),
      newPassword: t.arg.string({
        required: true,
        description: 'Eight characters or more, and nothing obvious.',
      }),
    },
    resolve: (_, { oldPassword, newPassword }, ctx) =>
      withCookie(ctx, changePassword(ctx, oldPassword, newPassword)),
  }),
}));

for (const [name, everywhere] of [
  ['logout', false],
  ['logoutEverywhere', true],
] as const) {
  builder.mutationField(name, (t) =>
    t.boolean({
      description: everywhere ? "Ends all of the caller's sessions." : 'Ends this session.',
      permission: 'account',
      async resolve(_, __, ctx) {
        await logout(ctx, everywhere);
        ctx.setCookie();
        return true;
      },
    }),
  );
}
