// What subscriptions stand on: a look at the database whenever any process has changed it.
import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND } from '../../platform/clock.ts';
import { startLoop } from '../../platform/loop.ts';
import type { Context, Services } from '../context/context.ts';
import { systemContextIn } from '../workspaces/find-workspaces.ts';

/** The looks of one round share their context, and so their batched reads. */
type Look = (ctx: Context) => Promise<void>;

interface Watch {
  looks: Set<Look>;
  wake(): void;
  stop(): void;
}

function startWatch(services: Context, name: string, rest: number): Watch {
  const looks = new Set<Look>();

  async function round(): Promise<void> {
    const ctx = await systemContextIn(services, services.workspace.id);
    await Promise.all([...looks].map((look) => look(ctx)));
    if (rest > 0) await sleep(rest, undefined, { ref: false });
  }

  const log = services.log.shared ?? services.log;
  const loop = startLoop({ name, interval: 5 * SECOND, log }, round);
  const stopListening = services.signals.on('changed', loop.wake);
  return {
    looks,
    wake: loop.wake,
    stop() {
      stopListening();
      void loop.stop();
    },
  };
}

/**
 * One kind of watch, with one loop for each server and workspace: however many listen, a change
 * costs the same reads. It rests for `rest` ms after a round. The function that it gives adds a
 * look, and returns the function that takes it away.
 */
export function watchOf(name: string, rest = 0): (ctx: Context, look: Look) => () => void {
  const watches = new WeakMap<Services['signals'], Map<string, Watch>>();
  return (ctx, look) => {
    const { id } = ctx.workspace;
    const ofServer = watches.get(ctx.signals) ?? new Map<string, Watch>();
    const watch = ofServer.get(id) ?? startWatch(ctx, name, rest);
    watches.set(ctx.signals, ofServer.set(id, watch));
    watch.looks.add(look);
    watch.wake();
    return () => {
      if (!watch.looks.delete(look) || watch.looks.size > 0) return;
      watch.stop();
      ofServer.delete(id);
    };
  };
}
