// Finds the trips, departures and partners that a file names.

import { LRUCache } from 'lru-cache';
import { dayIn, dayOf, timeOf } from '../../../platform/calendar.ts';
import { newId } from '../../../platform/crypto.ts';
import { quoted } from '../../../platform/csv/problems.ts';
import type { Departure, OrderStatus, Partner, Trip } from '../../../platform/database/client.ts';
import { hasCode } from '../../../platform/errors.ts';
import { localTime } from '../../../platform/input.ts';
import { groupBy, unique } from '../../../platform/lists.ts';
import { startOf } from '../../catalog/departures.ts';
import type { TripView } from '../../catalog/trip-view.ts';
import { active, mainProductsOf, productsOnSale, requireTrip } from '../../catalog/trip-view.ts';
import { batched } from '../../context/batched.ts';
import type { Context } from '../../context/context.ts';
import type { Outing } from '../../inventory/free-places.ts';
import { spanFor } from '../../inventory/free-places.ts';
import { isVoid } from '../../orders/status.ts';
import { durationOn } from '../../pricing/price.ts';
import { nameKey } from '../names.ts';
import { BATCH_ROWS } from '../row-batch.ts';
import { ORDER, OUTING } from './columns.ts';
import { LINE } from './money-columns.ts';
import type { Shelf } from './read-lines.ts';
import type { RecordReading } from './reading.ts';
import type { RecordRows } from './record-rows.ts';

type TripName = Pick<Trip, 'id' | 'slug' | 'name' | 'code' | 'archivedAt'>;

const departuresOnDay = batched(async ({ db }, wishes: { tripId: string; day: string }[]) => {
  const keys = unique(wishes.map(({ tripId, day }) => `${tripId} ${day}`));
  const found = await db.$queryRaw<(Departure & { key: string })[]>`
    SELECT key, d.* FROM unnest(${keys}::text[]) key, LATERAL (
      SELECT * FROM "Departure" WHERE "tripId" = left(key, 36)::uuid
        AND "localStartsAt" BETWEEN right(key, 10) || 'T00:00' AND right(key, 10) || 'T23:59'
      ORDER BY "localStartsAt"
    ) d`;
  const byKey = groupBy(found, ({ key }) => key);
  return wishes.map(({ tripId, day }): Departure[] => byKey.get(`${tripId} ${day}`) ?? []);
});

/**
 * A trip for an order that is over, or void. Today's pools, seats, guides and limits of products
 * have no bearing on it, and what has been archived since was on sale then.
 */
function asHistory(trip: TripView): TripView {
  const revived = <T extends { archivedAt: Date | null }>(all: T[]): T[] =>
    active(all).length > 0 ? all : all.map((it) => ({ ...it, archivedAt: null }));
  const unbounded = { capacity: null, pool: null, poolId: null, seatMap: null, seatMapId: null };
  const products = trip.products
    .toSorted((a, b) => Number(Boolean(a.archivedAt)) - Number(Boolean(b.archivedAt)))
    .map((it) => ({ ...it, ...unbounded, archivedAt: null, variants: revived(it.variants) }));
  return { ...trip, products, needs: [] };
}

interface TripViews {
  present: TripView;
  history: TripView;
}

export interface FileOuting extends Outing, Shelf {
  /** The catalogue lacks its departure, which is past. */
  isNew: boolean;
}

export class FileCatalogue {
  readonly #tx: Context;
  readonly #bySlug: Map<string, TripName[]>;
  readonly #byName: Map<string, TripName[]>;
  readonly #byCode: Map<string, TripName[]>;
  readonly #partners: Map<string, Partner[]>;
  readonly #views = new LRUCache<string, Promise<TripViews>>({ max: 2 * BATCH_ROWS });
  /** Past departures that are planned, and not written yet. */
  readonly #added = new Map<string, Departure>();

  private constructor(tx: Context, trips: TripName[], partners: Partner[]) {
    this.#tx = tx;
    this.#bySlug = groupBy(trips, (it) => it.slug);
    this.#byName = groupBy(trips, (it) => nameKey(it.name));
    this.#byCode = groupBy(trips, (it) => nameKey(it.code ?? ''));
    this.#partners = groupBy(partners, (it) => nameKey(it.name));
  }

  static async open(tx: Context): Promise<FileCatalogue> {
    const where = { workspaceId: tx.workspace.id };
    const select = { id: true, slug: true, name: true, code: true, archivedAt: true };
    const trips = await tx.db.trip.findMany({ where, select });
    return new FileCatalogue(tx, trips, await tx.db.partner.findMany({ where }));
  }

  /** An agent who is no partner here is kept in a note. */
  partnerOf(rows: RecordRows): Partner | undefined {
    const [wanted, agent] = [rows.get(ORDER.partner), rows.get(ORDER.agent)];
    const found = this.#partners.get(nameKey(wanted ?? agent ?? '')) ?? [];
    const [only, another] = active(found).length > 0 ? active(found) : found;
    if (another)
      throw rows.misfit(wanted ? ORDER.partner : ORDER.agent, 'is the name of several partners.');
    if (wanted && !only)
      throw rows.misfit(ORDER.partner, `there is no partner ${quoted(wanted)}. Create it first.`);
    return only;
  }

