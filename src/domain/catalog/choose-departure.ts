import { z } from 'zod';
import { timeOf } from '../../platform/calendar.ts';
import { invalid, notFound } from '../../platform/errors.ts';
import { day, id, timeOfDay } from '../../platform/input.ts';
import type { Context } from '../context/context.ts';
import { type DepartureView, departureById, departuresBetween } from './find-departures.ts';
import type { TripView } from './trip-view.ts';

export const departureChoice = z.object({
  departureId: id.optional().describe('May be left out on a static trip.'),
  departingOn: day.optional().describe('In place of departureId: the local day.'),
  departingAt: timeOfDay
    .optional()
    .describe('With departingOn, where that day has several: 09:00.'),
});

/** The departure that a caller means. Errors name fields below `at`, such as `selection.`. */
export async function chooseDeparture(
  ctx: Context,
  trip: TripView,
  { departureId, departingOn, departingAt }: z.output<typeof departureChoice>,
  at = '',
): Promise<DepartureView> {
  if (departureId) {
    const departure = await departureById(ctx, departureId);
    if (departure?.tripId !== trip.id) throw notFound(`${at}departureId`, 'departure of this trip');
    if (!departure.localStartsAt.startsWith(departingOn ?? '')) {
      throw invalid(`${at}departingOn`, 'is not the day of the departure that departureId names.');
    }
    return departure;
  }
  if (!departingOn && trip.type === 'DYNAMIC') {
    throw invalid(
      `${at}departureId`,
      'is required on a dynamic trip, unless departingOn is given.',
    );
  }
  const onDay = await departuresBetween(ctx, trip, {
    from: departingOn ?? '1900-01-01',
    to: departingOn,
  });
  const found = onDay.filter(({ localStartsAt }) => localStartsAt.endsWith(departingAt ?? ''));
  if (!found[0]) throw notFound(`${at}departingOn`, 'departure of this trip');
  if (found.length === 1) return found[0];
  const times = found.map(({ localStartsAt }) => timeOf(localStartsAt)).join(', ');
  throw invalid(
    `${at}departingAt`,
    `is required, since ${departingOn} has departures at ${times}.`,
  );
}
