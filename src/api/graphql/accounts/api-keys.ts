import {
  apiKeyChanges,
  apiKeyInput,
  createApiKey,
  keyEnvironment,
  listApiKeys,
  type CreatedApiKey as NewKey,
  revokeApiKey,
  updateApiKey,
} from '../../../domain/accounts/api-keys.ts';
import type { ApiKey as ApiKeyRow } from '../../../platform/database/client.ts';
import { inputArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { enumOf } from '../core/inputs.ts';
import { mutationsOf } from '../core/mutations.ts';

const KeyEnvironment = enumOf(keyEnvironment);

export const ApiKey = builder.objectRef<ApiKeyRow>('ApiKey').implement({
  description: "A program's access to one workspace.",
  fields: (t) => ({
    ...columns(t, {
      id: ['ID!', "The key's id."],
      name: ['String!', 'Who or what uses it.'],
      lastCharacters: ['String!', 'The end of the key, by which to know it.'],
      role: ['String!', 'What it may do.'],
      partnerId: ['ID', 'The partner whose it is.'],
      requestsPerMinute: ['Int', 'Its limit. Null: none.'],
      createdAt: ['DateTime!', 'When it was made.'],
      revokedAt: ['DateTime', 'When it stopped working.'],
    }),
    environment: t.expose('environment', { type: KeyEnvironment, description: 'Live or sandbox.' }),
  }),
});

const CreatedApiKey = builder.objectRef<NewKey>('CreatedApiKey').implement({
  description: 'A new API key.',
  fields: (t) =>
    columns(t, {
      id: ['ID!', "The key's id."],
      key: ['String!', 'Shown only here. Send it in the x-api-key header.'],
    }),
});

builder.queryFields((t) => ({
  apiKeys: t.field({
    type: [ApiKey],
    description: "The workspace's keys, revoked ones too.",
    permission: 'manageApiKeys',
    resolve: (_, __, ctx) => listApiKeys(ctx),
  }),
}));

mutationsOf(ApiKey, 'manageApiKeys')
  .withBoth(
    'updateApiKey',
    "Changes a key's name or its limit, from its next request on.",
    'key',
    apiKeyChanges,
    updateApiKey,
  )
  .withId('revokeApiKey', 'Stops a key from working, at once and for good.', 'key', revokeApiKey);

builder.mutationFields((t) => ({
  createApiKey: t.field({
    type: CreatedApiKey,
    description: 'Makes a key that may browse and book, unless it is given another role.',
    permission: 'manageApiKeys',
    args: { input: inputArg(t, apiKeyInput) },
    resolve: (_, { input }, ctx) => createApiKey(ctx, input),
  }),
}));
