// Tells which departures have changed, and not how. A subscription outlasts the check of its
// caller's rights, so what there is to know is read by a request of its own.
import type { z } from 'zod';
import { checkDayRange } from '../../platform/day-range.ts';
import { day, parse } from '../../platform/input.ts';
import { unique } from '../../platform/lists.ts';
import { batched } from '../context/batched.ts';
import type { Context } from '../context/context.ts';
import { watchOf } from '../inventory/watch.ts';
import { departureFilter, departuresMatching } from './list-departures.ts';
import { IS_LISTED } from './parties.ts';

const MOST_DAYS_WATCHED = 62;

export const watchedDays = departureFilter
  .pick({ tripIds: true })
  .extend({
    from: day.describe("The first day, in each trip's zone. What is under way on it counts."),
    to: day.describe(`The last, at most ${MOST_DAYS_WATCHED} days later.`),
  })
  .meta({ title: 'WatchedDaysInput' });

type Days = z.output<typeof watchedDays>;

/** By departure: a text that changes with it, its orders, guests, waiting list and notes. */
type Stamps = Map<string, string>;

/** `xmin` is the version that Postgres gives a row at each write. */
async function readStamps(ctx: Context, days: Days): Promise<Stamps> {
  const matching = departuresMatching(ctx, { ...days, includeUnderWay: true });
  const rows = await ctx.db.$queryRaw<{ id: string; stamp: string }[]>`
    SELECT id, md5(concat(d::text, (
      SELECT string_agg(version, ' ' ORDER BY version) FROM (
        SELECT concat_ws('.', o.xmin,
          (SELECT sum(xmin::text::bigint) FROM "Participant" WHERE "orderId" = o.id),
          (SELECT sum(xmin::text::bigint) FROM "Note" WHERE "orderId" = o.id),
          (SELECT sum(xmin::text::bigint) FROM "Note" WHERE "clientId" = o."clientId"))
        FROM "Order" o WHERE "departureId" = d.id AND ${IS_LISTED}
        UNION ALL SELECT xmin::text FROM "WaitingEntry" WHERE "departureId" = d.id AND NOT sandbox
        UNION ALL SELECT xmin::text FROM "Note" WHERE "departureId" = d.id
      ) part(version)))) AS stamp
    FROM (${matching}) d ORDER BY "startsAt", id`;
  return new Map(rows.map(({ id, stamp }) => [id, stamp]));
}

/** Those who watch the same days share one read. */
const stampsOn = batched(async (ctx, wanted: Days[]) => {
  const read = new Map<string, Stamps>();
  const keys = wanted.map((days) => JSON.stringify(days));
  for (const key of unique(keys)) read.set(key, await readStamps(ctx, JSON.parse(key)));
  return keys.map((key) => read.get(key) as Stamps);
});

/** A month is a long read, so in a rush it is made about twice a second. */
const watch = watchOf('watching departures', 500);

export function checkedDays(input: z.input<typeof watchedDays>): Days {
  const days = parse(watchedDays, input);
  checkDayRange(days.from, days.to, { most: MOST_DAYS_WATCHED });
  return days;
}

/**
 * Tells all the departures of those days, and then the ones that any process changes, adds or takes
 * away. Until `tell` has settled, changes gather for its next call. Returns the function that ends this.
 */
export function watchDepartures(
  caller: Context,
  days: Days,
  tell: (departureIds: string[]) => Promise<unknown>,
): () => void {
  let seen: Stamps | undefined;
  let isTelling = false;
  return watch(caller, async (ctx) => {
    if (isTelling) return;
    const stamps = await stampsOn(ctx, days);
    const known = unique([...stamps.keys(), ...(seen?.keys() ?? [])]);
    const changed = known.filter((id) => stamps.get(id) !== seen?.get(id));
    if (seen && changed.length === 0) return;
    seen = stamps;
    isTelling = true;
    void tell(changed).then(() => {
      isTelling = false;
    });
  });
}
