import { createTrip } from '../../../domain/catalog/create-trip.ts';
import {
  findTrip,
  listTrips,
  TRIP_SORTS,
  tagsOf,
  tripFilter,
} from '../../../domain/catalog/find-trips.ts';
import { tripChanges, tripInput } from '../../../domain/catalog/trip-input.ts';
import {
  productsOnSale,
  requireTrip,
  shownTo,
  type TripView,
} from '../../../domain/catalog/trip-view.ts';
import { updateTrip } from '../../../domain/catalog/update-trip.ts';
import { tripVisibility } from '../../../domain/catalog/visibility.ts';
import { depositSettingsOf } from '../../../domain/pricing/deposit.ts';
import { requiredFieldsOf } from '../../../domain/workspaces/required-fields.ts';
import { convert } from '../../../platform/input.ts';
import { toPercent } from '../../../platform/money.ts';
import { archivedArgs, filterArg, pageArgs, sortArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { connectionOf } from '../core/connection.ts';
import { enumOf } from '../core/inputs.ts';
import { Money, moneyOrNull } from '../core/money.ts';
import { RequiredFields } from '../workspaces/required-fields.ts';
import { City, Tag } from './library.ts';
import { Product, ProductGroup } from './products.ts';
import { RECORD_COLUMNS, recordOperations } from './record-operations.ts';
import { mediaField, textFields } from './texts.ts';

const TripType = builder.enumType('TripType', {
  description: 'A STATIC trip has one departure and no rule. Any other is DYNAMIC.',
  values: ['STATIC', 'DYNAMIC'] as const,
});

export const PARTY_COLUMNS: Record<'minPartySize' | 'maxPartySize', ['Int', string]> & {
  childrenNeedAdult: ['Boolean!', string];
} = {
  minPartySize: ['Int', 'The fewest on one order who take a place.'],
  maxPartySize: ['Int', 'The most on one order who take a place.'],
  childrenNeedAdult: ['Boolean!', 'Whether an order with a child must have an adult.'],
};

export const Trip = builder.objectRef<TripView>('Trip').implement({
  description: 'A tour, with its departures and products.',
  fields: (t) => ({
    ...textFields(t, 'name', 'description', 'meetingPoint', 'termsAndConditions', 'waiver'),
    ...columns(t, {
      ...RECORD_COLUMNS,
      ...PARTY_COLUMNS,
      slug: ['String!', 'Names it in addresses.'],
      code: ['String', "The operator's own code for it."],
      brand: ['String', "Its brand's code."],
      timeZone: ['String!', 'The zone of its local times.'],
      length: ['Int!', 'In days.'],
      lengthInMinutes: ['Int', 'How long a day trip takes.'],
      durations: ['[Int!]!', 'Lengths in days, of which a buyer chooses one. Mostly empty.'],
      bookingCutoffInDays: ['Int', 'Booking closes this many days before departure.'],
      bookingCutoffInMinutes: ['Int', 'Booking closes this many minutes before departure.'],
      depositDayCount: ['Int', "Overrides the workspace's."],
    }),
    type: t.expose('type', { type: TripType, description: 'Static or dynamic.' }),
    visibility: t.expose('visibility', {
      type: enumOf(tripVisibility),
      description: 'Who finds and books it.',
    }),
    media: mediaField(t),
    city: t.expose('city', { type: City, nullable: true, description: 'Where it starts.' }),
    labels: t.field({
      type: [Tag],
      description: 'Its labels.',
      resolve: (it) => tagsOf(it, 'LABEL'),
    }),
    collections: t.field({
      type: [Tag],
      description: 'The collections that it is in.',
      resolve: (trip) => tagsOf(trip, 'COLLECTION'),
    }),
    category: t.field({
      type: Tag,
      nullable: true,
      description: 'Its category.',
      resolve: (trip) => tagsOf(trip, 'CATEGORY')[0],
    }),
    series: t.field({
      type: Tag,
      nullable: true,
      description: 'The series that it is part of.',
      resolve: (trip) => tagsOf(trip, 'SERIES')[0],
    }),
    products: t.field({
      type: [Product],
      description: 'All its products, in groups or not.',
      args: archivedArgs(t),
      resolve: (trip, { includeArchived }, ctx) =>
        includeArchived ? shownTo(ctx, trip.products, true) : productsOnSale(trip),
    }),
    groups: t.field({
      type: [ProductGroup],
      description: 'Its product groups.',
      args: archivedArgs(t),
      resolve: ({ groups }, args, ctx) => shownTo(ctx, groups, args.includeArchived),
    }),
    allowDeposit: t.boolean({
      description: "Whether it takes a deposit, on its own terms or the workspace's.",
      resolve: (trip, _, ctx) => depositSettingsOf(ctx.workspace, trip) !== undefined,
    }),
    depositPercent: t.field({
      type: 'Decimal',
      nullable: true,
      description: "Its own deposit as a percentage, overriding the workspace's.",
      resolve: ({ depositRate }) => convert(depositRate, toPercent),
    }),
    depositAmount: t.field({
      type: Money,
      nullable: true,
      description: "Its own deposit for each paying participant, overriding the workspace's.",
      resolve: ({ depositAmount }, _, ctx) => moneyOrNull(depositAmount, ctx.workspace.currency),
    }),
    ownRequiredFields: t.field({
      type: RequiredFields,
      description: "Its `requiredFields` as they were written, without the workspace's.",
      resolve: (trip) => requiredFieldsOf(trip),
    }),
    ownAllowDeposit: t.exposeBoolean('allowDeposit', {
      description: 'Its `allowDeposit` as it was written, also while no deposit is set.',
    }),
    requiredFields: t.field({
      type: RequiredFields,
      description: 'What an order on it must tell.',
      resolve: (trip, _, ctx) => requiredFieldsOf(ctx.workspace, trip),
    }),
  }),
});

const TripConnection = connectionOf(Trip);

builder.queryFields((t) => ({
  trips: t.field({
    type: TripConnection,
    description: 'The trips that have an open, upcoming departure, oldest first.',
    permission: 'browse',
    args: { filter: filterArg(t, tripFilter), sort: sortArg(t, TRIP_SORTS), ...pageArgs(t) },
    resolve: (_, { filter, ...page }, ctx) => listTrips(ctx, filter ?? {}, page),
  }),
  trip: t.field({
    type: Trip,
    nullable: true,
    description: 'One trip. Only staff find one that is archived or not public.',
    permission: 'browse',
    args: {
      slug: t.arg.string({ description: "The trip's slug." }),
      id: t.arg.id({ description: 'Or its id.' }),
    },
    resolve: (_, wanted, ctx) => findTrip(ctx, wanted),
  }),
}));

recordOperations('trip', Trip, (ctx, { id }) => requireTrip(ctx, id))
  .create(
    tripInput,
    createTrip,
    'Creates a trip with its departures and products. It is on sale at once, unless a draft.',
  )
  .update(
    tripChanges,
    updateTrip,
    'Orders that have not ended take its meeting point and length, and keep all else.',
  )
  .archive('It can no longer be found or booked.');
