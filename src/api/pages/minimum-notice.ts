import { requireDeparture } from '../../domain/catalog/find-departures.ts';
import { neededToRun } from '../../domain/day/minimum.ts';
import { isVoid } from '../../domain/orders/status.ts';
import type { Markup } from './layout.ts';
import { notice } from './layout.ts';
import type { OrderVisit } from './order-frame.ts';

/** Whether an upcoming order's departure is sure to run, where its trip has a minimum. */
export async function minimumNotice({
  ctx,
  order,
  words,
}: OrderVisit): Promise<Markup | undefined> {
  const { departureId, startsAt } = order;
  if (!departureId || isVoid(order) || !startsAt || startsAt <= ctx.clock.now()) return undefined;
  const needed = await neededToRun(ctx, await requireDeparture(ctx, departureId));
  if (needed === null) return undefined;
  return needed === 0
    ? notice('good', words.isGuaranteed)
    : notice('note', words.neededToRun(needed));
}
