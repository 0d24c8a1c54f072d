// The changes of an import that sales may stand in the way of. They are checked last, so that
// sales pause only for a moment.

import type { Column } from '../../platform/csv/columns.ts';
import type { Trip } from '../../platform/database/client.ts';
import { hasCode } from '../../platform/errors.ts';
import { applyCapacity, pauseSales } from '../catalog/edit-catalog.ts';
import {
  affectsOrders,
  detailsOf,
  followTrip,
  lengthFieldOf,
  type TripChange,
  type TripDetails,
} from '../catalog/follow-trip.ts';
import { keepingResources } from '../catalog/resources/follow-edit.ts';
import { moveToZone } from '../catalog/update-trip.ts';
import { separately } from '../context/transaction.ts';
import type { Draft } from './draft.ts';
import type { ImportRun } from './import-run.ts';
import { TRIP } from './trip-columns.ts';

type Limited = { id: string; capacity: number | null };

const minutesOf = ({ length, lengthInMinutes }: TripDetails): number =>
  length > 1 ? length * 24 * 60 : (lengthInMinutes ?? 1);

const growthOf = ({ before, after }: TripChange): number => minutesOf(after) - minutesOf(before);

export class SalesChecks {
  readonly #resized = new Map<string, { row: number; column: Column; capacity: number | null }>();
  readonly #moved: { row: number; trip: Pick<Trip, 'id' | 'timeZone'> }[] = [];
  readonly #followed = new Map<string, TripChange & { row: number }>();

  noteCapacities<T extends Limited>(drafts: Draft<T>[], column: Column): void {
    for (const { record, changed, givenIn } of drafts) {
      if (!changed?.has('capacity')) continue;
      const row = givenIn.capacity as number;
      this.#resized.set(record.id, { row, column, capacity: record.capacity });
    }
  }

  noteZones(drafts: Draft<Trip>[]): void {
    for (const { record, changed, givenIn } of drafts) {
      if (!changed?.has('timeZone')) continue;
      const trip = { id: record.id, timeZone: record.timeZone };
      this.#moved.push({ row: givenIn.timeZone as number, trip });
    }
  }

  noteDetails(drafts: Draft<Trip>[], stored: Map<string, TripDetails>): void {
    for (const { record, givenIn } of drafts) {
      const before = stored.get(record.id);
      const change = before && { tripId: record.id, before, after: detailsOf(record) };
      if (!change || !affectsOrders(change)) continue;
      this.#followed.set(record.id, { ...change, row: givenIn[lengthFieldOf(change)] ?? 0 });
    }
  }

  /** Trips that get shorter go first, as they may make room for the others. */
  async #updateOrders({ tx, sheet, problems }: ImportRun, notify: boolean): Promise<void> {
    if (this.#followed.size === 0) return;
    const booked = await tx.db.$queryRaw<{ tripId: string }[]>`
      SELECT DISTINCT d."tripId" FROM "Departure" d JOIN "Order" o ON o."departureId" = d.id
      WHERE d."tripId" = ANY(${[...this.#followed.keys()]}::uuid[])
        AND o."endsAt" > ${tx.clock.now()}
      ORDER BY d."tripId"`;
    const changes = booked.flatMap(({ tripId }) => this.#followed.get(tripId) ?? []);
    for (const change of changes.sort((a, b) => growthOf(a) - growthOf(b))) {
      await separately(tx, () => followTrip(tx, change, notify)).catch((error: unknown) => {
        if (!hasCode(error, 'BELOW_SOLD')) throw error;
        const heading = sheet.headingOf(TRIP[lengthFieldOf(change)]);
        problems.add(change.row, heading, 'has no room for what is sold.');
      });
    }
  }

  async apply(run: ImportRun, notify: boolean): Promise<void> {
    if (this.#resized.size + this.#moved.length + this.#followed.size === 0) return;
    const { tx, sheet, problems } = run;
    await pauseSales(tx);
    const counters = await tx.db.$queryRaw<{ id: string; sold: number }[]>`
      SELECT "ownerId" AS id, max(taken) AS sold FROM "Stock"
      WHERE "ownerId" = ANY(${[...this.#resized.keys()]}::uuid[])
        AND (kind = 'DEPARTURE' OR "endsAt" > ${tx.clock.now()})
      GROUP BY "ownerId"`;
    for (const { id, sold } of counters) {
      const change = this.#resized.get(id);
      if (!change || sold <= (change.capacity ?? sold)) continue;
      const cause = `cannot be below the ${sold} already sold.`;
      problems.add(change.row, sheet.headingOf(change.column), cause);
    }
    for (const { row, trip } of this.#moved) {
      await moveToZone(tx, trip).catch((error: unknown) => {
        if (!hasCode(error, 'IN_USE')) throw error;
        const cause = 'cannot change while upcoming departures have orders.';
        problems.add(row, sheet.headingOf(TRIP.timeZone), cause);
      });
    }
    await keepingResources(tx, () => this.#updateOrders(run, notify));
    const ownerIds = counters.map(({ id }) => id);
    if (problems.count === 0) await applyCapacity(tx, ownerIds, 'capacity');
  }
}
