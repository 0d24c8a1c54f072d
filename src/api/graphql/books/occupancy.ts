import { weekday } from '../../../domain/catalog/recurrence.ts';
import {
  occupancyQuery,
  occupancyReport,
  percentFull,
  type OccupancyRow as Row,
} from '../../../domain/reports/occupancy-report.ts';
import { inputArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';
import { enumOf } from '../core/inputs.ts';

const Weekday = enumOf(weekday);

export const OccupancyRow = builder.objectRef<Row>('OccupancyRow').implement({
  description: 'How full some departures are.',
  fields: (t) => ({
    ...columns(t, {
      periodStart: ['Date', "The period's first day."],
      tripId: ['ID', 'Null for all trips together.'],
      tripName: ['String', "The trip's name."],
      departures: ['Int!', 'How many, without those that were called off.'],
      emptyDepartures: ['Int!', 'How many of them nobody has booked.'],
      booked: ['Int!', 'Places on orders that are confirmed, completed or locked.'],
      capacity: ['Float', 'The places of the departures that have a limit. Null if none has.'],
    }),
    weekday: t.expose('weekday', {
      type: Weekday,
      nullable: true,
      description: 'Null unless `byWeekday` is set.',
    }),
    percent: t.field({
      type: 'Decimal',
      nullable: true,
      description: 'How much of the capacity is booked, on the departures that have a limit.',
      resolve: percentFull,
    }),
  }),
});

builder.queryField('occupancyReport', (t) =>
  t.field({
    type: [OccupancyRow],
    description: 'Places booked and on offer, by trip, weekday and period.',
    permission: 'viewReports',
    args: { input: inputArg(t, occupancyQuery) },
    resolve: (_, { input }, ctx) => occupancyReport(ctx, input),
  }),
);
