import {
  createDeliveryProvider,
  deliveryProviderInput,
  deliveryProvidersOf,
  deliveryProviderType,
  removeDeliveryProvider,
  type Setting,
} from '../../../messaging/actions/delivery-providers.ts';
import type { DeliveryProvider as ProviderRow } from '../../../platform/database/client.ts';
import { idArg, inputArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { enumOf } from '../core/inputs.ts';

const ProviderType = enumOf(deliveryProviderType);

const ConfigurationEntry = builder.objectRef<Setting>('ConfigurationEntry').implement({
  description: 'One setting.',
  fields: (t) =>
    columns(t, { key: ['String!', 'from, to or cc.'], value: ['String!', 'Addresses.'] }),
});

const DeliveryProvider = builder.objectRef<ProviderRow>('DeliveryProvider').implement({
  description: 'Someone to whom each confirmed order is forwarded.',
  fields: (t) => ({
    ...columns(t, {
      id: ['ID!', "The provider's id."],
      adapterKey: ['String!', 'How it is reached.'],
    }),
    _id: t.exposeID('id', { description: 'The same as `id`.' }),
    type: t.field({
      type: ProviderType,
      description: 'What it does.',
      resolve: ({ type }) => deliveryProviderType.parse(type),
    }),
    configuration: t.field({
      type: [ConfigurationEntry],
      description: 'Its addresses.',
      resolve: (it) => it.configuration as Setting[],
    }),
  }),
});

builder.queryField('deliveryProviders', (t) =>
  t.field({
    type: [DeliveryProvider],
    description: "The workspace's delivery providers.",
    permission: 'manageActions',
    resolve: (_, __, ctx) => deliveryProvidersOf(ctx, ''),
  }),
);

builder.mutationFields((t) => ({
  createDeliveryProvider: t.field({
    type: DeliveryProvider,
    description: 'From now on, forwards each confirmed order by mail.',
    permission: 'manageActions',
    args: { deliveryProvider: inputArg(t, deliveryProviderInput) },
    resolve: (_, { deliveryProvider }, ctx) => createDeliveryProvider(ctx, deliveryProvider),
  }),
  removeDeliveryProvider: t.field({
    type: DeliveryProvider,
    description: 'Stops forwarding to it.',
    permission: 'manageActions',
    args: { deliveryProviderId: idArg(t, 'The provider.') },
    resolve: (_, { deliveryProviderId }, ctx) => removeDeliveryProvider(ctx, deliveryProviderId),
  }),
}));
