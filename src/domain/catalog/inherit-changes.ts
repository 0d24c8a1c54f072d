// When a trip's rules change, what staff did by hand to a departure passes to the one that takes
// its place. Only days with such a change are looked at, and nothing is ever reopened.
import { dayIn, dayOf } from '../../platform/calendar.ts';
import type { Departure, RecurrenceRule, Trip } from '../../platform/database/client.ts';
import { groupBy } from '../../platform/lists.ts';
import type { Context } from '../context/context.ts';
import { occurrencesOn } from './recurrence.ts';

type Row = Omit<Departure, 'id' | 'tripId' | 'startsAt'>;

/** What the departure at this time takes over. */
export type Inheritance = Pick<Row, 'localStartsAt' | 'closed' | 'calledOff' | 'resized'> & {
  archived: boolean;
  capacity?: number | null;
};

const isArchivedByHand = (row: Row): boolean => row.archivedAt !== null && !row.fromRule;
const isArchivedByRule = (row: Row): boolean => row.archivedAt !== null && row.fromRule;

/** All departures, archived ones too, of the days on which staff have changed one. */
function rowsOfChangedDays({ db, clock }: Context, trip: Trip): Promise<Row[]> {
  const today = dayIn(trip.timeZone, clock.now());
  return db.$queryRaw<Row[]>`
    SELECT "localStartsAt", capacity, closed, "calledOff", "fromRule", resized, "archivedAt" FROM (
      SELECT *, bool_or(closed OR "calledOff" OR resized OR ("archivedAt" IS NOT NULL AND NOT "fromRule"))
        OVER (PARTITION BY left("localStartsAt", 10)) AS is_changed
      FROM "Departure" WHERE "tripId" = ${trip.id}::uuid AND "localStartsAt" >= ${today}
    ) d WHERE is_changed`;
}

/** What rules made on a day before they left it: what they archived last, and what had to stay. */
function lastRuleTimes(rows: Row[]): string[] {
  const ruled = rows.filter(({ fromRule }) => fromRule);
  const last = ruled.reduce((latest, row) => Math.max(latest, row.archivedAt?.getTime() ?? 0), 0);
  return ruled
    .filter(({ archivedAt }) => !archivedAt || archivedAt.getTime() === last)
    .map(({ localStartsAt }) => localStartsAt);
}

/** For each time that comes, the one that it replaces. The two nearest are paired first. */
function pairNearest(going: string[], coming: string[]): Map<string, string> {
  const point = (comes: boolean) => (time: string) => ({ time, comes, at: Date.parse(`${time}Z`) });
  const line = [...going.map(point(false)), ...coming.map(point(true))].sort((a, b) => a.at - b.at);
  const pairs = new Map<string, string>();
  for (;;) {
    // The nearest two are always neighbours.
    let [nearest, smallestGap] = [-1, Infinity];
    for (const [index, { comes, at }] of line.entries()) {
      const next = line[index + 1];
      if (!next || next.comes === comes || next.at - at >= smallestGap) continue;
      [nearest, smallestGap] = [index, next.at - at];
    }
    const [a, b] = nearest < 0 ? [] : line.splice(nearest, 2);
    if (!a || !b) return pairs;
    pairs.set((a.comes ? a : b).time, (a.comes ? b : a).time);
  }
}

function isDayCalledOff(rows: Row[], oldTimes: Set<string>): boolean {
  const counted = rows.filter((row) =>
    isArchivedByRule(row) ? oldTimes.has(row.localStartsAt) : !row.archivedAt || row.calledOff,
  );
  return counted.length > 0 && counted.every(({ calledOff }) => calledOff);
}

function inheritancesOfDay(rows: Row[], before: Set<string>, after: Set<string>): Inheritance[] {
  const oldTimes = before.size > 0 ? before : new Set(lastRuleTimes(rows));
  const coming = [...after].filter((time) => !oldTimes.has(time));
  const going = [...oldTimes].filter((time) => !after.has(time));
  const replaced = pairNearest(going, coming);
  const isDayOff = isDayCalledOff(rows, oldTimes);
  const rowAt = new Map<string | undefined, Row>(rows.map((row) => [row.localStartsAt, row]));
  return coming.flatMap((localStartsAt) => {
    const existing = rowAt.get(localStartsAt);
    // It may have orders, or staff have decided on it themselves.
    if (existing && !isArchivedByRule(existing)) return [];
    const old = rowAt.get(replaced.get(localStartsAt));
    const changes = {
      calledOff: isDayOff || Boolean(old?.calledOff),
      closed: isDayOff || Boolean(old?.closed),
      resized: Boolean(old?.resized),
      archived: Boolean(old && isArchivedByHand(old)),
    };
    if (!Object.values(changes).includes(true)) return [];
    return { localStartsAt, ...changes, ...(old?.resized && { capacity: old.capacity }) };
  });
}

/** By local time. Call it while the departures are still those of the rules `before`. */
export async function inheritancesOf(
  tx: Context,
  trip: Trip,
  { before, after }: { before: RecurrenceRule[]; after: RecurrenceRule[] },
): Promise<Map<string, Inheritance>> {
  const days = groupBy(await rowsOfChangedDays(tx, trip), (row) => dayOf(row.localStartsAt));
  const found = [...days].flatMap(([day, rows]) => {
    const timesOf = (rules: RecurrenceRule[]): Set<string> =>
      new Set(occurrencesOn(rules, trip.timeZone, day).keys());
    return inheritancesOfDay(rows, timesOf(before), timesOf(after));
  });
  return new Map(found.map((it) => [it.localStartsAt, it]));
}
