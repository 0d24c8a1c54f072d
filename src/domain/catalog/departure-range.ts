// Closes, reopens, resizes or reprices many departures, all or nothing and in the same few statements.
import { z } from 'zod';
import { addDays, dayOf, timeOf } from '../../platform/calendar.ts';
import { newId } from '../../platform/crypto.ts';
import type { Departure } from '../../platform/database/client.ts';
import { checkDayRange } from '../../platform/day-range.ts';
import { invalid, notFound, tooLarge, WaypostError } from '../../platform/errors.ts';
import { day, id, list, parse, timeOfDay } from '../../platform/input.ts';
import { byId, indexOfRepeat, unique } from '../../platform/lists.ts';
import type { Context } from '../context/context.ts';
import { departureChanges } from './departures.ts';
import { applyCapacity, editCatalog } from './edit-catalog.ts';
import { type DepartureView, departuresBetween } from './find-departures.ts';
import { insertRows } from './insert-rows.ts';
import { rateList, rateRows } from './rates.ts';
import { weekday, weekdayOf } from './recurrence.ts';
import { paxTypesOf, requireTrip, type TripView } from './trip-view.ts';

const MAX_DAYS = 1100;
const MAX_RATES = 20_000;

const variantPrices = z
  .object({
    variantId: id.describe('A variant of one of the trips.'),
    rates: rateList.describe("Replaces each departure's own. Empty: the general rates hold again."),
  })
  .meta({ title: 'VariantPricesInput' });

export const rangeChange = z
  .object({
    tripIds: list(id, 200).min(1, 'must name a trip.').describe('The trips.'),
    from: day.describe('The first local day.'),
    to: day.describe('The last. It cannot be past the day to which rules have made departures.'),
    weekdays: list(weekday, 7).default([]).describe('Left out: every day of the week.'),
    times: list(timeOfDay, 48).default([]).describe('Local times, such as 09:00. Left out: all.'),
    closed: z
      .boolean()
      .optional()
      .describe('Stops or resumes sales. Orders stand, and what was called off stays so.'),
    capacity: departureChanges.shape.capacity,
    prices: list(variantPrices).default([]).describe('Rates that the departures get as their own.'),
  })
  .meta({ title: 'UpdateDeparturesInput' });

type RangeChange = z.output<typeof rangeChange>;

/** Departures that rules have yet to make would escape the change. */
function demandFilled({ name, rules }: TripView, { from, to }: RangeChange): void {
  for (const { filledUntil, ...rule } of rules) {
    if (!filledUntil) continue;
    const starts = [from, rule.from, addDays(filledUntil, 1)];
    if (starts.some((start) => start > to || start > (rule.until ?? to))) continue;
    const problem = `the rules of "${name}" have made departures only until ${filledUntil}`;
    throw invalid('to', `is too late: ${problem}. End the range there, or change the rules.`);
  }
}

/** Those that have not left, earliest first. */
async function departuresIn(
  tx: Context,
  trips: TripView[],
  { from, to, weekdays, times }: RangeChange,
): Promise<DepartureView[]> {
  const found = await Promise.all(trips.map((trip) => departuresBetween(tx, trip, { from, to })));
  const isChosen = ({ startsAt, localStartsAt }: Departure): boolean =>
    startsAt > tx.clock.now() &&
    (weekdays.length === 0 || weekdays.includes(weekdayOf(dayOf(localStartsAt)))) &&
    (times.length === 0 || times.includes(timeOf(localStartsAt)));
  return found
    .flat()
    .filter(isChosen)
    .sort((a, b) => Number(a.startsAt) - Number(b.startsAt));
}

