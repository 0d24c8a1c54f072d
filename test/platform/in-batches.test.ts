import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { inBatches } from '../../src/platform/in-batches.ts';

test('calls that come while a batch runs share the next, and each gets its own result', async () => {
  const batches = [];
  let later;
  const double = inBatches(async (numbers) => {
    batches.push(numbers);
    later ??= Promise.all([double(3), double(4)]);
    return numbers.map((it) => it * 2);
  });
  expect(await Promise.all([double(1), double(2)])).toEqual([2, 4]);
  expect(await later).toEqual([6, 8]);
  expect(batches.map(String)).toEqual(['1,2', '3,4']);
});

test('an item at fault fails alone, and later calls go on', async () => {
  const check = inBatches(async (words) => {
    if (words.includes('bad')) throw new Error('refused');
    return words;
  });
  const results = await Promise.allSettled(['a', 'bad', 'b'].map(check));
  expect(results.map((it) => it.value ?? it.reason.message)).toEqual(['a', 'refused', 'b']);
  expect(await check('c')).toBe('c');
});

test('calls that keep coming are gathered, but not for ever', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const sizes = [];
  const note = inBatches(async (items) => {
    sizes.push(items.length);
    return items;
  }, 50);
  const calls = [];
  while (sizes.length === 0) {
    calls.push(note(calls.length));
    if (calls.length > 3) vi.advanceTimersByTime(50);
    await nextTurn();
  }
  expect(await Promise.all(calls)).toEqual([...calls.keys()]);
  expect(sizes[0]).toBeGreaterThan(1);
});
