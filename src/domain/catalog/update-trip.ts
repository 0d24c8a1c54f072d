import type { z } from 'zod';
import { instantOf } from '../../platform/calendar.ts';
import { MINUTE } from '../../platform/clock.ts';
import type { Trip } from '../../platform/database/client.ts';
import { orTaken } from '../../platform/database/faults.ts';
import { WaypostError } from '../../platform/errors.ts';
import { parse } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';
import { emit } from '../events/emit.ts';
import { depositSettingsFrom } from '../workspaces/deposit-settings.ts';
import { BOOKED } from './departures.ts';
import { editCatalog } from './edit-catalog.ts';
import { followTrip } from './follow-trip.ts';
import { checkInstalments } from './instalment-terms.ts';
import { followPickups } from './pickups/follow-pickups.ts';
import { checkPickups } from './pickups/places.ts';
import { requireRecord } from './records.ts';
import { keepingResources } from './resources/follow-edit.ts';
import { checkPartySizes, tripChanges } from './trip-input.ts';
import { checkBrand, cityNamed, linkTags } from './trip-links.ts';

export function updateTrip(
  ctx: Context,
  tripId: string,
  input: z.input<typeof tripChanges>,
): Promise<Trip> {
  const { city, labels, collections, category, series, ...rest } = parse(tripChanges, input);
  const { depositPercent, depositAmount, notify, ...columns } = rest;

  async function edit(tx: Context): Promise<Trip> {
    const before = await requireRecord(tx, 'trip', tripId);
    checkInstalments(columns.instalments);
    await checkBrand(tx, columns.brand);
    await checkPickups(tx, columns.pickups);
    const data = {
      ...columns,
      ...depositSettingsFrom({ depositPercent, depositAmount }, tx.workspace.currency),
      cityId: city && (await cityNamed(tx, city)).id,
    };
    const where = { id: before.id };
    const write = (): Promise<Trip> =>
      tx.db.trip.update({ where, data }).catch(orTaken('slug', data.slug));
    const trip = await keepingResources(tx, write, before.id);
    checkPartySizes(trip);
    await linkTags(tx, trip.id, { labels, collections, category, series });
    if (trip.timeZone !== before.timeZone) await moveToZone(tx, trip);
    if (before.visibility === 'PUBLIC' && trip.visibility !== 'PUBLIC')
      await emit(tx, 'CATALOG_CHANGED', { what: 'trip.withdrawn', id: trip.id });
    await followTrip(tx, { tripId: trip.id, before, after: trip }, notify);
    if (columns.pickups || columns.pickupRequirement)
      await followPickups(tx, { tripIds: [trip.id] }, notify);
    return trip;
  }

  return editCatalog(ctx, 'trip.updated', edit, { timeout: 10 * MINUTE });
}

/** Upcoming departures keep their wall-clock times, so their instants move. */
export async function moveToZone(
  { db, clock }: Context,
  trip: Pick<Trip, 'id' | 'timeZone'>,
): Promise<void> {
  const where = { tripId: trip.id, startsAt: { gt: clock.now() } };
  if (await db.departure.count({ where: { ...where, ...BOOKED } })) {
    const message = 'timeZone: cannot change while upcoming departures have orders.';
    throw new WaypostError('IN_USE', message, { field: 'timeZone' });
  }
  const upcoming = await db.departure.findMany({ where });
  const ids = upcoming.map(({ id }) => id);
  const instants = upcoming.map((it) => instantOf(it.localStartsAt, trip.timeZone).toISOString());
  await db.$executeRaw`
    UPDATE "Departure" d SET "startsAt" = moved.instant
    FROM unnest(${ids}::uuid[], ${instants}::timestamptz[]) AS moved(id, instant)
    WHERE d.id = moved.id`;
}
