// The demo's past month and coming fortnight. Each step is made as a guest or staff would make it,
// with the clock set back.

import type { DepartureView } from '../../domain/catalog/find-departures.ts';
import { nextDepartureOf } from '../../domain/catalog/find-departures.ts';
import { tripBySlug } from '../../domain/catalog/find-trips.ts';
import type { Context } from '../../domain/context/context.ts';
import { DEPARTURES_A_PAGE, listDepartures } from '../../domain/day/list-departures.ts';
import { addDays, dayIn, dayOf } from '../../platform/calendar.ts';
import { DAY } from '../../platform/clock.ts';
import { Dice, partyOf } from './guests.ts';
import { stormOn, trekkersOn } from './special-days.ts';
import type { Cast } from './story.ts';
import { LONGEST_LEAD, storyOf } from './story.ts';

const DAYS = { past: 30, coming: 14 };
/** How long before the first start the demo's operator opened. */
export const OPEN_FOR = (DAYS.past + LONGEST_LEAD + 1) * DAY;

/** The days around today are the busiest, since those are looked at first. */
function partiesOn(dice: Dice, { startsAt, trip }: DepartureView, now: Date, aDay: number): number {
  if (trip.durations.length > 0) return 1;
  // One that is short of its minimum would be mailed to the operator.
  if (trip.minimumToRun && startsAt > now) return dice.hits(50) ? 2 : 0;
  const isNear = Math.abs(Number(startsAt) - Number(now)) < 1.5 * DAY;
  return isNear ? dice.roll(2, 3) : Number(dice.hits(160 / aDay));
}

export async function loadSeason(ctx: Context, cast: Cast): Promise<void> {
  const now = ctx.clock.now();
  const today = dayIn(ctx.workspace.timeZone, now);
  const filter = { from: addDays(today, -DAYS.past), to: addDays(today, DAYS.coming) };
  const { nodes: departures } = await listDepartures(ctx, filter, { first: DEPARTURES_A_PAGE });
  const dice = new Dice();
  const aDay = departures.length / (DAYS.past + DAYS.coming);
  const isStormy = ({ trip, localStartsAt }: DepartureView): boolean =>
    ['whale-watching', 'northern-lights'].includes(trip.slug) &&
    dayOf(localStartsAt) === addDays(today, -6);
  const storm = departures.find(isStormy);
  const trek = await tripBySlug(ctx, 'highland-trek');
  const firstTrek = trek && (await nextDepartureOf(ctx, trek));
  const steps = departures
    .filter((it) => it !== storm)
    .flatMap((departure) =>
      Array.from({ length: partiesOn(dice, departure, now, aDay) }, () =>
        storyOf(dice, cast, departure, partyOf(dice, 5), now),
      ).flat(),
    );
  if (storm) steps.push(...stormOn(dice, storm));
  if (firstTrek) steps.push(...trekkersOn(dice, firstTrek, now));
  for (const { at, by, run } of steps.sort((a, b) => Number(a.at) - Number(b.at))) {
    if (at <= now) await run({ ...ctx, actor: by, clock: { now: () => at }, isSilent: true });
  }
}
