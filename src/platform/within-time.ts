import { setMaxListeners } from 'node:events';

/** Stops waiting for work that cannot itself be cancelled. */
function untilAborted<T>(signal: AbortSignal, work: PromiseLike<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort, { once: true });
    Promise.resolve(work)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', abort));
  });
}

/** Runs work until it ends, its time is up or `outer` fires, whether or not it heeds its signal. */
export async function withinTime<T>(
  milliseconds: number,
  outer: AbortSignal,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const limit = new AbortController();
  const timeUp = (): void => limit.abort(new Error(`No answer within ${milliseconds / 1000} s.`));
  const passOn = (): void => limit.abort(outer.reason);
  const timer = setTimeout(timeUp, milliseconds);
  // Every job in progress listens to the one signal of a shutdown.
  setMaxListeners(0, outer);
  outer.addEventListener('abort', passOn);
  try {
    outer.throwIfAborted();
    return await untilAborted(limit.signal, work(limit.signal));
  } finally {
    clearTimeout(timer);
    outer.removeEventListener('abort', passOn);
  }
}
