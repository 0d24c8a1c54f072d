import {
  listProviders,
  providerChoice,
  providerType,
  setPaymentProvider,
} from '../../../domain/payments/providers.ts';
import { inputArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { enumOf } from '../core/inputs.ts';

export const ProviderType = enumOf(providerType);

const PaymentProvider = builder
  .objectRef<Awaited<ReturnType<typeof listProviders>>[number]>('PaymentProvider')
  .implement({
    description: 'A payment provider, as it stands in this workspace.',
    fields: (t) => ({
      ...columns(t, {
        isActive: ['Boolean!', 'Whether it takes new payments.'],
        isConfigured: ['Boolean!', 'Whether it has credentials.'],
        callbackUrl: ['String!', "The address to enter for the provider's webhooks."],
      }),
      settings: t.field({
        type: 'JSON',
        description: 'The part of its configuration that is no credential, such as `testMode`.',
        resolve: (it) => it.settings,
      }),
      type: t.expose('type', { type: ProviderType, description: 'Which it is.' }),
    }),
  });

builder.queryField('paymentProviders', (t) =>
  t.field({
    type: [PaymentProvider],
    description: 'Every provider, whether it is set up or not.',
    permission: 'manageWorkspace',
    resolve: (_, __, ctx) => listProviders(ctx),
  }),
);

builder.mutationField('setPaymentProvider', (t) =>
  t.field({
    type: PaymentProvider,
    nullable: true,
    description: 'Chooses the provider for new payments. With empty input: none.',
    permission: 'manageWorkspace',
    args: { input: inputArg(t, providerChoice) },
    async resolve(_, { input }, ctx) {
      await setPaymentProvider(ctx, input);
      return (await listProviders(ctx)).find(({ isActive }) => isActive);
    },
  }),
);
