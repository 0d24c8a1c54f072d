import { z } from 'zod';
import { addDays, dayIn } from '../../platform/calendar.ts';
import { daysFromTo } from '../../platform/day-range.ts';
import { day } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';
import { postBatch } from './post-changes.ts';

export const journalRange = z
  .object({
    from: day.optional().describe('The first day. Left out: from the beginning.'),
    to: day.optional().describe('The last day. Left out: today.'),
  })
  .meta({ title: 'JournalRange' });

export type JournalRange = z.input<typeof journalRange>;

/**
 * Comes before any reading. It posts all that waits and closes the days that are over, so that what
 * is read of them stands for good. Returns the range without the days that are still to come.
 */
export async function openJournal(
  ctx: Context,
  range: JournalRange,
  field?: string,
): Promise<Required<JournalRange>> {
  const { from, to } = daysFromTo(range, field);
  const yesterday = addDays(dayIn(ctx.workspace.timeZone, ctx.clock.now()), -1);
  for (;;) {
    const { hasMore, closedThrough } = await postBatch(ctx, ctx.workspace.id, yesterday);
    if (hasMore) continue;
    const today = addDays(closedThrough, 1);
    return { from, to: to < today ? to : today };
  }
}
