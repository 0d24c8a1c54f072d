// Booked departures follow a change to a resource, or to what their trip needs.

import type { Context } from '../../context/context.ts';
import { emit } from '../../events/emit.ts';
import type { DepartureView } from '../find-departures.ts';
import { requireDeparture } from '../find-departures.ts';
import { aboutDeparture } from '../schedule.ts';
import { hasAllItNeeds, resourcesOn, takeResources } from './take-resources.ts';

async function lackingAmong(tx: Context, departures: DepartureView[]): Promise<Set<string>> {
  const states = await Promise.all(departures.map((it) => resourcesOn(tx, it)));
  return new Set(departures.filter((_, at) => !states[at]?.isEnough).map(({ id }) => id));
}

/** The booked departures that have not ended and have or need resources, earliest first. */
async function affected(tx: Context, tripId: string | null): Promise<DepartureView[]> {
  const rows = await tx.db.$queryRaw<{ id: string }[]>`
    SELECT d.id FROM "Stock" s JOIN "Departure" d ON d.id = s."departureId"
    JOIN "Trip" t ON t.id = d."tripId"
    WHERE s."workspaceId" = ${tx.workspace.id}::uuid AND s."endsAt" > ${tx.clock.now()}
      AND s.kind = 'DEPARTURE' AND s.taken > 0 AND t.id = coalesce(${tripId}::uuid, t.id)
      AND (t.needs <> '[]' OR EXISTS (SELECT FROM "ResourceUse" WHERE "departureId" = d.id))
    ORDER BY d."startsAt", d.id`;
  return Promise.all(rows.map(({ id }) => requireDeparture(tx, id)));
}

/**
 * Runs a catalogue edit that may change what departures need or can have, and then follows it. A
 * guide who falls ill must be recorded, so none is refused: staff are told what is left without.
 */
export async function keepingResources<T>(
  tx: Context,
  edit: () => Promise<T>,
  tripId: string | null = null,
): Promise<T> {
  const before = await lackingAmong(tx, await affected(tx, tripId));
  const result = await edit();
  const departures = await affected(tx, tripId);
  const states = await Promise.all(departures.map((it) => hasAllItNeeds(tx, it)));
  const unsettled = departures.filter((_, at) => !states[at]);
  // Twice, since a later departure may give back what an earlier one lacks.
  for (const departure of [...unsettled, ...unsettled]) await takeResources(tx, departure);
  const lacking = await lackingAmong(tx, unsettled);
  for (const departure of unsettled) {
    if (lacking.has(departure.id) && !before.has(departure.id))
      await emit(tx, 'DEPARTURE_LACKS_RESOURCES', aboutDeparture(departure));
  }
  return result;
}