async function resize(
  tx: Context,
  departures: DepartureView[],
  capacity: number | null,
): Promise<void> {
  const ids = departures.map((it) => it.id);
  const overfull = byId(
    await tx.db.$queryRaw<{ id: string; sold: number }[]>`
      SELECT "ownerId" AS id, taken AS sold FROM "Stock"
      WHERE "ownerId" = ANY(${ids}::uuid[]) AND taken > ${capacity}::int`,
  );
  for (const { id: departureId, trip, localStartsAt } of departures) {
    const sold = overfull.get(departureId)?.sold;
    if (sold === undefined) continue;
    const which = `"${trip.name}" on ${dayOf(localStartsAt)} at ${timeOf(localStartsAt)}`;
    const message = `capacity: cannot be below the ${sold} already sold for ${which}.`;
    throw new WaypostError('BELOW_SOLD', message, { field: 'capacity', sold, departureId });
  }
  await tx.db.$executeRaw`
    UPDATE "Departure" SET capacity = ${capacity}::int, resized = true WHERE id = ANY(${ids}::uuid[])`;
  await applyCapacity(tx, ids, 'capacity');
}

async function reprice(
  tx: Context,
  trips: TripView[],
  departures: DepartureView[],
  prices: RangeChange['prices'],
): Promise<void> {
  const repeat = indexOfRepeat(prices, (it) => it.variantId);
  if (repeat >= 0) throw invalid(`prices[${repeat}].variantId`, 'repeats an earlier variant.');
  const scope = { currency: tx.workspace.currency, paxTypes: await paxTypesOf(tx) };
  const lists = prices.map(({ variantId, rates }, at) => {
    const owner = trips
      .flatMap(({ products }) => products)
      .find(({ variants }) => variants.some((it) => it.id === variantId));
    if (!owner) throw notFound(`prices[${at}].variantId`, 'variant of these trips');
    return {
      rows: rateRows(rates, { ...scope, variantId }, `prices[${at}].`),
      on: departures.filter(({ tripId }) => tripId === owner.tripId),
    };
  });
  if (lists.reduce((count, { rows, on }) => count + rows.length * on.length, 0) > MAX_RATES) {
    const advice = 'For a season, give a general rate validFrom and validTo.';
    throw tooLarge('rates', `One call may write at most ${MAX_RATES} rates. ${advice}`);
  }
  await tx.db.$executeRaw`
    DELETE FROM "Rate" WHERE "variantId" = ANY(${prices.map((it) => it.variantId)}::uuid[])
      AND "departureId" = ANY(${departures.map((it) => it.id)}::uuid[])`;
  const rates = lists.flatMap(({ rows, on }) =>
    on.flatMap((it) => rows.map((row) => ({ ...row, id: newId(), departureId: it.id }))),
  );
  await insertRows(tx, 'Rate', rates);
}

/** Returns the departures of the range as they then are. */
export async function updateDepartures(
  ctx: Context,
  input: z.input<typeof rangeChange>,
): Promise<DepartureView[]> {
  const change = parse(rangeChange, input);
  const { tripIds, closed, capacity, prices } = change;
  checkDayRange(change.from, change.to, { most: MAX_DAYS });
  if (closed === undefined && capacity === undefined && prices.length === 0)
    throw invalid('input', 'must have closed, capacity or prices.');
  const tripsIn = (tx: Context): Promise<TripView[]> =>
    Promise.all(
      unique(tripIds).map((it) => requireTrip(tx, it, `tripIds[${tripIds.indexOf(it)}]`)),
    );

  return editCatalog(ctx, 'departures.updated', async (tx) => {
    const trips = await tripsIn(tx);
    for (const trip of trips) demandFilled(trip, change);
    const departures = await departuresIn(tx, trips, change);
    if (closed !== undefined) {
      await tx.db.$executeRaw`
        UPDATE "Departure" SET closed = ${closed}
        WHERE id = ANY(${departures.map((it) => it.id)}::uuid[]) AND NOT "calledOff"`;
    }
    if (capacity !== undefined) await resize(tx, departures, capacity);
    if (prices.length > 0) await reprice(tx, trips, departures, prices);
    return departuresIn(tx, await tripsIn(tx), change);
  });
}
