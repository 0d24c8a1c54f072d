import { SECOND } from '../../platform/clock.ts';
import { startLoop } from '../../platform/loop.ts';
import { type DepartureView, departureById } from '../catalog/find-departures.ts';
import type { Context, Services } from '../context/context.ts';
import { systemContextIn } from '../workspaces/find-workspaces.ts';
import { remainingOn } from './free-places.ts';

export interface PlacesUpdate {
  departure: DepartureView;
  remaining: number | null;
}

interface Watcher {
  departureId: string;
  seen?: string;
  tell(update: PlacesUpdate): void;
}

interface Watch {
  watchers: Set<Watcher>;
  wake(): void;
  stop(): void;
}

/** One watch for each server and workspace: however many listen, a change costs the same reads. */
const watches = new WeakMap<Services['signals'], Map<string, Watch>>();

function startWatch(services: Services, workspaceId: string): Watch {
  const watchers = new Set<Watcher>();

  async function look(): Promise<void> {
    const ctx = await systemContextIn(services, workspaceId);
    await Promise.all([...watchers].map((watcher) => update(ctx, watcher)));
  }

  const loop = startLoop(
    { name: 'watching places', interval: 5 * SECOND, log: services.log.shared ?? services.log },
    look,
  );
  const stopListening = services.signals.on('changed', loop.wake);
  return {
    watchers,
    wake: loop.wake,
    stop() {
      stopListening();
      void loop.stop();
    },
  };
}

async function update(ctx: Context, watcher: Watcher): Promise<void> {
  const departure = await departureById(ctx, watcher.departureId);
  if (!departure) return;
  const remaining = await remainingOn(ctx, { departure });
  const { closed, archivedAt, trip } = departure;
  const state = `${remaining} ${closed} ${archivedAt} ${trip.visibility}`;
  if (state !== watcher.seen) watcher.tell({ departure, remaining });
  watcher.seen = state;
}

/**
 * Tells a departure's free places now, and again whenever any process changes them. Returns the
 * function that ends this.
 */
export function watchPlaces(ctx: Context, departureId: string, tell: Watcher['tell']): () => void {
  const { id } = ctx.workspace;
  const ofServer = watches.get(ctx.signals) ?? new Map<string, Watch>();
  const watch = ofServer.get(id) ?? startWatch(ctx, id);
  watches.set(ctx.signals, ofServer.set(id, watch));
  const watcher = { departureId, tell };
  watch.watchers.add(watcher);
  watch.wake();
  return () => {
    if (!watch.watchers.delete(watcher) || watch.watchers.size > 0) return;
    watch.stop();
    ofServer.delete(id);
  };
}
