import { expect, test } from 'vitest';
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