  #tripOf(rows: RecordRows): Promise<TripViews> {
    const column = [OUTING.trip, LINE.product, OUTING.tripCode].find((it) => rows.rowWith(it));
    if (!column) throw rows.misfit(OUTING.trip, 'is required.');
    const name = rows.get(column) ?? '';
    const [key, code] = [nameKey(name), rows.get(OUTING.tripCode)];
    const candidates = [
      this.#bySlug.get(name),
      this.#byName.get(key),
      this.#byCode.get(key),
      code && this.#byCode.get(nameKey(code)),
    ].flatMap((it) => (it ? [active(it).length > 0 ? active(it) : it] : []));
    const [trip] = candidates.find((it) => it.length === 1) ?? [];
    if (!trip) {
      const cause =
        candidates.length > 0
          ? 'is the name of several trips. Give its slug.'
          : "is no trip's name, slug or code. Create the trip first.";
      throw rows.misfit(column, `${quoted(name)} ${cause}`);
    }
    const views =
      this.#views.get(trip.id) ??
      requireTrip(this.#tx, trip.id).then((present) => ({ present, history: asHistory(present) }));
    this.#views.set(trip.id, views);
    return views;
  }

  /** A past one that the catalogue lacks is made, closed and with no limit. */
  #missing(
    { rows, now }: RecordReading,
    trip: TripView,
    local: string,
    others: Departure[],
  ): Departure {
    const key = `${trip.id} ${local}`;
    const known = this.#added.get(key);
    if (known) return known;
    const start = startOf(local, trip.timeZone);
    // A time that the clocks skipped is an hour later.
    const stored = others.find((it) => it.localStartsAt === start.localStartsAt);
    if (stored) return stored;
    if (
      dayOf(local) >= dayIn(trip.timeZone, now) &&
      (start.startsAt > now || local.endsWith('T00:00'))
    ) {
      const times = others
        .map((it) => timeOf(it.localStartsAt))
        .slice(0, 10)
        .join(', ');
      const hint = times ? `That day it leaves at ${times}.` : 'Add it to the trip first.';
      throw rows.misfit(
        OUTING.date,
        `${quoted(trip.name)} has no departure on ${local.replace('T00:00', '').replace('T', ' at ')}. ${hint}`,
      );
    }
    const blank = {
      capacity: null,
      calledOff: false,
      fromRule: false,
      resized: false,
      archivedAt: null,
    };
    const departure = { id: newId(), tripId: trip.id, closed: true, ...blank, ...start };
    this.#added.set(key, departure);
    return departure;
  }

  async outingOf(reading: RecordReading, status: OrderStatus): Promise<FileOuting> {
    const { rows, now } = reading;
    const [date, time] = [rows.get(OUTING.date), rows.get(OUTING.time)];
    if (!date) throw rows.misfit(OUTING.date, 'is required.');
    const [day = '', own = time] = date.replace('T00:00', '').split('T');
    if (time && time !== own) throw rows.misfit(OUTING.time, 'contradicts the time in the date.');
    if (!localTime.safeParse(`${day}T00:00`).success)
      throw rows.misfit(OUTING.date, 'is no day on which a trip can leave.');
    const { present, history } = await this.#tripOf(rows);
    const onDay = await departuresOnDay(this.#tx, { tripId: present.id, day });
    const local = `${day}T${own ?? '00:00'}`;
    const exact = onDay.find((it) => it.localStartsAt === local);
    const [only, another] = exact ? [exact] : own ? [] : active(onDay);
    if (another) {
      const times = active(onDay)
        .map((it) => timeOf(it.localStartsAt))
        .slice(0, 10)
        .join(', ');
      throw rows.misfit(OUTING.date, `needs a time, as that day has departures at ${times}.`);
    }
    const found = only ?? this.#missing(reading, present, local, onDay);
    const duration = durationIn(rows, present);
    const departure = { ...found, trip: present };
    const isNew = !onDay.includes(found);
    if (!isVoid({ status }) && spanFor({ departure, duration }).endsAt > now)
      return { departure, duration, isNew, trip: present, products: productsOnSale(present) };
    const calledOff = found.calledOff && !isVoid({ status });
    const trip = mainProductsOf(present).length > 0 ? present : history;
    return {
      departure: { ...found, trip: history, archivedAt: null, calledOff },
      duration,
      isNew,
      trip,
      products: productsOnSale(history),
    };
  }

  /** After each batch, whose new departures are then found among the stored ones. */
  forgetAdded(): void {
    this.#added.clear();
  }
}

function durationIn(rows: RecordRows, trip: TripView): number | undefined {
  try {
    return durationOn(trip, rows.get(OUTING.duration), 'duration');
  } catch (error) {
    if (!hasCode(error, 'INVALID_INPUT')) throw error;
    throw rows.misfit(OUTING.duration, String(error.details.problem));
  }
}
