import { Repeater, SlidingBuffer } from '@repeaterjs/repeater';
import { findDeparture } from '../../../domain/catalog/find-departures.ts';
import { visibleTo } from '../../../domain/catalog/visibility.ts';
import { remainingOn } from '../../../domain/inventory/free-places.ts';
import {
  type PlacesUpdate as Update,
  watchPlaces,
} from '../../../domain/inventory/watch-places.ts';
import { notFound } from '../../../platform/errors.ts';
import { Departure } from '../catalog/departures.ts';
import { idArg } from '../core/arguments.ts';
import { builder } from '../core/builder.ts';
import { columns } from '../core/columns.ts';

builder.objectField(Departure, 'remaining', (t) =>
  t.int({
    nullable: true,
    description: 'Free places, as far as its products, seats and pools allow. Null: unlimited.',
    resolve: (departure, _, ctx) => remainingOn(ctx, { departure }),
  }),
);

const PlacesUpdate = builder.objectRef<Update>('PlacesUpdate').implement({
  description: "A departure's free places at one moment.",
  fields: (t) => ({
    ...columns(t, { remaining: ['Int', 'Free places. Null: unlimited.'] }),
    departure: t.expose('departure', { type: Departure, description: 'The departure.' }),
  }),
});

builder.subscriptionField('departurePlaces', (t) =>
  t.field({
    type: PlacesUpdate,
    description: "A departure's free places now, and whenever they change or it closes or opens.",
    permission: 'browse',
    args: { departureId: idArg(t, 'The departure.') },
    async subscribe(_, { departureId }, ctx) {
      const departure = await findDeparture(ctx, departureId);
      if (!departure) throw notFound('departureId', 'departure');
      // A slow reader skips to the newest figure.
      return new Repeater<Update>(async (push, stop) => {
        const stopWatching = watchPlaces(ctx, departure.id, (update) =>
          visibleTo(ctx).includes(update.departure.trip.visibility) ? push(update) : stop(),
        );
        await stop;
        stopWatching();
      }, new SlidingBuffer(1));
    },
    resolve: (update) => update as Update,
  }),
);
