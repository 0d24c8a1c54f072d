import {
  accessTokenInput,
  createAccessToken,
  revokeAccessToken,
} from '../../../domain/accounts/access-tokens.ts';
import { requireAccount } from '../../../domain/accounts/find-users.ts';
import {
  addPasskey,
  passkeyCreationOptions,
  removePasskey,
} from '../../../domain/accounts/passkeys.ts';
import { forgotPassword } from '../../../domain/accounts/passwords.ts';
import {
  profile,
  register,
  registration,
  sendVerificationEmail,
  updateProfile,
  verifyEmail,
} from '../../../domain/accounts/register.ts';
import { inputArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { mutationsOf } from '../core/mutations.ts';
import { AccessToken, Passkey, User } from './user.ts';

const done = (): boolean => true;

builder.mutationFields((t) => ({
  createUser: t.boolean({
    description:
      'Registers a customer, who can then log in. It is true whether or not the address was free.',
    permission: 'createOrder',
    args: { input: inputArg(t, registration) },
    resolve: (_, { input }, ctx) => register(ctx, input).then(done),
  }),
  verifyEmail: t.boolean({
    description: "Proves an address with the token from its mail's link.",
    permission: 'public',
    args: { token: t.arg.string({ required: true, description: 'From the link.' }) },
    resolve: (_, { token }, ctx) => verifyEmail(ctx, token).then(done),
  }),
  sendVerificationEmail: t.boolean({
    description: 'Sends the caller a new link with which to prove their address.',
    permission: 'account',
    resolve: (_, __, ctx) => sendVerificationEmail(ctx).then(done),
  }),
  forgotPassword: t.boolean({
    description:
      'Sends a link for a new password. It is true whether or not there is such an account.',
    permission: 'public',
    args: { email: t.arg.string({ required: true, description: "The account's address." }) },
    resolve: (_, { email }, ctx) => forgotPassword(ctx, email).then(done),
  }),
  createPasskeyCreationOptions: t.field({
    type: 'JSON',
    description:
      'The first step of adding a passkey: the options for `navigator.credentials.create`.',
    permission: 'account',
    resolve: (_, __, ctx) => passkeyCreationOptions(ctx),
  }),
  addPasskey: t.field({
    type: Passkey,
    description: 'The second step of adding a passkey.',
    permission: 'account',
    args: {
      credential: t.arg({
        type: 'JSON',
        required: true,
        description: "The browser's answer, from `toJSON()`.",
      }),
      name: t.arg.string({ description: 'By which to know it.' }),
    },
    resolve: (_, { credential, name }, ctx) => addPasskey(ctx, credential, name),
  }),
}));

mutationsOf(User, 'account').withInput(
  'updateProfile',
  "Changes the caller's name.",
  profile,
  updateProfile,
);

mutationsOf(Passkey, 'account').withId(
  'removePasskey',
  "Removes one of the caller's passkeys.",
  'passkey',
  removePasskey,
);

mutationsOf(AccessToken, 'account')
  .withInput(
    'createAccessToken',
    'Makes a token with which a script acts as the caller. It needs a session.',
    accessTokenInput,
    async (ctx, input) => createAccessToken(ctx, (await requireAccount(ctx)).id, input),
  )
  .withId(
    'revokeAccessToken',
    "Stops one of the caller's access tokens from working.",
    'token',
    revokeAccessToken,
  );
