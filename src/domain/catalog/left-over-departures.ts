// The departures that outlived their rule, as they had orders or a waiting list.
import { dayOf } from '../../platform/calendar.ts';
import type { Departure } from '../../platform/database/client.ts';
import { groupBy } from '../../platform/lists.ts';
import { childReader } from '../context/batched.ts';
import type { Context } from '../context/context.ts';
import type { DepartureView } from './find-departures.ts';
import { occurrencesOn } from './recurrence.ts';
import type { TripView } from './trip-view.ts';

/** Counters and entries outlast their orders, so one that has emptied since is found too. */
const everWanted = childReader(
  'tripId',
  ({ db, clock }, tripIds) => db.$queryRaw<Departure[]>`
    SELECT * FROM "Departure" d
    WHERE "tripId" = ANY(${tripIds}::uuid[]) AND "startsAt" > ${clock.now()}
      AND "fromRule" AND "archivedAt" IS NULL AND NOT "calledOff"
      AND (EXISTS (SELECT FROM "Stock" WHERE "departureId" = d.id)
        OR EXISTS (SELECT FROM "WaitingEntry" WHERE "departureId" = d.id))
    ORDER BY "startsAt"`,
);

/** Upcoming ones, earliest first. One that has been called off needs no more attention. */
export async function leftOverDeparturesOf(ctx: Context, trip: TripView): Promise<DepartureView[]> {
  const days = groupBy(await everWanted(ctx, trip.id), (row) => dayOf(row.localStartsAt));
  return [...days].flatMap(([day, rows]) => {
    const made = occurrencesOn(trip.rules, trip.timeZone, day);
    return rows.filter((row) => !made.has(row.localStartsAt)).map((row) => ({ trip, ...row }));
  });
}
