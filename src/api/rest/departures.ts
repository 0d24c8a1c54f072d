import { z } from 'zod';
import { chooseDeparture, departureChoice } from '../../domain/catalog/choose-departure.ts';
import { type DepartureView, nextDepartureOf } from '../../domain/catalog/find-departures.ts';
import { isOpenTo } from '../../domain/catalog/schedule.ts';
import type { TripView } from '../../domain/catalog/trip-view.ts';
import type { Context } from '../../domain/context/context.ts';
import { isGuaranteed } from '../../domain/day/minimum.ts';
import { type Outing, remainingOn } from '../../domain/inventory/free-places.ts';
import { selectionInput } from '../../domain/pricing/selection.ts';
import { dayOf, timeOf } from '../../platform/calendar.ts';
import { day, id, instant, timeOfDay } from '../../platform/input.ts';

/** How a GET says which departure, duration and price list it asks about. */
export const outingQuery = departureChoice.extend({
  departureId: id.optional().describe('With neither this nor departingOn: the next departure.'),
  duration: selectionInput.shape.duration.describe("In days. Default: the trip's shortest."),
  currency: selectionInput.shape.currency,
});

export const departure = z
  .object({
    id: id.describe('The `departureId` of an order.'),
    departingOn: day.describe('The local day.'),
    departingAt: timeOfDay.describe('The local time.'),
    startsAt: instant.describe('The same time as an instant, in UTC.'),
    remaining: z.int().nullable().describe('How many more can travel. Null: unlimited.'),
    isGuaranteed: z.boolean().nullable().describe('Whether it is sure to run. Null: no minimum.'),
    isBookable: z.boolean().describe('Whether it is open, before its cut-off, and not full.'),
  })
  .meta({ title: 'Departure' });

/** The departure that a query names, or else the next one, if there is any. */
export function departureFor(
  ctx: Context,
  trip: TripView,
  choice: z.output<typeof departureChoice>,
): Promise<DepartureView | null> {
  const isNamed = choice.departureId ?? choice.departingOn ?? choice.departingAt;
  return isNamed ? chooseDeparture(ctx, trip, choice) : nextDepartureOf(ctx, trip);
}

export async function departureOf(
  ctx: Context,
  outing: Outing,
): Promise<z.output<typeof departure>> {
  const { id, localStartsAt, startsAt } = outing.departure;
  const [remaining, isSure] = await Promise.all([
    remainingOn(ctx, outing),
    isGuaranteed(ctx, outing.departure),
  ]);
  return {
    id,
    departingOn: dayOf(localStartsAt),
    departingAt: timeOf(localStartsAt),
    startsAt: startsAt.toISOString(),
    remaining,
    isGuaranteed: isSure,
    isBookable: remaining !== 0 && isOpenTo(ctx, outing.departure),
  };
}
