import { z } from 'zod';
import { addDays, dayOf } from '../../platform/calendar.ts';
import { currency, day, parse } from '../../platform/input.ts';
import type { Money } from '../../platform/money.ts';
import { type DepartureView, departuresOf } from '../catalog/find-departures.ts';
import { isOpenTo } from '../catalog/schedule.ts';
import type { TripView } from '../catalog/trip-view.ts';
import type { Context } from '../context/context.ts';
import {
  countOrNull,
  freePlacesOn,
  roomOnDeparture,
  roomOnProduct,
} from '../inventory/free-places.ts';
import { lowestOf, lowestPriceOn } from './shop-prices.ts';

export interface CalendarDay {
  date: string;
  /** The departures that are open for booking, full ones too. */
  departures: DepartureView[];
  remaining: number | null;
  lowestPrice: Money | null;
}

const calendarRequest = z.object({
  month: z
    .string()
    .refine((it) => day.safeParse(`${it}-01`).success, 'must be written as 2027-07.'),
  currency: currency.optional(),
});

/** Every day of a month, with the places and the lowest price that can still be had on it. */
export async function availabilityCalendar(
  ctx: Context,
  trip: TripView,
  request: { month: string; currency?: string | null },
): Promise<CalendarDay[]> {
  const { month, currency: unit = ctx.workspace.currency } = parse(calendarRequest, request);
  const dates = Array.from({ length: 31 }, (_, index) => addDays(`${month}-01`, index)).filter(
    (date) => date.startsWith(month),
  );
  const all = await departuresOf(ctx, trip, { from: dates[0], to: dates.at(-1) });
  const open = all.filter((departure) => isOpenTo(ctx, departure));
  const offers = await Promise.all(
    open.map(async (departure) => {
      const free = await freePlacesOn(ctx, { departure });
      const room = roomOnDeparture(free, departure);
      const price = await lowestPriceOn(
        ctx,
        departure,
        unit,
        (product, variant) => roomOnProduct(free, departure, product, variant) > 0,
      );
      return { departure, room, price: room > 0 && price ? price.minor : null };
    }),
  );
  return dates.map((date) => {
    const ofDay = offers.filter(({ departure }) => dayOf(departure.localStartsAt) === date);
    const minor = lowestOf(ofDay.map(({ price }) => price));
    return {
      date,
      departures: ofDay.map(({ departure }) => departure),
      remaining: countOrNull(ofDay.reduce((total, { room }) => total + room, 0)),
      lowestPrice: minor === null ? null : { minor, currency: unit },
    };
  });
}
