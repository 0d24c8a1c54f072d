import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';

/** A pause this long between calls ends the gathering. */
const LULL_MS = 4;

interface Call<Item, Result> {
  item: Item;
  resolve(result: Result): void;
  reject(error: unknown): void;
}

/**
 * Turns work on many items into a function of one. Batches run one at a time, each with the calls
 * that came since the last. While calls keep coming, it waits up to `gatherMs` for more. One that
 * fails is done again item by item, so that only the call at fault fails. `work` must therefore be
 * all or nothing.
 */
export function inBatches<Item, Result>(
  work: (items: Item[]) => Promise<Result[]>,
  gatherMs = 0,
): (item: Item) => Promise<Result> {
  const waiting: Call<Item, Result>[] = [];
  let isBusy = false;

  async function settle(calls: Call<Item, Result>[]): Promise<void> {
    try {
      const results = await work(calls.map(({ item }) => item));
      for (const [index, { resolve }] of calls.entries()) resolve(results[index] as Result);
    } catch (error) {
      if (calls.length === 1) calls[0]?.reject(error);
      else await Promise.all(calls.map((call) => settle([call])));
    }
  }

  async function gather(): Promise<void> {
    const end = performance.now() + gatherMs;
    await nextTurn();
    for (let seen = 0; waiting.length > seen && performance.now() < end; await sleep(LULL_MS))
      seen = waiting.length;
  }

  async function workOff(): Promise<void> {
    isBusy = true;
    while (waiting.length > 0) {
      await gather();
      await settle(waiting.splice(0));
    }
    isBusy = false;
  }

  return (item) =>
    new Promise((resolve, reject) => {
      waiting.push({ item, resolve, reject });
      if (!isBusy) void workOff();
    });
}
