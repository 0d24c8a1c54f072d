// When a departure ends, and until when it can be booked.
import { addDays, dayIn, dayOf, instantOf, timeOf } from '../../platform/calendar.ts';
import { after, MINUTE } from '../../platform/clock.ts';
import type { Context } from '../context/context.ts';
import type { DepartureView } from './find-departures.ts';
import { sellsAsStaff } from './visibility.ts';

export interface Span {
  startsAt: Date;
  endsAt: Date;
}

export function isSameSpan(a: Span, b: Span): boolean {
  return Number(a.startsAt) === Number(b.startsAt) && Number(a.endsAt) === Number(b.endsAt);
}

/**
 * The time for which a booking occupies a pool: its days, or on a day trip its minutes. A day trip
 * of unknown length overlaps only what is under way when it starts.
 */
export function spanOf({ trip, startsAt, localStartsAt }: DepartureView, duration?: number): Span {
  const days = duration ?? trip.length;
  const endsAt =
    days > 1
      ? instantOf(`${addDays(dayOf(localStartsAt), days - 1)}T23:59`, trip.timeZone)
      : after(startsAt, (trip.lengthInMinutes ?? 1) * MINUTE);
  return { startsAt, endsAt };
}

/** The span's last local day. One that ends at midnight does not reach into the next. */
export function lastDayOf({ endsAt }: Span, timeZone: string): string {
  return dayIn(timeZone, after(endsAt, -1));
}

/** The earlier of the trip's two cut-offs, or the start itself. */
export function bookingClosesAt({ trip, startsAt, localStartsAt }: DepartureView): Date {
  const byMinutes = after(startsAt, -(trip.bookingCutoffInMinutes ?? 0) * MINUTE);
  if (!trip.bookingCutoffInDays) return byMinutes;
  const day = addDays(dayOf(localStartsAt), -trip.bookingCutoffInDays);
  const byDays = instantOf(day + localStartsAt.slice(10), trip.timeZone);
  return byDays < byMinutes ? byDays : byMinutes;
}

export function whyCalledOff({ calledOff, archivedAt }: DepartureView): string | undefined {
  if (calledOff) return 'This departure has been called off. Choose another.';
  return archivedAt ? 'This departure is closed. Choose another.' : undefined;
}

export function whyOffSale({ trip, closed, calledOff }: DepartureView): string | undefined {
  if (trip.archivedAt) return 'This trip is no longer on sale.';
  if (trip.visibility === 'DRAFT') return 'This trip is not on sale.';
  return closed && !calledOff ? 'This departure is closed. Choose another.' : undefined;
}

export function whyStaffOnly({ trip }: DepartureView): string | undefined {
  return trip.visibility === 'STAFF_ONLY' ? 'Only the operator can book this trip.' : undefined;
}

export function whyDeparted({ startsAt }: DepartureView, now: Date): string | undefined {
  return now >= startsAt ? 'This departure has left. Choose a later one.' : undefined;
}

export function whyPastCutOff(departure: DepartureView, now: Date): string | undefined {
  if (now >= departure.startsAt || now < bookingClosesAt(departure)) return undefined;
  return 'Booking has closed for this departure. Choose a later one.';
}

function whyClosedToAll(departure: DepartureView, now: Date): string | undefined {
  return (
    whyCalledOff(departure) ??
    whyOffSale(departure) ??
    whyDeparted(departure, now) ??
    whyPastCutOff(departure, now)
  );
}

/** Why a guest or a reseller cannot book the departure, places aside; undefined if they can. */
export function whyClosed(departure: DepartureView, now: Date): string | undefined {
  return whyClosedToAll(departure, now) ?? whyStaffOnly(departure);
}

/** Whether the caller can book it with no override, places aside. */
export function isOpenTo(ctx: Context, departure: DepartureView): boolean {
  return !(sellsAsStaff(ctx) ? whyClosedToAll : whyClosed)(departure, ctx.clock.now());
}

/** What an event tells of a departure, so that a message can name it. */
export function aboutDeparture({ id, trip, localStartsAt }: DepartureView): Record<string, string> {
  return {
    departureId: id,
    tripName: trip.name,
    day: dayOf(localStartsAt),
    time: timeOf(localStartsAt),
  };
}
