import { type DepartureView, departureById } from '../catalog/find-departures.ts';
import type { Context } from '../context/context.ts';
import { remainingOn } from './free-places.ts';
import { watchOf } from './watch.ts';

export interface PlacesUpdate {
  departure: DepartureView;
  remaining: number | null;
}

const watch = watchOf('watching places');

/**
 * Tells a departure's free places now, and again whenever any process changes them. Returns the
 * function that ends this.
 */
export function watchPlaces(
  caller: Context,
  departureId: string,
  tell: (update: PlacesUpdate) => void,
): () => void {
  let seen: string | undefined;
  return watch(caller, async (ctx) => {
    const departure = await departureById(ctx, departureId);
    if (!departure) return;
    const remaining = await remainingOn(ctx, { departure });
    const state = `${remaining} ${departure.closed} ${departure.archivedAt} ${departure.trip.visibility}`;
    if (state !== seen) tell({ departure, remaining });
    seen = state;
  });
}
