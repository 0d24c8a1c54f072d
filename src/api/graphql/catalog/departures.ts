import { setRecurrenceRules } from '../../../domain/catalog/apply-rules.ts';
import {
  addDepartures,
  departureChanges,
  departureInput,
  setDepartureArchived,
  updateDeparture,
} from '../../../domain/catalog/departures.ts';
import {
  type DepartureView,
  departuresOf,
  findDeparture,
  nextDepartureOf,
  requireDeparture,
} from '../../../domain/catalog/find-departures.ts';
import { leftOverDeparturesOf } from '../../../domain/catalog/left-over-departures.ts';
import { ruleInput, weekday } from '../../../domain/catalog/recurrence.ts';
import { bookingClosesAt, isOpenTo } from '../../../domain/catalog/schedule.ts';
import { requireTrip } from '../../../domain/catalog/trip-view.ts';
import type { RecurrenceRule as RuleRow } from '../../../platform/database/client.ts';
import { idArg, inputArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { enumOf, inputOf } from '../core/inputs.ts';
import { RECORD_COLUMNS } from './record-operations.ts';
import { Trip } from './trips.ts';

export const Departure = builder.objectRef<DepartureView>('Departure').implement({
  description: 'One start of a trip.',
  fields: (t) => ({
    ...columns(t, {
      ...RECORD_COLUMNS,
      startsAt: ['DateTime!', 'The instant of departure.'],
      localStartsAt: ['LocalDateTime!', "The same in the trip's zone."],
      capacity: ['Int', 'Participants on the whole departure. Null: unlimited.'],
      closed: ['Boolean!', 'Whether staff have stopped its sales.'],
      calledOff: ['Boolean!', 'Whether it was cancelled, or its orders were moved to another.'],
    }),
    trip: t.expose('trip', { type: Trip, description: 'Its trip.' }),
    bookingClosesAt: t.field({
      type: 'DateTime',
      description: 'Its cut-off.',
      resolve: bookingClosesAt,
    }),
    isOpen: t.boolean({
      description: 'Whether it takes bookings now, should it have room.',
      resolve: (departure, _, ctx) => isOpenTo(ctx, departure),
    }),
  }),
});

const Weekday = enumOf(weekday);

const RecurrenceRule = builder.objectRef<RuleRow>('RecurrenceRule').implement({
  description: "Makes departures in the trip's zone, 18 months ahead.",
  fields: (t) => ({
    ...columns(t, {
      times: ['[String!]!', 'Local times.'],
      months: ['[Int!]!', 'From 1 to 12. Empty: all year.'],
      monthDays: ['[Int!]!', 'From 1 to 31. Empty: all.'],
      everyWeeks: ['Int!', '2: every other week.'],
      from: ['Date!', 'The first day.'],
      until: ['Date', 'The last day.'],
      except: ['[String!]!', 'Days that are skipped.'],
      capacity: ['Int', 'Of each departure. Null: unlimited.'],
    }),
    weekdays: t.field({
      type: [Weekday],
      description: 'Empty: every day of the week.',
      resolve: ({ weekdays }) => weekdays.map((day) => weekday.parse(day)),
    }),
  }),
});

builder.objectFields(Trip, (t) => ({
  departures: t.field({
    type: [Departure],
    description: 'Earliest first; upcoming ones unless `from` is given.',
    args: {
      from: t.arg({ type: 'Date', description: 'The first local day.' }),
      to: t.arg({ type: 'Date', description: 'The last local day.' }),
    },
    resolve: (trip, range, ctx) => departuresOf(ctx, trip, range),
  }),
  nextDeparture: t.field({
    type: Departure,
    nullable: true,
    description: 'The first upcoming departure that staff have not closed.',
    resolve: (trip, _, ctx) => nextDepartureOf(ctx, trip),
  }),
  leftOverDepartures: t.field({
    type: [Departure],
    description:
      'Upcoming departures that the rules no longer make, kept for their orders or waiting list.',
    permission: 'manageCatalog',
    resolve: (trip, _, ctx) => leftOverDeparturesOf(ctx, trip),
  }),
  rules: t.expose('rules', { type: [RecurrenceRule], description: 'Its recurrence rules.' }),
}));

builder.queryField('departure', (t) =>
  t.field({
    type: Departure,
    nullable: true,
    description: 'One departure. Only staff find one that is archived, or whose trip is.',
    permission: 'browse',
    args: { id: idArg(t, 'The departure.') },
    resolve: (_, { id }, ctx) => findDeparture(ctx, id),
  }),
);

const DepartureInput = inputOf(departureInput);
const RuleInput = inputOf(ruleInput);

builder.mutationFields((t) => ({
  addDepartures: t.field({
    type: Trip,
    description: 'Adds single departures to a trip.',
    permission: 'manageCatalog',
    args: {
      tripId: idArg(t, 'The trip.'),
      departures: t.arg({ type: [DepartureInput], required: true, description: 'The new ones.' }),
    },
    resolve: async (_, { tripId, departures }, ctx) =>
      requireTrip(ctx, (await addDepartures(ctx, tripId, departures)).id),
  }),
  setRecurrenceRules: t.field({
    type: Trip,
    description:
      "Replaces a trip's rules. A departure with orders or a waiting list stays: see `leftOverDepartures`.",
    permission: 'manageCatalog',
    args: {
      tripId: idArg(t, 'The trip.'),
      rules: t.arg({ type: [RuleInput], required: true, description: 'All its rules.' }),
    },
    resolve: async (_, { tripId, rules }, ctx) =>
      requireTrip(ctx, (await setRecurrenceRules(ctx, tripId, rules)).id),
  }),
  updateDeparture: t.field({
    type: Departure,
    description: 'Closes, opens or resizes one departure. `setRates` reprices it.',
    permission: 'manageCatalog',
    args: { id: idArg(t, 'The departure.'), input: inputArg(t, departureChanges) },
    resolve: async (_, { id, input }, ctx) =>
      requireDeparture(ctx, (await updateDeparture(ctx, id, input)).id),
  }),
  archiveDeparture: t.field({
    type: Departure,
    description: 'Removes a departure that has no orders. No rule brings it back.',
    permission: 'manageCatalog',
    args: {
      id: idArg(t, 'The departure.'),
      archived: t.arg.boolean({ description: 'False brings it back.' }),
    },
    resolve: async (_, { id, archived }, ctx) =>
      requireDeparture(ctx, (await setDepartureArchived(ctx, id, archived ?? true)).id),
  }),
}));
