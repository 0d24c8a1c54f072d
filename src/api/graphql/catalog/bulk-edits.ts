import { copyTrip, tripCopy } from '../../../domain/catalog/copy-trip.ts';
import { rangeChange, updateDepartures } from '../../../domain/catalog/departure-range.ts';
import { requireTrip } from '../../../domain/catalog/trip-view.ts';
import { inputArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { mutationsOf } from '../core/mutations.ts';
import { Departure } from './departures.ts';
import { Trip } from './trips.ts';

mutationsOf(Trip, 'manageCatalog').withBoth(
  'copyTrip',
  'Makes a draft with the same set-up and upcoming departures, and no orders.',
  'trip to copy',
  tripCopy,
  async (ctx, id, input) => requireTrip(ctx, (await copyTrip(ctx, id, input)).id),
);

builder.mutationField('updateDepartures', (t) =>
  t.field({
    type: [Departure],
    description:
      'Closes, reopens, resizes or reprices the upcoming departures in a range of days, all or ' +
      'nothing, and returns them. A departure that is added to the range later is not changed.',
    permission: 'manageCatalog',
    args: { input: inputArg(t, rangeChange) },
    resolve: (_, { input }, ctx) => updateDepartures(ctx, input),
  }),
);
