import { LRUCache } from 'lru-cache';
import { newId } from '../../platform/crypto.ts';
import type { Row } from '../../platform/csv/row.ts';
import type { Departure, Trip } from '../../platform/database/client.ts';
import { localTime, parse } from '../../platform/input.ts';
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

/** A departure that the file names, with the numbers of the rows that do. */
export interface Slot {
  tripId: string;
  start: Start;
  mayBeStored: boolean;
  rows: number[];
}

/** Sorts a trip's rows by departure, wherever in the file they stand. */
export class Timetable {
  readonly #trip: Draft<Trip>;
  readonly #slots = new Map<string, Slot>();

  constructor(trip: Draft<Trip>) {
    this.#trip = trip;
  }

  get slots(): Slot[] {
    return [...this.#slots.values()];
  }

  /** Returns whether the row has a departure. */
  add(row: Row): boolean {
    const { record, isNew } = this.#trip;
    const start = startIn(row, record.timeZone);
    if (!start) return false;
    const earlier = this.#slots.get(start.localStartsAt);
    if (earlier) earlier.rows.push(row.number);
    else {
      const slot = { tripId: record.id, start, mayBeStored: !isNew, rows: [row.number] };
      this.#slots.set(start.localStartsAt, slot);
    }
    return true;
  }
}

const keyOf = (tripId: string, start: Start): string => `${tripId} ${start.localStartsAt}`;

async function storedAt({ db }: Context, slots: Slot[]): Promise<Map<string, Departure>> {
  if (slots.length === 0) return new Map();
  const tripIds = slots.map(({ tripId }) => tripId);
  const times = slots.map(({ start }) => start.localStartsAt);
  const stored = await db.$queryRaw<Departure[]>`
    SELECT d.* FROM unnest(${tripIds}::uuid[], ${times}::text[]) AS wanted(trip, time), LATERAL (
      SELECT * FROM "Departure" WHERE "tripId" = wanted.trip AND "localStartsAt" = wanted.time
      ORDER BY "tripId", "localStartsAt" LIMIT 1
    ) d`;
  return new Map(stored.map((it) => [keyOf(it.tripId, it), it]));
}

/** One that is archived is brought back. */
function draftOf({ tripId, start }: Slot, stored?: Departure): DepartureDraft {
  const fresh = { tripId, closed: false, calledOff: false, ...start };
  if (!stored) return new Draft({ id: newId(), ...fresh } as Departure, true);
  const draft = new Draft(stored);
  if (stored.archivedAt) {
    draft.set('archivedAt', null);
    draft.set('fromRule', false);
    draft.set('closed', false);
    draft.set('calledOff', false);
  }
  return draft;
}

/** The departure of each of the slots' rows. */
export async function draftDepartures(
  ctx: Context,
  slots: Slot[],
  rows: Row[],
): Promise<Map<Row, DepartureDraft>> {
  const stored = await storedAt(
    ctx,
    slots.filter(({ mayBeStored }) => mayBeStored),
  );
  const numbered = new Map(rows.map((row) => [row.number, row]));
  const byRow = new Map<Row, DepartureDraft>();
  for (const slot of slots) {
    const draft = draftOf(slot, stored.get(keyOf(slot.tripId, slot.start)));
    for (const row of slot.rows.flatMap((it) => numbered.get(it) ?? [])) {
      byRow.set(row, draft.take(row, DEPARTURE, row.pick(DEPARTURE)));
    }
    if (draft.changed?.has('capacity')) draft.set('resized', true);
    if (draft.changed?.has('closed') && !draft.record.closed) draft.set('calledOff', false);
  }
  return byRow;
}
