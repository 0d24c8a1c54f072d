import { guaranteeDeparture, isGuaranteed, neededToRun } from '../../../domain/day/minimum.ts';
import { Departure } from '../catalog/departures.ts';
import { Trip } from '../catalog/trips.ts';
import { idArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';

builder.objectFields(Trip, (t) =>
  columns(t, {
    minimumToRun: ['Int', 'How many places must be booked for a departure to run.'],
    minimumDeadlineInMinutes: ['Int!', 'How long before a departure staff hear that it is short.'],
  }),
);

builder.objectFields(Departure, (t) => ({
  isGuaranteed: t.boolean({
    nullable: true,
    description: 'Whether it is sure to run. Null on a trip with no minimum.',
    resolve: (departure, _, ctx) => isGuaranteed(ctx, departure),
  }),
  neededToRun: t.int({
    nullable: true,
    description: 'How many more must book for that.',
    resolve: (departure, _, ctx) => neededToRun(ctx, departure),
  }),
}));

builder.mutationField('guaranteeDeparture', (t) =>
  t.field({
    type: Departure,
    description: 'Promises that a departure runs, though it is short of its minimum.',
    permission: 'manageOrders',
    args: {
      id: idArg(t, 'The departure.'),
      guaranteed: t.arg.boolean({ description: 'False: it depends on its bookings again.' }),
    },
    resolve: (_, { id, guaranteed }, ctx) => guaranteeDeparture(ctx, id, guaranteed ?? true),
  }),
);
