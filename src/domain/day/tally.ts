// How a departure stands, in heads and in money.
import { groupBy, unique } from '../../platform/lists.ts';
import type { Money } from '../../platform/money.ts';
import { batched } from '../context/batched.ts';
import { IS_LISTED } from './parties.ts';

export interface Tally {
  booked: number;
  held: number;
  checkedIn: number;
  noShows: number;
  /** One amount for each currency in which something is owed. */
  owed: Money[];
}

type Heads = Omit<Tally, 'owed'>;

/** One statement for any number of departures. What is owed is the sum of `owedByGuest`. */
export const tallyOf = batched(async ({ db }, ids: string[]): Promise<Tally[]> => {
  const rows = await db.$queryRaw<(Heads & Money & { departureId: string })[]>`
    SELECT "departureId", currency,
      sum(guests * is_booked::int)::int AS booked,
      sum(guests * (NOT is_booked)::int)::int AS held,
      sum(admitted * is_booked::int)::int AS "checkedIn",
      sum(absent * is_booked::int)::int AS "noShows",
      sum(greatest(total - paid - "underWay", 0) * (is_booked AND is_direct)::int)::bigint AS minor
    FROM "Order" o, LATERAL (
      SELECT count(*) AS guests, count("admittedAt") AS admitted, count("noShowAt") AS absent,
        o.status <> 'PENDING' AS is_booked,
        o."partnerId" IS NULL AND o.resale->'reservation' IS NULL AS is_direct
      FROM "Participant" WHERE "orderId" = o.id
    ) party
    WHERE "departureId" = ANY(${unique(ids)}::uuid[]) AND ${IS_LISTED}
    GROUP BY "departureId", currency ORDER BY currency`;
  const byDeparture = groupBy(rows, ({ departureId }) => departureId);
  return ids.map((id) => {
    const own = byDeparture.get(id) ?? [];
    const heads = (key: keyof Heads): number => own.reduce((all, row) => all + row[key], 0);
    return {
      booked: heads('booked'),
      held: heads('held'),
      checkedIn: heads('checkedIn'),
      noShows: heads('noShows'),
      owed: own.flatMap(({ minor, currency }) => (minor > 0n ? { minor, currency } : [])),
    };
  });
});

/** The places that the parties on its waiting list ask for. */
export const waitingFor = batched(async ({ db }, ids: string[]) => {
  const rows = await db.$queryRaw<{ departureId: string; places: number }[]>`
    SELECT "departureId", sum(places)::int AS places FROM "WaitingEntry"
    WHERE "departureId" = ANY(${unique(ids)}::uuid[]) AND status = 'WAITING' AND NOT sandbox
    GROUP BY "departureId"`;
  const places = new Map(rows.map((row) => [row.departureId, row.places]));
  return ids.map((id) => places.get(id) ?? 0);
});
