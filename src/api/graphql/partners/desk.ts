import { deskPartners } from '../../../domain/desk/desk-channel.ts';
import type { Partner } from '../../../platform/database/client.ts';
import { idArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';

const DeskPartner = builder.objectRef<Partner>('DeskPartner').implement({
  description: 'A partner as the desk knows it, without its terms.',
  fields: (t) =>
    columns(t, {
      id: ['ID!', 'What `createOrder` takes as `partnerId`.'],
      name: ['String!', "The reseller's name."],
    }),
});

builder.queryField('deskPartners', (t) =>
  t.field({
    type: [DeskPartner],
    description: 'The partners on whose account staff can sell a trip.',
    permission: 'manageOrders',
    args: { tripId: idArg(t, 'The trip.') },
    resolve: (_, { tripId }, ctx) => deskPartners(ctx, tripId),
  }),
);
