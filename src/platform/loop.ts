import type { Log } from './log.ts';

export interface Loop {
  /** Starts the next round now, or as soon as the present one ends. */
  wake(): void;
  /** Waits for the present round, and starts no other. */
  stop(): Promise<void>;
}

/** Runs `round` at once and then every `interval` ms, never two at a time, outliving failures. */
export function startLoop(
  { name, interval, log }: { name: string; interval: number; log: Log },
  round: () => Promise<void>,
): Loop {
  let running = true;
  let woken = false;
  let interrupt = (): void => {};

  async function run(): Promise<void> {
    while (running) {
      woken = false;
      await round().catch((error) => log.error({ error }, `${name} failed`));
      if (woken || !running) continue;
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, interval);
        interrupt = () => {
          clearTimeout(timer);
          resolve();
        };
      });
    }
  }

  const done = Promise.resolve().then(run);
  return {
    wake() {
      woken = true;
      interrupt();
    },
    stop() {
      running = false;
      interrupt();
      return done;
    },
  };
}
