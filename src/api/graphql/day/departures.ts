import { Repeater } from '@repeaterjs/repeater';
import {
  DEPARTURE_SORTS,
  DEPARTURES_A_PAGE,
  departureFilter,
  listDepartures,
} from '../../../domain/day/list-departures.ts';
import { tallyOf, waitingFor } from '../../../domain/day/tally.ts';
import { checkedDays, watchDepartures, watchedDays } from '../../../domain/day/watch-departures.ts';
import { Departure } from '../catalog/departures.ts';
import { filterArg, inputArg, pageArgs, sortArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { connectionOf } from '../core/connection.ts';
import { Money } from '../core/money.ts';

export const HEADS = {
  booked: 'Travellers on orders that are confirmed, completed or locked.',
  held: 'Travellers on pending orders.',
  checkedIn: 'Booked travellers who are checked in.',
  noShows: 'Booked travellers who are marked as not having come.',
};

export const OWED = "What booked guests still owe, by currency. Never a reseller's account.";

const FOR_STAFF = { nullable: true, permission: 'viewOrders' } as const;

builder.objectFields(Departure, (t) => ({
  ...Object.fromEntries(
    Object.entries(HEADS).map(([name, description]) => [
      name,
      t.int({
        ...FOR_STAFF,
        description,
        resolve: async ({ id }, _, ctx) => (await tallyOf(ctx, id))[name as keyof typeof HEADS],
      }),
    ]),
  ),
  waiting: t.int({
    ...FOR_STAFF,
    description: 'The places that its waiting list asks for.',
    resolve: ({ id }, _, ctx) => waitingFor(ctx, id),
  }),
  owed: t.field({
    ...FOR_STAFF,
    type: [Money],
    description: OWED,
    resolve: async ({ id }, _, ctx) => (await tallyOf(ctx, id)).owed,
  }),
}));

const DepartureConnection = connectionOf(Departure);

builder.queryField('departures', (t) =>
  t.field({
    type: DepartureConnection,
    description: 'Of all trips, earliest first, also those that have left. For staff.',
    permission: 'viewOrders',
    args: {
      filter: filterArg(t, departureFilter),
      sort: sortArg(t, DEPARTURE_SORTS),
      ...pageArgs(t, DEPARTURES_A_PAGE),
    },
    resolve: (_, { filter, ...page }, ctx) => listDepartures(ctx, filter ?? {}, page),
  }),
);

builder.subscriptionField('departuresChanged', (t) =>
  t.idList({
    description:
      'For staff: the ids of all departures on some days, and then of those that come, go, or ' +
      'change in themselves or in their orders, payments, guests, waiting list or notes.',
    permission: 'viewOrders',
    args: { input: inputArg(t, watchedDays) },
    subscribe(_, { input }, ctx) {
      const days = checkedDays(input);
      return new Repeater<string[]>(async (push, stop) => {
        const stopWatching = watchDepartures(ctx, days, push);
        await stop;
        stopWatching();
      });
    },
    resolve: (ids) => ids as string[],
  }),
);
