// A copy has all of a trip's set-up, and nothing of what was sold or has happened on it.
import type { z } from 'zod';
import { newId } from '../../platform/crypto.ts';
import type { Departure, Prisma, Trip } from '../../platform/database/client.ts';
import { orTaken } from '../../platform/database/faults.ts';
import { id, parse } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';
import { replaceRules } from './apply-rules.ts';
import { settleTripTypes } from './departures.ts';
import { editCatalog } from './edit-catalog.ts';
import { insertRows } from './insert-rows.ts';
import { leftOverDeparturesOf } from './left-over-departures.ts';
import { ruleList } from './recurrence.ts';
import { tripFields } from './trip-input.ts';
import { requireTrip, type TripView } from './trip-view.ts';

export const tripCopy = tripFields
  .pick({ name: true, slug: true, code: true })
  .meta({ title: 'CopyTripInput', about: 'What the copy does not share with its original.' });

/** The upcoming ones. One that was archived by hand is among them, or the rules would make it. */
async function departuresToCopy(tx: Context, source: TripView): Promise<Departure[]> {
  const leftOver = new Set((await leftOverDeparturesOf(tx, source)).map((it) => it.id));
  const upcoming = await tx.db.departure.findMany({
    where: {
      tripId: source.id,
      startsAt: { gt: tx.clock.now() },
      OR: [{ archivedAt: null }, { fromRule: false }],
    },
    orderBy: { startsAt: 'asc' },
  });
  return upcoming
    .filter((it) => !leftOver.has(it.id))
    .map((it) => (it.calledOff ? { ...it, calledOff: false, closed: false } : it));
}

async function copyParts(tx: Context, source: TripView, tripId: string): Promise<void> {
  const departures = await departuresToCopy(tx, source);
  const copiedDepartures = new Set([null, ...departures.map((it) => it.id)]);
  const variants = source.products.flatMap((it) => it.variants);
  const parts = {
    RecurrenceRule: source.rules,
    Departure: departures,
    ProductGroup: source.groups,
    Product: source.products.map(({ variants, pool, seatMap, taxRate, ...row }) => row),
    Variant: variants.map(({ rates, ...row }) => row),
    Rate: variants.flatMap((it) => it.rates).filter((it) => copiedDepartures.has(it.departureId)),
  };
  // Ids rise, so the copies keep the order of their originals.
  const newIds = new Map<unknown, string>([[source.id, tripId]]);
  for (const row of Object.values(parts).flat()) newIds.set(row.id, newId());
  const relinked = (row: object): object =>
    Object.fromEntries(
      Object.entries(row).map(([column, value]) => [
        column,
        /^id$|Id$/.test(column) ? (newIds.get(value) ?? value) : value,
      ]),
    );
  for (const [model, rows] of Object.entries(parts))
    await insertRows(tx, model as Prisma.ModelName, rows.map(relinked));
}

/** The copy is a draft. It shares the original's pools, seat maps, tax rates and suppliers. */
export function copyTrip(
  ctx: Context,
  tripId: string,
  input: z.input<typeof tripCopy>,
): Promise<Trip> {
  const { code = null, ...names } = parse(tripCopy, input);
  async function copy(tx: Context): Promise<Trip> {
    const source = await requireTrip(tx, parse(id, tripId, 'id'));
    const { city, tags, rules, groups, products, stops, ...columns } = source;
    const fresh = { id: newId(), createdAt: tx.clock.now(), archivedAt: null, visibility: 'DRAFT' };
    const data = { ...columns, ...fresh, ...names, code } as Prisma.TripUncheckedCreateInput;
    const trip = await tx.db.trip.create({ data }).catch(orTaken('slug', names.slug));
    await tx.db.tripTag.createMany({ data: tags.map(({ tagId }) => ({ tripId: trip.id, tagId })) });
    await copyParts(tx, source, trip.id);
    // The rules of an archived original have stopped making departures.
    if (rules.length > 0) await replaceRules(tx, trip, parse(ruleList, rules));
    await settleTripTypes(tx, [trip.id]);
    return trip;
  }
  return editCatalog(ctx, 'trip.created', copy, { keepSelling: true });
}
