// The changes of an import that sales may stand in the way of. They are checked last, so that
// sales pause only for a moment.
import type { Column } from '../../platform/csv/columns.ts';
import type { Trip } from '../../platform/database/client.ts';
import { hasCode } from '../../platform/errors.ts';
import { applyCapacity, pauseSales } from '../catalog/edit-catalog.ts';
import { moveToZone } from '../catalog/update-trip.ts';
import type { Draft } from './draft.ts';
import type { ImportRun } from './import-run.ts';
import { TRIP } from './trip-columns.ts';

type Limited = { id: string; capacity: number | null };

export class SalesChecks {
  readonly #resized = new Map<string, { row: number; column: Column; capacity: number | null }>();
  readonly #moved: { row: number; trip: Pick<Trip, 'id' | 'timeZone'> }[] = [];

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

  async apply({ tx, sheet, problems }: ImportRun): Promise<void> {
    if (this.#resized.size + this.#moved.length === 0) return;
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
    const ownerIds = counters.map(({ id }) => id);
    if (problems.count === 0) await applyCapacity(tx, ownerIds, 'capacity');
  }
}
