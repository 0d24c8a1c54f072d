import type { Context } from '../context/context.ts';
import type { EventData } from '../events/emit.ts';
import { emitRows, eventRow } from '../events/emit.ts';

/** Those who wait for a departure keep their places when it gets a new time, and hear of it. */
export async function tellWaitingList(
  tx: Context,
  eventData: EventData & { departureId: string },
): Promise<void> {
  const where = { departureId: eventData.departureId, status: 'WAITING' } as const;
  const entries = await tx.db.waitingEntry.findMany({ where, orderBy: { id: 'asc' } });
  const rows = entries.map(({ id: entryId, places }) =>
    eventRow(tx, 'WAITING_LIST_RESCHEDULED', { ...eventData, entryId, places }),
  );
  await emitRows(tx, rows);
}
