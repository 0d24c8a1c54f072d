import { availabilityCalendar, type CalendarDay as Day } from '../../../domain/pricing/calendar.ts';
import { Departure } from '../catalog/departures.ts';
import { Trip } from '../catalog/trips.ts';
import { currencyArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';

const CalendarDay = builder.objectRef<Day>('CalendarDay').implement({
  description: 'What can be booked on one local day.',
  fields: (t) => ({
    ...columns(t, {
      date: ['Date!', 'The day.'],
      remaining: ['Int', 'Free places on its open departures together. Null: unlimited.'],
      lowestPrice: ['Money', 'The least that an adult pays for a place that is still free.'],
    }),
    departures: t.expose('departures', {
      type: [Departure],
      description: 'Those that are open for booking, full ones too.',
    }),
  }),
});

builder.objectField(Trip, 'calendar', (t) =>
  t.field({
    type: [CalendarDay],
    description: 'Every day of a month, with its free places and lowest price.',
    args: {
      month: t.arg.string({ required: true, description: 'Such as 2027-07.' }),
      currency: currencyArg(t),
    },
    resolve: (trip, request, ctx) => availabilityCalendar(ctx, trip, request),
  }),
);
