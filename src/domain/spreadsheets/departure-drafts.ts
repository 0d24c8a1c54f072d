import { LRUCache } from 'lru-cache';
import { newId } from '../../platform/crypto.ts';
import type { Row } from '../../platform/csv/row.ts';
import type { Departure, Trip } from '../../platform/database/client.ts';
import { localTime, parse } from '../../platform/input.ts';
import { chunksOf } from '../../platform/lists.ts';
import { type Start, startOf } from '../catalog/departures.ts';
import type { Context } from '../context/context.ts';
import { Draft } from './draft.ts';
import { DEPARTURE, START } from './trip-columns.ts';

export type DepartureDraft = Draft<Departure>;

/** Many trips leave at the same times, and working out an instant is the slowest step of a row. */
const starts = new LRUCache<string, Start>({ max: 5000 });

function startIn(row: Row, timeZone: string): Start | undefined {
  const { date, time } = row.pick(START);
  if (!date) {
    const isNeeded = time || row.has(DEPARTURE);
    return isNeeded ? row.refuse(START.date, 'is required beside its details.') : undefined;
  }
  const [day, own = time] = (time ? date.replace('T00:00', '') : date).split('T');
  if (!own) return row.refuse(START.date, `needs a time, as in ${day} 09:00, or a Time column.`);
  if (time && time !== own) return row.refuse(START.time, 'contradicts the time in Departure.');
  const key = `${day}T${own} ${timeZone}`;
  const start =
    starts.get(key) ??
    row.attempt(START, () => startOf(parse(localTime, `${day}T${own}`, 'date'), timeZone));
  starts.set(key, start);
  return start;
}

/** The departure of each row that has one. One that is archived is brought back. */
export async function draftDepartures(
  { db }: Context,
  trips: { trip: Draft<Trip>; rows: Row[] }[],
): Promise<Map<Row, DepartureDraft>> {
  const keyOf = (tripId: string, start: Start): string => `${tripId} ${start.localStartsAt}`;
  const wanted = trips.flatMap(({ trip: { record, isNew }, rows }) =>
    rows.flatMap((row) => {
      const start = startIn(row, record.timeZone);
      return start ? { row, start, tripId: record.id, isNew } : [];
    }),
  );
  const drafts = new Map<string, DepartureDraft>();
  const maybeStored = wanted.filter(({ isNew }) => !isNew);
  for (const chunk of chunksOf(maybeStored, 1000)) {
    const tripIds = chunk.map(({ tripId }) => tripId);
    const times = chunk.map(({ start }) => start.localStartsAt);
    const stored = await db.$queryRaw<Departure[]>`
      SELECT d.* FROM unnest(${tripIds}::uuid[], ${times}::text[]) AS wanted(trip, time), LATERAL (
        SELECT * FROM "Departure" WHERE "tripId" = wanted.trip AND "localStartsAt" = wanted.time
        ORDER BY "tripId", "localStartsAt" LIMIT 1
      ) d`;
    for (const it of stored) drafts.set(keyOf(it.tripId, it), new Draft(it));
  }

  const byRow = new Map<Row, DepartureDraft>();
  for (const { row, start, tripId } of wanted) {
    const draft =
      drafts.get(keyOf(tripId, start)) ??
      new Draft(
        { id: newId(), tripId, closed: false, calledOff: false, ...start } as Departure,
        true,
      );
    drafts.set(keyOf(tripId, start), draft);
    if (draft.record.archivedAt) {
      draft.set('archivedAt', null);
      draft.set('fromRule', false);
      draft.set('closed', false);
      draft.set('calledOff', false);
    }
    draft.take(row, DEPARTURE, row.pick(DEPARTURE));
    if (draft.changed?.has('capacity')) draft.set('resized', true);
    if (draft.changed?.has('closed') && !draft.record.closed) draft.set('calledOff', false);
    byRow.set(row, draft);
  }
  return byRow;
}
