// Guides, vehicles and boats: what a trip needs, and what a departure has.

import { weekday } from '../../../domain/catalog/recurrence.ts';
import { calendarUrlOf } from '../../../domain/catalog/resources/calendar.ts';
import type { Need } from '../../../domain/catalog/resources/needs.ts';
import { needsOf } from '../../../domain/catalog/resources/needs.ts';
import {
  archiveResource,
  createResource,
  renewCalendarUrl,
  resourceChanges,
  resourceInput,
  updateResource,
} from '../../../domain/catalog/resources/resources.ts';
import type { DaysOff as DaysOffRow } from '../../../domain/catalog/resources/roster.ts';
import { assignResource, swapInput } from '../../../domain/catalog/resources/swap.ts';
import { resourcesOn } from '../../../domain/catalog/resources/take-resources.ts';
import type { Resource as ResourceRow } from '../../../platform/database/client.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { enumOf } from '../core/inputs.ts';
import { mutationsOf } from '../core/mutations.ts';
import { Order } from '../orders/order.ts';
import { Departure } from './departures.ts';
import { asStored, RECORD_COLUMNS, recordOperations } from './record-operations.ts';
import { Trip } from './trips.ts';

const DaysOff = builder.objectRef<DaysOffRow>('DaysOff').implement({
  description: 'Days on which a resource is away.',
  fields: (t) => columns(t, { from: ['Date!', 'The first day.'], to: ['Date!', 'The last day.'] }),
});

export const Resource = builder.objectRef<ResourceRow>('Resource').implement({
  description: 'A guide, a vehicle or a boat, which one departure at a time uses whole.',
  fields: (t) => ({
    ...columns(t, {
      ...RECORD_COLUMNS,
      name: ['String!', 'Its name.'],
      kind: ['String!', 'Such as GUIDE or MINIBUS.'],
      skills: ['[String!]!', 'What it can do.'],
      seats: ['Int', 'How many travellers it takes. Null: any number.'],
      userId: ['ID', 'The member of staff who it is.'],
    }),
    daysOff: t.field({
      type: [DaysOff],
      description: 'When it is away.',
      resolve: (it) => it.daysOff as DaysOffRow[],
    }),
    weekdaysOff: t.field({
      type: [enumOf(weekday)],
      description: 'When it is away every week.',
      resolve: (it) => it.weekdaysOff.map((day) => weekday.parse(day)),
    }),
    calendarUrl: t.string({
      nullable: true,
      description: 'Its departures as an iCalendar feed. For its own user, and with manageCatalog.',
      resolve: (it, _, ctx) => calendarUrlOf(ctx, it),
    }),
  }),
});

const ResourceNeed = builder.objectRef<Need>('ResourceNeed').implement({
  description: 'Something that a departure needs.',
  fields: (t) =>
    columns(t, {
      kind: ['String!', 'The kind of resource.'],
      skills: ['[String!]!', 'It must have all of these.'],
      count: ['Int!', 'How many such.'],
    }),
});

builder.objectFields(Trip, (t) => ({
  ...columns(t, { setUpMinutes: ['Int!', 'How long before the start its resources are taken.'] }),
  needs: t.field({
    type: [ResourceNeed],
    nullable: true,
    description: 'For staff: the resources that each departure needs.',
    permission: 'viewOrders',
    resolve: needsOf,
  }),
}));

builder.objectFields(Departure, (t) => ({
  resources: t.field({
    type: [Resource],
    nullable: true,
    description: 'For staff: those that it has, from its first booking on.',
    permission: 'viewOrders',
    resolve: async (it, _, ctx) => (await resourcesOn(ctx, it)).resources,
  }),
  missingResources: t.field({
    type: [ResourceNeed],
    nullable: true,
    description: 'For staff: what it is booked without, as after a guide has fallen ill.',
    permission: 'viewOrders',
    resolve: async (it, _, ctx) => (await resourcesOn(ctx, it)).missing,
  }),
  lacksResources: t.boolean({
    nullable: true,
    description: 'For staff: whether any is missing, or they have too few seats for its bookings.',
    permission: 'viewOrders',
    resolve: async (it, _, ctx) => !(await resourcesOn(ctx, it)).isEnough,
  }),
}));

builder.objectField(Order, 'isPrivate', (t) =>
  t.exposeBoolean('isPrivate', { description: 'Whether it has its departure to itself.' }),
);

recordOperations('resource', Resource, asStored)
  .list('resources', "The workspace's guides, vehicles and boats.", 'viewOrders')
  .create(resourceInput, createResource)
  .update(resourceChanges, updateResource, 'Departures that it no longer suits take another.')
  .archive('Its upcoming departures take another.', archiveResource);

mutationsOf(Resource, 'manageCatalog').withId(
  'renewResourceCalendarUrl',
  "Gives a resource's calendar a new address, and ends the old one.",
  'resource',
  renewCalendarUrl,
);

mutationsOf(Departure, 'manageOrders').withInput(
  'assignResource',
  'Puts a resource on a booked departure. One that is on another at the time changes places.',
  swapInput,
  assignResource,
);
