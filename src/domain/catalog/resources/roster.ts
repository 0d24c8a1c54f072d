// Which resources are free for a departure. Their uses are always read live.
import { addDays, dayIn, daysBetween } from '../../../platform/calendar.ts';
import { after, MINUTE } from '../../../platform/clock.ts';
import type { Resource, ResourceUse } from '../../../platform/database/client.ts';
import { toJson } from '../../../platform/json.ts';
import { groupBy } from '../../../platform/lists.ts';
import { batched } from '../../context/batched.ts';
import type { Context } from '../../context/context.ts';
import { cached } from '../cache.ts';
import type { DepartureView } from '../find-departures.ts';
import { weekdayOf } from '../recurrence.ts';
import { lastDayOf, type Span, spanOf } from '../schedule.ts';
import { active } from '../trip-view.ts';

export type DaysOff = { from: string; to: string };

/** Archived ones too. */
export const resourcesOf: (ctx: Context) => Promise<Resource[]> = cached(
  500,
  batched(async ({ db, workspace }, calls: string[]) => {
    const where = { workspaceId: workspace.id };
    const all = await db.resource.findMany({ where, orderBy: { id: 'asc' } });
    return calls.map(() => all);
  }),
);

export interface Roster {
  /** For which the departure takes its resources. */
  span: Span;
  /** Its own uses, and the places that are booked on it. */
  own: ResourceUse[];
  taken: number;
  /** Those that work on its days, and are on no other departure meanwhile, or on one that `isEmptied`. */
  free(isEmptied?: (departureId: string, taken: number) => boolean): Resource[];
  /** Others' uses meanwhile. */
  others: ResourceUse[];
}

export function worksDuring(resource: Resource, span: Span, timeZone: string): boolean {
  const daysOff = resource.daysOff as DaysOff[];
  if (daysOff.length + resource.weekdaysOff.length === 0) return true;
  const [first, last] = [dayIn(timeZone, span.startsAt), lastDayOf(span, timeZone)];
  const days = Array.from({ length: daysBetween(first, last) + 1 }, (_, at) => addDays(first, at));
  return (
    !daysOff.some(({ from, to }) => from <= last && to >= first) &&
    !days.some((day) => resource.weekdaysOff.includes(weekdayOf(day)))
  );
}

type Use = ResourceUse & { taken: number };

/** For each wish, its departure's state and the uses that may be in its way. */
const readUses = batched(async ({ db, workspace }, wishes: (Span & { id: string })[]) => {
  const rows = await db.$queryRaw<(Use & { wish: number; booked: number })[]>`
    SELECT wish::int, places_taken(w.id) AS booked, u.*, places_taken(u."departureId") AS taken
    FROM ROWS FROM (
      jsonb_to_recordset(${toJson(wishes)}::jsonb) AS (id uuid, "startsAt" timestamptz, "endsAt" timestamptz)
    ) WITH ORDINALITY w(id, starts, ends, wish) LEFT JOIN LATERAL (
      SELECT * FROM "ResourceUse" WHERE "departureId" = w.id
      UNION ALL
      SELECT * FROM "ResourceUse"
      WHERE tstzrange("startsAt", "endsAt") && tstzrange(starts, ends)
        AND "workspaceId" = ${workspace.id}::uuid AND "departureId" <> w.id
    ) u ON true`;
  const byWish = groupBy(rows, ({ wish }) => wish);
  return wishes.map((_, at) => byWish.get(at + 1) ?? []);
});

/** Those of several lengths of trip are taken for the longest that anyone has booked. */
const longestBooked = batched(async ({ db }, ids: string[]) => {
  const rows = await db.order.groupBy({
    by: ['departureId'],
    where: { departureId: { in: ids }, holds: { some: {} } },
    _max: { duration: true },
  });
  const longest = new Map(rows.map((it) => [it.departureId, it._max.duration]));
  return ids.map((id) => longest.get(id) ?? 0);
});

/** `duration` is that of an order which is to come onto it. */
export async function rosterOf(
  ctx: Context,
  departure: DepartureView,
  duration = 0,
): Promise<Roster> {
  const { id, trip } = departure;
  const booked = trip.durations.length > 0 ? await longestBooked(ctx, id) : 0;
  const { startsAt, endsAt } = spanOf(departure, Math.max(duration, booked) || trip.durations[0]);
  const span = { startsAt: after(startsAt, -trip.setUpMinutes * MINUTE), endsAt };
  const [resources, rows] = await Promise.all([resourcesOf(ctx), readUses(ctx, { id, ...span })]);
  const uses = rows.filter(({ resourceId }) => resourceId);
  const others = uses.filter(({ departureId }) => departureId !== id);
  const working = active(resources).filter((it) => worksDuring(it, span, trip.timeZone));
  return {
    span,
    own: uses.filter(({ departureId }) => departureId === id),
    taken: rows[0]?.booked ?? 0,
    others,
    free(isEmptied) {
      const busy = others.filter((it) => !isEmptied?.(it.departureId, it.taken));
      return working.filter((it) => !busy.some(({ resourceId }) => resourceId === it.id));
    },
  };
}
