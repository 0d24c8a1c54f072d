import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Lanes } from '../../../src/messaging/deliveries/lanes.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** Offers 64 jobs that each take this long, on a fake clock. Returns how many ran. */
async function offer(milliseconds: number) {
  const lanes = new Lanes();
  const work = () => new Promise((resolve) => setTimeout(resolve, milliseconds));
  const runs = Promise.all(Array.from({ length: 64 }, () => lanes.run('crm', work)));
  await vi.runAllTimersAsync();
  expect(lanes.stalled()).toEqual([]);
  return (await runs).filter(Boolean).length;
}

test('a lane that is only busy turns no job away', async () => {
  expect(await offer(200)).toBe(64);
});

test('a lane that does not move keeps only the jobs that have a place', async () => {
  expect(await offer(1000)).toBe(8);
});
